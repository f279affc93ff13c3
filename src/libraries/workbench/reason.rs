//! Explains why there is no unifier.

use std::fmt;

use super::terms::{Symbol, Term};
use super::write::brief_list;
use super::{Run, Stop};

/// A longer path is shown by its two ends.
const BRIEF_PATH: usize = 16;
const CHARACTER: &str = "character";

pub(crate) enum Reason {
    Clash(Box<[Occurrence; 2]>),
    /// Variables, each with a value that contains the next.
    Cycle(Vec<(String, String)>),
}

/// A symbol, and where it sits in the input. All numbers count from 1.
pub(crate) struct Occurrence {
    /// A constant, or `Name/Arity`.
    pub(crate) symbol: String,
    /// The same in the notation of the input, such as `[b]` for `'.'/2`.
    pub(crate) text: String,
    pub(crate) equation: usize,
    pub(crate) side: &'static str,
    /// The argument to take at each level.
    pub(crate) path: Vec<usize>,
    /// The same way in words, where lists have elements and tails.
    legs: Vec<Leg>,
    is_rigid: bool,
}

/// A part of the way from a side of an equation to a symbol in it.
enum Leg {
    /// Through compound terms that are not lists.
    Arguments(Vec<usize>),
    /// To the element of a list at this position. The word is "character" in a text.
    Element(&'static str, usize),
    /// To what follows this many elements.
    Tail(&'static str, usize),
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
        let (mut root, mut way) = (term, Vec::new());
        for parent in self.problem.terms.all() {
            if let Some(index) = self.terms.arguments(parent).iter().position(|&t| t == root) {
                way.push((parent, index + 1));
                root = parent;
            }
        }
        way.reverse();
        let legs = self.legs(&way);
        let is_in_text =
            matches!(legs.last(), Some(Leg::Element(CHARACTER, _) | Leg::Tail(CHARACTER, _)));
        let mut sides = self.problem.equations.iter().flat_map(|&(s, t)| [s, t]);
        let index = sides.position(|side| side == root).expect("every root is a side");
        Occurrence {
            symbol: self.show_symbol(term),
            text: self.as_typed(term, is_in_text),
            equation: index / 2 + 1,
            side: ["left", "right"][index % 2],
            path: way.iter().map(|&(_, argument)| argument).collect(),
            legs,
            is_rigid: matches!(self.terms.symbol(term), Symbol::Rigid(_)),
        }
    }

    /// `way` has each compound term from the top, with the argument to take in it.
    fn legs(&self, way: &[(Term, usize)]) -> Vec<Leg> {
        let mut legs = Vec::new();
        for &(parent, argument) in way {
            if !self.is_list_pair(parent) {
                match legs.last_mut() {
                    Some(Leg::Arguments(path)) => path.push(argument),
                    _ => legs.push(Leg::Arguments(vec![argument])),
                }
                continue;
            }
            let (word, passed) = match legs.pop_if(|leg| matches!(leg, Leg::Tail(..))) {
                Some(Leg::Tail(word, passed)) => (word, passed),
                _ => (if self.is_quoted_text(parent) { CHARACTER } else { "element" }, 0),
            };
            legs.push(if argument == 1 { Leg::Element } else { Leg::Tail }(word, passed + 1));
        }
        legs
    }
}

impl Reason {
    pub(crate) fn summary(&self) -> String {
        match self {
            Self::Clash(pair) => format!("{} clashes with {}", pair[0].text, pair[1].text),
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

impl fmt::Display for Leg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dotted =
            |path: &[usize]| path.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
        match self {
            Self::Arguments(path) if path.len() <= BRIEF_PATH => {
                write!(f, "argument {}", dotted(path))
            }
            Self::Arguments(path) => {
                let depth = path.len();
                let (start, end) = (&path[..BRIEF_PATH / 2], &path[depth - BRIEF_PATH / 2..]);
                write!(f, "argument {}...{} ({depth} deep)", dotted(start), dotted(end))
            }
            Self::Element(word, position) => write!(f, "{word} {position}"),
            Self::Tail(word, passed) => write!(f, "the tail after {word} {passed}"),
        }
    }
}

impl fmt::Display for Occurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const BRIEF_LEGS: usize = 6;
        let mut legs: Vec<String> = self.legs.iter().rev().map(Leg::to_string).collect();
        if legs.len() > BRIEF_LEGS {
            legs.splice(BRIEF_LEGS / 2..legs.len() - BRIEF_LEGS / 2, ["...".to_owned()]);
        }
        let place = if legs.is_empty() { "the top".to_owned() } else { legs.join(" of ") };
        write!(f, "{} is at {place}", self.text)?;
        write!(f, " of the {} side of equation {}", self.side, self.equation)?;
        if self.is_rigid {
            write!(f, "; matching binds no variable that occurs on a right side")?;
        }
        Ok(())
    }
}
