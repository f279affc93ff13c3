//! What the writer needs to know of the terms that it writes, and how a heap tells it.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::writer::WriteOptions;
use crate::kernel::syntax::{Operators, Roles};
use crate::kernel::term::{Atom, Atoms, Cell, Heap, Rational, Seen, Tag, View};

/// The outermost layer of a term.
pub(crate) enum Shape<'t, Name> {
    /// With the number that stands for it if it has no name.
    Variable(u64),
    Int(i64),
    Big(IBig),
    Rational(Rational),
    Float(f64),
    String(&'t str),
    Atom(Name),
    /// With its arity.
    Compound(Name, usize),
}

/// A store of terms, for the time that it takes to write one of them.
pub(crate) trait Terms<'t> {
    type Term: Copy;
    type Name: Copy;

    fn shape(&self, term: Self::Term) -> Shape<'t, Self::Name>;
    fn is_list_pair(&self, term: Self::Term) -> bool;
    fn arg(&self, compound: Self::Term, index: usize) -> Self::Term;
    fn text(&self, name: Self::Name) -> &'t str;
    fn roles(&self, name: Self::Name) -> Roles;
    /// The name that the options give to a variable or to a cycle.
    fn given_name(&self, term: Self::Term) -> Option<&'t str>;
    /// Notes that the term is being written. If it is already, this is a cycle, and gives `false`.
    fn enter(&mut self, compound: Self::Term) -> bool;
    fn leave(&mut self, compound: Self::Term);
    /// If not, [`leave`](Self::leave) need not be called.
    fn may_have_cycles(&self) -> bool;
}

/// Every cell that it hands out is dereferenced.
pub(super) struct OnHeap<'t> {
    heap: &'t Heap,
    atoms: &'t Atoms,
    operators: &'t Operators,
    names: FxHashMap<Cell, &'t str>,
    /// The compound terms that are being written, unless there can be no cycle.
    ancestors: Option<Seen>,
}

impl<'t> OnHeap<'t> {
    pub(super) fn new(
        root: Cell,
        heap: &'t Heap,
        atoms: &'t Atoms,
        operators: &'t Operators,
        options: &'t WriteOptions,
    ) -> Self {
        const SURELY_ACYCLIC: usize = 256;
        let variables =
            options.variable_names.iter().filter(|(cell, _)| heap.deref(*cell).is_var());
        let names = variables.chain(&options.cycle_names).rev();
        Self {
            heap,
            atoms,
            operators,
            names: names.map(|(cell, name)| (heap.deref(*cell), name.as_str())).collect(),
            ancestors: (!heap.tree_size_at_most(root, SURELY_ACYCLIC)).then(Seen::default),
        }
    }
}

impl<'t> Terms<'t> for OnHeap<'t> {
    type Term = Cell;
    type Name = Atom;

    #[inline]
    fn shape(&self, term: Cell) -> Shape<'t, Atom> {
        match self.heap.view(term) {
            View::Var(addr) => Shape::Variable(self.heap.index_of(addr) as u64),
            View::Int(value) => Shape::Int(value),
            View::Big(big) => Shape::Big(self.heap.big_value(big)),
            View::Rational(boxed) => Shape::Rational(self.heap.rational_value(boxed)),
            View::Float(value) => Shape::Float(value),
            View::String(text) => Shape::String(self.heap.string_text(text)),
            View::Atom(name) => Shape::Atom(name),
            View::Compound(node) => Shape::Compound(node.name(), node.arity()),
        }
    }

    fn is_list_pair(&self, term: Cell) -> bool {
        term.has(Tag::List)
    }

    fn arg(&self, compound: Cell, index: usize) -> Cell {
        self.heap.arg(self.heap.node(compound), index)
    }

    fn text(&self, name: Atom) -> &'t str {
        self.atoms.text(name)
    }

    fn roles(&self, name: Atom) -> Roles {
        self.operators.roles(name)
    }

    fn given_name(&self, term: Cell) -> Option<&'t str> {
        self.names.get(&term).copied()
    }

    fn enter(&mut self, compound: Cell) -> bool {
        self.ancestors
            .as_mut()
            .is_none_or(|ancestors| ancestors.insert(self.heap.node(compound).identity()))
    }

    fn leave(&mut self, compound: Cell) {
        if let Some(ancestors) = &mut self.ancestors {
            ancestors.remove(self.heap.node(compound).identity());
        }
    }

    fn may_have_cycles(&self) -> bool {
        self.ancestors.is_some()
    }
}
