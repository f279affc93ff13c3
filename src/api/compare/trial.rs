//! One run of the goal, on a machine of its own.

use std::io;
use std::time::Duration;

use super::Comparison;
use super::Source;
use super::probe::{Goal, Probe};
use super::transcript::{Capture, Transcript};
use crate::OccursCheck;
use crate::api::{Diagnostic, Error};
use crate::kernel::clock::{Instant, thread_time};
use crate::kernel::unify::CheckCounters;
use crate::kernel::vm::{Outcome, Stop};
use crate::system::report::{Draw, Message, draw_plainly};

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
pub(crate) enum Ending {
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

/// The program and its goal, with the size to give the sweep's variable.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) options: &'a Comparison,
    pub(super) size: Option<u64>,
}

/// All that a run shows, apart from its exact time.
pub(crate) struct Observation {
    pub(crate) ending: Ending,
    /// Includes the cost of observing.
    pub(super) elapsed: Duration,
    pub(crate) answers: Transcript,
    pub(crate) output: Transcript,
    pub(super) inferences: u64,
    pub(crate) peak_bytes: usize,
    pub(crate) counters: CheckCounters,
    /// The program set the flag `occurs_check` while it loaded, or while its goal ran.
    pub(super) flag_overridden: bool,
    pub(super) flag_changed: bool,
}

pub(super) struct Trial<'a> {
    subject: Subject<'a>,
    mode: Mode,
    pub(super) probe: Probe,
    /// For loading, and again for the goal.
    pub(super) timeout: Duration,
    /// Where to stop the goal, as a value of [`Probe::inferences`].
    pub(super) last_inference: Option<u64>,
    /// If not, the timeout applies only between answers.
    pub(super) watches_clock: bool,
    flag_overridden: bool,
}

impl<'a> Trial<'a> {
    /// A machine with no input, whose output is thrown away.
    pub(super) fn new(subject: Subject<'a>, mode: Mode) -> Result<Self, Error> {
        let builder = (subject.options.machines)().occurs_check(mode.flag());
        let builder = builder.textbook_check(mode == Mode::Textbook).input(io::empty());
        let probe = Probe::new(builder.output(io::sink()).error_output(io::sink()).build()?);
        let timeout = subject.options.timeout;
        Ok(Self {
            subject,
            mode,
            probe,
            timeout,
            last_inference: None,
            watches_clock: true,
            flag_overridden: false,
        })
    }

    /// Bounds the open query, and returns its deadline.
    fn limit(&mut self, last_inference: Option<u64>) -> Instant {
        let deadline = Instant::now() + self.timeout;
        self.probe.limit(last_inference, self.watches_clock.then_some(deadline));
        deadline
    }

    /// Loads the program, and tells whether that ended in time.
    pub(super) fn load(&mut self) -> Result<bool, Error> {
        let mut errors = Vec::new();
        let refusal = |mut errors: Vec<Diagnostic>, reason: String| {
            errors.push(Diagnostic::new(Message::error(reason), None));
            Err(Error::load(errors))
        };
        for source in &self.subject.options.sources {
            let name = match source {
                Source::File(path) => path.display().to_string(),
                Source::Text { name, .. } => name.clone(),
            };
            let ends = |verb| format!("{name} {verb} while it loads, before the goal");
            match self.probe.load(source, self.timeout) {
                Ok(()) => {}
                Err(Error::TimeLimit) => return Ok(false),
                Err(Error::Interrupted) => return refusal(errors, ends("aborts")),
                Err(Error::Halted(_)) => return refusal(errors, ends("halts")),
                Err(Error::Load { diagnostics, .. }) => errors.extend(diagnostics),
                Err(error) => return Err(error),
            }
        }
        if !errors.is_empty() {
            let mode = self.mode.name();
            return refusal(
                errors,
                format!("the program does not load without errors (check: {mode})"),
            );
        }
        self.flag_overridden = self.probe.occurs_check() != self.mode.flag();
        self.probe.set_occurs_check(self.mode.flag());
        Ok(true)
    }

    fn read_goal(&mut self) -> Result<Goal, Error> {
        let Subject { options, size } = self.subject;
        let mut goal = self.probe.read_goal(&options.goal)?;
        if let (Some(sweep), Some(size)) = (&options.sweep, size)
            && !self.probe.bind(&mut goal, &sweep.variable, size)
        {
            let variable = &sweep.variable;
            return Err(Error::misuse(format!("the goal has no variable {variable} to sweep")));
        }
        Ok(goal)
    }

    /// Runs the goal, and notes its answers in the transcript, if there is one. Returns the CPU time
    /// too. The query stays open, so that no cleanup goal runs beyond the deadline.
    fn solve(
        &mut self,
        mut transcript: Option<&mut Transcript>,
    ) -> Result<(Ending, Duration), Error> {
        let goal = self.read_goal()?;
        self.probe.open_measured(goal, self.subject.options.all);
        let deadline = self.limit(self.last_inference);
        let mut exhausted = Ending::Failure;
        let start = thread_time();
        let elapsed = || thread_time().saturating_sub(start);
        // The machine looks at the clock only when it makes calls.
        for answers in 1_u64.. {
            let outcome = match self.probe.next_answer() {
                Outcome::Solved { more } => {
                    exhausted = Ending::Success;
                    if let Some(transcript) = &mut transcript {
                        let probe = &self.probe;
                        transcript.push(probe.answer_fingerprint(), || probe.brief_answer());
                    }
                    if !more {
                        break;
                    } else if (transcript.is_some() || answers % 1024 == 0)
                        && Instant::now() > deadline
                    {
                        return Ok((Ending::Timeout, elapsed()));
                    }
                    continue;
                }
                outcome => outcome,
            };
            let elapsed = elapsed();
            return Ok((self.ending(outcome).unwrap_or(exhausted), elapsed));
        }
        Ok((exhausted, elapsed()))
    }

    /// Runs the goal without looking at its answers.
    pub(super) fn run(&mut self) -> Result<(Ending, Duration), Error> {
        self.solve(None)
    }

    fn ending(&mut self, outcome: Outcome) -> Option<Ending> {
        Some(match outcome {
            Outcome::Solved { .. } | Outcome::Failed => return None,
            Outcome::Halted(status) => Ending::Halt(status),
            Outcome::Stopped(Stop::Interrupted) => Ending::Abort,
            Outcome::Stopped(_) => Ending::Timeout,
            Outcome::Threw(ball) => match self.probe.identify_ball(&ball) {
                Some((fingerprint, text)) => Ending::Error { fingerprint, text },
                None => Ending::OutOfMemory,
            },
        })
    }

    /// Loads and runs, recording answers and output. `messages` gets those of loading.
    pub(super) fn observe(
        mut self,
        messages: Option<(Box<dyn io::Write + Send>, Draw)>,
    ) -> Result<Observation, Error> {
        let capture = Capture::default();
        self.probe.set_output(capture.clone());
        if let Some((writer, draw)) = messages {
            self.probe.set_error_output(writer, draw);
        }
        let loaded = self.load()?;
        if loaded {
            self.read_goal()?;
        }
        self.probe.set_error_output(Box::new(io::sink()), draw_plainly);
        self.probe.take_check_counters();
        let before = self.probe.inferences();
        let mut answers = Transcript::default();
        let (ending, elapsed) =
            if loaded { self.solve(Some(&mut answers))? } else { (Ending::Timeout, self.timeout) };
        self.probe.flush_output();
        Ok(Observation {
            output: capture.finish(ending.is_complete()),
            ending,
            elapsed,
            answers,
            inferences: self.probe.inferences() - before,
            peak_bytes: self.probe.peak_bytes(),
            counters: self.probe.take_check_counters(),
            flag_overridden: self.flag_overridden,
            flag_changed: loaded && self.probe.occurs_check() != self.mode.flag(),
        })
    }
}
