//! The predicates written in Rust: one file a family, each with its own table.

pub(crate) mod arguments;
mod attributes;
mod char_io;
mod char_types;
mod clock;
mod control;
mod conversion;
mod database;
mod debugging;
mod directories;
mod files;
mod flags;
mod format;
mod globals;
mod help;
mod integers;
mod joining;
mod limits;
mod listing;
mod lists;
mod loading;
mod modules;
mod operators;
mod paths;
mod read;
mod references;
mod sinks;
mod slicing;
mod statistics;
mod streams;
mod support;
mod terms;
pub(crate) mod text;
mod write;

use crate::system::engine::Builtin;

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
    paths::TABLE,
    directories::TABLE,
    char_io::TABLE,
    read::TABLE,
    write::TABLE,
    sinks::TABLE,
    format::TABLE,
    clock::TABLE,
    limits::TABLE,
    statistics::TABLE,
    modules::TABLE,
    loading::TABLE,
    listing::TABLE,
    globals::TABLE,
    database::TABLE,
    control::TABLE,
    attributes::TABLE,
    debugging::TABLE,
    help::TABLE,
    references::TABLE,
    support::TABLE,
];
