//! Errors and warnings for the user, apart from how they are drawn.

use super::Engine;
use crate::compile::FileId;
use crate::database::Files;
use crate::syntax::{Span, WriteOptions, line_column};
use crate::term::Cell;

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
}

impl Engine {
    pub(crate) fn report(&mut self, message: Message) {
        self.reporter.errors += usize::from(message.severity == Severity::Error);
        self.streams.write_error(&message.plain(&self.database.files));
    }

    /// A term as a message quotes it.
    pub(crate) fn show(&self, term: Cell) -> String {
        let options = WriteOptions { max_depth: 12, ..WriteOptions::writeq() };
        self.term_text(term, &options).unwrap_or_else(|_| "...".to_owned())
    }
}
