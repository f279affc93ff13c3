//! The steps of loading a file, which `prolog/system/load.pl` puts together.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::compile::{FileId, Module, translate_grammar_body, translate_grammar_rule};
use crate::database::SourceFile;
use crate::engine::{Builtin, Engine, builtins};
use crate::load::embedded::{LibraryId, is_alias};
use crate::report::Message;
use crate::syntax::decode_source;
use crate::term::{Attributes, Cell, Error, Result, atom};
use crate::vm::Parts;

pub(super) const TABLE: &[Builtin] = builtins! {
    "$find_source" / 2 as "consult" / 1 => find_source,
    "$open_source" / 2 as "consult" / 1 => open_source,
    "$open_text_source" / 3 as "consult" / 1 => open_text_source,
    "$include_source" / 1 as "include" / 1 => include_source,
    "$close_source" / 0 => |m, []| {
        m.close_source();
        Ok(true)
    },
    "$loaded_source" / 2 => loaded_source,
    "$read_source" / 3 as "consult" / 1 => read_source,
    "$add_source_clause" / 2 as "consult" / 1 => |m, [module, clause]| {
        m.add_source_clause(Module(m.atom_arg(module)?), clause).map(|()| true)
    },
    "$load_context" / 1 as "prolog_load_context" / 2 => load_context,
    "$defer_goal" / 1 as "initialization" / 1 => defer_goal,
    "$deferred_goal" / 1 => deferred_goal,
    "$set_main_goal" / 1 => |m, [goal]| {
        m.loading.main = Some(m.heap_mut().record(goal, Attributes::Drop));
        Ok(true)
    },
    "$open_typed_source" / 1 as "consult" / 1 => |m, [module]| {
        m.open_typed_source(Module(m.atom_arg(module)?)).map(|()| true)
    },
    "$changed_sources" / 1 as "make" / 0 => changed_sources,
    "style_check" / 1 => style_check,
    "$report_load_error" / 1 => |m, [ball]| {
        let message = m.describe(ball);
        report(m, message)
    },
    "$report_caught" / 1 => |m, [ball]| {
        let message = m.describe_thrown(ball);
        report(m, message)
    },
    "$report_failed_directive" / 1 => |m, [goal]| {
        report(m, Message::warning(format!("the directive `{}` failed", m.show_goal(goal))))
    },
    "$grammar_rule" / 3 as "-->" / 2 => |m, [head, body, clause]| {
let Parts { heap, atoms, .. } = m.vm.parts();
        let translated = translate_grammar_rule(heap, atoms, head, body)?;
        m.unify(clause, translated)
    },
    "$grammar_body" / 4 as "phrase" / 3 => |m, [body, start, end, goal]| {
let Parts { heap, atoms, .. } = m.vm.parts();
        let translated = translate_grammar_body(heap, atoms, body, start, end)?;
        m.unify(goal, translated)
    },
};

/// Reports a message about the term being loaded.
fn report(m: &mut Engine, mut message: Message) -> Result<bool> {
    let directive = m.loading.location();
    if message.location.is_none() {
        message.location = directive;
    } else if let Some(line) = directive.and_then(|location| m.show_line(location))
        && let Some(backtrace) = message.notes.last_mut()
    {
        *backtrace += &format!("\ncalled from the directive at {line}");
    }
    m.report(message);
    Ok(true)
}

/// Takes `+Name` or `-Name`, and ignores the checks that only other systems make.
fn style_check(m: &mut Engine, [change]: [Cell; 1]) -> Result<bool> {
    let (on, off) = (m.heap().matching(change, atom::PLUS), m.heap().matching(change, atom::MINUS));
    let [name] = on.or(off).ok_or_else(|| m.domain_error("style_check", change))?;
    match m.text(m.atom_arg(name)?) {
        "singleton" => m.loading.style.singleton = on.is_some(),
        "discontiguous" => m.loading.style.discontiguous = on.is_some(),
        _ => {}
    }
    Ok(true)
}

/// `Module:File` for each loaded file that has changed, or includes one that has.
fn changed_sources(m: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let has_changed = |file: &SourceFile| {
        let metadata = file.path.as_ref().and_then(|path| path.metadata().ok());
        metadata.is_some_and(|metadata| metadata.modified().ok() != file.modified)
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
            Some(path) if std::fs::canonicalize(&file.name).ok() != file.path => {
                path.to_string_lossy()
            }
            _ => file.name.as_str().into(),
        };
        let name = atoms.intern(&name).into();
        items.push(heap.structure(atom::COLON, [module.0.into(), name]));
    }
    m.unify_list(list, items)
}

/// A path written as text, or as segments joined by `/`.
fn path_text(m: &Engine, spec: Cell) -> Result<String> {
    const MAX_SEGMENTS: usize = 100;
    let (mut rest, mut tail) = (spec, String::new());
    for _ in 0..MAX_SEGMENTS {
        let Some([left, last]) = m.heap().matching(rest, atom::SLASH) else {
            break;
        };
        (rest, tail) = (left, format!("/{}{tail}", m.text_arg(last)?));
    }
    let first = m.text_arg(rest).map_err(|_| m.domain_error("source_sink", rest))?;
    Ok(format!("{first}{tail}"))
}

/// Gives `library(Module)`, `built_in` or `file(Path)`.
fn find_source(m: &mut Engine, [spec, found]: [Cell; 2]) -> Result<bool> {
    let library = m.atoms_mut().intern_static("library");
    let source = if let Some([name]) = m.heap().matching(spec, library) {
        let name = path_text(m, name)?;
        match LibraryId::named(&name) {
            Some(library) => {
                let module = m.load_library(library);
                m.structure("library", [module.0.into()])
            }
            None if is_alias(&name) => m.atom("built_in"),
            None => return Err(Error::Existence("source_sink", spec)),
        }
    } else {
        let name = path_text(m, spec)?;
        m.streams.check_file_access(spec)?;
        let path = locate(m, &name).ok_or(Error::Existence("source_sink", spec))?;
        let path = m.atom(&path.to_string_lossy());
        m.structure("file", [path])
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
    let folders = beside.into_iter().chain([Path::new("")]);
    let mut names = [format!("{name}.pl"), name.to_owned()];
    if Path::new(name).extension().is_some() {
        names.reverse();
    }
    let candidates: Vec<_> =
        folders.flat_map(|folder| names.iter().map(|name| folder.join(name))).collect();
    let file = candidates.iter().find(|path| path.exists() && !path.is_dir());
    file.or_else(|| candidates.iter().find(|path| path.is_dir())).cloned()
}

fn read_file(m: &mut Engine, path: Cell) -> Result<SourceFile> {
    m.streams.check_file_access(path)?;
    let (name, limit) = (m.text_arg(path)?.into_owned(), m.vm.memory_limit() as u64);
    let mut unreadable = |reason: String| {
        let reason = m.atom(&reason);
        Error::Formal(m.structure("unreadable_source", [path, reason]))
    };
    if Path::new(&name).is_dir() {
        return Err(unreadable("it is a directory".to_owned()));
    }
    let mut bytes = Vec::new();
    let read = File::open(&name).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(|error| unreadable(error.to_string()))? as u64 > limit {
        return Err(unreadable("it is larger than the memory limit".to_owned()));
    }
    let decoded = decode_source(&bytes, None).map_err(|error| unreadable(error.to_string()))?;
    drop(bytes);
    if let Some(warning) = decoded.warning {
        m.report(Message::warning(format!("{name}: {warning}")));
    }
    Ok(SourceFile {
        path: Some(std::fs::canonicalize(&name).unwrap_or_else(|_| PathBuf::from(&name))),
        modified: std::fs::metadata(&name).and_then(|metadata| metadata.modified()).ok(),
        name,
        text: decoded.text.into(),
        module: None,
        owner: FileId::NONE,
    })
}

/// Reads a file that is to be loaded or included, unless it is being read already.
fn read_new_file(m: &mut Engine, path: Cell) -> Result<SourceFile> {
    let file = read_file(m, path)?;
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

fn open_source(m: &mut Engine, [path, module]: [Cell; 2]) -> Result<bool> {
    let file = read_new_file(m, path)?;
    m.open_source(file, Module(m.atom_arg(module)?)).map(|()| true)
}

/// Text of the same name as an earlier one replaces it.
fn open_text_source(m: &mut Engine, [name, text, module]: [Cell; 3]) -> Result<bool> {
    let file = SourceFile::from_text(&m.text_arg(name)?, &m.text_arg(text)?);
    m.open_source(file, Module(m.atom_arg(module)?)).map(|()| true)
}

fn include_source(m: &mut Engine, [path]: [Cell; 1]) -> Result<bool> {
    let file = read_new_file(m, path)?;
    m.include_source(file).map(|()| true)
}

/// The file has been loaded, or is being. It declares `module`, or that is `[]`.
fn loaded_source(m: &mut Engine, [path, module]: [Cell; 2]) -> Result<bool> {
    m.streams.check_file_access(path)?;
    let path = PathBuf::from(&*m.text_arg(path)?);
    let path = Some(std::fs::canonicalize(&path).unwrap_or(path));
    let loaded =
        m.database().files.iter().find(|&(id, file)| file.owner == id && file.path == path);
    match loaded.map(|(_, file)| file.module) {
        Some(declared) => m.unify(module, declared.map_or(Cell::NIL, |module| module.0.into())),
        None => Ok(false),
    }
}

fn read_source(m: &mut Engine, [quiet, module, term]: [Cell; 3]) -> Result<bool> {
    let read = m.read_source(quiet == atom::TRUE.into())?;
    let current = m.loading.current()?.module;
    Ok(m.unify(module, current.0.into())? && m.unify(term, read)?)
}

/// A list of `Key-Value`, empty when nothing is being loaded.
fn load_context(m: &mut Engine, [context]: [Cell; 1]) -> Result<bool> {
    let mut pairs = Vec::new();
    if let (Some(module), Some(file)) = (m.loading.module(), loading_file(m)) {
        let path = file.path.clone().unwrap_or_else(|| PathBuf::from(&file.name));
        let [file, directory] =
            [&*path, path.parent().unwrap_or(&path)].map(|path| m.atom(&path.to_string_lossy()));
        for (key, value) in [
            ("module", module.0.into()),
            ("file", file),
            ("source", file),
            ("directory", directory),
        ] {
            let key = m.atom(key);
            pairs.push(m.heap_mut().structure(atom::MINUS, [key, value]));
        }
    }
    let list = m.heap_mut().list(pairs)?;
    m.unify(context, list)
}

/// Fails when nothing is being loaded.
fn defer_goal(m: &mut Engine, [goal]: [Cell; 1]) -> Result<bool> {
    let Some(location) = m.loading.location() else {
        return Ok(false);
    };
    let goal = m.heap_mut().record(goal, Attributes::Drop);
    m.loading.current()?.goals.push_back((goal, location));
    Ok(true)
}

/// Takes the next goal of `initialization/1`, and has errors blamed on its directive.
fn deferred_goal(m: &mut Engine, [goal]: [Cell; 1]) -> Result<bool> {
    m.database_mut().finish_growing();
    let source = m.loading.current()?;
    let Some((record, location)) = source.goals.pop_front() else {
        return Ok(false);
    };
    source.blamed = Some(location);
    let copy = m.heap_mut().load(&record)?;
    m.unify(goal, copy)
}
