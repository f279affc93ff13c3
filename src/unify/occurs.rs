//! The occurs check: may this variable be bound to this term?
//!
//! While that takes a small share of the machine's time, a check simply scans the term. Otherwise
//! a term is ranked as it is walked, so that later checks pass over it; see [`ranks`](super::ranks).

use smallvec::SmallVec;

use super::{CheckMethod, OccursCheck, Store};
use crate::term::{Addr, Cell, Error, Result, Seen};

/// The most cells that checks may save up to scan.
pub(super) const MOST_SCANNED: usize = 2 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CheckCounters {
    /// Bindings for which a term was looked into.
    pub(crate) checks: u64,
    pub(crate) cells_visited: u64,
    pub(crate) cycles_refused: u64,
}

impl Store {
    /// Checks a binding after the fact. `part` is an old term within the new value of `var`.
    pub(crate) fn admits_part(&mut self, var: Addr, part: Cell) -> Result<bool> {
        let term = self.heap.get(var);
        self.heap.set(var, Cell::var(var));
        let part = self.heap.deref(part);
        let cyclic = self.occurs_check != OccursCheck::False
            && (part == Cell::var(var) || (part.is_compound() && self.occurs(var, part)));
        if cyclic {
            self.counters.checks += u64::from(part.is_var());
            return self.refuse(var, term, self.occurs_check);
        }
        self.overwrite(var, term);
        Ok(true)
    }

    #[cold]
    pub(super) fn refuse(&mut self, var: Addr, term: Cell, check: OccursCheck) -> Result<bool> {
        self.counters.cycles_refused += 1;
        self.refused = Some((Cell::var(var), term));
        match check {
            OccursCheck::Error => Err(Error::OccursCheck(Cell::var(var), term)),
            _ => Ok(false),
        }
    }

    /// Does the unbound `var` occur in the compound `term`? If not, binding it needs no ranking.
    #[inline(always)]
    pub(super) fn occurs(&mut self, var: Addr, term: Cell) -> bool {
        self.counters.checks += 1;
        if self.method == CheckMethod::Textbook {
            return self.scan_all(var, term);
        } else if self.ranks.is_empty()
            && let Some(found) = self.glance(var, term)
        {
            return found;
        }
        if !self.ranks.is_settled() {
            self.settle_ranks();
        }
        !self.ranks.stamp_node(&self.heap, var, term, &mut self.counters.cells_visited)
            && self.rank_below(var, term)
    }

    /// The usual case of `admits_part`: is `var` unranked, and absent from the compound `part`?
    #[inline(always)]
    pub(crate) fn is_plainly_absent(&mut self, var: Addr, part: Cell) -> bool {
        // Neither ranking nor a glance minds that the variable is bound already.
        self.method == CheckMethod::Ranks
            && self.ranks.is_settled()
            && !self.ranks.is_ranked(var)
            && !self.occurs(var, part)
    }

    /// Restores the ranks' invariant below the cells that have changed without a check.
    #[inline(never)]
    pub(crate) fn settle_ranks(&mut self) {
        while let Some(addr) = self.ranks.take_changed() {
            let held = self.heap.get(addr);
            if held != Cell::var(addr) {
                self.rank_below(addr, held);
            }
        }
    }

    #[inline(always)]
    fn rank_below(&mut self, parent: Addr, term: Cell) -> bool {
        self.ranks.rank_below(&self.heap, parent, term, &mut self.counters.cells_visited)
    }

    /// Lets checks scan more cells before they start to rank, in return for so many calls.
    pub(crate) fn allow_scanning(&mut self, calls: u64) {
        self.scan_allowance = (self.scan_allowance + calls as usize / 2).min(MOST_SCANNED);
    }

    /// For a store with no ranks, which this leaves so: is `var` certainly absent from `term`?
    #[inline(always)]
    pub(crate) fn is_absent_at_a_glance(&mut self, var: Addr, term: Cell) -> bool {
        let absent = self.method == CheckMethod::Ranks && self.glance(var, term) == Some(false);
        self.counters.checks += u64::from(absent);
        absent
    }

    /// Scans within the allowance. `var` may be bound already.
    #[inline(never)]
    fn glance(&mut self, var: Addr, term: Cell) -> Option<bool> {
        let (mut allowance, held) = (self.scan_allowance, self.heap.get(var));
        self.heap.set(var, Cell::var(var));
        let found = self.scan(var, term, &mut allowance);
        self.heap.set(var, held);
        self.scan_allowance = allowance;
        found
    }

    #[inline(never)]
    fn scan_all(&mut self, var: Addr, term: Cell) -> bool {
        self.scan(var, term, &mut { usize::MAX }) == Some(true)
    }

    /// The textbook check: a walk over all of the term. Gives up once it has spent the allowance.
    #[inline(always)]
    fn scan(&mut self, var: Addr, term: Cell, allowance: &mut usize) -> Option<bool> {
        let mut seen = Seen::after_grace();
        let mut pending: SmallVec<[Cell; 16]> = SmallVec::from_slice(&[term]);
        while let Some(cell) = pending.pop() {
            let cell = self.heap.deref(cell);
            if cell == Cell::var(var) {
                return Some(true);
            } else if cell.is_compound() && seen.insert(cell.addr()) {
                let args = self.heap.args(self.heap.node(cell));
                *allowance = allowance.checked_sub(args.len())?;
                self.counters.cells_visited += args.len() as u64;
                pending.extend(args.iter().rev().copied().filter(|arg| arg.is_pointer()));
            }
        }
        Some(false)
    }
}
