//! The source files that clauses came from. Their text is kept for messages.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use crate::kernel::compile::{FileId, Module};

#[derive(Clone)]
pub(crate) struct SourceFile {
    /// As messages show it.
    pub(crate) name: String,
    /// The canonical path; `None` for text that came from elsewhere.
    pub(crate) path: Option<PathBuf>,
    pub(crate) text: Arc<str>,
    pub(crate) modified: Option<SystemTime>,
    /// The module that it declares.
    pub(crate) module: Option<Module>,
    /// The file that it is part of: itself, unless that includes it.
    pub(crate) owner: FileId,
}

impl SourceFile {
    /// Text that is in no file.
    pub(crate) fn from_text(name: &str, text: &str) -> Self {
        let (name, text) = (name.to_owned(), text.into());
        Self { name, path: None, text, modified: None, module: None, owner: FileId::NONE }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Files(Vec<SourceFile>);

impl Files {
    pub(crate) fn get(&self, id: FileId) -> Option<&SourceFile> {
        self.0.get((id.0 as usize).checked_sub(1)?)
    }

    pub(crate) fn get_mut(&mut self, id: FileId) -> Option<&mut SourceFile> {
        self.0.get_mut((id.0 as usize).checked_sub(1)?)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (1..).map(FileId).zip(&self.0)
    }

    /// Adds a file, or replaces the one with the same path (or, without paths, name) and owner.
    /// An owner of `FileId::NONE` stands for the file itself.
    pub(crate) fn register(&mut self, mut file: SourceFile) -> FileId {
        let same = |&(id, known): &(FileId, &SourceFile)| {
            known.path == file.path
                && (file.path.is_some() || known.name == file.name)
                && known.owner == if file.owner == FileId::NONE { id } else { file.owner }
        };
        let id = self.iter().find(same).map_or(FileId(self.0.len() as u32 + 1), |(id, _)| id);
        if file.owner == FileId::NONE {
            file.owner = id;
        }
        match self.get_mut(id) {
            Some(known) => *known = file,
            None => self.0.push(file),
        }
        id
    }
}
