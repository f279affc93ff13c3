//! What the rest of the system may see and do: terms, atoms, the program, and unification.

use super::Vm;
use crate::kernel::arith::{Binary, Evaluator};
use crate::kernel::compile::{FreshArgs, Module};
use crate::kernel::database::Database;
use crate::kernel::term::{Atoms, Attributes, Cell, Heap, Number, Result};
use crate::kernel::unify::{Budgets, CheckCounters, CheckMethod, Checkpoint, OccursCheck};

/// Where the machine itself follows a dialect.
#[derive(Clone, Copy, Default)]
pub(crate) struct DialectFlags {
    /// May `clause/2`, `abolish/1` and `dynamic/1` be used on the program's static predicates?
    pub(crate) static_clauses_visible: bool,
    /// `arg/3` enumerates an unbound position, and a catcher may ask for `context/2`.
    pub(crate) is_swi: bool,
}

/// Three parts of the machine, borrowed at once.
pub(crate) struct Parts<'a> {
    pub(crate) heap: &'a mut Heap,
    pub(crate) atoms: &'a mut Atoms,
    pub(crate) database: &'a mut Database,
}

impl Vm {
    #[inline(always)]
    pub(crate) fn parts(&mut self) -> Parts<'_> {
        Parts { heap: &mut self.store.heap, atoms: &mut self.atoms, database: &mut self.database }
    }

    #[inline(always)]
    pub(crate) fn heap(&self) -> &Heap {
        &self.store.heap
    }

    #[inline(always)]
    pub(crate) fn heap_mut(&mut self) -> &mut Heap {
        &mut self.store.heap
    }

    #[inline(always)]
    pub(crate) fn atoms(&self) -> &Atoms {
        &self.atoms
    }

    #[inline(always)]
    pub(crate) fn atoms_mut(&mut self) -> &mut Atoms {
        &mut self.atoms
    }

    #[inline(always)]
    pub(crate) fn database(&self) -> &Database {
        &self.database
    }

    pub(crate) fn dialect(&self) -> DialectFlags {
        self.dialect
    }

    pub(crate) fn dialect_mut(&mut self) -> &mut DialectFlags {
        &mut self.dialect
    }

    pub(crate) fn evaluator_mut(&mut self) -> &mut Evaluator {
        &mut self.evaluator
    }

    /// The dereferenced arguments of the running built-in.
    #[inline(always)]
    pub(crate) fn builtin_arguments<const N: usize>(&self) -> [Cell; N] {
        std::array::from_fn(|index| self.deref(self.builtin_args[index]))
    }

    /// The module of the goal that called the running built-in.
    pub(crate) fn context(&self) -> Module {
        self.context
    }

    #[inline(always)]
    pub(crate) fn deref(&self, cell: Cell) -> Cell {
        self.heap().deref(cell)
    }

    pub(crate) fn atom(&mut self, text: &str) -> Cell {
        self.atoms.intern(text).into()
    }

    pub(crate) fn structure<const N: usize>(&mut self, name: &str, args: [Cell; N]) -> Cell {
        self.store.heap.structure(self.atoms.intern(name), args)
    }

    /// A copy with new variables, that shares nothing with the term.
    #[inline]
    pub(crate) fn copy(&mut self, term: Cell, attributes: Attributes) -> Result<Cell> {
        self.record_buffer.store(&mut self.store.heap, term, attributes);
        let start = self.heap().top();
        self.store.heap.load_cells(self.record_buffer.cells()).inspect(|_| self.log_copies(start))
    }

    /// The value of an arithmetic expression.
    #[inline]
    pub(crate) fn evaluate(&mut self, cell: Cell) -> Result<Number> {
        self.evaluator.evaluate(&mut self.store.heap, &mut self.atoms, cell)
    }

    pub(crate) fn calculate(
        &mut self,
        function: Binary,
        left: Number,
        right: Number,
    ) -> Result<Number> {
        self.evaluator.binary(function, left, right, &mut self.store.heap)
    }
}

/// Unification.
impl Vm {
    #[inline]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        self.store.unify_at_once(left, right).map_or_else(|| self.give_result(left, right), Ok)
    }

    /// A built-in's result cannot hold the fresh argument that gets it, so needs no occurs check.
    /// Only one can be given so: it may hold the other arguments.
    fn give_result(&mut self, output: Cell, result: Cell) -> Result<bool> {
        let fresh = if result.is_pointer() {
            std::mem::take(&mut self.fresh_outputs)
        } else {
            FreshArgs::NONE
        };
        let mut args = self.builtin_args.iter().enumerate();
        if fresh != FreshArgs::NONE
            && result.is_compound()
            && args.any(|(position, &arg)| arg == output && fresh.contains(position))
            && self.deref(output) == output
        {
            return self.store.bind_fresh_output(output.addr(), result);
        }
        self.store.unify_with(output, result, self.store.occurs_check)
    }

    /// Unifies as if the flag were `check`.
    pub(crate) fn unify_with(
        &mut self,
        left: Cell,
        right: Cell,
        check: OccursCheck,
    ) -> Result<bool> {
        self.store.unify_with(left, right, check)
    }

    pub(crate) fn can_unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        self.store.can_unify(left, right)
    }

    /// Starts an experiment, which must end within the same built-in.
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        self.store.checkpoint()
    }

    pub(crate) fn commit(&mut self, checkpoint: Checkpoint) {
        self.store.commit(checkpoint);
    }

    pub(crate) fn rollback(&mut self, checkpoint: Checkpoint) {
        self.store.rollback(checkpoint);
    }

    /// Each variable bound since the checkpoint, with its value. Newest first.
    pub(crate) fn bindings_since(&self, checkpoint: &Checkpoint) -> Vec<[Cell; 2]> {
        self.store.bindings_since(checkpoint)
    }

    /// The variable and the term of the last binding that the occurs check refused.
    pub(crate) fn take_refused(&mut self) -> Option<(Cell, Cell)> {
        self.store.refused.take()
    }

    pub(crate) fn occurs_check(&self) -> OccursCheck {
        self.store.occurs_check
    }

    pub(crate) fn occurs_check_mut(&mut self) -> &mut OccursCheck {
        &mut self.store.occurs_check
    }

    pub(crate) fn set_check_method(&mut self, method: CheckMethod) {
        self.store.method = method;
    }

    pub(crate) fn set_check_budgets(&mut self, budgets: Budgets) {
        self.store.set_budgets(budgets);
    }

    pub(crate) fn check_counters(&self) -> CheckCounters {
        self.store.counters
    }

    pub(crate) fn reset_check_counters(&mut self) {
        self.store.counters = CheckCounters::default();
    }
}
