//! An error or a warning as data, and its plainest drawing.

mod excerpt;

pub(crate) use excerpt::{Excerpt, Positions};

use crate::kernel::compile::{FileId, Origin};
use crate::kernel::syntax::Span;
use crate::system::syntax::SyntaxError;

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

impl From<Origin> for Location {
    fn from(origin: Origin) -> Self {
        Self { file: origin.file, span: Span::at(origin.offset as usize) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) severity: Severity,
    /// The cause, in a sentence.
    pub(crate) text: String,
    pub(crate) location: Option<Location>,
    /// The likely fix.
    pub(crate) help: Option<String>,
    /// Further facts, such as a backtrace. Each may have several lines.
    pub(crate) notes: Vec<String>,
}

impl Message {
    pub(crate) fn new(severity: Severity, text: impl Into<String>) -> Self {
        Self { severity, text: text.into(), location: None, help: None, notes: Vec::new() }
    }

    pub(crate) fn error(text: impl Into<String>) -> Self {
        Self::new(Severity::Error, text)
    }

    pub(crate) fn warning(text: impl Into<String>) -> Self {
        Self::new(Severity::Warning, text)
    }

    pub(crate) fn syntax_error(error: SyntaxError, file: FileId) -> Self {
        Self::error(format!("syntax error: {}", error.message))
            .at(Location { file, span: error.span })
            .help(error.help)
    }

    pub(crate) fn at(self, location: impl Into<Option<Location>>) -> Self {
        Self { location: location.into(), ..self }
    }

    pub(crate) fn help(self, help: Option<impl Into<String>>) -> Self {
        Self { help: help.map(Into::into), ..self }
    }

    pub(crate) fn note(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    /// The same, as it may be drawn.
    pub(crate) fn printable(&self) -> Self {
        Self {
            text: printable(&self.text),
            help: self.help.as_deref().map(printable),
            notes: self.notes.iter().map(|note| printable(note)).collect(),
            ..*self
        }
    }
}

/// Puts a symbol in place of each character that a terminal would obey, but for newline and tab.
pub(crate) fn printable(text: &str) -> String {
    const PICTURES: u32 = 0x2400;
    let symbol = |character: char| match character {
        '\n' | '\t' => Some(character),
        ..' ' => char::from_u32(PICTURES + u32::from(character)),
        _ => Some(character).filter(|_| !character.is_control()),
    };
    text.chars().map(|character| symbol(character).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Makes the text of a message, final newline included.
pub(crate) type Draw = fn(&Message, Option<&Excerpt>) -> String;

pub(crate) fn draw_plainly(message: &Message, excerpt: Option<&Excerpt>) -> String {
    let message = message.printable();
    let place = excerpt.map(|at| format!("{}:{}:{}: ", at.name, at.line, at.column));
    let severity = if message.severity == Severity::Error { "error" } else { "warning" };
    let mut text = format!("{}{severity}: {}\n", place.unwrap_or_default(), message.text);
    let help = message.help.iter().map(|help| ("help", help));
    for (kind, lines) in help.chain(message.notes.iter().map(|note| ("note", note))) {
        text += &format!("  {kind}: {}\n", lines.replace('\n', "\n        "));
    }
    text
}
