//! Running a program: consult its files, run its goals, and choose the exit status.

use std::io::ErrorKind;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::options::RunOptions;
use super::prompt::interrupts;
use super::{check, status, terminal, testing, toplevel};
use crate::api::console::{Console, Message, Outcome};
use crate::kernel::vm::Stop;

/// The time for cleanup goals, or for listing the tests that have not run, once the limit has passed.
const GRACE: Duration = Duration::from_secs(1);

/// Why the steps of a run stop early.
pub(super) enum Ending {
    /// A goal did not succeed. The prompt may still follow.
    Goal(i32),
    Exit(i32),
}

/// A machine, and what lasts from one of the run's queries to the next.
pub(super) struct Session {
    pub(super) console: Console,
    /// The seconds of `--time-limit`, and when a query is stopped for it.
    limit: Option<(f64, Instant)>,
    /// What has cut the run short, for a report.
    pub(super) fault: Option<String>,
}

pub(super) fn run(mut options: RunOptions) -> i32 {
    options.separate_script_arguments();
    let mut console = match options.console() {
        Ok(console) => console,
        Err(reason) => {
            status::complain(&reason);
            return status::ERROR;
        }
    };
    terminal::attach(&mut console);
    let extra = if options.testing.test.is_empty() { Duration::ZERO } else { GRACE };
    let deadline = |seconds| Instant::now() + Duration::from_secs_f64(seconds) + extra;
    let limit = options.time_limit.map(|seconds| (seconds, deadline(seconds)));
    let mut session = Session { console, limit, fault: None };
    let watchdog = limit.map(watch_the_time);
    let status = if options.testing.check {
        let (status, report) = check::run(&mut session, &options);
        drop(watchdog);
        testing::write_report(options.testing.report_file.as_deref(), &report, status)
    } else {
        let status = match options.profile || options.profile_stacks.is_some() {
            true => run_profiled(&mut session, &options),
            false => run_program(&mut session, &options),
        };
        let has_time = limit.is_none_or(|(_, deadline)| Instant::now() < deadline);
        if has_time && options.testing.test.is_empty() {
            session.console.run_halt_goals();
        }
        drop(watchdog);
        let status = flush(&mut session.console, status);
        testing::write_reports(&session, &options, status)
    };
    // The system takes the memory back faster than freeing it clause by clause would.
    std::mem::forget(session);
    status
}

fn flush(console: &mut Console, status: i32) -> i32 {
    match console.flush_all() {
        Ok(()) => status,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => status::CLOSED_PIPE,
        Err(error) => {
            console.emit(&Message::error(format!("cannot write output: {error}")));
            status::ERROR
        }
    }
}

fn out_of_time(seconds: f64) -> String {
    format!("the time limit of {seconds} s was reached")
}

/// Ends a process that the machine cannot stop, such as one that waits for input, unless the
/// result has been dropped by then.
fn watch_the_time((seconds, deadline): (f64, Instant)) -> Sender<()> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let wait = deadline.saturating_duration_since(Instant::now()) + 2 * GRACE;
        if receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            terminal::restore();
            status::complain(&out_of_time(seconds));
            std::process::exit(status::ERROR);
        }
    });
    sender
}

fn run_profiled(session: &mut Session, options: &RunOptions) -> i32 {
    let write_stacks = |console: &mut Console, stacks: &str| {
        let Some(path) = &options.profile_stacks else { return true };
        let failed = |error| format!("cannot write {}: {error}", path.display());
        std::fs::write(path, stacks)
            .map_err(|error| console.emit(&Message::error(failed(error))))
            .is_ok()
    };
    // A file that cannot be written is reported before the run.
    if !write_stacks(&mut session.console, "") {
        return status::ERROR;
    }
    session.console.start_profile();
    let status = run_program(session, options);
    let stacks = session.console.finish_profile();
    if write_stacks(&mut session.console, &stacks) { status } else { status::ERROR }
}

fn run_program(session: &mut Session, options: &RunOptions) -> i32 {
    let is_sealed = !options.testing.test.is_empty();
    let load = |session: &mut Session| {
        testing::prepare(session, options)?;
        if !is_sealed {
            options.files.iter().try_for_each(|file| consult(session, Path::new(file)))?;
            testing::start_coverage(session, options)?;
        }
        Continue(())
    };
    if let Break(Ending::Goal(status) | Ending::Exit(status)) = load(session) {
        return status;
    }
    let has_goal = is_sealed || !options.goals.is_empty() || session.console.has_main();
    let ended = match is_sealed {
        true => testing::run_sealed(session, options),
        false => run_goals(session, &options.goals),
    };
    let mut status = match ended {
        Continue(()) => status::SUCCESS,
        Break(Ending::Goal(status)) => status,
        Break(Ending::Exit(status)) => return status,
    };
    if options.interactive || !has_goal {
        status = match toplevel::run(&mut session.console) {
            Break(status) => return status,
            Continue(()) => status::SUCCESS,
        };
    }
    if session.console.has_load_errors() { status::ERROR } else { status }
}

fn consult(session: &mut Session, file: &Path) -> ControlFlow<Ending> {
    let Some(name) = file.to_str() else {
        let text = format!("cannot load {}: its name is not valid UTF-8", file.display());
        session.console.emit(&Message::error(text));
        return Break(Ending::Exit(status::ERROR));
    };
    session.load_by(name, |console| console.open_file(name))
}

fn run_goals(session: &mut Session, goals: &[String]) -> ControlFlow<Ending> {
    for text in goals {
        if !session.console.open_goal(text) {
            return Break(Ending::Goal(status::ERROR));
        }
        let outcome = session.solve(text.trim().trim_end_matches('.'));
        session.console.remember_goal(text, outcome.is_continue());
        outcome?;
    }
    session.console.open_main().map_or(Continue(()), |name| session.solve(&name))
}

impl Session {
    /// Runs the query that `open` opens, which loads a file of the command line.
    pub(super) fn load_by(
        &mut self,
        name: &str,
        open: impl FnOnce(&mut Console),
    ) -> ControlFlow<Ending> {
        self.console.grant_source(Some(name));
        open(&mut self.console);
        let ended = self.solve("consult/1");
        self.console.grant_source(None);
        ended
    }

    /// Runs the open query once, and reports any outcome but success.
    pub(super) fn solve(&mut self, name: &str) -> ControlFlow<Ending> {
        let ended = self.solve_quietly();
        if let Break(Ending::Goal(status::FAILURE)) = ended {
            self.console.emit(&Message::warning(format!("the goal `{name}` failed")));
        }
        ended
    }

    /// The same, but failure gets no message.
    pub(super) fn solve_quietly(&mut self) -> ControlFlow<Ending> {
        let deadline = self.limit.map(|(_, deadline)| deadline);
        self.console.limit_time(deadline);
        let outcome = interrupts::next_answer(&mut self.console);
        self.console.close_query_by(deadline.map(|deadline| deadline + GRACE));
        let (message, ending) = match (outcome, self.limit) {
            (Outcome::Solved { .. }, _) => return Continue(()),
            (Outcome::Failed, _) => return Break(Ending::Goal(status::FAILURE)),
            (Outcome::Halted(status), _) => return Break(Ending::Exit(status)),
            (Outcome::Threw(ball), None) => {
                (self.console.diagnose_uncaught(&ball), Ending::Goal(status::ERROR))
            }
            // Looking for a loop would take time that the limit does not allow for.
            (Outcome::Threw(ball), Some(_)) => {
                (self.console.describe_uncaught(&ball), Ending::Goal(status::ERROR))
            }
            (Outcome::Stopped(Stop::Deadline), Some((seconds, _))) => {
                (Message::error(out_of_time(seconds)), Ending::Exit(status::ERROR))
            }
            (Outcome::Stopped(_), _) => {
                (Message::warning("execution aborted"), Ending::Goal(status::ERROR))
            }
        };
        self.console.emit(&message);
        self.fault = Some(message.text);
        Break(ending)
    }
}
