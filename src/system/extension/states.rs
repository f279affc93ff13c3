//! The libraries' states within one machine, and the events that they hear.

use std::any::{Any, TypeId};

use super::{Kept, counted};
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::{Change, Database};
use crate::kernel::term::Compound;
use crate::kernel::vm::Vm;

/// What a library remembers within one machine. It is made when the library first asks for it, so
/// a program that does not use the library pays for none of its events. While one of the library's
/// own predicates runs, it hears none.
pub(crate) trait State: Kept + Any {
    /// What a copy of the machine starts with, if not a new state: the part that belongs to the
    /// program, such as its declarations.
    fn copy(&self) -> Option<Box<dyn State>> {
        None
    }

    /// A throw or the end of the query may have removed delimiters.
    fn unwound(&mut self, _: &Vm) {}

    fn query_ended(&mut self, _: &Vm) {}

    /// Loading or unloading a file is replacing clauses that have been in use.
    fn program_reloaded(&mut self) {}

    /// Watched predicates have changed. The news comes at the next poll, unless a library has
    /// taken it from the database before.
    fn predicates_changed(&mut self, _: &Vm, _: &[Change]) {}

    /// The term is about to have its argument at this position, from 1, changed in place.
    fn assigning(&mut self, _: &Vm, _: Compound, _: usize) {}

    /// What takes the calls of a predicate in its place. It is asked when a link is resolved.
    fn interceptor(&self, _: &Database, _: PredicateId) -> Option<Interceptor> {
        None
    }

    /// Might it be running goals of the program, which no clause on the stack then calls?
    fn interprets_goals(&self) -> bool {
        false
    }
}

/// A predicate of `library(Library)` that takes a goal and its calling module.
#[derive(Clone, Copy)]
pub(crate) struct Interceptor {
    pub(crate) library: &'static str,
    pub(crate) name: &'static str,
}

#[derive(Default)]
pub(crate) struct States {
    /// A state is missing from its place while it is lent.
    places: Vec<(TypeId, Option<Box<dyn State>>)>,
    /// What the libraries' counted containers hold.
    bytes: usize,
    /// The steps of the running call that have not been counted as inferences yet.
    pub(super) steps: usize,
}

impl States {
    /// The state of this type, if its library has been used.
    pub(crate) fn get<S: State>(&self) -> Option<&S> {
        self.iter().find_map(|state| (state as &dyn Any).downcast_ref())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &dyn State> {
        self.places.iter().filter_map(|(_, state)| state.as_deref())
    }

    /// The states for a copy of the machine.
    pub(crate) fn copy(&self) -> Self {
        let copies = self.iter().filter_map(|state| state.copy());
        let places = copies.map(|state| ((&*state as &dyn Any).type_id(), Some(state))).collect();
        Self { places, bytes: counted::take().max(0).unsigned_abs(), steps: 0 }
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Tells each state of an event.
    #[inline(always)]
    pub(crate) fn tell(&mut self, mut event: impl FnMut(&mut dyn State)) {
        if !self.places.is_empty() {
            self.places
                .iter_mut()
                .filter_map(|(_, state)| state.as_deref_mut())
                .for_each(&mut event);
            self.count_memory();
        }
    }

    /// Brings the count up to date, and tells whether it has grown.
    #[inline(always)]
    pub(super) fn count_memory(&mut self) -> bool {
        let change = counted::take();
        self.bytes = self.bytes.saturating_add_signed(change);
        change > 0
    }

    /// Takes a state out, and gives the position at which to put it back.
    #[inline(always)]
    pub(super) fn lend<S: State + Default>(&mut self) -> (usize, Box<dyn State>) {
        let found = self.places.iter().position(|(id, _)| *id == TypeId::of::<S>());
        match found.and_then(|at| Some((at, self.places[at].1.take()?))) {
            Some(lent) => lent,
            None => {
                (found.unwrap_or_else(|| self.add_place(TypeId::of::<S>())), Box::<S>::default())
            }
        }
    }

    #[cold]
    fn add_place(&mut self, id: TypeId) -> usize {
        self.places.push((id, None));
        self.places.len() - 1
    }

    #[inline(always)]
    pub(super) fn put_back(&mut self, position: usize, state: Box<dyn State>) {
        self.places[position].1 = Some(state);
    }
}

/// What a machine frees must not be credited to the next one on its thread.
impl Drop for States {
    fn drop(&mut self) {
        self.places.clear();
        counted::take();
    }
}
