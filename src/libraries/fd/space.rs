//! The solver's hold on the machine during one built-in. The other modules add its methods.

use super::int::Int;
use super::propagator::Propagator;
use super::queue::Queues;
use super::variable::{FIELDS, Field, Var};
use crate::kernel::term::{Atom, Cell, Error, Heap, Number, Result, Tag, atom};
use crate::system::engine::Engine;

/// The constraints have no solution, or else [`Space::throw`] has noted an error.
pub(super) struct Failed;

pub(super) type Outcome<T = ()> = std::result::Result<T, Failed>;

#[inline(always)]
pub(super) fn require(condition: bool) -> Outcome {
    if condition { Ok(()) } else { Err(Failed) }
}

pub(super) struct Space<'a> {
    pub(super) engine: &'a mut Engine,
    key: Atom,
}

impl<'a> Space<'a> {
    /// Runs `action` and then the propagators, as the whole of a built-in.
    ///
    /// Propagation that outlasts its slice is left to the hook of a variable, which is bound at
    /// once. So it goes on before the next goal, with the machine polling and collecting.
    #[inline(always)]
    pub(super) fn solve(
        engine: &'a mut Engine,
        action: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<bool> {
        engine.fd.queues.begin_round();
        Self::enter(engine, |space| {
            action(space)?;
            if space.propagate()? { Ok(()) } else { space.pause() }
        })
    }

    /// Runs `action` as the whole of a built-in.
    #[inline(always)]
    pub(super) fn enter(
        engine: &'a mut Engine,
        action: impl FnOnce(&mut Self) -> Outcome,
    ) -> Result<bool> {
        let key =
            *engine.fd.key.get_or_insert_with(|| engine.vm.atoms_mut().intern_static("$clpfd"));
        engine.fd.queues.cause = Propagator::NONE;
        let mut space = Self { engine, key };
        if action(&mut space).is_ok() {
            return Ok(true);
        }
        space.abandon();
        space.engine.fd.error.take().map_or(Ok(false), Err)
    }

    #[cold]
    fn pause(&mut self) -> Outcome {
        let (backlog, trigger) = (self.suspend(), self.heap_mut().new_var());
        let attribute = self.heap_mut().cons(Cell::NIL, backlog);
        self.engine.vm.set_attribute(trigger, self.key, Some(attribute));
        self.unify(trigger, Cell::NIL)
    }

    #[cold]
    pub(super) fn throw<T>(&mut self, error: Error) -> Outcome<T> {
        self.engine.fd.error = Some(error);
        Err(Failed)
    }

    #[inline]
    pub(super) fn attempt<T>(&mut self, result: Result<T>) -> Outcome<T> {
        result.or_else(|error| self.throw(error))
    }

    pub(super) fn ensure_room(&mut self, bytes: usize) -> Outcome {
        self.attempt(self.heap().ensure_room(bytes))
    }

    /// Counts propagation among the inferences, so that their limit holds for it too.
    #[inline(always)]
    pub(super) fn charge(&mut self, work: usize) {
        const WORK_PER_INFERENCE: usize = 4;
        self.engine.vm.charge((work / WORK_PER_INFERENCE) as u64);
    }

    #[inline(always)]
    pub(super) fn queues(&mut self) -> &mut Queues {
        &mut self.engine.fd.queues
    }

    #[inline(always)]
    pub(super) fn heap(&self) -> &Heap {
        self.engine.heap()
    }

    #[inline(always)]
    pub(super) fn heap_mut(&mut self) -> &mut Heap {
        self.engine.heap_mut()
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
    pub(super) fn set(&mut self, var: Var, field: Field, value: Cell) {
        let node = self.heap().structure_node(var.0);
        self.engine.vm.assign_argument(node, field as usize, value);
    }

    #[inline(always)]
    pub(super) fn note(&mut self, var: Var, field: Field, value: i64) {
        let node = self.heap().structure_node(var.0);
        self.engine.vm.overwrite_argument(node, field as usize, Cell::int(value));
    }

    #[inline(always)]
    pub(super) fn slots(&self, propagator: Propagator) -> &[Cell] {
        self.heap().args(self.heap().structure_node(propagator.0))
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, propagator: Propagator, index: usize, value: Cell) {
        let node = self.heap().structure_node(propagator.0);
        self.engine.vm.assign_argument(node, index, value);
    }

    #[inline(always)]
    pub(super) fn note_slot(&mut self, propagator: Propagator, index: usize, value: i64) {
        let node = self.heap().structure_node(propagator.0);
        self.engine.vm.overwrite_argument(node, index, Cell::int(value));
    }

    /// The state of a dereferenced term, if that is a constrained variable. The library's other
    /// attributes are lists.
    #[inline]
    pub(super) fn state_of(&self, term: Cell) -> Option<Var> {
        self.engine.vm.attribute(term, self.key).filter(|value| value.has(Tag::Structure)).map(Var)
    }

    /// Makes `var` the state of an unbound variable.
    pub(super) fn attach(&mut self, term: Cell, var: Var) {
        self.engine.vm.set_attribute(term, self.key, Some(var.0));
        self.set(var, Field::Term, self.heap().deref(term));
    }

    /// Gives the Prolog variable its value. If it is bound already, its hook will compare the two.
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Var, value: Cell) {
        let term = self.get(var, Field::Term);
        if term.is_var() && self.heap().deref(term) == term {
            self.engine.vm.bind_for(self.key, term, value);
        }
    }
}

/// Prolog terms.
impl Space<'_> {
    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        let unified = self.engine.unify(left, right);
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
        let list = self.heap_mut().list(items);
        self.attempt(list)
    }

    pub(super) fn term_named(&mut self, name: &str, args: &[Cell]) -> Outcome<Cell> {
        let name = self.engine.atoms_mut().intern(name);
        let term = self.heap_mut().compound(name, args);
        self.attempt(term)
    }

    #[inline]
    pub(super) fn store(&mut self, value: &Int) -> Outcome<Cell> {
        let term = value.store(self.heap_mut());
        self.attempt(term)
    }

    #[inline]
    pub(super) fn integer(&mut self, term: Cell) -> Outcome<Int> {
        let value = Int::of_term(self.heap(), term);
        value.map_or_else(|| self.throw(self.engine.type_error("integer", term)), Ok)
    }

    pub(super) fn evaluate(&mut self, expression: Cell) -> Outcome<Int> {
        match self.engine.vm.evaluate(expression) {
            Ok(Number::Int(value)) => Ok(Int::Small(value)),
            Ok(Number::Big(value)) => Ok(value.into()),
            Ok(Number::Float(_)) => self.throw(Error::Type("integer", expression)),
            Err(error) => self.throw(error),
        }
    }
}
