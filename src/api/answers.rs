//! A query while it runs: its answers one by one, pausing it, and setting it aside.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::prompt_text::{self, Length};
use super::transfer::{Variables, export};
use super::{Answer, Error, Machine};
use crate::kernel::term::{self, atom};
use crate::kernel::vm::Pause;
use crate::system::engine::Engine;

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
    Open(Shown),
    Refused(Error),
    /// The query has ended, or a [`Detached`] has taken it over.
    Ended,
}

/// What the answers of a query show.
#[derive(Debug)]
pub(super) struct Shown {
    /// One for each value in the template.
    pub(super) names: Arc<[String]>,
    pub(super) is_at_prompt: bool,
}

impl Shown {
    /// The answer that the open query has just found.
    fn answer(&self, engine: &Engine, may_have_more: bool) -> term::Result<Answer> {
        let template = engine.vm.template();
        let [values, residuals] =
            engine.heap().matching(template, atom::MINUS).expect("the template is a pair");
        let (mut names, mut cells, mut text) = (self.names.clone(), engine.list_arg(values)?, None);
        if self.is_at_prompt {
            text = Some(prompt_text::answer(engine, &names, template, Length::Shortened)?.text);
            let all = self.names.iter().cloned().zip(cells);
            let (shown, values): (Vec<_>, _) =
                all.filter(|(name, _)| !name.starts_with('_')).unzip();
            (names, cells) = (shown.into(), values);
        }
        cells.extend(engine.list_arg(residuals)?);
        let terms = export(&cells, engine.heap(), engine.atoms(), &mut Variables::default())?;
        Ok(Answer { names, terms, may_have_more, text })
    }
}

/// How far [`Answers::step`] has come.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The next answer.
    Answer(Answer),
    /// There are no more answers, and the query has ended.
    Done,
    /// The budget is spent. The next step goes on from here.
    Unfinished,
    /// The query wants to read, and its [input](crate::Builder::input) has given
    /// [`WouldBlock`](std::io::ErrorKind::WouldBlock). The next step tries that read again.
    NeedsInput,
}

/// A query that is still open in its machine, but does not borrow it. [`Answers::detach`] makes
/// one, and [`Machine::resume`] goes on with it.
///
/// The query ends, and its cleanup goals run, when the machine is next used for anything else.
#[derive(Debug)]
#[must_use = "without it the query cannot be resumed"]
pub struct Detached {
    ticket: Ticket,
    state: State,
}

/// Tells one detachment from every other in the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ticket(u64);

impl<'m> Answers<'m> {
    pub(super) fn new(machine: &'m mut Machine, opened: Result<Shown, Error>) -> Self {
        Self { machine, state: opened.map_or_else(State::Refused, State::Open) }
    }

    /// Looks for the next answer, but pauses after about this many inferences, or when no input is
    /// ready. Each step makes some progress, and flushes the output.
    ///
    /// A built-in predicate or a closure is never paused halfway. The query's own limits count all
    /// its steps together, and its time limit also the time between them.
    ///
    /// ```
    /// use herbrand::{Machine, Step};
    ///
    /// let mut machine = Machine::new()?;
    /// let mut answers = machine.query("between(1, inf, N), N > 5000").answers();
    /// assert_eq!(answers.step(100)?, Step::Unfinished);
    /// let Step::Answer(answer) = answers.step(1_000_000)? else { unreachable!() };
    /// assert_eq!(answer.to_string(), "N = 5001");
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for the iterator. An error ends the query, so every later step gives [`Step::Done`].
    pub fn step(&mut self, inferences: u64) -> Result<Step, Error> {
        self.advance(Some(inferences.max(1)))
    }

    /// Gives up the borrow of the machine and leaves the query open, so that the two can be kept
    /// side by side in a struct, or sent to another thread.
    ///
    /// ```
    /// let mut machine = herbrand::Machine::new()?;
    /// let mut query = machine.query("member(X, [a, b])").answers().detach();
    /// for expected in ["X = a", "X = b"] {
    ///     let mut answers = machine.resume(query)?;
    ///     assert_eq!(answers.next().unwrap()?.to_string(), expected);
    ///     query = answers.detach();
    /// }
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    pub fn detach(mut self) -> Detached {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let ticket = Ticket(NEXT.fetch_add(1, Ordering::Relaxed));
        self.machine.detached = Some(ticket);
        Detached { ticket, state: std::mem::replace(&mut self.state, State::Ended) }
    }

    /// With no budget, it never pauses.
    fn advance(&mut self, budget: Option<u64>) -> Result<Step, Error> {
        let step = match &self.state {
            State::Ended => return Ok(Step::Done),
            State::Open(shown) => self.machine.advance(shown, budget),
            State::Refused(_) => Ok(Step::Done),
        };
        if !matches!(step, Err(_) | Ok(Step::Done)) {
            return step;
        }
        let step = match std::mem::replace(&mut self.state, State::Ended) {
            State::Refused(error) => Err(error),
            _ => step,
        };
        let ended = self.end();
        step.and_then(|step| ended.map(|()| step))
    }

    pub(super) fn end(&mut self) -> Result<(), Error> {
        self.state = State::Ended;
        self.machine.finish()
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.advance(None) {
            Ok(Step::Answer(answer)) => Some(Ok(answer)),
            Ok(_) => None,
            Err(error) => Some(Err(error)),
        }
    }
}

impl std::iter::FusedIterator for Answers<'_> {}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        if !matches!(self.state, State::Ended) {
            let _ = self.end();
        }
    }
}

impl Machine {
    fn advance(&mut self, shown: &Shown, budget: Option<u64>) -> Result<Step, Error> {
        let outcome = match budget {
            Some(inferences) => self.engine.step(inferences),
            None => Ok(self.engine.next_answer()),
        };
        let step = match outcome {
            Err(Pause::Budget) => Step::Unfinished,
            Err(Pause::Input) => Step::NeedsInput,
            Ok(outcome) => match self.conclude(outcome)? {
                Some(more) => Step::Answer(
                    (shown.answer(&self.engine, more))
                        .map_err(|error| Error::raised(&mut self.engine, error))?,
                ),
                None => return Ok(Step::Done),
            },
        };
        self.engine.streams.flush_all()?;
        Ok(step)
    }

    /// Goes on with a query that was [detached](Answers::detach). To end that query, drop the result.
    ///
    /// # Errors
    /// [`Error::Misuse`] if the query is another machine's, or has been ended by a later query,
    /// load or other change of this one.
    pub fn resume(&mut self, query: Detached) -> Result<Answers<'_>, Error> {
        match self.detached.take_if(|ticket| *ticket == query.ticket) {
            Some(_) => Ok(Answers { machine: self, state: query.state }),
            None => Err(Error::misuse("the detached query is not the one open in this machine")),
        }
    }
}
