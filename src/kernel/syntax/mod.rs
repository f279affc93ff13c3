//! Prolog text: parsing it into terms, and writing terms back.
//!
//! `op/3` changes the operators at run time, which no LALR table can follow. So parsing has three
//! stages: the `lexer` cuts tokens, the `grammar` finds the brackets and the flat runs of names
//! and operands between them, and the `resolver` applies the current operators to each run. Terms
//! go straight to the heap, bottom up, and nothing recurses.
//!
//! A parse stops at its first [`Fault`]. Explaining one, and going on after it, are the system's jobs.

mod builder;
pub(crate) mod chars;
mod decoding;
mod encoding;
mod error;
mod lexer;
mod numbers;
mod operators;
mod parser;
pub(crate) mod quoted;
mod resolver;
mod span;
mod terms;
#[cfg(test)]
#[path = "tests/encodings.rs"]
mod tests;
mod writer;

lalrpop_util::lalrpop_mod!(grammar, "/kernel/syntax/grammar.rs");

pub(crate) use decoding::decode_source;
pub(crate) use encoding::Encoding;
pub(crate) use error::{Fault, Problem};
pub(crate) use lexer::{Token, TokenKind, Tokens, tokens};
pub(crate) use numbers::{format_float, parse_number};
pub(crate) use operators::{OperatorTable, Operators, Roles, Specifier};
pub(crate) use parser::{DoubleQuotes, ParseOptions, Parsed, Variable, parse};
pub(crate) use span::{Span, line_column, line_end};
pub(crate) use terms::{Shape, Terms};
pub(crate) use writer::{WriteOptions, write_from, write_term};
