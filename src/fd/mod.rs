//! Constraints over the integers: domains, propagators and labelling.

use crate::engine::Builtin;

pub(crate) const TABLE: &[Builtin] = &[];

pub(crate) const EXPANSIONS: &[crate::compile::Expansion] = &[];

#[derive(Default)]
pub(crate) struct Solver {}
