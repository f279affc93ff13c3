//! Walking a predicate's stored clauses: for a call, for `clause/2,3` and for `retract/1`.
//!
//! A walk looks ahead, and leaves a choice point only if another clause may match. That holds the
//! goal's registers, then the predicate and the cursor.

use super::dispatch::Flow;
use super::stack::Choice;
use super::{Access, Vm};
use crate::kernel::compile::operand::{PredicateId, Purpose, X};
use crate::kernel::compile::{MAX_REGISTER_ARITY, Module, strip_module, to_body};
use crate::kernel::database::{Cursor, Goal, Slot};
use crate::kernel::term::{Cell, Functor, Result, atom};

const STATE_CELLS: usize = 4;

/// The predicate and cursor in the choice point of a walk.
fn state_of(choice: Choice) -> (PredicateId, Cursor) {
    let first = choice.header().arity - STATE_CELLS;
    let [id, cursor @ ..] =
        std::array::from_fn::<_, STATE_CELLS, _>(|index| choice.argument(first + index).get());
    (PredicateId(id.as_int().unwrap_or_default() as u32), Cursor::from_cells(cursor))
}

fn set_cursor(choice: Choice, cursor: Cursor) {
    let first = choice.header().arity - STATE_CELLS + 1;
    for (position, cell) in (first..).zip(cursor.to_cells()) {
        choice.argument(position).set(cell);
    }
}

/// How the registers hold the goal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Arguments(usize),
    /// A head, and for any purpose but a call, a body. For `clause/3`, a reference too.
    Whole,
}

impl Shape {
    fn of(purpose: Purpose, arity: usize) -> Self {
        if purpose == Purpose::Call && arity <= MAX_REGISTER_ARITY {
            Self::Arguments(arity)
        } else {
            Self::Whole
        }
    }

    fn registers(self, purpose: Purpose) -> usize {
        match (self, purpose) {
            (Self::Arguments(arity), _) => arity,
            (Self::Whole, Purpose::Call) => 1,
            (Self::Whole, Purpose::Identify) => 3,
            (Self::Whole, _) => 2,
        }
    }
}

impl Vm {
    /// The predicate whose clauses this choice point walks, if it does.
    pub(super) fn scanned_predicate(&self, choice: Choice) -> Option<PredicateId> {
        self.routines.rescan.contains(&choice.header().alternative).then(|| state_of(choice).0)
    }

    /// Starts `clause/2,3` or `retract/1`.
    pub(super) fn scan_for(&mut self, purpose: Purpose, module: Module) -> Result<Flow> {
        let (module, term) = strip_module(self.heap(), module, self.argument(0))?;
        let [head, body] = match purpose {
            Purpose::Retract => {
                self.heap().matching(term, atom::NECK).unwrap_or([term, atom::TRUE.into()])
            }
            _ => [term, self.argument(1)],
        };
        let (module, head) = strip_module(self.heap(), module, head)?;
        let functor = self.heap().callable_arg(head)?;
        if purpose != Purpose::Retract && !self.deref(body).is_var() {
            self.heap().callable_arg(body)?;
        }
        let access = match purpose {
            Purpose::Retract => Access::Modify,
            Purpose::InspectAny | Purpose::Unfold => Access::Read,
            _ => self.reading_access(),
        };
        let Some(id) = self.existing_predicate(module, functor, access)? else {
            return Ok(Flow::Fail);
        };
        self.set_arguments(0, [head, body]);
        self.start_scan(id, purpose)
    }

    #[inline]
    pub(super) fn start_scan(&mut self, id: PredicateId, purpose: Purpose) -> Result<Flow> {
        self.compact_if_due(id);
        let shape = Shape::of(purpose, self.database[id].functor.arity());
        self.read_goal(shape);
        let goal = Goal { heap: &self.store.heap, args: &self.goal_args };
        let generation = self.database.generation();
        let Some((slot, rest)) = self.database[id].clauses.start(generation, goal) else {
            return Ok(Flow::Fail);
        };
        let level = self.b.level();
        if let Some(cursor) = rest {
            let registers = shape.registers(purpose);
            let [view, near, far] = cursor.to_cells();
            self.set_arguments(registers, [Cell::int(id.0.into()), view, near, far]);
            self.push_choice(registers + STATE_CELLS, self.routines.rescan[purpose as usize]);
        }
        self.try_clause(id, slot, purpose, shape, level)
    }

    /// Goes on to the clause at which the newest choice point's cursor stands.
    #[inline]
    pub(super) fn continue_scan(&mut self, purpose: Purpose) -> Result<Flow> {
        let choice = self.b;
        let (id, cursor) = state_of(choice);
        let shape = Shape::of(purpose, self.database[id].functor.arity());
        self.restore_arguments();
        self.read_goal(shape);
        let goal = Goal { heap: &self.store.heap, args: &self.goal_args };
        match self.database[id].clauses.next(cursor, goal) {
            Some(next) => set_cursor(choice, next),
            None => self.pop_choice(),
        }
        // A loop over many clauses need make no call.
        self.check_memory()?;
        self.try_clause(id, cursor.slot(), purpose, shape, choice.header().previous.level())
    }

    #[inline(always)]
    fn read_goal(&mut self, shape: Shape) {
        let (heap, registers) = (&self.store.heap, &self.x);
        self.goal_args.clear();
        match shape {
            Shape::Arguments(arity) => {
                let args = (0..arity).map(|position| registers.get(X::new(position)));
                self.goal_args.extend(args.map(|arg| heap.deref(arg)));
            }
            Shape::Whole => {
                let head = heap.as_callable(registers.get(X::new(0)));
                let args = head.map_or(&[][..], |(_, args)| args);
                self.goal_args.extend(args.iter().map(|&arg| heap.deref(arg)));
            }
        }
    }

    /// `level` is where a cut in the clause returns to.
    #[inline(always)]
    fn try_clause(
        &mut self,
        id: PredicateId,
        slot: Slot,
        purpose: Purpose,
        shape: Shape,
        level: Cell,
    ) -> Result<Flow> {
        let is_rule = self.database[id].clauses[slot].is_rule();
        if let Shape::Arguments(arity) = shape
            && is_rule
            && let Some(start) = self.rule_code(id, slot)?
        {
            self.set(X::new(arity), level);
            return Ok(Flow::Goto(start));
        }
        if self.polling.profile.is_some() {
            self.profile_clause(id, slot);
        }
        let Some(body) = self.unify_head(id, slot, purpose)? else {
            return Ok(Flow::Fail);
        };
        if purpose != Purpose::Call
            && self.argument(1) != body
            && !self.store.unify(self.argument(1), body)?
        {
            return Ok(Flow::Fail);
        }
        self.check_memory()?;
        match purpose {
            Purpose::Call if is_rule => {
                return self.interpret(body, self.database[id].module, level);
            }
            Purpose::Retract => self.database.erase_clause(id, slot),
            Purpose::Identify if !self.unify_reference(id, slot)? => return Ok(Flow::Fail),
            _ => {}
        }
        Ok(Flow::Goto(if self.store.woken.is_empty() { self.cp } else { self.routines.proceed }))
    }

    /// Unifies the goal with the clause's head, and returns its body.
    #[inline(always)]
    fn unify_head(
        &mut self,
        id: PredicateId,
        slot: Slot,
        purpose: Purpose,
    ) -> Result<Option<Cell>> {
        let (store, clause) = (&mut self.store, &self.database[id].clauses[slot]);
        if let Some(unifies) = clause.unify_in_place(store, &self.goal_args) {
            return Ok(unifies.then_some(atom::TRUE.into()));
        }
        let [head, mut body] = clause.load(&mut store.heap)?;
        // Only a qualified goal can differ between a stored body and one that is ready to run.
        if matches!(purpose, Purpose::Call | Purpose::Unfold)
            && clause.is_rule()
            && clause.record.cells().contains(&Functor::new(atom::COLON, 2).cell())
        {
            body = to_body(&mut store.heap, body)?;
        }
        if let Some(head) = store.heap.as_compound(head) {
            for (position, &arg) in self.goal_args.iter().enumerate() {
                let own = store.heap.args(head)[position];
                if arg != own && !store.unify(arg, own)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(body))
    }

    /// Does the work of `retractall/1` for as long as that needs no copy and wakes no goal. Tells
    /// whether it has done all of it.
    pub(crate) fn retract_small_facts(&mut self, id: PredicateId, head: Cell) -> bool {
        self.compact_if_due(id);
        let (heap, generation) = (&self.store.heap, self.database.generation());
        let args = heap.as_callable(head).map_or(&[][..], |(_, args)| args);
        self.goal_args.clear();
        self.goal_args.extend(args.iter().map(|&arg| heap.deref(arg)));
        let goal = Goal { heap, args: &self.goal_args };
        let mut found = self.database[id].clauses.start(generation, goal);
        while let Some((slot, rest)) = found {
            let (checkpoint, woken) = (self.store.checkpoint(), self.store.woken.len());
            let clause = &self.database[id].clauses[slot];
            let unifies = clause.unify_in_place(&mut self.store, &self.goal_args);
            let unifies = unifies.filter(|_| self.store.woken.len() == woken);
            self.store.rollback(checkpoint);
            match unifies {
                Some(true) => self.database.erase_clause(id, slot),
                Some(false) => {}
                None => return false,
            }
            let goal = Goal { heap: &self.store.heap, args: &self.goal_args };
            found = rest.map(|at| (at.slot(), self.database[id].clauses.next(at, goal)));
        }
        true
    }

    /// A clause that has been erased since the walk began has no reference.
    fn unify_reference(&mut self, id: PredicateId, slot: Slot) -> Result<bool> {
        let reference = self.database.reference(id, slot).to_term(&mut self.store.heap);
        Ok(!self.database[id].clauses[slot].is_erased()
            && self.unify(self.argument(2), reference)?)
    }

    #[inline]
    pub(crate) fn compact_if_due(&mut self, id: PredicateId) {
        // A speculation may go back to a copy of the stack, with the cursors that it holds.
        if self.database[id].clauses.wants_compaction() && !self.is_speculating() {
            self.compact(id);
        }
    }

    /// Frees the erased clauses of a predicate that no walk in progress can see.
    #[cold]
    pub(crate) fn compact(&mut self, id: PredicateId) {
        let mut examined = 0;
        let walks_here = |choice: &Choice| {
            examined += 1;
            self.scanned_predicate(*choice) == Some(id)
        };
        let walks: Vec<_> = self.choices().filter(walks_here).collect();
        let mut cursors: Vec<_> = walks.iter().map(|&choice| state_of(choice).1).collect();
        self.database.compact(id, &mut cursors, examined / 4);
        walks.into_iter().zip(cursors).for_each(|(choice, cursor)| set_cursor(choice, cursor));
    }
}
