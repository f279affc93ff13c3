//! The results of the tests that have run, kept for a report where no program can change them.

use super::location;
use crate::kernel::arith::unix_time;
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Roots;
use crate::system::extension::{Context, Kept, State, counted};
use crate::system::report::{Location, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Passed,
    Failed,
    /// Its condition did not hold.
    Skipped,
    Blocked,
    Fixme,
    /// A file did not load cleanly, or the run did not end as it should.
    Error,
}

impl Verdict {
    pub(crate) const NAMES: &[(&str, Self)] = &[
        ("passed", Self::Passed),
        ("failed", Self::Failed),
        ("skipped", Self::Skipped),
        ("blocked", Self::Blocked),
        ("fixme", Self::Fixme),
        ("error", Self::Error),
    ];
}

#[derive(Clone, Debug)]
pub(crate) struct TestResult {
    pub(crate) unit: String,
    /// With the values of the case, for a test that has several.
    pub(crate) name: String,
    pub(crate) location: Option<Location>,
    pub(crate) seconds: f64,
    pub(crate) verdict: Verdict,
    /// Why it failed or did not run. The first line is a sentence of its own.
    pub(crate) message: String,
    /// What it wrote to `user_output` and `user_error`.
    pub(crate) output: String,
}

#[derive(Default)]
pub(crate) struct Log {
    pub(crate) results: Vec<TestResult>,
    /// When the running test began.
    started: Option<f64>,
    /// The last failure that was reported.
    failure: String,
    /// The time and the output of the test that has just ended.
    ended: Option<(f64, String)>,
    bytes: usize,
    charge: counted::Charge,
}

impl Kept for Log {
    fn add_roots(&self, _: &mut Roots) {}
}

impl State for Log {}

impl Log {
    pub(super) fn note_failure(&mut self, message: &Message) {
        let help = message.help.iter().map(|help| format!("help: {help}"));
        let lines = [message.text.clone()].into_iter().chain(message.notes.clone()).chain(help);
        self.failure = lines.collect::<Vec<_>>().join("\n");
    }
}

pub(super) fn clear(_: &mut Context, log: &mut Log, []: [Cell; 0]) -> Result<bool> {
    *log = Log::default();
    Ok(true)
}

/// Starts the clock, and diverts the output. It fails inside another test.
pub(super) fn start(cx: &mut Context, log: &mut Log, []: [Cell; 0]) -> Result<bool> {
    if log.started.is_some() {
        return Ok(false);
    }
    cx.streams_mut().divert_output();
    log.started = Some(unix_time());
    Ok(true)
}

pub(super) fn stop(cx: &mut Context, log: &mut Log, []: [Cell; 0]) -> Result<bool> {
    let seconds = log.started.take().map_or(0.0, |started| (unix_time() - started).max(0.0));
    log.ended = Some((seconds, cx.streams_mut().end_diversion()));
    Ok(true)
}

/// Passes on the messages that were diverted while a file loaded.
pub(super) fn show_output(cx: &mut Context, log: &mut Log, []: [Cell; 0]) -> Result<bool> {
    if let Some((_, output)) = &log.ended {
        cx.streams_mut().write_error(output);
    }
    Ok(true)
}

/// `'$log_result'(Unit, Name, Place, Verdict, Remark)`. A failure with no remark has the message
/// that was last reported. The tests of a run inside a test are left out.
pub(super) fn add(
    cx: &mut Context,
    log: &mut Log,
    [unit, name, place, verdict, remark]: [Cell; 5],
) -> Result<bool> {
    if log.started.is_some() {
        return Ok(true);
    }
    let verdict = cx.choice(verdict, Verdict::NAMES).unwrap_or(Verdict::Error);
    let (seconds, output) = log.ended.take().unwrap_or_default();
    let [unit, name, remark] =
        [unit, name, remark].map(|text| cx.atomic_text(text).unwrap_or_default().into_owned());
    let is_failure = matches!(verdict, Verdict::Failed | Verdict::Error);
    let message = if is_failure && remark.is_empty() { log.failure.clone() } else { remark };
    log.bytes += size_of::<TestResult>() + unit.len() + name.len() + message.len() + output.len();
    log.charge.set(log.bytes);
    let location = location(cx, place);
    log.results.push(TestResult { unit, name, location, seconds, verdict, message, output });
    Ok(true)
}

/// Forgets the time and the output of a file that has loaded cleanly.
pub(super) fn skip(_: &mut Context, log: &mut Log, []: [Cell; 0]) -> Result<bool> {
    log.ended = None;
    Ok(true)
}
