//! Where the last ball came from.

use super::calls::{Callee, Goals, Search};
use super::last_calls::{Entries, in_program};
use crate::kernel::compile::Site;
use crate::kernel::term::Functor;
use crate::system::embedded::LibraryId;
use crate::system::engine::Engine;

/// A predicate with this many frames is said to be recursing.
const RECURSING: usize = 4;
/// How many of the innermost clauses are looked at for a loop of last calls.
const INNERMOST: usize = 8;

pub(crate) struct Throw {
    /// The program's clauses that were running, innermost first.
    pub(crate) sites: Vec<Site>,
    /// The goal to point at in the first of them.
    pub(crate) goal: Option<Functor>,
    /// The library predicate that the program called, unless its job is to raise others' errors.
    pub(crate) entry: Option<Functor>,
    /// The clauses whose last call may have raised the error, if there is no telling which.
    pub(crate) suspects: Vec<Site>,
    /// The true one is among them.
    pub(crate) has_all_suspects: bool,
}

/// What may have used up the memory.
#[derive(Default)]
pub(crate) struct Recursion {
    pub(crate) culprits: Vec<Site>,
    /// The one culprit calls itself before it does anything else, and has no table.
    pub(crate) is_left: bool,
}

impl Engine {
    /// `raiser` is the predicate that the ball names.
    pub(crate) fn trace_throw(&mut self, raiser: Option<Functor>) -> Throw {
        let (sites, run) = (self.vm.backtrace(), self.vm.library_run());
        let entries = run.as_ref().map(|run| self.library_entries(run, raiser)).unwrap_or_default();
        let mut throw = Throw {
            sites,
            goal: if run.is_some() { entries.called } else { raiser },
            entry: run.and_then(|run| run.thrower).and_then(|_| self.entry(&entries)),
            suspects: Vec::new(),
            has_all_suspects: false,
        };
        match entries.agreed(|call| call.clause) {
            Some(Some(clause)) => {
                throw.goal = entries.agreed(|call| call.goal);
                if throw.sites.first() != Some(&clause) {
                    throw.sites.insert(0, clause);
                }
            }
            Some(None) => {}
            None => {
                let mut clauses: Vec<_> = entries.calls.iter().map(|call| call.clause).collect();
                clauses.dedup();
                let lost =
                    clauses.iter().flatten().filter(|&site| Some(site) != throw.sites.first());
                throw.suspects = lost.copied().collect();
                throw.has_all_suspects =
                    entries.is_complete && throw.suspects.len() == clauses.len();
            }
        }
        throw
    }

    fn entry(&self, entries: &Entries) -> Option<Functor> {
        let (goal, Callee::Library(_)) = entries.agreed(|call| (call.goal, call.callee))? else {
            return None;
        };
        let library = LibraryId::exporting(self.text(goal.name()), goal.arity());
        (library != LibraryId::named("error")).then_some(goal)
    }

    pub(crate) fn find_recursion(&mut self, sites: &[Site]) -> Recursion {
        let frames =
            |site: &Site| sites.iter().filter(|other| other.functor == site.functor).count();
        if let Some(&site) = sites.iter().find(|site| frames(site) >= RECURSING) {
            let id = self.database().find(site.module, site.functor);
            let has_table = id.is_some_and(|id| self.database()[id].wrapper.is_some());
            let is_left = !has_table && self.calls_itself(site, Goals::First);
            return Recursion { culprits: vec![site], is_left };
        }
        // Any loop on the way may be the one that keeps the memory.
        let innermost = sites.iter().copied().take(INNERMOST);
        let mut culprits: Vec<_> =
            innermost.filter(|&site| self.calls_itself(site, Goals::Last)).collect();
        culprits.dedup_by_key(|site| site.functor);
        Recursion { culprits, is_left: false }
    }

    /// Is this a predicate of the program's that can come back to itself through such goals alone?
    fn calls_itself(&mut self, site: Site, goals: Goals) -> bool {
        let Some(id) = self.database().find(site.module, site.functor) else { return false };
        let mut search = Search::new(self);
        let first = search.in_predicate(id, goals);
        let calls = search.follow(first, goals, in_program);
        calls.iter().any(|call| call.callee == Callee::Program(id))
    }
}
