//! The clauses of one predicate, under the logical update view, with hash indexes on demand.
//!
//! Each clause records the generations in which it was added and erased, and a walk sees those
//! that were alive when it began. A walk by an index merges two of its chains: that of its key,
//! and that of the clauses with no key.

use super::index::{Chain, Index, Probe};
use crate::compile::{CodeAddr, Origin};
use crate::term::{Cell, Functor, Heap, Key, Record, Tag, atom};

/// Up to this many clauses are simply tried in turn.
const MAX_UNINDEXED: usize = 8;
/// With this many indexes, a predicate gets no more that look inside its arguments.
const MAX_INDEXES: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Generation(i64);

impl Generation {
    const NEVER: Self = Self(i64::MAX);

    pub(super) fn advance(&mut self) -> Self {
        self.0 += 1;
        *self
    }
}

/// A clause's position in its table. Compaction changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub(super) u32);

impl Slot {
    pub(super) const END: Self = Self((1 << 30) - 1);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClauseCode {
    /// With the number of times that it has been interpreted.
    NotCompiled(u8),
    Compiled(CodeAddr),
    /// Too large to compile.
    Interpreted,
}

pub(crate) struct Clause {
    /// `Head :- Body`, or the head of a fact.
    pub(crate) record: Record,
    pub(crate) origin: Origin,
    /// The generation that added it, negated if at the front. Clauses are in this order.
    order: i64,
    erased: Generation,
    /// A [`ClauseCode`] in one word: no code lies at either end of the address space.
    code: u64,
}

impl Clause {
    pub(super) fn new(record: Record, origin: Origin, added: Generation, at_front: bool) -> Self {
        let order = if at_front { -added.0 } else { added.0 };
        Self { record, origin, order, erased: Generation::NEVER, code: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.record.bytes()
    }

    #[inline]
    pub(crate) fn is_rule(&self) -> bool {
        let cells = self.record.cells();
        cells[0].has(Tag::Structure) && cells[1] == Functor::new(atom::NECK, 2).cell()
    }

    /// Where the arguments of the head start in the record.
    #[inline]
    pub(crate) fn head_args(&self) -> usize {
        self.record.args_at(if self.is_rule() { 2 } else { 0 })
    }

    #[inline]
    pub(crate) fn code(&self) -> ClauseCode {
        match u8::try_from(self.code) {
            Ok(tries) => ClauseCode::NotCompiled(tries),
            _ if self.code == u64::MAX => ClauseCode::Interpreted,
            _ => ClauseCode::Compiled(CodeAddr::from_word(Cell::from_bits(self.code))),
        }
    }

    pub(crate) fn set_code(&mut self, code: ClauseCode) {
        self.code = match code {
            ClauseCode::NotCompiled(tries) => tries.into(),
            ClauseCode::Interpreted => u64::MAX,
            ClauseCode::Compiled(start) => start.to_word().bits(),
        };
    }

    pub(crate) fn is_erased(&self) -> bool {
        self.erased != Generation::NEVER
    }

    #[inline]
    fn is_visible_in(&self, generation: Generation) -> bool {
        self.order.abs() <= generation.0 && generation < self.erased
    }

    #[inline]
    fn may_match(&self, keys: &[(usize, Key)]) -> bool {
        keys.is_empty() || {
            let args = self.head_args();
            keys.iter().all(|&(position, key)| {
                self.record.key_at(args + position).is_none_or(|own| own == key)
            })
        }
    }
}

/// A walk over the clauses that may match a goal.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    generation: Generation,
    /// 0 for the chain of all clauses; otherwise one more than a position in `indexes`.
    index: usize,
    /// The next clause in each of two chains. The first is never the later of the two.
    next: [Slot; 2],
}

impl Cursor {
    /// The clause that it is at, once [`ClauseTable::seek`] has found one.
    pub(crate) fn slot(self) -> Slot {
        self.next[0]
    }

    /// As integers that a choice point can hold.
    #[inline]
    pub(crate) fn to_cells(self) -> [Cell; 3] {
        let [first, second] = self.next.map(|slot| i64::from(slot.0));
        [Cell::int(self.generation.0), Cell::count(self.index), Cell::int(first << 30 | second)]
    }

    #[inline]
    pub(crate) fn from_cells(cells: [Cell; 3]) -> Self {
        let [generation, index, next] = cells.map(|cell| cell.as_int().unwrap_or_default());
        let next = [next >> 30, next].map(|slot| Slot(slot as u32 & Slot::END.0));
        Self { generation: Generation(generation), index: index as usize, next }
    }
}

#[derive(Default)]
pub(crate) struct ClauseTable {
    clauses: Vec<Clause>,
    all: Index,
    indexes: Vec<Index>,
    erased: usize,
    /// Steps that walks have spent on erased clauses.
    wasted: usize,
    /// What the last compaction cost beyond its clauses. The next waits until that has been earned.
    patience: usize,
}

impl std::ops::Index<Slot> for ClauseTable {
    type Output = Clause;

    #[inline]
    fn index(&self, slot: Slot) -> &Clause {
        &self.clauses[slot.0 as usize]
    }
}

impl std::ops::IndexMut<Slot> for ClauseTable {
    fn index_mut(&mut self, slot: Slot) -> &mut Clause {
        &mut self.clauses[slot.0 as usize]
    }
}

impl ClauseTable {
    /// The number of clauses that have not been erased.
    pub(crate) fn count(&self) -> usize {
        self.clauses.len() - self.erased
    }

    pub(crate) fn has_erased(&self) -> bool {
        self.erased > 0
    }

    pub(crate) fn is_full(&self) -> bool {
        self.clauses.len() >= Slot::END.0 as usize
    }

    fn chained(&self) -> impl Iterator<Item = Slot> {
        let present = |slot: Slot| (slot != Slot::END).then_some(slot);
        std::iter::successors(present(self.all.unkeyed.first), move |slot| {
            present(self.all.next[slot.0 as usize])
        })
    }

    /// The clauses that have not been erased, in order.
    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        self.chained().filter(|&slot| !self[slot].is_erased())
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.clauses.iter().map(|clause| &clause.record)
    }

    #[inline]
    pub(super) fn add(&mut self, clause: Clause) {
        let slot = Slot(self.clauses.len() as u32);
        for index in std::iter::once(&mut self.all).chain(&mut self.indexes) {
            index.add(slot, &clause, clause.order < 0);
        }
        self.clauses.push(clause);
    }

    #[inline]
    pub(super) fn erase(&mut self, slot: Slot, generation: Generation) {
        if !self[slot].is_erased() {
            self[slot].erased = generation;
            self.erased += 1;
        }
    }

    /// Starts a walk for a goal whose bound arguments have these `keys`. `arg` gives an argument.
    #[inline]
    pub(crate) fn start(
        &mut self,
        generation: Generation,
        keys: &[(usize, Key)],
        heap: &Heap,
        arg: impl Fn(usize) -> Cell,
    ) -> Cursor {
        let best =
            if self.count() > MAX_UNINDEXED { self.best_index(keys, heap, arg) } else { None };
        let (number, index) = match best {
            Some((number, _)) => (number + 1, &mut self.indexes[number]),
            None => (0, &mut self.all),
        };
        // No new walk can see an erased clause, so a chain may as well start after them.
        let first = |chain: &mut Chain| {
            while self.clauses.get(chain.first.0 as usize).is_some_and(Clause::is_erased) {
                chain.first = index.next[chain.first.0 as usize];
            }
            chain.first
        };
        let unkeyed = first(&mut index.unkeyed);
        let keyed = best.and_then(|(_, key)| index.keyed.get_mut(&key)).map_or(Slot::END, first);
        Cursor { generation, index: number, next: self.in_order(keyed, unkeyed) }
    }

    /// Takes the first bound argument that is selective, then the first whose own arguments are,
    /// or else the best of them. Makes indexes as need be.
    fn best_index(
        &mut self,
        keys: &[(usize, Key)],
        heap: &Heap,
        arg: impl Fn(usize) -> Cell,
    ) -> Option<(usize, Key)> {
        let principal = keys.iter().map(|&(position, key)| (Probe { position, fields: 0 }, key));
        let inner =
            keys.iter().filter_map(|&(position, _)| Probe::inside(position, heap, arg(position)));
        let mut best = None;
        let mut shortest = self.clauses.len();
        for (probe, key) in principal.chain(inner) {
            let number = match self.indexes.iter().position(|index| index.probe == Some(probe)) {
                Some(number) => number,
                None if probe.fields != 0 && self.indexes.len() >= MAX_INDEXES => continue,
                None => self.add_index(probe),
            };
            let length = self.indexes[number].expected_length();
            if length < shortest {
                (best, shortest) = (Some((number, key)), length);
            }
            if length <= MAX_UNINDEXED / 2 {
                break;
            }
        }
        best
    }

    #[cold]
    fn add_index(&mut self, probe: Probe) -> usize {
        let mut index = Index::new(probe, self.clauses.len());
        self.slots().for_each(|slot| index.add(slot, &self[slot], false));
        self.indexes.push(index);
        self.indexes.len() - 1
    }

    #[inline]
    fn in_order(&self, a: Slot, b: Slot) -> [Slot; 2] {
        if b == Slot::END || (a != Slot::END && self[a].order < self[b].order) {
            [a, b]
        } else {
            [b, a]
        }
    }

    /// Moves the cursor on to a clause that may match, if it is not at one, and returns that.
    #[inline]
    pub(crate) fn seek(&mut self, cursor: &mut Cursor, keys: &[(usize, Key)]) -> Option<Slot> {
        loop {
            let slot = cursor.next[0];
            let clause = self
                .clauses
                .get(slot.0 as usize)
                .filter(|clause| clause.order <= cursor.generation.0)?;
            if !clause.is_visible_in(cursor.generation) {
                self.wasted += 1;
            } else if clause.may_match(keys) {
                return Some(slot);
            }
            self.advance(cursor);
        }
    }

    /// Moves the cursor past the clause that it is at.
    #[inline]
    pub(crate) fn advance(&self, cursor: &mut Cursor) {
        let index = cursor.index.checked_sub(1).map_or(&self.all, |number| &self.indexes[number]);
        cursor.next = self.in_order(index.next[cursor.next[0].0 as usize], cursor.next[1]);
    }

    #[inline]
    pub(crate) fn wants_compaction(&self) -> bool {
        const SLACK: usize = 32;
        let worth = self.erased + self.wasted / 8;
        self.erased > 0 && worth > SLACK + self.patience + self.count() / 2
    }

    /// Drops the erased clauses that no cursor can see. The cursors go on without an index.
    pub(super) fn compact(
        &mut self,
        cursors: &mut [Cursor],
        cost: usize,
        mut dropped: impl FnMut(&Clause),
    ) {
        let mut generations: Vec<_> = cursors.iter().map(|cursor| cursor.generation).collect();
        generations.sort_unstable();
        let orders: Vec<_> = cursors.iter().map(|cursor| self[cursor.next[0]].order).collect();
        self.clauses.retain(|clause| {
            let earliest =
                generations.partition_point(|generation| generation.0 < clause.order.abs());
            let keep = !clause.is_erased()
                || generations.get(earliest).is_some_and(|&seen| seen < clause.erased);
            if !keep {
                dropped(clause);
            }
            keep
        });
        self.clauses.sort_unstable_by_key(|clause| clause.order);
        self.clauses.shrink_to(2 * self.clauses.len() + 64);

        self.indexes.clear();
        self.all = Index::default();
        self.all.next.reserve(self.clauses.capacity());
        for (slot, clause) in (0..).map(Slot).zip(&self.clauses) {
            self.all.add(slot, clause, false);
        }
        for (cursor, order) in cursors.iter_mut().zip(orders) {
            let slot = Slot(self.clauses.partition_point(|clause| clause.order < order) as u32);
            *cursor = Cursor { index: 0, next: [slot, Slot::END], ..*cursor };
        }
        self.erased = self.clauses.iter().filter(|clause| clause.is_erased()).count();
        (self.wasted, self.patience) = (0, cost + 2 * self.erased);
    }
}
