//! Limits on the time and the inferences of a query or a goal, and interrupts.
//!
//! Limits nest. A setup or cleanup goal puts a *hold* on those outside it: the ones that a program
//! has set wait until it ends, and the others wait for a few polls, so that they end only a goal
//! that loops.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::dispatch::Flow;
use super::stack::Choice;
use super::{Outcome, Stop, Vm};
use crate::kernel::clock::Instant;
use crate::kernel::term::{Cell, Error, Record, Result};

/// The most calls between two polls under a deadline, which a few slow calls could overshoot.
pub(super) const TIMED_FUEL: u64 = 64;
/// The polls that a hold may delay a limit of the host, a guard or an interrupt.
const GRACE: u32 = 100;
/// The time that cleanup goals get after a guard has passed, before it passes again.
const GUARD_EXTENSION: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Deadline(Instant),
    /// A value of [`Vm::inferences`].
    Inferences(u64),
}

/// What passing a limit does. It also lifts every limit inside that one.
pub(crate) enum Penalty {
    /// The query stops.
    Stop,
    /// The limit is lifted, and this ball is thrown.
    Throw(Record),
    /// The ball is thrown to the `catch/3` at this level, past any newer one, and the limit stays.
    /// Such a *guard* also turns `halt(Status)` into the ball `'$halted'(Status)`.
    Guard(Record, Cell),
}

struct Limit {
    bound: Bound,
    penalty: Penalty,
}

struct Hold {
    /// The newest choice point when the goal began.
    choice: Choice,
    /// The number of limits outside the goal.
    limits: usize,
    grace: u32,
}

#[derive(Default)]
pub(super) struct Limits {
    /// The outermost first.
    limits: Vec<Limit>,
    holds: Vec<Hold>,
    /// Any thread may set this to stop the running query.
    interrupt: Arc<AtomicBool>,
    /// The arguments of the call at which a limit last stopped a query, valid until that is closed.
    stopped_call: Vec<Cell>,
}

impl Limits {
    #[inline(always)]
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.limits.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.limits.clear();
        self.holds = Vec::new();
    }

    pub(super) fn balls(&self) -> impl Iterator<Item = &Record> {
        self.limits.iter().filter_map(|limit| match &limit.penalty {
            Penalty::Stop => None,
            Penalty::Throw(ball) | Penalty::Guard(ball, _) => Some(ball),
        })
    }

    /// The level of the innermost guard.
    pub(super) fn guard(&self) -> Option<Cell> {
        self.limits.iter().rev().find_map(|limit| match limit.penalty {
            Penalty::Guard(_, level) => Some(level),
            _ => None,
        })
    }

    /// The position and the bound of each limit that is not waiting for a hold to end.
    fn in_force(&self) -> impl Iterator<Item = (usize, Bound)> {
        let held = self.holds.last().map_or(0, |hold| hold.limits);
        let all = self.limits.iter().enumerate();
        all.filter(move |(index, limit)| {
            *index >= held || !matches!(limit.penalty, Penalty::Throw(_))
        })
        .map(|(index, limit)| (index, limit.bound))
    }
}

impl Vm {
    /// The flag with which any thread may stop the running query.
    pub(crate) fn interrupt_flag(&self) -> &Arc<AtomicBool> {
        &self.limits.interrupt
    }

    /// Stops the open query at this value of [`Vm::inferences`], and at the deadline.
    pub(crate) fn limit_query(&mut self, last_inference: Option<u64>, deadline: Option<Instant>) {
        let bounds = [last_inference.map(Bound::Inferences), deadline.map(Bound::Deadline)];
        bounds.into_iter().flatten().for_each(|bound| self.add_limit(bound, Penalty::Stop));
    }

    pub(crate) fn add_limit(&mut self, bound: Bound, penalty: Penalty) {
        self.limits.limits.push(Limit { bound, penalty });
        self.request_poll();
    }

    pub(crate) fn limit_count(&self) -> usize {
        self.limits.limits.len()
    }

    /// Keeps the outermost `count` limits, and in any case those of the query itself.
    pub(crate) fn lift_limits(&mut self, count: usize) {
        let limits = &mut self.limits.limits;
        let own = limits.iter().take_while(|limit| matches!(limit.penalty, Penalty::Stop)).count();
        limits.truncate(count.max(own));
    }

    /// Begins a setup or cleanup goal.
    pub(crate) fn hold_limits(&mut self) {
        self.limits.holds.push(Hold { choice: self.b, limits: self.limit_count(), grace: GRACE });
    }

    /// Ends it. A throw does that by itself.
    pub(crate) fn release_limits(&mut self) {
        if self.limits.holds.pop().is_some_and(|hold| hold.limits > 0) {
            self.request_poll();
        }
    }

    /// A throw has abandoned the goals that began since `choice` was the newest choice point.
    pub(super) fn release_limits_from(&mut self, choice: Choice) {
        while self.limits.holds.last().is_some_and(|hold| hold.choice >= choice) {
            self.release_limits();
        }
    }

    pub(crate) fn take_stopped_call(&mut self) -> Vec<Cell> {
        std::mem::take(&mut self.limits.stopped_call)
    }

    /// Has a limit passed, or an interrupt come? A built-in that may run for long asks this, and
    /// then gives up with [`Error::Overdue`].
    pub(crate) fn is_overdue(&self) -> bool {
        self.limits.is_interrupted() || self.passed_limit().is_some()
    }

    fn passed_limit(&self) -> Option<usize> {
        let passed = self.limits.in_force().find(|(_, bound)| match *bound {
            Bound::Deadline(deadline) => deadline <= Instant::now(),
            Bound::Inferences(last) => last < self.inferences(),
        });
        passed.map(|(index, _)| index)
    }

    /// Uses up a poll of the running setup or cleanup goal's grace, if it has any left.
    pub(super) fn is_spared(&mut self) -> bool {
        let passed = self.passed_limit();
        let Some(hold) = self.limits.holds.last_mut() else { return false };
        hold.grace = hold.grace.saturating_sub(1);
        hold.grace > 0 && passed.is_none_or(|index| index < hold.limits)
    }

    /// The calls that may be made before the limits need another look, if fewer than `most`.
    pub(super) fn fuel_within_limits(&self, most: u64) -> u64 {
        let left = self.limits.in_force().map(|(_, bound)| match bound {
            Bound::Deadline(_) => TIMED_FUEL,
            Bound::Inferences(last) => last.checked_sub(self.inferences()).unwrap_or(TIMED_FUEL),
        });
        left.fold(most, u64::min)
    }

    /// Stops or throws for a query that is overdue. The first `arity` registers are live.
    pub(super) fn enforce_limits(&mut self, arity: usize) -> Result<Flow> {
        self.request_poll();
        if self.limits.interrupt.swap(false, Ordering::Relaxed) {
            return Ok(self.finish(Outcome::Stopped(Stop::Interrupted)));
        }
        let index = self.passed_limit().ok_or(Error::Resource("time"))?;
        let Some(Limit { bound, penalty }) = self.limits.limits.drain(index..).next() else {
            return Ok(Flow::Goto(self.p));
        };
        match penalty {
            Penalty::Stop => {
                self.limits.stopped_call = (0..arity).map(|at| self.argument(at)).collect();
                let is_timed = matches!(bound, Bound::Deadline(_));
                let stop = if is_timed { Stop::Deadline } else { Stop::Inferences };
                Ok(self.finish(Outcome::Stopped(stop)))
            }
            Penalty::Throw(ball) => Err(self.load_penalty(&ball)),
            Penalty::Guard(ball, level) => {
                let error = self.load_penalty(&ball);
                let later = Bound::Deadline(Instant::now() + GUARD_EXTENSION);
                self.add_limit(later, Penalty::Guard(ball, level));
                self.throw_only_to(level);
                Err(error)
            }
        }
    }

    fn load_penalty(&mut self, ball: &Record) -> Error {
        self.store.heap.load(ball).map_or_else(|error| error, Error::Ball)
    }
}
