//! What the program's text tells of who calls whom. A search loads clauses and libraries, so it
//! comes before the wording of a message, which gets only its findings.

mod calls;
mod last_calls;
mod throw;

pub(crate) use throw::{Recursion, Throw};

use rustc_hash::FxHashMap;

use crate::kernel::compile::{Module, Site};
use crate::kernel::term::Functor;
use crate::system::engine::Engine;
use calls::{Callee, Goals, Search};

/// A predicate that is called, and that nothing defines.
pub(crate) struct Undefined {
    pub(crate) module: Module,
    pub(crate) goal: Functor,
    pub(crate) callers: Vec<Site>,
}

impl Engine {
    /// In the order of the program's text.
    pub(crate) fn undefined_calls(&mut self) -> Vec<Undefined> {
        let mut callers: FxHashMap<(Module, Functor), Vec<Site>> = FxHashMap::default();
        for id in self.database().ids() {
            let predicate = &self.database()[id];
            if !predicate.has_clauses() || self.database().is_built_in(predicate.module) {
                continue;
            }
            for call in Search::exhaustive(self).in_predicate(id, Goals::All) {
                if let (Callee::Undefined(module), Some(site)) = (call.callee, call.clause) {
                    callers.entry((module, call.goal)).or_default().push(site);
                }
            }
        }
        // Asserted clauses have no file, and come last.
        let place = |site: &Site| (site.origin.file.0.wrapping_sub(1), site.origin.offset);
        let sorted = |((module, goal), mut callers): (_, Vec<Site>)| {
            callers.sort_by_key(place);
            callers.dedup();
            Undefined { module, goal, callers }
        };
        let mut undefined: Vec<_> = callers.into_iter().map(sorted).collect();
        undefined.sort_by_key(|Undefined { goal, callers, .. }| {
            (place(&callers[0]), self.text(goal.name()), goal.arity())
        });
        undefined
    }
}
