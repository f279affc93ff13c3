//! The clauses of one predicate, under the logical update view, with hash indexes on demand.
//!
//! A walk sees the clauses that were alive when it began. It follows the index that has the fewest
//! clauses for its goal. The clauses that walks pass over pay for new indexes, so that making
//! those never costs much more than doing without.

use rustc_hash::FxHashSet;

use super::cursor::{MAX_INDEXES, order};
use super::index::{Index, Selection};
use super::{Clause, ClauseCode, Cursor, Generation, Goal, Slot, place};
use crate::kernel::compile::CodeAddr;
use crate::kernel::optimisations::{Optimisation, Optimisations};

/// Up to this many clauses are simply tried in turn.
const MAX_UNINDEXED: usize = 8;
/// An index that leaves no more clauses than this is good enough.
const FEW: usize = 4;
/// The number of the index that chains all the clauses.
const ALL: usize = 0;

/// The settings on which the selection of clauses depends.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Policy {
    /// Does the occurs check throw? Then a clause is skipped only if it clashes before it could.
    pub(crate) check_throws: bool,
    pub(crate) optimisations: Optimisations,
}

#[derive(Clone, Default)]
pub(crate) struct ClauseTable {
    pub(super) policy: Policy,
    /// The oldest first.
    clauses: Vec<Clause>,
    all: Index,
    /// Numbered from 1. Each holds all of `clauses`, erased or not.
    indexes: Vec<Index>,
    erased: usize,
    /// Clauses that walks have refused since a new index was last considered.
    missed: usize,
    /// How many times in a row that came to nothing. Each doubles the wait for the next.
    failed_attempts: u32,
    /// An index is wanted, and a compaction would make room by dropping the idle ones.
    is_crowded: bool,
    /// Steps that a compaction would have saved.
    wasted: usize,
    /// What the last compaction cost beyond its clauses. The next waits until that has been earned.
    compaction_cost: usize,
    /// Every look at a clause that did not lead to trying it.
    overhead: u64,
}

impl std::ops::Index<Slot> for ClauseTable {
    type Output = Clause;

    #[inline]
    fn index(&self, slot: Slot) -> &Clause {
        &self.clauses[slot.0 as usize]
    }
}

impl std::ops::IndexMut<Slot> for ClauseTable {
    fn index_mut(&mut self, slot: Slot) -> &mut Clause {
        &mut self.clauses[slot.0 as usize]
    }
}

/// Contents.
impl ClauseTable {
    /// The number of clauses that have not been erased.
    pub(crate) fn count(&self) -> usize {
        self.clauses.len() - self.erased
    }

    pub(crate) fn has_erased(&self) -> bool {
        self.erased > 0
    }

    pub(crate) fn is_full(&self) -> bool {
        self.clauses.len() >= Slot::END.0 as usize
    }

    pub(super) fn overhead(&self) -> u64 {
        self.overhead
    }

    /// The clauses that have not been erased, in order.
    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        let present = |slot: Slot| (slot != Slot::END).then_some(slot);
        let first = present(self.all.unkeyed().firsts[0]);
        std::iter::successors(first, move |&slot| present(self.all.after(slot)))
            .filter(|&slot| !self[slot].is_erased())
    }

    /// Of those, the one that was added last.
    pub(crate) fn newest(&self) -> Option<Slot> {
        (0..self.clauses.len() as u32).map(Slot).rfind(|&slot| !self[slot].is_erased())
    }

    /// Every clause that it holds, erased or not.
    pub(super) fn stored(&self) -> &[Clause] {
        &self.clauses
    }

    /// The clause that this generation added, unless a compaction has dropped it.
    pub(super) fn added_in(&self, generation: Generation) -> Option<Slot> {
        let position = self.clauses.binary_search_by_key(&generation, Clause::added).ok()?;
        Some(Slot(position as u32))
    }

    /// Has each rule compiled again when it is next tried.
    pub(super) fn forget_code(&mut self, mut retire: impl FnMut(CodeAddr)) {
        for clause in &mut self.clauses {
            if let ClauseCode::Compiled(start) = clause.code() {
                clause.set_code(ClauseCode::NotCompiled(0));
                retire(start);
            }
        }
    }

    #[inline]
    pub(super) fn add(&mut self, clause: Clause) {
        self.all.add(&clause);
        self.indexes.iter_mut().for_each(|index| index.add(&clause));
        self.clauses.push(clause);
    }

    #[inline]
    pub(super) fn erase(&mut self, slot: Slot, generation: Generation) {
        let clause = &mut self.clauses[slot.0 as usize];
        if !clause.is_erased() {
            clause.erased = generation;
            self.erased += 1;
            self.all.note_erased(clause);
            self.indexes.iter_mut().for_each(|index| index.note_erased(clause));
        }
    }
}

/// Walks.
impl ClauseTable {
    #[inline]
    fn numbered(&self, number: usize) -> &Index {
        number.checked_sub(1).map_or(&self.all, |position| &self.indexes[position])
    }

    /// Starts a walk in the present `generation`. Returns the first clause to try, and a cursor at
    /// the second if there is one.
    #[inline(always)]
    pub(crate) fn start(
        &mut self,
        generation: Generation,
        goal: Goal,
    ) -> Option<(Slot, Option<Cursor>)> {
        let (number, Selection { firsts, live }) = self.best_index(goal);
        if live == 0 {
            return None;
        } else if live == 1 && !self[firsts[0]].is_erased() && self[firsts[0]].is_small_fact() {
            // Trying it costs no more than looking at it first.
            return Some((firsts[0], None));
        }
        let mut cursor = Cursor::new(generation, number, firsts, &self.clauses);
        let first = self.seek(&mut cursor, goal)?;
        Some((first, if live == 1 { None } else { self.next(cursor, goal) }))
    }

    /// The cursor at the next clause that may match, after the one that this is at.
    #[inline(always)]
    pub(crate) fn next(&mut self, mut cursor: Cursor, goal: Goal) -> Option<Cursor> {
        self.advance(&mut cursor);
        self.seek(&mut cursor, goal).map(|_| cursor)
    }

    /// A whole walk at once. Each clause comes with its position among all of them, from 1.
    pub(crate) fn numbered_matches(
        &mut self,
        generation: Generation,
        goal: Goal,
    ) -> Vec<(usize, Slot)> {
        let Some((first, rest)) = self.start(generation, goal) else {
            return Vec::new();
        };
        let mut matches = vec![first];
        matches.extend(
            std::iter::successors(rest, |&cursor| self.next(cursor, goal)).map(Cursor::slot),
        );
        if self.erased == 0 && self.slots().next() == Some(Slot(0)) {
            return matches.into_iter().map(|slot| (slot.0 as usize + 1, slot)).collect();
        }
        let mut all = (1..).zip(self.slots());
        matches.into_iter().filter_map(|slot| all.find(|&(_, other)| other == slot)).collect()
    }

    #[inline(always)]
    fn best_index(&mut self, goal: Goal) -> (usize, Selection) {
        let mut best = (ALL, self.all.unkeyed());
        if best.1.live <= MAX_UNINDEXED {
            return best;
        }
        // A newer index was made because the older ones fell short.
        for (position, index) in self.indexes.iter_mut().enumerate().rev() {
            if self.policy.check_throws && index.may_hide_error(&self.clauses) {
                continue;
            } else if let Some(selection) = index.select(goal).filter(|own| own.live < best.1.live)
            {
                best = (position + 1, selection);
                if selection.live <= FEW {
                    break;
                }
            }
        }
        if let Some(position) = best.0.checked_sub(1) {
            self.indexes[position].is_used = true;
        }
        best
    }

    /// Moves the cursor on to a clause that may match, if it is not at one, and returns that.
    #[inline(always)]
    fn seek(&mut self, cursor: &mut Cursor, goal: Goal) -> Option<Slot> {
        const LONG_SEARCH: usize = 16;
        let mut misses: usize = 0;
        loop {
            let slot = cursor.slot();
            let clause = self.clauses.get(slot.0 as usize)?;
            if clause.order > cursor.generation.0 {
                return None;
            } else if clause.erased <= cursor.generation {
                self.pass_gap(cursor);
                continue;
            } else if goal.may_match(clause) || (self.policy.check_throws && goal.may_throw(clause))
            {
                return Some(slot);
            }
            self.advance(cursor);
            misses += 1;
            self.missed += 1;
            self.overhead += 1;
            if self.missed >> self.failed_attempts > LONG_SEARCH + self.count() / 4 {
                self.consider_new_index(goal);
            }
            if misses >= LONG_SEARCH && misses.is_power_of_two() {
                self.change_index(cursor, goal, misses);
            }
        }
    }

    /// Moves the cursor past the clause that it is at.
    #[inline(always)]
    fn advance(&self, cursor: &mut Cursor) {
        cursor.step_to(self.numbered(cursor.index).after(cursor.slot()), &self.clauses);
    }

    fn pass_gap(&mut self, cursor: &mut Cursor) {
        let index = cursor.index.checked_sub(1).map_or(&mut self.all, |at| &mut self.indexes[at]);
        let (next, steps) = index.after_gap(cursor.slot(), cursor.generation, &self.clauses);
        cursor.step_to(next, &self.clauses);
        self.wasted += steps;
        self.overhead += steps as u64;
    }

    /// Moves a walk to a better index than it began with, if it takes at most `steps` to find its
    /// place there.
    #[cold]
    fn change_index(&mut self, cursor: &mut Cursor, goal: Goal, steps: usize) {
        let (number, selection) = self.best_index(goal);
        if number == cursor.index || number == ALL {
            return;
        }
        let reached = order(cursor.slot(), &self.clauses);
        let mut moved = Cursor::new(cursor.generation, number, selection.firsts, &self.clauses);
        for _ in 0..steps {
            if order(moved.slot(), &self.clauses) >= reached {
                *cursor = moved;
                return;
            }
            self.advance(&mut moved);
            self.overhead += 1;
        }
    }

    /// Makes an index that suits this goal, unless one does or none would.
    #[cold]
    fn consider_new_index(&mut self, goal: Goal) {
        let missed = std::mem::take(&mut self.missed);
        if !self.policy.optimisations.has(Optimisation::Indexes)
            || self.count() <= MAX_UNINDEXED
            || self.best_index(goal).1.live <= FEW
        {
            return;
        } else if self.indexes.len() + 1 == MAX_INDEXES {
            self.is_crowded = true;
            self.wasted += missed;
            return;
        }
        let misses = self.clauses.iter().filter(|own| !own.is_erased() && !goal.may_match(own));
        let mut places = place::choose(goal, misses.collect());
        self.overhead += self.clauses.len() as u64;
        while !places.is_empty() {
            let mut sorted = places.clone();
            sorted.sort_unstable();
            match self.indexes.iter().find(|index| index.places() == sorted) {
                // With fewer places, the goal has fewer chains.
                Some(index) if index.select(goal).is_none() => places.pop(),
                Some(_) => break,
                None => {
                    self.indexes.push(Index::new(sorted, &self.clauses));
                    self.overhead += self.clauses.len() as u64;
                    self.failed_attempts = 0;
                    return;
                }
            };
        }
        self.failed_attempts += 1;
    }
}

/// Compaction.
impl ClauseTable {
    #[inline]
    pub(crate) fn wants_compaction(&self) -> bool {
        const SLACK: usize = 32;
        let worth = self.erased + self.wasted / 8;
        worth > SLACK + self.compaction_cost + self.count() / 2
            && (self.erased > 0 || self.is_crowded)
    }

    /// Drops the erased clauses and the idle indexes that no cursor needs, and adjusts the cursors.
    pub(super) fn compact(
        &mut self,
        cursors: &mut [Cursor],
        cost: usize,
        dropped: impl FnMut(&Clause),
    ) {
        self.overhead += self.clauses.len() as u64;
        let added = |slot: Slot| self.clauses.get(slot.0 as usize).map(Clause::added);
        let stands: Vec<_> = cursors.iter().map(|cursor| cursor.next.map(added)).collect();
        self.drop_erased(cursors, stands.iter().flatten().flatten().copied().collect(), dropped);
        self.drop_idle_indexes(cursors);
        self.all.refill(&self.clauses);
        self.indexes.iter_mut().for_each(|index| index.refill(&self.clauses));
        for (cursor, stand) in cursors.iter_mut().zip(stands) {
            cursor.next = stand
                .map(|added| added.and_then(|added| self.added_in(added)).unwrap_or(Slot::END));
        }
        (self.wasted, self.is_crowded, self.compaction_cost) = (0, false, cost + 2 * self.erased);
    }

    /// Keeps those that a cursor can see, and those at which one stands: the `pinned`.
    fn drop_erased(
        &mut self,
        cursors: &[Cursor],
        pinned: FxHashSet<Generation>,
        mut dropped: impl FnMut(&Clause),
    ) {
        let mut generations: Vec<_> = cursors.iter().map(|cursor| cursor.generation).collect();
        generations.sort_unstable();
        let is_seen = |clause: &Clause| {
            let earliest = generations.partition_point(|&generation| generation < clause.added());
            generations.get(earliest).is_some_and(|&generation| generation < clause.erased)
        };
        let live = self.count();
        self.clauses.retain(|clause| {
            let keep = !clause.is_erased() || is_seen(clause) || pinned.contains(&clause.added());
            if !keep {
                dropped(clause);
            }
            keep
        });
        self.clauses.shrink_to(2 * self.clauses.len() + 64);
        self.erased = self.clauses.len() - live;
    }

    fn drop_idle_indexes(&mut self, cursors: &mut [Cursor]) {
        for position in cursors.iter().filter_map(|cursor| cursor.index.checked_sub(1)) {
            self.indexes[position].is_used = true;
        }
        for cursor in cursors {
            cursor.index = self.indexes[..cursor.index].iter().filter(|own| own.is_used).count();
        }
        self.indexes.retain(|index| index.is_used);
    }
}
