//! The textbook check: a walk over all of the term. It shares no code with the other schemes.

use crate::kernel::term::{Addr, Cell, Seen};
use crate::kernel::unify::Store;

impl Store {
    #[inline(never)]
    pub(super) fn scan_all(&mut self, var: Addr, term: Cell) -> bool {
        let mut seen = Seen::after_grace();
        self.unscanned.clear();
        self.unscanned.push(term);
        while let Some(cell) = self.unscanned.pop() {
            let cell = self.heap.deref(cell);
            if cell == Cell::var(var) {
                return true;
            } else if cell.is_compound() && seen.insert(cell.addr()) {
                let args = self.heap.args(self.heap.node(cell));
                self.counters.cells_visited += args.len() as u64;
                self.unscanned.extend(args.iter().rev().copied().filter(|arg| arg.is_pointer()));
            }
        }
        false
    }
}
