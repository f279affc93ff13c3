//! Measuring a goal, and profiling its occurs checks.

use std::cmp::Reverse;
use std::io::Write;
use std::time::Duration;

use super::Source;
use super::fingerprint::fingerprint;
use super::naming::{name_binding, readable};
use crate::api::programs::{Warnings, named};
use crate::api::query::{Budget, read_typed};
use crate::api::transfer::{Variables, export, import};
use crate::api::{Error, Location, Machine, Term};
use crate::kernel::clock::Instant;
use crate::kernel::compile::Site;
use crate::kernel::term::{Cell, Heap, Record};
use crate::kernel::unify::{CheckCounters, OccursCheck};
use crate::kernel::vm::{Outcome, Parts};
use crate::system::report::Draw;
use crate::system::stream::Buffering;
use crate::system::syntax::{ReadTerm, read_term};

/// A machine whose one goal is run step by step.
pub(super) struct Probe {
    machine: Machine,
    /// Of the variables whose values the goal gives.
    names: Vec<String>,
}

/// A goal that has been read. It must be opened before any other query.
pub(super) struct Goal(ReadTerm);

/// A clause, or with no predicate, code that no clause called.
#[derive(Default)]
pub(crate) struct Place {
    /// An asserted clause has none.
    pub(crate) source: Option<Location>,
    pub(crate) predicate: Option<String>,
}

pub(super) struct CheckProfile {
    /// The costliest first.
    pub(crate) totals: Vec<(Place, CheckCounters)>,
    /// The first that is due to the flag, and not to `unify_with_occurs_check/2`.
    pub(crate) refused: Option<Binding>,
}

/// A binding that the check refused.
pub(super) struct Binding {
    pub(crate) place: Place,
    /// The count of inferences at that time.
    pub(crate) inferences: u64,
    /// The source from the start of its clause on.
    pub(crate) text: Option<String>,
    /// `Variable = Term`, unless the system has no memory for it.
    equation: Option<Term>,
}

/// Running.
impl Probe {
    pub(super) fn new(mut machine: Machine) -> Self {
        // Every run draws the same random numbers.
        machine.engine.vm.evaluator_mut().random.seed(1);
        Self { machine, names: Vec::new() }
    }

    pub(super) fn set_output(&mut self, writer: impl Write + Send + 'static) {
        self.machine.engine.streams.set_user_output(Box::new(writer), Buffering::Full);
    }

    pub(super) fn set_error_output(&mut self, writer: Box<dyn Write + Send>, draw: Draw) {
        self.machine.engine.streams.set_user_error(writer);
        self.machine.engine.reporter.draw = draw;
    }

    /// A failure can only be in a file of the program's own, which is no part of the result.
    pub(super) fn flush_output(&mut self) {
        let _ = self.machine.engine.streams.flush_all();
    }

    pub(super) fn load(&mut self, source: &Source, timeout: Duration) -> Result<(), Error> {
        self.machine.budget = Budget { inferences: None, time: Some(timeout) };
        let loaded = match source {
            Source::File(path) => self.machine.consult_file(path),
            Source::Text { name, text } => {
                self.machine.consult(named(name, text), Warnings::Written).map(drop)
            }
        };
        // If the timeout stopped the load, the terms of that call are gone.
        self.machine.engine.vm.take_stopped_call();
        loaded
    }

    /// Stops the open query at this [count of inferences](Self::inferences), and at the deadline.
    pub(super) fn limit(&mut self, last_inference: Option<u64>, deadline: Option<Instant>) {
        self.machine.engine.vm.limit_query(last_inference, deadline);
    }

    pub(super) fn next_answer(&mut self) -> Outcome {
        self.machine.engine.next_answer()
    }
}

/// Measuring.
impl Probe {
    pub(super) fn occurs_check(&self) -> OccursCheck {
        self.machine.engine.vm.occurs_check()
    }

    pub(super) fn set_occurs_check(&mut self, check: OccursCheck) {
        *self.machine.engine.vm.occurs_check_mut() = check;
    }

    pub(super) fn inferences(&self) -> u64 {
        self.machine.engine.vm.inferences()
    }

    pub(super) fn peak_bytes(&self) -> usize {
        self.machine.engine.vm.peak_bytes()
    }

    /// The work of the occurs check since the last time that this was asked.
    pub(super) fn take_check_counters(&mut self) -> CheckCounters {
        let counters = self.machine.engine.vm.check_counters();
        self.machine.engine.vm.reset_check_counters();
        counters
    }

    pub(super) fn read_goal(&mut self, text: &str) -> Result<Goal, Error> {
        self.machine.engine.reporter.query = text.into();
        read_typed(&mut self.machine.engine, "<goal>", text).map(Goal)
    }

    /// Gives a variable of the goal a value, and tells whether there is such a variable.
    pub(super) fn bind(&mut self, Goal(read): &mut Goal, name: &str, value: u64) -> bool {
        let Some(index) = read.variables.iter().position(|variable| variable.name == name) else {
            return false;
        };
        let value = self.machine.engine.heap_mut().integer(value.try_into().unwrap_or(i64::MAX));
        self.machine.engine.vm.set_parameter(read.variables.remove(index).cell, value);
        true
    }

    /// Opens a goal for all its answers, or for the first.
    pub(super) fn open_measured(&mut self, Goal(read): Goal, all: bool) {
        let shown = read.variables.into_iter().filter(|variable| !variable.name.starts_with('_'));
        let (names, cells): (_, Vec<_>) = shown.map(|each| (each.name, each.cell)).unzip();
        self.names = names;
        let template = self.machine.engine.heap_mut().list(cells).unwrap_or(Cell::NIL);
        let goal = if all { read.term } else { self.machine.engine.structure("once", [read.term]) };
        self.machine.engine.vm.open_query(goal, template);
    }

    /// A hash of the measured goal's answer, which its variants share.
    pub(super) fn answer_fingerprint(&self) -> u64 {
        fingerprint(&self.machine.engine, self.machine.engine.vm.template())
    }

    /// The same answer, on one short line.
    pub(super) fn brief_answer(&self) -> String {
        let values =
            self.machine.engine.list_arg(self.machine.engine.vm.template()).unwrap_or_default();
        let named: Vec<_> = values.iter().copied().zip(self.names.iter().cloned()).collect();
        let texts = readable(&self.machine.engine, &values, &named);
        let bindings = self.names.iter().zip(texts).filter(|(name, text)| *name != text);
        let bindings: Vec<_> = bindings.map(|(name, text)| format!("{name} = {text}")).collect();
        if bindings.is_empty() { "true".to_owned() } else { bindings.join(", ") }
    }

    /// The fingerprint and the meaning of a ball, unless it is for want of memory.
    pub(super) fn identify_ball(&mut self, ball: &Record) -> Option<(u64, String)> {
        let engine = &mut *self.machine.engine;
        let ball = engine.heap_mut().load(ball).ok()?;
        (!engine.scene().is_out_of_memory(ball))
            .then(|| (fingerprint(engine, ball), engine.describe(ball).text))
    }
}

/// Profiling.
impl Probe {
    pub(super) fn start_profile(&mut self) {
        *self.machine.engine.vm.profile_mut() = Some(Box::default());
    }

    /// Forgets the work so far, and tells whether a binding has been refused in it.
    pub(super) fn restart_totals(&mut self) -> bool {
        self.machine.engine.vm.profile_mut().as_mut().is_some_and(|profile| {
            profile.by_clause.clear();
            profile.first_refusal.is_some()
        })
    }

    /// The profile, with the totals of at most so many clauses.
    pub(super) fn finish_profile(mut self, clauses: usize) -> CheckProfile {
        let profile = self.machine.engine.vm.profile_mut().take().unwrap_or_default();
        let mut totals: Vec<_> = profile.by_clause.into_iter().collect();
        let position =
            |site: &Option<Site>| site.map(|site| (site.origin.file.0, site.origin.offset));
        totals.sort_by_key(|(site, total)| {
            (Reverse((total.cells_visited, total.checks)), position(site))
        });
        let totals =
            totals.into_iter().take(clauses).map(|(site, total)| (self.place(site), total));
        let refused = profile.first_refusal.map(|(site, record)| Binding {
            place: self.place(site),
            inferences: profile.first_refusal_at,
            text: site.and_then(|Site { origin, .. }| {
                let file = self.machine.engine.database().files.get(origin.file)?;
                file.text.get(origin.offset as usize..).map(str::to_owned)
            }),
            equation: self.owned(&record),
        });
        CheckProfile { totals: totals.collect(), refused }
    }

    fn place(&self, site: Option<Site>) -> Place {
        let Some(Site { module, functor, origin }) = site else {
            return Place::default();
        };
        let source = Location::of_clause(&self.machine.engine, origin);
        Place { source, predicate: Some(self.machine.engine.show_predicate(module, functor)) }
    }

    /// The machine's own heap may be full.
    fn owned(&self, record: &Record) -> Option<Term> {
        let mut heap = Heap::new(2 * record.bytes()).ok()?;
        let term = heap.load(record).ok()?;
        export(&[term], &heap, self.machine.engine.atoms(), &mut Variables::default()).ok()?.pop()
    }

    /// The two sides of a binding from another machine, in the words of its text if they fit. It
    /// helps if a limit has stopped this machine at the last call before that binding.
    pub(super) fn name_sides(&mut self, binding: &Binding) -> Option<[String; 2]> {
        let engine = &mut *self.machine.engine;
        let (call, options) = (engine.vm.take_stopped_call(), engine.program_read_options());
        let Parts { heap, atoms, .. } = engine.vm.parts();
        let read =
            |text| read_term(text, 0, heap, atoms, &engine.operators, &options).result.ok()?;
        let source = binding.text.as_deref().and_then(read);
        let equation =
            import(binding.equation.as_ref()?, heap, atoms, &mut Variables::default()).ok()?;
        name_binding(engine, equation, source.as_ref(), &call).try_into().ok()
    }
}
