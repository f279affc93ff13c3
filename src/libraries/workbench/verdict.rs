//! What a run has found, and its text.

use std::fmt;

use super::{Algorithm, Form, Outcome, Reason, Run, Stop, Unifier};

/// A longer unifier has a line for each binding.
const LINE_WIDTH: usize = 100;

pub(crate) enum Verdict {
    Unifiable(Vec<Unifier>),
    /// With whether any symbol was commutative.
    NotUnifiable(Reason, bool),
    /// Why the run stopped early.
    Unknown(String),
}

impl Verdict {
    pub(crate) fn new(algorithm: Algorithm, run: &Run, outcome: Outcome) -> Self {
        let stop = match outcome.and_then(|found| found.iter().map(|s| run.unifier(s)).collect()) {
            Ok(unifiers) => return Self::Unifiable(unifiers),
            Err(stop) => stop,
        };
        let (name, limit) = (algorithm.name(), run.work.limit);
        match (run.reason(&stop), stop) {
            (Some(reason), _) => Self::NotUnifiable(reason, !run.settings.commutative.is_empty()),
            (_, Stop::WorkLimit) => {
                Self::Unknown(format!("{name} exceeded the work limit of {limit} steps"))
            }
            _ => Self::Unknown(format!("{name} ran out of memory for terms")),
        }
    }
}

/// Whole lines, and none for an unknown verdict.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unifiable(unifiers) => {
                let width = if unifiers.len() > 1 { usize::MAX } else { LINE_WIDTH };
                unifiers.iter().try_for_each(|unifier| write_unifier(out, unifier, width))
            }
            Self::NotUnifiable(reason, is_commutative) => {
                let scope = match is_commutative {
                    true => " in any order of the commutative arguments; as written,",
                    false => ":",
                };
                writeln!(out, "not unifiable{scope} {}", reason.summary())?;
                reason.details().iter().try_for_each(|line| writeln!(out, "  {line}"))
            }
            Self::Unknown(_) => Ok(()),
        }
    }
}

fn write_unifier(out: &mut fmt::Formatter, unifier: &Unifier, width: usize) -> fmt::Result {
    match unifier.form {
        Form::Solved => {}
        Form::Shared => writeln!(out, "% in shared (triangular) form: the solved form is huge")?,
        Form::Cyclic => writeln!(out, "% in shared form: the values are cyclic (rational trees)")?,
    }
    let bindings: Vec<String> =
        unifier.bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    match bindings.iter().map(|binding| binding.len() + 2).sum::<usize>() {
        0 => writeln!(out, "true"),
        length => writeln!(out, "{}", bindings.join(if length > width { ",\n" } else { ", " })),
    }
}
