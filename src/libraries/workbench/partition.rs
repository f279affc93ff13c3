//! Disjoint classes of terms, with union by size and path halving.

use super::terms::Term;

#[derive(Default)]
pub(super) struct Partition {
    parents: Vec<Term>,
    sizes: Vec<u32>,
}

impl Partition {
    /// The first `count` terms, each alone.
    pub(super) fn new(count: usize) -> Self {
        Self { parents: (0..count).map(Term::at).collect(), sizes: vec![1; count] }
    }

    pub(super) fn members(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.parents.len()).map(Term::at)
    }

    /// The root of a term's class. Shortens the way there.
    pub(super) fn find(&mut self, mut term: Term) -> Term {
        while self.parents[term.index()] != term {
            let grandparent = self.parents[self.parents[term.index()].index()];
            self.parents[term.index()] = grandparent;
            term = grandparent;
        }
        term
    }

    /// Joins the classes of two distinct roots. Returns the one that stays a root, then the other.
    pub(super) fn union(&mut self, a: Term, b: Term) -> (Term, Term) {
        let (root, child) =
            if self.sizes[a.index()] > self.sizes[b.index()] { (a, b) } else { (b, a) };
        self.parents[child.index()] = root;
        self.sizes[root.index()] += self.sizes[child.index()];
        (root, child)
    }
}
