//! Search trees and proofs, as text and as pictures.

use crate::engine::Builtin;

pub(crate) const TABLE: &[Builtin] = &[];
