//! What the library needs of Rust.

use crate::engine::Builtin;

pub(super) const TABLE: &[Builtin] = &[];
