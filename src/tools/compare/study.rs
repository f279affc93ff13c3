//! The runs of one comparison, and what follows from them.
//!
//! Each mode is observed once, for its results and its counters. Those that end are then timed in
//! turn, with nothing recorded. A last run profiles the check.

use std::time::Duration;

use super::blame::{Blame, blame};
use super::progress::Progress;
use super::transcript::{Difference, Transcript};
use super::trial::{Ending, Mode, Observation, Obstacle, Subject, Trial};

/// What was found for one mode.
pub(super) struct Column {
    pub(super) mode: Mode,
    pub(super) seen: Observation,
    /// CPU times, ascending. There are none if the program did not come to its own end.
    pub(super) times: Vec<Duration>,
}

impl Column {
    /// The least, the median and the greatest time, in seconds.
    pub(super) fn spread(&self) -> Option<[f64; 3]> {
        let last = self.times.len().checked_sub(1)?;
        let at = |index: usize| self.times[index].as_secs_f64();
        Some([at(0), at(last / 2).midpoint(at(last.div_ceil(2))), at(last)])
    }

    pub(super) fn median(&self) -> Option<f64> {
        self.spread().map(|[_, median, _]| median)
    }
}

pub(super) struct Ratio {
    pub(super) value: f64,
    /// `None` after one run, which shows no noise.
    pub(super) within_noise: Option<bool>,
}

/// Whether the check changes one kind of result.
pub(super) enum Agreement {
    Same,
    /// With the first difference, if it came early enough to be kept.
    Different(Option<Difference>),
    /// A run was cut short before any difference showed.
    Unknown,
}

impl Agreement {
    pub(super) fn is_same(&self) -> Option<bool> {
        match self {
            Self::Same => Some(true),
            Self::Different(_) => Some(false),
            Self::Unknown => None,
        }
    }
}

pub(super) struct Study {
    pub(super) size: Option<i64>,
    /// Off, on, and perhaps the textbook's.
    pub(super) columns: Vec<Column>,
    pub(super) blame: Blame,
}

impl Study {
    /// Only the `first` study of a command shows the program's warnings.
    pub(super) fn make(
        subject: Subject,
        modes: &[Mode],
        first: bool,
        progress: &Progress,
    ) -> Result<Self, Obstacle> {
        let mut columns = Vec::new();
        for &mode in modes {
            progress.step(subject, &format!("observing, check {}", mode.name()));
            let observe = |loud: bool| {
                Trial::new(subject, mode)?.observe(loud.then(|| progress.error_stream()))
            };
            // A later run that does not load is repeated, to show why.
            let seen = match first && mode == Mode::Off {
                true => observe(true)?,
                false => observe(false).or_else(|_| observe(true))?,
            };
            columns.push(Column { mode, seen, times: Vec::new() });
        }
        for round in 0..subject.options.runs as usize {
            // No mode always comes first.
            for index in (round..).take(modes.len()).map(|turn| turn % modes.len()) {
                let column = &mut columns[index];
                progress.step(subject, &format!("timing, check {}", column.mode.name()));
                if column.seen.ending.is_complete() {
                    column.times.extend(time(subject, column)?);
                }
            }
        }
        columns.iter_mut().for_each(|column| column.times.sort_unstable());
        progress.step(subject, "profiling");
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
    pub(super) fn ratio(&self, column: &Column) -> Option<Ratio> {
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
    pub(super) fn agreements(&self) -> [(&'static str, Agreement); 3] {
        agreements(self.off(), self.on())
    }

    /// Did the check refuse a binding? `None` if it had not when the run was cut short.
    pub(super) fn needed(&self) -> Option<bool> {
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
fn time(subject: Subject, column: &Column) -> Result<Option<Duration>, Obstacle> {
    let mut trial = Trial::new(subject, column.mode)?;
    // A run that is a little slower than the observed one should count too.
    trial.timeout *= 2;
    if !trial.load()? {
        return Ok(None);
    }
    // Watching the clock would slow the machine, so inferences bound a run that turns out endless.
    trial.watches_clock = false;
    trial.last_inference =
        Some(trial.console.inferences() + 4 * column.seen.inferences + (1 << 24));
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
