//! The texts of the sources. They are kept for messages, and count against the memory limit.

use rustc_hash::FxHashSet;

use crate::kernel::compile::{FileId, Module};
use crate::kernel::database::SourceFile;
use crate::kernel::term::{Cell, Error, Result};
use crate::system::engine::Engine;

/// The fewest bytes of new text that are worth a search for old texts to free.
const SWEEP_BYTES: usize = 1 << 14;

fn bytes_of(file: &SourceFile) -> usize {
    if file.owner == FileId::NONE {
        0
    } else {
        size_of::<SourceFile>() + file.name.len() + file.text.len()
    }
}

impl Engine {
    /// Keeps a source, in place of one with the same owner and the same path or, without paths, name.
    /// An owner of `FileId::NONE` stands for the source itself.
    pub(super) fn register_source(&mut self, mut file: SourceFile) -> Result<FileId> {
        self.sweep_texts();
        self.ensure_program_room(file.text.len())?;
        let is_same = |&(id, known): &(FileId, &SourceFile)| {
            known.path == file.path
                && (file.path.is_some() || known.name == file.name)
                && known.owner == if file.owner == FileId::NONE { id } else { file.owner }
        };
        let known = self.database().files.iter().find(is_same).map(|(id, _)| id);
        let id = known.or_else(|| self.loading.texts.vacant.pop()).unwrap_or_else(|| {
            let files = &mut self.database_mut().files;
            let id = files.register(SourceFile {
                text: "".into(),
                path: file.path.clone(),
                name: file.name.clone(),
                ..file
            });
            files.get_mut(id).into_iter().for_each(|added| added.owner = FileId::NONE);
            id
        });
        if file.owner == FileId::NONE {
            file.owner = id;
        }
        let old = self.replace_source(id, file);
        let loaded_from = self.loading.loaded_from.get(&id).copied();
        if let Some(journal) = &mut self.loading.journal {
            journal.files.entry(id).or_insert(known.map(|_| (old, loaded_from)));
        }
        Ok(id)
    }

    /// Returns what was there.
    pub(super) fn replace_source(&mut self, id: FileId, file: SourceFile) -> SourceFile {
        let added = bytes_of(&file);
        let place = self.database_mut().files.get_mut(id).expect("the table never shrinks");
        let old = std::mem::replace(place, file);
        let texts = &mut self.loading.texts;
        texts.bytes = (texts.bytes + added).saturating_sub(bytes_of(&old));
        old
    }

    /// Frees a source to which no clause refers, and lets another take its place in the table.
    pub(super) fn release_source(&mut self, id: FileId) {
        self.replace_source(id, SourceFile::from_text("", ""));
        self.loading.loaded_from.remove(&id);
        self.loading.texts.disposable.remove(&id);
        self.loading.texts.vacant.push(id);
    }

    /// Frees the disposable texts whose clauses have all been replaced. It looks at every clause,
    /// so it waits until the new texts are a fair part of the program.
    fn sweep_texts(&mut self) {
        let (database, texts) = (self.database(), &self.loading.texts);
        let due = texts.bytes_after_sweep + SWEEP_BYTES.max(database.bytes() / 16);
        if texts.bytes < due || texts.disposable.is_empty() || !self.loading.sources.is_empty() {
            return;
        }
        let mut used = FxHashSet::default();
        for predicate in database.ids().map(|id| &database[id]) {
            let clauses = &predicate.clauses;
            used.extend(clauses.slots().map(|slot| clauses[slot].origin.file));
            used.insert(predicate.file);
        }
        used.extend(database.modules.values().map(|info| info.file));
        let including = database.files.iter().filter(|(id, file)| file.owner != *id);
        used.extend(including.map(|(_, file)| file.owner));
        let unused: Vec<_> = texts.disposable.difference(&used).copied().collect();
        unused.into_iter().for_each(|id| self.release_source(id));
        self.loading.texts.bytes_after_sweep = self.loading.texts.bytes;
    }

    /// Starts to load the text that the embedding program has left in `loading.texts.staged`.
    pub(crate) fn open_staged_source(&mut self) -> Result<()> {
        let text = self.loading.texts.staged.take().ok_or(Error::Existence("source", Cell::NIL))?;
        let file = SourceFile { text: text.text, ..SourceFile::from_text(&text.name, "") };
        self.open_source(file, Module::USER)?;
        let source = self.loading.current()?;
        source.folder = text.folder;
        let id = source.file();
        self.loading.texts.disposable.extend(text.is_disposable.then_some(id));
        Ok(())
    }

    /// The text that has been loaded under this name.
    pub(crate) fn named_text(&self, name: &str) -> Option<FileId> {
        let mut files = self.database().files.iter();
        let (id, _) = files.find(|(id, file)| {
            file.path.is_none() && file.name == name && self.loading.loaded_from.contains_key(id)
        })?;
        Some(id)
    }
}
