//! File names and the environment. Splitting and joining names needs no file access.

use std::path::is_separator;

use super::files::{file_name_arg, path_arg};
use crate::kernel::term::{Cell, Result};
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::io_failure;

pub(super) const TABLE: &[Builtin] = builtins! {
    "absolute_file_name" / 2 => absolute_file_name,
    "file_directory_name" / 2 => |engine, [file, directory]| {
        let path = file_name_arg(engine, file)?;
        engine.unify_text(directory, Form::Atom, directory_and_base(&path).0)
    },
    "file_base_name" / 2 => |engine, [file, base]| {
        let path = file_name_arg(engine, file)?;
        engine.unify_text(base, Form::Atom, directory_and_base(&path).1)
    },
    "file_name_extension" / 3 => file_name_extension,
    "getenv" / 2 => getenv,
};

fn absolute_file_name(engine: &mut Engine, [file, absolute]: [Cell; 2]) -> Result<bool> {
    let path = engine.streams.files.absolute(path_arg(engine, file)?).map_err(io_failure)?;
    engine.unify_text(absolute, Form::Atom, &path.to_string_lossy())
}

fn directory_and_base(path: &str) -> (&str, &str) {
    let trimmed = path.trim_end_matches(is_separator);
    match trimmed.rsplit_once(is_separator) {
        Some(("", base)) => (&path[..1], base),
        Some(parts) => parts,
        None if trimmed.is_empty() && !path.is_empty() => (&path[..1], &path[..1]),
        None => (".", trimmed),
    }
}

fn file_name_extension(engine: &mut Engine, [base, extension, file]: [Cell; 3]) -> Result<bool> {
    let suffix = engine.optional(extension, file_name_arg)?.map(|text| match text.as_str() {
        "" => text,
        _ => format!(".{}", text.strip_prefix('.').unwrap_or(&text)),
    });
    match suffix {
        Some(suffix) if file.is_var() => {
            let base = file_name_arg(engine, base)?;
            let name = [base.strip_suffix(&suffix).unwrap_or(&base), &suffix].concat();
            engine.unify_text(file, Form::Atom, &name)
        }
        Some(suffix) => (file_name_arg(engine, file)?.strip_suffix(&suffix))
            .map_or(Ok(false), |stem| engine.unify_text(base, Form::Atom, stem)),
        None => {
            let name = file_name_arg(engine, file)?;
            let parts = name.rsplit_once('.').filter(|(_, last)| !last.contains(is_separator));
            let (stem, last) = parts.unwrap_or((&name, ""));
            Ok(engine.unify_text(base, Form::Atom, stem)?
                && engine.unify_text(extension, Form::Atom, last)?)
        }
    }
}

fn getenv(engine: &mut Engine, [name, value]: [Cell; 2]) -> Result<bool> {
    let found = {
        let text = engine.text_arg(name)?;
        engine.streams.check_file_access(name)?;
        engine.streams.files.variable(&text)
    };
    found.map_or(Ok(false), |text| engine.unify_text(value, Form::Atom, &text.to_string_lossy()))
}
