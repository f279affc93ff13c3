//! Tables of calls and their answers.

use crate::engine::Builtin;

pub(crate) const TABLE: &[Builtin] = &[];

#[derive(Default)]
pub(crate) struct Tables {}

impl Tables {
    /// The memory that the tables hold. It is asked after every built-in.
    pub(crate) fn bytes(&self) -> usize {
        0
    }

    pub(crate) fn add_roots(&self, _roots: &mut crate::vm::Roots) {}

    pub(crate) fn end_query(&mut self) {}

    pub(crate) fn program_reloaded(&mut self) {}
}
