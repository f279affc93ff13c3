//! When to collect, and the memory limit.
//!
//! The limit applies twice: to the stacks (heap, frames, trail, the answers of `findall/3`), and
//! to the program (clauses, code, atoms and other tables). So a full database leaves room to clear it.

use super::collector::Scope;
use super::dispatch::Flow;
use super::host::Request;
use super::{Roots, Vm};
use crate::kernel::compile::CodeAddr;
use crate::kernel::term::{Addr, Atom, Cell, Error, Heap, Record, RecordBuffer, Result};
use crate::kernel::unify::{Store, TrailMark};

/// The least that the heap grows between two collections, in cells. It fits a core's cache.
const NURSERY: usize = 96 << 10;
/// The most to which that grows while much survives each collection.
const LARGEST_NURSERY: usize = 1 << 20;
/// The size, in cells, below which old data is not worth collecting.
const MIN_OLD: usize = 1 << 20;
/// The bytes of new atoms, or of retired code, below which they are not worth sweeping.
const MIN_SWEEP: usize = 1 << 20;

/// The bytes by which the stacks may pass their bounds between two polls.
const GRACE: usize = 1 << 20;

/// After a query that has needed more bytes than this, the stacks' pages are given back. It is
/// more than the least nursery, so that a run of ordinary queries does not fault them in again.
const LARGE_QUERY: usize = 1 << 20;

/// The room that the system's own predicates have beside the limit, so that a program that fits
/// today still does when the system has grown.
const SYSTEM_ROOM: usize = 512 << 10;

/// What a global variable takes beside the heap, with the slack of its table.
const GLOBAL_BYTES: usize = 128;

pub(super) struct Memory {
    limit: usize,
    /// What [`Store::sum_of_tops`] gives when the heap and the trail may grow no further.
    greatest_sum_of_tops: u64,
    pub(super) held_by_host: usize,
    /// Collects at every chance, to find faults. Set by the variable `HERBRAND_GC_STRESS`.
    pub(super) stress: bool,
    collections: u64,
    /// The most that the stacks have held at a poll, in bytes.
    peak: usize,
    /// The same, since their pages were last given back.
    recent_peak: usize,
    /// The cells below this address survived the last collection.
    pub(super) old_top: Addr,
    /// Cells below this address may be reached from data that backtracking does not undo.
    pub(super) frozen_top: Addr,
    /// Old cells that have been overwritten without trailing since the last collection.
    pub(super) overwritten: Vec<Addr>,
    nursery: usize,
    /// What the stacks may hold while cleanup goals run after they have been exhausted, in bytes.
    cleanup_allowance: usize,
    /// The sizes at which the next full collection, tidying of the trail and sweep of atoms are due.
    full_due: usize,
    trail_due: usize,
    /// The end of the trail at which the limit needs a look.
    trail_trigger: TrailMark,
    atoms_due: usize,
    /// The bytes of atoms that the last sweep left, and the calls made by then.
    last_sweep: Option<(usize, u64)>,
    /// The calls made and the cells visited by checks, when there were last no ranks.
    unranked_at: (u64, u64),
    /// The calls made at the last poll.
    polled_at: u64,
}

/// The ends of the heap and of the trail at which a collection is due.
#[derive(Clone, Copy)]
pub(super) struct Triggers(Addr, TrailMark);

impl Memory {
    pub(super) fn new(limit: usize, store: &Store) -> Self {
        Self {
            limit,
            greatest_sum_of_tops: store.sum_of_tops() + (limit + limit / 2 + GRACE) as u64,
            held_by_host: 0,
            stress: std::env::var_os("HERBRAND_GC_STRESS").is_some_and(|value| value == "1"),
            collections: 0,
            peak: 0,
            recent_peak: 0,
            old_top: store.heap.base(),
            frozen_top: store.heap.base(),
            overwritten: Vec::new(),
            nursery: NURSERY,
            cleanup_allowance: 0,
            full_due: MIN_OLD.min(limit / Cell::SIZE / 4),
            trail_due: 0,
            trail_trigger: store.trail.mark(),
            atoms_due: MIN_SWEEP,
            last_sweep: None,
            unranked_at: (0, 0),
            polled_at: 0,
        }
    }
}

/// The answers of the running `findall/3` calls.
#[derive(Default)]
pub(super) struct Bags {
    /// Those from `depth` up are spare.
    buffers: Vec<RecordBuffer>,
    depth: usize,
    bytes: usize,
    /// The top of the stack when each was opened.
    pub(super) stack_tops: Vec<Addr>,
}

impl Bags {
    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    fn open(&mut self) {
        if self.depth == self.buffers.len() {
            self.buffers.push(RecordBuffer::default());
        }
        self.buffers[self.depth].start_list();
        self.bytes += size_of::<RecordBuffer>() + self.buffers[self.depth].bytes();
        self.depth += 1;
    }

    #[inline]
    fn add(&mut self, heap: &mut Heap, answer: Cell) -> Result<()> {
        let bag =
            self.buffers[..self.depth].last_mut().ok_or(Error::Existence("findall", answer))?;
        let before = bag.bytes();
        bag.push_element(heap, answer);
        self.bytes += bag.bytes() - before;
        if self.bytes > heap.limit_bytes() { Err(Error::OUT_OF_MEMORY) } else { Ok(()) }
    }

    pub(super) fn close(&mut self, heap: &mut Heap, tail: Cell) -> Result<Cell> {
        let answers =
            self.buffers[..self.depth].last().map_or(Ok(tail), |bag| bag.load_list(heap, tail));
        self.truncate(self.depth.saturating_sub(1));
        answers
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        const SPARES: usize = 4;
        while self.depth > depth {
            self.depth -= 1;
            self.bytes -= size_of::<RecordBuffer>() + self.buffers[self.depth].bytes();
            self.buffers[self.depth].start_list();
        }
        self.buffers.truncate(self.depth + SPARES);
        self.stack_tops.truncate(self.depth);
    }
}

impl Vm {
    pub(crate) fn memory_limit(&self) -> usize {
        self.memory.limit
    }

    pub(crate) fn collections(&self) -> u64 {
        self.memory.collections
    }

    pub(crate) fn collect_at_every_chance(&mut self) {
        self.memory.stress = true;
    }

    /// Starts to gather the answers of a `findall/3`.
    pub(crate) fn open_bag(&mut self) {
        self.bags.open();
        self.bags.stack_tops.push(self.stack_top());
    }

    #[inline]
    pub(crate) fn add_to_bag(&mut self, answer: Cell) -> Result<()> {
        self.bags.add(&mut self.store.heap, answer)
    }

    /// For a built-in that grows the host's tables, and then asks for room.
    pub(crate) fn set_held_by_host(&mut self, bytes: usize) {
        self.memory.held_by_host = bytes;
    }

    fn heap_cells(&self) -> usize {
        self.heap().index_of(self.heap().top())
    }

    /// The bytes in use on the heap, for frames and choice points, and on the trail.
    pub(crate) fn stack_sizes(&self) -> [usize; 3] {
        [self.heap_cells(), self.stack_words().len(), self.store.trail.words().len()]
            .map(|cells| cells * Cell::SIZE)
    }

    fn stack_bytes(&self) -> usize {
        self.stack_sizes().iter().sum::<usize>() + self.bags.bytes
    }

    pub(crate) fn program_bytes(&self) -> usize {
        self.database.bytes()
            + self.atoms.bytes()
            + self.memory.held_by_host
            + self.globals.len() * GLOBAL_BYTES
    }

    #[inline]
    pub(crate) fn ensure_program_room(&self, bytes: usize) -> Result<()> {
        let fits = self.program_bytes() + bytes <= self.memory.limit + SYSTEM_ROOM;
        if fits { Ok(()) } else { Err(Error::OUT_OF_MEMORY) }
    }

    pub(super) fn note_peak(&mut self) {
        let held = self.stack_bytes() + self.store.ranks.bytes();
        self.memory.peak = self.memory.peak.max(held);
        self.memory.recent_peak = self.memory.recent_peak.max(held);
    }

    /// The most that the stacks and the occurs check's ranks have held, in bytes.
    pub(crate) fn peak_bytes(&self) -> usize {
        self.memory.peak.max(self.stack_bytes() + self.store.ranks.bytes())
    }

    #[inline]
    pub(super) fn memory_needs_attention(&self) -> bool {
        self.heap().top() > self.heap_trigger
            || self.stack_top() > self.stack_trigger
            || self.store.trail.mark() > self.memory.trail_trigger
            || self.atoms.bytes() > self.memory.atoms_due
    }

    /// Fails if the stacks are so far past the limit that they cannot wait for the next poll.
    pub(super) fn ensure_within_bounds(&self) -> Result<()> {
        self.ensure_trail_room()?;
        let fits = size_of_val(self.stack_words()) <= self.memory.limit + GRACE;
        if fits { Ok(()) } else { Err(Error::OUT_OF_MEMORY) }
    }

    /// Fails if the heap and the trail are that far past the limit. Otherwise the trail has room for
    /// an assignment, and for a binding of every variable.
    #[inline(always)]
    pub(crate) fn ensure_trail_room(&self) -> Result<()> {
        let fits = self.store.sum_of_tops() <= self.memory.greatest_sum_of_tops;
        if fits { Ok(()) } else { Err(Error::OUT_OF_MEMORY) }
    }

    /// Makes everything now on the heap outlast backtracking.
    pub(super) fn freeze_heap(&mut self) {
        let top = self.heap().top();
        (self.floor, self.memory.frozen_top, self.store.boundary) = (top, top, top);
    }

    /// Overwrites a cell for good, with a value that is immediate or frozen.
    pub(super) fn overwrite(&mut self, addr: Addr, value: Cell) {
        self.store.overwrite(addr, value);
        if value.is_pointer()
            && addr < self.memory.old_top
            && self.memory.overwritten.last() != Some(&addr)
        {
            self.memory.overwritten.push(addr);
        }
    }

    /// Has the next call collect the whole heap. Sweeping the atoms reads all of the program, so that
    /// is done too only if the atoms or the calls made since the last sweep pay for it.
    pub(crate) fn request_full_collection(&mut self) {
        let (program, calls) = (self.database.bytes(), self.inferences());
        let is_paid = self.memory.last_sweep.is_none_or(|(atoms, swept_at)| {
            self.atoms.bytes() > atoms + program / 64 || calls > swept_at + program as u64 / 2
        });
        if is_paid {
            self.request_sweep();
        }
        (self.memory.full_due, self.heap_trigger) = (0, self.heap().base());
        self.request_poll();
    }

    /// Has the next call collect everything that it can.
    pub(super) fn request_sweep(&mut self) {
        self.memory.atoms_due = 0;
        self.request_poll();
    }

    /// A collection looks at every frame and trail entry, so those make the next one wait longer.
    pub(super) fn schedule_collection(&mut self) {
        let roots = self.stack_words().len() + self.store.trail.words().len() + self.globals.len();
        let roots = roots + 2 * self.store.cost_of_collection();
        let room = self.memory.limit.saturating_sub(self.stack_bytes()) / Cell::SIZE;
        self.heap_trigger =
            self.heap().top().plus((self.memory.nursery + 2 * roots).min(room / 2 + 1024));
        self.memory.trail_due = 2 * self.store.trail.words().len() + NURSERY + roots;
        let growth = (self.store.trail.words().len() + NURSERY + roots).min(room / 2 + 1024);
        self.memory.trail_trigger = self.store.trail.mark().plus(growth);
    }

    /// Lets the heap and the trail grow by the nursery and `cells` more, within the memory that is
    /// left. Returns the triggers as they were.
    pub(super) fn postpone_collection(&mut self, cells: usize) -> Triggers {
        let before = Triggers(self.heap_trigger, self.memory.trail_trigger);
        let room = self.memory.limit.saturating_sub(self.stack_bytes()) / Cell::SIZE;
        let growth = (NURSERY + cells).min(room / 4);
        self.heap_trigger = before.0.max(self.heap().top().plus(growth));
        self.memory.trail_trigger = before.1.max(self.store.trail.mark().plus(growth));
        before
    }

    pub(super) fn restore_triggers(&mut self, triggers: Triggers) {
        Triggers(self.heap_trigger, self.memory.trail_trigger) = triggers;
        self.request_poll();
    }

    /// Collects what is due. The first `arity` registers are live.
    pub(super) fn manage_memory(&mut self, arity: usize) -> Result<Flow> {
        self.note_peak();
        let calls = self.inferences();
        let polled_at = std::mem::replace(&mut self.memory.polled_at, calls);
        self.store.allow_scanning(calls.saturating_sub(polled_at));
        if self.is_speculating() {
            return Ok(Flow::Goto(self.p));
        }
        self.forget_idle_ranks();
        let Memory { limit, stress, collections, .. } = self.memory;
        let cleanup_allowance =
            if self.throwing.awaits_cleanup() { self.memory.cleanup_allowance } else { 0 };
        let over_limit = self.stack_bytes() > limit.max(cleanup_allowance);
        // The sweep of atoms cannot tell garbage from terms in use.
        let atoms_are_due = self.atoms.bytes() > self.memory.atoms_due;
        if over_limit
            || atoms_are_due
            || stress
            || self.heap().top() > self.heap_trigger
            || self.store.trail.mark() > self.memory.trail_trigger
            || self.logged_changes() > self.memory.trail_due
        {
            let old = self.heap().index_of(self.memory.old_top);
            let full = over_limit
                || atoms_are_due
                || old >= self.memory.full_due
                || (stress && collections % 8 == 0);
            // With less than this to spare, the machine would do little but collect.
            if self.collect_and_schedule(arity, full) > (limit - limit / 8).max(cleanup_allowance)
                && full
            {
                return Err(Error::OUT_OF_MEMORY);
            }
        }
        let atoms = atoms_are_due || (stress && collections % 64 == 0);
        let code_due = if stress { 0 } else { MIN_SWEEP + size_of_val(self.stack_words()) };
        if atoms || self.database.code.newly_retired_bytes() > code_due {
            return Ok(self.ask(Request::Sweep { arity, atoms }));
        } else if !self.database.changes.is_empty() {
            return Ok(self.ask(Request::Changed));
        }
        Ok(Flow::Goto(self.p))
    }

    pub(super) fn sweep(&mut self, arity: usize, atoms: bool, roots: &Roots) -> Result<Flow> {
        self.sweep_code(&roots.code);
        if atoms {
            self.sweep_atoms(arity, &roots.atoms);
            if self.atoms.bytes() > self.memory.limit {
                return Err(Error::OUT_OF_MEMORY);
            }
        }
        Ok(Flow::Goto(self.p))
    }

    /// The machine is faster without ranks. They go once making them again would cost little beside
    /// the work done since.
    fn forget_idle_ranks(&mut self) {
        const MIN_CALLS: u64 = 1 << 15;
        const CALLS_PER_VISIT: u64 = 32;
        let now = (self.inferences(), self.store.counters.cells_visited);
        let (calls, visits) = self.memory.unranked_at;
        let (calls, visits) = (now.0.saturating_sub(calls), now.1.saturating_sub(visits));
        let ranks = &mut self.store.ranks;
        if !ranks.is_empty() {
            // Making them again costs no more than they have, nor than walking the ranked heap.
            let cost = visits.min(ranks.bytes() as u64);
            if calls < MIN_CALLS + CALLS_PER_VISIT * cost + ranks.bytes() as u64 / 16 {
                return;
            }
            ranks.forget_all();
        }
        self.memory.unranked_at = now;
    }

    /// The entries in the logs that a collection empties or thins.
    fn logged_changes(&self) -> usize {
        self.store.trail.words().len()
            + self.memory.overwritten.len()
            + self.store.ranks.pending_changes()
    }

    /// Returns the bytes that the stacks still hold.
    fn collect_and_schedule(&mut self, arity: usize, full: bool) -> usize {
        self.memory.collections += 1;
        let (before, old) = (self.heap_cells(), self.heap().index_of(self.memory.old_top));
        self.collect(arity, if full { Scope::All } else { Scope::Young });
        if !full {
            // Waiting longer lets more die, and is worth a slower cache if much has survived.
            self.memory.nursery =
                (12 * self.heap_cells().saturating_sub(old)).clamp(NURSERY, LARGEST_NURSERY);
        }
        self.schedule_collection();
        if full {
            let (live, limit) = (self.heap_cells(), self.memory.limit / Cell::SIZE);
            self.memory.full_due = (2 * live + MIN_OLD).min(live.midpoint(limit));
            if before > 2 * self.memory.full_due {
                self.release_unused_pages();
            }
        }
        self.stack_bytes()
    }

    fn release_unused_pages(&mut self) {
        self.store.heap.release_above(self.heap_trigger);
        self.store.trail.release_unused();
        self.stack.release_above(self.stack_top());
    }

    /// After unwinding for a resource error, frees what the abandoned work held. No register is live.
    pub(super) fn recover_memory(&mut self) {
        const ROOM_TO_CLEAN_UP: usize = 64 << 10;
        self.memory.cleanup_allowance = self.collect_and_schedule(0, true) + ROOM_TO_CLEAN_UP;
        self.release_unused_pages();
        self.request_sweep();
    }

    /// With no query open, only global variables keep anything on the heap.
    pub(super) fn release_query_memory(&mut self) {
        if self.globals.is_empty() {
            let base = self.heap().base();
            self.store.truncate(base);
            (self.floor, self.memory.old_top, self.memory.frozen_top) = (base, base, base);
            self.memory.overwritten.clear();
            self.store.has_attributes = false;
        }
        self.store.truncate(self.floor);
        self.store.boundary = self.floor;
        self.schedule_collection();
        if self.memory.recent_peak > self.stack_bytes() + LARGE_QUERY {
            self.release_idle_memory();
        }
    }

    /// With no query open, frees the stacks' spare pages and the space that operations reuse.
    pub(crate) fn release_idle_memory(&mut self) {
        self.store.trim();
        self.stack.trim_above(self.stack_top());
        (self.bags, self.record_buffer, self.goal_args) = Default::default();
        self.memory.overwritten.shrink_to_fit();
        (self.memory.recent_peak, self.memory.nursery) = (0, NURSERY);
        self.schedule_collection();
    }

    /// Frees retired code. Any word of the stack that looks like an address in it keeps it.
    fn sweep_code(&mut self, held: &[CodeAddr]) {
        let mut code = std::mem::take(&mut self.database.code);
        let stacked = self.stack_words().iter().copied().flat_map(CodeAddr::all_in_word);
        code.sweep(stacked.chain([self.p, self.cp]).chain(held.iter().copied()));
        self.database.code = code;
    }

    /// Frees atoms. Any word that looks like one, anywhere, keeps it.
    fn sweep_atoms(&mut self, arity: usize, held: &[Atom]) {
        let mut used = vec![false; self.atoms.capacity()];
        let mut mark =
            |atom: Atom| used.get_mut(atom.index()).into_iter().for_each(|flag| *flag = true);
        let registers: Vec<_> = (0..arity).map(|position| self.argument(position)).collect();
        let heap = self.heap().cells(self.heap().base(), self.heap_cells());
        let bags = self.bags.buffers[..self.bags.depth].iter().map(RecordBuffer::cells);
        let refusal = self
            .polling
            .profile
            .iter()
            .flat_map(|profile| &profile.first_refusal)
            .map(|(_, record)| record);
        let records = self.limits.balls().chain(refusal).map(Record::cells);
        let areas = [&registers, heap, self.stack_words(), self.store.trail.words()];
        let cells = areas.into_iter().chain(bags).chain(records).flatten();
        cells
            .filter_map(|cell| cell.named_atom())
            .chain(self.globals.keys().chain(held).copied())
            .for_each(&mut mark);
        self.database.each_atom(mark);
        self.atoms.sweep(&used);
        self.memory.last_sweep = Some((self.atoms.bytes(), self.inferences()));
        let scanned = self.stack_bytes() + self.database.bytes();
        let due = 2 * self.atoms.bytes() + scanned / 2 + MIN_SWEEP;
        self.memory.atoms_due = due.min(self.atoms.bytes().max(self.memory.limit) + MIN_SWEEP);
    }
}
