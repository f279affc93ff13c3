//! Polling: once in so many calls the machine looks up from its work, at its memory, its limits
//! and the world outside. Anything urgent empties the fuel, so that the next call or return
//! polls. Code that makes neither still fails or runs built-ins, and those are counted too.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::dispatch::Flow;
use super::{Outcome, Stop, Vm};
use crate::kernel::compile::instruction::Instruction;
use crate::kernel::compile::operand::{LinkAddr, PredicateId};
use crate::kernel::compile::{CodeAddr, FileId, Site};
use crate::kernel::database::{Link, Slot};
use crate::kernel::term::{Addr, Attributes, Cell, Error, Record, Result, atom};
use crate::kernel::unify::CheckCounters;

/// Calls between two polls.
const FUEL: u64 = 1024;
/// The same under a deadline, which a few slow calls could otherwise overshoot by seconds.
const TIMED_FUEL: u64 = 64;
/// Failures and built-ins between two looks at the clock.
const PATIENCE: u32 = 1024;

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Deadline(Instant),
    /// A value of [`Vm::inferences`].
    Inferences(u64),
}

/// A bound on the running query, and what passing it does. That lifts it and every later one.
pub(crate) struct Limit {
    pub(crate) bound: Bound,
    /// The ball to throw; with none, the query stops.
    pub(crate) ball: Option<Record>,
}

/// Where the occurs check does its work.
#[derive(Default)]
pub(crate) struct Profile {
    /// `None` stands for code that no clause of the user's called.
    pub(crate) by_clause: FxHashMap<Option<Site>, CheckCounters>,
    /// The first binding refused: where, and `Var = Term`.
    pub(crate) first_refusal: Option<(Option<Site>, Record)>,
    /// The value of [`Vm::inferences`] at that binding.
    pub(crate) first_refusal_at: u64,
    /// Sees each instruction that is executed, and its address.
    pub(crate) observer: Option<Box<dyn FnMut(CodeAddr, Instruction) + Send>>,
    attributed: CheckCounters,
    /// The stored clause that the current instruction is matching, without running code of its own.
    matching: Option<Site>,
}

#[derive(Default)]
pub(super) struct Polling {
    /// All the fuel that has been used or is in the tank.
    issued: u64,
    /// Any thread may set this to stop the running query.
    interrupt: Arc<AtomicBool>,
    pub(super) limits: Vec<Limit>,
    pub(super) profile: Option<Box<Profile>>,
    /// The arguments of the call at which a limit last stopped a query, valid until that is closed.
    stopped_call: Vec<Cell>,
}

impl Polling {
    fn passed_deadline(&self) -> Option<usize> {
        let has_passed = |limit: &Limit| matches!(limit.bound, Bound::Deadline(deadline) if deadline <= Instant::now());
        self.limits.iter().position(has_passed)
    }
}

impl Vm {
    /// The flag with which any thread may stop the running query.
    pub(crate) fn interrupt_flag(&self) -> &Arc<AtomicBool> {
        &self.polling.interrupt
    }

    /// Stops the open query at this value of [`Vm::inferences`], and at the deadline.
    pub(crate) fn limit_query(&mut self, last_inference: Option<u64>, deadline: Option<Instant>) {
        let bounds = [last_inference.map(Bound::Inferences), deadline.map(Bound::Deadline)];
        bounds.into_iter().flatten().for_each(|bound| self.add_limit(Limit { bound, ball: None }));
    }

    pub(crate) fn add_limit(&mut self, limit: Limit) {
        self.polling.limits.push(limit);
        self.request_poll();
    }

    pub(crate) fn limit_count(&self) -> usize {
        self.polling.limits.len()
    }

    /// Keeps the outermost `count` limits, and in any case those of the query itself.
    pub(crate) fn lift_limits(&mut self, count: usize) {
        let limits = &mut self.polling.limits;
        limits.truncate(count.max(limits.iter().take_while(|limit| limit.ball.is_none()).count()));
    }

    pub(crate) fn take_stopped_call(&mut self) -> Vec<Cell> {
        std::mem::take(&mut self.polling.stopped_call)
    }

    /// While there is a profile, the machine records in it where the occurs check works.
    pub(crate) fn profile_mut(&mut self) -> &mut Option<Box<Profile>> {
        &mut self.polling.profile
    }

    /// Will the next poll stop the query, or throw? A built-in that may run for long asks this.
    pub(crate) fn is_overdue(&self) -> bool {
        self.polling.interrupt.load(Ordering::Relaxed) || self.polling.passed_deadline().is_some()
    }

    /// What a built-in throws when it gives up because it [is overdue](Self::is_overdue).
    pub(crate) fn overdue_error(&mut self) -> Error {
        self.request_poll();
        let passed = self.polling.passed_deadline();
        let throwing = passed.filter(|&index| self.polling.limits[index].ball.is_some());
        match throwing.and_then(|index| self.polling.limits.remove(index).ball) {
            Some(ball) => self.store.heap.load(&ball).map_or_else(|error| error, Error::Ball),
            None => Error::Resource("time"),
        }
    }

    /// The number of calls so far. Built-ins that the compiler inlines do not count.
    pub(crate) fn inferences(&self) -> u64 {
        self.polling.issued - self.fuel
    }

    /// Takes the count back, and has the next call poll.
    pub(super) fn set_inferences(&mut self, count: u64) {
        self.request_poll();
        self.polling.issued = count;
    }

    #[inline]
    pub(crate) fn request_poll(&mut self) {
        self.polling.issued -= std::mem::take(&mut self.fuel);
        self.return_trigger = Addr::NULL;
    }

    /// Counts the work of a built-in as so many calls.
    #[inline]
    pub(crate) fn charge(&mut self, inferences: u64) {
        self.polling.issued += inferences.saturating_sub(self.fuel);
        self.fuel = self.fuel.saturating_sub(inferences);
    }

    /// Called after anything that may have taken much memory.
    #[inline]
    pub(super) fn account(&mut self) -> Result<()> {
        if !self.memory_needs_attention() {
            return Ok(());
        }
        self.request_poll();
        self.ensure_within_bounds()
    }

    /// Counts a step that makes no call. Once in a while, tells whether the query is overdue.
    #[inline]
    pub(super) fn loses_patience(&mut self) -> bool {
        self.patience = self.patience.saturating_sub(1);
        if self.patience > 0 {
            return self.polling.interrupt.load(Ordering::Relaxed);
        }
        self.patience = if self.polling.limits.is_empty() { PATIENCE } else { TIMED_FUEL as u32 };
        self.is_overdue()
    }

    /// Backtracks, and polls if the query is overdue.
    pub(super) fn fail(&mut self) {
        if self.would_leave_stretch() && !self.settle() {
            return;
        }
        self.backtrack();
        if self.loses_patience() {
            self.request_poll();
            if let Err(error) = self.poll(self.fixtures.fail, 0) {
                self.throw(error, None);
            }
        }
    }

    /// Calls a predicate whose arguments are in place.
    #[inline]
    pub(super) fn call(&mut self, link: LinkAddr) -> Result<Flow> {
        let link = Link::at(link);
        if self.fuel > 0 && self.store.woken.is_empty() {
            self.fuel -= 1;
            return Ok(Flow::Goto(link.target()));
        }
        self.polling.issued += 1;
        // A woken goal may change the predicate, so then the link is read afterwards.
        let entry = if self.store.woken.is_empty() { link.target() } else { link.entry() };
        self.poll(entry, link.registers)
    }

    /// Polls on the way to `entry`, for which the first `arity` registers are live.
    #[cold]
    pub(super) fn poll(&mut self, entry: CodeAddr, mut arity: usize) -> Result<Flow> {
        self.p = entry;
        if !self.store.woken.is_empty() {
            let woken = self.take_woken();
            self.interrupt_entry(self.fixtures.wake, woken, entry, arity);
            arity = 1;
        }
        if self.fuel > 0 && !self.memory_needs_attention() {
            self.return_trigger = self.heap_trigger;
            return Ok(Flow::Goto(self.p));
        }
        self.request_poll();
        let is_interrupted = self.polling.interrupt.load(Ordering::Relaxed);
        if !(if is_interrupted { self.settle() } else { self.settle_if_due() }) {
            return Ok(Flow::Goto(self.p));
        } else if is_interrupted {
            self.polling.interrupt.store(false, Ordering::Relaxed);
            return Ok(self.finish(Outcome::Stopped(Stop::Interrupted)));
        }
        let mut fuel = if self.memory.stress { 0 } else { FUEL };
        for index in 0..self.polling.limits.len() {
            let (left, stop) = match self.polling.limits[index].bound {
                Bound::Deadline(deadline) => {
                    ((Instant::now() < deadline).then_some(TIMED_FUEL), Stop::Deadline)
                }
                Bound::Inferences(last) => (last.checked_sub(self.inferences()), Stop::Inferences),
            };
            match left {
                Some(left) => fuel = fuel.min(left),
                None if !self.settle() => return Ok(Flow::Goto(self.p)),
                None => {
                    let passed = self.polling.limits.drain(index..).next();
                    return match passed.and_then(|limit| limit.ball) {
                        Some(ball) => Err(Error::Ball(self.store.heap.load(&ball)?)),
                        None => {
                            self.polling.stopped_call =
                                (0..arity).map(|at| self.argument(at)).collect();
                            Ok(self.finish(Outcome::Stopped(stop)))
                        }
                    };
                }
            }
        }
        let flow = self.tend_memory(arity)?;
        self.polling.issued += fuel;
        self.fuel = fuel;
        self.return_trigger = self.heap_trigger;
        Ok(flow)
    }

    /// Has the checks of the current instruction charged to a stored clause, if a file gave it.
    #[cold]
    pub(super) fn profile_clause(&mut self, id: PredicateId, slot: Slot) {
        let predicate = &self.database[id];
        let origin = predicate.clauses[slot].origin;
        let site = Site { module: predicate.module, functor: predicate.functor, origin };
        if let Some(profile) = &mut self.polling.profile {
            profile.matching = (site.origin.file != FileId::NONE).then_some(site);
        }
    }

    /// Charges the checks made since the last time to the user's clause that is running at `p`.
    #[cold]
    pub(super) fn profile_checks(&mut self, p: CodeAddr) {
        let now = self.store.counters;
        let matching = self.polling.profile.as_mut().and_then(|profile| profile.matching.take());
        let Some(mut profile) = self.polling.profile.take_if(|profile| profile.attributed != now)
        else {
            return;
        };
        let site = matching.or_else(|| self.user_sites(p).next());
        let before = std::mem::replace(&mut profile.attributed, now);
        let total = profile.by_clause.entry(site).or_default();
        total.checks += now.checks - before.checks;
        total.cells_visited += now.cells_visited - before.cells_visited;
        total.cycles_refused += now.cycles_refused - before.cycles_refused;
        if let Some((var, term)) = self.store.refused.take()
            && now.cycles_refused > before.cycles_refused
            && profile.first_refusal.is_none()
        {
            profile.first_refusal_at = self.inferences();
            let binding = self.store.heap.structure(atom::EQUALS, [var, term]);
            profile.first_refusal = Some((site, self.store.heap.record(binding, Attributes::Drop)));
        }
        self.polling.profile = Some(profile);
    }
}
