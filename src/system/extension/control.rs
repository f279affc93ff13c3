//! What a library may do to the flow of control. [`crate::kernel::vm::continuation`] explains the terms.

use super::{Context, Kept, kept};
use crate::kernel::compile::Module;
use crate::kernel::term::{Atom, Cell, Functor, Result};
use crate::kernel::unify::OccursCheck;
use crate::kernel::vm::continuation::{Barrier, Capture, Cuts, Part, Witness};
use crate::kernel::vm::{Lasting, Roots};

kept!(plain Witness);

impl Kept for Part {
    fn add_roots(&self, roots: &mut Roots) {
        roots.code.extend(self.code());
    }
}

/// Continuations.
impl Context<'_> {
    /// Makes the newest choice point a delimiter, which no capture may cross.
    #[inline]
    pub(crate) fn push_delimiter(&mut self) {
        self.engine.vm.push_delimiter();
    }

    #[inline]
    pub(crate) fn pop_delimiter(&mut self) {
        self.engine.vm.pop_delimiter();
    }

    /// Removes the choice points above the innermost delimiter, unless one holds a cleanup goal.
    #[inline]
    pub(crate) fn cut_to_delimiter(&mut self) -> bool {
        self.engine.vm.cut_to_delimiter()
    }

    /// Removes the newest choice point, if it is the innermost delimiter.
    #[inline]
    pub(crate) fn remove_delimiter_choice(&mut self) {
        self.engine.vm.remove_delimiter_choice();
    }

    pub(crate) fn new_witness(&mut self, module: Module, predicate: Functor) -> Witness {
        self.engine.vm.new_witness(module, predicate)
    }

    /// Has a failure call the predicate, before the frames that have just been resumed go on.
    pub(crate) fn push_witness(&mut self, witness: Witness, argument: Cell) {
        self.engine.vm.push_witness(witness, argument);
    }

    /// Has the running predicate return from the frame `barrier`, past what it has just captured.
    pub(crate) fn return_from(
        &mut self,
        barrier: Barrier,
        left: &Capture,
        ticket: Option<Cell>,
    ) -> Result<()> {
        self.vm.ensure_trail_room().map(|()| self.engine.vm.return_from(barrier, left, ticket))
    }

    /// Has the running predicate return into whole frames of a continuation.
    #[inline]
    pub(crate) fn resume_frames(
        &mut self,
        parts: &[Part],
        terms: &[Cell],
        cuts: Cuts,
    ) -> Result<()> {
        self.engine.vm.resume_frames(parts, terms, cuts)
    }

    /// Would the terms unify? It runs no hooks.
    #[inline]
    pub(crate) fn can_unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        self.vm.ensure_trail_room()?;
        self.engine.vm.can_unify(left, right)
    }

    /// Binds a variable of a copy that is being built, to close a cycle that the original has.
    pub(crate) fn close_cycle(&mut self, var: Cell, term: Cell) -> Result<()> {
        self.vm.ensure_trail_room()?;
        self.engine.vm.unify_with(var, term, OccursCheck::False).map(drop)
    }
}

/// Numbers that backtracking restores. Each is a global variable with a private name, and starts at 0.
impl Context<'_> {
    pub(crate) fn set_trailed_number(&mut self, name: Atom, value: u32) -> Result<()> {
        self.heap().ensure_room(0)?;
        self.vm.ensure_trail_room()?;
        self.engine.vm.set_global(name, Cell::int(value.into()), Lasting::UntilBacktracking)
    }

    /// Changes one as if that had been done just after the choice point at `level` was pushed.
    pub(crate) fn amend_trailed_number(
        &mut self,
        name: Atom,
        level: Cell,
        mut amend: impl FnMut(u32) -> u32,
    ) -> Result<()> {
        if self.vm.global(name).is_none() {
            self.set_trailed_number(name, 0)?;
        }
        self.vm.ensure_trail_room()?;
        self.engine.vm.amend_global(name, level, |old| amend(old.as_int().unwrap_or(0) as u32));
        Ok(())
    }
}
