//! The one error type of the public interface.

use std::{fmt, io};

use super::transfer::{Variables, export};
use super::{Builder, Term};
use crate::kernel::syntax::line_column;
use crate::kernel::term::Cell;
use crate::system::engine::Engine;
use crate::system::syntax::SyntaxError;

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
    },
    /// A program had errors. Its other clauses have been loaded.
    #[non_exhaustive]
    Load {
        /// Each error, with its place.
        messages: Vec<String>,
    },
    /// Nothing caught an exception. Running out of memory is one.
    #[non_exhaustive]
    Exception {
        /// The term that was thrown.
        ball: Term,
        /// The same, for people.
        message: String,
    },
    /// The program called `halt/0` or `halt/1`, with this status.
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
}

impl Error {
    /// The error with which a [Rust predicate](crate::Machine::define) throws `ball`.
    pub fn throw(ball: impl Into<Term>) -> Self {
        let ball = ball.into();
        Self::Exception { message: format!("exception: {}", Brief(&ball)), ball }
    }

    /// The error of a [`FromTerm`](crate::FromTerm) that expected another type.
    pub fn conversion(expected: &'static str, found: &Term) -> Self {
        Self::Conversion { expected, found: found.clone() }
    }

    pub(super) fn syntax(text: &str, error: &SyntaxError) -> Self {
        let (line, column) = line_column(text, error.span.start);
        Self::Syntax { message: error.message.clone(), line, column }
    }

    /// The exception whose ball is on the engine's heap.
    pub(super) fn thrown(engine: &mut Engine, ball: Cell) -> Self {
        let message = engine.describe(ball).text;
        match export(&[ball], engine.heap(), engine.atoms(), &mut Variables::default()) {
            Ok(mut terms) => Self::Exception { ball: terms.remove(0), message },
            Err(error) => Self::raised(engine, error),
        }
    }

    /// The exception that a built-in would throw for `error`.
    pub(super) fn raised(engine: &mut Engine, error: crate::kernel::term::Error) -> Self {
        let ball = engine.vm.ball(error, None);
        Self::thrown(engine, ball)
    }
}

/// A term, cut to the length of a line or two.
struct Brief<'a>(&'a Term);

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
            Self::Syntax { message, line, column } => {
                write!(out, "syntax error at {line}:{column}: {message}")
            }
            Self::Load { messages } => out.write_str(&messages.join("\n")),
            Self::Exception { message, .. } => out.write_str(message),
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
                let range = format!("{} MiB to {} TiB", least >> 20, most >> 40);
                write!(out, "a memory limit of {bytes} bytes is outside the range {range}")
            }
            Self::Io(error) => error.fmt(out),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
