//! A clause that makes its last call leaves no frame, and keeping a record would slow every call.
//! So when the library raises an error, the goal that entered it is found afterwards: last calls
//! are followed from the innermost call that is still known, to the goals that can raise it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Call, Callee, Goals, Search};
use crate::kernel::compile::operand::{LinkAddr, PredicateId};
use crate::kernel::compile::{Module, Site};
use crate::kernel::term::{Functor, atom};
use crate::kernel::vm::{LibraryRun, Parts};
use crate::system::engine::Engine;
use crate::system::syntax::{read_term, read_whole_term};

/// The goals through which the program may have entered the library before the last throw.
#[derive(Default)]
pub(super) struct Entries {
    pub(super) calls: Vec<Call>,
    /// The true one is among them.
    pub(super) is_complete: bool,
    /// What the innermost clause that has a frame was calling.
    pub(super) called: Option<Functor>,
}

impl Entries {
    /// What they all have in common, if that is certain.
    pub(super) fn agreed<T: PartialEq>(&self, part: impl Fn(&Call) -> T) -> Option<T> {
        let first = part(self.calls.first()?);
        (self.is_complete && self.calls.iter().all(|call| part(call) == first)).then_some(first)
    }
}

impl Engine {
    /// `raiser` is the predicate that the error names.
    pub(super) fn library_entries(&mut self, run: &LibraryRun, raiser: Option<Functor>) -> Entries {
        let is_running = |names: &[&str]| {
            run.clauses.iter().any(|site| names.contains(&self.text(site.functor.name())))
        };
        let caller = run.caller.filter(|_| !is_running(&["$load_terms", "$initialize"]));
        // These run goals that no clause on the way has called.
        let is_indirect = is_running(&["$run_hooks", "$cleanup", "$cleanup_and_fail"])
            || self.states.iter().any(|state| state.interprets_goals());
        let called = caller.and_then(|(_, link)| self.linked_functor(link?));
        let top = self.heap().top();
        let mut search = Search::new(self);
        let first = match caller {
            Some((site, _)) => search.in_clause(site, called),
            None => search.in_query(),
        };
        let mut calls = search.follow(first, Goals::Last, in_program);
        let mut reaches = FxHashMap::default();
        let mut leads_to = |call: &Call, target: Functor| match call.callee {
            Callee::Program(_) => false,
            Callee::Undefined(_) => call.goal == target,
            Callee::Unknown => true,
            Callee::Library(id) => {
                let reach = reaches.entry(id).or_insert_with(|| {
                    let inner = search.follow(vec![*call], Goals::All, in_library);
                    inner.iter().map(|call| call.goal).collect::<FxHashSet<_>>()
                });
                reach.contains(&target)
            }
        };
        let innermost = run.thrower.map(|site| site.functor).or(raiser);
        calls.retain(|call| innermost.is_some_and(|target| leads_to(call, target)));
        // An error may name a predicate that did not run.
        if let Some(raiser) = raiser
            && calls.iter().any(|call| call.callee != Callee::Unknown && leads_to(call, raiser))
        {
            calls.retain(|call| leads_to(call, raiser));
        }
        let is_complete = !(is_indirect || run.is_cut_short || search.gave_up());
        // SAFETY: the search has only read and loaded terms, and a call holds none.
        unsafe { self.heap_mut().discard_from(top) };
        calls.sort_by_key(|call| call.clause.map(|site| (site.origin.file.0, site.origin.offset)));
        Entries { calls, is_complete, called }
    }

    fn linked_functor(&self, link: LinkAddr) -> Option<Functor> {
        let entry = &self.database()[self.database().linked(link)?.0];
        (!self.database().is_built_in(entry.module)).then_some(entry.functor)
    }
}

impl Search<'_> {
    /// The goals of a clause that call `called`, or else all of them.
    fn in_clause(&mut self, site: Site, called: Option<Functor>) -> Vec<Call> {
        let Some(id) = self.engine.database().find(site.module, site.functor) else {
            return Vec::new();
        };
        let choices = called.map(Goals::Calling).into_iter().chain([Goals::All]);
        let mut found = choices.map(|goals| {
            let calls = self.in_predicate(id, goals).into_iter();
            calls.filter(|call| call.clause == Some(site)).collect::<Vec<_>>()
        });
        found.find(|calls| !calls.is_empty()).unwrap_or_default()
    }

    /// The goals of the running directive or query, which is read again.
    fn in_query(&mut self) -> Vec<Call> {
        let engine = &mut *self.engine;
        let (options, operators) = (engine.program_read_options(), &engine.operators);
        let Parts { heap, atoms, database } = engine.vm.parts();
        let goal = match engine.loading.location() {
            Some(at) => database.files.get(at.file).and_then(|file| {
                let reading =
                    read_term(&file.text, at.span.start, heap, atoms, operators, &options);
                let term = reading.result.ok()??.term;
                let prefixes = [atom::NECK, atoms.intern_static("?-")];
                prefixes.into_iter().find_map(|name| heap.matching(term, name)).map(|[goal]| goal)
            }),
            None => read_whole_term(&engine.reporter.query, heap, atoms, operators, &options)
                .ok()
                .map(|read| read.term),
        };
        let module = engine.loading.module().unwrap_or(Module::USER);
        goal.map(|goal| self.in_body(None, module, goal, Goals::All)).unwrap_or_default()
    }
}

pub(super) fn in_program(callee: Callee) -> Option<PredicateId> {
    if let Callee::Program(id) = callee { Some(id) } else { None }
}

fn in_library(callee: Callee) -> Option<PredicateId> {
    if let Callee::Library(id) = callee { Some(id) } else { None }
}
