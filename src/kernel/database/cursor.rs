//! The state of a walk over the clauses that may match a goal.

use super::{Clause, Generation};
use crate::kernel::term::Cell;

/// The most chains that a walk merges.
pub(super) const MAX_CHAINS: usize = 4;
const SLOT_BITS: u32 = 30;
const INDEX_BITS: u32 = 4;
/// The most indexes of a table, with the one that chains all of its clauses.
pub(super) const MAX_INDEXES: usize = 1 << INDEX_BITS;

/// A clause's position in its table. Compaction changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot(pub(super) u32);

impl Slot {
    pub(super) const END: Self = Self((1 << SLOT_BITS) - 1);
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    /// It sees the clauses that were alive then.
    pub(super) generation: Generation,
    /// The number of the index that it follows.
    pub(super) index: usize,
    /// The next clause of each chain, the earliest first.
    pub(super) next: [Slot; MAX_CHAINS],
}

impl Cursor {
    /// `firsts` may be in any order, but its ends come last.
    #[inline]
    pub(super) fn new(
        generation: Generation,
        index: usize,
        mut firsts: [Slot; MAX_CHAINS],
        clauses: &[Clause],
    ) -> Self {
        if firsts[1] != Slot::END {
            firsts.sort_unstable_by_key(|&slot| order(slot, clauses));
        }
        Self { generation, index, next: firsts }
    }

    /// The clause that it is at.
    pub(crate) fn slot(self) -> Slot {
        self.next[0]
    }

    /// Moves the foremost chain on to `slot`.
    #[inline]
    pub(super) fn step_to(&mut self, slot: Slot, clauses: &[Clause]) {
        self.next[0] = slot;
        for at in 1..MAX_CHAINS {
            let other = self.next[at];
            if other == Slot::END || order(slot, clauses) < order(other, clauses) {
                break;
            }
            self.next.swap(at - 1, at);
        }
    }

    /// As integers that a choice point can hold.
    #[inline]
    pub(crate) fn to_cells(self) -> [Cell; 3] {
        let [a, b, c, d] = self.next.map(|slot| i64::from(slot.0));
        let view = self.generation.0 << INDEX_BITS | self.index as i64;
        [view, a << SLOT_BITS | b, c << SLOT_BITS | d].map(Cell::int)
    }

    #[inline]
    pub(crate) fn from_cells(cells: [Cell; 3]) -> Self {
        let [view, near, far] = cells.map(|cell| cell.as_int().unwrap_or_default());
        let slots = [near >> SLOT_BITS, near, far >> SLOT_BITS, far];
        Self {
            generation: Generation(view >> INDEX_BITS),
            index: view as usize % MAX_INDEXES,
            next: slots.map(|slot| Slot(slot as u32 & Slot::END.0)),
        }
    }
}

/// The end of a chain comes after every clause.
#[inline]
pub(super) fn order(slot: Slot, clauses: &[Clause]) -> i64 {
    clauses.get(slot.0 as usize).map_or(i64::MAX, |clause| clause.order)
}
