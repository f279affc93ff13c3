//! A hash index on one argument. It threads the clauses into one chain for each key, and one for
//! those that have a variable where the key would be.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::{Clause, Slot};
use crate::term::{Addr, Cell, Functor, Heap, Key, Tag};

/// How many nodes of each field go into a key.
const DIGESTED_NODES: usize = 32;

/// What an index looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Probe {
    pub(super) position: usize,
    /// A bit for each argument of a compound term there that counts. With none, its functor does.
    pub(super) fields: u8,
}

impl Probe {
    /// The probe and key for those fields of a goal's argument that are known well enough.
    pub(super) fn inside(position: usize, heap: &Heap, arg: Cell) -> Option<(Self, Key)> {
        let reader = Reader { cell: |addr| heap.deref(heap.get(addr)), raw: |addr| heap.get(addr) };
        let (_, args, arity) = reader.node(heap.deref(arg))?;
        let known =
            |&field: &usize| reader.digest(args.plus(field), &mut FxHasher::default()).is_some();
        let fields = (0..arity.min(u8::BITS as usize))
            .filter(known)
            .fold(0, |bits, field| bits | 1 << field);
        let key = reader.key(heap.deref(arg), fields).filter(|_| fields != 0)?;
        Some((Self { position, fields }, key))
    }

    #[inline]
    fn key_of(self, clause: &Clause) -> Option<Key> {
        let (record, position) = (&clause.record, clause.head_args() + self.position);
        if self.fields == 0 || !record.cells()[position].is_compound() {
            return record.key_at(position);
        }
        let cell = |addr: Addr| record.cells()[addr.above(Addr::NULL)];
        Reader { cell, raw: cell }.key(record.cells()[position], self.fields)
    }
}

/// Reads a term on the heap or in a record: `cell` dereferences, and `raw` does not.
struct Reader<C, R> {
    cell: C,
    raw: R,
}

impl<C: Fn(Addr) -> Cell, R: Fn(Addr) -> Cell> Reader<C, R> {
    /// The functor of a compound term, where its arguments are, and their number.
    fn node(&self, term: Cell) -> Option<(Functor, Addr, usize)> {
        let (functor, args) = match term.tag() {
            Tag::List => (Functor::LIST, term.addr()),
            Tag::Structure => (Functor::from_cell((self.raw)(term.addr())), term.addr().plus(1)),
            _ => return None,
        };
        Some((functor, args, functor.arity()))
    }

    fn key(&self, term: Cell, fields: u8) -> Option<Key> {
        let (functor, args, arity) = self.node(term)?;
        let mut hasher = FxHasher::default();
        hasher.write_u64(functor.cell().bits());
        for field in (0..arity.min(u8::BITS as usize)).filter(|field| fields >> field & 1 != 0) {
            self.digest(args.plus(field), &mut hasher)?;
        }
        Some(Key(Cell::from_bits(hasher.finish() << 3 | Tag::Header as u64)))
    }

    /// Hashes the first nodes of the term at `addr`. `None` if one of them is a variable.
    fn digest(&self, addr: Addr, hasher: &mut FxHasher) -> Option<()> {
        let mut queue: SmallVec<[Addr; DIGESTED_NODES]> = SmallVec::from_slice(&[addr]);
        let mut next = 0;
        while let Some(&addr) = queue.get(next) {
            next += 1;
            let term = (self.cell)(addr);
            let summary = match self.node(term) {
                Some((functor, args, arity)) => {
                    queue.extend(
                        (0..arity.min(DIGESTED_NODES - queue.len())).map(|index| args.plus(index)),
                    );
                    functor.cell()
                }
                None if term.is_var() => return None,
                None if term.has(Tag::Boxed) => {
                    let words = (self.raw)(term.addr()).box_words();
                    (1..=words.min(DIGESTED_NODES)).for_each(|word| {
                        hasher.write_u64((self.raw)(term.addr().plus(word)).bits())
                    });
                    continue;
                }
                None => term,
            };
            hasher.write_u64(summary.bits());
        }
        Some(())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Chain {
    pub(super) first: Slot,
    last: Slot,
}

impl Default for Chain {
    fn default() -> Self {
        Self { first: Slot::END, last: Slot::END }
    }
}

/// Keeps a few consecutive integers, or atoms made one after another, in neighbouring buckets.
/// Programs tend to use them together, and a large index is slow only through cache misses.
#[derive(Default)]
pub(super) struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(self.0 ^ u64::from(byte)));
    }

    #[inline]
    fn write_u64(&mut self, bits: u64) {
        const RUN: u64 = 16;
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        let number = if Cell::from_bits(bits).has(Tag::Atom) { bits >> 32 } else { bits >> 3 };
        let mixed = u128::from(number / RUN) * u128::from(SPREAD);
        // The table picks the bucket by the low bits, and tells neighbours apart by the top seven.
        self.0 =
            ((mixed >> 64) as u64 ^ mixed as u64).wrapping_add((number % RUN) * (1 + (1 << 57)));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Default)]
pub(super) struct Index {
    /// `None` for the index that chains all the clauses.
    pub(super) probe: Option<Probe>,
    pub(super) next: Vec<Slot>,
    pub(super) keyed: HashMap<Key, Chain, BuildHasherDefault<KeyHasher>>,
    pub(super) unkeyed: Chain,
    unkeyed_count: usize,
}

impl Index {
    /// An empty index, with room for the slots of `count` clauses.
    pub(super) fn new(probe: Probe, count: usize) -> Self {
        Self { probe: Some(probe), next: vec![Slot::END; count], ..Self::default() }
    }

    /// `slot` is the newest one, or the index has room for it already.
    #[inline]
    pub(super) fn add(&mut self, slot: Slot, clause: &Clause, at_front: bool) {
        if self.next.len() == slot.0 as usize {
            self.next.push(Slot::END);
        }
        let chain = match self.probe.and_then(|probe| probe.key_of(clause)) {
            Some(key) => self.keyed.entry(key).or_default(),
            None => {
                self.unkeyed_count += 1;
                &mut self.unkeyed
            }
        };
        if chain.first == Slot::END {
            *chain = Chain { first: slot, last: slot };
        } else if at_front {
            self.next[slot.0 as usize] = std::mem::replace(&mut chain.first, slot);
        } else {
            self.next[std::mem::replace(&mut chain.last, slot).0 as usize] = slot;
        }
    }

    /// How many clauses a walk can expect to try.
    pub(super) fn expected_length(&self) -> usize {
        self.unkeyed_count + (self.next.len() - self.unkeyed_count) / self.keyed.len().max(1)
    }
}
