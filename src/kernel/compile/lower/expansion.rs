//! Faster forms of a library's goals, for when their variables hold integers.
//!
//! A predicate whose arguments they test is lowered twice, once for when those are integers.

use super::Lowering;
use crate::kernel::compile::{Compiler, Module};
use crate::kernel::term::{Atoms, Cell, CheckedHeap, Functor, atom};

/// A faster form of a library predicate's calls, which only compiled code sees.
#[derive(Clone, Copy)]
pub(crate) struct Expansion {
    /// The library's module, as its header names it.
    pub(crate) library: &'static str,
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    /// Gives a body of the system's predicates.
    pub(crate) rewrite: fn(Occurrence) -> Option<Cell>,
}

/// A goal to expand, and what is known where it stands.
pub(crate) struct Occurrence<'a> {
    pub(crate) heap: CheckedHeap<'a>,
    pub(crate) atoms: &'a mut Atoms,
    pub(crate) goal: Cell,
    /// Calls the goal as it is.
    pub(crate) general: Cell,
    /// Does a variable first occur in this goal?
    pub(crate) is_new: &'a dyn Fn(Cell) -> bool,
    pub(crate) integers: &'a mut Integers,
}

/// Variables of the source. An expansion adds to both lists.
#[derive(Default)]
pub(crate) struct Integers {
    /// Those that surely hold an integer, on the path being lowered.
    pub(crate) known: Vec<Cell>,
    /// Those that had to be tested for one.
    pub(crate) tested: Vec<Cell>,
}

impl Lowering<'_, '_> {
    pub(super) fn expansion(
        &mut self,
        goal: Cell,
        functor: Functor,
        module: Module,
    ) -> Option<Cell> {
        let Compiler { heap, atoms, linker, expansions, .. } = self.compiler;
        let name = atoms.text(functor.name());
        let expansion =
            expansions.iter().find(|each| (each.name, each.arity) == (name, functor.arity()))?;
        let library = linker.library_of(module, functor)?;
        (atoms.text(library.0).strip_prefix('$') == Some(expansion.library)).then_some(())?;
        let general = heap.structure(atom::UNEXPANDED, [module.0.into(), goal]);
        let (is_new, integers) = (&|var| !self.vars.contains_key(&var), &mut self.integers);
        (expansion.rewrite)(Occurrence {
            heap: heap.checked(),
            atoms,
            goal,
            general,
            is_new,
            integers,
        })
    }
}
