//! The heap's garbage collector: it marks live cells in a bitmap, then slides them down in order.
//!
//! It is generational at no cost to binding. Survivors end up below the *floor*, under which every
//! change is trailed, so the trail already lists the old cells that may point to young ones.
//!
//! A bound variable that only references reach, and that backtracking will not reset, is skipped.

use rustc_hash::FxHashSet;

use super::Vm;
use super::stack::{Choice, Frame, StackCell};
use crate::kernel::compile::operand::X;
use crate::kernel::term::{Addr, Cell, Functor, Heap, Tag};
use crate::kernel::unify::TrailEntry;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Young,
    All,
}

/// A set of the cells from `start` up.
struct Bitmap {
    start: Addr,
    words: Vec<u64>,
}

impl Bitmap {
    fn new(start: Addr, end: Addr) -> Self {
        Self { start, words: vec![0; end.above(start) / 64 + 1] }
    }

    #[inline(always)]
    fn contains(&self, addr: Addr) -> bool {
        let index = addr.above(self.start);
        self.words[index / 64] >> (index % 64) & 1 != 0
    }

    /// Tells whether the cell is new.
    #[inline(always)]
    fn insert(&mut self, addr: Addr) -> bool {
        let index = addr.above(self.start);
        let (word, bit) = (&mut self.words[index / 64], 1 << (index % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    fn insert_run(&mut self, first: Addr, count: usize) {
        let mut index = first.above(self.start);
        let end = index + count;
        while index < end {
            let length = (end - index).min(64 - index % 64);
            self.words[index / 64] |= u64::MAX >> (64 - length) << (index % 64);
            index += length;
        }
    }

    /// Visits the cells in order. `visit` gives the number of following ones to pass over.
    #[inline(always)]
    fn for_each(&self, mut visit: impl FnMut(Addr) -> usize) {
        let (mut position, mut rest) = (0, self.words[0]);
        loop {
            while rest == 0 {
                position += 1;
                let Some(&word) = self.words.get(position) else {
                    return;
                };
                rest = word;
            }
            let index = position * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            let skipped = visit(self.start.plus(index));
            if skipped > 0 {
                let next = index + 1 + skipped;
                position = next / 64;
                rest = self.words[position] & u64::MAX << (next % 64);
            }
        }
    }
}

struct Marker {
    live: Bitmap,
    pending: Vec<Cell>,
    has_attributes: bool,
    /// The cells that must not be skipped, since the trail names them.
    trailed: Bitmap,
    /// The bound variables that marking has passed through, and the live cells that refer to one.
    passed: Bitmap,
    referrers: Vec<Addr>,
}

impl Marker {
    #[inline(always)]
    fn is_young(&self, cell: Cell) -> bool {
        cell.is_pointer() && cell.addr() >= self.live.start
    }

    /// Marks all that `root` reaches among the cells being collected.
    fn mark(&mut self, heap: &Heap, root: Cell) {
        let mut next = self.is_young(root).then_some(root);
        while let Some(pointer) = next.take().or_else(|| self.pending.pop()) {
            let addr = pointer.addr();
            let (first, count) = match pointer.tag() {
                Tag::List => (addr, 2),
                Tag::Ref if self.has_attributes && heap.attribute_slot(addr).is_some() => (addr, 3),
                Tag::Ref => (addr, 1),
                _ if !self.live.insert(addr) => continue,
                Tag::Structure => (addr.plus(1), Functor::from_cell(heap.get(addr)).arity()),
                _ => {
                    self.live.insert_run(addr.plus(1), heap.get(addr).box_words());
                    continue;
                }
            };
            // The first argument is followed first, so that a long list needs no stack.
            for cell in (0..count).rev().map(|index| first.plus(index)) {
                let mut held = heap.get(cell);
                if self.live.insert(cell) && self.is_young(held) && held != Cell::var(cell) {
                    // `nb_setarg/3` tells a trailed cell by the reference that it holds.
                    if held.is_var() && !self.trailed.contains(cell) {
                        held = self.pass_references(heap, cell, held);
                    }
                    if self.is_young(held) {
                        self.pending.extend(next.replace(held));
                    }
                }
            }
        }
    }

    /// What there is left to mark behind the reference that the live `cell` holds.
    fn pass_references(&mut self, heap: &Heap, cell: Addr, reference: Cell) -> Cell {
        let mut held = reference;
        while held.is_var() && self.is_young(held) {
            let value = heap.get(held.addr());
            if value == held || self.trailed.contains(held.addr()) {
                break;
            }
            held = if self.passed.insert(held.addr()) { value } else { Cell::NIL };
        }
        if held != reference {
            self.referrers.push(cell);
        }
        held
    }

    /// Once all is marked, leads each reference past the variables that are not.
    fn shorten_references(&self, heap: &mut Heap) {
        let is_skipped =
            |cell: Cell| cell.is_var() && self.is_young(cell) && !self.live.contains(cell.addr());
        for &referrer in &self.referrers {
            let mut end = heap.get(referrer);
            while is_skipped(end) {
                end = heap.get(end.addr());
            }
            // The chain is shortened too, for others that share it.
            let mut link = Cell::var(referrer);
            while link != end {
                let next = heap.get(link.addr());
                heap.set(link.addr(), end);
                link = next;
            }
        }
    }
}

/// Where each live cell goes.
struct Forwarding {
    live: Bitmap,
    /// For each word of the bitmap, the number of live cells before it.
    before: Vec<usize>,
    /// Nothing below this address moves.
    fixed_top: Addr,
}

impl Forwarding {
    fn new(live: Bitmap) -> Self {
        let counts = live.words.iter().scan(0, |total, word| {
            Some(std::mem::replace(total, *total + word.count_ones() as usize))
        });
        let full = live.words.iter().take_while(|&&word| word == u64::MAX).count();
        Self { before: counts.collect(), fixed_top: live.start.plus(full * 64), live }
    }

    /// Also right for a boundary between cells, live or not.
    #[inline(always)]
    fn addr(&self, addr: Addr) -> Addr {
        if addr < self.fixed_top {
            return addr;
        }
        let index = addr.above(self.live.start);
        let below = self.live.words[index / 64] & ((1 << (index % 64)) - 1);
        self.live.start.plus(self.before[index / 64] + below.count_ones() as usize)
    }

    #[inline(always)]
    fn cell(&self, cell: Cell) -> Cell {
        if cell.is_pointer() { Cell::pointing(cell.tag(), self.addr(cell.addr())) } else { cell }
    }

    fn survives(&self, addr: Addr) -> bool {
        addr < self.live.start || self.live.contains(addr)
    }
}

impl Vm {
    /// Collects at a call or a return, where the first `arity` registers are live.
    pub(super) fn collect(&mut self, arity: usize, scope: Scope) {
        self.store.prepare_for_collection();
        let top = self.heap().top();
        let start = if scope == Scope::All { self.heap().base() } else { self.memory.old_top };
        let mut choices: Vec<_> = self.choices().collect();
        choices.reverse();
        let old_roots = self.changed_cells_below(start);
        let trail = self.needed_trail(&choices);

        let mut marker = Marker {
            live: Bitmap::new(start, top),
            pending: Vec::new(),
            has_attributes: self.store.has_attributes,
            trailed: Bitmap::new(start, top),
            passed: Bitmap::new(start, top),
            referrers: Vec::new(),
        };
        for addr in trail.iter().map(|(_, entry)| entry.addr()).filter(|&addr| addr >= start) {
            marker.trailed.insert(addr);
        }
        let stack_roots = self.mark_from_stack(&mut marker, &choices);
        let registers = (0..arity).map(|position| self.argument(position));
        let changed = old_roots.iter().map(|&addr| self.heap().get(addr));
        let displaced = trail.iter().filter_map(|(_, entry)| match *entry {
            TrailEntry::Assignment(_, old) => Some(old),
            TrailEntry::Binding(_) => None,
        });
        for root in registers.chain(self.globals.values().copied()).chain(changed).chain(displaced)
        {
            marker.mark(self.heap(), root);
        }

        marker.shorten_references(&mut self.store.heap);
        let forward = Forwarding::new(marker.live);
        for register in (0..arity).map(X::new) {
            self.set(register, forward.cell(self.get(register)));
        }
        stack_roots.for_each(|addr| {
            StackCell::at(addr).set(forward.cell(StackCell::at(addr).get()));
            0
        });
        self.globals.values_mut().for_each(|cell| *cell = forward.cell(*cell));
        for addr in old_roots {
            self.store.heap.set(addr, forward.cell(self.heap().get(addr)));
        }
        self.rewrite_trail(&trail, &choices, &forward);
        self.slide(&forward);

        self.memory.frozen_top = forward.addr(self.memory.frozen_top);
        let top = forward.addr(top);
        self.store.truncate(top);
        (self.floor, self.memory.old_top, self.store.boundary) = (top, top, top);
    }

    /// The cells below `start` that may point above it.
    fn changed_cells_below(&mut self, start: Addr) -> Vec<Addr> {
        let (heap, trail) = (&self.store.heap, &self.store.trail);
        let trailed = trail.entries(trail.start(), trail.mark()).map(TrailEntry::addr);
        let points_up = |&addr: &Addr| {
            addr < start && heap.get(addr).is_pointer() && heap.get(addr).addr() >= start
        };
        let mut cells: Vec<_> =
            trailed.chain(self.memory.overwritten.drain(..)).filter(points_up).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    /// The entries that backtracking still needs, oldest first, each with the position in `choices`
    /// of the choice point that it follows.
    fn needed_trail(&self, choices: &[Choice]) -> Vec<(u32, TrailEntry)> {
        let mut needed = Vec::new();
        let mut end = self.store.trail.mark();
        for (position, choice) in choices.iter().enumerate().rev() {
            let (start, heap_top) = (choice.header().trail, choice.header().heap_top);
            let outlives_choice =
                |entry: &TrailEntry| entry.addr() < heap_top.max(self.memory.frozen_top);
            needed.extend(
                self.store
                    .trail
                    .entries(start, end)
                    .filter(outlives_choice)
                    .map(|entry| (position as u32, entry)),
            );
            end = start;
        }
        needed.reverse();
        // Of several assignments to one cell since one choice point, only the first matters.
        let mut assigned = FxHashSet::default();
        needed.retain(|&(position, entry)| {
            matches!(entry, TrailEntry::Binding(_)) || assigned.insert((position, entry.addr()))
        });
        needed
    }

    /// Marks from the frames and choice points, and returns the stack cells that need forwarding.
    fn mark_from_stack(&self, marker: &mut Marker, choices: &[Choice]) -> Bitmap {
        let mut roots = Bitmap::new(self.stack.start(), self.stack_top());
        let mut climbed = Bitmap::new(self.stack.start(), self.stack_top());
        let mut visit = |cell: StackCell| {
            if marker.is_young(cell.get()) && roots.insert(cell.addr()) {
                marker.mark(self.heap(), cell.get());
            }
        };
        for choice in choices {
            (0..choice.header().arity).for_each(|position| visit(choice.argument(position)));
        }
        let resumptions =
            choices.iter().map(|choice| (choice.header().frame, choice.header().continuation));
        for (mut frame, mut continuation) in resumptions.chain([(self.e, self.cp)]) {
            // A frame may be resumed at several places, but its parent at only one.
            while frame != Frame::bottom(&self.stack) {
                frame.each_live_slot(continuation, &mut visit);
                if !climbed.insert(frame.end()) {
                    break;
                }
                (frame, continuation) = (frame.header().parent, frame.header().continuation);
            }
        }
        roots
    }

    fn rewrite_trail(
        &mut self,
        entries: &[(u32, TrailEntry)],
        choices: &[Choice],
        forward: &Forwarding,
    ) {
        let trail = &mut self.store.trail;
        trail.truncate(trail.start());
        let mut entries = entries.iter().peekable();
        for (position, choice) in (0..).zip(choices) {
            let moved = (trail.mark(), forward.addr(choice.header().heap_top));
            choice.edit(|header| (header.trail, header.heap_top) = moved);
            while let Some(&(_, entry)) = entries.next_if(|(follows, _)| *follows == position) {
                match entry {
                    _ if !forward.survives(entry.addr()) => {}
                    TrailEntry::Binding(var) => {
                        trail.push_entry(TrailEntry::Binding(forward.addr(var)))
                    }
                    TrailEntry::Assignment(addr, old) => {
                        trail.push_entry(TrailEntry::Assignment(
                            forward.addr(addr),
                            forward.cell(old),
                        ));
                    }
                }
            }
        }
    }

    fn slide(&mut self, forward: &Forwarding) {
        let (heap, ranks) = (&mut self.store.heap, &mut self.store.ranks);
        let mut to = forward.live.start;
        forward.live.for_each(|from| {
            let cell = heap.get(from);
            heap.set(to, forward.cell(cell));
            ranks.slide(from, to);
            let words = if cell.has(Tag::Header) { cell.box_words() } else { 0 };
            if words > 0 {
                heap.move_cells(from.plus(1), to.plus(1), words);
                ranks.forget(to.plus(1), words);
            }
            to = to.plus(1 + words);
            words
        });
    }
}
