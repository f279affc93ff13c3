//! Tables of calls and their answers.

use crate::engine::Builtin;

pub(crate) const TABLE: &[Builtin] = &[];
