//! The terms in tables. Each compound term is stored once, and variables are numbered in order of
//! first occurrence, so two terms are variants exactly if their [`Word`]s are equal.

use super::list::List;
use crate::kernel::term::{Atom, Cell, Functor};
use crate::kernel::vm::Roots;
use crate::system::extension::{Kept, counted};

/// The size from which a term is worth remembering by its address, in cells.
const LARGE: usize = 64;

/// A stored term. The low bits tell its [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Word(u64);

pub(super) enum Shape {
    Int(i64),
    Atom(Atom),
    Variable(usize),
    Node,
}

impl Word {
    /// No term.
    pub(super) const VACANT: Self = Self(u64::MAX << 3 | Self::VARIABLE);
    const VARIABLE: u64 = 0;
    const NODE: u64 = 1;
    const ATOM: u64 = 4;
    const INT: u64 = 7;
    const GROUND_NODE: u64 = 8 | Self::NODE;

    /// For an integer that fits a cell.
    pub(super) fn int(value: i64) -> Self {
        Self((value << 3) as u64 | Self::INT)
    }

    pub(super) fn atom(atom: Atom) -> Self {
        Self((atom.index() as u64) << 32 | Self::ATOM)
    }

    pub(super) fn variable(number: usize) -> Self {
        Self((number as u64) << 3 | Self::VARIABLE)
    }

    fn node(offset: usize, size: usize, is_ground: bool) -> Self {
        let tag = if is_ground { Self::GROUND_NODE } else { Self::NODE };
        Self((offset as u64) << 16 | (size.min(LARGE) as u64) << 8 | tag)
    }

    #[inline(always)]
    pub(super) fn shape(self) -> Shape {
        match self.0 & 7 {
            Self::INT => Shape::Int(self.0 as i64 >> 3),
            Self::ATOM => Shape::Atom(Atom::from_index((self.0 >> 32) as u32)),
            Self::VARIABLE => Shape::Variable((self.0 >> 3) as usize),
            _ => Shape::Node,
        }
    }

    pub(super) fn as_int(self) -> Option<i64> {
        if let Shape::Int(value) = self.shape() { Some(value) } else { None }
    }

    pub(super) fn as_atom(self) -> Option<Atom> {
        if let Shape::Atom(atom) = self.shape() { Some(atom) } else { None }
    }

    /// The cell for an integer or an atom.
    #[inline(always)]
    pub(super) fn as_constant(self) -> Option<Cell> {
        match self.shape() {
            Shape::Int(value) => Some(Cell::int(value)),
            Shape::Atom(atom) => Some(atom.into()),
            Shape::Variable(_) | Shape::Node => None,
        }
    }

    pub(super) fn is_node(self) -> bool {
        self.0 & 7 == Self::NODE
    }

    pub(super) fn is_ground(self) -> bool {
        self.0 & Self::ATOM != 0 || self.0 & 15 == Self::GROUND_NODE
    }

    /// The cells that it takes as a tree, up to [`LARGE`].
    fn size(self) -> usize {
        if self.is_node() { usize::from((self.0 >> 8) as u8) } else { 0 }
    }

    pub(super) fn is_large(self) -> bool {
        self.size() == LARGE
    }

    fn offset(self) -> usize {
        (self.0 >> 16) as usize
    }
}

impl Kept for Word {
    fn add_roots(&self, roots: &mut Roots) {
        roots.atoms.extend(self.as_atom());
    }
}

#[inline(always)]
pub(super) fn hash(seed: u64, words: &[Word]) -> u64 {
    words.iter().fold(seed, |hash, word| {
        let product = u128::from(hash ^ word.0) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// A constant that does not fit a word.
#[derive(Clone, Copy)]
pub(super) enum Blob {
    Float,
    Integer,
    String,
    /// Its text, as in `1r3`.
    Rational,
}

pub(super) enum Node<'a> {
    Compound(Functor, &'a [Word]),
    Blob(Blob, Vec<u8>),
}

/// What precedes the contents of a node: a name and an arity, or a kind and a number of bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Header(u64);

impl Header {
    const BLOB: u64 = 1;
    /// See [`Terms::share`].
    const SHARED: u64 = 2;
    /// The other bits hold the node's word in another store.
    const MOVED: u64 = 4;

    fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }

    fn functor(self) -> Functor {
        Functor::new(Atom::from_index((self.0 >> 32) as u32), (self.0 as u32 >> 3) as usize)
    }

    fn blob_bytes(self) -> usize {
        (self.0 >> 8) as usize
    }

    fn words(self) -> usize {
        if self.has(Self::BLOB) { self.blob_bytes().div_ceil(8) } else { self.functor().arity() }
    }
}

/// The header and the contents of the node at `offset`.
#[inline(always)]
fn node_at(words: &[Word], offset: usize) -> (Header, &[Word]) {
    let header = Header(words[offset].0 & !Header::SHARED);
    (header, &words[offset + 1..][..header.words()])
}

#[derive(Default)]
pub(super) struct Terms {
    words: List<Word>,
    offsets: counted::HashTable<u32>,
}

impl Kept for Terms {
    fn add_roots(&self, roots: &mut Roots) {
        let mut offset = 0;
        while offset < self.words.len() {
            let (header, contents) = node_at(&self.words, offset);
            if !header.has(Header::BLOB) {
                header.functor().add_roots(roots);
                contents.iter().for_each(|word| word.add_roots(roots));
            }
            offset += 1 + contents.len();
        }
    }
}

impl Terms {
    /// The number of words, which only grows.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub(super) fn compound(&mut self, functor: Functor, args: &[Word]) -> Word {
        let header = Header((functor.name().index() as u64) << 32 | (functor.arity() as u64) << 3);
        let size = args.iter().fold(args.len(), |size, arg| size + arg.size());
        Word::node(self.intern(header, args), size, args.iter().all(|arg| arg.is_ground()))
    }

    pub(super) fn blob(&mut self, kind: Blob, bytes: &[u8]) -> Word {
        let pack = |chunk: &[u8]| Word(chunk.iter().rfold(0, |n, &byte| n << 8 | u64::from(byte)));
        let contents: smallvec::SmallVec<[Word; 4]> = bytes.chunks(8).map(pack).collect();
        let header = Header((bytes.len() as u64) << 8 | (kind as u64) << 3 | Header::BLOB);
        Word::node(self.intern(header, &contents), 1 + contents.len(), true)
    }

    #[inline]
    fn intern(&mut self, header: Header, contents: &[Word]) -> usize {
        let (words, code) = (&self.words, hash(header.0, contents));
        let is_same = |&offset: &u32| {
            let (found, held) = node_at(words, offset as usize);
            found == header && held.iter().eq(contents)
        };
        if let Some(&offset) = self.offsets.find(code, is_same) {
            return offset as usize;
        }
        let offset = words.len();
        self.offsets.insert_unique(code, offset as u32, |&offset| {
            let (header, contents) = node_at(words, offset as usize);
            hash(header.0, contents)
        });
        self.words.push(Word(header.0));
        self.words.append(contents);
        offset
    }

    #[inline]
    pub(super) fn node(&self, node: Word) -> Node<'_> {
        let (header, contents) = node_at(&self.words, node.offset());
        if !header.has(Header::BLOB) {
            return Node::Compound(header.functor(), contents);
        }
        let kind =
            [Blob::Float, Blob::Integer, Blob::String, Blob::Rational][header.0 as usize >> 3 & 3];
        let bytes = contents.iter().flat_map(|word| word.0.to_le_bytes());
        Node::Blob(kind, bytes.take(header.blob_bytes()).collect())
    }

    /// Notes that a term on the heap has shared this node, so that its copies may. Other equal
    /// parts of a term stay apart, as `setarg/3` would notice.
    pub(super) fn share(&mut self, node: Word) {
        if node.is_large() {
            self.words[node.offset()].0 |= Header::SHARED;
        }
    }

    /// The name and the arguments of a compound term.
    pub(super) fn parts(&self, term: Word) -> Option<(Functor, &[Word])> {
        let (header, contents) = term.is_node().then(|| node_at(&self.words, term.offset()))?;
        (!header.has(Header::BLOB)).then(|| (header.functor(), contents))
    }

    pub(super) fn is_shared(&self, node: Word) -> bool {
        Header(self.words[node.offset()].0).has(Header::SHARED)
    }

    /// Moves a term here from `old`, which is then good only for more such moves.
    pub(super) fn adopt(&mut self, old: &mut Self, term: Word) -> Word {
        let moved = |old: &Self, word: Word| match word.shape() {
            Shape::Node => {
                let header = Header(old.words[word.offset()].0);
                header.has(Header::MOVED).then_some(Word(header.0 >> 3))
            }
            _ => Some(word),
        };
        let mut pending = Vec::new();
        loop {
            if let Some(word) = moved(old, term) {
                return word;
            }
            let node = pending.pop().unwrap_or(term);
            if moved(old, node).is_some() {
                continue;
            }
            let word = match old.node(node) {
                Node::Blob(kind, bytes) => self.blob(kind, &bytes),
                Node::Compound(functor, args) => {
                    let ready: Option<Vec<_>> = args.iter().map(|&arg| moved(old, arg)).collect();
                    let Some(ready) = ready else {
                        pending.push(node);
                        pending.extend(args.iter().filter(|arg| arg.is_node()));
                        continue;
                    };
                    self.compound(functor, &ready)
                }
            };
            if old.is_shared(node) {
                self.share(word);
            }
            old.words[node.offset()] = Word(word.0 << 3 | Header::MOVED);
        }
    }
}
