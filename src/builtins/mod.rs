//! The predicates written in Rust: one file a family, each with its own table.

mod arguments;
mod char_io;
mod char_types;
mod clock;
mod conversion;
mod files;
mod flags;
mod format;
mod integers;
mod joining;
mod lists;
mod operators;
mod read;
mod sinks;
mod slicing;
mod streams;
mod terms;
mod text;
mod write;
mod statistics;
mod modules;
mod loading;
mod listing;
mod globals;
mod database;
mod control;
mod attributes;

use crate::machine::Builtin;

pub(crate) const TABLES: &[&[Builtin]] = &[
    terms::TABLE,
    lists::TABLE,
    integers::TABLE,
    conversion::TABLE,
    joining::TABLE,
    slicing::TABLE,
    char_types::TABLE,
    flags::TABLE,
    operators::TABLE,
    streams::TABLE,
    files::TABLE,
    char_io::TABLE,
    read::TABLE,
    write::TABLE,
    sinks::TABLE,
    format::TABLE,
    clock::TABLE,
    statistics::TABLE,
    modules::TABLE,
    loading::TABLE,
    listing::TABLE,
    globals::TABLE,
    database::TABLE,
    control::TABLE,
    attributes::TABLE,
];
