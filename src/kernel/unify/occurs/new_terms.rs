//! Terms that have just been built in bulk, such as the copy of a stored clause or a built-in's
//! result. Unless one of its cells points to an older one, such a term holds no older variable.
//! Reading the cells in order shows that, at a fraction of the cost of building or walking them.

use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Addr, Cell, Result};
use crate::kernel::unify::{CheckMethod, Store};

impl Store {
    /// Is it plain that all of the compound `term` is newer than `var`?
    #[inline(always)]
    pub(super) fn is_newer_than(&mut self, var: Addr, term: Cell) -> bool {
        let (built, size) = self.heap.last_built;
        size > self.budgets.short_scan
            && var < built.addr()
            && built.addr() <= term.addr()
            && self.sweep()
    }

    /// Does nothing point below the term last built, from within or after it?
    #[inline(never)]
    fn sweep(&mut self) -> bool {
        const BLOCK: usize = 64;
        let (start, top) = (self.heap.last_built.0.addr(), self.heap.top());
        // Each sweep uses up a part of the size, so one term pays for a few of them.
        let size = std::mem::take(&mut self.heap.last_built.1);
        if !(self.heap.base()..top).contains(&start)
            || top.above(start) > 2 * size
            || !self.optimisations.has(Optimisation::NewTerms)
        {
            return false;
        }
        // The raw words of a box may look like such a pointer, which only costs the usual check.
        let points_below = |cell: &Cell| cell.sign_if_pointing_below(start);
        let mut blocks = self.heap.cells(start, top.above(start)).chunks(BLOCK);
        let is_closed =
            blocks.all(|block| block.iter().map(points_below).fold(0, |all, sign| all | sign) >= 0);
        self.heap.last_built.1 = if is_closed { size - size.div_ceil(5) } else { 0 };
        is_closed
    }

    /// Binds a variable that the compiler knows to be in no term which a built-in can see.
    #[inline]
    pub(crate) fn bind_fresh_output(&mut self, var: Addr, result: Cell) -> Result<bool> {
        if self.method == CheckMethod::Textbook {
            return self.unify(Cell::var(var), result);
        }
        self.bind::<true>(var, result);
        Ok(true)
    }
}
