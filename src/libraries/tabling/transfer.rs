//! Copying terms from the heap to the store and back, a row at a time.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::known::Known;
use super::terms::{Blob, Node, Shape, Terms, Word};
use crate::kernel::term::{Cell, CheckedHeap, Compound, Error, Number, Result, Seen, View};
use crate::kernel::vm::Vm;

/// So many variables are searched without an index.
const FEW: usize = 8;

/// Why a term cannot be stored.
#[derive(Clone, Copy)]
pub(super) enum Refusal {
    Cyclic(Cell),
    Attributed(Cell),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Cyclic(term) => Self::Type("acyclic_term", term),
            Refusal::Attributed(term) => Self::Type("free_of_attvar", term),
        }
    }
}

/// A compound term whose arguments are being stored.
struct Open {
    term: Cell,
    node: Compound,
    /// Where their words start in the row.
    start: usize,
    is_repeated: bool,
}

#[derive(Default)]
pub(super) struct Transfer {
    pub(super) terms: Terms,
    pub(super) known: Known,
    /// The terms stored since [`Self::start`].
    pub(super) row: Vec<Word>,
    /// Their large ground parts that were not known.
    pub(super) parts: Vec<(Cell, Word)>,
    /// The cells of theirs that had to be read.
    pub(super) cells_read: usize,
    /// The terms loaded since [`Self::start`].
    pub(super) loaded: Vec<Cell>,
    /// The variables of either, by number.
    pub(super) variables: Vec<Cell>,
    numbers: FxHashMap<Cell, usize>,
    /// What has become of each term that was met twice: nothing yet, if the walk is inside it.
    repeated: FxHashMap<Cell, Option<Word>>,
    copies: FxHashMap<Word, Cell>,
    seen: Option<Seen>,
    storing: Vec<Open>,
    /// Nodes whose arguments are being loaded, and where those start.
    loading: Vec<(Word, usize)>,
}

/// Clearing takes the time of a map's capacity.
#[inline]
fn reset<K, V>(map: &mut FxHashMap<K, V>) {
    if !map.is_empty() {
        *map = FxHashMap::default();
    }
}

impl Transfer {
    #[inline(always)]
    pub(super) fn start(&mut self) {
        self.row.clear();
        self.parts.clear();
        self.loaded.clear();
        self.variables.clear();
        self.cells_read = 0;
        self.seen = None;
        reset(&mut self.numbers);
        reset(&mut self.repeated);
        reset(&mut self.copies);
    }

    /// Adds terms to the row.
    #[inline(always)]
    pub(super) fn store(&mut self, vm: &Vm, terms: &[Cell]) -> std::result::Result<(), Refusal> {
        for &term in terms {
            let term = vm.deref(term);
            if let Some(value) = term.as_int() {
                self.row.push(Word::int(value));
            } else if let Some(atom) = term.as_atom() {
                self.row.push(Word::atom(atom));
            } else {
                self.store_any(vm, term).inspect_err(|_| self.storing.clear())?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn store_any(&mut self, vm: &Vm, root: Cell) -> std::result::Result<(), Refusal> {
        let (heap, mut term) = (vm.heap(), root);
        loop {
            let word = match heap.view(term) {
                View::Int(value) => Some(Word::int(value)),
                View::Atom(atom) => Some(Word::atom(atom)),
                View::Var(_) if vm.attribute_chain(term) != Cell::NIL => {
                    return Err(Refusal::Attributed(root));
                }
                View::Var(_) => Some(Word::variable(self.number(term))),
                View::Float(value) => Some(self.terms.blob(Blob::Float, &value.to_le_bytes())),
                View::Big(big) => {
                    Some(self.terms.blob(Blob::Integer, &heap.big_value(big).to_le_bytes()))
                }
                View::Rational(boxed) => {
                    let text = heap.rational_value(boxed).to_string();
                    Some(self.terms.blob(Blob::Rational, text.as_bytes()))
                }
                View::String(string) => {
                    Some(self.terms.blob(Blob::String, heap.string_text(string).as_bytes()))
                }
                View::Compound(node) => self.open(term, node).ok_or(Refusal::Cyclic(root))?,
            };
            self.row.extend(word);
            term = loop {
                let Some(open) = self.storing.last() else {
                    return Ok(());
                };
                match heap.args(open.node).get(self.row.len() - open.start) {
                    Some(&arg) => break heap.deref(arg),
                    None => self.close(),
                }
            };
        }
    }

    #[inline]
    fn number(&mut self, var: Cell) -> usize {
        let count = self.variables.len();
        let number = match self.variables.iter().take(FEW).position(|&other| other == var) {
            Some(number) => number,
            None if count < FEW => count,
            None => *self.numbers.entry(var).or_insert(count),
        };
        if number == count {
            self.variables.push(var);
        }
        number
    }

    /// Gives the word of a compound term that needs no walk, or starts one. Fails on a cycle.
    #[inline]
    fn open(&mut self, term: Cell, node: Compound) -> Option<Option<Word>> {
        if let Some(word) = self.known.word(term) {
            self.terms.share(word);
            return Some(Some(word));
        }
        let is_repeated = !self.seen.get_or_insert_with(Seen::after_grace).insert(node.identity());
        if is_repeated {
            if let Some(&earlier) = self.repeated.get(&term) {
                return earlier.map(Some);
            }
            self.repeated.insert(term, None);
        }
        self.cells_read += 1 + node.arity();
        self.storing.push(Open { term, node, start: self.row.len(), is_repeated });
        Some(None)
    }

    #[inline]
    fn close(&mut self) {
        let Open { term, node, start, is_repeated } = self.storing.pop().expect("a term is open");
        let word = self.terms.compound(node.functor, &self.row[start..]);
        self.row.truncate(start);
        self.row.push(word);
        if is_repeated {
            self.terms.share(word);
            self.repeated.insert(term, Some(word));
        } else if word.is_large() && word.is_ground() {
            self.parts.push((term, word));
        }
    }

    /// Puts terms on the heap. A variable whose number is not taken yet is a new one.
    #[inline(always)]
    pub(super) fn load(&mut self, heap: &mut CheckedHeap, words: &[Word]) -> Result<()> {
        for &word in words {
            match ready(word, &self.variables) {
                Some(term) => self.loaded.push(term),
                None => self.load_any(heap, word).inspect_err(|_| self.loading.clear())?,
            }
        }
        Ok(())
    }

    /// Makes the terms just loaded the values of the variables of those that follow.
    #[inline]
    pub(super) fn substitute(&mut self) {
        self.variables.clear();
        self.loaded.iter().for_each(|&term| self.variables.push(term));
        self.loaded.clear();
        reset(&mut self.copies);
    }

    /// For a term that is not [`ready`].
    #[inline(never)]
    fn load_any(&mut self, heap: &mut CheckedHeap, mut word: Word) -> Result<()> {
        loop {
            if let Shape::Variable(number) = word.shape() {
                while self.variables.len() <= number {
                    self.variables.push(heap.new_var()?);
                }
                self.loaded.push(self.variables[number]);
            } else if word.is_large()
                && let Some(term) =
                    self.known.cell(word).or_else(|| self.copies.get(&word).copied())
            {
                self.loaded.push(term);
            } else {
                self.loading.push((word, self.loaded.len()));
            }
            word = 'next: loop {
                let Some(&(node, start)) = self.loading.last() else {
                    return Ok(());
                };
                let term = match self.terms.node(node) {
                    Node::Blob(kind, bytes) => load_blob(heap, kind, &bytes)?,
                    Node::Compound(functor, args) => {
                        for &arg in &args[self.loaded.len() - start..] {
                            match ready(arg, &self.variables) {
                                Some(term) => self.loaded.push(term),
                                None => break 'next arg,
                            }
                        }
                        heap.compound(functor.name(), &self.loaded[start..])?
                    }
                };
                self.loading.pop();
                self.loaded.truncate(start);
                self.loaded.push(term);
                if node.is_large() && self.terms.is_shared(node) {
                    self.copies.insert(node, term);
                }
            };
        }
    }
}

/// The term for a word, if nothing needs to be built.
#[inline(always)]
fn ready(word: Word, variables: &[Cell]) -> Option<Cell> {
    match word.shape() {
        Shape::Int(value) => Some(Cell::int(value)),
        Shape::Atom(atom) => Some(atom.into()),
        Shape::Variable(number) => variables.get(number).copied(),
        Shape::Node => None,
    }
}

fn load_blob(heap: &mut CheckedHeap, kind: Blob, bytes: &[u8]) -> Result<Cell> {
    heap.ensure_room(bytes.len())?;
    match kind {
        Blob::Float => heap.float(f64::from_le_bytes(bytes.try_into().unwrap_or_default())),
        Blob::Integer => heap.number(&Number::from(IBig::from_le_bytes(bytes))),
        Blob::Rational => {
            let number = crate::system::syntax::read_number(&String::from_utf8_lossy(bytes), true);
            heap.number(&number.expect("a rational reads back"))
        }
        Blob::String => heap.string(&String::from_utf8_lossy(bytes)),
    }
}
