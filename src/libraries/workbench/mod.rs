//! The unification workbench: the classic algorithms, beside the engine's own.
//!
//! A [`Problem`] is a set of equations. Each algorithm is a function from a [`Run`], which counts
//! and records its steps, to a substitution, which may be triangular. `answer` turns that into the
//! solved form, so all algorithms print the same unifier. Nothing recurses.

mod answer;
mod chains;
mod commutative;
mod dot;
mod multiequations;
mod partition;
mod problem;
mod reason;
mod robinson;
mod rules;
mod run;
mod substitution;
mod terms;
#[cfg(test)]
mod tests;
mod trail;
mod triangular;
mod union_find;
mod write;

pub(crate) use answer::{Form, Unifier};
pub use chains::DoublingChains;
pub(crate) use problem::{InputError, Problem, ProblemReader};
pub(crate) use reason::{Occurrence, Reason};
pub(crate) use run::{Run, Settings, Stop};
use substitution::Substitution;

/// A complete set of unifiers, never empty. Only commutative symbols give more than one.
pub(crate) type Outcome = Result<Vec<Substitution>, Stop>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Algorithm {
    /// The engine's own destructive unifier
    Trail,
    /// Robinson's: recurse on the arguments, applying and composing substitutions
    Robinson,
    /// Norvig's corrected form: bindings are looked up on both sides, never applied
    Triangular,
    /// Martelli and Montanari's rewriting of an equation set
    Rules,
    /// Their efficient algorithm: common part, frontier and occurrence counters
    Multiequations,
    /// Huet's: classes with schema terms, and one acyclicity test at the end
    UnionFind,
}

impl Algorithm {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        <Self as clap::ValueEnum>::value_variants().iter().copied()
    }

    pub(crate) fn name(self) -> String {
        let value = clap::ValueEnum::to_possible_value(&self).expect("no algorithm is hidden");
        value.get_name().to_owned()
    }

    /// Does it end without the occurs check?
    pub(crate) fn allows_rational_trees(self) -> bool {
        matches!(self, Self::Trail | Self::UnionFind)
    }

    pub(crate) fn solve(self, run: &mut Run) -> Outcome {
        let unify = match self {
            Self::Trail => trail::unify,
            Self::Robinson => robinson::unify,
            Self::Triangular => triangular::unify,
            Self::Rules if !run.settings.commutative.is_empty() => return commutative::unify(run),
            Self::Rules => rules::unify,
            Self::Multiequations => multiequations::unify,
            Self::UnionFind => union_find::unify,
        };
        Ok(vec![unify(run)?])
    }
}
