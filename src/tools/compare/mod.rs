//! `herbrand compare`: the options, the progress bar and the JSON around [`Comparison`].

mod json;
mod options;
mod progress;

pub(super) use options::CompareOptions;

use std::io::{self, Write};

use super::{status, terminal};
use crate::Error;
use crate::compare::{Comparison, Report};
use progress::Progress;

/// Returns the exit status.
pub(super) fn run(options: &CompareOptions) -> i32 {
    let Some(report) = compare(options) else { return status::ERROR };
    let text = if options.json { json::report(options, &report) } else { report.to_string() };
    let printed = io::stdout().write_all(text.as_bytes());
    if let Some((path, picture)) = options.svg.as_ref().zip(report.svg())
        && let Err(error) = std::fs::write(path, picture)
    {
        status::complain(&format!("cannot write {}: {error}", path.display()));
        return status::ERROR;
    }
    status::after_output(printed, status::SUCCESS)
}

/// Says why, if there is no report.
fn compare(options: &CompareOptions) -> Option<Report> {
    let console = options.machine.console(|builder| builder);
    let machines = console.inspect_err(|reason| status::complain(reason)).ok()?.into_builder();
    let mut comparison = Comparison::new(&options.goal)
        .machines(machines)
        .all_answers(options.all)
        .runs(options.runs)
        .timeout(options.timeout)
        .textbook(options.textbook);
    comparison = options.files.iter().fold(comparison, Comparison::file);
    if let Some(sweep) = &options.sweep {
        comparison = comparison.sweep(&sweep.variable, sweep.sizes.iter().copied());
    }
    let report = comparison.run_watched(&Progress::new());
    report.inspect_err(complain).ok()
}

fn complain(error: &Error) {
    if error.diagnostics().is_empty() {
        status::complain(&error.to_string());
    }
    for diagnostic in error.diagnostics() {
        let _ = write!(io::stderr(), "{}", diagnostic.drawn(terminal::takes_colour(&io::stderr())));
    }
}
