//! Binding, matching and switching on terms.

use super::{simple, succeed_if, test};
use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{Label, X};
use crate::kernel::compile::{CodeAddr, SWITCH_ENTRY_UNITS, SwitchEntry, switch_position};
use crate::kernel::term::{Addr, Cell, Functor, Key, Result, Tag};
use crate::kernel::unify::{Binding, OccursCheck, Store, bind_either};
use crate::kernel::vm::Vm;
use crate::kernel::vm::dispatch::{CAREFUL, CHECKED, Cpu, Flow, Mode, PLAIN, RANKED, Semantics};

simple! {
BindTop { var, term } up to CHECKED, cpu => cpu.bind_fresh::<MODE>(var, term.relative_to(cpu.h));
BindConst { var, value }, cpu => cpu.bind_constant::<MODE>(cpu.fresh(var), value);
BindValue { var, value } up to CHECKED, cpu => cpu.bind_fresh::<MODE>(var, cpu.value(value));

GetList { from, write } up to CHECKED, cpu => match cpu.principal(from, Tag::List) {
    Ok(list) => cpu.open(list, Tag::List),
    Err(other) => cpu.start_writing::<MODE>(other, Tag::List, write),
};
GetStructure { from, write, functor } up to CHECKED, cpu => match cpu.principal(from, Tag::Structure) {
    Ok(term) if cpu.has_functor(term, functor) => cpu.open(term, Tag::Structure),
    Ok(_) => Flow::Fail,
    Err(other) => cpu.start_writing::<MODE>(other, Tag::Structure, write),
};
GetConst { from, value }, cpu => match cpu.value(from) {
    term if term.is_var() && cpu.would_wake::<MODE>(term.untagged(Tag::Ref)) => Flow::Slow,
    term if term.is_var() => cpu.bind_constant::<MODE>(term, value),
    term => succeed_if(term == value),
};

CaseList { from, unbound, otherwise }, cpu => match cpu.principal_in_place(from, Tag::List) {
    Ok(list) => cpu.open(list, Tag::List),
    Err(other) => Flow::Jump(if other.is_var() { unbound } else { otherwise }),
};
CaseStructure { from, unbound, otherwise, functor }, cpu => match cpu.principal_in_place(from, Tag::Structure) {
    Ok(term) if cpu.has_functor(term, functor) => cpu.open(term, Tag::Structure),
    Err(other) if other.is_var() => Flow::Jump(unbound),
    _ => Flow::Jump(otherwise),
};
CaseConst { from, unbound, otherwise, value }, cpu => match cpu.value(from) {
    term if term == value => Flow::Next,
    term if term.is_var() => Flow::Jump(unbound),
    _ => Flow::Jump(otherwise),
};}

impl Cpu<'_> {
    /// Must a fast handler leave this binding to the careful one? Only that runs woken goals.
    #[inline(always)]
    fn would_wake<const MODE: Mode>(&self, var: Addr) -> bool {
        let may = MODE != CAREFUL && self.m.heap().may_be_attributed(var);
        if may {
            std::hint::cold_path();
        }
        may
    }

    #[inline(always)]
    fn fresh(&self, register: X) -> Cell {
        let var = self.get(register);
        debug_assert!(var.is_var() && self.m.deref(var) == var);
        var
    }

    #[inline(always)]
    fn bind_fresh<const MODE: Mode>(&mut self, var: X, value: Cell) -> Flow {
        self.bind::<MODE>(self.fresh(var).untagged(Tag::Ref), value, Flow::Next)
    }

    /// A constant cannot undercut a rank, so only attributes matter.
    #[inline(always)]
    fn bind_constant<const MODE: Mode>(&mut self, var: Cell, value: Cell) -> Flow {
        match MODE {
            CAREFUL => self.bind::<CAREFUL>(var.untagged(Tag::Ref), value, Flow::Next),
            _ => self.bind::<PLAIN>(var.untagged(Tag::Ref), value, Flow::Next),
        }
    }

    /// The dereferenced register, as `Ok` if it has the tag.
    #[inline(always)]
    fn principal(&self, register: X, tag: Tag) -> std::result::Result<Cell, Cell> {
        let term = self.get(register);
        if term.has(tag) {
            return Ok(term);
        }
        std::hint::cold_path();
        let term = self.m.deref(term);
        if term.has(tag) { Ok(term) } else { Err(term) }
    }

    /// As `principal`, and leaves a match dereferenced in the register.
    #[inline(always)]
    fn principal_in_place(&mut self, register: X, tag: Tag) -> std::result::Result<Cell, Cell> {
        let term = self.get(register);
        if term.has(tag) {
            return Ok(term);
        }
        std::hint::cold_path();
        self.principal(register, tag).inspect(|&term| self.m.set(register, term))
    }

    #[inline(always)]
    fn has_functor(&self, structure: Cell, functor: Functor) -> bool {
        self.cell(structure.untagged(Tag::Structure)) == functor.cell()
    }

    #[inline(always)]
    fn open(&mut self, term: Cell, tag: Tag) -> Flow {
        self.s = term.untagged(tag).plus(usize::from(tag == Tag::Structure));
        Flow::Next
    }

    #[inline(always)]
    fn start_writing<const MODE: Mode>(&mut self, term: Cell, tag: Tag, write: Label) -> Flow {
        if !term.is_var() {
            return Flow::Fail;
        } else if self.would_wake::<MODE>(term.untagged(Tag::Ref)) {
            return Flow::Slow;
        }
        self.s = term.untagged(Tag::Ref);
        self.bind::<MODE>(self.s, Cell::pointing(tag, self.h), Flow::Jump(write))
    }

    #[inline(always)]
    fn look_up(&self, key: Key, mask: u16) -> Option<Label> {
        let mut position = switch_position(key, mask);
        loop {
            let entry = self.p.plus(units_of::<Switch>() + position * SWITCH_ENTRY_UNITS);
            // SAFETY: `mask + 1` entries follow a `Switch`, and some are vacant.
            let SwitchEntry { key: found, target } =
                unsafe { entry.pointer::<SwitchEntry>().read() };
            if found == key {
                return Some(target);
            } else if found == SwitchEntry::VACANT {
                return None;
            }
            position = (position + 1) & usize::from(mask);
        }
    }

    /// Do two distinct non-variables have different principal symbols?
    #[inline(always)]
    fn clash(&self, left: Cell, right: Cell) -> bool {
        let functor = |term: Cell| self.cell(term.untagged(Tag::Structure));
        !left.is_pointer()
            || !left.has_tag_of(right)
            || (left.has(Tag::Structure) && functor(left) != functor(right))
    }

    /// Unifies the registers where that takes at most one binding, with nothing to check or wake.
    #[inline(always)]
    fn unify_shallow<const MODE: Mode>(&mut self, left: X, right: X, mismatch: Flow) -> Flow {
        let (left, right) = (self.value(left), self.value(right));
        match (left.is_var(), right.is_var()) {
            _ if left == right => Flow::Next,
            (false, false) if self.clash(left, right) => mismatch,
            (false, false) => Flow::More,
            _ if MODE == CAREFUL => Flow::More,
            (true, false) => self.bind_shallow::<MODE>(left, right),
            (false, true) => self.bind_shallow::<MODE>(right, left),
            (true, true) => bind_either(left, right, |var, value| {
                if self.would_wake::<MODE>(var) {
                    return Flow::Slow;
                } else if MODE == RANKED && self.m.store.ranks.is_ranked(var) {
                    return Flow::More;
                }
                self.bind::<PLAIN>(var, value, Flow::Next)
            }),
        }
    }

    /// Binds a variable to a non-variable, unless that may need a check.
    #[inline(always)]
    fn bind_shallow<const MODE: Mode>(&mut self, var: Cell, value: Cell) -> Flow {
        if self.would_wake::<MODE>(var.untagged(Tag::Ref)) {
            return Flow::Slow;
        } else if MODE != PLAIN && value.is_pointer() {
            return Flow::More;
        }
        self.bind::<PLAIN>(var.untagged(Tag::Ref), value, Flow::Next)
    }

    /// Unifies two dereferenced terms, of which one is a variable, under the occurs check.
    #[inline(always)]
    fn bind_checked<const MODE: Mode>(&mut self, left: Cell, right: Cell, mismatch: Flow) -> Flow {
        let (var, value) = bind_either(left, right, |var, value| (var, value));
        self.m.store.heap.set_top(self.h);
        let is_bound = if MODE == CHECKED {
            self.m.store.bind_unranked(var, value)
        } else if self.needs_check(value) || self.m.store.ranks.is_ranked(var) {
            self.m.store.bind_ranked(var, value)
        } else {
            self.m.store.bind_unchecked(var, value)
        };
        is_bound.map_or(Flow::Slow, |is_bound| if is_bound { Flow::Next } else { mismatch })
    }

    /// Unifies two small terms, or leaves them to the careful handler.
    #[inline(always)]
    fn unify_small<const MODE: Mode>(&mut self, left: Cell, right: Cell) -> Option<bool> {
        let store = &mut self.m.store;
        store.heap.set_top(self.h);
        match MODE {
            PLAIN => store.unify_small(left, right, Store::bind_unchecked),
            CHECKED => store.unify_small(left, right, Store::bind_unranked),
            _ => store.unify_small(left, right, Store::bind_ranked),
        }
    }

    /// Tries to unify two small terms without a choice point, and keeps the bindings only if asked.
    #[inline(always)]
    fn try_small<const MODE: Mode>(&mut self, left: Cell, right: Cell, keep: bool) -> Option<bool> {
        self.m.store.heap.set_top(self.h);
        let checkpoint = self.m.store.checkpoint();
        let unified = self.unify_small::<MODE>(left, right);
        if keep && unified == Some(true) {
            self.m.store.commit(checkpoint);
        } else {
            self.m.store.rollback(checkpoint);
        }
        unified
    }

    /// Might the dereferenced `term` contain a variable that is not ranked?
    #[inline(always)]
    fn needs_check(&self, term: Cell) -> bool {
        let ranks = &self.m.store.ranks;
        term.is_compound() && !(ranks.covers(term) && ranks.is_consistent())
    }
}

impl Vm {
    fn destination(&self, label: Label) -> CodeAddr {
        if label == Label::BACKTRACK { self.routines.fail } else { self.p.jump(label) }
    }
}

impl Semantics for Switch {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let term = cpu.value(self.from);
        cpu.set(self.from, term);
        let key = match term.tag() {
            Tag::Ref => return Flow::Jump(self.unbound),
            Tag::Structure => {
                cpu.open(term, Tag::Structure);
                cpu.cell(term.untagged(Tag::Structure))
            }
            Tag::List => {
                cpu.open(term, Tag::List);
                Functor::LIST.cell()
            }
            Tag::Boxed => return Flow::More,
            _ => term,
        };
        Flow::Jump(cpu.look_up(Key(key), self.mask).unwrap_or(self.otherwise))
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let key = Key::of_box(cpu.m.heap().box_cells(cpu.get(self.from)));
        Flow::Jump(cpu.look_up(key, self.mask).unwrap_or(self.otherwise))
    }
}

impl Semantics for IfMayUnify {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (left, right) = (cpu.value(self.left), cpu.value(self.right));
        if left == right || left.is_var() || right.is_var() {
            Flow::Next
        } else if cpu.clash(left, right) {
            Flow::Jump(self.otherwise)
        } else if left.has(Tag::Structure) {
            Flow::More
        } else {
            Flow::Next
        }
    }

    /// Two structures with one functor: their first arguments are compared too.
    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        const COMPARED: usize = 6;
        // The flag may have changed since the clause was entered.
        if cpu.m.store.occurs_check == OccursCheck::Error {
            return Flow::Next;
        }
        let [left, right] =
            [self.left, self.right].map(|side| cpu.value(side).untagged(Tag::Structure));
        for position in 1..=Functor::from_cell(cpu.cell(left)).arity().min(COMPARED) {
            let one = cpu.m.deref(cpu.cell(right.plus(position)));
            if !one.is_var() {
                let other = cpu.m.deref(cpu.cell(left.plus(position)));
                if other != one && !other.is_var() && cpu.clash(one, other) {
                    return Flow::Jump(self.otherwise);
                }
            }
        }
        Flow::Next
    }
}

impl Semantics for GetValue {
    const PLAIN_UP_TO: Mode = PLAIN;

    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if MODE == CAREFUL {
            Flow::Slow
        } else {
            cpu.unify_shallow::<MODE>(self.left, self.right, Flow::Fail)
        }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (left, right) = (cpu.value(self.left), cpu.value(self.right));
        if MODE != PLAIN && (left.is_var() || right.is_var()) {
            return cpu.bind_checked::<MODE>(left, right, Flow::Fail);
        }
        cpu.unify_small::<MODE>(left, right).map_or(Flow::Slow, succeed_if)
    }

    #[inline]
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.unify(m.get(self.left), m.get(self.right)).map(succeed_if)
    }
}

impl Semantics for GetValueSoundly {
    const PLAIN_UP_TO: Mode = CHECKED;

    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if MODE >= RANKED {
            Flow::Slow
        } else {
            cpu.unify_shallow::<CHECKED>(self.left, self.right, Flow::Fail)
        }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.unify_small::<CHECKED>(cpu.get(self.left), cpu.get(self.right))
            .map_or(Flow::Slow, succeed_if)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let unified = m.store.unify_with(m.get(self.left), m.get(self.right), OccursCheck::True);
        // A profile looks for the refusals that are due to the flag.
        m.store.refused = None;
        unified.map(succeed_if)
    }
}

impl Semantics for Verify {
    const PLAIN_UP_TO: Mode = PLAIN;

    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        // If the variable just bound is ranked, the ranks are not consistent.
        match MODE {
            PLAIN => Flow::Next,
            CHECKED if cpu.value(self.part).is_compound() => Flow::More,
            // A check that has just found the variable has ranked the part, which proves nothing.
            CAREFUL if cpu.value(self.part).is_compound() => Flow::Slow,
            RANKED if cpu.needs_check(cpu.value(self.part)) => Flow::More,
            _ => Flow::Next,
        }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let part = cpu.value(self.part);
        cpu.m.store.heap.set_top(cpu.h);
        let absent = match MODE {
            _ if part == cpu.cell(cpu.s) => false,
            CHECKED => cpu.m.store.occurs_unranked(cpu.s, part, Binding::Made).is_some(),
            _ => cpu.m.store.is_plainly_absent(cpu.s, part),
        };
        if absent { Flow::Next } else { Flow::Slow }
    }

    #[inline]
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        // If the part is the very variable, it was written as its new value, which hides the cycle.
        let (heap, part) = (&mut m.store.heap, m.x.get(self.part));
        let built = heap.get(m.s);
        if heap.deref(part) == built {
            for cell in (0..heap.top().above(built.addr())).map(|index| built.addr().plus(index)) {
                if heap.get(cell) == built {
                    heap.set(cell, Cell::var(m.s));
                }
            }
        }
        m.store.admits_part(m.s, m.get(self.part)).map(succeed_if)
    }
}

impl Semantics for IfUnify {
    const PLAIN_UP_TO: Mode = PLAIN;

    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.unify_shallow::<MODE>(self.left, self.right, Flow::Jump(self.otherwise))
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (left, right) = (cpu.value(self.left), cpu.value(self.right));
        if MODE != PLAIN && (left.is_var() || right.is_var()) {
            cpu.bind_checked::<MODE>(left, right, Flow::Jump(self.otherwise))
        } else {
            cpu.try_small::<MODE>(left, right, true)
                .map_or(Flow::Slow, |unified| test(unified, self.otherwise))
        }
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let terms = [m.get(self.left), m.get(self.right)];
        let checkpoint = m.store.checkpoint();
        let unified = m.unify(terms[0], terms[1]);
        if matches!(unified, Ok(true)) && m.store.woken.is_empty() {
            m.store.commit(checkpoint);
            return Ok(Flow::Next);
        }
        m.store.rollback(checkpoint);
        if !unified? {
            return Ok(Flow::Jump(self.otherwise));
        }
        let exits = [m.p.plus(units_of::<Self>()), m.destination(self.otherwise)];
        Ok(m.decide_by_goal(m.routines.if_unify, terms, exits))
    }
}

impl Semantics for IfNotUnify {
    const PLAIN_UP_TO: Mode = PLAIN;

    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (left, right) = (cpu.value(self.left), cpu.value(self.right));
        if left == right {
            Flow::Jump(self.otherwise)
        } else if !left.is_var() && !right.is_var() && cpu.clash(left, right) {
            Flow::Next
        } else {
            Flow::More
        }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let unified = cpu.try_small::<MODE>(cpu.get(self.left), cpu.get(self.right), false);
        unified.map_or(Flow::Slow, |unified| test(!unified, self.otherwise))
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let terms = [m.get(self.left), m.get(self.right)];
        let checkpoint = m.store.checkpoint();
        let unified = m.unify(terms[0], terms[1]);
        let woke = !m.store.woken.is_empty();
        m.store.rollback(checkpoint);
        if !(unified? && woke) {
            return Ok(test(!unified?, self.otherwise));
        }
        let exits = [m.p.plus(units_of::<Self>()), m.destination(self.otherwise)];
        Ok(m.decide_by_goal(m.routines.if_not_unify, terms, exits))
    }
}
