//! The steps of loading a file, which `prolog/system/load.pl` puts together.

mod files;

use std::path::Path;

use files::{changed_sources, find_source, read_new_file};

use super::arguments::name_of;
use crate::kernel::compile::{FileId, Module};
use crate::kernel::database::SourceFile;
use crate::kernel::syntax::Span;
use crate::kernel::term::{Attributes, Cell, Error, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::loading::HeaderOptions;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::message::{Location, Message};
use crate::system::stream::Position;
use crate::system::syntax::{translate_grammar_body, translate_grammar_rule};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$find_source" / 2 as "consult" / 1 => find_source,
    "$open_source" / 3 as "consult" / 1 => open_source,
    "$open_staged_source" / 0 as "consult" / 1 => |m, []| m.open_staged_source().map(|()| true),
    "$header_options" / 3 as "load_files" / 2 => |m, [name, is_required, may_redefine]| {
        let name = m.optional(name, Engine::atom_arg)?.map(Module);
        let [is_required, may_redefine] = [is_required, may_redefine].map(|flag| flag == atom::TRUE.into());
        m.loading.current()?.header_options = HeaderOptions { name, is_required, may_redefine };
        Ok(true)
    },
    "$declared_module" / 1 => |m, [module]| {
        let file = m.loading.current()?.file();
        m.unify(module, declared_module(m, file))
    },
    "$is_loaded_text" / 1 => |m, [name]| Ok(m.named_text(&m.text_arg(name)?).is_some()),
    "$forget_text" / 1 => |m, [name]| {
        let file = m.named_text(&m.text_arg(name)?);
        file.map_or(Ok(false), |file| unload(m, file, name))
    },
    "$undone_source" / 2 => |m, [name, is_back]| {
        let Some((text, was_loaded)) = m.loading.undone.pop() else { return Ok(false) };
        let (own, flag) = (m.atom(&text), if was_loaded { atom::TRUE } else { atom::FALSE });
        Ok(m.unify(name, own)? && m.unify(is_back, flag.into())?)
    },
    "$open_text_source" / 3 as "consult" / 1 => open_text_source,
    "$include_source" / 1 as "include" / 1 => include_source,
    "$close_source" / 0 => |m, []| {
        m.close_source();
        Ok(true)
    },
    "$reloaded_source" / 1 => |m, [name]| {
        let source = m.loading.current()?;
        let file = source.file();
        Ok(source.is_reloaded && { let own = source_name(m, file); m.unify(name, own)? })
    },
    "$clear_source" / 0 => |m, []| m.clear_source().map(|()| true),
    "$finish_source" / 1 => |m, [name]| {
        m.finish_source()?;
        let file = m.loading.current()?.file();
        let own = source_name(m, file);
        m.unify(name, own)
    },
    "$unload_source" / 1 as "unload_file" / 1 => unload_source,
    "$loaded_source" / 3 => loaded_source,
    "$loaded_sources" / 1 => loaded_sources,
    "$read_source" / 4 as "consult" / 1 => read_source,
    "$used_latent_operators" / 0 => |m, []| Ok(m.loading.current()?.used_latent_operators()),
    "$expect_dialect" / 1 as "expects_dialect" / 1 => |m, [name]| {
        let (dialect, source) = (m.choice(name, super::flags::DIALECTS), m.loading.current());
        source.into_iter().for_each(|source| source.expected_dialect = dialect.or(source.expected_dialect));
        Ok(dialect.is_some())
    },
    "$has_hooks" / 1 => |m, [module]| Ok(m.has_expansion_hooks(Module(m.atom_arg(module)?))),
    "$hooks" / 3 => hooks,
    "$add_auxiliary_clause" / 2 as "compile_aux_clauses" / 1 => |m, [module, clause]| {
        m.add_auxiliary_clause(Module(m.atom_arg(module)?), clause).map(|()| true)
    },
    "$is_matching_rule" / 2 => |m, [module, term]| Ok(m.as_source_rule(Module(m.atom_arg(module)?), term).is_some()),
    "$add_source_clause" / 2 as "consult" / 1 => |m, [module, clause]| {
        m.add_source_clause(Module(m.atom_arg(module)?), clause).map(|()| true)
    },
    "$load_context" / 2 as "prolog_load_context" / 2 => load_context,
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
    "style_check" / 1 => |m, [changes]| {
        let changes = m.list_arg(changes).unwrap_or_else(|_| vec![changes]);
        changes.into_iter().try_for_each(|change| check_style(m, change)).map(|()| true)
    },
    "$source_place" / 1 => source_place,
    "$blame_place" / 1 => blame_place,
    // An atom is the message's own text.
    "$report_load_error" / 1 => |m, [ball]| {
        let message = m.atom_text(ball).map_or_else(|| m.describe(ball), Message::error);
        report(m, message)
    },
    "$report_caught" / 1 => |m, [ball]| {
        let message = m.describe_thrown(ball);
        report(m, message)
    },
    "$report_undefined" / 1 as "check" / 0 => |m, [count]| {
        let found = m.report_undefined();
        m.unify(count, Cell::count(found))
    },
    "$report_failed_directive" / 1 => |m, [goal]| {
        report(m, Message::warning(format!("the directive `{}` failed", m.show_goal(goal))))
    },
    "$grammar_rule" / 3 as "-->" / 2 => |m, [head, body, clause]| {
let Parts { heap, atoms, .. } = m.vm.parts();
        let translated = translate_grammar_rule(heap, atoms, head, body)?;
        m.unify(clause, translated)
    },
    "$grammar_body" / 4 as "phrase" / 3 [pure] => |m, [body, start, end, goal]| {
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

/// Takes `+Name` or `-Name`, and passes over the checks that only SWI-Prolog makes.
fn check_style(m: &mut Engine, change: Cell) -> Result<()> {
    let (on, off) = (m.heap().matching(change, atom::PLUS), m.heap().matching(change, atom::MINUS));
    let [name] = on.or(off).ok_or_else(|| m.domain_error("style_check", change))?;
    match m.text(m.atom_arg(name)?) {
        "singleton" => m.loading.style.singleton = on.is_some(),
        "discontiguous" => m.loading.style.discontiguous = on.is_some(),
        "no_effect" | "var_branches" | "charset" | "atom" | "string" | "dollar" => {}
        other => {
            let text = format!("there is no style check `{other}`, so this is ignored");
            m.emit(&Message::warning(text).at(m.loading.location()));
        }
    }
    Ok(())
}

/// An encoding that is unbound is found from the file itself.
fn open_source(m: &mut Engine, [path, module, encoding]: [Cell; 3]) -> Result<bool> {
    let encoding = m.optional(encoding, Engine::atom_arg)?.map(|name| m.text(name).to_owned());
    let file = read_new_file(m, path, encoding.as_deref())?;
    m.open_source(file, Module(m.atom_arg(module)?)).map(|()| true)
}

/// Text of the same name as an earlier one replaces it.
fn open_text_source(m: &mut Engine, [name, text, module]: [Cell; 3]) -> Result<bool> {
    let file = SourceFile::from_text(&m.text_arg(name)?, &m.text_arg(text)?);
    m.open_source(file, Module(m.atom_arg(module)?)).map(|()| true)
}

fn include_source(m: &mut Engine, [path]: [Cell; 1]) -> Result<bool> {
    let file = read_new_file(m, path, None)?;
    m.include_source(file).map(|()| true)
}

fn source_name(m: &mut Engine, file: FileId) -> Cell {
    let path = m.source_path(file);
    m.atom(&path.to_string_lossy())
}

/// The module that a file declares, or `[]`.
fn declared_module(m: &Engine, file: FileId) -> Cell {
    m.database()
        .files
        .get(file)
        .and_then(|file| file.module)
        .map_or(Cell::NIL, |module| module.0.into())
}

/// The file at this path, if it has been loaded or is being.
fn loaded_file(m: &Engine, path: Cell) -> Result<Option<FileId>> {
    let (name, files) = (m.text_arg(path)?, &m.streams.files);
    m.streams.check_source_access(&name, path)?;
    let path = files.canonical(Path::new(&*name)).or_else(|_| files.absolute(&*name)).ok();
    let is_it = |&id: &FileId| {
        m.database().files.get(id).is_some_and(|file| path.is_some() && file.path == path)
    };
    Ok(m.loading.loaded_from.keys().copied().find(is_it))
}

fn loaded_source(m: &mut Engine, [path, name, module]: [Cell; 3]) -> Result<bool> {
    let Some(file) = loaded_file(m, path)? else { return Ok(false) };
    let own = source_name(m, file);
    Ok(m.unify(name, own)? && m.unify(module, declared_module(m, file))?)
}

/// `source(Name, Declared, Into)` for each, in the order of loading.
fn loaded_sources(m: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let mut loaded: Vec<_> =
        m.loading.loaded_from.iter().map(|(&file, &into)| (file, into)).collect();
    loaded.sort_by_key(|(file, _)| file.0);
    let describe = |(file, into): (FileId, Module)| {
        let fields = [source_name(m, file), declared_module(m, file), into.0.into()];
        m.structure("source", fields)
    };
    let sources = loaded.into_iter().map(describe).collect();
    m.unify_list(list, sources)
}

fn unload_source(m: &mut Engine, [path]: [Cell; 1]) -> Result<bool> {
    loaded_file(m, path)?.map_or(Ok(true), |file| unload(m, file, path))
}

fn unload(m: &mut Engine, file: FileId, path: Cell) -> Result<bool> {
    if m.loading.files().any(|open| open == file) {
        return Err(Error::Permission(&("unload", "open_source"), path));
    }
    m.forget_source(file);
    Ok(true)
}

/// `hooks` is `none`, or if there are any, the `Name = Variable` list that they may ask for.
fn read_source(m: &mut Engine, [quiet, module, term, hooks]: [Cell; 4]) -> Result<bool> {
    let read = m.read_source(quiet == atom::TRUE.into())?;
    let (read, variables) =
        read.map_or((atom::END_OF_FILE.into(), Vec::new()), |read| (read.term, read.variables));
    let current = m.loading.current()?.module;
    let names = match m.has_expansion_hooks(current) {
        true => super::read::bindings(m, variables.iter())?,
        false => m.atom("none"),
    };
    Ok(m.unify(module, current.0.into())? && m.unify(term, read)? && m.unify(hooks, names)?)
}

/// `Module:Arity` for each hook of this name that has a say in the module.
fn hooks(m: &mut Engine, [module, name, list]: [Cell; 3]) -> Result<bool> {
    let hooks = m.hooks(Module(m.atom_arg(module)?), m.text(m.atom_arg(name)?));
    let pair = |(home, arity): (Module, _)| {
        m.heap_mut().structure(atom::COLON, [home.0.into(), Cell::count(arity)])
    };
    let pairs = hooks.into_iter().map(pair).collect();
    m.unify_list(list, pairs)
}

/// The value of a key of `prolog_load_context/2`. Fails when nothing is being loaded.
fn load_context(m: &mut Engine, [key, value]: [Cell; 2]) -> Result<bool> {
    let (Some(place), Some(file)) = (m.loading.location(), m.loading.files().last()) else {
        return Ok(false);
    };
    let source = m.loading.current()?;
    let (module, owner, dialect) = (source.module, source.file(), source.expected_dialect);
    let is_reloaded = source.is_reloaded;
    let found = match m.atom_text(key) {
        Some("module") => module.0.into(),
        Some("file") => source_name(m, file),
        Some("source") => source_name(m, owner),
        Some("directory") => {
            let path = m.source_path(file);
            let given = m.loading.current()?.folder.clone().filter(|_| file == owner);
            m.atom(&given.as_deref().or(path.parent()).unwrap_or(&path).to_string_lossy())
        }
        Some("reloading") if is_reloaded => atom::TRUE.into(),
        Some("dialect") => {
            m.atom(name_of(dialect.unwrap_or(m.flags.dialect), super::flags::DIALECTS))
        }
        Some("term_position") => {
            let Some(at) = m.excerpt(place) else { return Ok(false) };
            let start = place.span.start;
            m.position_term(Position {
                chars: start,
                line: at.line,
                column: at.column - 1,
                bytes: start,
            })
        }
        _ => return Ok(false),
    };
    m.unify(value, found)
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

/// The place of the term being loaded, as `[File, Start, End]`.
fn source_place(m: &mut Engine, [place]: [Cell; 1]) -> Result<bool> {
    let Some(Location { file, span }) = m.loading.location() else { return Ok(false) };
    m.unify_list(place, [file.0 as usize, span.start, span.end].map(Cell::count).to_vec())
}

/// Has later clauses and errors count as coming from an earlier place, until it is given `[]`.
fn blame_place(m: &mut Engine, [place]: [Cell; 1]) -> Result<bool> {
    m.loading.current()?.blamed = match m.list_arg(place)?[..] {
        [file, start, end] => Some(Location {
            file: FileId(m.count_arg(file)? as u32),
            span: Span::new(m.count_arg(start)?, m.count_arg(end)?),
        }),
        _ => None,
    };
    Ok(true)
}
