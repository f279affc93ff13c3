//! Finding source files, and reading them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::kernel::compile::FileId;
use crate::kernel::database::SourceFile;
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::embedded::{LibraryId, is_alias};
use crate::system::engine::Engine;
use crate::system::message::Message;
use crate::system::stream::{Kind, Mode};
use crate::system::syntax::decode_source;

/// `Module:File` for each loaded file that has changed, or includes one that has.
pub(super) fn changed_sources(m: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let has_changed = |file: &SourceFile| {
        let facts = file.path.as_ref().and_then(|path| m.streams.files.facts(path).ok());
        facts.is_some_and(|facts| facts.modified != file.modified)
    };
    let Parts { heap, atoms, database } = m.vm.parts();
    let files = &database.files;
    let changed = files.iter().filter(|(_, file)| has_changed(file));
    let owners: BTreeSet<_> = changed.map(|(_, file)| file.owner.0).collect();
    let mut items = Vec::new();
    for id in owners.into_iter().map(FileId) {
        let (Some(file), Some(module)) = (files.get(id), m.loading.loaded_from.get(&id)) else {
            continue;
        };
        // The name that it was loaded by reads better, if it still leads there.
        let name = match &file.path {
            Some(path) if m.streams.files.canonical(Path::new(&file.name)).ok() != file.path => {
                path.to_string_lossy()
            }
            _ => file.name.as_str().into(),
        };
        let name = atoms.intern(&name).into();
        items.push(heap.structure(atom::COLON, [module.0.into(), name]));
    }
    m.unify_list(list, items)
}

impl Engine {
    /// A path written as text, or as segments joined by `/`.
    pub(crate) fn path_arg(&self, spec: Cell) -> Result<String> {
        const MAX_SEGMENTS: usize = 100;
        let (mut rest, mut tail) = (spec, String::new());
        for _ in 0..MAX_SEGMENTS {
            let Some([left, last]) = self.heap().matching(rest, atom::SLASH) else {
                break;
            };
            (rest, tail) = (left, format!("/{}{tail}", self.text_arg(last)?));
        }
        let first = self.text_arg(rest).map_err(|_| self.domain_error("source_sink", rest))?;
        Ok(format!("{first}{tail}"))
    }
}

/// Gives `library(Module)`, `built_in` or `file(Path)`. Fails for any other `Alias(Name)`.
pub(super) fn find_source(m: &mut Engine, [spec, found]: [Cell; 2]) -> Result<bool> {
    let source = match m.heap().as_callable(spec) {
        Some((alias, &[name])) if m.text(alias.name()) == "library" => {
            let name = m.path_arg(name)?;
            match LibraryId::named(name.strip_suffix(".pl").unwrap_or(&name)) {
                Some(library) => {
                    let module = m.load_library(library);
                    m.structure("library", [module.0.into()])
                }
                None if is_alias(&name) => m.atom("built_in"),
                None => return Ok(false),
            }
        }
        Some((_, [_])) => return Ok(false),
        _ => {
            let name = m.path_arg(spec)?;
            m.streams.check_source_access(&name, spec)?;
            let path = locate(m, &name).ok_or(Error::Existence("source_sink", spec))?;
            let path = m.atom(&path.to_string_lossy());
            m.structure("file", [path])
        }
    };
    m.unify(found, source)
}

fn loading_file(m: &Engine) -> Option<&SourceFile> {
    m.database().files.get(m.loading.files().last()?)
}

/// Looks beside the file being loaded, then in the working directory. `.pl` is optional.
fn locate(m: &Engine, name: &str) -> Option<PathBuf> {
    let beside = loading_file(m)
        .filter(|file| file.path.is_some())
        .and_then(|file| Path::new(&file.name).parent());
    let beside = beside.or_else(|| m.loading.sources.last()?.folder.as_deref());
    let folders = beside.into_iter().chain([Path::new("")]);
    let mut names = [format!("{name}.pl"), name.to_owned(), format!("{name}.prolog")];
    if Path::new(name).extension().is_some() {
        names.swap(0, 1);
    }
    let candidates: Vec<_> =
        folders.flat_map(|folder| names.iter().map(|name| folder.join(name))).collect();
    let kind = |path: &PathBuf| m.streams.files.kind(path);
    let file = candidates.iter().find(|path| kind(path).is_some_and(|it| it != Kind::Directory));
    file.or_else(|| candidates.iter().find(|path| kind(path).is_some())).cloned()
}

fn read_file(m: &mut Engine, path: Cell, encoding: Option<&str>) -> Result<SourceFile> {
    let (name, limit) = (m.text_arg(path)?.into_owned(), m.vm.memory_limit() as u64);
    m.streams.check_source_access(&name, path)?;
    let (files, place) = (m.streams.files.clone(), Path::new(&name));
    let mut unreadable = |reason: String| {
        let reason = m.atom(&reason);
        Error::Formal(m.structure("unreadable_source", [path, reason]))
    };
    if files.kind(place) == Some(Kind::Directory) {
        return Err(unreadable("it is a directory".to_owned()));
    }
    let read = files.open(place, Mode::Read).and_then(|file| file.read_at_most(limit + 1));
    let bytes = read.map_err(|error| unreadable(error.to_string()))?;
    if bytes.len() as u64 > limit {
        return Err(unreadable("it is larger than the memory limit".to_owned()));
    }
    let decoded = decode_source(&bytes, encoding).map_err(|error| unreadable(error.to_string()))?;
    drop(bytes);
    if let Some(warning) = decoded.warning {
        m.report(Message::warning(format!("{name}: {warning}")));
    }
    Ok(SourceFile {
        path: Some(files.canonical(place).unwrap_or_else(|_| place.to_owned())),
        modified: files.facts(place).ok().and_then(|facts| facts.modified),
        name,
        text: decoded.text.into(),
        module: None,
        owner: FileId::NONE,
    })
}

/// Reads a file that is to be loaded or included, unless it is being read already.
pub(super) fn read_new_file(
    m: &mut Engine,
    path: Cell,
    encoding: Option<&str>,
) -> Result<SourceFile> {
    let file = read_file(m, path, encoding)?;
    if m.loading
        .files()
        .filter_map(|id| m.database().files.get(id))
        .any(|open| open.path == file.path)
    {
        let reason = m.atom("it is already being loaded");
        return Err(Error::Formal(m.structure("unreadable_source", [path, reason])));
    }
    Ok(file)
}
