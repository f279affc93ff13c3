//! Running a goal from Rust. A machine has at most one query open.
//!
//! Build the goal on the heap, [`open_query`](Vm::open_query), call [`next_answer`] as often as
//! wanted, and [`close_query`].

use super::dispatch::Flow;
use super::host::{Request, run};
use super::stack::{Choice, Frame, FrameHeader};
use super::{Host, Vm};
use crate::kernel::clock::Instant;
use crate::kernel::compile::Module;
use crate::kernel::compile::operand::{BuiltinId, LinkAddr};
use crate::kernel::database::Link;
use crate::kernel::term::{Cell, Record, atom};

/// The inferences that cleanup goals get when a query is closed early.
const CLEANUP_BUDGET: u64 = 50_000_000;

#[derive(Debug)]
pub(crate) enum Outcome {
    /// `more` tells whether a choice point remains.
    Solved {
        more: bool,
    },
    Failed,
    /// Nothing caught this ball. [`Vm::backtrace`] tells where it came from.
    Threw(Record),
    Halted(i32),
    Stopped(Stop),
}

/// Why a query was stopped from outside. No `catch/3` sees this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Interrupted,
    Inferences,
    Deadline,
}

/// Why a [`step`] has ended before the query's next outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    Budget,
    Input,
}

#[derive(Default)]
pub(super) struct Query {
    /// The choice point below the goal's own. Its one argument is the template.
    base: Option<Choice>,
    pub(super) state: State,
    /// During a [`step`], the value of [`Vm::inferences`] at which it ends.
    pub(super) pause_at: Option<u64>,
    /// The commonest request, that the current instruction's built-in be run, is kept apart.
    pub(super) builtin: Option<BuiltinId>,
    pub(super) request: Option<Request>,
}

#[derive(Default)]
pub(super) enum State {
    #[default]
    Ended,
    Running,
    Paused(Pause),
    Finished(Outcome),
    /// An answer has been reported.
    Answered,
}

impl Query {
    pub(super) fn base(&self) -> Choice {
        self.base.expect("a query is open")
    }
}

impl Vm {
    /// Opens a query in the module `user`. `template` is any term that the caller will want to see.
    pub(crate) fn open_query(&mut self, goal: Cell, template: Cell) {
        assert!(self.query.base.is_none(), "a query is open");
        self.cp = self.routines.succeed;
        let header = FrameHeader { parent: Frame::bottom(&self.stack), continuation: self.cp };
        self.e = Frame::push(self.stack.start(), 0, header);
        self.set_arguments(0, [template]);
        self.push_choice(1, self.routines.exhausted);
        self.query.base = Some(self.b);
        let goal = self.store.heap.structure(atom::COLON, [Module::USER.0.into(), goal]);
        self.start(self.routines.call, goal);
    }

    fn start(&mut self, link: LinkAddr, arg: Cell) {
        self.set_arguments(0, [arg]);
        (self.p, self.e, self.cp) =
            (Link::at(link).target(), self.query.base().header().frame, self.routines.succeed);
        self.query.state = State::Running;
        self.request_poll();
    }

    /// The template, which the collector may have moved.
    pub(crate) fn template(&self) -> Cell {
        self.query.base().argument(0).get()
    }

    /// Ends the run. The instruction that asked for it stays the current one.
    pub(super) fn finish(&mut self, outcome: Outcome) -> Flow {
        self.query.state = State::Finished(outcome);
        Flow::Goto(self.p)
    }

    /// Ends the step. The next one goes on with the current instruction.
    pub(super) fn pause(&mut self, cause: Pause) {
        self.query.state = State::Paused(cause);
    }
}

/// As [`next_answer`], but pauses after about `budget` inferences, or for want of input.
pub(crate) fn step(host: &mut impl Host, budget: u64) -> Result<Outcome, Pause> {
    let vm = host.vm();
    vm.query.pause_at = Some(vm.inferences().saturating_add(budget));
    vm.request_poll();
    go_on(host);
    host.vm().query.pause_at = None;
    match host.vm().query.state {
        State::Paused(cause) => Err(cause),
        _ => Ok(take_outcome(host.vm())),
    }
}

/// Runs to the next outcome. After any but `Solved`, there are no more answers.
pub(crate) fn next_answer(host: &mut impl Host) -> Outcome {
    go_on(host);
    take_outcome(host.vm())
}

fn go_on(host: &mut impl Host) {
    let vm = host.vm();
    match vm.query.state {
        State::Answered => {
            vm.query.state = State::Running;
            vm.backtrack();
        }
        State::Paused(_) => vm.query.state = State::Running,
        _ => {}
    }
    run(host);
}

fn take_outcome(vm: &mut Vm) -> Outcome {
    let state = &mut vm.query.state;
    let State::Finished(outcome) = std::mem::take(state) else {
        return Outcome::Failed;
    };
    if let Outcome::Solved { .. } = outcome {
        *state = State::Answered;
    }
    outcome
}

/// Ends the open query: runs its cleanup goals until the deadline, undoes its bindings and frees
/// its terms. Tells whether there was one.
pub(crate) fn close_query(host: &mut impl Host, deadline: Option<Instant>) -> bool {
    let vm = host.vm();
    let Some(base) = vm.query.base else {
        return false;
    };
    vm.limits.clear();
    vm.store.woken.clear();
    vm.delimiters = Vec::new();
    host.unwound();
    let vm = host.vm();
    if vm.cleanup > base {
        vm.limit_query(Some(vm.inferences() + CLEANUP_BUDGET), deadline);
        vm.start(vm.routines.cut_to, base.level());
        run(host);
    }
    let vm = host.vm();
    vm.limits.clear();
    vm.cleanup = Choice::bottom(&vm.stack);
    vm.cut_to(base);
    vm.backtrack();
    (vm.b, vm.e) = (Choice::bottom(&vm.stack), Frame::bottom(&vm.stack));
    vm.query = Query::default();
    vm.bags.truncate(0);
    vm.release_query_memory();
    true
}
