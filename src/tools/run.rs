//! Running a program: consult its files, run its goals, and choose the exit status.

use std::io::ErrorKind;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;

use super::options::RunOptions;
use super::{status, terminal, toplevel};
use crate::api::console::{Console, Message, Outcome};

/// Why the steps of a run stop early.
enum Ending {
    /// A goal did not succeed. The prompt may still follow.
    Goal(i32),
    Exit(i32),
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
    let status = run_program(&mut console, &options);
    console.run_halt_goals();
    let status = match console.flush_all() {
        Ok(()) => status,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => status::CLOSED_PIPE,
        Err(error) => {
            console.emit(&Message::error(format!("cannot write output: {error}")));
            status::ERROR
        }
    };
    // The system takes the memory back faster than freeing it clause by clause would.
    std::mem::forget(console);
    status
}

fn run_program(console: &mut Console, options: &RunOptions) -> i32 {
    if let Break(Ending::Goal(status) | Ending::Exit(status)) =
        options.files.iter().try_for_each(|file| consult(console, Path::new(file)))
    {
        return status;
    }
    let has_goal = !options.goals.is_empty() || console.has_main();
    let mut status = match run_goals(console, &options.goals) {
        Continue(()) => status::SUCCESS,
        Break(Ending::Goal(status)) => status,
        Break(Ending::Exit(status)) => return status,
    };
    if options.interactive || !has_goal {
        status = match toplevel::run(console) {
            Break(status) => return status,
            Continue(()) => status::SUCCESS,
        };
    }
    if console.has_load_errors() { status::ERROR } else { status }
}

fn consult(console: &mut Console, file: &Path) -> ControlFlow<Ending> {
    let Some(name) = file.to_str() else {
        let text = format!("cannot load {}: its name is not valid UTF-8", file.display());
        console.emit(&Message::error(text));
        return Break(Ending::Exit(status::ERROR));
    };
    console.open_file(name);
    solve(console, "consult/1")
}

fn run_goals(console: &mut Console, goals: &[String]) -> ControlFlow<Ending> {
    for text in goals {
        if !console.open_goal(text) {
            return Break(Ending::Goal(status::ERROR));
        }
        let outcome = solve(console, text.trim().trim_end_matches('.'));
        console.remember_query(text);
        outcome?;
    }
    console.open_main().map_or(Continue(()), |name| solve(console, &name))
}

/// Runs the open query once, and reports any outcome but success.
fn solve(console: &mut Console, name: &str) -> ControlFlow<Ending> {
    let outcome = console.next_answer();
    console.close_query();
    let (message, status) = match outcome {
        Outcome::Solved { .. } => return Continue(()),
        Outcome::Halted(status) => return Break(Ending::Exit(status)),
        Outcome::Threw(ball) => (console.describe_uncaught(&ball), status::ERROR),
        Outcome::Stopped(_) => (Message::warning("execution aborted"), status::ERROR),
        Outcome::Failed => (Message::warning(format!("the goal `{name}` failed")), status::FAILURE),
    };
    console.emit(&message);
    Break(Ending::Goal(status))
}
