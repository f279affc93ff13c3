//! Directories, and facts about files, for `prolog/lib/filesex.pl`. All of these need file access.

use std::fs;
use std::time::UNIX_EPOCH;

use super::files::{file_failure, path_arg};
use crate::kernel::term::{Cell, Number, Result};
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::io_failure;

pub(super) const TABLE: &[Builtin] = builtins! {
    "$make_directory" / 1 as "make_directory" / 1 => |m, [directory]| {
        let made = fs::create_dir(path_arg(m, directory)?);
        made.map(|()| true).map_err(|error| file_failure(&error, &("create", "directory"), directory))
    },
    "$delete_directory" / 1 as "delete_directory" / 1 => |m, [directory]| {
        let removed = fs::remove_dir(path_arg(m, directory)?);
        removed.map(|()| true).map_err(|error| file_failure(&error, &("delete", "directory"), directory))
    },
    "$rename_file" / 2 as "rename_file" / 2 => |m, [from, to]| {
        let moved = fs::rename(path_arg(m, from)?, path_arg(m, to)?);
        moved.map(|()| true).map_err(|error| file_failure(&error, &("rename", "file"), from))
    },
    "$size_file" / 2 as "size_file" / 2 => |m, [file, size]| m.unify(size, Cell::count(metadata(m, file)?.len() as usize)),
    "$time_file" / 2 as "time_file" / 2 => time_file,
    "$same_file" / 2 as "same_file" / 2 => same_file,
    "$tmp_file" / 2 as "tmp_file" / 2 => tmp_file,
    "$directory_files" / 2 as "directory_files" / 2 => directory_files,
    "$working_directory" / 2 as "working_directory" / 2 => working_directory,
};

fn metadata(m: &Engine, file: Cell) -> Result<fs::Metadata> {
    fs::metadata(path_arg(m, file)?)
        .map_err(|error| file_failure(&error, &("access", "file"), file))
}

fn time_file(m: &mut Engine, [file, time]: [Cell; 2]) -> Result<bool> {
    let seconds =
        match metadata(m, file)?.modified().map_err(io_failure)?.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_secs_f64(),
            Err(before) => -before.duration().as_secs_f64(),
        };
    m.unify_number(time, &Number::Float(seconds))
}

fn same_file(m: &mut Engine, [one, other]: [Cell; 2]) -> Result<bool> {
    let place = |file| path_arg(m, file).map(|path| fs::canonicalize(&path).unwrap_or(path.into()));
    Ok(place(one)? == place(other)?)
}

/// The name has a random part, since other users can write to the same directory.
fn tmp_file(m: &mut Engine, [word, file]: [Cell; 2]) -> Result<bool> {
    let name = format!("herbrand_{}_{:016x}", path_arg(m, word)?, fastrand::u64(..));
    m.unify_text(file, Form::Atom, &std::env::temp_dir().join(name).to_string_lossy())
}

fn directory_files(m: &mut Engine, [directory, list]: [Cell; 2]) -> Result<bool> {
    let entries = fs::read_dir(path_arg(m, directory)?)
        .map_err(|error| file_failure(&error, &("list", "directory"), directory))?;
    let mut names = vec![".".to_owned(), "..".to_owned()];
    for entry in entries {
        names.push(entry.map_err(io_failure)?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    let names = names.iter().map(|name| m.atom(name)).collect();
    m.unify_list(list, names)
}

fn working_directory(m: &mut Engine, [old, new]: [Cell; 2]) -> Result<bool> {
    m.streams.check_file_access(new)?;
    let current = std::env::current_dir().map_err(io_failure)?.join("");
    if !m.unify_text(old, Form::Atom, &current.to_string_lossy())? {
        return Ok(false);
    }
    let path = path_arg(m, m.deref(new))?;
    if !path.is_empty() {
        std::env::set_current_dir(path)
            .map_err(|error| file_failure(&error, &("enter", "directory"), new))?;
    }
    Ok(true)
}
