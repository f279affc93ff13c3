//! The six algorithms of `herbrand unify`, with their steps as data.
//!
//! ```
//! use herbrand::Dialect;
//! use herbrand::unify::{Algorithm, Problem};
//!
//! let problem = Problem::new("f(X, g(X))", "f(a, Y)", Dialect::Iso)?;
//! let solution = problem.solve(Algorithm::Rules, true)?;
//! assert_eq!(solution.steps()[1].rule(), "decompose");
//! assert_eq!(solution.to_string(), "X = a, Y = g(a)");
//! # Ok::<(), herbrand::Error>(())
//! ```

use std::{fmt, io};

use super::Error;
use crate::Dialect;
use crate::libraries::workbench::{self, ProblemReader, Run, Settings, Stop, Verdict};
pub use crate::libraries::workbench::{Algorithm, Step};

/// Two terms to unify. They share their variables by name.
pub struct Problem(workbench::Problem);

impl Problem {
    /// Reads the terms, with the standard operators.
    ///
    /// # Errors
    /// [`Error::Syntax`], whose diagnostic calls the text `<left>` or `<right>`.
    pub fn new(left: &str, right: &str, dialect: Dialect) -> Result<Self, Error> {
        /// Room for the largest solved form that is written out, and for each byte of the text.
        const LEAST_BYTES: usize = 4 << 20;
        const GROWTH: usize = 256;
        let bytes = (left.len() + right.len()).saturating_mul(GROWTH).saturating_add(LEAST_BYTES);
        let mut reader = ProblemReader::new(dialect, bytes)?;
        let mut side =
            |name, text| reader.read_side(text).map_err(|error| Error::syntax(name, text, error));
        let sides = [side("<left>", left)?, side("<right>", right)?];
        reader.equate(sides);
        reader.finish(false).map(Self).map_err(|_| out_of_memory())
    }

    /// Runs an algorithm. Without the occurs check, a variable may stand for a cyclic term.
    ///
    /// # Errors
    /// [`Error::Misuse`] if the check is off and the algorithm does not
    /// [allow cycles](Algorithm::allows_cycles). [`Error::InferenceLimit`] after ten million steps
    /// of work, which three of the algorithms can need for small terms.
    pub fn solve(&self, algorithm: Algorithm, occurs_check: bool) -> Result<Solution, Error> {
        if !occurs_check && !algorithm.allows_cycles() {
            let name = algorithm.name();
            return Err(Error::misuse(format!("{name} does not end without the occurs check")));
        }
        let settings =
            Settings { rational_trees: !occurs_check, takes_notes: true, ..Settings::default() };
        let mut run = Run::new(&self.0, settings);
        let verdict = match algorithm.solve(&mut run) {
            Err(Stop::WorkLimit) => return Err(Error::InferenceLimit),
            outcome => Verdict::new(algorithm, &run, outcome),
        };
        match verdict {
            Verdict::Unknown(_) => Err(out_of_memory()),
            verdict => Ok(Solution { steps: run.notes, verdict }),
        }
    }
}

fn out_of_memory() -> Error {
    io::Error::from(io::ErrorKind::OutOfMemory).into()
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Problem").finish_non_exhaustive()
    }
}

/// What an algorithm did and found. `Display` writes the unifier, or why there is none, as the
/// command does.
pub struct Solution {
    steps: Vec<Step>,
    verdict: Verdict,
}

impl Solution {
    /// The steps in order. After 10,000, a last one says that the rest are left out.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The most general unifier, as the name and the value of each variable that it binds, or `None`
    /// if the terms do not unify. Values mention bound variables only if they are cyclic or huge.
    pub fn unifier(&self) -> Option<&[(String, String)]> {
        match &self.verdict {
            Verdict::Unifiable(unifiers) => unifiers.first().map(|first| &first.bindings[..]),
            _ => None,
        }
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.verdict.to_string().trim_end_matches('\n'))
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Solution").field(&self.to_string()).finish()
    }
}
