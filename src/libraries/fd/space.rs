//! The solver's hold on the machine during one built-in. The other modules add its methods.

use super::Solver;
use super::int::Int;
use super::propagator::Propagator;
use super::queue::Queues;
use super::variable::{FIELDS, Field, Var};
use crate::kernel::term::{Atom, Cell, CheckedHeap, Error, Heap, Number, Result, Tag, atom};
use crate::system::extension::Context;

/// The constraints have no solution, or else [`Space::throw`] has noted an error.
pub(super) struct Failed;

pub(super) type Outcome<T = ()> = std::result::Result<T, Failed>;

#[inline(always)]
pub(super) fn require(condition: bool) -> Outcome {
    if condition { Ok(()) } else { Err(Failed) }
}

pub(super) struct Space<'a> {
    pub(super) context: Context<'a>,
    pub(super) queues: Queues<'a>,
    key: Atom,
    /// The steps of reading domains that no [`Self::tick`] has counted yet.
    reading: std::cell::Cell<usize>,
    /// What the running built-in is to throw, in place of failing.
    error: Option<Error>,
}

impl Space<'_> {
    /// Runs `action` and then the propagators, as the whole of a built-in.
    ///
    /// Propagation that outlasts its slice is left to the hook of a variable, which is bound at
    /// once. So it goes on before the next goal, with the machine polling and collecting.
    #[inline(always)]
    pub(super) fn solve(
        context: &mut Context,
        action: impl FnOnce(&mut Space) -> Outcome,
    ) -> Result<bool> {
        Self::enter(context, |space| space.propagate_after(action))
    }

    #[inline(always)]
    pub(super) fn propagate_after(&mut self, action: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.queues.begin_round();
        action(self)?;
        if self.propagate()? { Ok(()) } else { self.pause() }
    }

    /// Runs `action` as the whole of a built-in.
    #[inline(always)]
    pub(super) fn enter(
        context: &mut Context,
        action: impl FnOnce(&mut Space) -> Outcome,
    ) -> Result<bool> {
        context.with_state(|context, solver: &mut Solver| {
            let mut space = Space {
                key: *solver.key.get_or_insert_with(|| context.intern_static("$clpfd")),
                context: context.reborrow(),
                queues: Queues::new(solver),
                reading: 0.into(),
                error: None,
            };
            if action(&mut space).is_ok() {
                return Ok(true);
            }
            space.abandon();
            space.error.map_or(Ok(false), Err)
        })
    }

    #[cold]
    fn pause(&mut self) -> Outcome {
        let backlog = self.suspend()?;
        let trigger = self.build(|heap| heap.new_var())?;
        let attribute = self.build(|heap| heap.cons(Cell::NIL, backlog))?;
        self.set_attribute(trigger, attribute)?;
        self.unify(trigger, Cell::NIL)
    }

    #[cold]
    pub(super) fn throw<T>(&mut self, error: Error) -> Outcome<T> {
        self.error = Some(error);
        Err(Failed)
    }

    #[inline(always)]
    pub(super) fn attempt<T>(&mut self, result: Result<T>) -> Outcome<T> {
        match result {
            Ok(value) => Ok(value),
            Err(error) => {
                let _ = self.throw::<()>(error);
                Err(Failed)
            }
        }
    }

    pub(super) fn ensure_room(&mut self, bytes: usize) -> Outcome {
        self.attempt(self.heap().ensure_room(bytes))
    }

    /// Counts steps of work against the limits. Each loop that may be long does so as it goes.
    #[inline(always)]
    pub(super) fn tick(&mut self, steps: usize) -> Outcome {
        let counted = self.context.tick(steps + self.reading.take());
        self.attempt(counted)
    }

    /// Leaves steps for the next [`Self::tick`] to count.
    pub(super) fn note_reading(&self, steps: usize) {
        self.reading.set(self.reading.get() + steps);
    }

    #[inline(always)]
    pub(super) fn heap(&self) -> &Heap {
        self.context.heap()
    }

    #[inline(always)]
    pub(super) fn build<T>(
        &mut self,
        build: impl FnOnce(&mut CheckedHeap) -> Result<T>,
    ) -> Outcome<T> {
        let built = build(&mut self.context.heap_mut());
        self.attempt(built)
    }

    pub(super) fn key(&self) -> Atom {
        self.key
    }
}

/// States and propagators. Assignments are trailed; notes are not.
impl Space<'_> {
    /// The value of a cell that is known to hold an integer.
    #[inline(always)]
    pub(super) fn small(cell: Cell) -> i64 {
        cell.known_int()
    }

    #[inline(always)]
    pub(super) fn get(&self, var: Var, field: Field) -> Cell {
        // One check of the length serves all the fields.
        self.heap().args(self.heap().structure_node(var.0))[..FIELDS][field as usize]
    }

    #[inline(always)]
    pub(super) fn number(&self, var: Var, field: Field) -> i64 {
        Self::small(self.get(var, field))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, var: Var, field: Field, value: Cell) -> Outcome {
        let node = self.heap().structure_node(var.0);
        let assigned = self.context.assign_argument(node, field as usize, value);
        self.attempt(assigned)
    }

    #[inline(always)]
    pub(super) fn set_number(&mut self, var: Var, field: Field, value: i64) -> Outcome {
        self.set(var, field, Cell::int(value))
    }

    #[inline(always)]
    pub(super) fn note(&mut self, var: Var, field: Field, value: i64) {
        let node = self.heap().structure_node(var.0);
        self.context.overwrite_argument(node, field as usize, Cell::int(value));
    }

    #[inline(always)]
    pub(super) fn slots(&self, propagator: Propagator) -> &[Cell] {
        self.heap().args(self.heap().structure_node(propagator.0))
    }

    #[inline(always)]
    pub(super) fn set_slot(
        &mut self,
        propagator: Propagator,
        index: usize,
        value: Cell,
    ) -> Outcome {
        let node = self.heap().structure_node(propagator.0);
        let assigned = self.context.assign_argument(node, index, value);
        self.attempt(assigned)
    }

    #[inline(always)]
    pub(super) fn note_slot(&mut self, propagator: Propagator, index: usize, value: i64) {
        let node = self.heap().structure_node(propagator.0);
        self.context.overwrite_argument(node, index, Cell::int(value));
    }

    /// The state of a dereferenced term, if that is a constrained variable. The library's other
    /// attributes are lists.
    #[inline]
    pub(super) fn state_of(&self, term: Cell) -> Option<Var> {
        self.context.vm.attribute(term, self.key).filter(|value| value.has(Tag::Structure)).map(Var)
    }

    /// Makes `var` the state of an unbound variable.
    pub(super) fn attach(&mut self, term: Cell, var: Var) -> Outcome {
        self.set_attribute(term, var.0)?;
        self.set(var, Field::Term, self.heap().deref(term))
    }

    fn set_attribute(&mut self, term: Cell, value: Cell) -> Outcome {
        let set = self.context.set_attribute(term, self.key, value);
        self.attempt(set)
    }

    /// Gives the Prolog variable its value. If it has been bound, even to another variable, its
    /// hook has yet to run and will compare the two.
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Var, value: Cell) -> Outcome {
        let term = self.get(var, Field::Term);
        let bound = self.context.bind_for(self.key, var.0, term, value);
        self.attempt(bound)
    }
}

/// Prolog terms.
impl Space<'_> {
    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        let unified = self.context.unify(left, right);
        require(self.attempt(unified)?)
    }

    /// The head and the tail of a list.
    #[inline(always)]
    pub(super) fn pair(&self, list: Cell) -> Option<[Cell; 2]> {
        self.heap().matching(list, atom::DOT)
    }

    /// The items of a list that is known to end.
    #[inline]
    pub(super) fn items(&self, list: Cell) -> impl Iterator<Item = Cell> {
        std::iter::successors(self.pair(list), |&[_, rest]| self.pair(rest)).map(|[item, _]| item)
    }

    pub(super) fn list(&mut self, items: Vec<Cell>) -> Outcome<Cell> {
        self.build(|heap| heap.list(items))
    }

    pub(super) fn term_named(&mut self, name: &str, args: &[Cell]) -> Outcome<Cell> {
        let name = self.context.intern(name);
        self.build(|heap| heap.compound(name, args))
    }

    #[inline]
    pub(super) fn store(&mut self, value: &Int) -> Outcome<Cell> {
        self.build(|heap| value.store(heap))
    }

    #[inline]
    pub(super) fn integer(&mut self, term: Cell) -> Outcome<Int> {
        let value = Int::of_term(self.heap(), term);
        value.map_or_else(|| self.throw(self.context.type_error("integer", term)), Ok)
    }

    pub(super) fn evaluate(&mut self, expression: Cell) -> Outcome<Int> {
        match self.context.evaluate(expression) {
            Ok(Number::Int(value)) => Ok(Int::Small(value)),
            Ok(Number::Big(value)) => Ok(value.into()),
            Ok(_) => self.throw(Error::Type("integer", expression)),
            Err(error) => self.throw(error),
        }
    }
}
