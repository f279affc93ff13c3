//! The undo log. A binding takes one word, the variable; an assignment takes two, the old
//! contents and then the address under another tag.

use crate::kernel::term::{Addr, Cell, Region, Tag};

/// A position in the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct TrailMark(Addr);

impl TrailMark {
    pub(crate) fn plus(self, words: usize) -> Self {
        Self(self.0.plus(words))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TrailEntry {
    Binding(Addr),
    /// The cell, and what it held.
    Assignment(Addr, Cell),
}

pub(crate) struct Trail {
    region: Region,
    top: Addr,
}

impl Trail {
    /// The machine keeps the heap and the trail together below twice the memory limit. Assignments
    /// are counted as they are made, and the bindings to come cannot outnumber the heap's cells.
    pub(super) fn new(memory_limit: usize) -> std::io::Result<Self> {
        let region = Region::reserve(2 * memory_limit + Region::SLACK)?;
        Ok(Self { top: region.start(), region })
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> TrailMark {
        TrailMark(self.top)
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Addr {
        self.top
    }

    pub(crate) fn words(&self) -> &[Cell] {
        let start = self.region.start();
        // SAFETY: every word below `top` has been written.
        unsafe { std::slice::from_raw_parts(start.pointer(), self.top.above(start)) }
    }

    #[inline(always)]
    fn push(&mut self, word: Cell) {
        debug_assert!(self.region.contains(self.top));
        // SAFETY: see `new`.
        unsafe { self.top.pointer::<Cell>().write(word) };
        self.top = self.top.plus(1);
    }

    #[inline(always)]
    fn word_below(&self, addr: Addr) -> Cell {
        debug_assert!(self.region.start() < addr);
        // SAFETY: callers pass a position above the start, at most the top.
        unsafe { addr.minus(1).pointer::<Cell>().read() }
    }

    #[inline(always)]
    pub(super) fn push_binding(&mut self, var: Addr) {
        self.push(Cell::var(var));
    }

    pub(super) fn push_assignment(&mut self, addr: Addr, old: Cell) {
        self.push(old);
        self.push(Cell::pointing(Tag::Structure, addr));
    }

    /// Pops bindings down to `mark`, unless an assignment is in the way. Tells whether it got there.
    #[inline(always)]
    pub(super) fn pop_bindings(&mut self, mark: TrailMark, mut reset: impl FnMut(Addr)) -> bool {
        let mut top = self.top;
        while top != mark.0 {
            let word = self.word_below(top);
            if !word.is_var() {
                self.top = top;
                return false;
            }
            reset(word.untagged(Tag::Ref));
            top = top.minus(1);
        }
        self.top = top;
        true
    }

    pub(super) fn pop(&mut self) -> TrailEntry {
        let (entry, start) = self.entry_below(self.top);
        self.top = start;
        entry
    }

    fn entry_below(&self, end: Addr) -> (TrailEntry, Addr) {
        let word = self.word_below(end);
        if word.is_var() {
            (TrailEntry::Binding(word.addr()), end.minus(1))
        } else {
            (TrailEntry::Assignment(word.addr(), self.word_below(end.minus(1))), end.minus(2))
        }
    }

    /// The entries from `from` up to `to`, newest first.
    pub(crate) fn entries(
        &self,
        from: TrailMark,
        to: TrailMark,
    ) -> impl Iterator<Item = TrailEntry> {
        assert!(to.0 <= self.top);
        let mut end = to.0;
        std::iter::from_fn(move || {
            (end > from.0).then(|| {
                let entry;
                (entry, end) = self.entry_below(end);
                entry
            })
        })
    }

    pub(crate) fn start(&self) -> TrailMark {
        TrailMark(self.region.start())
    }

    /// Drops the entries from `mark` up without undoing them, so that the collector can rewrite them.
    pub(crate) fn truncate(&mut self, mark: TrailMark) {
        self.top = self.top.min(mark.0);
    }

    pub(crate) fn push_entry(&mut self, entry: TrailEntry) {
        match entry {
            TrailEntry::Binding(var) => self.push_binding(var),
            TrailEntry::Assignment(addr, old) => self.push_assignment(addr, old),
        }
    }

    /// Has the newest binding of `var` between the marks reset `stand_in` instead. Tells whether there was one.
    pub(crate) fn redirect(
        &mut self,
        from: TrailMark,
        to: TrailMark,
        var: Addr,
        stand_in: Addr,
    ) -> bool {
        let mut end = to.0.min(self.top);
        while end > from.0 {
            let entry;
            (entry, end) = self.entry_below(end);
            if matches!(entry, TrailEntry::Binding(bound) if bound == var) {
                // SAFETY: this is the word that has just been read.
                unsafe { end.pointer::<Cell>().write(Cell::var(stand_in)) };
                return true;
            }
        }
        false
    }

    pub(super) fn trim(&mut self) {
        self.region.trim_above(self.top);
    }

    pub(crate) fn release_unused(&mut self) {
        self.region.release_above(self.top);
    }
}

impl TrailEntry {
    pub(crate) fn addr(self) -> Addr {
        match self {
            Self::Binding(addr) | Self::Assignment(addr, _) => addr,
        }
    }
}
