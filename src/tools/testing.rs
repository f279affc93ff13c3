//! `--test`, and the reports on tests and on coverage.

use std::io::{self, Write};
use std::ops::ControlFlow::{self, Continue};
use std::path::Path;

use super::options::RunOptions;
use super::reports::{self, coverage};
use super::run::{Ending, Session};
use super::{draw, status};
use crate::api::console::Buffering;
use crate::api::console::supervision::{Argument, Entry};

/// The time for one test under `--test`, unless an option gives another.
const USUAL_SECONDS: f64 = 10.0;

/// Tells the library of tests what the options ask of it, if anything.
pub(super) fn prepare(session: &mut Session, options: &RunOptions) -> ControlFlow<Ending> {
    let (testing, is_sealed) = (&options.testing, !options.testing.test.is_empty());
    if testing.report.is_some() {
        // Messages about loading go into the report, where colour has no place.
        session.console.set_draw(draw::draw_without_colour);
        if testing.report_file.is_none() {
            // Standard output is for the report alone.
            session.console.set_output(io::stderr(), Buffering::Line);
        }
    }
    if is_sealed {
        session.console.set_input(io::empty());
    } else if testing.report.is_none() && testing.test_timeout.is_none() {
        return Continue(());
    }
    let each = testing.test_timeout.unwrap_or(if is_sealed { USUAL_SECONDS } else { 0.0 });
    // The library ends the tests in time, and so has time left to list those that have not run.
    let whole = options.time_limit.filter(|_| is_sealed).unwrap_or(0.0);
    let keeps_log = Argument::Atom(if testing.report.is_some() { "true" } else { "false" });
    session.console.open_system_goal(
        "$configure_tests",
        [Argument::Seconds(each), Argument::Seconds(whole), keeps_log],
    );
    session.solve("set_test_options/1")
}

/// Loads the tests, seals them, loads the program and runs the tests.
pub(super) fn run_sealed(session: &mut Session, options: &RunOptions) -> ControlFlow<Ending> {
    let load = |session: &mut Session, file: &std::ffi::OsString| {
        let name = file.to_string_lossy();
        session.load_by(&name, |console| {
            console.open_system_goal("$load_for_tests", [Argument::Atom(&name)])
        })
    };
    options.testing.test.iter().try_for_each(|file| load(session, file))?;
    session.console.open_system_goal("$seal_tests", []);
    session.solve("run_tests")?;
    options.files.iter().try_for_each(|file| load(session, file))?;
    start_coverage(session, options)?;
    session.console.open_system_goal("$run_sealed_tests", []);
    session.solve_quietly()
}

pub(super) fn start_coverage(session: &mut Session, options: &RunOptions) -> ControlFlow<Ending> {
    if !options.testing.counts_clauses() {
        return Continue(());
    }
    session.console.open_system_goal("$count_clauses", []);
    session.solve("--coverage")
}

/// Writes what the options ask for, after a run that has ended with `status`, and gives the status.
pub(super) fn write_reports(session: &Session, options: &RunOptions, mut status: i32) -> i32 {
    let testing = &options.testing;
    let mut clauses = session.console.covered_clauses();
    clauses.sort_by(|one, other| one.place.cmp(&other.place));
    // The helpers in a file of tests are no part of the program, if that has files of its own.
    let is_tests = |file: &str| {
        testing
            .test
            .iter()
            .any(|it| *it == *file || Path::new(it).with_added_extension("pl") == Path::new(file))
    };
    if clauses.iter().any(|clause| !is_tests(&clause.place.file)) {
        clauses.retain(|clause| !is_tests(&clause.place.file));
    }
    if testing.coverage {
        let _ = io::stderr().write_all(coverage::table(&clauses).as_bytes());
    }
    if let Some(path) = &testing.lcov {
        status = write_report(Some(path), &coverage::lcov(&clauses), status);
    }
    let Some(format) = testing.report else { return status };
    let mut entries = session.console.test_log();
    // A run that has gone wrong must not look sound in its report.
    let unexplained = status != status::SUCCESS && !entries.iter().any(reports::is_failure);
    let fault = match &session.fault {
        None if unexplained => Some(format!("the run ended with status {status}")),
        None if entries.is_empty() => Some("no test was run".to_owned()),
        fault => fault.clone(),
    };
    entries.extend(fault.map(|message| Entry {
        unit: "run".to_owned(),
        name: "tests".to_owned(),
        place: None,
        seconds: 0.0,
        outcome: "error",
        message,
        output: String::new(),
    }));
    if status == status::SUCCESS && entries.iter().any(reports::is_failure) {
        status = status::FAILURE;
    }
    let report = reports::render(format, &entries, testing.counts_clauses().then_some(&clauses));
    write_report(testing.report_file.as_deref(), &report, status)
}

/// Writes to the file, or else to standard output. Gives `status` unless that fails.
pub(super) fn write_report(path: Option<&Path>, text: &str, status: i32) -> i32 {
    let Some(path) = path else {
        return status::after_output(io::stdout().write_all(text.as_bytes()), status);
    };
    match std::fs::write(path, text) {
        Ok(()) => status,
        Err(error) => {
            status::complain(&format!("cannot write {}: {error}", path.display()));
            status::ERROR
        }
    }
}
