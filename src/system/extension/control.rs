//! What a library may do to the flow of control.

use super::Context;
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::continuation::Continuation;

impl Context<'_> {
    /// Makes the newest choice point a delimiter, at which a captured continuation ends.
    #[inline]
    pub(crate) fn push_delimiter(&mut self) {
        self.engine.vm.push_delimiter();
    }

    #[inline]
    pub(crate) fn pop_delimiter(&mut self) {
        self.engine.vm.pop_delimiter();
    }

    #[inline]
    pub(crate) fn cut_to_delimiter(&mut self) {
        self.engine.vm.cut_to_delimiter();
    }

    /// Has the running predicate return into a continuation, given copies of its terms.
    #[inline]
    pub(crate) fn reinstate(&mut self, continuation: &Continuation, terms: &[Cell]) -> Result<()> {
        self.engine.vm.reinstate(continuation, terms)
    }
}
