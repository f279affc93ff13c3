//! Parsing Prolog text into terms.
//!
//! `op/3` changes the operators at run time, which no LALR table can follow. So parsing has three
//! stages: the `lexer` cuts tokens, the `grammar` finds the brackets and the flat runs of names
//! and operands between them, and the `resolver` applies the current operators to each run. Terms
//! go straight to the heap, bottom up, and nothing recurses.
//!
//! A parse stops at its first [`Fault`]. Explaining one, going on after it, and writing terms back
//! are the system's jobs.

mod builder;
pub(crate) mod chars;
mod error;
mod lexer;
mod numbers;
mod operators;
mod parser;
pub(crate) mod quoted;
mod resolver;
mod span;

lalrpop_util::lalrpop_mod!(grammar, "/kernel/syntax/grammar.rs");

pub(crate) use error::{Fault, Problem};
pub(crate) use lexer::{Token, TokenKind, Tokens, tokens};
pub(crate) use numbers::{INFINITY, parse_number};
pub(crate) use operators::{
    ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, OperatorTable, Operators, Roles, Specifier,
};
pub(crate) use parser::{DoubleQuotes, ParseOptions, Parsed, Variable, parse};
pub(crate) use span::{Span, line_column, line_end};
