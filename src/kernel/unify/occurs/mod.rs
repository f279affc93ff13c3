//! The occurs check: may this variable be bound to this term?
//!
//! Each scheme has a file, and they are tried in this order.
//!
//! 1. [`new_terms`]: a term that has just been built cannot hold an older variable.
//! 2. [`scan`]: a small term is simply walked, and so is a large one now and then.
//! 3. [`ranks`]: otherwise a term is ranked as it is walked, so that later checks pass over it.
//!    From then on, and until the ranks fall idle, they take the place of scans.
//! 4. [`paths`]: a refusal leaves the way to its variable, for the next to follow.
//! 5. [`deferral`]: once ranked terms would have to move, checks are put off and judged together.
//!
//! [`textbook`] is the reference with which tests compare them. Most bindings never get here: the
//! compiler knows that the first occurrence of a variable, or a fresh argument, needs no check.

mod deferral;
mod new_terms;
mod paths;
mod ranks;
mod scan;
mod textbook;

pub(super) use deferral::Deferral;
pub(crate) use deferral::{Binding, Phase};
pub(crate) use ranks::Ranks;

use super::{CheckMethod, OccursCheck, Store};
use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Addr, Cell, Error, Result};

/// When checks change their ways. These affect only speed.
#[derive(Clone, Copy)]
pub(crate) struct Budgets {
    /// The cells that any check may scan.
    short_scan: usize,
    /// The most cells that checks may save up to scan.
    pub(super) scanned: usize,
    /// The cells that a check looks at before it is deferred.
    pub(super) peeked: usize,
    /// The longest way to a variable that is not worth keeping.
    pub(super) short_path: usize,
    /// The fewest calls for which a speculation may last.
    pub(crate) speculated_calls: u64,
    /// The fewest deferred bindings that are worth deferring again in a replay.
    pub(crate) replayed: u32,
    /// After a speculation that cost more than it saved, checks must waste this multiple of the loss
    /// before the next.
    pub(crate) backoff_factor: u64,
}

impl Budgets {
    pub(super) const USUAL: Self = Self {
        short_scan: 24,
        scanned: 2 << 10,
        peeked: 4,
        short_path: 32,
        speculated_calls: 1 << 14,
        replayed: 64,
        backoff_factor: 4,
    };

    /// Budgets with which small programs take the ways that are meant for large ones.
    pub(crate) fn small(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut pick = |choices: &[usize]| choices[rng.usize(..choices.len())];
        Self {
            short_scan: pick(&[0, 0, 6]),
            scanned: pick(&[0, 4, 200]),
            peeked: pick(&[1, 1, 4]),
            short_path: pick(&[0, 0, 5]),
            speculated_calls: pick(&[0, 30, 10_000]) as u64,
            replayed: pick(&[1, 1, 4]) as u32,
            backoff_factor: pick(&[0, 0, 1, 1 << 20]) as u64,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CheckCounters {
    /// Bindings for which a term was looked into.
    pub(crate) checks: u64,
    pub(crate) cells_visited: u64,
    pub(crate) cycles_refused: u64,
    /// Checks that were left to a later search.
    pub(crate) deferred: u64,
    /// Speculations that were taken back, since a deferred check may have failed.
    pub(crate) replays: u64,
    /// Variables that were found by way of an earlier refusal.
    pub(crate) shortcuts: u64,
}

impl Store {
    pub(crate) fn budgets(&self) -> &Budgets {
        &self.budgets
    }

    pub(crate) fn set_budgets(&mut self, budgets: Budgets) {
        (self.budgets, self.scan_allowance) = (budgets, budgets.scanned);
    }

    /// Checks a binding after the fact. `part` is an old term within the new value of `var`.
    pub(crate) fn admits_part(&mut self, var: Addr, part: Cell) -> Result<bool> {
        let term = self.heap.get(var);
        self.heap.set(var, Cell::var(var));
        let part = self.heap.deref(part);
        let cyclic = self.occurs_check != OccursCheck::False
            && (part == Cell::var(var)
                || (part.is_compound() && self.check(var, part, Binding::Made)));
        if cyclic {
            self.counters.checks += u64::from(part.is_var());
            return self.refuse(Cell::var(var), term, self.occurs_check);
        }
        self.overwrite(var, term);
        Ok(true)
    }

    /// May `cell`, an argument of the term `holder`, be given `value` in place of what it holds?
    pub(crate) fn admits_assignment(
        &mut self,
        holder: Cell,
        cell: Addr,
        value: Cell,
    ) -> Result<bool> {
        debug_assert_ne!(self.phase(), Phase::Deferring);
        let value = self.heap.deref(value);
        if self.occurs_check == OccursCheck::False || !value.is_compound() {
            return Ok(true);
        }
        let old = self.heap.get(cell);
        self.heap.set(cell, Cell::var(cell));
        if self.occurs(cell, value) {
            self.overwrite(cell, old);
            return self.refuse(holder, value, self.occurs_check);
        }
        self.heap.set(cell, old);
        Ok(true)
    }

    #[cold]
    pub(super) fn refuse(&mut self, var: Cell, term: Cell, check: OccursCheck) -> Result<bool> {
        self.counters.cycles_refused += 1;
        self.refused = Some((var, term));
        match check {
            OccursCheck::Error => Err(Error::OccursCheck(var, term)),
            _ => Ok(false),
        }
    }

    /// Does the unbound `var` occur in the compound `term`? If not, the caller binds it, and need
    /// not mind the ranks.
    #[inline(always)]
    pub(super) fn occurs(&mut self, var: Addr, term: Cell) -> bool {
        self.check(var, term, Binding::Next)
    }

    #[inline(always)]
    fn check(&mut self, var: Addr, term: Cell, binding: Binding) -> bool {
        self.counters.checks += 1;
        if self.method == CheckMethod::Textbook {
            return self.scan_all(var, term);
        } else if self.ranks.is_empty() {
            if let Some(found) = self.check_unranked(var, term, binding) {
                return found;
            }
            // The speculation has deferred all that it may.
            self.judge_deferred();
            if let Phase::Refuted(_) = self.phase() {
                return false;
            }
        } else if self.is_newer_than(var, term) {
            self.ranks.note_change(var, term);
            return false;
        }
        self.expects_refusal = false;
        if !self.ranks.is_consistent() {
            self.repair_ranks();
        }
        self.check_by_ranks(var, term)
    }

    /// The answer, if it takes no ranks. `var` may be bound already.
    #[inline(never)]
    fn check_unranked(&mut self, var: Addr, term: Cell, binding: Binding) -> Option<bool> {
        if self.is_newer_than(var, term) {
            return Some(false);
        }
        match self.phase() {
            Phase::Deferring => (self.scan(var, term, &mut { self.budgets.peeked }))
                .or_else(|| self.defer(var, binding).then_some(false)),
            // The machine is about to take this binding back.
            Phase::Refuted(_) => Some(false),
            _ => self.bounded_scan(var, term),
        }
    }

    #[inline(never)]
    fn check_by_ranks(&mut self, var: Addr, term: Cell) -> bool {
        let before = self.counters.cells_visited;
        let found = if self.ranks.paths.reach() > 0 && self.search_paths(var, term, true) {
            self.counters.shortcuts += 1;
            true
        } else if self.rank_below(var, term) {
            // The table of paths is as long as the heap, so refusals must first have cost as much.
            let walked = self.counters.cells_visited - before;
            if walked > self.budgets.short_path as u64 {
                self.refusal_walks += walked;
                if self.refusal_walks >= self.heap.index_of(var) as u64 / 8
                    && self.optimisations.has(Optimisation::Paths)
                {
                    self.search_paths(var, term, false);
                }
            }
            true
        } else {
            false
        };
        self.expects_refusal = found;
        if found {
            // A speculation would only end in a replay.
            self.put_off_deferring(self.ranks.paths.reach() as u64);
        } else if self.ranks.is_ranked(var) {
            self.note_waste(self.counters.cells_visited - before);
        }
        found
    }

    /// Should a check by ranks be left to the careful handler? Only that can start a speculation, or
    /// refuse a binding.
    #[inline(always)]
    pub(super) fn needs_careful_handler(&self) -> bool {
        self.phase() != Phase::Checking || self.expects_refusal
    }

    fn search_paths(&mut self, var: Addr, term: Cell, following: bool) -> bool {
        let finding =
            self.ranks.search_paths(&self.heap, (var, term), following, self.budgets.short_path);
        self.counters.cells_visited += finding.visited as u64;
        if finding.found {
            self.watched = self.trail.mark();
        }
        finding.found
    }

    /// The usual case of `admits_part`: is `var` unranked, and absent from the compound `part`?
    #[inline(always)]
    pub(crate) fn is_plainly_absent(&mut self, var: Addr, part: Cell) -> bool {
        // No check but the textbook's minds that the variable is bound already.
        self.method == CheckMethod::Ranks
            && !self.needs_careful_handler()
            && self.ranks.is_consistent()
            && !self.ranks.is_ranked(var)
            && !self.check(var, part, Binding::Made)
    }

    /// Restores the ranks' invariant below the cells that have changed without a check.
    #[inline(never)]
    fn repair_ranks(&mut self) {
        while let Some(addr) = self.ranks.take_changed() {
            let held = self.heap.get(addr);
            if held != Cell::var(addr) {
                let before = self.counters.cells_visited;
                self.rank_below(addr, held);
                self.note_waste(self.counters.cells_visited - before);
            }
        }
    }

    /// Leaves nothing but the ranks' table that names a cell or a place in the trail.
    pub(crate) fn prepare_for_collection(&mut self) {
        debug_assert!(matches!(self.phase(), Phase::Checking | Phase::Costly));
        self.repair_ranks();
        self.ranks.paths.lose();
        (self.refused, self.watched) = (None, self.trail.start());
    }

    /// The cells that checks may walk again because of the last collection.
    pub(crate) fn cost_of_collection(&self) -> usize {
        self.ranks.paths.lost()
    }

    #[inline(always)]
    fn rank_below(&mut self, parent: Addr, term: Cell) -> bool {
        let may_sink = self.optimisations.has(Optimisation::Sinking);
        self.ranks.rank_below(&self.heap, parent, term, may_sink, &mut self.counters.cells_visited)
    }

    /// For a store with no ranks, which this leaves so: does `var` occur in `term`? `None` leaves
    /// the question, or the error, to the careful handler.
    #[inline(always)]
    pub(crate) fn occurs_unranked(
        &mut self,
        var: Addr,
        term: Cell,
        binding: Binding,
    ) -> Option<bool> {
        if self.method == CheckMethod::Textbook {
            return None;
        }
        let found = self.check_unranked(var, term, binding)?;
        if found && (binding == Binding::Made || self.occurs_check == OccursCheck::Error) {
            return None;
        }
        self.counters.checks += 1;
        self.counters.cycles_refused += u64::from(found);
        Some(found)
    }
}
