//! The term graph. Unlike the heap, it gives each occurrence of a symbol an identity, so that a
//! clash can be traced to its place in the input.
//!
//! The variables come first, one node each, and arguments come before their parent.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Stop;
use crate::kernel::term::{Cell, Functor};

/// About a gigabyte.
const MAX_NODES: usize = 1 << 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(super) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) type Equation = (Term, Term);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Variable(Term),
    /// A variable that matching treats as a constant.
    Rigid(Term),
    /// Equal constants have the same cell.
    Constant(Cell),
    Function(Functor),
}

#[derive(Clone, Copy)]
struct Node {
    symbol: Symbol,
    first_argument: u32,
    /// The node of the input that this one is a copy of, or itself.
    origin: Term,
}

/// What [`Terms::build`] makes of a seed.
pub(super) enum Part {
    Existing(Term),
    New(Symbol),
    /// This term with other arguments.
    Like(Term),
}

#[derive(Clone, Default)]
pub(super) struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
}

impl Terms {
    pub(super) fn all(&self) -> impl ExactSizeIterator<Item = Term> + use<> {
        (0..self.nodes.len()).map(Term::at)
    }

    pub(super) fn symbol(&self, term: Term) -> Symbol {
        self.nodes[term.index()].symbol
    }

    pub(super) fn origin(&self, term: Term) -> Term {
        self.nodes[term.index()].origin
    }

    pub(super) fn is_variable(&self, term: Term) -> bool {
        matches!(self.symbol(term), Symbol::Variable(_))
    }

    pub(super) fn arguments(&self, term: Term) -> &[Term] {
        let node = self.nodes[term.index()];
        let Symbol::Function(functor) = node.symbol else { return &[] };
        &self.arguments[node.first_argument as usize..][..functor.arity()]
    }

    /// The equations between the arguments of `s` and `t`, last first, to go on a stack.
    pub(super) fn argument_pairs(&self, s: Term, t: Term) -> impl Iterator<Item = Equation> {
        self.arguments(s).iter().copied().zip(self.arguments(t).iter().copied()).rev()
    }

    pub(super) fn add(&mut self, symbol: Symbol, arguments: &[Term]) -> Term {
        let term = Term::at(self.nodes.len());
        self.nodes.push(Node { symbol, first_argument: self.arguments.len() as u32, origin: term });
        self.arguments.extend(arguments);
        term
    }

    /// Builds a term from the top down. `expand` says what a seed becomes, and lists the seeds of
    /// its arguments.
    pub(super) fn build<Seed>(
        &mut self,
        seed: Seed,
        mut expand: impl FnMut(&Self, Seed, &mut Vec<Seed>) -> Result<Part, Stop>,
    ) -> Result<Term, Stop> {
        // Each open part has its arity, and the number of built terms at which it is complete.
        let (mut seeds, mut open, mut built) = (vec![seed], Vec::new(), Vec::new());
        while let Some(seed) = seeds.pop() {
            let waiting = seeds.len();
            let part = expand(self, seed, &mut seeds)?;
            seeds[waiting..].reverse();
            let arity = seeds.len() - waiting;
            open.push((part, arity, built.len() + arity));
            while let Some((part, arity, end)) = open.pop_if(|(.., end)| *end == built.len()) {
                let term = self.finish(part, &built[end - arity..]);
                built.truncate(end - arity);
                built.push(term);
            }
            if self.nodes.len() > MAX_NODES || self.arguments.len() > 2 * MAX_NODES {
                return Err(Stop::OutOfMemory);
            }
        }
        Ok(built[0])
    }

    fn finish(&mut self, part: Part, arguments: &[Term]) -> Term {
        match part {
            Part::Existing(term) => term,
            Part::New(symbol) => self.add(symbol, arguments),
            Part::Like(term) if self.arguments(term) == arguments => term,
            Part::Like(term) => {
                let copy = self.add(self.symbol(term), arguments);
                self.nodes[copy.index()].origin = self.origin(term);
                copy
            }
        }
    }

    /// Searches depth first, along arguments and from each variable to its `values`.
    pub(super) fn walk<'v>(
        &self,
        roots: impl IntoIterator<Item = Term>,
        values: impl Fn(Term) -> &'v [Term],
    ) -> Walk {
        let mut walk = Walk::default();
        let mut finished = FxHashMap::default();
        let mut path = Vec::new();
        for root in roots {
            if let Entry::Vacant(entry) = finished.entry(root) {
                entry.insert(false);
                path.push((root, 0));
            }
            while let Some((term, index)) = path.pop() {
                let below =
                    if self.is_variable(term) { values(term) } else { self.arguments(term) };
                let Some(&next) = below.get(index) else {
                    finished.insert(term, true);
                    walk.postorder.push(term);
                    continue;
                };
                path.push((term, index + 1));
                match finished.get(&next) {
                    None => {
                        finished.insert(next, false);
                        path.push((next, 0));
                    }
                    Some(false) if walk.cycle.is_empty() => {
                        let around = path.iter().map(|step| step.0).skip_while(|&t| t != next);
                        let edges = around.clone().zip(around.skip(1).chain([next]));
                        walk.cycle = edges.filter(|edge| self.is_variable(edge.0)).collect();
                    }
                    Some(_) => {}
                }
            }
        }
        walk
    }
}

#[derive(Default)]
pub(super) struct Walk {
    pub(super) postorder: Vec<Term>,
    /// The variables on the first cycle, if any, each with the value that leads to the next.
    pub(super) cycle: Vec<Equation>,
}
