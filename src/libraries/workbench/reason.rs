//! Explains why there is no unifier.

use std::fmt;

use super::terms::{Symbol, Term};
use super::write::brief_list;
use super::{Run, Stop};

/// A longer path is shown by its two ends.
const BRIEF_PATH: usize = 16;

pub(crate) enum Reason {
    Clash(Box<[Occurrence; 2]>),
    /// Variables, each with a value that contains the next.
    Cycle(Vec<(String, String)>),
}

/// A symbol, and where it sits in the input. All numbers count from 1.
pub(crate) struct Occurrence {
    pub(crate) symbol: String,
    pub(crate) equation: usize,
    pub(crate) side: &'static str,
    /// The argument to take at each level.
    pub(crate) path: Vec<usize>,
    is_rigid: bool,
}

impl Run<'_> {
    /// `None` if the run stopped before it knew.
    pub(crate) fn reason(&self, stop: &Stop) -> Option<Reason> {
        match stop {
            Stop::Clash(s, t) => {
                let mut origins = [self.terms.origin(*s), self.terms.origin(*t)];
                origins.sort();
                Some(Reason::Clash(origins.map(|term| self.occurrence(term)).into()))
            }
            Stop::Cycle(links) => Some(Reason::Cycle(
                links.iter().map(|&(x, t)| (self.show(x), self.show(t))).collect(),
            )),
            Stop::WorkLimit | Stop::OutOfMemory => None,
        }
    }

    /// Locates a non-variable of the input. It has at most one parent, which comes after it.
    fn occurrence(&self, term: Term) -> Occurrence {
        let (mut root, mut path) = (term, Vec::new());
        for parent in self.problem.terms.all() {
            if let Some(index) = self.terms.arguments(parent).iter().position(|&t| t == root) {
                path.push(index + 1);
                root = parent;
            }
        }
        path.reverse();
        let mut sides = self.problem.equations.iter().flat_map(|&(s, t)| [s, t]);
        let index = sides.position(|side| side == root).expect("every root is a side");
        Occurrence {
            symbol: self.show_symbol(term),
            equation: index / 2 + 1,
            side: ["left", "right"][index % 2],
            path,
            is_rigid: matches!(self.terms.symbol(term), Symbol::Rigid(_)),
        }
    }
}

impl Reason {
    pub(crate) fn summary(&self) -> String {
        match self {
            Self::Clash(pair) => format!("{} clashes with {}", pair[0].symbol, pair[1].symbol),
            Self::Cycle(links) => format!("a cycle: {} occurs in its own value", links[0].0),
        }
    }

    pub(crate) fn details(&self) -> Vec<String> {
        match self {
            Self::Clash(occurrences) => occurrences.iter().map(Occurrence::to_string).collect(),
            Self::Cycle(links) => vec![brief_list(links.iter().map(|(x, t)| format!("{x} = {t}")))],
        }
    }
}

impl fmt::Display for Occurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dotted =
            |path: &[usize]| path.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
        write!(f, "{} is at ", self.symbol)?;
        match self.path.len() {
            0 => write!(f, "the top")?,
            1..=BRIEF_PATH => write!(f, "argument {}", dotted(&self.path))?,
            depth => {
                let (start, end) =
                    (&self.path[..BRIEF_PATH / 2], &self.path[depth - BRIEF_PATH / 2..]);
                write!(f, "argument {}...{} ({depth} deep)", dotted(start), dotted(end))?;
            }
        }
        write!(f, " of the {} side of equation {}", self.side, self.equation)?;
        if self.is_rigid {
            write!(f, "; matching binds no variable that occurs on a right side")?;
        }
        Ok(())
    }
}
