//! Taking away what a file has defined, and putting its new clauses where the old ones were.

use rustc_hash::FxHashSet;

use crate::kernel::compile::FileId;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::Definition;
use crate::system::engine::Engine;

/// Where a file's clauses stood in a predicate that has others too.
pub(super) struct Places {
    predicate: PredicateId,
    /// For each of them, how many of the others came before it.
    others_before: Vec<usize>,
}

impl Engine {
    /// The file, and those that it includes.
    fn parts_of(&self, file: FileId) -> FxHashSet<FileId> {
        let parts = self.database().files.iter().filter(|(_, part)| part.owner == file);
        parts.map(|(id, _)| id).collect()
    }

    pub(super) fn unload(&mut self, file: FileId) -> Vec<Places> {
        let (parts, mut places) = (self.parts_of(file), Vec::new());
        for id in self.database().ids() {
            let predicate = &self.database()[id];
            if predicate.definition == Definition::Static && !predicate.multifile {
                if predicate.file == file {
                    self.vm.abolish(id);
                }
            } else if predicate.has_clauses() && predicate.file != FileId::NONE {
                let (clauses, mut others_before) = (&predicate.clauses, Vec::new());
                for (position, slot) in clauses.slots().enumerate() {
                    if parts.contains(&clauses[slot].origin.file) {
                        others_before.push(position - others_before.len());
                    }
                }
                if (1..clauses.count()).contains(&others_before.len()) {
                    places.push(Places { predicate: id, others_before });
                }
                self.vm.erase_clauses(id, |clause| parts.contains(&clause.origin.file));
            }
        }
        self.states.tell(|state| state.program_reloaded());
        places
    }

    /// Unloads a file for good, so that it counts as never loaded.
    pub(crate) fn forget_source(&mut self, file: FileId) {
        self.unload(file);
        self.loading.loaded_from.remove(&file);
        let database = self.database_mut();
        database.modules.retain(|_, info| info.file != file);
        for id in database.ids() {
            if let Definition::Imported(source) = database[id].definition
                && database[source].definition == Definition::Undefined
                && database.files.get(file).and_then(|file| file.module)
                    == Some(database[source].module)
            {
                database.define(id, Definition::Undefined);
            }
        }
    }

    /// Gives the file's nth clause the place of its old nth, and any further ones that of its last.
    /// A clause can only be added at an end, so the clauses up to the file's last move to the front.
    pub(super) fn restore_places(&mut self, file: FileId, places: Vec<Places>) {
        let parts = if places.is_empty() { return } else { self.parts_of(file) };
        for Places { predicate: id, others_before } in places {
            let clauses = &self.database()[id].clauses;
            let (own, others): (Vec<_>, Vec<_>) =
                clauses.slots().partition(|&slot| parts.contains(&clauses[slot].origin.file));
            let (mut others, mut front) = (others.into_iter(), Vec::new());
            for (nth, slot) in own.into_iter().enumerate() {
                let missing = others_before.get(nth).map_or(0, |count| count + nth - front.len());
                front.extend(others.by_ref().take(missing).chain([slot]));
            }
            if clauses.slots().take(front.len()).eq(front.iter().copied()) {
                continue;
            }
            let copy = |&slot| (clauses[slot].record.clone(), clauses[slot].origin);
            let copies: Vec<(crate::kernel::term::Record, _)> =
                front.iter().rev().map(copy).collect();
            front.into_iter().for_each(|slot| self.database_mut().erase_clause(id, slot));
            for (record, origin) in copies {
                self.database_mut().add_clause(id, record, origin, true);
            }
        }
    }
}
