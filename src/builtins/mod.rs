//! The predicates written in Rust: one file a family, each with its own table.

mod arguments;

use crate::machine::Builtin;

pub(crate) const TABLES: &[&[Builtin]] = &[];
