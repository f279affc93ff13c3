//! Giving back the memory that an idle machine does not need.

use super::Machine;
use super::query::Budget;

/// A heap of up to this many bytes between queries is not worth collecting.
pub(super) const SMALL_HEAP: usize = 1 << 19;

impl Machine {
    /// Ends any open query, and frees all that the program does not need: the stacks' pages, and
    /// the atoms and clauses that are no longer in use. Tables are kept.
    ///
    /// A machine gives back its stacks by itself when a query that needed over a megabyte ends.
    pub fn release_memory(&mut self) {
        self.end_query();
        self.engine.vm.compact_all();
        self.collect_garbage();
    }

    /// Global variables keep the heap below them from being freed, with whatever garbage it holds.
    pub(super) fn collect_garbage_if_due(&mut self) {
        if self.heap_bytes() > self.collection_due {
            self.collect_garbage();
        }
    }

    fn collect_garbage(&mut self) {
        // Only an interrupt or a full heap can stop it, and then the garbage can wait.
        self.run_quietly("$host_collect", Budget::default());
        self.engine.vm.release_idle_memory();
        self.collection_due = SMALL_HEAP + 2 * self.heap_bytes();
    }

    fn heap_bytes(&self) -> usize {
        self.engine.vm.stack_sizes()[0]
    }
}
