//! Errors and warnings as data: what went wrong, where, and how the command would show it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::kernel::compile::{Origin, Site};
use crate::kernel::syntax::{Span, TokenKind, line_column, tokens};
use crate::system::engine::Engine;
use crate::system::report::{self, Excerpt, Message, draw_plainly};

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something could not be read or done.
    Error,
    /// It was done, but is probably a mistake.
    Warning,
}

/// A piece of a source text. `Display` writes `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    file: String,
    line: usize,
    column: usize,
    span: Range<usize>,
}

impl Location {
    /// The name of the file, or the name under which the text was loaded.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line on which the piece starts, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which it starts, in characters and counting from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// Its bytes in the text, as UTF-8.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    fn new(excerpt: &Excerpt, span: Range<usize>) -> Self {
        Self { file: excerpt.name.clone(), line: excerpt.line, column: excerpt.column, span }
    }

    /// A piece of a text that the engine holds.
    pub(super) fn in_program(engine: &Engine, at: report::Location) -> Option<Self> {
        Some(Self::new(&engine.excerpt(at)?, at.span.range()))
    }

    /// A whole clause, up to its full stop. An asserted clause has no location.
    pub(super) fn of_clause(engine: &Engine, origin: Origin) -> Option<Self> {
        let start = origin.offset as usize;
        let file = engine.database().files.get(origin.file)?;
        let text = file.text.get(start..)?;
        let stop =
            tokens(text, engine.flags.extended_syntax).find(|token| token.kind == TokenKind::End);
        let length = stop.map_or(text.len(), |token| token.span.start + ".".len());
        let Excerpt { line, column, .. } = engine.excerpt(origin.into())?;
        Some(Self { file: file.name.clone(), line, column, span: start..start + length })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// An error or a warning about a program or a query.
///
/// `Display` writes `file:line:column: severity: message`, with the help and the notes on further
/// lines. [`render`](Self::render) also quotes the source.
///
/// ```
/// use herbrand::{Machine, Severity};
///
/// let error = Machine::new()?.consult_text("good(1).\nbad(2 3).").unwrap_err();
/// let [diagnostic] = error.diagnostics() else { unreachable!() };
/// assert_eq!(diagnostic.severity(), Severity::Error);
/// assert_eq!(diagnostic.location().unwrap().line(), 2);
/// assert!(diagnostic.render().contains("2 | bad(2 3)."));
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone)]
pub struct Diagnostic(Arc<Contents>);

struct Contents {
    message: Message,
    excerpt: Option<Excerpt>,
    location: Option<Location>,
}

impl Diagnostic {
    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        match self.0.message.severity {
            report::Severity::Error => Severity::Error,
            report::Severity::Warning => Severity::Warning,
        }
    }

    /// The text at fault, if that is known.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The cause, in a sentence.
    pub fn message(&self) -> &str {
        &self.0.message.text
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.0.message.help.as_deref()
    }

    /// Further facts, such as a backtrace. Each may have several lines.
    pub fn notes(&self) -> &[String] {
        &self.0.message.notes
    }

    /// The text that the `herbrand` command shows, with the source line and a mark under the fault,
    /// and without colour.
    pub fn render(&self) -> String {
        self.drawn(false)
    }

    pub(crate) fn drawn(&self, in_colour: bool) -> String {
        draw(&self.0.message, self.0.excerpt.as_ref(), in_colour)
    }

    /// `excerpt` is that of the message's location.
    pub(super) fn new(message: Message, excerpt: Option<Excerpt>) -> Self {
        let place = excerpt.as_ref().zip(message.location);
        let location = place.map(|(excerpt, at)| Location::new(excerpt, at.span.range()));
        Self(Arc::new(Contents { message, excerpt, location }))
    }

    /// A message about a text that the engine holds.
    pub(super) fn in_program(engine: &Engine, message: Message) -> Self {
        let excerpt = message.location.and_then(|location| engine.excerpt(location));
        Self::new(message, excerpt)
    }

    /// A message about any other text.
    pub(super) fn in_text(message: Message, name: &str, text: &str, span: Span) -> Self {
        let excerpt = Excerpt::new(name, text, span, line_column(text, span.start));
        let location = Some(Location::new(&excerpt, span.range()));
        Self(Arc::new(Contents { message, excerpt: Some(excerpt), location }))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(draw_plainly(&self.0.message, self.0.excerpt.as_ref()).trim_end())
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Diagnostic").field(&self.to_string()).finish()
    }
}

/// A clause that was running when an exception was thrown. See [`Error::backtrace`](crate::Error::backtrace).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    predicate: String,
    location: Option<Location>,
}

impl Frame {
    /// Such as `allowed/2`, with the module in front unless that is `user`.
    pub fn predicate(&self) -> &str {
        &self.predicate
    }

    /// The whole clause, unless it was asserted.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    pub(super) fn new(engine: &Engine, Site { module, functor, origin }: Site) -> Self {
        let predicate = engine.show_predicate(module, functor);
        Self { predicate, location: Location::of_clause(engine, origin) }
    }
}

/// A message with its source line and a mark under the fault.
pub(crate) fn draw(message: &Message, excerpt: Option<&Excerpt>, in_colour: bool) -> String {
    let message = &message.printable();
    let level = match message.severity {
        report::Severity::Error => Level::ERROR,
        report::Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(&message.text));
    if let Some(at) = excerpt {
        let mark = AnnotationKind::Primary.span(at.marked.clone());
        let snippet = Snippet::source(&at.source).path(&at.name).line_start(at.line);
        group = group.element(snippet.annotation(mark));
    }
    let help = message.help.iter().map(|help| Level::HELP.message(help));
    group = group.elements(help.chain(message.notes.iter().map(|note| Level::NOTE.message(note))));

    let renderer = if in_colour { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.render(&[group]) + "\n";
    let Some(at) = excerpt else {
        // The renderer puts a margin under the title, even with no source beside it.
        let margin = message.text.split('\n').count();
        let lines = text.split_inclusive('\n').enumerate();
        return lines.filter_map(|(index, line)| (index != margin).then_some(line)).collect();
    };
    // The renderer counts columns in the excerpt, which may lack the start of a long line.
    let place = |column| format!("{}:{}:{column}\n", at.name, at.line);
    let counted = at.source[..at.marked.start].chars().count() + 1;
    text.replacen(&place(counted), &place(at.column), 1) + "\n"
}
