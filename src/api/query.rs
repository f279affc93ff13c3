//! A query: its parameters and limits, and the iterator over its answers.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::transfer::{Variables, export, import};
use super::{Answer, Error, Machine, Term};
use crate::kernel::term::Cell;
use crate::kernel::vm::Parts;
use crate::kernel::vm::{Outcome, Stop};
use crate::system::engine::Engine;
use crate::system::syntax::read_whole_term;

/// How much a query may spend.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Budget {
    pub(super) inferences: Option<u64>,
    pub(super) time: Option<Duration>,
}

impl Budget {
    fn impose_on(self, engine: &mut Engine) {
        let inferences =
            self.inferences.and_then(|count| engine.vm.inferences().checked_add(count));
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        engine.vm.limit_query(inferences, deadline);
    }
}

/// A goal that is ready to run. [`Machine::query`] makes one.
///
/// ```
/// let mut machine = herbrand::Machine::new()?;
/// let typed = "'), halt, ('";
/// let query = machine.query("atom_length(Text, N)").bind("Text", typed).inference_limit(1000);
/// assert_eq!(query.first()?.unwrap().get::<usize>("N")?, typed.len());
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a query does nothing until its answers are asked for"]
pub struct Query<'m> {
    machine: &'m mut Machine,
    goal: Arc<str>,
    parameters: Vec<(String, Term)>,
    budget: Budget,
    /// The system's predicate that gets the goal's arguments, in place of the one that it names.
    pub(super) internal: Option<&'static str>,
}

impl<'m> Query<'m> {
    pub(super) fn new(machine: &'m mut Machine, goal: &str) -> Self {
        Self {
            budget: machine.budget,
            machine,
            goal: goal.into(),
            parameters: Vec::new(),
            internal: None,
        }
    }

    /// Gives a variable of the goal a value, which is never read as Prolog text. A later value
    /// replaces an earlier one. If the goal has no such variable, running it is an error.
    pub fn bind(mut self, variable: &str, value: impl Into<Term>) -> Self {
        self.parameters.push((variable.to_owned(), value.into()));
        self
    }

    /// Ends the query with [`Error::InferenceLimit`] after this many calls of predicates, for all its
    /// answers together. No `catch/3` sees this.
    pub fn inference_limit(mut self, inferences: u64) -> Self {
        self.budget.inferences = Some(inferences);
        self
    }

    /// Ends the query with [`Error::TimeLimit`] if it is running this long after it was opened. No
    /// `catch/3` sees this. The machine looks at the clock between calls, so it may be late, and
    /// pending cleanup goals get up to a second more.
    pub fn time_limit(mut self, time: Duration) -> Self {
        self.budget.time = Some(time);
        self
    }

    /// The first answer, or `None` if the goal fails.
    ///
    /// # Errors
    /// Whatever [`Answers`] gives, and [`Error::Io`] if the last output cannot be written.
    pub fn first(self) -> Result<Option<Answer>, Error> {
        let mut answers = self.answers();
        let first = answers.next().transpose()?;
        answers.end().map(|()| first)
    }

    /// Opens the query. A `for` loop over the query does the same.
    pub fn answers(mut self) -> Answers<'m> {
        self.machine.end_query();
        self.machine.timed = self.budget.time.is_some();
        let state = match self.open() {
            Ok(names) => State::Open(names),
            Err(error) => {
                // Closing a query frees what was put on the heap.
                self.machine.engine.vm.open_query(Cell::NIL, Cell::NIL);
                State::Refused(error)
            }
        };
        Answers { machine: self.machine, state }
    }

    /// Returns the names of the variables that answers show.
    fn open(&mut self) -> Result<Arc<[String]>, Error> {
        let engine = &mut *self.machine.engine;
        engine.reporter.query = self.goal.clone();
        let options = engine.read_options();
        let Parts { heap, atoms, .. } = engine.vm.parts();
        let read = read_whole_term(&self.goal, heap, atoms, &engine.operators, &options)
            .map_err(|error| Error::syntax(&self.goal, &error))?;
        let mut variables = Variables::default();
        for (name, value) in &self.parameters {
            let variable = read.variables.iter().find(|variable| variable.name == *name);
            let variable = variable.ok_or_else(|| Error::UnknownVariable(name.clone()))?;
            let Parts { heap, atoms, .. } = engine.vm.parts();
            let value = import(value, heap, atoms, &mut variables)
                .map_err(|error| Error::raised(engine, error))?;
            engine.vm.set_parameter(variable.cell, value);
        }
        let is_parameter = |name: &str| self.parameters.iter().any(|(bound, _)| bound == name);
        let (names, cells): (Vec<_>, Vec<_>) = (read.variables.into_iter())
            .filter(|variable| !variable.name.starts_with('_') && !is_parameter(&variable.name))
            .map(|variable| (variable.name, variable.cell))
            .unzip();
        let template =
            engine.heap_mut().list(cells).map_err(|error| Error::raised(engine, error))?;
        let mut goal = read.term;
        if let (Some(name), Some((_, args))) = (self.internal, engine.heap().as_callable(goal)) {
            let (args, name) = (args.to_vec(), engine.atoms_mut().intern_static(name));
            goal = engine
                .heap_mut()
                .compound(name, &args)
                .map_err(|error| Error::raised(engine, error))?;
        }
        engine.vm.open_query(goal, template);
        self.budget.impose_on(engine);
        Ok(names.into())
    }
}

impl<'m> IntoIterator for Query<'m> {
    type Item = Result<Answer, Error>;
    type IntoIter = Answers<'m>;

    fn into_iter(self) -> Answers<'m> {
        self.answers()
    }
}

/// The answers of an open query, each found when it is asked for. An error is the last item.
///
/// Dropping this ends the query, which runs its pending cleanup goals and flushes its output.
///
/// ```
/// let mut machine = herbrand::Machine::new()?;
/// let squares = machine.query("between(1, inf, N), Square is N * N").answers().take(3);
/// let squares: Result<Vec<u32>, _> = squares.map(|answer| answer?.get("Square")).collect();
/// assert_eq!(squares?, [1, 4, 9]);
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "answers are found only when they are asked for"]
pub struct Answers<'m> {
    machine: &'m mut Machine,
    state: State,
}

#[derive(Debug)]
enum State {
    /// With the names of the variables.
    Open(Arc<[String]>),
    Refused(Error),
    Ended,
}

impl Answers<'_> {
    fn find(&mut self, names: &Arc<[String]>) -> Result<Option<Answer>, Error> {
        let engine = &mut *self.machine.engine;
        let values = match engine.next_answer() {
            Outcome::Solved { .. } => engine.list_arg(engine.vm.template()).and_then(|cells| {
                export(&cells, engine.heap(), engine.atoms(), &mut Variables::default())
            }),
            Outcome::Failed => return Ok(None),
            Outcome::Threw(ball) => match engine.heap_mut().load(&ball) {
                Ok(ball) => return Err(Error::thrown(engine, ball)),
                Err(error) => Err(error),
            },
            Outcome::Halted(status) => return Err(Error::Halted(status)),
            Outcome::Stopped(Stop::Interrupted) => return Err(Error::Interrupted),
            Outcome::Stopped(Stop::Inferences) => return Err(Error::InferenceLimit),
            Outcome::Stopped(Stop::Deadline) => return Err(Error::TimeLimit),
        };
        let values = values.map_err(|error| Error::raised(engine, error))?;
        engine.streams.flush_all()?;
        Ok(Some(Answer { names: names.clone(), values }))
    }

    fn end(&mut self) -> Result<(), Error> {
        self.state = State::Ended;
        self.machine.end_query();
        Ok(self.machine.engine.streams.flush_all()?)
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let error = match std::mem::replace(&mut self.state, State::Ended) {
            State::Ended => return None,
            State::Refused(error) => Some(error),
            State::Open(names) => match self.find(&names) {
                Ok(Some(answer)) => {
                    self.state = State::Open(names);
                    return Some(Ok(answer));
                }
                outcome => outcome.err(),
            },
        };
        error.or(self.end().err()).map(Err)
    }
}

impl std::iter::FusedIterator for Answers<'_> {}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        let _ = self.end();
    }
}
