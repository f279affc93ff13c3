//! Where the large ground parts of the calls being evaluated lie on the heap.
//!
//! A grammar passes the same long list or string through every call and answer. Knowing each of
//! its tails both by address and by word makes storing or loading one take constant time.
//!
//! The parts that a call brings are the arguments of a term, which is the first argument of its
//! delimiter. So the collector keeps and moves them, and only their addresses are kept here.

use super::list::List;
use super::terms::Word;
use crate::kernel::term::{Addr, Cell, Compound};
use crate::kernel::vm::Vm;
use crate::system::extension::{counted, kept};

/// The address of a term or of a variable, as a number.
type Place = usize;

fn place(addr: Addr) -> Place {
    addr.above(Addr::NULL)
}

/// The parts that one call has brought.
#[derive(Clone, Copy)]
struct Scope {
    /// The number of delimiters outside the one that holds them.
    depth: u32,
    holder: Place,
    first_entry: u32,
    /// Where its addresses start in [`Known::inside_log`], once they are there.
    first_inside: Option<u32>,
}

/// A compound term or a bound variable within a part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Inside {
    Term(Place),
    Variable(Place),
}

kept!(plain Scope, Inside);

#[derive(Default)]
pub(super) struct Known {
    /// The words of the parts of the call that is about to be evaluated.
    pub(super) arriving: List<Word>,
    scopes: List<Scope>,
    entries: List<(Place, Word)>,
    words: counted::HashMap<Place, Word>,
    /// The depth of a scope, and a position among its parts.
    holders: counted::HashMap<Word, (u32, u32)>,
    /// It is filled when an assignment asks.
    inside: counted::HashMap<Inside, ()>,
    inside_log: List<Inside>,
    /// The number of collections when the addresses were last right.
    collections: u64,
}

kept!(Known { arriving, scopes, entries, words, holders, inside, inside_log, collections });

fn parts(vm: &Vm, depth: u32) -> Option<Compound> {
    vm.heap().as_compound(vm.delimiter_argument(depth as usize))
}

impl Known {
    /// The word of a compound or boxed term.
    #[inline]
    pub(super) fn word(&self, part: Cell) -> Option<Word> {
        self.words.get(&place(part.addr())).copied()
    }

    pub(super) fn cell(&self, vm: &Vm, word: Word) -> Option<Cell> {
        let &(depth, position) = self.holders.get(&word)?;
        vm.heap().args(parts(vm, depth)?).get(position as usize).copied()
    }

    /// Learns the parts that the delimiter at `depth` holds, which are those that were arriving.
    #[inline]
    pub(super) fn enter(&mut self, vm: &Vm, depth: usize) {
        if !self.arriving.is_empty() {
            self.refresh(vm);
            let words = std::mem::take(&mut self.arriving);
            self.learn(vm, depth as u32, words.iter().copied());
        }
    }

    fn learn(&mut self, vm: &Vm, depth: u32, words: impl Iterator<Item = Word>) {
        let Some(holder) = parts(vm, depth) else { return };
        self.collections = vm.collections();
        let (first_entry, first_inside) = (self.entries.count(), None);
        self.scopes.push(Scope {
            depth,
            holder: place(holder.identity()),
            first_entry,
            first_inside,
        });
        self.words.reserve(holder.arity());
        self.holders.reserve(holder.arity());
        for ((position, part), word) in (0..).zip(vm.heap().args(holder)).zip(words) {
            self.entries.push((place(part.addr()), word));
            self.words.insert(place(part.addr()), word);
            self.holders.entry(word).or_insert((depth, position));
        }
    }

    /// Forgets the parts of the delimiters from `depth` inwards.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        if self.scopes.last().is_some_and(|scope| scope.depth as usize >= depth) {
            self.forget(depth as u32);
        }
    }

    fn forget(&mut self, depth: u32) {
        if self.scopes.first().is_some_and(|outermost| outermost.depth >= depth) {
            *self = Self { arriving: std::mem::take(&mut self.arriving), ..Self::default() };
        }
        while let Some(&scope) = self.scopes.last().filter(|scope| scope.depth >= depth) {
            self.scopes.pop();
            for (part, word) in self.entries.drain(scope.first_entry as usize..) {
                self.words.remove(&part);
                if self.holders.get(&word).is_some_and(|holder| holder.0 == scope.depth) {
                    self.holders.remove(&word);
                }
            }
            let first = scope.first_inside.unwrap_or(self.inside_log.count());
            self.inside_log.drain(first as usize..).for_each(|at| _ = self.inside.remove(&at));
        }
    }

    /// Follows the parts that the collector has moved. Call it before any look-up.
    #[inline]
    pub(super) fn refresh(&mut self, vm: &Vm) {
        if !self.scopes.is_empty() && self.collections != vm.collections() {
            self.follow_moves(vm);
        }
    }

    /// A holder is younger than its parts and the collector keeps their order: if it stays, so do they.
    #[cold]
    fn follow_moves(&mut self, vm: &Vm) {
        self.collections = vm.collections();
        let has_moved = |scope: &&Scope| {
            parts(vm, scope.depth).map(|holder| place(holder.identity())) != Some(scope.holder)
        };
        let moved = self.scopes.iter().rev().take_while(has_moved).count();
        self.relearn(vm, self.scopes.len() - moved, |_| {});
    }

    /// Reads the addresses again for the scopes from `first` on, and changes their words.
    pub(super) fn relearn(&mut self, vm: &Vm, first: usize, change: impl FnMut(&mut Word)) {
        let Some(&Scope { depth, first_entry, .. }) = self.scopes.get(first) else {
            return;
        };
        let depths: List<_> = self.scopes[first..].iter().map(|scope| scope.depth).collect();
        let entries = &self.entries[first_entry as usize..];
        let mut words: List<_> = entries.iter().map(|entry| entry.1).collect();
        words.iter_mut().for_each(change);
        self.forget(depth);
        let mut words = words.iter().copied();
        depths.iter().for_each(|&depth| self.learn(vm, depth, words.by_ref()));
    }

    /// Forgets everything if a part is about to change, by an assignment to an argument of `term`.
    /// That may be within the part, or be where one of its variables was bound.
    #[inline]
    pub(super) fn note_assignment(&mut self, vm: &Vm, term: Compound, position: usize) {
        self.refresh(vm);
        let first = place(term.identity());
        if self.scopes.last().is_some_and(|scope| first < scope.holder) {
            self.list_insides(vm);
            let argument = first.wrapping_add(position).wrapping_sub(1);
            let changed = [Inside::Term(first), Inside::Variable(argument)];
            if changed.iter().any(|at| self.inside.contains_key(at)) {
                self.forget(0);
            }
        }
    }

    fn list_insides(&mut self, vm: &Vm) {
        let heap = vm.heap();
        let unlisted = self.scopes.iter().rev().take_while(|it| it.first_inside.is_none()).count();
        let first = self.scopes.len() - unlisted;
        for scope in &mut self.scopes[first..] {
            scope.first_inside = Some(self.inside_log.count());
            let mut list = |item: Inside| {
                let is_new = self.inside.insert(item, ()).is_none();
                self.inside_log.extend(is_new.then_some(item));
                is_new
            };
            let mut pending: List<_> = parts(vm, scope.depth).into_iter().collect();
            while let Some(node) = pending.pop() {
                for &arg in heap.args(node) {
                    heap.references(arg).for_each(|at| _ = list(Inside::Variable(place(at))));
                    let inner = heap.as_compound(arg);
                    pending.extend(inner.filter(|it| list(Inside::Term(place(it.identity())))));
                }
            }
        }
    }
}
