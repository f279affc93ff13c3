//! Running a program's unit tests, with the results as data.

use super::{Error, Location, Machine, Term};
use crate::libraries::testing::{Log, Verdict};

/// How a test ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TestOutcome {
    /// It did what it says.
    Passed,
    /// It did not, or it threw an exception, halted or ran out of time.
    Failed,
    /// Its condition failed, or it is marked `blocked` or `fixme`.
    Skipped,
}

/// The result of one test, or of one case of a test that has the option `forall`.
#[derive(Clone, Debug)]
pub struct TestResult {
    unit: String,
    name: String,
    location: Option<Location>,
    outcome: TestOutcome,
    message: String,
    output: String,
}

impl TestResult {
    /// The name in `begin_tests/1`.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// The name of the test.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The head of the test's clause.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// How it ended.
    pub fn outcome(&self) -> TestOutcome {
        self.outcome
    }

    /// Why it did not pass, with what was expected and what came.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What it wrote.
    pub fn output(&self) -> &str {
        &self.output
    }
}

impl Machine {
    /// Runs every unit test that has been loaded, as `run_tests/0` does, but prints nothing.
    ///
    /// The machine's limits on time and inferences are for the whole run. To have a test that loops
    /// fail alone, give it or its unit the option `timeout(Seconds)`.
    ///
    /// ```
    /// use herbrand::{Machine, TestOutcome};
    ///
    /// let mut machine = Machine::new()?;
    /// machine.load("tests", ":- begin_tests(sums).
    ///                        test(two, X == 2) :- X is 1 + 1.
    ///                        :- end_tests(sums).")?;
    /// assert_eq!(machine.run_tests()?[0].outcome(), TestOutcome::Passed);
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// If those limits or an [`Interrupter`](crate::Interrupter) stop the run.
    pub fn run_tests(&mut self) -> Result<Vec<TestResult>, Error> {
        const NO_TIMEOUT: i64 = 0;
        let ran = self.call_system("$run_tests_quietly", [Term::from(NO_TIMEOUT)]);
        // A test that was stopped was still having its output gathered.
        self.engine.streams.end_diversion();
        ran?;
        let logged = self.engine.states.get::<Log>().into_iter().flat_map(|log| &log.results);
        let results = logged.cloned().map(|result| TestResult {
            unit: result.unit,
            name: result.name,
            location: result.location.and_then(|at| Location::in_program(&self.engine, at)),
            outcome: match result.verdict {
                Verdict::Passed => TestOutcome::Passed,
                Verdict::Failed | Verdict::Error => TestOutcome::Failed,
                Verdict::Skipped | Verdict::Blocked | Verdict::Fixme => TestOutcome::Skipped,
            },
            message: result.message,
            output: result.output,
        });
        Ok(results.collect())
    }
}
