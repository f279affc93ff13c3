//! Tests of reading and writing that need no engine.

mod encodings;
mod errors;
mod large;
mod lenient;
mod reading;
mod round_trip;
mod writing;

use super::reader::Reading;
use super::*;
use crate::kernel::syntax::*;
use crate::kernel::term::{Atoms, Cell, Heap};

struct Fixture {
    heap: Heap,
    atoms: Atoms,
    operators: Operators,
    options: ReadOptions,
}

impl Fixture {
    fn iso() -> Self {
        Self::with_memory(1 << 30)
    }

    fn swi() -> Self {
        let options = ReadOptions {
            swi: true,
            double_quotes: DoubleQuotes::String,
            ..ReadOptions::default()
        };
        Self { options, ..Self::iso() }
    }

    fn with_memory(bytes: usize) -> Self {
        let mut atoms = Atoms::default();
        let operators = Operators::standard(&mut atoms);
        Self { heap: Heap::new(bytes).unwrap(), atoms, operators, options: ReadOptions::default() }
    }

    fn op(mut self, priority: u16, specifier: Specifier, name: &'static str) -> Self {
        self.operators.set(self.atoms.intern_static(name), priority, specifier);
        self
    }

    fn read(&mut self, text: &str) -> Result<ReadTerm, SyntaxError> {
        read_whole_term(text, &mut self.heap, &mut self.atoms, &self.operators, &self.options)
    }

    fn read_at(&mut self, text: &str, start: usize) -> Reading {
        read_term(text, start, &mut self.heap, &mut self.atoms, &self.operators, &self.options)
    }

    fn write(&self, term: Cell, options: &WriteOptions) -> String {
        let mut text = String::new();
        write_term(&mut text, term, &self.heap, &self.atoms, &self.operators, options).unwrap();
        text
    }

    /// Reads `text` and writes it with its own variable names, or gives the error's name.
    fn rewrite(&mut self, text: &str, options: WriteOptions) -> String {
        match self.read(text) {
            Ok(read) => {
                let variable_names = read.variables.into_iter().map(|v| (v.cell, v.name)).collect();
                self.write(read.term, &WriteOptions { variable_names, ..options })
            }
            Err(error) => error.name.to_owned(),
        }
    }

    #[track_caller]
    fn check(&mut self, options: &WriteOptions, cases: &[(&str, &str)]) {
        for &(text, expected) in cases {
            assert_eq!(self.rewrite(text, options.clone()), expected, "for {text}");
        }
    }

    #[track_caller]
    fn reads(mut self, cases: &[(&str, &str)]) {
        self.check(&WriteOptions::canonical(), cases);
    }
}
