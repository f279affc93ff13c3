//! Errors and warnings for the user, apart from how they are drawn.

use super::Engine;
use crate::compile::FileId;
use crate::database::Files;
use crate::syntax::{ReadTerm, Span, WriteOptions, line_column, read_whole_term};
use crate::term::{Cell, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    pub(crate) file: FileId,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) severity: Severity,
    pub(crate) text: String,
    pub(crate) location: Option<Location>,
    /// The likely fix.
    pub(crate) help: Option<String>,
}

impl Message {
    pub(crate) fn new(severity: Severity, text: impl Into<String>) -> Self {
        Self { severity, text: text.into(), location: None, help: None }
    }

    pub(crate) fn at(self, location: Option<Location>) -> Self {
        Self { location, ..self }
    }

    fn plain(&self, files: &Files) -> String {
        let place = self.location.and_then(|location| {
            let file = files.get(location.file)?;
            let (line, column) = line_column(&file.text, location.span.start);
            Some(format!("{}:{line}:{column}: ", file.name))
        });
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        let help = self.help.as_ref().map(|help| format!("  help: {help}\n"));
        format!(
            "{}{severity}: {}\n{}",
            place.unwrap_or_default(),
            self.text,
            help.unwrap_or_default()
        )
    }
}

#[derive(Default)]
pub(crate) struct Reporter {
    /// The number of errors reported while loading.
    pub(crate) errors: usize,
    /// While this is set, those errors are kept here as plain text, and neither written nor counted.
    pub(crate) held: Option<Vec<String>>,
}

impl Engine {
    pub(crate) fn report(&mut self, message: Message) {
        if let (Some(held), Severity::Error) = (&mut self.reporter.held, message.severity) {
            return held.push(message.plain(&self.database.files).trim_end().to_owned());
        }
        self.reporter.errors += usize::from(message.severity == Severity::Error);
        self.emit(&message);
    }

    /// Writes a message without counting it as a load error.
    pub(crate) fn emit(&mut self, message: &Message) {
        self.streams.write_error(&message.plain(&self.database.files));
    }

    /// What a ball means, in a sentence.
    pub(crate) fn describe(&mut self, ball: Cell) -> Message {
        Message::new(Severity::Error, self.show(ball))
    }

    /// The same for the ball that ended the last query, with where it came from.
    pub(crate) fn describe_uncaught(&mut self, ball: &Record) -> Message {
        let ball = self.store.heap.load(ball).unwrap_or_else(|error| self.ball(error, None));
        self.describe(ball)
    }

    pub(crate) fn show_goal(&self, goal: Cell) -> String {
        self.show(goal)
    }

    /// Reads a query, or reports its syntax error.
    pub(crate) fn read_query(&mut self, name: &str, text: &str) -> Option<ReadTerm> {
        let options = self.read_options();
        let (heap, atoms) = (&mut self.store.heap, &mut self.atoms);
        let read = read_whole_term(text, heap, atoms, &self.operators, &options);
        read.map_err(|error| {
            let text = format!("{name}: syntax error: {}", error.message);
            self.emit(&Message::new(Severity::Error, text));
        })
        .ok()
    }

    /// A term as a message quotes it.
    pub(crate) fn show(&self, term: Cell) -> String {
        let options = WriteOptions { max_depth: 12, ..WriteOptions::writeq() };
        self.term_text(term, &options).unwrap_or_else(|_| "...".to_owned())
    }
}

/// Cuts a text to about `length` bytes.
pub(crate) fn clipped(mut text: String, length: usize) -> String {
    if text.len() > length {
        text.truncate(text.floor_char_boundary(length));
        text.push_str("...");
    }
    text
}
