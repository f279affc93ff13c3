//! References to clauses.

use crate::engine::Builtin;

pub(super) const TABLE: &[Builtin] = &[];
