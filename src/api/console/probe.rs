//! Measuring a goal, and profiling its occurs checks.

use std::cmp::Reverse;

use super::fingerprint::fingerprint;
use super::naming::{name_binding, readable};
use super::{CheckCounters, Console};
use crate::api::Term;
use crate::api::transfer::{Variables, export, import};
use crate::kernel::compile::Site;
use crate::kernel::syntax::line_column;
use crate::kernel::term::{Cell, Heap, Record};
use crate::kernel::unify::OccursCheck;
use crate::kernel::vm::Parts;
use crate::system::syntax::{ReadTerm, read_term};

/// A goal that has been read. It must be opened before any other query.
pub(crate) struct Goal(ReadTerm);

/// A clause, or with no predicate, code that no clause called.
#[derive(Default)]
pub(crate) struct Place {
    /// The file and the line at which the clause starts. An asserted clause has none.
    pub(crate) source: Option<(String, usize)>,
    pub(crate) predicate: Option<String>,
}

pub(crate) struct CheckProfile {
    /// The costliest first.
    pub(crate) totals: Vec<(Place, CheckCounters)>,
    /// The first that is due to the flag, and not to `unify_with_occurs_check/2`.
    pub(crate) refused: Option<Binding>,
}

/// A binding that the check refused.
pub(crate) struct Binding {
    pub(crate) place: Place,
    /// The count of inferences at that time.
    pub(crate) inferences: u64,
    /// The source from the start of its clause on.
    pub(crate) text: Option<String>,
    /// `Variable = Term`, unless the system has no memory for it.
    equation: Option<Term>,
}

/// Measuring.
impl Console {
    pub(crate) fn seed_random(&mut self, seed: u64) {
        self.engine.vm.evaluator_mut().random.seed(seed);
    }

    pub(crate) fn occurs_check(&self) -> OccursCheck {
        self.engine.vm.occurs_check()
    }

    pub(crate) fn set_occurs_check(&mut self, check: OccursCheck) {
        *self.engine.vm.occurs_check_mut() = check;
    }

    pub(crate) fn inferences(&self) -> u64 {
        self.engine.vm.inferences()
    }

    pub(crate) fn peak_bytes(&self) -> usize {
        self.engine.vm.peak_bytes()
    }

    /// The work of the occurs check since the last time that this was asked.
    pub(crate) fn take_check_counters(&mut self) -> CheckCounters {
        let counters = self.engine.vm.check_counters();
        self.engine.vm.reset_check_counters();
        counters
    }

    /// Reports a syntax error, and gives `None` for it.
    pub(crate) fn read_goal(&mut self, text: &str) -> Option<Goal> {
        self.engine.read_query("<goal>", text).map(Goal)
    }

    /// Gives a variable of the goal a value, and tells whether there is such a variable.
    pub(crate) fn bind(&mut self, Goal(read): &mut Goal, name: &str, value: i64) -> bool {
        let Some(index) = read.variables.iter().position(|variable| variable.name == name) else {
            return false;
        };
        let value = self.engine.heap_mut().integer(value);
        self.engine.vm.set_parameter(read.variables.remove(index).cell, value);
        true
    }

    /// Opens a goal for all its answers, or for the first.
    pub(crate) fn open_measured(&mut self, Goal(read): Goal, all: bool) {
        let shown = read.variables.into_iter().filter(|variable| !variable.name.starts_with('_'));
        let (names, cells): (_, Vec<_>) = shown.map(|each| (each.name, each.cell)).unzip();
        self.names = names;
        let template = self.engine.heap_mut().list(cells).unwrap_or(Cell::NIL);
        let goal = if all { read.term } else { self.engine.structure("once", [read.term]) };
        self.engine.vm.open_query(goal, template);
    }

    /// A hash of the measured goal's answer, which its variants share.
    pub(crate) fn answer_fingerprint(&self) -> u64 {
        fingerprint(&self.engine, self.engine.vm.template())
    }

    /// The same answer, on one short line.
    pub(crate) fn brief_answer(&self) -> String {
        let values = self.engine.list_arg(self.engine.vm.template()).unwrap_or_default();
        let named: Vec<_> = values.iter().copied().zip(self.names.iter().cloned()).collect();
        let texts = readable(&self.engine, &values, &named);
        let bindings = self.names.iter().zip(texts).filter(|(name, text)| *name != text);
        let bindings: Vec<_> = bindings.map(|(name, text)| format!("{name} = {text}")).collect();
        if bindings.is_empty() { "true".to_owned() } else { bindings.join(", ") }
    }

    /// The fingerprint and the meaning of a ball, unless it is for want of memory.
    pub(crate) fn identify_ball(&mut self, ball: &Record) -> Option<(u64, String)> {
        let engine = &mut *self.engine;
        let ball = engine.heap_mut().load(ball).ok()?;
        (!engine.scene().is_out_of_memory(ball))
            .then(|| (fingerprint(engine, ball), engine.describe(ball).text))
    }
}

/// Profiling.
impl Console {
    pub(crate) fn start_profile(&mut self) {
        *self.engine.vm.profile_mut() = Some(Box::default());
    }

    /// Forgets the work so far, and tells whether a binding has been refused in it.
    pub(crate) fn restart_totals(&mut self) -> bool {
        self.engine.vm.profile_mut().as_mut().is_some_and(|profile| {
            profile.by_clause.clear();
            profile.first_refusal.is_some()
        })
    }

    /// The profile, with the totals of at most so many clauses.
    pub(crate) fn finish_profile(mut self, clauses: usize) -> CheckProfile {
        let profile = self.engine.vm.profile_mut().take().unwrap_or_default();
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
                let file = self.engine.database().files.get(origin.file)?;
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
        let file = self.engine.database().files.get(origin.file);
        let source =
            file.map(|file| (file.name.clone(), line_column(&file.text, origin.offset as usize).0));
        Place { source, predicate: Some(self.engine.show_predicate(module, functor)) }
    }

    /// The machine's own heap may be full.
    fn owned(&self, record: &Record) -> Option<Term> {
        let mut heap = Heap::new(2 * record.bytes()).ok()?;
        let term = heap.load(record).ok()?;
        export(&[term], &heap, self.engine.atoms(), &mut Variables::default()).ok()?.pop()
    }

    /// The two sides of a binding from another machine, in the words of its text if they fit. It
    /// helps if a limit has stopped this machine at the last call before that binding.
    pub(crate) fn name_sides(&mut self, binding: &Binding) -> Option<[String; 2]> {
        let engine = &mut *self.engine;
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
