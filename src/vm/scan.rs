//! Walking a predicate's stored clauses: for a call, for `clause/2` and for `retract/1`.
//!
//! A walk looks ahead, and leaves a choice point only if another clause may match. That holds the
//! goal's registers, then the predicate and the cursor.

use super::dispatch::Flow;
use super::stack::Choice;
use super::{Access, Vm};
use crate::compile::operand::{PredicateId, Purpose, X};
use crate::compile::{MAX_REGISTER_ARITY, Module, strip_module};
use crate::database::{ClauseCode, Cursor, Slot};
use crate::term::{Cell, Result, atom};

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
    /// A head, and for any purpose but a call, a body.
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
        match self {
            Self::Arguments(arity) => arity,
            Self::Whole => 1 + usize::from(purpose != Purpose::Call),
        }
    }
}

impl Vm {
    /// Starts `clause/2` or `retract/1`.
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
            Purpose::Inspect if !self.habits.static_clauses_visible => Access::ReadDynamic,
            _ => Access::Read,
        };
        let Some(id) = self.existing_predicate(module, functor, access)? else {
            return Ok(Flow::Fail);
        };
        self.set_arguments(0, [head, body]);
        self.start_scan(id, purpose)
    }

    #[inline]
    pub(super) fn start_scan(&mut self, id: PredicateId, purpose: Purpose) -> Result<Flow> {
        if self.database[id].clauses.wants_compaction() {
            self.compact(id);
        }
        let shape = Shape::of(purpose, self.database[id].functor.arity());
        self.read_goal_keys(shape);
        let generation = self.database.generation();
        let (heap, registers) = (&self.store.heap, &self.x);
        let arg = |position| match shape {
            Shape::Arguments(_) => registers.get(X::new(position)),
            Shape::Whole => heap.arg(heap.node(heap.deref(registers.get(X::new(0)))), position),
        };
        let clauses = &mut self.database[id].clauses;
        let mut cursor = clauses.start(generation, &self.goal_keys, heap, arg);
        let Some(slot) = clauses.seek(&mut cursor, &self.goal_keys) else {
            return Ok(Flow::Fail);
        };
        clauses.advance(&mut cursor);
        let level = self.b.level();
        if clauses.seek(&mut cursor, &self.goal_keys).is_some() {
            let registers = shape.registers(purpose);
            self.set_arguments(
                registers,
                [Cell::int(id.0.into())].into_iter().chain(cursor.to_cells()),
            );
            self.push_choice(registers + STATE_CELLS, self.fixtures.rescan[purpose as usize]);
        }
        self.try_clause(id, slot, purpose, shape, level)
    }

    /// Goes on to the clause at which the newest choice point's cursor stands.
    #[inline]
    pub(super) fn continue_scan(&mut self, purpose: Purpose) -> Result<Flow> {
        let choice = self.b;
        let (id, mut cursor) = state_of(choice);
        let shape = Shape::of(purpose, self.database[id].functor.arity());
        self.restore_arguments(shape.registers(purpose));
        self.read_goal_keys(shape);
        let clauses = &mut self.database[id].clauses;
        let slot = cursor.slot();
        clauses.advance(&mut cursor);
        if clauses.seek(&mut cursor, &self.goal_keys).is_some() {
            set_cursor(choice, cursor);
        } else {
            self.pop_choice();
        }
        // A loop over many clauses need make no call.
        self.account()?;
        self.try_clause(id, slot, purpose, shape, choice.header().previous.level())
    }

    #[inline]
    fn read_goal_keys(&mut self, shape: Shape) {
        let mut keys = std::mem::take(&mut self.goal_keys);
        keys.clear();
        let heap = self.heap();
        let mut add =
            |position, arg| keys.extend(heap.key(heap.deref(arg)).map(|key| (position, key)));
        match shape {
            Shape::Arguments(arity) => {
                (0..arity).for_each(|position| add(position, self.argument(position)))
            }
            Shape::Whole => {
                let args = heap.as_callable(self.argument(0)).map_or(&[][..], |(_, args)| args);
                args.iter().enumerate().for_each(|(position, &arg)| add(position, arg));
            }
        }
        self.goal_keys = keys;
    }

    /// `level` is where a cut in the clause returns to.
    #[inline]
    fn try_clause(
        &mut self,
        id: PredicateId,
        slot: Slot,
        purpose: Purpose,
        shape: Shape,
        level: Cell,
    ) -> Result<Flow> {
        let clause = &self.database[id].clauses[slot];
        let is_rule = clause.is_rule();
        if let Shape::Arguments(arity) = shape
            && is_rule
        {
            let code = match clause.code() {
                ClauseCode::NotCompiled(tries) => self.install_clause(id, slot, tries)?,
                code => code,
            };
            if let ClauseCode::Compiled(start) = code {
                self.set(X::new(arity), level);
                return Ok(Flow::Goto(start));
            }
        }
        if self.polling.profile.is_some() {
            self.profile_clause(id, slot);
        }
        let term = self.store.heap.load(&self.database[id].clauses[slot].record)?;
        let [head, body] = match self.heap().matching(term, atom::NECK) {
            Some(parts) if is_rule => parts,
            _ => [term, atom::TRUE.into()],
        };
        if !self.unify_head(head, shape)?
            || (purpose != Purpose::Call && !self.unify(self.argument(1), body)?)
        {
            return Ok(Flow::Fail);
        }
        self.account()?;
        match purpose {
            Purpose::Call if is_rule => {
                return self.interpret(body, self.database[id].module, level);
            }
            Purpose::Retract => self.database.erase_clause(id, slot),
            _ => {}
        }
        Ok(Flow::Goto(if self.store.woken.is_empty() { self.cp } else { self.fixtures.proceed }))
    }

    #[inline]
    fn unify_head(&mut self, head: Cell, shape: Shape) -> Result<bool> {
        let (Shape::Arguments(arity), Some(node)) = (shape, self.heap().as_compound(head)) else {
            return Ok(shape != Shape::Whole || self.unify(self.argument(0), head)?);
        };
        for position in 0..arity {
            let (arg, pattern) =
                (self.deref(self.argument(position)), self.heap().args(node)[position]);
            if arg != pattern && !self.unify(arg, pattern)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Frees the erased clauses of a predicate that no walk in progress can see.
    #[cold]
    pub(crate) fn compact(&mut self, id: PredicateId) {
        let mut examined = 0;
        let walks_here = |choice: &Choice| {
            examined += 1;
            self.fixtures.rescan.contains(&choice.header().alternative) && state_of(*choice).0 == id
        };
        let walks: Vec<_> = self.choices().filter(walks_here).collect();
        let mut cursors: Vec<_> = walks.iter().map(|&choice| state_of(choice).1).collect();
        self.database.compact(id, &mut cursors, examined / 4);
        walks.into_iter().zip(cursors).for_each(|(choice, cursor)| set_cursor(choice, cursor));
    }
}
