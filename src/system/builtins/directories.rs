//! Directories, and facts about files, for `prolog/lib/filesex.pl`. All of these need file access.

use std::path::Path;
use std::time::UNIX_EPOCH;

use super::files::{file_failure, path_arg};
use crate::kernel::term::{Cell, Error, Number, Result};
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Access, Change, Facts, io_failure};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$make_directory" / 1 as "make_directory" / 1 => |m, [directory]| {
        let path = path_arg(m, directory)?;
        change(m, Change::MakeDirectory(Path::new(&path)), &("create", "directory"), directory)
    },
    "$delete_directory" / 1 as "delete_directory" / 1 => |m, [directory]| {
        let path = path_arg(m, directory)?;
        change(m, Change::RemoveDirectory(Path::new(&path)), &("delete", "directory"), directory)
    },
    "$rename_file" / 2 as "rename_file" / 2 => |m, [from, to]| {
        let (old, new) = (path_arg(m, from)?, path_arg(m, to)?);
        change(m, Change::Rename(Path::new(&old), Path::new(&new)), &("rename", "file"), from)
    },
    "$file_allows" / 2 as "access_file" / 2 => file_allows,
    "$size_file" / 2 as "size_file" / 2 => |m, [file, size]| m.unify(size, Cell::count(facts(m, file)?.size as usize)),
    "$time_file" / 2 as "time_file" / 2 => time_file,
    "$same_file" / 2 as "same_file" / 2 => same_file,
    "$tmp_file" / 2 as "tmp_file" / 2 => tmp_file,
    "$directory_files" / 2 as "directory_files" / 2 => directory_files,
    "$working_directory" / 2 as "working_directory" / 2 => working_directory,
};

fn change(m: &Engine, change: Change, refusal: &'static (&str, &str), file: Cell) -> Result<bool> {
    m.streams.files.change(change).map_err(|error| file_failure(&error, refusal, file))?;
    Ok(true)
}

fn facts(m: &Engine, file: Cell) -> Result<Facts> {
    (m.streams.files.facts(Path::new(&path_arg(m, file)?)))
        .map_err(|error| file_failure(&error, &("access", "file"), file))
}

fn file_allows(m: &mut Engine, [file, access]: [Cell; 2]) -> Result<bool> {
    const ACCESSES: &[(&str, Option<Access>)] = &[
        ("exist", None),
        ("read", Some(Access::Read)),
        ("write", Some(Access::Write)),
        ("append", Some(Access::Write)),
        ("execute", Some(Access::Execute)),
    ];
    let (path, files) = (path_arg(m, file)?, &m.streams.files);
    Ok(match m.choice(access, ACCESSES).ok_or_else(|| m.domain_error("io_mode", access))? {
        Some(access) => files.allows(Path::new(&path), access),
        None => files.kind(path).is_some(),
    })
}

fn time_file(m: &mut Engine, [file, time]: [Cell; 2]) -> Result<bool> {
    let modified = facts(m, file)?.modified.ok_or(Error::Existence("file_time", file))?;
    let seconds = match modified.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    };
    m.unify_number(time, &Number::Float(seconds))
}

fn same_file(m: &mut Engine, [one, other]: [Cell; 2]) -> Result<bool> {
    let canonical =
        |path: String| m.streams.files.canonical(Path::new(&path)).unwrap_or(path.into());
    Ok(canonical(path_arg(m, one)?) == canonical(path_arg(m, other)?))
}

fn tmp_file(m: &mut Engine, [word, file]: [Cell; 2]) -> Result<bool> {
    let path = (m.streams.files.temporary_name(&path_arg(m, word)?))
        .map_err(|error| file_failure(&error, &("create", "temporary_file"), word))?;
    m.unify_text(file, Form::Atom, &path.to_string_lossy())
}

fn directory_files(m: &mut Engine, [directory, list]: [Cell; 2]) -> Result<bool> {
    let entries = (m.streams.files.list(Path::new(&path_arg(m, directory)?)))
        .map_err(|error| file_failure(&error, &("list", "directory"), directory))?;
    let mut names: Vec<_> = entries.iter().map(|name| name.to_string_lossy()).collect();
    names.extend([".".into(), "..".into()]);
    names.sort();
    let names = names.iter().map(|name| m.atom(name)).collect();
    m.unify_list(list, names)
}

fn working_directory(m: &mut Engine, [old, new]: [Cell; 2]) -> Result<bool> {
    m.streams.check_file_access(new)?;
    let current = m.streams.files.working_directory().map_err(io_failure)?.join("");
    if !m.unify_text(old, Form::Atom, &current.to_string_lossy())? {
        return Ok(false);
    }
    let path = path_arg(m, m.deref(new))?;
    Ok(path.is_empty() || change(m, Change::Enter(Path::new(&path)), &("enter", "directory"), new)?)
}
