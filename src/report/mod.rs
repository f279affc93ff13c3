//! Errors and warnings for the user, apart from how they are drawn.

mod absent;
mod backtrace;
mod calls;
mod errors;
mod excerpt;
mod last_calls;
mod slips;
mod suggestions;
mod tabling;
mod undefined;

pub(crate) use excerpt::Excerpt;
pub(crate) use suggestions::{alternatives, similar};

use std::sync::Arc;

use crate::compile::{FileId, Module, Origin, strip_module};
use crate::engine::Engine;
use crate::syntax::{Span, SyntaxError, WriteOptions};
use crate::term::{Cell, Functor};
use crate::vm::Parts;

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
}

/// Makes the text of a message, final newline included.
pub(crate) type Draw = fn(&Message, Option<&Excerpt>) -> String;

fn draw_plainly(message: &Message, excerpt: Option<&Excerpt>) -> String {
    let place = excerpt.map(|at| format!("{}:{}:{}: ", at.name, at.line, at.column));
    let severity = if message.severity == Severity::Error { "error" } else { "warning" };
    let mut text = format!("{}{severity}: {}\n", place.unwrap_or_default(), message.text);
    let help = message.help.iter().map(|help| ("help", help));
    for (kind, lines) in help.chain(message.notes.iter().map(|note| ("note", note))) {
        text += &format!("  {kind}: {}\n", lines.replace('\n', "\n        "));
    }
    text
}

pub(crate) struct Reporter {
    /// The number of errors reported while loading.
    pub(crate) errors: usize,
    /// While this is set, those errors are kept here as plain text, and neither written nor counted.
    pub(crate) held: Option<Vec<String>>,
    pub(crate) draw: Draw,
    /// Would text for `user_error` appear on a line that other output has left open?
    pub(crate) is_mid_line: fn() -> bool,
    /// The text of the running query, where the search for a clause to blame starts.
    pub(crate) query: Arc<str>,
    /// The text of the query before it at the prompt, for `why/0`.
    pub(crate) previous_query: Option<Arc<str>>,
    positions: excerpt::Positions,
}

impl Default for Reporter {
    fn default() -> Self {
        Self {
            errors: 0,
            query: Arc::default(),
            previous_query: None,
            held: None,
            draw: draw_plainly,
            is_mid_line: || false,
            positions: excerpt::Positions::default(),
        }
    }
}

impl Engine {
    /// Writes a message about the program being loaded.
    pub(crate) fn report(&mut self, message: Message) {
        if self.reporter.held.is_some() && message.severity == Severity::Error {
            let text = self.drawn(&message, draw_plainly);
            return self.reporter.held.get_or_insert_default().push(text.trim_end().to_owned());
        }
        self.reporter.errors += usize::from(message.severity == Severity::Error);
        self.emit(&message);
    }

    /// Writes a message without counting it as a load error.
    pub(crate) fn emit(&mut self, message: &Message) {
        let text = self.drawn(message, self.reporter.draw);
        self.write_on_new_line(&text);
    }

    /// Writes to `user_error`, below any unfinished output on the same screen.
    pub(crate) fn write_on_new_line(&mut self, text: &str) {
        // This flushes `user_output`.
        self.streams.write_error("");
        let before = if (self.reporter.is_mid_line)() { "\n" } else { "" };
        self.streams.write_error(&format!("{before}{text}"));
    }

    fn drawn(&mut self, message: &Message, draw: Draw) -> String {
        draw(message, message.location.and_then(|location| self.excerpt(location)).as_ref())
    }

    /// Reads a query, or reports its syntax error as being in a file called `name`.
    pub(crate) fn read_query(&mut self, name: &str, text: &str) -> Option<crate::syntax::ReadTerm> {
        self.reporter.query = text.into();
        let options = self.program_read_options();
        let Parts { heap, atoms, database } = self.vm.parts();
        let mut file =
            || database.files.register(crate::database::SourceFile::from_text(name, text));
        match crate::syntax::read_whole_term(text, heap, atoms, &self.operators, &options) {
            Ok(mut read) => {
                if let Some(objection) = read.liberties.objection.take() {
                    let file = file();
                    self.warn_about_query(*objection, file);
                }
                Some(read)
            }
            Err(error) => {
                let file = file();
                self.emit(&self.program_syntax_error(error, file));
                None
            }
        }
    }

    /// A term as a message quotes it: short, and with its variables called `_A`, `_B` and so on.
    pub(crate) fn show(&self, term: Cell) -> String {
        self.show_with(term, self.variable_letters(term))
    }

    fn variable_letters(&self, term: Cell) -> Vec<(Cell, String)> {
        let names = ('A'..='Z').map(|letter| format!("_{letter}"));
        self.heap().variables(term).into_iter().zip(names).collect()
    }

    pub(crate) fn show_with(&self, term: Cell, variable_names: Vec<(Cell, String)>) -> String {
        const LONGEST: usize = 240;
        let depth = if self.heap().tree_size_at_most(term, LONGEST) { 0 } else { 6 };
        let options = WriteOptions { max_depth: depth, variable_names, ..WriteOptions::writeq() };
        clipped(self.term_text(term, &options).unwrap_or_else(|_| "...".to_owned()), LONGEST)
    }

    /// The same, without the module.
    pub(crate) fn show_goal(&self, goal: Cell) -> String {
        self.show(strip_module(self.heap(), Module::USER, goal).map_or(goal, |(_, plain)| plain))
    }

    /// `name/arity`, with the module unless that is `user` or part of the system.
    pub(crate) fn show_predicate(&mut self, module: Module, functor: Functor) -> String {
        let indicator = self.heap_mut().indicator(functor);
        let mut text = self.show(indicator);
        if text.starts_with('(') && self.text(functor.name()).starts_with(char::is_lowercase) {
            text = format!("{}/{}", self.text(functor.name()), functor.arity());
        }
        if module == Module::USER || self.database().is_built_in(module) {
            return text;
        }
        format!("{}:{text}", self.show(module.0.into()))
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
