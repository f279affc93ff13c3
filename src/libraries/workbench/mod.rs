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
mod notation;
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
mod verdict;
mod write;

pub(crate) use answer::{Form, Unifier};
pub use chains::DoublingChains;
pub(crate) use problem::{InputError, Problem, ProblemReader};
pub(crate) use reason::{Occurrence, Reason};
pub use run::Step;
pub(crate) use run::{Run, Settings, Stop};
use substitution::Substitution;
pub(crate) use verdict::Verdict;

use crate::system::extension::Library;

/// It works in a store of its own, and so adds nothing to a machine.
pub(super) const LIBRARY: Library = Library::EMPTY;

/// A complete set of unifiers, never empty. Only commutative symbols give more than one.
pub(crate) type Outcome = Result<Vec<Substitution>, Stop>;

/// A way to unify. All find the same unifier, by different steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The engine's own, which overwrites variables and lists them on a trail.
    Trail,
    /// Robinson's, of 1965.
    Robinson,
    /// Norvig's corrected form of Robinson's.
    Triangular,
    /// Martelli and Montanari's rewriting rules.
    Rules,
    /// Martelli and Montanari's efficient algorithm, of 1982.
    Multiequations,
    /// Huet's, of 1976.
    UnionFind,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Trail,
        Self::Robinson,
        Self::Triangular,
        Self::Rules,
        Self::Multiequations,
        Self::UnionFind,
    ];

    /// As the option `--algorithm` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Trail => "trail",
            Self::Robinson => "robinson",
            Self::Triangular => "triangular",
            Self::Rules => "rules",
            Self::Multiequations => "multiequations",
            Self::UnionFind => "union-find",
        }
    }

    /// Its idea, in one line.
    pub fn description(self) -> &'static str {
        match self {
            Self::Trail => "The engine's own destructive unifier",
            Self::Robinson => {
                "Robinson's: recurse on the arguments, applying and composing substitutions"
            }
            Self::Triangular => {
                "Norvig's corrected form: bindings are looked up on both sides, never applied"
            }
            Self::Rules => "Martelli and Montanari's rewriting of an equation set",
            Self::Multiequations => {
                "Martelli and Montanari's efficient one: common part, frontier and occurrence counters"
            }
            Self::UnionFind => {
                "Huet's: classes with schema terms, and one acyclicity test at the end"
            }
        }
    }

    /// Does it end without the occurs check, which lets terms become cyclic?
    pub fn allows_cycles(self) -> bool {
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
        let substitution = unify(run)?;
        run.note_solved_form(&substitution);
        Ok(vec![substitution])
    }
}
