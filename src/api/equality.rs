//! Comparing owned terms: one walk over both, which remembers only the nodes that it could meet again.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::term::{Part, Repr, VariableId};
use super::{Compound, Term};

/// Most terms are small, so a walk remembers nothing of this many shared nodes.
const GRACE: usize = 128;

/// Do the terms agree everywhere? `is_new` gets the addresses of two nodes, and tells whether their
/// arguments have yet to be compared.
fn agree(
    terms: [&Term; 2],
    mut variables_agree: impl FnMut(VariableId, VariableId) -> bool,
    mut is_new: impl FnMut(usize, usize) -> bool,
) -> bool {
    let mut pending: SmallVec<[(Compound, Compound, usize); 8]> = SmallVec::new();
    let (mut parts, mut shared) = (terms.map(Term::part), 0);
    loop {
        match parts {
            [Part::Compound(left), Part::Compound(right)] => {
                if left.arity() != right.arity() || left.name() != right.name() {
                    return false;
                }
                let may_return = left.may_be_shared() || right.may_be_shared();
                shared += usize::from(may_return);
                if !may_return || shared <= GRACE || is_new(left.address(), right.address()) {
                    pending.push((left, right, 0));
                }
            }
            [Part::Leaf(Repr::Variable(left)), Part::Leaf(Repr::Variable(right))]
                if variables_agree(*left, *right) => {}
            [Part::Leaf(left), Part::Leaf(right)] if are_one_constant(left, right) => {}
            _ => return false,
        }
        let Some((left, right, index)) = pending.last_mut() else {
            return true;
        };
        parts = [left.part(*index), right.part(*index)];
        *index += 1;
        if *index == left.arity() {
            pending.pop();
        }
    }
}

fn are_one_constant(left: &Repr, right: &Repr) -> bool {
    match (left, right) {
        (Repr::Integer(left), Repr::Integer(right)) => left == right,
        (Repr::Big(left), Repr::Big(right)) => left == right,
        (Repr::Rational(left), Repr::Rational(right)) => left == right,
        (Repr::Float(left), Repr::Float(right)) => left.to_bits() == right.to_bits(),
        (Repr::Atom(left), Repr::Atom(right)) => left == right,
        (Repr::String(left), Repr::String(right)) => left == right,
        _ => false,
    }
}

/// The classes of nodes that may be assumed equal, as a union-find forest.
#[derive(Default)]
struct Classes(FxHashMap<usize, usize>);

impl Classes {
    fn root(&mut self, start: usize) -> usize {
        let ancestors = std::iter::successors(Some(start), |node| self.0.get(node).copied());
        let root = ancestors.last().unwrap_or(start);
        let mut node = start;
        while node != root {
            node = self.0.insert(node, root).unwrap_or(root);
        }
        root
    }

    /// Tells whether they were apart.
    fn merge(&mut self, left: usize, right: usize) -> bool {
        let (left, right) = (self.root(left), self.root(right));
        left != right && self.0.insert(left, right).is_none()
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let mut classes = Classes::default();
        agree([self, other], |left, right| left == right, |left, right| classes.merge(left, right))
    }
}

impl Eq for Term {}

impl Term {
    /// Are the two terms the same but for the names of their variables, as with `=@=`?
    ///
    /// ```
    /// use herbrand::Term;
    ///
    /// let twins: Term = "f(X, X)".parse()?;
    /// assert!(twins.is_variant(&"f(Y, Y)".parse()?));
    /// assert!(!twins.is_variant(&"f(X, Y)".parse()?));
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    pub fn is_variant(&self, other: &Self) -> bool {
        let (mut forward, mut backward) = (FxHashMap::default(), FxHashMap::default());
        let renames = |left, right| {
            *forward.entry(left).or_insert(right) == right
                && *backward.entry(right).or_insert(left) == left
        };
        // Variance is not transitive within one renaming, so pairs are remembered one by one.
        let mut met = FxHashSet::default();
        agree([self, other], renames, |left, right| met.insert((left, right)))
    }
}
