//! Polling: every call burns a unit of *fuel*. When that runs out, the machine checks its memory,
//! its limits and interrupts. Anything urgent empties the fuel, so that the next call or return
//! polls. Code that makes neither still fails or runs built-ins, and those are counted too.

use rustc_hash::FxHashMap;

use super::dispatch::Flow;
use super::limits::TIMED_FUEL;
use super::{Pause, Vm};
use crate::kernel::compile::instruction::Instruction;
use crate::kernel::compile::operand::{LinkAddr, PredicateId};
use crate::kernel::compile::{CodeAddr, FileId, Site};
use crate::kernel::database::{Link, Slot};
use crate::kernel::term::{Addr, Attributes, Record, Result, atom};
use crate::kernel::unify::CheckCounters;

/// Calls between two polls.
const FUEL: u64 = 1024;
/// Failures and built-ins between two looks at the clock.
const STEPS_PER_POLL: u32 = 1024;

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
    pub(super) profile: Option<Box<Profile>>,
}

impl Vm {
    /// While there is a profile, the machine records in it where the occurs check works.
    pub(crate) fn profile_mut(&mut self) -> &mut Option<Box<Profile>> {
        &mut self.polling.profile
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

    /// Counts the work of a built-in as this number of calls.
    #[inline]
    pub(crate) fn charge(&mut self, inferences: u64) {
        self.polling.issued += inferences.saturating_sub(self.fuel);
        self.fuel = self.fuel.saturating_sub(inferences);
    }

    /// Called after anything that may have taken much memory.
    #[inline]
    pub(super) fn check_memory(&mut self) -> Result<()> {
        if !self.memory_needs_attention() {
            return Ok(());
        }
        self.request_poll();
        self.note_peak();
        self.ensure_within_bounds()
    }

    /// Counts a step that makes no call. Once in a while, tells whether the query is overdue.
    #[inline]
    pub(super) fn count_step(&mut self) -> bool {
        self.steps_to_poll = self.steps_to_poll.saturating_sub(1);
        if self.steps_to_poll > 0 {
            return self.limits.is_interrupted();
        }
        self.steps_to_poll =
            if self.limits.is_empty() { STEPS_PER_POLL } else { TIMED_FUEL as u32 };
        // A loop that makes no call still uses up a step's budget.
        self.query.pause_at =
            self.query.pause_at.map(|at| at.saturating_sub(self.steps_to_poll.into()));
        let is_due = self.is_overdue() || self.is_out_of_budget();
        // A built-in cannot poll, so the next failure must be told as well.
        self.steps_to_poll = if is_due { 0 } else { self.steps_to_poll };
        is_due
    }

    fn is_out_of_budget(&self) -> bool {
        self.query.pause_at.is_some_and(|last| last < self.inferences())
    }

    /// Backtracks, and polls if the query is overdue.
    pub(super) fn fail(&mut self) {
        if self.would_leave_speculation() && !self.confirm_speculation() {
            return;
        }
        self.backtrack();
        if self.count_step() {
            self.request_poll();
            if let Err(error) = self.poll(self.routines.fail, 0) {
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
            self.interrupt_entry(self.routines.wake, woken, entry, arity);
            arity = 1;
        }
        if self.fuel > 0 && !self.memory_needs_attention() {
            self.return_trigger = self.heap_trigger;
            return Ok(Flow::Goto(self.p));
        }
        self.request_poll();
        self.steps_to_poll = self.steps_to_poll.max(TIMED_FUEL as u32);
        let is_overdue = self.is_overdue() && !self.is_spared();
        let must_pause = self.is_out_of_budget();
        if !(if is_overdue || must_pause {
            self.confirm_speculation()
        } else {
            self.confirm_if_due()
        }) {
            return Ok(Flow::Goto(self.p));
        } else if is_overdue {
            return self.enforce_limits(arity);
        }
        let budget = self.query.pause_at.map_or(FUEL, |at| at.saturating_sub(self.inferences()));
        let fuel = self.fuel_within_limits(if self.memory.stress { 0 } else { FUEL.min(budget) });
        let flow = self.manage_memory(arity)?;
        self.polling.issued += fuel;
        self.fuel = fuel;
        self.return_trigger = self.heap_trigger;
        if must_pause {
            self.pause(Pause::Budget);
        }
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
