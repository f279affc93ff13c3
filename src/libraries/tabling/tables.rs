//! Which calls have tables, the answers of the complete ones, and freeing those that are abolished.

use super::rows::Rows;
use super::schedule::{Position, SavedTerms, Schedule};
use super::terms::{Terms, Word};
use super::transfer::Transfer;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::term::{Atom, Cell, Compound};
use crate::kernel::unify::OccursCheck;
use crate::kernel::vm::{Roots, Vm};
use crate::system::extension::{self, Kept, counted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TableId(u32);

impl TableId {
    /// Makes it unlikely that a program's own integer is taken for one, which would delay a sweep.
    const BASE: i64 = 0x07ab_1ed0 << 32;

    pub(super) fn to_cell(self) -> Cell {
        Cell::int(Self::BASE + i64::from(self.0))
    }

    pub(super) fn from_cell(cell: Cell) -> Option<Self> {
        Some(Self(u32::try_from(cell.as_int()? - Self::BASE).ok()?))
    }

    fn to_word(self) -> Word {
        Word::int(self.0.into())
    }

    /// The table that a row of calls ends with.
    fn of_call(row: &[Word]) -> Self {
        Self(row.last().and_then(|word| word.as_int()).unwrap_or_default() as u32)
    }
}

/// How the moded arguments of two answers are merged. The library can do it for any.
#[derive(Clone, Copy)]
pub(super) enum Merge {
    First,
    Min,
    Max,
    Other,
}

pub(super) struct Tabled {
    pub(super) id: PredicateId,
    /// The number of moded arguments. They come last in a call, and are new variables.
    pub(super) moded: usize,
    pub(super) merge: Merge,
    /// The arguments of each call, and then its table.
    calls: Rows,
}

pub(super) enum State {
    /// Its evaluation has not begun, or was abandoned.
    Empty,
    Incomplete(Position),
    /// An answer is a value for each variable of the call.
    Complete {
        answers: Box<[Word]>,
        count: u32,
    },
}

/// Tables of other generations than the current one have been abolished. Those that are being
/// filled or read carry on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Generation(u64);

impl Generation {
    const NEVER: Self = Self(u64::MAX);
}

pub(super) struct Table {
    pub(super) state: State,
    pub(super) predicate: u32,
    generation: Generation,
}

impl Table {
    fn bytes(&self) -> usize {
        const ALLOCATION: usize = 16;
        match &self.state {
            State::Complete { answers, .. } => ALLOCATION + size_of_val(&**answers),
            _ => 0,
        }
    }
}

/// What a sweep had to look at, in bytes. That must double before another is worth its time.
#[derive(Default)]
struct Sweep {
    choice_points: usize,
    tables: usize,
    /// Was a table in use, which abolishing would not have freed?
    was_pinned: bool,
}

#[derive(Default)]
pub(crate) struct Tables {
    pub(super) transfer: Transfer,
    pub(super) schedule: Schedule,
    pub(super) predicates: Vec<Tabled>,
    tables: Vec<Table>,
    free: Vec<TableId>,
    generation: Generation,
    /// The flag under which the current generation was made.
    occurs_check: OccursCheck,
    /// The memory of the calls and the complete answers.
    settled_bytes: usize,
    /// The size from which a sweep is worth its time, if there is anything to sweep.
    sweep_due: Option<usize>,
    last_sweep: Sweep,
    /// The size at the last checkpoint.
    reported: counted::Charge,
    /// The size at which to look at the memory limit again.
    pub(super) checkpoint: usize,
    pub(super) names: super::evaluation::Names,
}

impl std::ops::Index<TableId> for Tables {
    type Output = Table;

    #[inline(always)]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.0 as usize]
    }
}

/// Filling tables.
impl Tables {
    /// In bytes.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.settled_bytes
            + self.schedule.bytes
            + self.transfer.terms.bytes()
            + self.transfer.known.bytes()
    }

    /// Gives the number by which the predicate's wrapper names it.
    pub(super) fn declare(&mut self, id: PredicateId, arity: usize, modes: &[Merge]) -> usize {
        let merge = if let [only] = *modes { only } else { Merge::Other };
        let earlier = self.predicates.iter().rposition(|tabled| tabled.id == id);
        if let Some(number) = earlier.filter(|&n| self.predicates[n].moded == modes.len()) {
            self.predicates[number].merge = merge;
            return number;
        }
        self.predicates.push(Tabled { id, moded: modes.len(), merge, calls: Rows::new(arity, 1) });
        self.predicates.len() - 1
    }

    pub(super) fn predicate(&self, table: TableId) -> &Tabled {
        &self.predicates[self[table].predicate as usize]
    }

    /// The table for the call that has just been stored.
    #[inline]
    pub(super) fn table_for_call(&mut self, predicate: usize) -> TableId {
        let calls = &self.predicates[predicate].calls;
        let row = calls.find(&self.transfer.row);
        let found = row.and_then(|row| calls.get(row)).map(TableId::of_call);
        if let Some(id) = found.filter(|&id| self.is_current(id)) {
            return id;
        }
        let (state, generation) = (State::Empty, self.generation);
        let table = Table { state, predicate: predicate as u32, generation };
        let id = self.free.pop().unwrap_or(TableId(self.tables.len() as u32));
        match self.tables.get_mut(id.0 as usize) {
            Some(free) => *free = table,
            None => self.tables.push(table),
        }
        let calls = &mut self.predicates[predicate].calls;
        let before = calls.bytes();
        self.transfer.row.push(id.to_word());
        match row {
            Some(row) => calls.values_mut(row)[0] = id.to_word(),
            None => calls.push(&self.transfer.row, None),
        }
        self.settled_bytes += calls.bytes() - before + size_of::<Table>();
        id
    }

    /// The answers of a complete table, with the means to load them.
    #[inline]
    pub(super) fn complete_answers(&mut self, id: TableId) -> (&[Word], &mut Transfer) {
        let State::Complete { answers, .. } = &self.tables[id.0 as usize].state else {
            unreachable!("a table is kept while it is read");
        };
        (answers, &mut self.transfer)
    }

    /// Does its call still lead to it?
    #[inline]
    fn is_current(&self, id: TableId) -> bool {
        self[id].generation == self.generation || matches!(self[id].state, State::Incomplete(_))
    }

    /// Starts to fill an empty table whose call has so many variables.
    #[inline]
    pub(super) fn begin(&mut self, id: TableId, variables: usize, cells_read: usize) {
        let moded = self.predicate(id).moded;
        let position = self.schedule.begin(id, Rows::new(variables - moded, moded), cells_read);
        self.tables[id.0 as usize].state = State::Incomplete(position);
    }

    /// Ends the innermost run, and gives its table.
    #[inline]
    pub(super) fn end(&mut self) -> TableId {
        let id = self.schedule.end(|done| {
            let (answers, count) = done.answers.into_words();
            let table = &mut self.tables[done.table.0 as usize];
            table.state = State::Complete { answers, count: count as u32 };
            self.settled_bytes += table.bytes();
        });
        self.transfer.known.leave(self.schedule.depth());
        self.reported.set(self.size());
        id
    }
}

/// Abolishing them.
impl Tables {
    /// The table and the arguments of each current call of a predicate.
    pub(super) fn calls(&self, predicate: usize) -> impl Iterator<Item = (TableId, &[Word])> {
        let rows = self.predicates[predicate].calls.iter();
        let calls = rows.map(|row| (TableId::of_call(row), &row[..row.len() - 1]));
        calls.filter(|&(id, _)| self[id].generation == self.generation)
    }

    pub(super) fn abolish(&mut self, id: TableId) {
        self.tables[id.0 as usize].generation = Generation::NEVER;
        self.note_garbage(true);
    }

    pub(crate) fn abolish_all(&mut self) {
        self.generation.0 += 1;
        self.note_garbage(self.last_sweep.was_pinned);
    }

    fn note_garbage(&mut self, tables_remain: bool) {
        let Sweep { choice_points, tables, .. } = self.last_sweep;
        self.sweep_from(2 * (choice_points + if tables_remain { tables } else { 0 }));
    }

    pub(super) fn sweep_from(&mut self, bytes: usize) {
        self.sweep_due = Some(self.sweep_due.map_or(bytes, |due| due.min(bytes)));
        self.checkpoint = 0;
    }

    /// Answers found under one setting of the flag do not hold under another.
    #[inline]
    pub(super) fn follow_flag(&mut self, occurs_check: OccursCheck) {
        if std::mem::replace(&mut self.occurs_check, occurs_check) != occurs_check {
            self.abolish_all();
        }
    }

    /// Frees what has been abolished: if that is worth the time, or in any case if `urgent`.
    pub(super) fn tidy(&mut self, vm: &Vm, urgent: bool) {
        if self.sweep_due.is_some_and(|due| urgent || self.size() >= due) {
            self.sweep(vm);
        }
        self.reported.set(self.size());
    }

    fn sweep(&mut self, vm: &Vm) {
        let mut is_kept: Vec<_> =
            (0..self.tables.len() as u32).map(|id| self.is_current(TableId(id))).collect();
        let is_current = is_kept.clone();
        let mut scanned = 0;
        for id in vm.saved_arguments().inspect(|_| scanned += Cell::SIZE).map(TableId::from_cell) {
            if let Some(is_read) = id.and_then(|id| is_kept.get_mut(id.0 as usize)) {
                *is_read = true;
            }
        }
        let was_pinned = is_kept != is_current || self.schedule.depth() > 0;

        let Transfer { terms: mut old, mut known, .. } = std::mem::take(&mut self.transfer);
        let mut terms = Terms::default();
        let mut adopt = |word: &mut Word| *word = terms.adopt(&mut old, *word);
        known.relearn(vm, 0, &mut adopt);
        self.schedule.rewrite(&mut adopt);
        self.settled_bytes = 0;
        for Tabled { calls, .. } in &mut self.predicates {
            let all = std::mem::replace(calls, Rows::new(calls.key_width(), 1));
            for row in all.iter().filter(|row| is_current[TableId::of_call(row).0 as usize]) {
                calls.push(row, None);
            }
            calls.rewrite(&mut adopt);
            self.settled_bytes += calls.bytes();
        }
        self.tables.truncate(is_kept.iter().rposition(|&kept| kept).map_or(0, |last| last + 1));
        self.tables.shrink_to_fit();
        self.free = Vec::new();
        for (id, table) in (0..).zip(&mut self.tables) {
            if let (true, State::Complete { answers, .. }) =
                (is_kept[id as usize], &mut table.state)
            {
                answers.iter_mut().for_each(&mut adopt);
            } else if !is_current[id as usize] {
                (table.state, table.generation) = (State::Empty, Generation::NEVER);
                self.free.push(TableId(id));
                continue;
            }
            self.settled_bytes += size_of::<Table>() + table.bytes();
        }
        self.free.reverse();
        (self.transfer.terms, self.transfer.known) = (terms, known);
        let tables = self.size() + self.free.len();
        self.last_sweep = Sweep { choice_points: scanned, tables, was_pinned };
        self.sweep_due = None;
        let is_left = |table: &Table| {
            table.generation != self.generation && !matches!(table.state, State::Empty)
        };
        if self.tables.iter().any(is_left) {
            self.note_garbage(true);
        }
    }
}

impl Kept for Tables {
    fn add_roots(&self, roots: &mut Roots) {
        let mut mark = |atom: Atom| roots.atoms.push(atom);
        self.transfer.terms.each_atom(&mut mark);
        let calls = self.predicates.iter().flat_map(|tabled| tabled.calls.iter());
        let growing = self.schedule.stack.iter().flat_map(|table| table.answers.iter());
        let complete = self.tables.iter().filter_map(|table| match &table.state {
            State::Complete { answers, .. } => Some(&**answers),
            _ => None,
        });
        let words = calls.chain(growing).chain(complete).flatten();
        words.filter_map(|word| word.as_atom()).for_each(&mut mark);
        for consumer in &self.schedule.consumers {
            roots.code.extend(consumer.continuation.code());
            match &consumer.terms {
                SavedTerms::Stored(words) => {
                    roots.atoms.extend(words.iter().filter_map(|word| word.as_atom()));
                }
                SavedTerms::Recorded(record) => {
                    roots.atoms.extend(record.cells().iter().filter_map(|cell| cell.named_atom()));
                }
            }
        }
    }
}

impl extension::State for Tables {
    fn copy(&self) -> Option<Box<dyn extension::State>> {
        let declaration = |tabled: &Tabled| Tabled { calls: tabled.calls.without_rows(), ..*tabled };
        let predicates = self.predicates.iter().map(declaration).collect();
        Some(Box::new(Self { predicates, names: self.names, ..Self::default() }))
    }

    fn program_reloaded(&mut self) {
        self.abolish_all();
    }

    /// Drops the tables whose evaluation a throw, or the end of the query, has cut short.
    fn unwound(&mut self, vm: &Vm) {
        let depth = vm.delimiter_count();
        if depth < self.schedule.depth() {
            self.transfer.known.leave(depth);
            self.schedule.abandon(depth, |left| {
                let table = &mut self.tables[left.table.0 as usize];
                (table.state, table.generation) = (State::Empty, Generation::NEVER);
            });
            self.note_garbage(true);
            self.tidy(vm, false);
        }
    }

    fn assigning(&mut self, vm: &Vm, term: Compound, _: usize) {
        self.transfer.known.note_assignment(vm, term);
    }

    fn query_ended(&mut self, vm: &Vm) {
        self.tidy(vm, self.last_sweep.was_pinned);
    }
}
