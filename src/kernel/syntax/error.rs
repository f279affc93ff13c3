//! Syntax errors: the bare fault that stops a parse, and the explained error that callers get.

use super::lexer::TokenKind;
use super::span::Span;
use crate::kernel::term::{Atoms, Error, Heap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    /// Empty where something is missing.
    pub(crate) span: Span,
    /// The argument of `syntax_error/1`.
    pub(crate) name: &'static str,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
}

impl SyntaxError {
    pub(super) const OUT_OF_MEMORY: &str = "out_of_memory";

    pub(super) fn new(span: Span, name: &'static str, message: impl Into<String>) -> Self {
        Self { span, name, message: message.into(), help: None }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// What a built-in throws for it.
    pub(crate) fn to_error(&self, heap: &mut Heap, atoms: &mut Atoms) -> Error {
        if self.name == Self::OUT_OF_MEMORY {
            return Error::OUT_OF_MEMORY;
        }
        let name = atoms.intern_static(self.name);
        Error::Formal(heap.structure(atoms.intern_static("syntax_error"), [name.into()]))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(super) problem: Problem,
    pub(super) span: Span,
}

/// What is wrong with the text at a fault's span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    /// The grammar has no place for this token.
    Unexpected(TokenKind),
    EndOfText,
    BadEscape,
    ControlInQuotes,
    BadNumber,
    /// It starts a term, directly after another term.
    OperatorExpected,
    NoLeftOperand,
    NoRightOperand,
    OperatorAsOperand,
    /// This operator cannot be combined with an earlier one.
    PriorityClash(Span),
    /// This operator binds too loosely for an argument or a list element.
    ArgumentPriority,
    OutOfMemory,
}

impl Problem {
    pub(super) fn at(self, span: Span) -> Fault {
        Fault { problem: self, span }
    }
}
