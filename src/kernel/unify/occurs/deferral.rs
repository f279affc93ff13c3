//! Deferred checks: many bindings are made unchecked, and one search for a cycle judges them all.
//!
//! No order of checking one binding at a time is linear on every graph, but one search is. While
//! bindings are only added, a graph that has no cycle never had one, so every check would have
//! passed. The newest binding of a cycle is the one whose check would have failed: it is therefore
//! in the log, and backtracking cannot open the cycle without undoing it. So a binding is judged
//! before it is undone.
//!
//! Only the machine can take back what a wrong guess led to, so it starts and ends each period
//! of deferring, which is called a *speculation*: see `vm::speculation`.

use std::ops::ControlFlow;

use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Addr, Cell, Seen};
use crate::kernel::unify::{Store, TrailMark};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Each binding is checked as it is made.
    #[default]
    Checking,
    /// The same, at a cost for which the machine should start a speculation.
    Costly,
    Deferring,
    /// The speculation made no cycle, and bindings are checked again.
    Confirmed,
    /// The speculation must be taken back: it may have made a cycle. It holds the number of bindings
    /// deferred before the likely culprit.
    Refuted(u32),
}

/// Has the binding that a check is about been made and trailed, or is that the caller's next step?
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binding {
    Made,
    Next,
}

#[derive(Clone, Copy)]
struct Deferred {
    var: Addr,
    /// Undoing the trail to below this undoes the binding.
    trailed: TrailMark,
    /// The number of bindings that the speculation deferred before this one.
    serial: u32,
}

#[derive(Default)]
pub(in crate::kernel::unify) struct Deferral {
    pub(super) phase: Phase,
    /// The deferred bindings that still stand, oldest first.
    log: Vec<Deferred>,
    count: u32,
    /// The speculation is judged when it has deferred this many.
    quota: u32,
    /// The visits that the ranks must waste before a speculation is asked for, and the most at one
    /// time.
    backoff: u64,
    backoff_step: u64,
}

impl Store {
    #[inline(always)]
    pub(crate) fn phase(&self) -> Phase {
        self.deferral.phase
    }

    /// Starts a speculation. From here on every change to an existing cell must be trailed.
    pub(crate) fn start_deferring(&mut self, quota: u32) {
        self.ranks.forget_all();
        self.scan_allowance = self.budgets.scanned;
        self.watched = self.trail.mark();
        let deferral = &mut self.deferral;
        (deferral.phase, deferral.count, deferral.quota) = (Phase::Deferring, 0, quota);
    }

    /// Ends a speculation that has been judged, and returns the number of checks that it deferred.
    pub(crate) fn stop_deferring(&mut self) -> u32 {
        self.deferral.phase = Phase::Checking;
        std::mem::take(&mut self.deferral.count)
    }

    /// Asks for no speculation until the ranks have wasted several times as many visits.
    pub(crate) fn put_off_deferring(&mut self, visits: u64) {
        const STEPS: u64 = 16;
        let (deferral, backoff) =
            (&mut self.deferral, visits.saturating_mul(self.budgets.backoff_factor));
        if backoff > deferral.backoff {
            (deferral.backoff, deferral.backoff_step) = (backoff, visits.div_ceil(STEPS));
        }
        if deferral.phase == Phase::Costly {
            deferral.phase = Phase::Checking;
        }
    }

    /// Notes that a check had to move terms that were ranked already. One walk counts for little,
    /// since ranks that are new take a few long ones to find their levels.
    #[inline]
    pub(super) fn note_waste(&mut self, visits: u64) {
        let deferral = &mut self.deferral;
        let waste = visits.saturating_sub(self.budgets.short_path as u64);
        deferral.backoff = deferral.backoff.saturating_sub(waste.min(deferral.backoff_step));
        self.ask_to_speculate();
    }

    /// Has no effect while that is put off.
    #[inline]
    pub(crate) fn ask_to_speculate(&mut self) {
        if self.deferral.backoff == 0
            && self.phase() == Phase::Checking
            && self.optimisations.has(Optimisation::Speculation)
        {
            self.deferral.phase = Phase::Costly;
        }
    }

    /// Logs a binding of `var`, unless the quota is used up.
    #[inline]
    pub(super) fn defer(&mut self, var: Addr, binding: Binding) -> bool {
        let Deferral { log, count, quota, .. } = &mut self.deferral;
        // One binding may have several old parts.
        let is_logged = |last: &Deferred| last.var == var && last.trailed == self.trail.mark();
        if binding == Binding::Made && log.last().is_some_and(is_logged) {
            return true;
        } else if count == quota {
            return false;
        }
        // The trail must show when the binding is undone, even if its cell is freed then.
        if var >= self.boundary {
            self.trail.push_binding(var);
        }
        let is_trailed = var >= self.boundary || binding == Binding::Made;
        self.watched = if is_trailed { self.trail.mark() } else { self.trail.mark().plus(1) };
        log.push(Deferred { var, trailed: self.watched, serial: *count });
        *count += 1;
        self.counters.deferred += 1;
        true
    }

    /// Judges the deferred bindings that undoing the trail to `mark` would undo.
    pub(in crate::kernel::unify) fn judge_undone(&mut self, mark: TrailMark) {
        while let Some(&Deferred { var, trailed, serial }) = self.deferral.log.last()
            && mark < trailed
        {
            let value = self.heap.get(var);
            let cyclic =
                if value.is_compound() { self.bounded_scan(var, value) } else { Some(false) };
            match cyclic {
                Some(false) => drop(self.deferral.log.pop()),
                Some(true) => self.conclude(Phase::Refuted(serial)),
                // So few checks are sooner made again, by the ranks that are needed from here on.
                None if self.deferral.count < self.budgets.replayed => {
                    self.conclude(Phase::Refuted(0))
                }
                None => self.judge_deferred(),
            }
        }
    }

    /// Turns the phase from deferring to confirmed or refuted.
    pub(crate) fn judge_deferred(&mut self) {
        if self.phase() != Phase::Deferring {
            return;
        }
        let (heap, log, mut verdict) = (&self.heap, &self.deferral.log, Phase::Confirmed);
        let roots = log.iter().map(|deferred| heap.get(deferred.var));
        let visited = heap.search_for_cycles(roots, |entry, path| {
            // The culprit is the newest binding among the cells that lead round the cycle.
            let mut links = Seen::default();
            for &(_, next) in path.iter().skip_while(|&&(term, _)| term != entry) {
                let mut link = Cell::var(next.minus(1));
                while link.is_var() && links.insert(link.addr()) {
                    link = heap.get(link.addr());
                }
            }
            let newest = log.iter().rfind(|deferred| !links.insert(deferred.var));
            verdict = Phase::Refuted(newest.map_or(0, |deferred| deferred.serial));
            ControlFlow::Break(())
        });
        self.counters.cells_visited += visited;
        self.conclude(verdict);
    }

    fn conclude(&mut self, verdict: Phase) {
        const KEPT_CAPACITY: usize = 1 << 12;
        self.deferral.phase = verdict;
        self.deferral.log.clear();
        self.deferral.log.shrink_to(KEPT_CAPACITY);
    }
}
