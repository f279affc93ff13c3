//! The fault that stops a parse.

use super::lexer::TokenKind;
use super::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) problem: Problem,
    pub(crate) span: Span,
}

/// What is wrong with the text at a fault's span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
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
    pub(crate) fn at(self, span: Span) -> Fault {
        Fault { problem: self, span }
    }
}
