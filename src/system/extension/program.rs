//! What a library may do to the program. The database counts its own memory.

use super::{Context, Interceptor};
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, Origin, Site, to_body};
use crate::kernel::database::{Clause, Database, Definition, Goal, Slot};
use crate::kernel::term::{Atom, Cell, Functor, Result};
use crate::kernel::vm::Parts;
use crate::kernel::vm::probes::Probes;
use crate::system::embedded::LibraryId;
use crate::system::engine::Engine;

impl Engine {
    /// The program's compiled clauses that are running, innermost first and each once, for people.
    pub(crate) fn running_clauses(&self) -> Vec<String> {
        let sites = self.vm.running_sites();
        let first = sites.iter().enumerate().filter(|&(at, site)| !sites[..at].contains(site));
        let text = |(at, site): (usize, &Site)| {
            let name = self.show_predicate(site.module, site.functor);
            let line = self.show_line(site.origin.into());
            let place = line.map_or(" (asserted)".to_owned(), |line| format!(" at {line}"));
            let repeats = if sites[at + 1..].contains(site) { " (recursively)" } else { "" };
            format!("{name}{place}{repeats}")
        };
        first.map(text).collect()
    }

    /// The module and the name of an interceptor, whose library this loads.
    pub(in crate::system) fn load_interceptor(
        &mut self,
        it: Interceptor,
    ) -> Option<(Module, Atom)> {
        let module = self.load_library(LibraryId::named(it.library)?);
        Some((module, self.atoms_mut().intern_static(it.name)))
    }
}

impl Context<'_> {
    pub(crate) fn database_mut(&mut self) -> &mut Database {
        self.engine.database_mut()
    }

    /// The predicate that a goal in `module` calls. This may load a library.
    pub(crate) fn lookup(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        self.engine.lookup(module, functor)
    }

    pub(crate) fn load_interceptor(&mut self, it: Interceptor) -> Option<(Module, Atom)> {
        self.engine.load_interceptor(it)
    }

    /// The predicate that `module` has of its own, unless it may not define one of this name.
    pub(crate) fn own_predicate(&mut self, module: Module, name: Functor) -> Result<PredicateId> {
        self.heap().ensure_room(0)?;
        self.engine.vm.own_predicate(module, name)
    }

    /// Makes a clause the only one of its predicate, which is static.
    pub(crate) fn define_by(&mut self, module: Module, clause: Cell) -> Result<PredicateId> {
        self.heap().ensure_room(0)?;
        let vm = &mut self.engine.vm;
        let clause = vm.new_clause(module, clause)?;
        let id = vm.parts().database.entry(module, clause.functor);
        vm.parts().database.define(id, Definition::Static);
        vm.erase_clauses(id, |_| true);
        vm.add_clause(id, clause, Origin::default(), false).map(|_| id)
    }

    /// The clauses that a call of `goal` would try, each with its number from 1.
    pub(crate) fn matching_clauses(&mut self, id: PredicateId, goal: Cell) -> Vec<(usize, Slot)> {
        let Parts { heap, database, .. } = self.engine.vm.parts();
        let args = heap.as_callable(goal).map_or(&[][..], |(_, args)| args);
        let args: Vec<_> = args.iter().map(|&arg| heap.deref(arg)).collect();
        let generation = database.generation();
        database[id].clauses.numbered_matches(generation, Goal { heap, args: &args })
    }

    pub(crate) fn erase_clauses(&mut self, id: PredicateId, doomed: impl Fn(&Clause) -> bool) {
        self.engine.vm.erase_clauses(id, doomed);
    }

    /// A copy of a stored clause.
    pub(crate) fn load_clause(&mut self, id: PredicateId, slot: Slot) -> Result<Cell> {
        let Parts { heap, database, .. } = self.engine.vm.parts();
        heap.load(&database[id].clauses[slot].record)
    }

    /// A copy of the predicate's `meta_predicate/1` declaration.
    pub(crate) fn meta_declaration(&mut self, id: PredicateId) -> Result<Option<Cell>> {
        let Parts { heap, database, .. } = self.engine.vm.parts();
        database[id].meta.as_ref().map(|meta| heap.load(&meta.0)).transpose()
    }

    /// What `call/1` would run for `term`.
    pub(crate) fn as_body(&mut self, term: Cell) -> Result<Cell> {
        self.heap().ensure_room(0)?;
        to_body(self.engine.heap_mut(), term)
    }

    /// Has all code compiled again, with or without the profiler's probes.
    pub(crate) fn set_probing(&mut self, is_on: bool) -> &mut Probes {
        self.engine.vm.set_probing(is_on)
    }

    /// Stops the query at its next call.
    pub(crate) fn abort(&mut self) {
        self.engine.abort();
    }
}
