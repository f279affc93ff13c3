//! Running a goal from Rust. A machine has at most one query open.
//!
//! Build the goal on the heap, [`open_query`](Engine::open_query), call
//! [`next_answer`](Engine::next_answer) as often as wanted, and [`close_query_by`](Engine::close_query_by).

use std::time::Instant;

use super::dispatch::Flow;
use super::stack::{Choice, Frame, FrameHeader};
use super::{Bound, Engine, Limit};
use crate::compile::Module;
use crate::compile::operand::LinkAddr;
use crate::database::Link;
use crate::term::{Cell, Record, atom};

/// The inferences that cleanup goals get when a query is closed early.
const CLEANUP_BUDGET: u64 = 50_000_000;

#[derive(Debug)]
pub(crate) enum Outcome {
    /// `more` tells whether a choice point remains.
    Solved {
        #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "a host just asks again"))]
        more: bool,
    },
    Failed,
    /// Nothing caught this ball. [`Engine::backtrace`] tells where it came from.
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

#[derive(Default)]
pub(super) struct Query {
    /// The choice point below the goal's own. Its one argument is the template.
    base: Option<Choice>,
    state: State,
}

#[derive(Default)]
enum State {
    #[default]
    Ended,
    Running,
    Finished(Outcome),
    /// An answer has been reported.
    Answered,
}

impl Query {
    pub(super) fn base(&self) -> Choice {
        self.base.expect("a query is open")
    }

    #[inline(always)]
    pub(super) fn is_running(&self) -> bool {
        matches!(self.state, State::Running)
    }
}

impl Engine {
    /// Opens a query in the module `user`. `template` is any term that the caller will want to see.
    pub(crate) fn open_query(&mut self, goal: Cell, template: Cell) {
        assert!(self.query.base.is_none(), "a query is open");
        self.cp = self.fixtures.succeed;
        let header = FrameHeader { parent: Frame::bottom(&self.stack), continuation: self.cp };
        self.e = Frame::push(self.stack.start(), 0, header);
        self.set_arguments(0, [template]);
        self.push_choice(1, self.fixtures.exhausted);
        self.query.base = Some(self.b);
        let goal = self.store.heap.structure(atom::COLON, [Module::USER.0.into(), goal]);
        self.start(self.fixtures.call, goal);
    }

    fn start(&mut self, link: LinkAddr, arg: Cell) {
        self.set_arguments(0, [arg]);
        (self.p, self.e, self.cp) =
            (Link::at(link).target(), self.query.base().header().frame, self.fixtures.succeed);
        self.query.state = State::Running;
        self.request_poll();
    }

    /// The template, which the collector may have moved.
    pub(crate) fn template(&self) -> Cell {
        self.query.base().argument(0).get()
    }

    /// Runs to the next outcome. After any but `Solved`, there are no more answers.
    pub(crate) fn next_answer(&mut self) -> Outcome {
        if let State::Answered = self.query.state {
            self.query.state = State::Running;
            self.backtrack();
        }
        self.run();
        let State::Finished(outcome) = std::mem::take(&mut self.query.state) else {
            return Outcome::Failed;
        };
        if let Outcome::Solved { .. } = outcome {
            self.query.state = State::Answered;
        }
        outcome
    }

    /// Ends the run. The instruction that asked for it stays the current one.
    pub(super) fn finish(&mut self, outcome: Outcome) -> Flow {
        self.query.state = State::Finished(outcome);
        Flow::Goto(self.p)
    }

    /// Ends the open query, if any: runs its cleanup goals, undoes its bindings, frees its terms.
    #[cfg(feature = "cli")]
    pub(crate) fn close_query(&mut self) {
        self.close_query_by(None);
    }

    /// The same, but stops the cleanup goals at the deadline.
    pub(crate) fn close_query_by(&mut self, deadline: Option<Instant>) {
        let Some(base) = self.query.base else {
            return;
        };
        self.polling.limits.clear();
        self.store.woken.clear();
        if self.cleanup > base {
            let bound = Bound::Inferences(self.inferences() + CLEANUP_BUDGET);
            let bounds = [bound].into_iter().chain(deadline.map(Bound::Deadline));
            self.polling.limits.extend(bounds.map(|bound| Limit { bound, ball: None }));
            self.start(self.fixtures.cut_to, base.level());
            self.run();
            self.polling.limits.clear();
        }
        self.cleanup = Choice::bottom(&self.stack);
        self.cut_to(base);
        self.backtrack();
        (self.b, self.e) = (Choice::bottom(&self.stack), Frame::bottom(&self.stack));
        self.query = Query::default();
        self.bags.truncate(0);
        self.abandon_sources();
        self.release_query_memory();
    }

    /// Runs a goal for its first answer, and closes the query.
    #[cfg(feature = "cli")]
    pub(crate) fn solve_once(&mut self, goal: Cell) -> Outcome {
        self.open_query(goal, Cell::NIL);
        let outcome = self.next_answer();
        self.close_query();
        outcome
    }
}
