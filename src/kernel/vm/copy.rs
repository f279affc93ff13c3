//! A new machine with the program of another.

use super::{Lasting, Vm};
use crate::kernel::term::Attributes;

impl Vm {
    /// A machine with the same atoms, clauses, global variables and settings. It compiles the
    /// predicates again as it calls them. This one must have no query open.
    pub(crate) fn copy_machine(&mut self, memory_limit: usize) -> std::io::Result<Self> {
        let (atoms, database) = (self.atoms.clone(), self.database.without_code());
        let mut copy = Self::with_program(memory_limit, self.expansions.clone(), atoms, database)?;
        (copy.dialect, copy.evaluator) = (self.dialect, self.evaluator.with_same_flags());
        copy.store.heap.orders_by_value = self.store.heap.orders_by_value;
        copy.store.occurs_check = self.store.occurs_check;
        copy.store.has_attributes = self.store.has_attributes;
        let globals = self.global_names().filter_map(|name| Some((name, self.global(name)?)));
        for (name, value) in globals.collect::<Vec<_>>() {
            let record = self.store.heap.record(value, Attributes::Keep);
            let value = copy.store.heap.load(&record);
            (value.and_then(|value| copy.set_global(name, value, Lasting::ForGood)))
                .map_err(|_| std::io::ErrorKind::OutOfMemory)?;
        }
        Ok(copy)
    }
}
