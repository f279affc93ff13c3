//! Comparing, writing and reading owned terms, on a heap borrowed for the purpose, so that they
//! behave exactly as they do in a machine.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::term::Repr;
use super::transfer::{Variables, export, import};
use super::{Error, Term};
use crate::syntax::{Operators, ReadOptions, WriteOptions, read_whole_term, write_term};
use crate::term::{Atoms, Cell, Heap};

struct Scratch {
    heap: Heap,
    atoms: Atoms,
    variables: Variables,
}

impl Scratch {
    fn new(bytes: usize) -> Self {
        let heap = Heap::new(bytes).expect("the system has address space for a term");
        Self { heap, atoms: Atoms::default(), variables: Variables::default() }
    }

    /// The size of a term is not known beforehand, so this tries ever larger heaps.
    fn holding<const N: usize>(terms: [&Term; N]) -> (Self, [Cell; N]) {
        let mut bytes = 1 << 20;
        loop {
            let mut this = Self::new(bytes);
            let cells = terms
                .map(|term| import(term, &mut this.heap, &mut this.atoms, &mut this.variables));
            if cells.iter().all(Result::is_ok) {
                return (this, cells.map(|cell| cell.unwrap_or(Cell::NIL)));
            }
            bytes *= 8;
        }
    }
}

impl Term {
    /// Are the two terms the same but for the names of their variables, as with `=@=`?
    ///
    /// ```
    /// use herbrand::Term;
    ///
    /// let twins: Term = "f(X, X)".parse()?;
    /// assert!(twins.is_variant(&"f(Y, Y)".parse()?));
    /// assert!(!twins.is_variant(&"f(X, Y)".parse()?));
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    pub fn is_variant(&self, other: &Self) -> bool {
        let (scratch, [left, right]) = Scratch::holding([self, other]);
        scratch.heap.is_variant(left, right, &scratch.atoms)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Compound(..), Repr::Compound(..)) => {
                let (scratch, [left, right]) = Scratch::holding([self, other]);
                scratch.heap.compare(left, right, &scratch.atoms).is_eq()
            }
            (Repr::Variable(left), Repr::Variable(right)) => left == right,
            (Repr::Integer(left), Repr::Integer(right)) => left == right,
            (Repr::Big(left), Repr::Big(right)) => left == right,
            (Repr::Float(left), Repr::Float(right)) => left.to_bits() == right.to_bits(),
            (Repr::Atom(left), Repr::Atom(right)) => left == right,
            (Repr::String(left), Repr::String(right)) => left == right,
            _ => false,
        }
    }
}

impl Eq for Term {}

/// Text that refuses to grow beyond a limit.
struct Bounded {
    text: String,
    limit: usize,
}

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.text.len() + text.len() > self.limit {
            return Err(fmt::Error);
        }
        self.text.write_str(text)
    }
}

impl Term {
    /// The text of the term as an operand of at most this priority.
    pub(super) fn text(&self, priority: u16) -> String {
        /// The text may have this many bytes, and `GROWTH` more for each byte of the term.
        const LEAST: usize = 4 << 20;
        const GROWTH: usize = 32;
        let (Scratch { heap, mut atoms, variables }, [term]) = Scratch::holding([self]);
        let operators = Operators::standard(&mut atoms);
        let variable_names = variables.names().collect();
        let options = WriteOptions { variable_names, priority, ..WriteOptions::writeq() };
        let bytes = heap.index_of(heap.top()) * Cell::SIZE + atoms.bytes();
        let mut out = Bounded { text: String::new(), limit: LEAST + GROWTH * bytes };
        if write_term(&mut out, term, &heap, &atoms, &operators, &options).is_err() {
            out.text.push_str("...");
        }
        out.text
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&self.text(WriteOptions::default().priority))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        /// More than any one byte of text can take on the heap.
        const GROWTH: usize = 64;
        let Scratch { mut heap, mut atoms, mut variables } =
            Scratch::new(GROWTH * text.len() + (1 << 20));
        let operators = Operators::standard(&mut atoms);
        let read =
            read_whole_term(text, &mut heap, &mut atoms, &operators, &ReadOptions::default())
                .map_err(|error| Error::syntax(text, &error))?;
        let terms = export(&[read.term], &heap, &atoms, &mut variables);
        Ok(terms.map_err(|_| std::io::Error::from(std::io::ErrorKind::OutOfMemory))?.remove(0))
    }
}
