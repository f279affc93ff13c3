//! Copying terms from the heap to the store and back, a row at a time.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::known::Known;
use super::terms::{Blob, Node, Shape, Terms, Word};
use crate::kernel::term::{Cell, Compound, Error, Number, Result, Seen, View};
use crate::kernel::vm::Vm;
use crate::system::extension::{Context, Scratch, counted, kept};
use crate::system::syntax::read_number;

/// The most variables that are searched without an index.
const FEW: usize = 8;
/// The cells that are read before a walk starts to look for cycles and shared terms.
const GRACE: usize = 256;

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
#[derive(Clone, Copy)]
struct Open {
    node: Compound,
    /// Where their words start in the row.
    start: u32,
    is_repeated: bool,
}

/// The stored terms, and the space that transfers reuse.
#[derive(Default)]
pub(super) struct Store {
    pub(super) terms: Terms,
    pub(super) known: Known,
    row: Scratch<Word>,
    loaded: Scratch<Cell>,
    variables: Scratch<Cell>,
    storing: Scratch<Open>,
    loading: Scratch<(Word, usize)>,
}

kept!(Store { terms, known, row, loaded, variables, storing, loading });

impl Store {
    #[inline(always)]
    pub(super) fn transfer(&mut self, vm: &Vm) -> Transfer<'_> {
        self.known.refresh(vm);
        Transfer {
            terms: &mut self.terms,
            known: &self.known,
            row: self.row.lend(),
            cells_read: 0,
            loaded: self.loaded.lend(),
            variables: self.variables.lend(),
            storing: &mut self.storing,
            loading: &mut self.loading,
            memo: None,
        }
    }

    /// Gives back the space that a large term has needed.
    pub(super) fn trim(&mut self) {
        self.row.trim();
        self.loaded.trim();
        self.variables.trim();
        self.storing.trim();
        self.loading.trim();
    }
}

/// What only a transfer of large terms must remember.
#[derive(Default)]
struct Memo {
    /// The large ground parts that were stored, and were not known.
    parts: Vec<(Cell, Word)>,
    numbers: FxHashMap<Cell, usize>,
    seen: Seen,
    /// What has become of each term that was met twice: nothing yet, if the walk is inside it.
    repeated: FxHashMap<Cell, Option<Word>>,
    copies: FxHashMap<Word, Cell>,
}

/// The terms that one built-in stores and loads. They share their variables.
pub(super) struct Transfer<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) known: &'a Known,
    /// The terms stored so far.
    pub(super) row: &'a mut counted::Vec<Word>,
    /// The cells of theirs that had to be read.
    pub(super) cells_read: usize,
    /// The terms loaded so far.
    pub(super) loaded: &'a mut counted::Vec<Cell>,
    /// The variables of either, by number.
    pub(super) variables: &'a mut counted::Vec<Cell>,
    storing: &'a mut Scratch<Open>,
    /// Nodes whose arguments are being loaded, and where those start.
    loading: &'a mut Scratch<(Word, usize)>,
    memo: Option<Box<Memo>>,
}

/// The number of a variable, which is added to `variables` if it is new.
#[inline]
fn number(variables: &mut counted::Vec<Cell>, memo: &mut Option<Box<Memo>>, var: Cell) -> usize {
    let count = variables.len();
    let number = match variables.iter().take(FEW).position(|&other| other == var) {
        Some(number) => number,
        None if count < FEW => count,
        None => *memo.get_or_insert_default().numbers.entry(var).or_insert(count),
    };
    if number == count {
        variables.push(var);
    }
    number
}

/// Storing.
impl Transfer<'_> {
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
                self.store_any(vm, term)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn variable(&mut self, var: Cell) -> Word {
        Word::variable(number(self.variables, &mut self.memo, var))
    }

    /// The large ground parts of the row that were not known.
    #[inline]
    pub(super) fn new_parts(&self) -> &[(Cell, Word)] {
        self.memo.as_ref().map_or(&[], |memo| &memo.parts)
    }

    #[inline(never)]
    fn store_any(&mut self, vm: &Vm, root: Cell) -> std::result::Result<(), Refusal> {
        let Self { terms, known, row, cells_read, variables, memo, .. } = self;
        let (heap, storing, mut term) = (vm.heap(), self.storing.lend(), root);
        loop {
            match heap.view(term) {
                View::Int(value) => row.push(Word::int(value)),
                View::Atom(atom) => row.push(Word::atom(atom)),
                View::Var(_) if vm.attribute_chain(term) != Cell::NIL => {
                    return Err(Refusal::Attributed(root));
                }
                View::Var(_) => row.push(Word::variable(number(variables, memo, term))),
                _ if let Some(word) = known.word(term) => {
                    terms.share(word);
                    row.push(word);
                }
                View::Compound(node) => {
                    let memo = (*cells_read > GRACE).then(|| memo.get_or_insert_default());
                    let repeated = memo.and_then(|memo| {
                        (!memo.seen.insert(node.identity())).then_some(&mut memo.repeated)
                    });
                    let is_repeated = repeated.is_some();
                    match repeated.map(|repeated| repeated.entry(term)) {
                        Some(std::collections::hash_map::Entry::Occupied(earlier)) => {
                            row.push(earlier.get().ok_or(Refusal::Cyclic(root))?);
                        }
                        entry => {
                            entry.map(|entry| entry.or_insert(None));
                            *cells_read += 1 + node.arity();
                            storing.push(Open { node, start: row.len() as u32, is_repeated });
                        }
                    }
                }
                boxed => {
                    let word = store_blob(terms, vm, boxed);
                    *cells_read += heap.box_cells(term).len();
                    if word.is_large() {
                        memo.get_or_insert_default().parts.push((term, word));
                    }
                    row.push(word);
                }
            }
            term = loop {
                let Some(&Open { node, start, is_repeated }) = storing.last() else {
                    return Ok(());
                };
                if let Some(&arg) = heap.args(node).get(row.len() - start as usize) {
                    break heap.deref(arg);
                }
                let word = terms.compound(node.functor, &row[start as usize..]);
                storing.pop();
                row.truncate(start as usize);
                row.push(word);
                if is_repeated {
                    terms.share(word);
                    memo.get_or_insert_default().repeated.insert(node.term(), Some(word));
                } else if word.is_large() && word.is_ground() {
                    memo.get_or_insert_default().parts.push((node.term(), word));
                }
            };
        }
    }
}

/// Loading.
impl Transfer<'_> {
    /// Puts terms on the heap. A variable whose number is not taken yet is a new one.
    #[inline(always)]
    pub(super) fn load(&mut self, m: &mut Context, words: &[Word]) -> Result<()> {
        for &word in words {
            match ready(word, self.variables) {
                Some(term) => self.loaded.push(term),
                None if word == Word::variable(self.variables.len()) => {
                    let var = m.heap_mut().new_var()?;
                    self.variables.push(var);
                    self.loaded.push(var);
                }
                None => self.load_any(m, word)?,
            }
        }
        Ok(())
    }

    /// Makes the terms just loaded the values of the variables of those that follow.
    #[inline]
    pub(super) fn substitute(&mut self) {
        std::mem::swap(&mut self.variables, &mut self.loaded);
        self.loaded.clear();
        self.memo = None;
    }

    /// For a term that is not [`ready`].
    #[inline(never)]
    fn load_any(&mut self, m: &mut Context, mut word: Word) -> Result<()> {
        let Self { terms, known, loaded, variables, memo, .. } = self;
        let loading = self.loading.lend();
        loop {
            if let Shape::Variable(number) = word.shape() {
                while variables.len() <= number {
                    variables.push(m.heap_mut().new_var()?);
                }
                loaded.push(variables[number]);
            } else if word.is_large()
                && let Some(term) =
                    known.cell(&m.vm, word).or_else(|| memo.as_ref()?.copies.get(&word).copied())
            {
                loaded.push(term);
            } else {
                loading.push((word, loaded.len()));
            }
            word = 'next: loop {
                let Some(&(node, start)) = loading.last() else {
                    return Ok(());
                };
                let term = match terms.node(node) {
                    Node::Blob(kind, bytes) => load_blob(m, kind, &bytes)?,
                    Node::Compound(functor, args) => {
                        for &arg in &args[loaded.len() - start..] {
                            match ready(arg, variables) {
                                Some(term) => loaded.push(term),
                                None => break 'next arg,
                            }
                        }
                        m.tick(1)?;
                        m.heap_mut().compound(functor.name(), &loaded[start..])?
                    }
                };
                loading.pop();
                loaded.truncate(start);
                loaded.push(term);
                if node.is_large() && terms.is_shared(node) {
                    memo.get_or_insert_default().copies.insert(node, term);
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

fn store_blob(terms: &mut Terms, vm: &Vm, boxed: View) -> Word {
    let heap = vm.heap();
    match boxed {
        View::Float(value) => terms.blob(Blob::Float, &value.to_le_bytes()),
        View::Big(big) => terms.blob(Blob::Integer, &heap.big_value(big).to_le_bytes()),
        View::Rational(ratio) => {
            terms.blob(Blob::Rational, heap.rational_value(ratio).to_string().as_bytes())
        }
        View::String(string) => terms.blob(Blob::String, heap.string_text(string).as_bytes()),
        View::Var(_) | View::Int(_) | View::Atom(_) | View::Compound(_) => Word::VACANT,
    }
}

fn load_blob(m: &mut Context, kind: Blob, bytes: &[u8]) -> Result<Cell> {
    m.tick(bytes.len() / 64)?;
    let mut heap = m.heap_mut();
    match kind {
        Blob::Float => heap.float(f64::from_le_bytes(bytes.try_into().unwrap_or_default())),
        Blob::Integer => heap.number(&Number::from(IBig::from_le_bytes(bytes))),
        Blob::Rational => {
            let number = read_number(&String::from_utf8_lossy(bytes), true);
            heap.number(&number.map_err(|_| Error::Representation("rational"))?)
        }
        Blob::String => heap.string(&String::from_utf8_lossy(bytes)),
    }
}
