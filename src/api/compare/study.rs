//! The runs of one comparison, and what follows from them.
//!
//! Each mode is observed once, for its results and its counters. Those that end are then timed in
//! turn, with nothing recorded. A last run profiles the check.

use std::fmt;
use std::time::Duration;

use super::Watcher;
use super::blame::{Blame, blame};
use super::transcript::{Difference, Transcript};
use super::trial::{Ending, Mode, Observation, Subject, Trial};
use super::verdict;
use crate::api::{Error, Location};

/// What was found for one mode of the check.
pub struct Column {
    pub(super) mode: Mode,
    pub(crate) seen: Observation,
    /// CPU times, ascending. There are none if the program did not come to its own end.
    pub(crate) times: Vec<Duration>,
}

impl Column {
    /// `off`, `on` or `textbook`.
    pub fn mode(&self) -> &'static str {
        self.mode.name()
    }

    /// `success`, `failure`, `error`, `halt`, `abort`, `out of memory` or `timeout`.
    pub fn outcome(&self) -> &'static str {
        self.seen.ending.name()
    }

    /// The first 10,000 answers, each shortened to a line.
    pub fn answers(&self) -> impl Iterator<Item = &str> {
        self.seen.answers.texts()
    }

    /// The first 10,000 lines of output, shortened.
    pub fn output(&self) -> impl Iterator<Item = &str> {
        self.seen.output.texts()
    }

    /// The median processor time, unless the run was cut short for want of time or memory.
    pub fn seconds(&self) -> Option<f64> {
        self.spread().map(|[_, median, _]| median)
    }

    /// The calls of predicates.
    pub fn inferences(&self) -> u64 {
        self.seen.inferences
    }

    /// The bindings for which a term was looked into.
    pub fn checks(&self) -> u64 {
        self.seen.counters.checks
    }

    /// The work of those checks.
    pub fn cells_visited(&self) -> u64 {
        self.seen.counters.cells_visited
    }

    /// The bindings that would have made a cyclic term.
    pub fn cycles_refused(&self) -> u64 {
        self.seen.counters.cycles_refused
    }

    /// The least, the median and the greatest time, in seconds.
    pub(crate) fn spread(&self) -> Option<[f64; 3]> {
        let last = self.times.len().checked_sub(1)?;
        let at = |index: usize| self.times[index].as_secs_f64();
        Some([at(0), at(last / 2).midpoint(at(last.div_ceil(2))), at(last)])
    }
}

impl fmt::Debug for Column {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Column").field(&self.mode()).field(&self.outcome()).finish_non_exhaustive()
    }
}

pub(crate) struct Ratio {
    pub(crate) value: f64,
    /// `None` after one run, which shows no noise.
    pub(crate) within_noise: Option<bool>,
}

/// Whether the check changes one kind of result.
pub(crate) enum Agreement {
    Same,
    /// With the first difference, if it came early enough to be kept.
    Different(Option<Difference>),
    /// A run was cut short before any difference showed.
    Unknown,
}

impl Agreement {
    pub(crate) fn is_same(&self) -> Option<bool> {
        match self {
            Self::Same => Some(true),
            Self::Different(_) => Some(false),
            Self::Unknown => None,
        }
    }
}

/// The runs of a comparison, or those for one size of a sweep.
pub struct Study {
    pub(super) size: Option<u64>,
    /// Off, on, and perhaps the textbook's.
    pub(super) columns: Vec<Column>,
    pub(crate) blame: Blame,
}

impl fmt::Debug for Study {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Study").field(&self.verdict()).finish_non_exhaustive()
    }
}

impl Study {
    /// The value of the sweep's variable.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// The findings with the check off, with it on, and with the textbook's if that was asked for.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Whether and where the run needed the check, in a sentence.
    pub fn verdict(&self) -> String {
        verdict::verdict(self)
    }

    /// Sentences that qualify the verdict and the figures.
    pub fn notes(&self) -> Vec<&'static str> {
        verdict::notes(self)
    }

    /// The clause in which the check first refused a binding, unless that was in the goal itself, in
    /// a directive or in an asserted clause.
    pub fn clause_at_fault(&self) -> Option<&Location> {
        self.blame.refusal.as_ref()?.place.source.as_ref()
    }

    /// Only the `first` study of a comparison shows the program's warnings.
    pub(super) fn make(
        subject: Subject,
        modes: &[Mode],
        first: bool,
        watcher: &dyn Watcher,
    ) -> Result<Self, Error> {
        let size = subject.options.sweep.as_ref().zip(subject.size);
        let size = size.map(|(sweep, size)| format!("{} = {size}: ", sweep.variable));
        let step = |activity: &str| watcher.step(&(size.clone().unwrap_or_default() + activity));
        let mut columns = Vec::new();
        for &mode in modes {
            step(&format!("observing, check {}", mode.name()));
            let messages = (first && mode == Mode::Off).then(|| watcher.messages());
            let seen = Trial::new(subject, mode)?.observe(messages)?;
            columns.push(Column { mode, seen, times: Vec::new() });
        }
        for round in 0..subject.options.runs as usize {
            // No mode always comes first.
            for index in (round..).take(modes.len()).map(|turn| turn % modes.len()) {
                let column = &mut columns[index];
                step(&format!("timing, check {}", column.mode.name()));
                if column.seen.ending.is_complete() {
                    column.times.extend(time(subject, column)?);
                }
            }
        }
        columns.iter_mut().for_each(|column| column.times.sort_unstable());
        step("profiling");
        let blame = blame(subject, &columns[1].seen)?;
        Ok(Self { size: subject.size, columns, blame })
    }

    pub(super) fn off(&self) -> &Observation {
        &self.columns[0].seen
    }

    pub(super) fn on(&self) -> &Observation {
        &self.columns[1].seen
    }

    /// The median time of a checking mode over that with the check off.
    pub(crate) fn ratio(&self, column: &Column) -> Option<Ratio> {
        /// Differences smaller than these are noise, however steady the runs were.
        const SECONDS: f64 = 50e-6;
        const FRACTION: f64 = 0.02;
        let [least, median, greatest] = column.spread().filter(|_| column.mode != Mode::Off)?;
        let [off_least, off, off_greatest] = self.columns[0].spread().filter(|off| off[1] > 0.0)?;
        let overlap = least <= off_greatest && off_least <= greatest;
        let slight = (median - off).abs() < SECONDS.max(FRACTION * off);
        let within_noise = (column.times.len() > 1 || slight).then_some(overlap || slight);
        Some(Ratio { value: median / off, within_noise })
    }

    /// The outcome, the answers and the output with the check off and on, each with its name.
    pub(crate) fn agreements(&self) -> [(&'static str, Agreement); 3] {
        agreements(self.off(), self.on())
    }

    /// Did the check refuse a binding? `None` if it had not when the run was cut short.
    pub fn needed(&self) -> Option<bool> {
        let [off, on] = [self.off(), self.on()].map(|seen| seen.counters.cycles_refused);
        // With the check off, `unify_with_occurs_check/2` alone refuses.
        let off_went_as_far =
            self.off().ending.is_complete() || self.off().inferences >= self.on().inferences;
        if self.blame.refusal.is_some() || (on > off && (off_went_as_far || off == 0)) {
            return Some(true);
        }
        self.on().ending.is_complete().then_some(false)
    }
}

/// One CPU time for a mode whose observed run ended.
fn time(subject: Subject, column: &Column) -> Result<Option<Duration>, Error> {
    let mut trial = Trial::new(subject, column.mode)?;
    // A run that is a little slower than the observed one should count too.
    trial.timeout *= 2;
    if !trial.load()? {
        return Ok(None);
    }
    // Watching the clock would slow the machine, so inferences bound a run that turns out endless.
    trial.watches_clock = false;
    trial.last_inference = Some(trial.probe.inferences() + 4 * column.seen.inferences + (1 << 24));
    let (ending, elapsed) = trial.run()?;
    Ok(ending.is_complete().then_some(elapsed))
}

pub(super) fn agreements(
    left: &Observation,
    right: &Observation,
) -> [(&'static str, Agreement); 3] {
    let complete = [left, right].map(|seen| seen.ending.is_complete());
    let outcome = match (&left.ending, &right.ending) {
        (Ending::Timeout, Ending::Timeout) => Agreement::Unknown,
        (left, right) if left.same_as(right) => Agreement::Same,
        _ => Agreement::Different(None),
    };
    [
        ("outcome", outcome),
        ("answers", agreement([&left.answers, &right.answers], complete)),
        ("output", agreement([&left.output, &right.output], complete)),
    ]
}

fn agreement(transcripts: [&Transcript; 2], complete: [bool; 2]) -> Agreement {
    let [left, right] = transcripts;
    let difference = left.first_difference(right);
    // A run that was cut short says nothing of the entries that it did not finish.
    let is_settled = |difference: &Difference| {
        (0..2).all(|side| complete[side] || difference.position as u64 <= transcripts[side].count)
    };
    match (complete, difference) {
        ([true, true], _) if left.same_as(right) => Agreement::Same,
        ([true, true], difference) => Agreement::Different(difference),
        (_, Some(difference)) if is_settled(&difference) => Agreement::Different(Some(difference)),
        _ => Agreement::Unknown,
    }
}
