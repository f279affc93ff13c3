//! The doubling chains, whose unifier has a tree of exponential size: the benchmark's problem.

use super::{Algorithm, Problem, ProblemReader, Run, Settings};
use crate::system::engine::flags::Dialect;

/// `Xi = f(Xi-1,Xi-1)` for `i` up to `n`, the same for `Y`, and then `Xn = Yn`.
pub struct DoublingChains(Problem);

impl DoublingChains {
    /// Reads the chains with `n` links each.
    pub fn new(n: usize) -> Self {
        let mut reader = ProblemReader::new(Dialect::Iso, 1 << 30).expect("there is memory");
        for equation in equations(n) {
            reader.read_one(&equation).expect("it is an equation");
        }
        Self(reader.finish(false).expect("there is memory"))
    }

    /// The steps that the algorithm of this name takes, if it finishes within the work limit.
    pub fn solve(&self, name: &str) -> Option<u64> {
        let algorithm = Algorithm::ALL.iter().find(|algorithm| algorithm.name() == name)?;
        let mut run = Run::new(&self.0, Settings::default());
        algorithm.solve(&mut run).ok().map(|_| run.work.steps)
    }
}

pub(super) fn equations(n: usize) -> Vec<String> {
    let chain = |x| (0..n).map(move |i| format!("{x}{} = f({x}{i},{x}{i})", i + 1));
    chain('X').chain(chain('Y')).chain([format!("X{n} = Y{n}")]).collect()
}
