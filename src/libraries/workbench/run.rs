//! One run of an algorithm: the terms that it builds, the work that it does and the steps it shows.

use std::fmt;

use super::Problem;
use super::partition::Partition;
use super::terms::{Equation, Term, Terms};
use crate::kernel::term;

const WORK_LIMIT: u64 = 10_000_000;
/// So that the almost linear algorithms finish on any input.
const WORK_PER_SYMBOL: u64 = 20;
const MAX_NOTES: usize = 10_000;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    /// Leaves out the occurs check.
    pub(crate) rational_trees: bool,
    /// The names of the binary symbols that commute.
    pub(crate) commutative: Vec<String>,
    pub(crate) takes_notes: bool,
    pub(crate) work_limit: Option<u64>,
}

/// Why a run gives no unifier.
#[derive(Debug)]
pub(crate) enum Stop {
    Clash(Term, Term),
    /// Variables, each with a value that contains the next.
    Cycle(Vec<Equation>),
    WorkLimit,
    OutOfMemory,
}

impl From<term::Error> for Stop {
    /// The heap has no other error to give here.
    fn from(_: term::Error) -> Self {
        Self::OutOfMemory
    }
}

/// One thing that an algorithm did. `Display` writes it as `herbrand unify --steps` does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    rule: &'static str,
    detail: String,
}

impl Step {
    /// The algorithm's own word for it, such as `bind` or `decompose`.
    pub fn rule(&self) -> &str {
        self.rule
    }

    /// The terms that it concerns, or the state that it leads to. Long ones are cut with `...`.
    pub fn detail(&self) -> &str {
        &self.detail
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.rule {
            "" => out.write_str(&self.detail),
            rule => write!(out, "{rule:<10} {}", self.detail),
        }
    }
}

/// A step of work is one visit to a symbol, a binding or an equation.
pub(crate) struct Work {
    pub(crate) steps: u64,
    pub(crate) limit: u64,
}

impl Work {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps as u64;
        if self.steps > self.limit { Err(Stop::WorkLimit) } else { Ok(()) }
    }
}

pub(crate) struct Run<'p> {
    pub(super) problem: &'p Problem,
    pub(super) settings: Settings,
    /// The problem's terms, and those built since.
    pub(super) terms: Terms,
    /// The classes, for the algorithms that keep any.
    pub(super) classes: Partition,
    pub(crate) work: Work,
    /// What the algorithm did, in its own terms.
    pub(crate) notes: Vec<Step>,
}

impl<'p> Run<'p> {
    pub(crate) fn new(problem: &'p Problem, settings: Settings) -> Self {
        let usual = WORK_LIMIT.max(WORK_PER_SYMBOL * problem.size() as u64);
        Self {
            problem,
            terms: problem.terms.clone(),
            classes: Partition::default(),
            work: Work { steps: 0, limit: settings.work_limit.unwrap_or(usual) },
            notes: Vec::new(),
            settings,
        }
    }

    /// The problem's equations as a stack, with the first on top.
    pub(super) fn equations(&self) -> Vec<Equation> {
        self.problem.equations.iter().rev().copied().collect()
    }

    pub(super) fn note(&mut self, rule: &'static str, detail: impl FnOnce(&Self) -> String) {
        if !self.settings.takes_notes {
        } else if self.notes.len() < MAX_NOTES {
            self.notes.push(Step { rule, detail: detail(self) });
        } else {
            let detail = format!("(only the first {MAX_NOTES} lines are shown)");
            self.notes.push(Step { rule: "", detail });
            self.settings.takes_notes = false;
        }
    }

    /// Of an equation with a variable on at least one side, the variable to bind and its value.
    pub(super) fn oriented(&self, s: Term, t: Term) -> Equation {
        let binds_left = self.terms.is_variable(s)
            && !(self.terms.is_variable(t)
                && self.problem.seniority(s) > self.problem.seniority(t));
        if binds_left { (s, t) } else { (t, s) }
    }

    /// Stops with a clash unless these non-variables have the same symbol.
    pub(super) fn expect_same_symbol(&mut self, s: Term, t: Term) -> Result<(), Stop> {
        if self.terms.symbol(s) == self.terms.symbol(t) {
            return Ok(());
        }
        self.note("clash", |run| run.show_equation((s, t)));
        Err(Stop::Clash(s, t))
    }

    pub(super) fn cycle(&mut self, links: Vec<Equation>) -> Stop {
        self.note("cycle", |run| run.show_set(links.iter().copied()));
        Stop::Cycle(links)
    }
}
