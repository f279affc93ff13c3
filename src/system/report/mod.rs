//! The wording of errors and warnings, as functions of a read-only [`Scene`].

mod absent;
mod backtrace;
mod errors;
mod excerpt;
mod slips;
mod suggestions;
mod undefined;

pub(crate) use excerpt::{Excerpt, Positions};
pub(crate) use suggestions::{alternatives, similar};

use crate::kernel::compile::{FileId, Module, Origin, strip_module};
use crate::kernel::syntax::{Span, WriteOptions, chars};
use crate::kernel::term::{Cell, Functor};
use crate::system::engine::Engine;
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

/// A look at an engine that can change nothing in it. Every message is worded from one.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a>(&'a Engine);

impl Engine {
    pub(crate) fn scene(&self) -> Scene<'_> {
        Scene(self)
    }
}

impl std::ops::Deref for Scene<'_> {
    type Target = Engine;

    fn deref(&self) -> &Engine {
        self.0
    }
}

impl Scene<'_> {
    /// The arguments of `term`, if it is `name/N`.
    pub(crate) fn parts<const N: usize>(&self, term: Cell, name: &str) -> Option<[Cell; N]> {
        self.heap().matching(term, self.atoms().find(name)?)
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
    pub(crate) fn show_predicate(&self, module: Module, functor: Functor) -> String {
        let name = self.show(functor.name().into());
        let text = match self.operators.is_operator(functor.name()) {
            true if !name.starts_with(char::is_lowercase) => {
                format!("({name})/{}", functor.arity())
            }
            _ if name.ends_with(chars::is_symbol) => format!("{name} /{}", functor.arity()),
            _ => format!("{name}/{}", functor.arity()),
        };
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
