//! `--check`: loading files without their effects, and listing what is wrong with them in a form
//! that editors read.

use std::io;

use serde_json::{Value, json};

use super::options::RunOptions;
use super::reports::Format;
use super::run::Session;
use super::status;
use crate::api::console::supervision::{Argument, Place};
use crate::api::console::{Buffering, Message, printable};
use crate::system::report::Severity;

/// How long the hooks and the conditions of one file may take.
const SECONDS: f64 = 20.0;

/// Gives the exit status and the report.
pub(super) fn run(session: &mut Session, options: &RunOptions) -> (i32, String) {
    let console = &mut session.console;
    console.take_messages();
    console.set_input(io::empty());
    console.set_output(io::sink(), Buffering::Full);
    console.set_error_output(io::sink(), || false);
    console.forbid_changes_to_files();
    let mut found = Vec::new();
    for (index, file) in options.files.iter().enumerate() {
        let name = file.to_string_lossy();
        let mut ended = session.load_by(&name, |console| {
            console.open_system_goal(
                "$check_file",
                [Argument::Atom(&name), Argument::Seconds(SECONDS)],
            );
        });
        if ended.is_continue() && index + 1 == options.files.len() {
            session.console.open_system_goal("$warn_of_undefined", []);
            ended = session.solve("check/0");
        }
        let start = Place { file: name.into_owned(), line: 1, column: 1 };
        let fault = session.fault.take().map(|text| (Message::error(text), None));
        let messages = session.console.take_messages().into_iter().chain(fault);
        found.extend(messages.map(|(message, place)| (message, place.unwrap_or(start.clone()))));
        if ended.is_break() {
            break;
        }
    }
    let has_errors = found.iter().any(|(message, _)| message.severity == Severity::Error);
    let report = match options.testing.report {
        Some(Format::Json) => {
            let diagnostics: Value = found.iter().map(as_json).collect();
            format!("{:#}\n", json!({ "version": 1, "diagnostics": diagnostics }))
        }
        _ => found.iter().map(as_line).collect(),
    };
    (if has_errors { status::ERROR } else { status::SUCCESS }, report)
}

fn severity(message: &Message) -> &'static str {
    if message.severity == Severity::Error { "error" } else { "warning" }
}

fn as_line((message, Place { file, line, column }): &(Message, Place)) -> String {
    let help = message.help.as_ref().map(|help| format!(" (help: {help})")).unwrap_or_default();
    let text = format!("{file}:{line}:{column}: {}: {}{help}", severity(message), message.text);
    printable(&text).replace('\n', " ") + "\n"
}

fn as_json((message, place): &(Message, Place)) -> Value {
    json!({
        "file": place.file,
        "line": place.line,
        "column": place.column,
        "severity": severity(message),
        "message": message.text,
        "help": message.help,
        "notes": message.notes,
    })
}
