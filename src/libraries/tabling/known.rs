//! Where the large ground parts of the calls being evaluated lie on the heap.
//!
//! A grammar passes the same long list through every call and answer. Knowing each of its tails
//! both by address and by word makes storing or loading one take constant time.
//!
//! The parts that a call brings are listed in a term, each with its word, which is the first
//! argument of its delimiter. So they outlive the entries here, and can be found after a collection.

use rustc_hash::FxHashMap;

use super::terms::Word;
use crate::kernel::term::{Cell, CheckedHeap, Compound, Result, atom};
use crate::kernel::vm::Vm;

struct Scope {
    /// The number of delimiters outside the one that holds the list.
    depth: usize,
    list: Compound,
    first_entry: usize,
}

#[derive(Default)]
pub(super) struct Known {
    scopes: Vec<Scope>,
    entries: Vec<(Cell, Word)>,
    words: FxHashMap<Cell, Word>,
    cells: FxHashMap<Word, Cell>,
    /// The number of collections when the addresses were last right.
    collections: u64,
}

impl Known {
    /// The term that lists these parts.
    #[inline]
    pub(super) fn list(heap: &mut CheckedHeap, parts: &[(Cell, Word)]) -> Result<Cell> {
        if parts.is_empty() {
            return Ok(Cell::NIL);
        }
        let args = parts.iter().flat_map(|&(part, word)| [part, Cell::int(word.to_number())]);
        heap.compound(atom::NIL, &args.collect::<Vec<_>>())
    }

    pub(super) fn bytes(&self) -> usize {
        /// Each entry is in both maps too, and those are half empty.
        const COPIES: usize = 5;
        COPIES * size_of_val(&*self.entries) + size_of_val(&*self.scopes)
    }

    #[inline]
    pub(super) fn word(&self, part: Cell) -> Option<Word> {
        self.words.get(&part).copied()
    }

    pub(super) fn cell(&self, word: Word) -> Option<Cell> {
        self.cells.get(&word).copied()
    }

    /// Learns the parts that the delimiter at `depth` lists.
    #[inline]
    pub(super) fn enter(&mut self, vm: &Vm, depth: usize) {
        if let Some(list) = vm.heap().as_compound(vm.delimiter_argument(depth)) {
            self.refresh(vm);
            let numbers = vm.heap().args(list).chunks(2).filter_map(|pair| pair[1].as_int());
            self.learn(vm, depth, numbers.map(Word::from_number));
        }
    }

    fn learn(&mut self, vm: &Vm, depth: usize, words: impl Iterator<Item = Word>) {
        let list = vm.heap().node(vm.deref(vm.delimiter_argument(depth)));
        self.collections = vm.collections();
        self.scopes.push(Scope { depth, list, first_entry: self.entries.len() });
        self.words.reserve(list.arity() / 2);
        self.cells.reserve(list.arity() / 2);
        for (&part, word) in vm.heap().args(list).iter().step_by(2).zip(words) {
            self.entries.push((part, word));
            self.words.insert(part, word);
            self.cells.entry(word).or_insert(part);
        }
    }

    /// Forgets the parts of the delimiters from `depth` inwards.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        if self.scopes.first().is_some_and(|outermost| outermost.depth >= depth) {
            *self = Self::default();
        }
        while let Some(scope) = self.scopes.pop_if(|scope| scope.depth >= depth) {
            for (part, word) in self.entries.drain(scope.first_entry..) {
                self.words.remove(&part);
                if self.cells.get(&word) == Some(&part) {
                    self.cells.remove(&word);
                }
            }
        }
    }

    /// Follows the parts that the collector has moved. Call it before any look-up.
    #[inline]
    pub(super) fn refresh(&mut self, vm: &Vm) {
        if !self.scopes.is_empty() && self.collections != vm.collections() {
            self.follow_moves(vm);
        }
    }

    /// A list is younger than its parts and the collector keeps their order: if it stays, so do they.
    #[cold]
    fn follow_moves(&mut self, vm: &Vm) {
        self.collections = vm.collections();
        let has_moved = |scope: &&Scope| {
            vm.heap().as_compound(vm.delimiter_argument(scope.depth)) != Some(scope.list)
        };
        let moved = self.scopes.iter().rev().take_while(has_moved).count();
        self.relearn(vm, self.scopes.len() - moved, |_| {});
    }

    /// Reads the addresses again for the scopes from `first` on, and changes their words.
    pub(super) fn relearn(&mut self, vm: &Vm, first: usize, change: impl FnMut(&mut Word)) {
        let Some(&Scope { depth, first_entry, .. }) = self.scopes.get(first) else {
            return;
        };
        let depths: Vec<_> = self.scopes[first..].iter().map(|scope| scope.depth).collect();
        let mut words: Vec<_> = self.entries[first_entry..].iter().map(|entry| entry.1).collect();
        words.iter_mut().for_each(change);
        self.leave(depth);
        let mut words = words.into_iter();
        depths.into_iter().for_each(|depth| self.learn(vm, depth, words.by_ref()));
    }

    /// Forgets everything if `term`, which is about to be changed in place, may be within a part.
    #[inline]
    pub(super) fn note_assignment(&mut self, vm: &Vm, term: Compound) {
        self.refresh(vm);
        if self.scopes.last().is_some_and(|scope| term.identity() < scope.list.identity()) {
            self.leave(0);
        }
    }
}
