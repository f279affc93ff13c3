//! Building and matching terms.
//!
//! A match has two streams. The read stream, in line, takes an existing term apart. The write
//! stream, out of line, builds the whole pattern for an unbound variable and then rejoins it.

use std::collections::VecDeque;

use super::registers::Location;
use super::{Future, Generator};
use crate::kernel::compile::goal::{Goal, Term, Var, VarSet};
use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{Label, Nearby, Types, X};
use crate::kernel::term::{Functor, Key, Record, Tag};

/// The register that a variable gets when a write creates it, if anything needs it.
type Homes<'a> = &'a mut dyn FnMut(&mut Generator, Var) -> Option<X>;

impl Generator<'_> {
    pub(super) fn unification(&mut self, var: Var, term: &Term, live: &VarSet, future: Future) {
        match *term {
            Term::Var(other) if other == var => return,
            Term::Var(other) if !self.state.exists(other) => return self.alias(other, var, future),
            Term::Var(other) if !self.state.exists(var) => return self.alias(var, other, future),
            _ if !self.state.exists(var) && term.occurrences(var) == 0 => {
                // The result is written last, so it may take the register of a part.
                let size = self.write_new(term, future.live, future.goals);
                self.release(future.live);
                let to = self.place_result(var, future);
                return self.finish_build(to, term, size);
            }
            _ => {}
        }
        self.fetch(var);
        let fresh_side = match *term {
            Term::Var(other) if self.state[other].fresh => Some((other, Term::Var(var))),
            _ if self.state[var].fresh && term.occurrences(var) == 0 => Some((var, term.clone())),
            _ => None,
        };
        if let Some((fresh, value)) = fresh_side {
            // It cannot fail, so if the cut is next, the choice point is never needed.
            if self.commits_next(future) {
                self.drop_alternative();
            } else {
                self.push_pending(live, None);
            }
            return self.bind(fresh, &value, future);
        }
        if !(self.commits_next(future) && self.attempt(var, term, live, future)) {
            self.push_pending(live, Some((var, term, future.goals)));
            self.get(var, term, future);
            self.state.may_have_woken = true;
        }
        self.state[var].fresh = false;
        self.expose(term);
    }

    pub(super) fn unify_soundly(&mut self, vars: [Var; 2]) {
        let [left, right] = vars.map(|var| self.fetch(var));
        self.emit(GetValueSoundly { left, right });
        vars.into_iter().for_each(|var| self.state[var].fresh = false);
        self.state.may_have_woken = true;
    }

    fn commits_next(&self, future: Future) -> bool {
        let pending = self.pending.as_ref().filter(|pending| pending.has_alternative());
        matches!((pending, future.goals), (Some(pending), [Goal::Cut(level), ..]) if *level == pending.level)
    }

    /// Other code can now reach the variables of `term`.
    pub(super) fn expose(&mut self, term: &Term) {
        term.each_var(&mut |var| self.state[var].fresh = false);
    }

    /// Makes `new`, which does not exist yet, another name for `old`.
    fn alias(&mut self, new: Var, old: Var, future: Future) {
        if !future.live.contains(new) {
            return;
        }
        let from = self.fetch(old);
        if let Some(types) = self.state.types_of(old).filter(|&types| types != Types::VAR) {
            self.state.types.push((new, types));
        }
        if self.is_needed(old, future.live) {
            self.state[old].fresh = false;
            let to = self.place_result(new, future);
            self.emit(Move { to, from });
        } else {
            self.state[new] =
                Location { register: None, saved: false, saved_fresh: false, ..self.state[old] };
            self.state.assign(new, from);
        }
    }

    /// Binds a fresh variable. If it is not used again, what is fresh in the value stays so.
    fn bind(&mut self, fresh: Var, value: &Term, future: Future) {
        let var = self.fetch(fresh);
        let hidden = !future.live.contains(fresh);
        self.state[fresh].fresh = false;
        match *value {
            Term::Const(value) => self.emit(BindConst { var, value }),
            Term::Var(other) => {
                let value = self.fetch(other);
                self.emit(BindValue { var, value });
            }
            _ => {
                self.emit(BindTop { var, term: Nearby::new(tag_of(value), 0) });
                if !self.is_needed(fresh, future.live) {
                    self.state.free(var);
                }
                let mut unbound = Vec::new();
                value
                    .each_var(&mut |var| unbound.extend(self.state.is_unbound(var).then_some(var)));
                self.write_new(value, future.live, future.goals);
                unbound.into_iter().for_each(|var| self.state[var].fresh = true);
            }
        }
        if !hidden {
            self.expose(value);
        }
    }

    /// Emits code that leaves `term` in `to`. New variables in `needed` get registers.
    pub(super) fn build(&mut self, to: X, term: &Term, needed: &VarSet) {
        if let Term::Var(var) = *term {
            return self.copy_to(to, var);
        }
        let size = self.write_new(term, needed, &[]);
        self.finish_build(to, term, size);
    }

    fn finish_build(&mut self, to: X, term: &Term, size: usize) {
        match *term {
            Term::Const(value) => self.emit(PutConst { to, value }),
            _ => self.emit(PutBuilt { to, term: Nearby::new(tag_of(term), -(size as isize)) }),
        }
    }

    /// Writes a term, finding registers for its new variables as it goes.
    fn write_new(&mut self, term: &Term, needed: &VarSet, future: &[Goal]) -> usize {
        let size = self.write(term, &mut |this, var| {
            (needed.contains(var) || term.occurrences(var) > 1).then(|| this.place(var, future))
        });
        self.expose(term);
        size
    }

    /// Writes a term breadth first in one block, and returns its size. A constant takes no cells.
    fn write(&mut self, term: &Term, home: Homes) -> usize {
        let mut queue = VecDeque::from([term]);
        let (mut position, mut end) = (0, node_size(term));
        while let Some(node) = queue.pop_front() {
            let args = match node {
                Term::Compound(Functor::LIST, args) => &args[..],
                Term::Compound(functor, args) => {
                    self.emit(WriteConst { value: functor.cell() });
                    args
                }
                Term::Boxed(words) => {
                    words.iter().for_each(|&value| self.emit(WriteConst { value }));
                    &[]
                }
                Term::Var(_) | Term::Const(_) => &[],
            };
            position += node_size(node) - args.len();
            for arg in args {
                match *arg {
                    Term::Const(value) => self.emit(WriteConst { value }),
                    Term::Var(var) => self.write_var(var, home),
                    _ => {
                        self.emit(WriteNearby {
                            term: Nearby::new(tag_of(arg), (end - position) as isize),
                        });
                        end += node_size(arg);
                        queue.push_back(arg);
                    }
                }
                position += 1;
            }
        }
        self.take_cells(end);
        end
    }

    fn write_var(&mut self, var: Var, home: Homes) {
        if let Some(from) = self.state[var].register {
            self.emit(WriteValue { from });
        } else if self.state[var].saved {
            let from = self.slot(var);
            if self.state[var].saved_fresh {
                self.emit(WriteResult { from })
            } else {
                self.emit(WriteSlot { from })
            }
        } else if let Some(to) = home(self, var) {
            self.emit(WriteVar { to });
            self.state.assign(var, to);
        } else {
            self.emit(WriteNearby { term: Nearby::new(Tag::Ref, 0) });
        }
    }

    /// General unification of an existing variable with a term.
    fn get(&mut self, var: Var, term: &Term, future: Future) {
        let from = self.fetch(var);
        match *term {
            Term::Const(value) => self.emit(GetConst { from, value }),
            Term::Compound(functor, ref args) if !term.has_box() => {
                term.each_var(&mut |part| {
                    if self.state.exists(part) {
                        self.fetch(part);
                    }
                });
                self.state[var].fresh = false;
                let spent = !future.live.contains(var) && term.occurrences(var) == 0;
                self.get_compound(from, spent, (term, functor, args), term, future);
            }
            _ => {
                let right = self.operand(term, future);
                self.emit(GetValue { left: from, right });
            }
        }
    }

    /// A register that holds `term`.
    fn operand(&mut self, term: &Term, future: Future) -> X {
        if let Term::Var(var) = *term {
            return self.fetch(var);
        }
        let register = self.scratch();
        self.build(register, term, future.live);
        register
    }

    /// Matches `node`, a part of the pattern `whole`. `spent` lets the register be reused.
    fn get_compound(
        &mut self,
        from: X,
        spent: bool,
        node: (&Term, Functor, &[Term]),
        whole: &Term,
        future: Future,
    ) {
        let (node, functor, args) = node;
        let (write, done) = (self.assembly.new_label(), self.assembly.new_label());
        match functor {
            Functor::LIST => self.emit(GetList { from, write }),
            _ => self.emit(GetStructure { from, write, functor }),
        }
        self.state.open = None;
        if spent {
            self.state.free(from);
        }
        let before = self.state.clone();

        // A nested term moves `S`, so from the first one on, the parts are read now and matched
        // later. That keeps the bindings, and so the woken goals, in order.
        let mut waiting: Vec<(X, &Term)> = Vec::new();
        for (position, arg) in (0..).zip(args) {
            if let Term::Var(var) = *arg
                && !self.state.exists(var)
                && waiting.iter().all(|(_, earlier)| earlier.occurrences(var) == 0)
            {
                if future.live.contains(var) || whole.occurrences(var) > 1 {
                    let to = self.place(var, future.goals);
                    self.emit(Read { to, position });
                }
                continue;
            }
            let part = self.scratch();
            self.emit(Read { to: part, position });
            if waiting.is_empty() && !matches!(arg, Term::Compound(..)) {
                self.get_part(part, arg, whole, future);
            } else {
                waiting.push((part, arg));
            }
        }
        for (part, arg) in waiting {
            self.get_part(part, arg, whole, future);
        }
        self.assembly.place(done);

        let after = std::mem::replace(&mut self.state, before);
        self.out_of_line(|this| {
            let mut old = Vec::new();
            node.each_var(&mut |var| {
                let unrelated = this.state[var].fresh && whole.occurrences(var) == 1;
                old.extend(
                    this.state[var].register.filter(|part| !unrelated && !old.contains(part)),
                );
            });
            this.assembly.place(write);
            this.write(node, &mut |_, var| after[var].register);
            old.into_iter().for_each(|part| this.emit(Verify { part }));
            this.emit(Jump { target: done });
        });
        let unchecked_cells = self.state.unchecked_cells.max(after.unchecked_cells);
        self.state = after;
        self.state.unchecked_cells = unchecked_cells;
    }

    /// Matches an argument that has been read into `part`, and frees that.
    fn get_part(&mut self, part: X, arg: &Term, whole: &Term, future: Future) {
        match *arg {
            Term::Compound(functor, ref args) => {
                return self.get_compound(part, true, (arg, functor, args), whole, future);
            }
            Term::Var(var) if self.state[var].fresh && whole.occurrences(var) == 1 => {
                let var = self.fetch(var);
                self.emit(BindValue { var, value: part });
            }
            Term::Var(var) => {
                let right = self.fetch(var);
                self.emit(GetValue { left: part, right });
            }
            Term::Const(value) => self.emit(GetConst { from: part, value }),
            Term::Boxed(_) => unreachable!("a pattern with a box is built, then unified"),
        }
        self.state.free(part);
    }

    /// Unifies without a choice point, if the pattern is simple enough. A cut comes next.
    fn attempt(&mut self, var: Var, term: &Term, live: &VarSet, future: Future) -> bool {
        let left = self.fetch(var);
        let Term::Compound(functor, args) = term else {
            let right = self.operand(term, future);
            self.if_unify(left, right, live);
            return true;
        };
        let is_new = |arg: &Term| match *arg {
            Term::Var(field) => {
                (!self.state.exists(field) && term.occurrences(field) == 1).then_some(field)
            }
            _ => None,
        };
        let Some(fields) = args.iter().map(is_new).collect::<Option<Vec<_>>>() else {
            return false;
        };
        // An unbound variable is given a skeleton, and then matched like any other term.
        let (again, unbound, otherwise) =
            (self.assembly.new_label(), self.assembly.new_label(), self.otherwise());
        self.assembly.place(again);
        self.case(left, Key(functor.cell()), unbound, otherwise);
        self.out_of_line(|this| {
            this.assembly.place(unbound);
            let skeleton = this.scratch();
            this.build(skeleton, term, &VarSet::default());
            this.if_unify(left, skeleton, live);
            this.emit(Jump { target: again });
            this.state.free(skeleton);
        });
        self.drop_alternative();
        self.read_fields(&fields, future);
        true
    }

    fn if_unify(&mut self, left: X, right: X, live: &VarSet) {
        // Attributed variables make the machine call a goal to decide this.
        self.wake_point(live);
        let otherwise = self.otherwise();
        self.emit(IfUnify { left, right, otherwise });
    }

    pub(in crate::kernel::compile) fn case(
        &mut self,
        from: X,
        key: Key,
        unbound: Label,
        otherwise: Label,
    ) {
        match key.0 {
            value if !value.has(Tag::Functor) => {
                self.emit(CaseConst { from, unbound, otherwise, value })
            }
            cell => match Functor::from_cell(cell) {
                Functor::LIST => self.emit(CaseList { from, unbound, otherwise }),
                functor => self.emit(CaseStructure { from, unbound, otherwise, functor }),
            },
        }
        self.state.open = None;
    }

    pub(super) fn open(&mut self, term: Var, fields: &[Var], future: Future) {
        if self.state.open != Some(term) && fields.iter().any(|&field| future.live.contains(field))
        {
            let from = self.fetch(term);
            self.emit(Open { from });
            self.state.open = Some(term);
        }
        self.read_fields(fields, future);
    }

    pub(super) fn instantiate(&mut self, tuple: &Record, fields: &[Var], future: Future) {
        let record = self.assembly.attach(tuple.clone());
        self.emit(Instantiate { record });
        self.state.open = None;
        self.read_fields(fields, future);
    }

    /// Gives the new variables that are needed the arguments at `S`.
    fn read_fields(&mut self, fields: &[Var], future: Future) {
        self.release(future.live);
        for (position, &field) in (0..).zip(fields) {
            if future.live.contains(field) {
                let to = self.place_result(field, future);
                self.emit(Read { to, position });
            }
        }
    }
}

fn tag_of(term: &Term) -> Tag {
    match term {
        Term::Compound(Functor::LIST, _) => Tag::List,
        Term::Compound(..) => Tag::Structure,
        _ => Tag::Boxed,
    }
}

/// The cells of a node, without those of its subterms.
fn node_size(term: &Term) -> usize {
    match term {
        Term::Compound(Functor::LIST, _) => 2,
        Term::Compound(_, args) => 1 + args.len(),
        Term::Boxed(words) => words.len(),
        Term::Var(_) | Term::Const(_) => 0,
    }
}
