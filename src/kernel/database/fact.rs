//! Unifying a goal with a small fact where that lies. Most calls bind variables only to constants,
//! and so need no copy of the fact and no occurs check.

use std::ptr;

use super::Clause;
use super::terms::{Terms, cells_from};
use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Cell, Record, Tag};
use crate::kernel::unify::Store;

/// The most cells in a small fact. It bounds the steps taken, and so the depth of recursion.
const MAX_CELLS: usize = 64;

/// Why matching ended early.
enum Stop {
    Clash,
    NeedsCopy,
}

struct Matcher<'a> {
    store: &'a mut Store,
    record: &'a Record,
    /// A record has shared parts only if its tree is far larger, so none is finished with these.
    steps_left: usize,
}

impl Clause {
    #[inline(always)]
    pub(super) fn is_small_fact(&self) -> bool {
        self.record.cells().len() <= MAX_CELLS && !self.is_rule()
    }

    /// Unifies the head with these arguments. `None` asks for that to be done with a copy, which
    /// can carry on from the bindings made here.
    #[inline(always)]
    pub(crate) fn unify_in_place(&self, store: &mut Store, args: &[Cell]) -> Option<bool> {
        if !self.is_small_fact() || !store.optimisations.has(Optimisation::FactsInPlace) {
            return None;
        }
        let mut matcher = Matcher { store, record: &self.record, steps_left: MAX_CELLS };
        for (&arg, own) in args.iter().zip(self.head()) {
            match matcher.unify(arg, own) {
                Ok(()) => {}
                Err(Stop::Clash) => return Some(false),
                Err(Stop::NeedsCopy) => return None,
            }
        }
        Some(true)
    }
}

impl Matcher<'_> {
    #[inline(always)]
    fn unify(&mut self, given: Cell, stored: &Cell) -> Result<(), Stop> {
        let given = self.store.heap.deref(given);
        if !stored.is_pointer() {
            if given.is_var() {
                self.store.bind::<true>(given.addr(), *stored);
            } else if given != *stored {
                return Err(Stop::Clash);
            }
            Ok(())
        } else if stored.is_var() {
            // One occurrence of a variable refers to itself. It matters only if there is another.
            let is_home = ptr::eq(stored, &cells_from(self.record, *stored)[0]);
            if is_home { Ok(()) } else { Err(Stop::NeedsCopy) }
        } else if given.is_var() {
            Err(Stop::NeedsCopy)
        } else if given.has_tag_of(*stored) {
            self.unify_contents(given, *stored)
        } else {
            Err(Stop::Clash)
        }
    }

    /// Both terms are boxed, or both compound.
    fn unify_contents(&mut self, given: Cell, stored: Cell) -> Result<(), Stop> {
        if given.has(Tag::Boxed) {
            let same = self.store.heap.words(given) == self.record.words(stored);
            return if same { Ok(()) } else { Err(Stop::Clash) };
        }
        let (node, (functor, args)) = (self.store.heap.node(given), self.record.parts(stored));
        if node.functor != functor {
            return Err(Stop::Clash);
        }
        self.steps_left = self.steps_left.checked_sub(args.len()).ok_or(Stop::NeedsCopy)?;
        for (position, own) in args.iter().enumerate() {
            self.unify(self.store.heap.args(node)[position], own)?;
        }
        Ok(())
    }
}
