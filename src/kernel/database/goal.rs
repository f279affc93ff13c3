//! Comparing a goal with a stored head where it lies, without copying or binding anything.
//!
//! This alone decides which clauses a walk tries, and so whether it leaves a choice point. An
//! index only spares it the sight of clauses that it would refuse.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Clause;
use super::place::Path;
use super::terms::Terms;
use crate::kernel::compile::FreshArgs;
use crate::kernel::term::{Cell, Heap, Record, Tag};

#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    pub(crate) heap: &'a Heap,
    /// Dereferenced.
    pub(crate) args: &'a [Cell],
}

/// The arguments of a term of the goal, and of the head's term at the same place.
#[derive(Clone, Copy)]
struct Siblings<'a> {
    given: &'a [Cell],
    stored: &'a [Cell],
    compared: usize,
}

impl<'a> Goal<'a> {
    /// `false` if the goal and the head have different symbols at some place.
    #[inline(always)]
    pub(super) fn may_match(self, clause: &'a Clause) -> bool {
        let mut has_depth = false;
        for (&given, &stored) in self.args.iter().zip(clause.head()) {
            if given.is_var() || stored.is_var() {
                continue;
            } else if !self.same_symbol(given, &clause.record, stored) {
                return false;
            }
            has_depth |= given.is_compound();
        }
        !has_depth || !self.differs(clause, None)
    }

    /// Might unifying them from left to right fail the occurs check before it meets a clash?
    #[cold]
    pub(super) fn may_throw(self, clause: &'a Clause) -> bool {
        clause
            .first_repeat(FreshArgs::NONE)
            .is_some_and(|repeat| Some(repeat) < self.difference(clause))
    }

    /// The first place at which the goal and the head have different symbols.
    pub(super) fn difference(self, clause: &'a Clause) -> Option<Path> {
        let mut path = Path::new();
        self.differs(clause, Some(&mut path)).then_some(path)
    }

    /// Neither term is a variable.
    #[inline(always)]
    fn same_symbol(self, given: Cell, record: &Record, stored: Cell) -> bool {
        if !given.is_pointer() {
            given == stored
        } else if !given.has_tag_of(stored) {
            false
        } else if given.has(Tag::Boxed) {
            self.heap.words(given) == record.words(stored)
        } else {
            self.heap.parts(given).0 == record.parts(stored).0
        }
    }

    /// Takes no more steps than copying the clause would. Only a head with shared or cyclic parts
    /// needs more, and that gets the benefit of the doubt.
    fn differs(self, clause: &'a Clause, path: Option<&mut Path>) -> bool {
        let record = &clause.record;
        let mut outer: SmallVec<[Siblings; 8]> = SmallVec::new();
        let mut level = Siblings { given: self.args, stored: clause.head(), compared: 0 };
        for _ in 0..record.cells().len() {
            while level.compared == level.given.len() {
                let Some(above) = outer.pop() else {
                    return false;
                };
                level = above;
            }
            let given = self.heap.deref(level.given[level.compared]);
            let stored = level.stored[level.compared];
            level.compared += 1;
            if given.is_var() || stored.is_var() {
                continue;
            } else if !self.same_symbol(given, record, stored) {
                if let Some(path) = path {
                    path.extend(outer.iter().chain([&level]).map(|at| at.compared as u32 - 1));
                }
                return true;
            } else if given.is_compound() {
                if path.is_some() || level.compared < level.given.len() {
                    outer.push(level);
                }
                let (given, stored) = (self.heap.parts(given).1, record.parts(stored).1);
                level = Siblings { given, stored, compared: 0 };
            }
        }
        false
    }
}

impl Clause {
    /// The first place in the head that holds a variable for the second time. Unifying up to there
    /// cannot fail the occurs check, and nor can binding the `fresh` arguments.
    pub(crate) fn first_repeat(&self, fresh: FreshArgs) -> Option<Path> {
        let (mut met, mut open) = (FxHashSet::default(), vec![(self.head(), 0)]);
        // Only a head with shared or cyclic parts has more places than cells.
        let mut places_left = self.record.cells().len();
        while let Some((terms, passed)) = open.last_mut() {
            let Some(&term) = terms.get(std::mem::replace(passed, *passed + 1)) else {
                open.pop();
                continue;
            };
            if fresh.contains(open[0].1 - 1) {
                continue;
            } else if places_left == 0 || (term.is_var() && !met.insert(term)) {
                return Some(open.iter().map(|&(_, passed)| passed as u32 - 1).collect());
            }
            places_left -= 1;
            open.push((self.record.arguments(term), 0));
        }
        None
    }
}
