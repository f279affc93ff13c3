//! One run of the goal, on a machine of its own.

use std::io;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

use super::naming::readable;
use super::options::CompareOptions;
use super::transcript::{Capture, Transcript, fingerprint};
use crate::engine::Engine;
use crate::stream::Buffering;
use crate::syntax::ReadTerm;
use crate::term::{Cell, atom};
use crate::unify::{CheckCounters, CheckMethod, OccursCheck};
use crate::vm::{Outcome, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Off,
    On,
    Textbook,
}

impl Mode {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Off => "off",
            Self::On => "on",
            Self::Textbook => "textbook",
        }
    }

    fn flag(self) -> OccursCheck {
        if self == Self::Off { OccursCheck::False } else { OccursCheck::True }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Ending {
    Success,
    Failure,
    Error { fingerprint: u64, text: String },
    Halt(i32),
    Abort,
    OutOfMemory,
    Timeout,
}

impl Ending {
    /// Did the program come to its own end?
    pub(super) fn is_complete(&self) -> bool {
        !matches!(self, Self::OutOfMemory | Self::Timeout)
    }

    pub(super) fn same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Error { fingerprint, .. }, Self::Error { fingerprint: other, .. }) => {
                fingerprint == other
            }
            _ => self == other,
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Success => "success",
            Self::Failure => "failure",
            Self::Error { .. } => "error",
            Self::Halt(_) => "halt",
            Self::Abort => "abort",
            Self::OutOfMemory => "out of memory",
            Self::Timeout => "timeout",
        }
    }
}

/// Why nothing can be compared. `None` if the machine has said so itself.
pub(super) struct Obstacle(pub(super) Option<String>);

impl From<String> for Obstacle {
    fn from(reason: String) -> Self {
        Self(Some(reason))
    }
}

/// The program and its goal, with the size to give the sweep's variable.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) options: &'a CompareOptions,
    pub(super) size: Option<i64>,
}

/// All that a run shows, apart from its exact time.
pub(super) struct Observation {
    pub(super) ending: Ending,
    /// Includes the cost of observing.
    pub(super) elapsed: Duration,
    pub(super) answers: Transcript,
    pub(super) output: Transcript,
    pub(super) inferences: u64,
    pub(super) peak_bytes: usize,
    pub(super) counters: CheckCounters,
    /// The program set the flag `occurs_check` while it loaded, or while its goal ran.
    pub(super) flag_overridden: bool,
    pub(super) flag_changed: bool,
}

pub(super) struct Trial<'a> {
    subject: Subject<'a>,
    mode: Mode,
    pub(super) engine: Box<Engine>,
    /// For loading, and again for the goal.
    pub(super) timeout: Duration,
    /// Where to stop the goal, as a value of [`Engine::inferences`].
    pub(super) last_inference: Option<u64>,
    /// If not, the timeout applies only between answers.
    pub(super) watches_clock: bool,
    flag_overridden: bool,
}

impl<'a> Trial<'a> {
    /// A machine with no input, whose output is thrown away.
    pub(super) fn new(subject: Subject<'a>, mode: Mode) -> Result<Self, Obstacle> {
        let mut engine = subject.options.machine.engine()?;
        *engine.vm.occurs_check_mut() = mode.flag();
        if mode == Mode::Textbook {
            engine.vm.set_check_method(CheckMethod::Textbook);
        }
        // Every run draws the same random numbers.
        engine.vm.evaluator_mut().random.seed(1);
        engine.streams.set_user_input(Box::new(io::empty()));
        engine.streams.set_user_output(Box::new(io::sink()), Buffering::Full);
        engine.streams.set_user_error(Box::new(io::sink()));
        let timeout = subject.options.timeout;
        Ok(Self {
            subject,
            mode,
            engine,
            timeout,
            last_inference: None,
            watches_clock: true,
            flag_overridden: false,
        })
    }

    /// Returns the deadline.
    fn open(&mut self, goal: Cell, template: Cell, last_inference: Option<u64>) -> Instant {
        let deadline = Instant::now() + self.timeout;
        self.engine.vm.open_query(goal, template);
        self.engine.vm.limit_query(last_inference, self.watches_clock.then_some(deadline));
        deadline
    }

    /// Loads the files, and tells whether that ended in time.
    pub(super) fn load(&mut self) -> Result<bool, Obstacle> {
        for file in &self.subject.options.files {
            let shown = file.display();
            let name = file.to_str().ok_or_else(|| format!("{shown}: its name is not UTF-8"))?;
            let name = self.engine.atom(name);
            let goal = self.engine.system_term("$consult_file", [name]);
            self.open(goal, Cell::NIL, None);
            match self.engine.next_answer() {
                Outcome::Solved { .. } | Outcome::Failed => self.engine.close_query(),
                Outcome::Stopped(Stop::Interrupted) => {
                    return Err(format!("{shown} aborts while it loads, before the goal").into());
                }
                Outcome::Stopped(_) => return Ok(false),
                Outcome::Threw(ball) => {
                    return Err(self.engine.describe_uncaught(&ball).text.into());
                }
                Outcome::Halted(_) => {
                    return Err(format!("{shown} halts while it loads, before the goal").into());
                }
            }
        }
        if self.engine.reporter.errors > 0 {
            let mode = self.mode.name();
            return Err(format!("the program does not load without errors (check: {mode})").into());
        }
        self.flag_overridden = self.engine.vm.occurs_check() != self.mode.flag();
        *self.engine.vm.occurs_check_mut() = self.mode.flag();
        Ok(true)
    }

    fn read_goal(&mut self) -> Result<ReadTerm, Obstacle> {
        let Subject { options, size } = self.subject;
        let mut read = self.engine.read_query("<goal>", &options.goal).ok_or(Obstacle(None))?;
        if let (Some(sweep), Some(size)) = (&options.sweep, size) {
            let name = &sweep.variable;
            let index = read.variables.iter().position(|variable| variable.name == *name);
            let index = index.ok_or_else(|| format!("the goal has no variable {name} to sweep"))?;
            let size = self.engine.heap_mut().integer(size);
            self.engine.vm.set_parameter(read.variables.remove(index).cell, size);
        }
        Ok(read)
    }

    /// Runs the goal, and shows `on_answer` the names and values of its variables. Returns the CPU
    /// time too. The query stays open, so that no cleanup goal runs beyond the deadline.
    pub(super) fn solve(
        &mut self,
        mut on_answer: Option<impl FnMut(&mut Engine, &[String], Cell)>,
    ) -> Result<(Ending, Duration), Obstacle> {
        let read = self.read_goal()?;
        let shown = read.variables.into_iter().filter(|variable| !variable.name.starts_with('_'));
        let (names, cells): (Vec<_>, Vec<_>) = shown.map(|each| (each.name, each.cell)).unzip();
        let template = self.engine.heap_mut().list(cells).unwrap_or(Cell::NIL);
        let goal = match self.subject.options.all {
            true => read.term,
            false => self.engine.structure("once", [read.term]),
        };
        let deadline = self.open(goal, template, self.last_inference);
        let mut exhausted = Ending::Failure;
        let start = ThreadTime::now();
        // The machine looks at the clock only when it makes calls.
        for answers in 1_u64.. {
            let outcome = match self.engine.next_answer() {
                Outcome::Solved { more } => {
                    exhausted = Ending::Success;
                    if let Some(on_answer) = &mut on_answer {
                        let values = self.engine.vm.template();
                        on_answer(&mut self.engine, &names, values);
                    }
                    if !more {
                        break;
                    } else if (on_answer.is_some() || answers % 1024 == 0)
                        && Instant::now() > deadline
                    {
                        return Ok((Ending::Timeout, start.elapsed()));
                    }
                    continue;
                }
                outcome => outcome,
            };
            let elapsed = start.elapsed();
            return Ok((self.ending(outcome).unwrap_or(exhausted), elapsed));
        }
        Ok((exhausted, start.elapsed()))
    }

    /// Runs the goal without looking at its answers.
    pub(super) fn run(&mut self) -> Result<(Ending, Duration), Obstacle> {
        self.solve(None::<fn(&mut Engine, &[String], Cell)>)
    }

    fn ending(&mut self, outcome: Outcome) -> Option<Ending> {
        let engine = &mut *self.engine;
        let ball = match outcome {
            Outcome::Solved { .. } | Outcome::Failed => return None,
            Outcome::Halted(status) => return Some(Ending::Halt(status)),
            Outcome::Stopped(Stop::Interrupted) => return Some(Ending::Abort),
            Outcome::Stopped(_) => return Some(Ending::Timeout),
            Outcome::Threw(ball) => engine.heap_mut().load(&ball),
        };
        let (resource, memory) =
            (engine.atoms_mut().intern("resource_error"), engine.atom("memory"));
        let is_memory = |&ball: &Cell| {
            let parts = engine.heap().matching::<2>(ball, atom::ERROR);
            parts.and_then(|[formal, _]| engine.heap().matching(formal, resource)) == Some([memory])
        };
        Some(match ball.ok().filter(|ball| !is_memory(ball)) {
            Some(ball) => Ending::Error {
                fingerprint: fingerprint(engine, ball),
                text: engine.describe(ball).text,
            },
            None => Ending::OutOfMemory,
        })
    }

    /// Loads and runs, recording answers and output. `messages` gets those of loading.
    pub(super) fn observe(
        mut self,
        messages: Option<Box<dyn io::Write + Send>>,
    ) -> Result<Observation, Obstacle> {
        let capture = Capture::default();
        self.engine.streams.set_user_output(Box::new(capture.clone()), Buffering::Full);
        if let Some(messages) = messages {
            self.engine.streams.set_user_error(messages);
        }
        let loaded = self.load()?;
        if loaded {
            self.read_goal()?;
        }
        self.engine.streams.set_user_error(Box::new(io::sink()));
        self.engine.vm.reset_check_counters();
        let before = self.engine.vm.inferences();
        let mut answers = Transcript::default();
        let record = |engine: &mut Engine, names: &[String], values: Cell| {
            answers.push(fingerprint(engine, values), || answer_text(engine, names, values));
        };
        let (ending, elapsed) =
            if loaded { self.solve(Some(record))? } else { (Ending::Timeout, self.timeout) };
        // A capture takes anything, and the program's own files are no part of the result.
        let _ = self.engine.streams.flush_all();
        Ok(Observation {
            output: capture.finish(ending.is_complete()),
            ending,
            elapsed,
            answers,
            inferences: self.engine.vm.inferences() - before,
            peak_bytes: self.engine.vm.peak_bytes(),
            counters: self.engine.vm.check_counters(),
            flag_overridden: self.flag_overridden,
            flag_changed: loaded && self.engine.vm.occurs_check() != self.mode.flag(),
        })
    }
}

fn answer_text(engine: &Engine, names: &[String], values: Cell) -> String {
    let values = engine.list_arg(values).unwrap_or_default();
    let named: Vec<_> = values.iter().copied().zip(names.iter().cloned()).collect();
    let texts = readable(engine, &values, &named);
    let bindings = names.iter().zip(texts).filter(|(name, text)| *name != text);
    let bindings: Vec<_> = bindings.map(|(name, text)| format!("{name} = {text}")).collect();
    if bindings.is_empty() { "true".to_owned() } else { bindings.join(", ") }
}
