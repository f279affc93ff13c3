//! Opening, running and ending the one query that a machine may have open.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::query::Budget;
use super::transfer::{Variables, export, import};
use super::{Error, Machine, Term};
use crate::kernel::clock::Instant;
use crate::kernel::term::{self, Cell};
use crate::kernel::vm::{Outcome, Parts, Stop};
use crate::system::engine::Engine;

/// What the cleanup goals get when a query that has a time limit ends.
const CLEANUP_TIME: Duration = Duration::from_secs(1);

impl Machine {
    /// Ends the open query and opens another. `build` gives its goal and its template, and a value
    /// to pass on. Whatever the result, the caller must [`finish`](Self::finish).
    pub(super) fn open<T>(
        &mut self,
        budget: Budget,
        build: impl FnOnce(&mut Engine) -> Result<([Cell; 2], T), Error>,
    ) -> Result<T, Error> {
        self.end_query();
        self.timed = budget.time.is_some();
        let built = build(&mut self.engine);
        // Even after an error there must be a query, since closing it frees the heap.
        let [goal, template] = built.as_ref().map_or([Cell::NIL; 2], |(cells, _)| *cells);
        self.engine.vm.open_query(goal, template);
        budget.impose_on(&mut self.engine);
        built.map(|(_, value)| value)
    }

    /// Runs the open query to its next answer, and tells whether more may follow that.
    pub(super) fn solve(&mut self) -> Result<Option<bool>, Error> {
        let outcome = self.engine.next_answer();
        self.conclude(outcome)
    }

    pub(super) fn conclude(&mut self, outcome: Outcome) -> Result<Option<bool>, Error> {
        let engine = &mut *self.engine;
        Err(match outcome {
            Outcome::Solved { more } => return Ok(Some(more)),
            Outcome::Failed => return Ok(None),
            Outcome::Threw(ball) => Error::uncaught(engine, &ball),
            Outcome::Halted(status) => {
                self.has_halted = true;
                Error::Halted(status)
            }
            Outcome::Stopped(Stop::Interrupted) => Error::Interrupted,
            Outcome::Stopped(Stop::Inferences) => Error::InferenceLimit,
            Outcome::Stopped(Stop::Deadline) => Error::TimeLimit,
        })
    }

    /// Runs a goal once. `build` gives the goal and its template, and `read` gets the template if
    /// the goal succeeds.
    pub(super) fn run_once<T>(
        &mut self,
        budget: Budget,
        build: impl FnOnce(&mut Engine) -> Result<[Cell; 2], Error>,
        read: impl FnOnce(&Engine, Cell) -> term::Result<T>,
    ) -> Result<Option<T>, Error> {
        let opened = self.open(budget, |engine| Ok((build(engine)?, ())));
        let found = opened.and_then(|()| self.solve()).and_then(|solved| {
            let engine = &mut *self.engine;
            let value = solved.map(|_| read(engine, engine.vm.template())).transpose();
            value.map_err(|error| Error::raised(engine, error))
        });
        let finished = self.finish();
        found.and_then(|found| finished.map(|()| found))
    }

    /// Calls a predicate of the system once, under the machine's limits, and gives its last
    /// argument as it then is.
    pub(super) fn call_system<const N: usize>(
        &mut self,
        name: &'static str,
        args: [Term; N],
    ) -> Result<Option<Term>, Error> {
        let put = |engine: &mut Engine| {
            let (Parts { heap, atoms, .. }, mut variables) =
                (engine.vm.parts(), Variables::default());
            let mut cells = [Cell::NIL; N];
            for (cell, arg) in cells.iter_mut().zip(&args) {
                *cell = import(arg, heap, atoms, &mut variables)?;
            }
            engine.reporter.query = Default::default();
            let last = args.last().filter(|last| last.is_variable()).map(|_| cells[N - 1]);
            let name = engine.atoms_mut().intern_static(name);
            let goal =
                if N == 0 { name.into() } else { engine.heap_mut().compound(name, &cells)? };
            Ok([goal, last.unwrap_or(Cell::NIL)])
        };
        self.run_once(
            self.budget,
            |engine| put(engine).map_err(|error| Error::raised(engine, error)),
            |engine, result| {
                let mut variables = Variables::default();
                Ok(export(&[result], engine.heap(), engine.atoms(), &mut variables)?.remove(0))
            },
        )
    }

    /// Runs a goal of the system's that has no arguments, and ignores how it ends.
    pub(super) fn run_quietly(&mut self, name: &'static str, budget: Budget) {
        let goal = self.engine.atoms_mut().intern_static(name).into();
        if self.open(budget, |_| Ok(([goal, Cell::NIL], ()))).is_ok() {
            self.engine.next_answer();
        }
        self.end_query();
    }

    /// Ends the open query and writes its last output.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        let has_halted = std::mem::take(&mut self.has_halted);
        self.end_query();
        if has_halted {
            self.run_quietly("$run_halt_goals", self.budget);
        }
        let flushed = self.engine.streams.flush_all();
        self.collect_garbage_if_due();
        Ok(flushed?)
    }

    /// Ends the open query, if any, and goes on with a panic that a Rust predicate began.
    pub(super) fn end_query(&mut self) {
        self.detached = None;
        self.engine.vm.interrupt_flag().store(false, Ordering::Relaxed);
        let grace = std::mem::take(&mut self.timed).then_some(CLEANUP_TIME);
        self.engine.close_query_by(grace.map(|grace| Instant::now() + grace));
        // A query that was stopped may have skipped its cleanup goals. A failure here is a panic.
        let _ = super::solutions::close_from(&mut self.engine, 0);
        if let Some(panic) = self.engine.host.panic.take()
            && !std::thread::panicking()
        {
            self.engine.reporter.held = None;
            let _ = self.engine.streams.flush_all();
            std::panic::resume_unwind(panic);
        }
    }
}
