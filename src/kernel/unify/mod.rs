//! Destructive unification.
//!
//! A [`Store`] is a heap with a trail. Unifying overwrites variables in place, and the trail
//! lists those that backtracking must reset. Every binding goes through [`Store::bind`], and
//! every occurs check through [`occurs`].

mod occurs;
mod trail;
mod unifier;

pub(crate) use occurs::{Binding, Budgets, CheckCounters, Phase, Ranks};
pub(crate) use trail::{Trail, TrailEntry, TrailMark};
pub(crate) use unifier::bind_either;

use crate::kernel::optimisations::Optimisations;
use crate::kernel::term::{Addr, Cell, Heap};

/// What unification does about a binding that would make a term contain itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OccursCheck {
    /// Makes the binding, and so a cyclic term.
    #[default]
    False,
    /// Fails.
    True,
    /// Throws `error(occurs_check(Var, Term), _)`.
    Error,
}

/// How an occurs check finds its answer. Both give the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CheckMethod {
    #[default]
    Ranks,
    /// The reference: a full scan at every binding.
    Textbook,
}

pub(crate) struct Store {
    pub(crate) heap: Heap,
    pub(crate) trail: Trail,
    /// A change to a cell below this address is trailed.
    pub(crate) boundary: Addr,
    pub(crate) occurs_check: OccursCheck,
    pub(crate) method: CheckMethod,
    pub(crate) optimisations: Optimisations,
    pub(crate) ranks: Ranks,
    pub(crate) counters: CheckCounters,
    /// The variable and the term of the last binding refused, for a profiler to take.
    pub(crate) refused: Option<(Cell, Cell)>,
    /// Set once the heap may hold an attributed variable.
    pub(crate) has_attributes: bool,
    /// Attributed variables that have been bound and whose hooks have yet to run.
    pub(crate) woken: Vec<Addr>,
    /// See [`Store::allow_scanning`].
    scan_allowance: usize,
    budgets: Budgets,
    deferral: occurs::Deferral,
    /// The cells that long refusals have walked.
    refusal_walks: u64,
    /// The last check by ranks found its variable.
    expects_refusal: bool,
    /// Undoing the trail to below this may undo a deferred binding, or break a path.
    watched: TrailMark,
    /// Space reused by scans and by unifications.
    unscanned: Vec<Cell>,
    pairs: Vec<unifier::Siblings>,
}

/// A state that [`Store::rollback`] returns to.
#[must_use]
pub(crate) struct Checkpoint {
    pub(crate) trail: TrailMark,
    boundary: Addr,
    woken: usize,
}

impl Store {
    /// A store whose heap may grow to `limit` bytes.
    pub(crate) fn new(limit: usize) -> std::io::Result<Self> {
        let heap = Heap::new(limit)?;
        let trail = Trail::new(limit)?;
        Ok(Self {
            watched: trail.start(),
            trail,
            ranks: Ranks::new(&heap)?,
            boundary: heap.base(),
            heap,
            occurs_check: OccursCheck::default(),
            method: CheckMethod::default(),
            optimisations: Optimisations::from_environment()?,
            counters: CheckCounters::default(),
            refused: None,
            has_attributes: false,
            woken: Vec::new(),
            scan_allowance: Budgets::USUAL.scanned,
            budgets: Budgets::USUAL,
            deferral: occurs::Deferral::default(),
            refusal_walks: 0,
            expects_refusal: false,
            unscanned: Vec::new(),
            pairs: Vec::new(),
        })
    }

    /// Frees all the memory that holds no term. No query may be open.
    pub(in crate::kernel) fn trim(&mut self) {
        self.heap.trim();
        self.trail.trim();
        self.ranks.trim();
        (self.woken, self.unscanned, self.pairs) = Default::default();
    }

    /// Grows by one for each byte that the heap or the trail takes, so one comparison bounds both.
    #[inline(always)]
    pub(crate) fn sum_of_tops(&self) -> u64 {
        let tops = [self.heap.top(), self.trail.top()];
        tops.into_iter().map(|top| top.pointer::<Cell>().addr() as u64).sum()
    }

    /// Must a binding to a compound term mind the occurs check or its ranks?
    #[inline(always)]
    fn checks_bindings(&self) -> bool {
        self.occurs_check != OccursCheck::False || !self.ranks.is_empty()
    }

    /// Binds the unbound `var`, with no occurs check. `WATCHED` may be false only if the caller
    /// knows that `var` has neither attributes nor a rank that the value could undercut.
    #[inline(always)]
    pub(crate) fn bind<const WATCHED: bool>(&mut self, var: Addr, value: Cell) {
        self.heap.set(var, value);
        if var < self.boundary {
            self.trail.push_binding(var);
        }
        if WATCHED {
            if self.ranks.note_change(var, value) {
                self.ask_to_speculate();
            }
            self.wake(var);
        }
    }

    #[inline(always)]
    fn wake(&mut self, var: Addr) {
        if self.has_attributes && self.heap.attribute_slot(var).is_some() {
            self.woken.push(var);
        }
    }

    /// Overwrites any cell until backtracking restores it.
    #[inline(always)]
    pub(crate) fn assign(&mut self, addr: Addr, value: Cell) {
        if addr < self.boundary {
            self.trail.push_assignment(addr, self.heap.get(addr));
        }
        self.overwrite(addr, value);
    }

    /// Logs an assignment as if it had been made when the trail ended at `mark`. Every later mark
    /// must then move up by the two words that this takes.
    pub(crate) fn backdate_assignment(&mut self, mark: TrailMark, addr: Addr, old: Cell) {
        let later: Vec<_> = self.trail.entries(mark, self.trail.mark()).collect();
        self.trail.truncate(mark);
        self.trail.push_assignment(addr, old);
        later.into_iter().rev().for_each(|entry| self.trail.push_entry(entry));
        self.watched = if self.watched > mark { self.watched.plus(2) } else { self.watched };
    }

    /// Overwrites any cell for good.
    #[inline(always)]
    pub(crate) fn overwrite(&mut self, addr: Addr, value: Cell) {
        self.heap.set(addr, value);
        if addr < self.ranks.top() {
            std::hint::cold_path();
            self.ranks.note_change(addr, value);
            self.ranks.paths.cut_after(addr);
        }
    }

    /// Undoes every change trailed since `mark`.
    #[inline]
    pub(crate) fn undo_to(&mut self, mark: TrailMark) {
        if mark < self.watched {
            self.prepare_to_undo(mark);
        }
        while !self.undo_bindings_to(mark) {
            if let TrailEntry::Assignment(addr, old) = self.trail.pop() {
                self.overwrite(addr, old);
            }
        }
    }

    #[inline(never)]
    fn prepare_to_undo(&mut self, mark: TrailMark) {
        self.judge_undone(mark);
        if self.ranks.paths.reach() > 0 {
            let undone = self.trail.entries(mark, self.trail.mark());
            undone.for_each(|entry| self.ranks.paths.cut_after(entry.addr()));
        }
        self.watched = mark;
    }

    /// As `undo_to`, but stops at what needs more than a reset. Tells whether it reached `mark`.
    #[inline(always)]
    pub(crate) fn undo_bindings_to(&mut self, mark: TrailMark) -> bool {
        mark >= self.watched
            && self.trail.pop_bindings(mark, |var| self.heap.set(var, Cell::var(var)))
    }

    /// Frees the cells from `top` up.
    pub(crate) fn truncate(&mut self, top: Addr) {
        self.heap.set_top(top);
        self.ranks.forget_from(top);
    }

    /// Starts an experiment: from here on, every change is trailed.
    #[inline]
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        let boundary = std::mem::replace(&mut self.boundary, self.heap.top());
        Checkpoint { trail: self.trail.mark(), boundary, woken: self.woken.len() }
    }

    /// Each variable bound since the checkpoint, with its value. Newest first.
    pub(crate) fn bindings_since(&self, checkpoint: &Checkpoint) -> Vec<[Cell; 2]> {
        let entries = self.trail.entries(checkpoint.trail, self.trail.mark());
        let bindings = entries.filter_map(|entry| match entry {
            TrailEntry::Binding(var) => Some([Cell::var(var), self.heap.get(var)]),
            TrailEntry::Assignment(..) => None,
        });
        bindings.collect()
    }

    /// Keeps the bindings made since the checkpoint.
    #[inline]
    pub(crate) fn commit(&mut self, checkpoint: Checkpoint) {
        self.boundary = checkpoint.boundary;
    }

    /// Undoes the bindings made since the checkpoint. Terms built since then remain.
    #[inline]
    pub(crate) fn rollback(&mut self, checkpoint: Checkpoint) {
        self.undo_to(checkpoint.trail);
        self.boundary = checkpoint.boundary;
        self.woken.truncate(checkpoint.woken);
    }
}
