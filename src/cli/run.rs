//! Running a program: consult its files, run its goals, and choose the exit status.

use std::io::{ErrorKind, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;

use super::options::RunOptions;
use super::{status, terminal, toplevel};
use crate::engine::Engine;
use crate::report::Message;
use crate::term::Cell;
use crate::vm::Outcome;

/// Why the steps of a run stop early.
enum Ending {
    /// A goal did not succeed. The prompt may still follow.
    Goal(i32),
    Exit(i32),
}

pub(super) fn run(mut options: RunOptions) -> i32 {
    options.separate_script_arguments();
    let mut engine = match options.engine() {
        Ok(engine) => engine,
        Err(reason) => {
            let _ = writeln!(std::io::stderr(), "error: {reason}");
            return status::ERROR;
        }
    };
    terminal::attach(&mut engine);
    let status = run_program(&mut engine, &options);
    let status = match engine.streams.flush_all() {
        Ok(()) => status,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => status::CLOSED_PIPE,
        Err(error) => {
            engine.emit(&Message::error(format!("cannot write output: {error}")));
            status::ERROR
        }
    };
    // The system takes the memory back faster than freeing it clause by clause would.
    std::mem::forget(engine);
    status
}

fn run_program(engine: &mut Engine, options: &RunOptions) -> i32 {
    if let Break(Ending::Goal(status) | Ending::Exit(status)) =
        options.files.iter().try_for_each(|file| consult(engine, Path::new(file)))
    {
        return status;
    }
    let has_goal = !options.goals.is_empty() || engine.loading.main.is_some();
    let mut status = match run_goals(engine, &options.goals) {
        Continue(()) => status::SUCCESS,
        Break(Ending::Goal(status)) => status,
        Break(Ending::Exit(status)) => return status,
    };
    if options.interactive || !has_goal {
        status = match toplevel::run(engine) {
            Break(status) => return status,
            Continue(()) => status::SUCCESS,
        };
    }
    if engine.reporter.errors > 0 { status::ERROR } else { status }
}

fn consult(engine: &mut Engine, file: &Path) -> ControlFlow<Ending> {
    let Some(name) = file.to_str() else {
        let text = format!("cannot load {}: its name is not valid UTF-8", file.display());
        engine.emit(&Message::error(text));
        return Break(Ending::Exit(status::ERROR));
    };
    let name = engine.atom(name);
    let goal = engine.system_term("$consult_file", [name]);
    solve(engine, goal, "consult/1")
}

fn run_goals(engine: &mut Engine, goals: &[String]) -> ControlFlow<Ending> {
    for text in goals {
        let Some(query) = engine.read_query("<goal>", text) else {
            return Break(Ending::Goal(status::ERROR));
        };
        let goal = engine.traced_query(query.term);
        solve(engine, goal, text.trim().trim_end_matches('.'))?;
    }
    let main = engine.loading.main.take();
    let Some(Ok(goal)) = main.map(|record| engine.heap_mut().load(&record)) else {
        return Continue(());
    };
    let name = engine.show_goal(goal);
    // `main` may stand for `main/1`.
    let text = engine.show(goal);
    engine.reporter.query =
        if name == "main" { format!("{text} ; {text}(_)") } else { text }.into();
    let goal = engine.system_term("$run_main", [goal]);
    solve(engine, goal, &name)
}

/// Runs a goal once, and reports any outcome but success.
fn solve(engine: &mut Engine, goal: Cell, name: &str) -> ControlFlow<Ending> {
    let (message, status) = match engine.solve_once(goal) {
        Outcome::Solved { .. } => return Continue(()),
        Outcome::Halted(status) => return Break(Ending::Exit(status)),
        Outcome::Threw(ball) => (engine.describe_uncaught(&ball), status::ERROR),
        Outcome::Stopped(_) => (Message::warning("execution aborted"), status::ERROR),
        Outcome::Failed => (Message::warning(format!("the goal `{name}` failed")), status::FAILURE),
    };
    engine.emit(&message);
    Break(Ending::Goal(status))
}
