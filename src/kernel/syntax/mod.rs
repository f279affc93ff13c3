//! Prolog text: reading it into terms, and writing terms back.
//!
//! `op/3` changes the operators at run time, which no LALR table can follow. So reading has three
//! stages: the `lexer` cuts tokens, the `grammar` finds the brackets and the flat runs of names
//! and operands between them, and the `resolver` applies the current operators to each run. Terms
//! go straight to the heap, bottom up, and nothing recurses.

mod builder;
pub(crate) mod chars;
mod conversion;
mod decoding;
mod diagnosis;
mod encoding;
mod error;
#[cfg(any(test, fuzzing))]
pub(crate) mod invariants;
mod lenient;
mod lexer;
mod numbers;
mod operators;
mod quoted;
mod reader;
mod recovery;
mod resolver;
mod scanner;
mod span;
mod terms;
#[cfg(test)]
mod tests;
mod writer;

lalrpop_util::lalrpop_mod!(grammar, "/kernel/syntax/grammar.rs");

pub(crate) use decoding::decode_source;
pub(crate) use encoding::Encoding;
pub(crate) use error::SyntaxError;
pub(crate) use lexer::{TokenKind, tokens};
pub(crate) use numbers::format_float;
pub(crate) use operators::{Operators, Roles, Specifier};
pub(crate) use reader::{
    DoubleQuotes, ReadOptions, ReadTerm, Variable, read_number, read_term, read_whole_term,
};
pub(crate) use scanner::ClauseScanner;
pub(crate) use span::{Span, line_column};
pub(crate) use terms::{Shape, Terms};
pub(crate) use writer::{WriteOptions, write_from, write_term};
