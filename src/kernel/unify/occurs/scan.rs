//! Bounded scans. A term of a few cells is quickest to walk, whatever else is known. Longer walks
//! draw on an *allowance* that grows with the program's calls, so they take a small share of its time.

use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Addr, Cell, Tag};
use crate::kernel::unify::Store;

impl Store {
    /// Adds to the allowance, in return for this number of calls.
    pub(crate) fn allow_scanning(&mut self, calls: u64) {
        self.scan_allowance = (self.scan_allowance + calls as usize / 2).min(self.budgets.scanned);
    }

    /// Scans a few cells for free, and more within the allowance.
    #[inline(always)]
    pub(super) fn bounded_scan(&mut self, var: Addr, term: Cell) -> Option<bool> {
        let is_free = self.optimisations.has(Optimisation::ShortScans);
        let mut left = self.scan_allowance + if is_free { self.budgets.short_scan } else { 0 };
        let visited = self.counters.cells_visited;
        let found = self.scan(var, term, &mut left);
        if found.is_none() {
            // The careful handler may try again, which is not to count twice.
            (left, self.counters.cells_visited) = (0, visited + self.scan_allowance as u64);
        }
        self.scan_allowance = self.scan_allowance.min(left);
        found
    }

    /// Does the compound `term` reach the cell `var`, whatever that holds? Walks it as a tree, and
    /// gives up once it has spent the allowance.
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        var: Addr,
        mut term: Cell,
        allowance: &mut usize,
    ) -> Option<bool> {
        self.unscanned.clear();
        loop {
            let node = self.heap.node(term);
            *allowance = allowance.checked_sub(node.arity())?;
            self.counters.cells_visited += node.arity() as u64;
            let mut next = Cell::NIL;
            for index in 0..node.arity() {
                let mut arg = Cell::var(node.args.plus(index));
                while arg.is_var() {
                    if arg == Cell::var(var) {
                        return Some(true);
                    }
                    let held = self.heap.get(arg.untagged(Tag::Ref));
                    if std::mem::replace(&mut arg, held) == held {
                        break;
                    }
                }
                if arg.is_compound() {
                    if next != Cell::NIL {
                        self.unscanned.push(next);
                    }
                    next = arg;
                }
            }
            match Some(next).filter(|&next| next != Cell::NIL).or_else(|| self.unscanned.pop()) {
                Some(next) => term = next,
                None => return Some(false),
            }
        }
    }
}
