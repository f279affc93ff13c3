//! Keeping within the memory limit, and freeing abolished tables and the terms that none has.

use super::errors::out_of_table_space;
use super::list::List;
use super::rows::Rows;
use super::tables::{Generation, State, TableId, TabledId, Tables};
use super::terms::{Terms, Word};
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Vm;
use crate::system::extension::{Context, kept};

/// Rows and nodes are numbered in 32 bits.
const MOST_BYTES: u64 = 16 << 30;

/// When to sweep. One is worth its time once memory has grown to twice what the last had to look at.
#[derive(Clone, Copy)]
pub(super) struct Sweeping {
    has_garbage: bool,
    /// The bytes that the libraries held at the last look, and those from which a sweep is due.
    bytes: usize,
    due: usize,
    /// What the last sweep looked at, in bytes. The second is not known until the next look.
    choice_points: usize,
    survivors: Option<usize>,
    /// Was a table in use then, which abolishing would not have freed?
    was_pinned: bool,
}

kept!(plain Sweeping);

impl Default for Sweeping {
    fn default() -> Self {
        let (bytes, due, choice_points, survivors) = (0, usize::MAX, 0, Some(0));
        Self { has_garbage: false, bytes, due, choice_points, survivors, was_pinned: false }
    }
}

impl Sweeping {
    pub(super) fn note_garbage(&mut self, tables_remain: bool) {
        let kept = self.survivors.unwrap_or(self.bytes);
        let kept = if tables_remain || self.was_pinned { kept } else { 0 };
        (self.has_garbage, self.due) = (true, self.due.min(2 * (self.choice_points + kept)));
    }

    /// There is a little, which is worth a sweep only when memory is short.
    pub(super) fn note_litter(&mut self) {
        self.has_garbage = true;
    }

    /// The query has ended, so no table is in use.
    pub(super) fn release_pins(&mut self) {
        if self.was_pinned && self.due != usize::MAX {
            self.due = 0;
        }
    }
}

impl Tables {
    /// To be called after the tables have grown. It frees what is due, and fails if they are too
    /// large, along with `frames` bytes more. Tells whether it has renumbered the stored terms.
    #[inline]
    pub(super) fn check_room(
        &mut self,
        m: &mut Context,
        frames: usize,
        culprit: TabledId,
    ) -> Result<bool> {
        let fits = m.ensure_program_room(frames).is_ok() && !self.is_overgrown(m);
        self.sweeping.bytes = m.states.bytes();
        if fits && self.sweeping.bytes < self.sweeping.due && self.sweeping.survivors.is_some() {
            return Ok(false);
        }
        self.make_room(m, frames, culprit, fits)
    }

    /// Sharing lets `nat(s(N)) :- nat(N)` take quadratic time in linear space, and so run for days.
    /// So the incomplete tables must also fit as they would be without it.
    #[inline]
    fn is_overgrown(&self, m: &Context) -> bool {
        self.schedule.cells_read > m.vm.memory_limit() / Cell::SIZE
            || m.states.bytes() as u64 > MOST_BYTES
    }

    #[cold]
    fn make_room(
        &mut self,
        m: &mut Context,
        frames: usize,
        culprit: TabledId,
        fits: bool,
    ) -> Result<bool> {
        self.store.trim();
        let sweeps =
            self.sweeping.has_garbage && (!fits || self.sweeping.bytes >= self.sweeping.due);
        if sweeps {
            self.sweep(&m.vm);
        }
        // With less than this to spare, it would do little but sweep.
        let spare = if sweeps && !fits { m.vm.memory_limit() / 16 } else { 0 };
        let fits = m.ensure_program_room(frames + spare).is_ok() && !self.is_overgrown(m);
        self.measure(m);
        if fits {
            return Ok(sweeps);
        }
        (self.sweeping.has_garbage, self.sweeping.due) = (true, 0);
        Err(out_of_table_space(m, self.catalogue[culprit].declared.id))
    }

    fn measure(&mut self, m: &Context) {
        self.sweeping.bytes = m.states.bytes();
        if self.sweeping.survivors.replace(self.sweeping.bytes).is_none()
            && self.sweeping.has_garbage
        {
            self.sweeping.due = usize::MAX;
            self.sweeping.note_garbage(true);
        }
    }

    /// Frees what has been abolished, if that is worth the time.
    pub(super) fn tidy(&mut self, vm: &Vm) {
        self.store.trim();
        if self.sweeping.has_garbage && self.sweeping.bytes >= self.sweeping.due {
            self.sweep(vm);
        }
    }

    /// The tables that must stay: those that calls lead to, those that are being read, and those that
    /// the conditions of others name. Tells how many bytes of choice points it has looked at.
    fn mark(&mut self, vm: &Vm) -> (List<bool>, usize) {
        let (catalogue, mut scanned) = (&self.catalogue, 0);
        let read =
            vm.saved_arguments().inspect(|_| scanned += Cell::SIZE).filter_map(TableId::from_cell);
        let baggage =
            self.schedule.consumers.iter().filter_map(|consumer| consumer.baggage.as_ref());
        let delayed = self.delays.literals(vm).chain(baggage.flat_map(|it| it.delays.iter()));
        let reachable =
            (0..catalogue.tables.count()).map(TableId).filter(|&id| catalogue.is_reachable(id));
        let (mut is_kept, mut pending) =
            (List::filled(catalogue.tables.len(), false), List::default());
        for root in reachable.chain(read).chain(delayed.map(|literal| literal.table)) {
            pending.push(root);
            while let Some(id) = pending.pop() {
                if is_kept.get_mut(id.index()).is_some_and(|kept| !std::mem::replace(kept, true)) {
                    let conditions =
                        catalogue.conditions.get(&id).into_iter().flat_map(|it| it.iter());
                    pending.extend(conditions.map(|condition| condition.literal.table));
                }
            }
        }
        (is_kept, scanned)
    }

    fn sweep(&mut self, vm: &Vm) {
        let (is_kept, choice_points) = self.mark(vm);
        let catalogue = &mut self.catalogue;
        self.dependencies.compact(catalogue.tables.len(), |id| catalogue.is_current(id));
        catalogue.conditions.retain(|id, _| is_kept[id.index()]);
        catalogue.conditions.shrink_to_fit();
        catalogue
            .tables
            .truncate(is_kept.iter().rposition(|&kept| kept).map_or(0, |last| last + 1));
        catalogue.tables.shrink_to_fit();

        let (mut old, mut terms) = (std::mem::take(&mut self.store.terms), Terms::default());
        let mut adopt = |word: &mut Word| *word = terms.adopt(&mut old, *word);
        self.store.known.relearn(vm, 0, &mut adopt);
        self.schedule.rewrite(&mut adopt);
        let renew = |calls: &mut Rows| std::mem::replace(calls, Rows::new(calls.key_width(), 1));
        let old_calls: List<_> =
            catalogue.predicates.iter_mut().map(|it| renew(&mut it.calls)).collect();
        let (mut call, mut is_pinned) = (List::default(), false);
        catalogue.free = List::default();
        for id in (0..catalogue.tables.count()).map(TableId) {
            let is_reachable = catalogue.is_reachable(id);
            is_pinned |= is_kept[id.index()] && !catalogue.is_current(id);
            let table = &mut catalogue.tables[id.index()];
            if !is_kept[id.index()] {
                (table.state, table.generation) = (State::Empty, Generation::NEVER);
                catalogue.free.push(id);
                continue;
            } else if let State::Complete { answers, .. } = &mut table.state {
                answers.iter_mut().for_each(&mut adopt);
            }
            call.clear();
            call.append(old_calls[table.predicate.index()].key(table.call as usize));
            call.iter_mut().for_each(&mut adopt);
            let calls = &mut catalogue.predicates[table.predicate.index()].calls;
            let row = calls.find(&call);
            table.call = row.unwrap_or(calls.len()) as u32;
            call.push(id.to_word());
            match row {
                Some(row) if is_reachable => calls.values_mut(row)[0] = id.to_word(),
                Some(_) => {}
                None => calls.push(&call, None),
            }
        }
        catalogue.free.reverse();
        self.store.terms = terms;
        let was_pinned = is_pinned || !self.schedule.runs.is_empty();
        let (bytes, survivors) = (0, None);
        self.sweeping = Sweeping {
            has_garbage: is_pinned,
            bytes,
            due: usize::MAX,
            choice_points,
            survivors,
            was_pinned,
        };
    }
}
