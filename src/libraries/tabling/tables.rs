//! Which calls have tables, and the answers of the complete ones.

use super::cuts::Cuts;
use super::delays::{Condition, Delays, Verdict};
use super::dependencies::Dependencies;
use super::list::{List, numbers};
use super::names::Names;
use super::rows::Rows;
use super::schedule::{Position, Schedule};
use super::sweep::Sweeping;
use super::terms::Word;
use super::transfer::Store;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::{self, Change};
use crate::kernel::term::{Atom, Cell, Compound};
use crate::kernel::unify::OccursCheck;
use crate::kernel::vm::continuation::Witness;
use crate::kernel::vm::{Roots, Vm};
use crate::system::extension::{self, Kept, counted, kept};

numbers! {
    TableId;
    /// The number by which the wrapper of a tabled predicate names it.
    TabledId;
}

impl TableId {
    /// Makes it unlikely that a program's own integer is taken for one, which would delay a sweep.
    const BASE: i64 = 0x07ab_1ed0 << 32;

    pub(super) fn to_cell(self) -> Cell {
        Cell::int(Self::BASE + i64::from(self.0))
    }

    pub(super) fn from_cell(cell: Cell) -> Option<Self> {
        Some(Self(u32::try_from(cell.as_int()? - Self::BASE).ok()?))
    }

    pub(super) fn to_word(self) -> Word {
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

/// What `table/1` has said of a predicate.
#[derive(Clone, Copy)]
pub(super) struct Declaration {
    pub(super) id: PredicateId,
    /// The name of the predicate that runs its clauses.
    pub(super) worker: Atom,
    /// The number of moded arguments. They come last in a call, and are new variables.
    pub(super) moded: usize,
    pub(super) merge: Merge,
}

pub(super) struct Tabled {
    pub(super) declared: Declaration,
    /// The arguments of each call, and then its table.
    pub(super) calls: Rows,
    pub(super) denies: Option<Denial>,
}

/// Whether one of a predicate's clauses had `!, fail` in this generation of the database.
#[derive(Clone, Copy)]
pub(super) struct Denial(pub(super) database::Generation, pub(super) bool);

pub(super) enum State {
    /// Its evaluation has not begun, or was abandoned.
    Empty,
    Incomplete(Position),
    /// An answer is a value for each variable of the call. Those after the true ones are undefined.
    Complete {
        answers: counted::Box<[Word]>,
        count: u32,
        true_count: u32,
    },
}

/// Tables of other generations than the current one have been abolished. Those that are being
/// filled or read carry on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Generation(u64);

impl Generation {
    pub(super) const NEVER: Self = Self(u64::MAX);
}

pub(super) struct Table {
    pub(super) state: State,
    pub(super) predicate: TabledId,
    /// Its row among the calls of that.
    pub(super) call: u32,
    pub(super) generation: Generation,
}

#[derive(Default)]
pub(super) struct Catalogue {
    pub(super) predicates: List<Tabled>,
    pub(super) numbers: counted::HashMap<PredicateId, TabledId>,
    pub(super) tables: List<Table>,
    pub(super) free: List<TableId>,
    pub(super) generation: Generation,
    /// The rules of the undefined answers of complete tables.
    pub(super) conditions: counted::HashMap<TableId, List<Condition>>,
}

/// A call whose table is about to be filled.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrival {
    pub(super) table: TableId,
    pub(super) variables: usize,
    pub(super) cells_read: usize,
    pub(super) is_negated: bool,
}

/// All that the library keeps.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) store: Store,
    pub(super) catalogue: Catalogue,
    pub(super) schedule: Schedule,
    pub(super) delays: Delays,
    pub(super) cuts: Cuts,
    pub(super) dependencies: Dependencies,
    pub(super) sweeping: Sweeping,
    pub(super) arrival: Arrival,
    /// The flag under which the current generation was made.
    pub(super) occurs_check: OccursCheck,
    /// Has every incremental dynamic predicate been given its observer?
    pub(super) is_observing: bool,
    pub(super) witness: Option<Witness>,
    pub(super) feeder: Option<Witness>,
    pub(super) names: Names,
}

kept!(plain Merge, Generation, Arrival, OccursCheck, Denial);
kept!(Declaration { id, worker, moded, merge });
kept!(Tabled { declared, calls, denies });
kept!(Table { state, predicate, call, generation });
kept!(Catalogue { predicates, numbers, tables, free, generation, conditions });
kept!(Tables {
    store,
    catalogue,
    schedule,
    delays,
    cuts,
    dependencies,
    sweeping,
    arrival,
    occurs_check,
    is_observing,
    witness,
    feeder,
    names
});

impl Kept for State {
    fn add_roots(&self, roots: &mut Roots) {
        match self {
            Self::Empty | Self::Incomplete(_) => {}
            Self::Complete { answers, .. } => answers.add_roots(roots),
        }
    }
}

impl std::ops::Index<TableId> for Catalogue {
    type Output = Table;

    #[inline(always)]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.index()]
    }
}

impl std::ops::IndexMut<TableId> for Catalogue {
    #[inline(always)]
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.index()]
    }
}

impl std::ops::Index<TabledId> for Catalogue {
    type Output = Tabled;

    #[inline(always)]
    fn index(&self, id: TabledId) -> &Tabled {
        &self.predicates[id.index()]
    }
}

impl Catalogue {
    pub(super) fn declare(&mut self, declared: Declaration, arity: usize) -> TabledId {
        let earlier = self.numbers.get(&declared.id).copied();
        if let Some(number) = earlier.filter(|&it| self[it].declared.moded == declared.moded) {
            self.predicates[number.index()].declared = declared;
            return number;
        }
        let number = TabledId(self.predicates.count());
        self.predicates.push(Tabled { declared, calls: Rows::new(arity, 1), denies: None });
        self.numbers.insert(declared.id, number);
        number
    }

    #[inline]
    pub(super) fn declaration(&self, table: TableId) -> &Declaration {
        &self[self[table].predicate].declared
    }

    /// The arguments of a table's call.
    pub(super) fn call(&self, table: TableId) -> &[Word] {
        self[self[table].predicate].calls.key(self[table].call as usize)
    }

    /// The row of a call, and the table that it has had last.
    #[inline]
    pub(super) fn find(&self, predicate: TabledId, call: &[Word]) -> Option<(usize, TableId)> {
        let calls = &self[predicate].calls;
        let row = calls.find(call)?;
        Some((row, TableId::of_call(calls.get(row)?)))
    }

    /// Makes an empty table for a call, which may have a `row` already.
    #[inline]
    pub(super) fn add(
        &mut self,
        predicate: TabledId,
        call: &mut counted::Vec<Word>,
        row: Option<usize>,
    ) -> TableId {
        let id = self.free.pop().unwrap_or(TableId(self.tables.count()));
        let calls = &mut self.predicates[predicate.index()].calls;
        let table = Table {
            state: State::Empty,
            predicate,
            call: row.unwrap_or(calls.len()) as u32,
            generation: self.generation,
        };
        call.push(id.to_word());
        match row {
            Some(row) => calls.values_mut(row)[0] = id.to_word(),
            None => calls.push(call, None),
        }
        match self.tables.get_mut(id.index()) {
            Some(free) => *free = table,
            None => self.tables.push(table),
        }
        id
    }

    /// Has it not been abolished?
    #[inline]
    pub(super) fn is_current(&self, id: TableId) -> bool {
        self[id].generation == self.generation
    }

    /// Does its call still lead to it?
    #[inline]
    pub(super) fn is_reachable(&self, id: TableId) -> bool {
        self.is_current(id) || matches!(self[id].state, State::Incomplete(_))
    }

    /// The current tables of a predicate.
    pub(super) fn tables_of(&self, predicate: TabledId) -> impl Iterator<Item = TableId> {
        self[predicate].calls.iter().map(TableId::of_call).filter(|&id| self.is_current(id))
    }

    pub(super) fn apply(&mut self, verdict: Verdict) {
        let Verdict { table, answers, true_count, count, mut conditions } = verdict;
        self[table].state =
            State::Complete { answers: answers.into_boxed_slice(), count, true_count };
        if !conditions.is_empty() {
            conditions.shrink_to_fit();
            self.conditions.insert(table, conditions);
        }
    }
}

impl Tables {
    /// The table whose clause is running.
    #[inline]
    pub(super) fn running(&self) -> Option<TableId> {
        self.schedule.runs.last().map(|run| self.schedule[run.owner].table)
    }

    /// Abolishes these tables, and those that depend on them.
    pub(super) fn abolish(&mut self, mut stale: List<TableId>) {
        while let Some(table) = stale.pop() {
            if self.catalogue.is_current(table) {
                self.catalogue[table].generation = Generation::NEVER;
                self.dependencies.take_of_table(table, &mut stale);
                self.sweeping.note_garbage(true);
            }
        }
    }

    pub(super) fn abolish_all(&mut self) {
        self.catalogue.generation.0 += 1;
        self.sweeping.note_garbage(false);
    }

    /// Answers found under one setting of the flag do not hold under another.
    #[inline]
    pub(super) fn follow_flag(&mut self, occurs_check: OccursCheck) {
        if std::mem::replace(&mut self.occurs_check, occurs_check) != occurs_check {
            self.abolish_all();
        }
    }
}

impl extension::State for Tables {
    fn copy(&self) -> Option<Box<dyn extension::State>> {
        let mut copy = Self { names: self.names, ..Self::default() };
        for Tabled { declared, calls, .. } in self.catalogue.predicates.iter() {
            let calls = Rows::new(calls.key_width(), 1);
            copy.catalogue.predicates.push(Tabled { declared: *declared, calls, denies: None });
        }
        copy.catalogue.numbers = self.catalogue.numbers.clone();
        Some(Box::new(copy))
    }

    fn program_reloaded(&mut self) {
        self.abolish_all();
    }

    fn predicates_changed(&mut self, _: &Vm, changes: &[Change]) {
        self.follow_changes(changes);
    }

    /// Drops the tables whose evaluation a throw, or the end of the query, has cut short.
    fn unwound(&mut self, vm: &Vm) {
        let depth = vm.delimiter_count();
        if let Some(&run) = self.schedule.runs.get(depth) {
            self.store.known.leave(depth);
            self.delays.truncate(run.delays);
            self.cuts.truncate(&run.cuts);
            self.schedule.remove(depth, |left| {
                let table = &mut self.catalogue[left.table];
                (table.state, table.generation) = (State::Empty, Generation::NEVER);
            });
            // What the clause that catches goes on to find may depend on anything that they read.
            self.depend_on_any_change(vm);
            self.sweeping.note_garbage(true);
        }
        self.tidy(vm);
    }

    fn assigning(&mut self, vm: &Vm, term: Compound, position: usize) {
        self.schedule.last_resumed = None;
        self.store.known.note_assignment(vm, term, position);
    }

    fn query_ended(&mut self, vm: &Vm) {
        self.sweeping.release_pins();
        self.tidy(vm);
    }
}
