//! Writing and reading owned terms with the machine's own writer and reader.

use std::fmt::{self, Write};
use std::io;
use std::str::FromStr;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::term::{Part, Repr};
use super::transfer::{Variables, export};
use super::{Error, Term};
use crate::kernel::syntax::{Operators, Roles};
use crate::kernel::term::{Atoms, Heap};
use crate::system::syntax::{ReadOptions, Shape, Terms, WriteOptions, read_whole_term, write_from};

/// The standard operators, and the table of their names.
fn standard() -> (Operators, Atoms) {
    let mut atoms = Atoms::default();
    (Operators::standard(&mut atoms), atoms)
}

/// Owned terms as the writer sees them. It holds the addresses of those that are being written.
#[derive(Default)]
struct Owned(FxHashSet<usize>);

impl<'t> Terms<'t> for Owned {
    type Term = Part<'t>;
    type Name = &'t str;

    fn shape(&self, term: Part<'t>) -> Shape<'t, &'t str> {
        match term {
            Part::Compound(node) => Shape::Compound(node.name(), node.arity()),
            Part::Leaf(Repr::Variable(id)) => Shape::Variable(id.0),
            Part::Leaf(Repr::Integer(value)) => Shape::Int(*value),
            Part::Leaf(Repr::Rational(value)) => Shape::Rational((**value).clone()),
            Part::Leaf(Repr::Big(value)) => Shape::Big((**value).clone()),
            Part::Leaf(Repr::Float(value)) => Shape::Float(*value),
            Part::Leaf(Repr::Atom(text)) => Shape::Atom(text),
            Part::Leaf(Repr::String(text)) => Shape::String(text),
            Part::Leaf(Repr::Compound(..)) => unreachable!("a leaf is not compound"),
        }
    }

    fn is_list_pair(&self, term: Part<'t>) -> bool {
        matches!(term, Part::Compound(node) if node.arity() == 2 && node.name() == ".")
    }

    fn arg(&self, compound: Part<'t>, index: usize) -> Part<'t> {
        match compound {
            Part::Compound(node) => node.part(index),
            Part::Leaf(_) => unreachable!("a leaf has no arguments"),
        }
    }

    fn text(&self, name: &'t str) -> &'t str {
        name
    }

    fn roles(&self, name: &'t str) -> Roles {
        static STANDARD: LazyLock<(Operators, Atoms)> = LazyLock::new(standard);
        let (operators, atoms) = &*STANDARD;
        atoms.find(name).map(|atom| operators.roles(atom)).unwrap_or_default()
    }

    fn given_name(&self, _: Part<'t>) -> Option<&'t str> {
        None
    }

    fn enter(&mut self, compound: Part<'t>) -> bool {
        match compound {
            Part::Compound(node) if node.may_be_in_cycle() => self.0.insert(node.address()),
            _ => true,
        }
    }

    fn leave(&mut self, compound: Part<'t>) {
        if let Part::Compound(node) = compound {
            self.0.remove(&node.address());
        }
    }

    fn may_have_cycles(&self) -> bool {
        !self.0.is_empty()
    }
}

/// The text of a term, which refuses to grow vastly larger than the term.
struct Bounded<'t> {
    text: String,
    limit: usize,
    /// The term, until the limit has been raised by its size.
    unmeasured: Option<&'t Term>,
}

impl Bounded<'_> {
    /// The text may have this many bytes, and `GROWTH` more for each byte of the term.
    const LEAST: usize = 4 << 20;
    const GROWTH: usize = 32;
}

impl Write for Bounded<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let length = self.text.len() + text.len();
        if let Some(term) = self.unmeasured.take_if(|_| length > self.limit) {
            self.limit += Self::GROWTH * term.bytes();
        }
        if length > self.limit || self.text.try_reserve(text.len() + "...".len()).is_err() {
            return Err(fmt::Error);
        }
        self.text.write_str(text)
    }
}

impl Term {
    /// Roughly the memory that it would take in a machine, where shared parts count once.
    pub(super) fn bytes(&self) -> usize {
        const CELL: usize = size_of::<u64>();
        let (mut seen, mut pending, mut total) = (FxHashSet::default(), vec![self.part()], 0);
        while let Some(part) = pending.pop() {
            let mut once = |address: usize, bytes| if seen.insert(address) { bytes } else { 0 };
            total += match part {
                Part::Compound(node) => {
                    let own = once(node.address(), CELL * (1 + node.arity()));
                    if own > 0 {
                        pending.extend((0..node.arity()).map(|index| node.part(index)));
                    }
                    own + once(node.name().as_ptr().addr(), node.name().len())
                }
                Part::Leaf(Repr::Atom(text) | Repr::String(text)) => {
                    once(text.as_ptr().addr(), text.len())
                }
                Part::Leaf(Repr::Big(value)) => {
                    let words = value.as_sign_words().1;
                    once(words.as_ptr().addr(), size_of_val(words))
                }
                Part::Leaf(Repr::Rational(value)) => {
                    let (above, below) =
                        (value.numerator().as_sign_words().1, value.denominator().as_words());
                    once(above.as_ptr().addr(), size_of_val(above) + size_of_val(below))
                }
                Part::Leaf(_) => 0,
            };
        }
        total
    }

    /// The text of the term as an operand of at most this priority.
    pub(super) fn text(&self, priority: u16) -> String {
        let options = WriteOptions { priority, ..WriteOptions::writeq() };
        let mut out =
            Bounded { text: String::new(), limit: Bounded::LEAST, unmeasured: Some(self) };
        if write_from(&mut out, self.part(), Owned::default(), &options).is_err() {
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
        let mut heap = Heap::new(GROWTH * text.len() + (1 << 20))?;
        let (operators, mut atoms) = standard();
        let read =
            read_whole_term(text, &mut heap, &mut atoms, &operators, &ReadOptions::default())
                .map_err(|error| Error::syntax("<term>", text, error))?;
        let terms = export(&[read.term], &heap, &atoms, &mut Variables::default());
        Ok(terms.map_err(|_| io::Error::from(io::ErrorKind::OutOfMemory))?.remove(0))
    }
}
