//! The `herbrand` command: its options, the prompt, and how messages are drawn.

mod answer;
mod compare;
mod draw;
mod options;
mod prompt;
mod run;
mod terminal;
mod toplevel;
mod unify;

use std::process::ExitCode;

use clap::Parser;

use options::{Command, Tool};

/// The exit statuses that are not `halt/1`'s.
mod status {
    pub(super) const SUCCESS: i32 = 0;
    pub(super) const FAILURE: i32 = 1;
    pub(super) const ERROR: i32 = 2;
    /// What a shell reports for a process that a closed pipe ended.
    pub(super) const CLOSED_PIPE: i32 = 141;
}

/// Runs the `herbrand` command on the arguments of the process.
pub fn run_command_line() -> ExitCode {
    let command = Command::parse();
    let status = match command.tool {
        Some(Tool::Unify(options)) => unify::run(&options),
        Some(Tool::Compare(options)) => compare::run(&options),
        None => run::run(command.run),
    };
    // Like the operating system, keep the low byte.
    ExitCode::from(status as u8)
}
