//! Terms that have just been built. Such a term holds no older variable until one of its cells
//! points to an older term, so binding an older variable to it needs no walk.

use smallvec::SmallVec;

use super::scan_tree;
use super::{CheckMethod, OccursCheck, Store};
use crate::kernel::term::{Addr, Cell, Result};

/// What unification has done so far with the copy of a stored term.
pub(crate) struct NewCopy {
    /// The copy is all the cells from here up.
    start: Addr,
    /// The older terms to which its variables have been bound.
    held: SmallVec<[Cell; MOST_HELD + 1]>,
    /// Has an older variable been bound to a part of it?
    is_reached: bool,
}

/// A copy that holds more older terms than this is checked like any other term.
const MOST_HELD: usize = 7;

impl NewCopy {
    /// Notes a binding that is about to be made, and tells whether it cannot make a cycle.
    #[inline]
    fn clears(&mut self, store: &mut Store, var: Addr, value: Cell) -> bool {
        if !value.is_var() && !value.is_compound() {
            return true;
        }
        match (var >= self.start, value.addr() >= self.start) {
            (true, false) => {
                if self.held.len() <= MOST_HELD {
                    self.held.push(value);
                }
                !self.is_reached
            }
            (false, true) => {
                self.is_reached = true;
                // Looking into the older terms must cost much less than walking the copy.
                let mut allowance = store.heap.top().above(self.start) / 8;
                let mut lacks_var = |&old: &Cell| {
                    let old = store.heap.deref(old);
                    old != Cell::var(var)
                        && (!old.is_compound()
                            || store.scan(var, old, &mut allowance) == Some(false))
                };
                self.held.len() <= MOST_HELD && self.held.iter().all(&mut lacks_var)
            }
            _ => false,
        }
    }
}

impl Store {
    /// Call this before loading a stored term. Put nothing else on the heap while the copy is in use.
    #[inline(always)]
    pub(crate) fn begin_copy(&self) -> NewCopy {
        NewCopy { start: self.heap.top(), held: SmallVec::new(), is_reached: false }
    }

    /// As [`Self::unify`]. Every binding since the copy began must have been made by this.
    #[inline(always)]
    pub(crate) fn unify_with_copy(
        &mut self,
        copy: &mut NewCopy,
        left: Cell,
        right: Cell,
    ) -> Result<bool> {
        if self.occurs_check == OccursCheck::False || self.method == CheckMethod::Textbook {
            return self.unify(left, right);
        }
        self.unify_as::<true>(left, right, self.occurs_check, |store, var, value| {
            copy.clears(store, var, value)
        })
    }

    /// Binds a variable that the compiler knows to be in no term which a built-in can see, to a
    /// compound term.
    #[inline]
    pub(crate) fn bind_fresh_output(&mut self, var: Addr, result: Cell) -> Result<bool> {
        if self.method == CheckMethod::Textbook {
            return self.unify(Cell::var(var), result);
        }
        debug_assert!(
            scan_tree(&self.heap, var, result, &mut 256, &mut self.unscanned) != Some(true),
            "a built-in's result holds its own output"
        );
        self.bind::<true>(var, result);
        Ok(true)
    }

    /// Is `term` the one that was last built in bulk, with nothing in or after it that points to an
    /// older cell? Reading cells in order costs a fraction of building them, and of any walk.
    #[inline(always)]
    pub(super) fn is_sealed_from(&mut self, var: Addr, term: Cell) -> bool {
        term == self.heap.last_built.0 && self.sweep(var, term)
    }

    #[inline(never)]
    fn sweep(&mut self, var: Addr, term: Cell) -> bool {
        const BLOCK: usize = 64;
        let (_, size) = std::mem::replace(&mut self.heap.last_built, (Cell::NIL, 0));
        let (start, top) = (term.addr(), self.heap.top());
        if var >= start || top <= start || top.above(start) > 2 * size {
            return false;
        }
        // The raw words of a box may look like such a pointer, which only costs the usual check.
        let points_below = |cell: &Cell| cell.sign_if_pointing_below(start);
        let mut blocks = self.heap.cells(start, top.above(start)).chunks(BLOCK);
        blocks.all(|block| block.iter().map(points_below).fold(0, |all, sign| all | sign) >= 0)
    }
}
