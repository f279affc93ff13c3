//! The `herbrand` command: its options, the prompt, and how messages are drawn.

mod check;
mod compare;
mod draw;
mod options;
mod prompt;
mod reports;
mod run;
mod terminal;
mod testing;
mod toplevel;
mod typeahead;
#[cfg(not(no_libraries))]
mod unify;

use std::process::ExitCode;

use clap::Parser;

use options::{Command, Tool};

/// The exit statuses that are not `halt/1`'s.
mod status {
    use std::io::{self, ErrorKind, Write};

    use crate::api::console::printable;

    pub(super) const SUCCESS: i32 = 0;
    pub(super) const FAILURE: i32 = 1;
    pub(super) const ERROR: i32 = 2;
    /// What a shell reports for a process that a closed pipe ended.
    pub(super) const CLOSED_PIPE: i32 = 141;

    /// Reports an error where there is no machine to do it.
    pub(super) fn complain(reason: &str) {
        let _ = writeln!(io::stderr(), "error: {}", printable(reason));
    }

    /// `status` if the output was written. Any other failure than a closed pipe is reported.
    pub(super) fn after_output(written: io::Result<()>, status: i32) -> i32 {
        match written.and_then(|()| io::stdout().flush()) {
            Ok(()) => status,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => CLOSED_PIPE,
            Err(error) => {
                complain(&format!("cannot write output: {error}"));
                ERROR
            }
        }
    }
}

/// Runs the `herbrand` command on the arguments of the process.
pub fn run_command_line() -> ExitCode {
    let has_controls = |word: std::ffi::OsString| word.to_string_lossy().contains(char::is_control);
    let status = match Command::try_parse() {
        #[cfg(not(no_libraries))]
        Ok(Command { tool: Some(Tool::Unify(options)), .. }) => unify::run(&options),
        Ok(Command { tool: Some(Tool::Compare(options)), .. }) => compare::run(&options),
        Ok(Command { tool: None, run }) => run::run(run),
        // Clap would pass on an escape sequence in a word that it quotes.
        Err(reply) if reply.use_stderr() && std::env::args_os().any(has_controls) => {
            status::complain(reply.to_string().trim_start_matches("error: ").trim_end());
            status::ERROR
        }
        // Bad usage, or the text of `--help` or `--version`.
        Err(reply) => status::after_output(reply.print(), reply.exit_code()),
    };
    // Like the operating system, keep the low byte.
    ExitCode::from(status as u8)
}
