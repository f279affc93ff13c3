//! Prolog text as people meet it. Around the kernel's parser, this decodes a source, explains each
//! fault, finds where the next clause starts, and reads a program that strays from the standard if
//! its meaning is clear. It also writes terms, and translates grammar rules.

mod conversion;
mod decoding;
mod diagnosis;
mod encoding;
mod foreign;
mod grammar;
#[cfg(any(test, fuzzing))]
pub(crate) mod invariants;
mod lenient;
mod reader;
mod recovery;
mod scanner;
mod spelling;
mod terms;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use decoding::decode_source;
pub(crate) use encoding::Encoding;
pub(crate) use grammar::{translate_grammar_body, translate_grammar_rule};
pub(crate) use reader::{ReadOptions, ReadTerm, read_number, read_term, read_whole_term};
pub(crate) use scanner::ClauseScanner;
#[cfg(feature = "cli")]
pub(crate) use spelling::atom_needs_quotes;
pub(crate) use spelling::format_float;
pub(crate) use terms::{Shape, Terms};
pub(crate) use writer::{WriteOptions, write_from, write_term};

use crate::kernel::syntax::Span;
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
    const OUT_OF_MEMORY: &str = "out_of_memory";

    fn new(span: Span, name: &'static str, message: impl Into<String>) -> Self {
        Self { span, name, message: message.into(), help: None }
    }

    fn help(self, help: impl Into<String>) -> Self {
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
