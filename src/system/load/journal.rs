//! Undoing a load, so that a replacement with an error leaves the old program whole.
//!
//! What comes back is what loading itself changes: clauses from sources, declarations, imports,
//! modules, operators and the texts. What a directive has asserted, written or set stays.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Module};
use crate::kernel::database::{Clause, Definition, ModuleInfo};
use crate::system::engine::Engine;
use crate::system::engine::loading::{Journal, SavedPredicate};

/// Does undoing a load bring back or take away this clause of a predicate so defined?
fn is_journalled(definition: Definition, clause: &Clause) -> bool {
    definition != Definition::Dynamic || clause.origin.file != FileId::NONE
}

impl Engine {
    /// From now on, records what loading changes.
    pub(crate) fn begin_undoable_load(&mut self) {
        self.loading.journal = Some(Box::new(Journal {
            predicates: FxHashMap::default(),
            modules: FxHashMap::default(),
            files: FxHashMap::default(),
            unloaded: FxHashSet::default(),
            operators: self.operators.clone(),
            syntax: self.loading.syntax.clone(),
        }));
    }

    pub(crate) fn keep_load(&mut self) {
        self.loading.journal = None;
    }

    /// Undoes what has been loaded since [`begin_undoable_load`](Self::begin_undoable_load). It
    /// runs no Prolog and cannot fail. The caller then runs `'$announce_undoing'/0`, by which the
    /// libraries put back their own declarations.
    pub(crate) fn undo_load(&mut self) {
        self.abandon_sources();
        let Some(journal) = self.loading.journal.take() else { return };
        let Journal { predicates, modules, files, unloaded, operators, syntax } = *journal;
        (self.operators, self.loading.syntax) = (operators, syntax);
        for (module, info) in modules {
            self.replace_module(module, info);
        }
        predicates.into_iter().for_each(|(id, saved)| self.restore_predicate(id, saved));
        self.drop_stubs(|_| true);
        self.loading.undone.clear();
        for (id, saved) in files {
            let was_loaded = matches!(saved, Some((_, Some(_))));
            if !was_loaded || unloaded.contains(&id) {
                let name = self.source_path(id).to_string_lossy().into_owned();
                self.loading.undone.push((name, was_loaded));
            }
            let Some((file, loaded_from)) = saved else {
                self.release_source(id);
                continue;
            };
            self.replace_source(id, file);
            self.loading.loaded_from.remove(&id);
            self.loading.loaded_from.extend(loaded_from.map(|module| (id, module)));
        }
        self.states.tell(|state| state.program_reloaded());
    }
}

impl Engine {
    /// Call this before loading changes anything of a predicate.
    pub(crate) fn save_predicate(&mut self, id: PredicateId) {
        if self.loading.journal.as_ref().is_none_or(|journal| journal.predicates.contains_key(&id))
        {
            return;
        }
        let predicate = &self.database()[id];
        let is_saved = |clause: &Clause| is_journalled(predicate.definition, clause);
        let clauses = predicate.clauses.slots().map(|slot| &predicate.clauses[slot]);
        let clauses = clauses.filter(|clause| is_saved(clause));
        let saved = SavedPredicate {
            definition: predicate.definition,
            meta: predicate.meta.clone(),
            multifile: predicate.multifile,
            discontiguous: predicate.discontiguous,
            file: predicate.file,
            traits: self.loading.traits(id),
            clauses: clauses.map(|clause| (clause.record.clone(), clause.origin)).collect(),
            places: self.places_of(id, is_saved),
        };
        self.loading.journal.iter_mut().zip([saved]).for_each(|(journal, saved)| {
            journal.predicates.insert(id, saved);
        });
    }

    fn restore_predicate(&mut self, id: PredicateId, saved: SavedPredicate) {
        let is_saved = |clause: &Clause| is_journalled(saved.definition, clause);
        self.vm.erase_clauses(id, is_saved);
        self.set_traits(id, |traits| *traits = saved.traits);
        let database = self.database_mut();
        database.define(id, saved.definition);
        let predicate = &mut database[id];
        (predicate.meta, predicate.file) = (saved.meta, saved.file);
        (predicate.multifile, predicate.discontiguous) = (saved.multifile, saved.discontiguous);
        for (record, origin) in saved.clauses {
            database.add_clause(id, record, origin, false);
        }
        database.relink(id);
        self.put_in_places(&saved.places, is_saved);
    }

    /// Replaces or removes what is known of a module.
    pub(super) fn replace_module(&mut self, module: Module, info: Option<ModuleInfo>) {
        let is_library = info.as_ref().is_some_and(|info| info.is_library);
        let modules = &mut self.database_mut().modules;
        let old = match info {
            Some(info) => modules.insert(module, info),
            None => modules.remove(&module),
        };
        if let Some(journal) = self.loading.journal.as_mut().filter(|_| !is_library) {
            journal.modules.entry(module).or_insert(old);
        }
    }
}
