//! Parsing one clause.

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::error::{Fault, Problem};
use super::grammar::ClauseParser;
use super::lexer::{Token, TokenKind, Tokens};
use super::operators::Operators;
use super::span::Span;
use crate::kernel::term::{Atoms, Cell, Heap};

/// What double-quoted text reads as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DoubleQuotes {
    #[default]
    Codes,
    Chars,
    Atom,
    String,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParseOptions {
    pub(crate) double_quotes: DoubleQuotes,
    /// Also accept what SWI-Prolog adds to the standard's syntax.
    pub(crate) swi: bool,
    /// If not, the end of the text may stand for the full stop.
    pub(crate) needs_full_stop: bool,
}

pub(crate) struct Parsed {
    pub(crate) term: Cell,
    /// From the first token to the full stop.
    pub(crate) span: Span,
    /// All but `_`, in order of first occurrence.
    pub(crate) variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) cell: Cell,
    pub(crate) occurrences: usize,
    /// The first occurrence.
    pub(crate) span: Span,
}

/// Parses the clause that follows the offset `start`, unless only layout and comments remain.
/// A fault leaves nothing on the heap.
pub(crate) fn parse(
    text: &str,
    start: usize,
    heap: &mut Heap,
    atoms: &mut Atoms,
    operators: &Operators,
    options: ParseOptions,
) -> Result<Option<Parsed>, Fault> {
    let mut tokens = Tokens::new(text, start, options.swi).significant().peekable();
    let Some(&Token { mut span, .. }) = tokens.peek() else {
        return Ok(None);
    };
    let mut ended = false;
    let clause = std::iter::from_fn(|| {
        if ended {
            return None;
        }
        let implied = Token { kind: TokenKind::End, span: Span::at(span.end) };
        let token = tokens.next().or((!options.needs_full_stop).then_some(implied))?;
        ended = token.kind == TokenKind::End;
        span.end = token.span.end;
        Some(((), token, ()))
    });
    let top = heap.top();
    let mut builder = Builder::new(text, heap, atoms, operators, options);
    let outcome = ClauseParser::new().parse(&mut builder, clause);
    let variables = builder.into_variables();
    let fault = match outcome {
        Ok(term) => return Ok(Some(Parsed { term, span, variables })),
        Err(ParseError::User { error }) => error,
        Err(ParseError::UnrecognizedToken { token: (_, token, _), .. }) => {
            Problem::Unexpected(token.kind).at(token.span)
        }
        Err(_) => Problem::EndOfText.at(Span::at(span.end)),
    };
    heap.set_top(top);
    Err(fault)
}
