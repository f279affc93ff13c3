//! Constraints over the integers: domains, propagators and labelling.

use crate::engine::Builtin;

pub(crate) const TABLE: &[Builtin] = &[];
