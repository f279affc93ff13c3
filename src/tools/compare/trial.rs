//! One run of the goal, on a machine of its own.

use std::io;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

use super::options::CompareOptions;
use super::transcript::{Capture, Transcript};
use crate::OccursCheck;
use crate::api::console::{Buffering, CheckCounters, Console, Goal, Outcome, Stop};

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
    pub(super) console: Console,
    /// For loading, and again for the goal.
    pub(super) timeout: Duration,
    /// Where to stop the goal, as a value of [`Console::inferences`].
    pub(super) last_inference: Option<u64>,
    /// If not, the timeout applies only between answers.
    pub(super) watches_clock: bool,
    flag_overridden: bool,
}

impl<'a> Trial<'a> {
    /// A machine with no input, whose output is thrown away.
    pub(super) fn new(subject: Subject<'a>, mode: Mode) -> Result<Self, Obstacle> {
        let mut console = subject.options.machine.console(|builder| {
            let builder = builder.occurs_check(mode.flag()).textbook_check(mode == Mode::Textbook);
            builder.input(io::empty()).output(io::sink()).error_output(io::sink())
        })?;
        // Every run draws the same random numbers.
        console.seed_random(1);
        let timeout = subject.options.timeout;
        Ok(Self {
            subject,
            mode,
            console,
            timeout,
            last_inference: None,
            watches_clock: true,
            flag_overridden: false,
        })
    }

    /// Bounds the open query, and returns its deadline.
    fn limit(&mut self, last_inference: Option<u64>) -> Instant {
        let deadline = Instant::now() + self.timeout;
        self.console.limit(last_inference, self.watches_clock.then_some(deadline));
        deadline
    }

    /// Loads the files, and tells whether that ended in time.
    pub(super) fn load(&mut self) -> Result<bool, Obstacle> {
        for file in &self.subject.options.files {
            let shown = file.display();
            let name = file.to_str().ok_or_else(|| format!("{shown}: its name is not UTF-8"))?;
            self.console.open_file(name);
            self.limit(None);
            match self.console.next_answer() {
                Outcome::Solved { .. } | Outcome::Failed => self.console.close_query(),
                Outcome::Stopped(Stop::Interrupted) => {
                    return Err(format!("{shown} aborts while it loads, before the goal").into());
                }
                Outcome::Stopped(_) => return Ok(false),
                Outcome::Threw(ball) => {
                    return Err(self.console.describe_uncaught(&ball).text.into());
                }
                Outcome::Halted(_) => {
                    return Err(format!("{shown} halts while it loads, before the goal").into());
                }
            }
        }
        if self.console.has_load_errors() {
            let mode = self.mode.name();
            return Err(format!("the program does not load without errors (check: {mode})").into());
        }
        self.flag_overridden = self.console.occurs_check() != self.mode.flag();
        self.console.set_occurs_check(self.mode.flag());
        Ok(true)
    }

    fn read_goal(&mut self) -> Result<Goal, Obstacle> {
        let Subject { options, size } = self.subject;
        let mut goal = self.console.read_goal(&options.goal).ok_or(Obstacle(None))?;
        if let (Some(sweep), Some(size)) = (&options.sweep, size)
            && !self.console.bind(&mut goal, &sweep.variable, size)
        {
            return Err(format!("the goal has no variable {} to sweep", sweep.variable).into());
        }
        Ok(goal)
    }

    /// Runs the goal, and notes its answers in the transcript, if there is one. Returns the CPU time
    /// too. The query stays open, so that no cleanup goal runs beyond the deadline.
    fn solve(
        &mut self,
        mut transcript: Option<&mut Transcript>,
    ) -> Result<(Ending, Duration), Obstacle> {
        let goal = self.read_goal()?;
        self.console.open_measured(goal, self.subject.options.all);
        let deadline = self.limit(self.last_inference);
        let mut exhausted = Ending::Failure;
        let start = ThreadTime::now();
        // The machine looks at the clock only when it makes calls.
        for answers in 1_u64.. {
            let outcome = match self.console.next_answer() {
                Outcome::Solved { more } => {
                    exhausted = Ending::Success;
                    if let Some(transcript) = &mut transcript {
                        let console = &self.console;
                        transcript.push(console.answer_fingerprint(), || console.brief_answer());
                    }
                    if !more {
                        break;
                    } else if (transcript.is_some() || answers % 1024 == 0)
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
        self.solve(None)
    }

    fn ending(&mut self, outcome: Outcome) -> Option<Ending> {
        Some(match outcome {
            Outcome::Solved { .. } | Outcome::Failed => return None,
            Outcome::Halted(status) => Ending::Halt(status),
            Outcome::Stopped(Stop::Interrupted) => Ending::Abort,
            Outcome::Stopped(_) => Ending::Timeout,
            Outcome::Threw(ball) => match self.console.identify_ball(&ball) {
                Some((fingerprint, text)) => Ending::Error { fingerprint, text },
                None => Ending::OutOfMemory,
            },
        })
    }

    /// Loads and runs, recording answers and output. `messages` gets those of loading.
    pub(super) fn observe(
        mut self,
        messages: Option<Box<dyn io::Write + Send>>,
    ) -> Result<Observation, Obstacle> {
        let capture = Capture::default();
        self.console.set_output(capture.clone(), Buffering::Full);
        if let Some(messages) = messages {
            self.console.set_error_output(messages, || false);
        }
        let loaded = self.load()?;
        if loaded {
            self.read_goal()?;
        }
        self.console.set_error_output(io::sink(), || false);
        self.console.take_check_counters();
        let before = self.console.inferences();
        let mut answers = Transcript::default();
        let (ending, elapsed) =
            if loaded { self.solve(Some(&mut answers))? } else { (Ending::Timeout, self.timeout) };
        // A capture takes anything, and the program's own files are no part of the result.
        let _ = self.console.flush_all();
        Ok(Observation {
            output: capture.finish(ending.is_complete()),
            ending,
            elapsed,
            answers,
            inferences: self.console.inferences() - before,
            peak_bytes: self.console.peak_bytes(),
            counters: self.console.take_check_counters(),
            flag_overridden: self.flag_overridden,
            flag_changed: loaded && self.console.occurs_check() != self.mode.flag(),
        })
    }
}
