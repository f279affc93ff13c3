//! Speculative execution: running ahead of the occurs check.
//!
//! When checks grow costly, the machine copies its stack and registers and starts a *speculation* in
//! which the store [defers](crate::kernel::unify) them. The invariant is that **a speculation does
//! nothing that going back to the copy would not take back**. Before anything else, such as an
//! effect, an answer, an exception or a collection, the machine *confirms* it: it has the deferred
//! checks judged, and goes back if one may have failed. So no program can tell that a speculation
//! happened.
//!
//! A speculation that ends too soon to repay its search is a loss, and the next one waits until the
//! ranks have wasted several times as much.

use super::Vm;
use super::memory::Triggers;
use super::stack::{Choice, Frame, StackCell};
use crate::kernel::compile::CodeAddr;
use crate::kernel::compile::instruction::{self, Instruction};
use crate::kernel::compile::operand::Purpose;
use crate::kernel::term::{Addr, Cell};
use crate::kernel::unify::{CheckCounters, Phase, TrailMark};

/// What an instruction or a built-in may change, beyond the heap, the stack and the trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Nothing that a program can notice, and no argument of an existing term.
    None,
    /// The answers of the innermost `findall/3`.
    OnBag,
    Any,
}

/// What completing an instruction may change. Those that are not listed may change anything.
pub(super) fn effect_of(instruction: Instruction) -> Effect {
    use Instruction::*;
    match instruction {
        ScanFor(instruction::ScanFor { purpose, .. }) | Rescan(instruction::Rescan { purpose }) => {
            match purpose {
                Purpose::Retract | Purpose::Identify => Effect::Any,
                _ => Effect::None,
            }
        }
        Collect(_) => Effect::OnBag,
        Instantiate(_) | GetValue(_) | GetValueSoundly(_) | Verify(_) | IfUnify(_)
        | IfNotUnify(_) | IfIdentical(_) | IfNotIdentical(_) | IfOrdered(_) | IfCompare(_)
        | IfUnequal(_) | IfCompareConst(_) | Evaluate(_) | Add(_) | AddConst(_) | Subtract(_)
        | Multiply(_) | Quotient(_) | Modulo(_) | QuotientConst(_) | ModuloConst(_)
        | ApplyUnary(_) | ApplyBinary(_) | Arg(_) | Skeleton(_) | Order(_) | Call(_)
        | Execute(_) | Proceed(_) | Return(_) | CheckMemory(_) | CheckDepth(_) | Cut(_)
        | SoftCut(_) | CutTo(_) | CallGoal(_) | Scan(_) | Resume(_) | Switch(_) | IfMayUnify(_)
        | Interpret(_) | Qualify(_) => Effect::None,
        _ => Effect::Any,
    }
}

/// The machine as it was at the start of a speculation, before the instruction at `p`.
struct Snapshot {
    stack: Vec<Cell>,
    x: Vec<Cell>,
    p: CodeAddr,
    cp: CodeAddr,
    e: Frame,
    s: Addr,
    b: Choice,
    cleanup: Choice,
    heap_top: Addr,
    trail: TrailMark,
    bags: usize,
    random: fastrand::Rng,
    inferences: u64,
    counters: CheckCounters,
}

struct Speculation {
    start: Snapshot,
    /// The machine's own values, which the speculation has raised.
    floor: Addr,
    triggers: Triggers,
    /// The number of calls at which a poll confirms it, so that a loop over a cyclic term ends.
    last_call: u64,
    /// The most bindings that it may defer.
    quota: u32,
    /// The calls that replays have taken back.
    wasted_calls: u64,
    /// An upper bound on the cells that lost their ranks at its start.
    unranked: u64,
}

#[derive(Default)]
pub(super) struct Speculator {
    current: Option<Speculation>,
    /// What the last speculation cost. Like all costs here, it counts visits to cells.
    last_cost: Option<u64>,
    /// The calls made when it started. The next must start later, or replays might never end.
    last_start: u64,
    /// The speculations in a row that have been a loss.
    losses: u32,
    /// After a loss only wasteful ranks lead to a speculation, which then need not beat ranks that
    /// do well.
    has_lost: bool,
    /// A poll has put off managing the memory, so no other speculation may start before the next.
    owes_memory_check: bool,
}

/// Roughly what a call costs, and a check by ranks that do well.
const CALL_COST: u64 = 4;
const CHECK_COST: u64 = 24;
/// What it costs to start a speculation, and to change handlers, apart from the size of the stack.
const START_COST: u64 = 512;

impl Vm {
    /// Must an instruction or a built-in ask [`Self::permit_effect`] first?
    #[inline(always)]
    pub(super) fn watches_effects(&self) -> bool {
        self.store.phase() != Phase::Checking
    }

    pub(super) fn is_speculating(&self) -> bool {
        self.speculator.current.is_some()
    }

    /// Starts or confirms a speculation, as the current instruction needs. Tells whether that may go
    /// on: if not, the machine has gone back.
    #[inline(never)]
    pub(super) fn permit_effect(&mut self, effect: Effect) -> bool {
        let Some(speculation) = &self.speculator.current else {
            let is_busy = self.speculator.owes_memory_check
                || self.inferences() == self.speculator.last_start
                || self.memory_needs_attention();
            if effect == Effect::None && !is_busy && self.store.woken.is_empty() {
                self.start_speculating();
            }
            return true;
        };
        let can_be_taken_back = effect == Effect::None
            || (effect == Effect::OnBag && self.bags.depth() > speculation.start.bags);
        (can_be_taken_back && self.store.phase() == Phase::Deferring) || self.confirm_speculation()
    }

    #[cold]
    fn start_speculating(&mut self) {
        if self.polling.profile.is_some() {
            // A profile charges each check to its clause.
            return self.store.put_off_deferring(START_COST);
        }
        let start = Snapshot {
            stack: self.stack_words().to_vec(),
            x: self.x.0.to_vec(),
            p: self.p,
            cp: self.cp,
            e: self.e,
            s: self.s,
            b: self.b,
            cleanup: self.cleanup,
            heap_top: self.heap().top(),
            trail: self.store.trail.mark(),
            bags: self.bags.depth(),
            random: self.evaluator.random.clone(),
            inferences: self.inferences(),
            counters: self.store.counters,
        };
        // The speculation may be long enough to repay a search as long as the last. More costs memory.
        let most = (self.heap().index_of(start.heap_top) + start.stack.len()) as u64;
        let unranked = self.heap().index_of(self.store.ranks.top()) as u64;
        let size = self.speculator.last_cost.map_or(most, |cost| most.min(cost.max(unranked)));
        let speculation = Speculation {
            floor: self.floor,
            triggers: self.postpone_collection(2 * size as usize),
            last_call: start.inferences + self.store.budgets().speculated_calls.max(size),
            quota: u32::MAX,
            wasted_calls: 0,
            unranked,
            start,
        };
        self.defer_in(speculation);
    }

    fn defer_in(&mut self, speculation: Speculation) {
        (self.floor, self.store.boundary) =
            (speculation.start.heap_top, speculation.start.heap_top);
        self.store.start_deferring(speculation.quota);
        self.speculator.current = Some(speculation);
    }

    /// Ends the speculation, if there is one. Tells whether what it did stands: if not, the machine has
    /// gone back, and is ready to run again.
    #[inline(always)]
    #[must_use]
    pub(super) fn confirm_speculation(&mut self) -> bool {
        !self.is_speculating() || self.end_speculation(false)
    }

    /// Would backtracking undo what came before the speculation? Then the machine must confirm it
    /// first.
    #[inline(always)]
    pub(super) fn would_leave_speculation(&self) -> bool {
        let speculation = self.speculator.current.as_ref();
        speculation.is_some_and(|speculation| self.b.header().trail < speculation.start.trail)
    }

    /// For a poll: as `confirm_speculation`, if the speculation has had its time or its memory.
    #[must_use]
    pub(super) fn confirm_if_due(&mut self) -> bool {
        self.speculator.owes_memory_check = false;
        let Some(speculation) = &self.speculator.current else {
            return true;
        };
        let is_due = self.inferences() > speculation.last_call || self.memory_needs_attention();
        self.speculator.owes_memory_check = !is_due && self.store.phase() == Phase::Deferring;
        self.speculator.owes_memory_check || self.end_speculation(is_due)
    }

    #[cold]
    fn end_speculation(&mut self, ran_in_full: bool) -> bool {
        let Some(mut speculation) = self.speculator.current.take() else {
            return true;
        };
        self.store.judge_deferred();
        let verdict = self.store.phase();
        let deferred = self.store.stop_deferring();
        if let Phase::Refuted(before_culprit) = verdict {
            speculation.wasted_calls += self.inferences() - speculation.start.inferences;
            self.go_back(&speculation.start);
            // The same run defers the same bindings, so this stops just short of the culprit.
            speculation.quota = before_culprit.min(speculation.quota / 2);
            if speculation.quota >= self.store.budgets().replayed {
                self.defer_in(speculation);
                return false;
            }
        }
        self.floor = speculation.floor;
        self.restore_triggers(speculation.triggers);
        self.cut_to(self.b);
        let is_sound = verdict == Phase::Confirmed;
        self.plan_next_speculation(&speculation, is_sound && ran_in_full, deferred);
        is_sound
    }

    fn plan_next_speculation(
        &mut self,
        speculation: &Speculation,
        ran_in_full: bool,
        deferred: u32,
    ) {
        const MOST_DOUBLINGS: u32 = 12;
        let (start, counters) = (&speculation.start, self.store.counters);
        let visits = counters.cells_visited - start.counters.cells_visited;
        let cost = START_COST + start.stack.len() as u64 + speculation.unranked / 2 + visits;
        (self.speculator.last_cost, self.speculator.last_start) = (Some(cost), start.inferences);
        let gain = CALL_COST * (self.inferences() - start.inferences);
        let is_repaid = cost <= CHECK_COST * u64::from(deferred)
            || (self.speculator.has_lost && (ran_in_full || cost <= gain));
        if counters.replays == start.counters.replays && is_repaid {
            self.speculator.losses = 0;
            if deferred > 0 {
                self.store.ask_to_speculate();
            }
            return;
        }
        self.speculator.has_lost = true;
        let least = START_COST << self.speculator.losses.min(MOST_DOUBLINGS);
        self.speculator.losses = self.speculator.losses.saturating_add(1);
        self.store.put_off_deferring((cost + CALL_COST * speculation.wasted_calls).max(least));
    }

    /// Counters go back too, so that what is run again counts once. The cells visited stay counted.
    fn go_back(&mut self, start: &Snapshot) {
        self.store.undo_to(start.trail);
        self.store.truncate(start.heap_top);
        self.store.woken.clear();
        self.store.refused = None;
        for (index, &word) in start.stack.iter().enumerate() {
            StackCell::at(self.stack.start().plus(index)).set(word);
        }
        self.x.0.copy_from_slice(&start.x);
        (self.p, self.cp, self.e, self.s) = (start.p, start.cp, start.e, start.s);
        (self.b, self.cleanup) = (start.b, start.cleanup);
        self.bags.truncate(start.bags);
        self.evaluator.random = start.random.clone();
        self.set_inferences(start.inferences);
        let CheckCounters { cells_visited, replays, .. } = self.store.counters;
        self.store.counters =
            CheckCounters { cells_visited, replays: replays + 1, ..start.counters };
    }
}
