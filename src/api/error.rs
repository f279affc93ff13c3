//! The one error type of the public interface.

use std::{fmt, io};

use super::transfer::{Variables, export};
use super::{Builder, Diagnostic, Frame, Severity, Term};
use crate::kernel::term::{Cell, Record};
use crate::system::engine::Engine;
use crate::system::report::Message;
use crate::system::syntax::SyntaxError;

/// How the message of every syntax error starts.
const SYNTAX_ERROR: &str = "syntax error: ";
/// The most frames in a backtrace.
const MAX_FRAMES: usize = 64;

/// Why something did not give its result. The machine remains usable after each of these.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The text of a query or of a term is not valid.
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        message: String,
        /// Counting from 1.
        line: usize,
        /// Counting from 1.
        column: usize,
        /// The same, with its span and any help.
        diagnostic: Diagnostic,
    },
    /// A program had errors, or could not be read.
    #[non_exhaustive]
    Load {
        /// Each error, with its place.
        messages: Vec<String>,
        /// The same as data, among the warnings that were not written to the error stream.
        diagnostics: Vec<Diagnostic>,
        /// Why the file could not be read, if that is the fault.
        source: Option<io::Error>,
    },
    /// Nothing caught an exception. Running out of memory is one.
    #[non_exhaustive]
    Exception {
        /// The term that was thrown.
        ball: Term,
        /// The same, for people.
        message: String,
        /// The message with its place in the program, and any help.
        diagnostic: Diagnostic,
        /// See [`Error::backtrace`].
        backtrace: Vec<Frame>,
    },
    /// The program called `halt/0` or `halt/1`, with this status. The goals of `at_halt/1` have run.
    Halted(i32),
    /// An [`Interrupter`](crate::Interrupter) stopped the query.
    Interrupted,
    /// The query used up its inferences.
    InferenceLimit,
    /// The query used up its time.
    TimeLimit,
    /// The query or the answer has no variable of this name.
    UnknownVariable(String),
    /// A term is not of the type that was asked for.
    #[non_exhaustive]
    Conversion {
        /// The name of the type.
        expected: &'static str,
        /// The term, or the part of it that is at fault.
        found: Term,
    },
    /// [`Builder::memory_limit`] was given this number of bytes, which is out of range.
    InvalidMemoryLimit(usize),
    /// Output could not be written, or the system refused memory.
    Io(io::Error),
    /// A term and a type of serde's do not fit each other.
    #[cfg(feature = "serde")]
    #[non_exhaustive]
    Mapping {
        /// The way to the part at fault, such as `owner.roles[2]`. It is empty for the whole.
        path: String,
        /// What is wrong there.
        message: String,
    },
    /// The host asked for something that makes no sense, such as an argument beyond the arity.
    #[non_exhaustive]
    Misuse {
        /// What is wrong.
        message: String,
    },
}

impl Error {
    /// The error with which a [Rust predicate](crate::Machine::define) throws `ball`.
    pub fn throw(ball: impl Into<Term>) -> Self {
        let ball = ball.into();
        let message = format!("exception: {}", Brief(&ball));
        let diagnostic = Diagnostic::new(Message::error(&message), None);
        Self::Exception { ball, message, diagnostic, backtrace: Vec::new() }
    }

    /// The error of a [`FromTerm`](crate::FromTerm) that expected another type.
    pub fn conversion(expected: &'static str, found: &Term) -> Self {
        Self::Conversion { expected, found: found.clone() }
    }

    /// The error as data: one diagnostic for a syntax error or an exception, all those of a load,
    /// and none for any other error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Syntax { diagnostic, .. } | Self::Exception { diagnostic, .. } => {
                std::slice::from_ref(diagnostic)
            }
            Self::Load { diagnostics, .. } => diagnostics,
            _ => &[],
        }
    }

    /// The program's clauses that were running when an exception was thrown: the innermost first,
    /// and at most 64. A clause that had made its last call is usually no longer among them.
    pub fn backtrace(&self) -> &[Frame] {
        if let Self::Exception { backtrace, .. } = self { backtrace } else { &[] }
    }

    pub(super) fn misuse(message: impl Into<String>) -> Self {
        Self::Misuse { message: message.into() }
    }

    /// A syntax error in a text that is called `name`.
    pub(super) fn syntax(name: &str, text: &str, error: SyntaxError) -> Self {
        let message = Message::error(format!("{SYNTAX_ERROR}{}", error.message)).help(error.help);
        Self::unreadable(Diagnostic::in_text(message, name, text, error.span))
    }

    /// The syntax error that a diagnostic tells of.
    pub(super) fn unreadable(diagnostic: Diagnostic) -> Self {
        let (line, column) = diagnostic.location().map_or((1, 1), |at| (at.line(), at.column()));
        let message = diagnostic.message().trim_start_matches(SYNTAX_ERROR).to_owned();
        Self::Syntax { message, line, column, diagnostic }
    }

    pub(super) fn load(diagnostics: Vec<Diagnostic>) -> Self {
        let errors = diagnostics.iter().filter(|each| each.severity() == Severity::Error);
        Self::Load {
            messages: errors.map(ToString::to_string).collect(),
            diagnostics,
            source: None,
        }
    }

    pub(super) fn unreadable_file(name: &str, cause: io::Error) -> Self {
        let message = format!("{name}: {cause}");
        let diagnostics = vec![Diagnostic::new(Message::error(&message), None)];
        Self::Load { messages: vec![message], diagnostics, source: Some(cause) }
    }

    /// The exception that has just ended the open query.
    pub(super) fn uncaught(engine: &mut Engine, ball: &Record) -> Self {
        let ball = match engine.heap_mut().load(ball) {
            Ok(ball) => ball,
            Err(error) => return Self::raised(engine, error),
        };
        let sites = engine.trace_throw(engine.scene().raiser(ball)).sites;
        let frames = sites.into_iter().take(MAX_FRAMES).map(|site| Frame::new(engine, site));
        let backtrace = frames.collect();
        let message = engine.describe_thrown(ball);
        Self::exception(engine, ball, message, backtrace)
    }

    /// The exception that a built-in would throw for `error`.
    pub(super) fn raised(engine: &mut Engine, error: crate::kernel::term::Error) -> Self {
        let ball = engine.vm.ball(error, None);
        Self::exception(engine, ball, engine.describe(ball), Vec::new())
    }

    fn exception(engine: &mut Engine, ball: Cell, full: Message, backtrace: Vec<Frame>) -> Self {
        let (message, diagnostic) =
            (engine.describe(ball).text, Diagnostic::in_program(engine, full));
        match export(&[ball], engine.heap(), engine.atoms(), &mut Variables::default()) {
            Ok(mut terms) => {
                Self::Exception { ball: terms.remove(0), message, diagnostic, backtrace }
            }
            Err(error) => Self::raised(engine, error),
        }
    }
}

/// A term, cut to the length of a line or two.
pub(super) struct Brief<'a>(pub(super) &'a Term);

impl fmt::Display for Brief<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const LONGEST: usize = 200;
        let text = self.0.to_string();
        match text.char_indices().nth(LONGEST) {
            Some((end, _)) => write!(out, "{}...", &text[..end]),
            None => out.write_str(&text),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Syntax { message, line, column, .. } => {
                write!(out, "syntax error at {line}:{column}: {message}")
            }
            Self::Load { messages, .. } => out.write_str(&messages.join("\n")),
            Self::Exception { message, .. } | Self::Misuse { message } => out.write_str(message),
            Self::Halted(status) => write!(out, "the program halted with status {status}"),
            Self::Interrupted => out.write_str("the query was interrupted"),
            Self::InferenceLimit => out.write_str("the query reached its inference limit"),
            Self::TimeLimit => out.write_str("the query reached its time limit"),
            Self::UnknownVariable(name) => write!(out, "there is no variable named {name}"),
            Self::Conversion { expected, found } => {
                write!(out, "expected {expected}, found {}", Brief(found))
            }
            Self::InvalidMemoryLimit(bytes) => {
                let (least, most) = Builder::MEMORY_LIMITS.into_inner();
                let range = match most as u64 >> 40 {
                    0 => format!("{} MiB to {} MiB", least >> 20, most >> 20),
                    tebibytes => format!("{} MiB to {tebibytes} TiB", least >> 20),
                };
                write!(out, "a memory limit of {bytes} bytes is outside the range {range}")
            }
            Self::Io(error) => error.fmt(out),
            #[cfg(feature = "serde")]
            Self::Mapping { path, message } if path.is_empty() => out.write_str(message),
            #[cfg(feature = "serde")]
            Self::Mapping { path, message } => write!(out, "at {path}: {message}"),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) | Self::Load { source: Some(error), .. } => Some(error),
            _ => None,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
