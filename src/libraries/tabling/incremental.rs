//! Incremental tables: noting what they call, and abolishing them when that changes.
//!
//! A predicate is incremental if the database watches it. A dynamic one gets an *observer* once an
//! incremental table is in use: a predicate that takes its calls, notes each, and runs its clauses.

use super::evaluation::arguments;
use super::list::List;
use super::tables::{TableId, Tables};
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::{Change, Definition};
use crate::kernel::term::{Cell, Functor, Result, atom};
use crate::kernel::vm::Vm;
use crate::system::extension::Context;

impl Tables {
    /// The table whose clause is running, if that is incremental.
    #[inline]
    fn dependent(&self, vm: &Vm) -> Option<TableId> {
        self.running()
            .filter(|&table| vm.database()[self.catalogue.declaration(table).id].is_watched)
    }

    /// Hears of the changes that the machine has not reported yet.
    #[inline]
    pub(super) fn take_changes(&mut self, m: &mut Context) {
        if !m.database().changes.is_empty() {
            self.follow_changes(&std::mem::take(&mut m.database_mut().changes));
        }
    }

    pub(super) fn follow_changes(&mut self, changes: &[Change]) {
        let mut stale = List::default();
        for Change(id, clause) in changes {
            match clause {
                Some(clause) => self.dependencies.take_of_clause(*id, clause, &mut stale),
                None => self.is_observing = false,
            }
        }
        self.abolish(stale);
    }

    /// An incremental table has been called. `new_call` is the goal, if the table is to be filled.
    pub(super) fn depend_on_table(
        &mut self,
        m: &mut Context,
        table: TableId,
        new_call: Option<Cell>,
    ) -> Result<()> {
        if !self.is_observing {
            m.database().ids().try_for_each(|id| give_observer(m, id))?;
            self.is_observing = true;
        }
        let declared = self.catalogue.declaration(table);
        if let Some(call) =
            new_call.filter(|_| m.database()[declared.id].definition == Definition::Dynamic)
        {
            // A moded call has its arguments in another order than the clauses.
            let args = if declared.moded == 0 { arguments(m.heap(), call) } else { &[] };
            self.dependencies.add_call(m.heap(), declared.id, args, table);
        }
        match self.dependent(&m.vm) {
            Some(dependent) if self.catalogue.is_current(table) => {
                self.dependencies.add_table(table, dependent)
            }
            dependent => self.abolish(dependent.into_iter().collect()),
        }
        self.compact_dependencies();
        Ok(())
    }

    pub(super) fn depend_on_any_change(&mut self, vm: &Vm) {
        self.dependent(vm).inspect(|&dependent| self.dependencies.add_any_change(dependent));
    }

    #[inline]
    fn compact_dependencies(&mut self) {
        if self.dependencies.is_due_for_compaction() {
            self.dependencies
                .compact(self.catalogue.tables.len(), |id| self.catalogue.is_current(id));
        }
    }
}

/// Makes `observer(A, ...) :- Goal = clauses(A, ...), '$table_observe'(Id, Goal), clauses(A, ...)`.
fn give_observer(m: &mut Context, id: PredicateId) -> Result<()> {
    let (predicate, library) = (&m.database()[id], m.vm.context());
    if !predicate.is_watched
        || predicate.definition != Definition::Dynamic
        || predicate.observer.is_some()
    {
        return Ok(());
    }
    let (arity, name) = (predicate.functor.arity(), m.text(predicate.functor.name()));
    let names = ["observer", "clauses"].map(|role| format!("the {role} of {name} ({})", id.0));
    let [observer, worker] = names.map(|name| m.intern(&name));
    let entry = m.database_mut().entry(library, Functor::new(worker, arity));
    m.database_mut().define(entry, Definition::Unwrapped(id));

    let args = (0..arity).map(|_| m.heap_mut().new_var()).collect::<Result<Vec<_>>>()?;
    let observe = m.intern_static("$table_observe");
    let mut heap = m.heap_mut();
    let (head, goal) = (heap.compound(observer, &args)?, heap.compound(worker, &args)?);
    let note = heap.structure(observe, [Cell::int(id.0.into()), goal])?;
    let body = heap.structure(atom::COMMA, [note, goal])?;
    let clause = heap.structure(atom::NECK, [head, body])?;
    let observer = m.define_by(library, clause)?;
    m.database_mut()[id].observer = Some(observer);
    m.database_mut().relink(id);
    Ok(())
}

/// An incremental dynamic predicate is being called.
pub(super) fn observe(
    m: &mut Context,
    tables: &mut Tables,
    [predicate, goal]: [Cell; 2],
) -> Result<bool> {
    if let (Some(dependent), Some(id)) = (tables.dependent(&m.vm), predicate.as_int()) {
        // A change that was made before this call must not count against it.
        tables.take_changes(m);
        tables.dependencies.add_call(
            m.heap(),
            PredicateId(id as u32),
            arguments(m.heap(), goal),
            dependent,
        );
        tables.compact_dependencies();
        tables.check_room(m, 0, tables.catalogue[dependent].predicate)?;
    }
    Ok(true)
}
