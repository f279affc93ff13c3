//! Taking away what a file has defined, and putting its new clauses where the old ones were.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use crate::kernel::compile::FileId;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::{Clause, Definition};
use crate::kernel::term::Record;
use crate::system::engine::Engine;
use crate::system::engine::loading::{Places, Traits};

impl Engine {
    /// The file, and those that it includes.
    fn parts_of(&self, file: FileId) -> FxHashSet<FileId> {
        let parts = self.database().files.iter().filter(|(_, part)| part.owner == file);
        parts.map(|(id, _)| id).collect()
    }

    pub(super) fn unload(&mut self, file: FileId) -> Vec<Places> {
        let (parts, mut places) = (self.parts_of(file), Vec::new());
        let is_own = |clause: &Clause| parts.contains(&clause.origin.file);
        for id in self.database().ids() {
            let predicate = &self.database()[id];
            if predicate.definition == Definition::Static && !predicate.multifile {
                if predicate.file == file {
                    self.abolish(id);
                }
            } else if predicate.has_clauses() && predicate.file != FileId::NONE {
                let (own, count) = (self.places_of(id, is_own), predicate.clauses.count());
                if own.others_before.is_empty() {
                    continue;
                }
                places.extend((own.others_before.len() < count).then_some(own));
                self.save_predicate(id);
                self.vm.erase_clauses(id, is_own);
            }
        }
        self.loading.journal.iter_mut().for_each(|journal| _ = journal.unloaded.insert(file));
        self.states.tell(|state| state.program_reloaded());
        places
    }

    /// Takes away a predicate's clauses and its declarations.
    pub(crate) fn abolish(&mut self, id: PredicateId) {
        self.set_traits(id, |traits| *traits = Traits::default());
        self.vm.abolish(id);
    }

    /// Unloads a file for good, so that it counts as never loaded.
    pub(crate) fn forget_source(&mut self, file: FileId) {
        self.unload(file);
        self.loading.loaded_from.remove(&file);
        let database = self.database();
        let module = database.files.get(file).and_then(|file| file.module);
        let is_dangling = |&id: &PredicateId| {
            matches!(database[id].definition, Definition::Imported(source)
                if database[source].definition == Definition::Undefined
                    && module == Some(database[source].module))
        };
        for id in database.ids().filter(is_dangling).collect::<Vec<_>>() {
            self.save_predicate(id);
            self.database_mut().define(id, Definition::Undefined);
        }
        let modules = self.database().modules.iter().filter(|(_, info)| info.file == file);
        for module in modules.map(|(&module, _)| module).collect::<Vec<_>>() {
            self.replace_module(module, None);
            self.loading.syntax.remove(&module);
        }
        if self.loading.journal.is_none() {
            self.parts_of(file).into_iter().for_each(|part| self.release_source(part));
        }
    }

    /// Where the clauses for which `is_own` holds stand among the others.
    pub(super) fn places_of(&self, id: PredicateId, is_own: impl Fn(&Clause) -> bool) -> Places {
        let clauses = &self.database()[id].clauses;
        let own = clauses.slots().enumerate().filter(|&(_, slot)| is_own(&clauses[slot]));
        let others_before = own.enumerate().map(|(nth, (position, _))| position - nth).collect();
        Places { predicate: id, others_before }
    }

    pub(super) fn restore_places(&mut self, file: FileId, places: Vec<Places>) {
        let parts = if places.is_empty() { return } else { self.parts_of(file) };
        for each in &places {
            self.put_in_places(each, |clause| parts.contains(&clause.origin.file));
        }
    }

    /// Gives the nth own clause the place of the old nth, and any further ones that of the last.
    /// A clause can only be added at an end, so the clauses up to the last own one move to the front.
    pub(super) fn put_in_places(&mut self, places: &Places, is_own: impl Fn(&Clause) -> bool) {
        let (id, others_before) = (places.predicate, &places.others_before);
        let clauses = &self.database()[id].clauses;
        let (own, others): (Vec<_>, Vec<_>) =
            clauses.slots().partition(|&slot| is_own(&clauses[slot]));
        let (mut others, mut front) = (others.into_iter(), Vec::new());
        for (nth, slot) in own.into_iter().enumerate() {
            let missing = others_before.get(nth).map_or(0, |count| count + nth - front.len());
            front.extend(others.by_ref().take(missing).chain([slot]));
        }
        if clauses.slots().take(front.len()).eq(front.iter().copied()) {
            return;
        }
        let copy = |&slot| (clauses[slot].record.clone(), clauses[slot].origin);
        let copies: Vec<(Record, _)> = front.iter().rev().map(copy).collect();
        front.into_iter().for_each(|slot| self.database_mut().erase_clause(id, slot));
        for (record, origin) in copies {
            self.database_mut().add_clause(id, record, origin, true);
        }
        self.vm.compact_if_due(id);
    }

    /// What programs call a source: its absolute path, if it has one.
    pub(crate) fn source_path(&self, file: FileId) -> PathBuf {
        let file = self.database().files.get(file);
        file.map(|file| file.path.clone().unwrap_or_else(|| PathBuf::from(&file.name)))
            .unwrap_or_default()
    }
}
