//! `check/0`: the predicates that the program's clauses call, and that nothing defines.

use rustc_hash::FxHashMap;

use super::Message;
use super::calls::{Callee, Goals, Search};
use crate::compile::{Module, Site};
use crate::engine::Engine;
use crate::term::Functor;

/// How many further callers of one predicate a message lists.
const MOST_CALLERS: usize = 10;

impl Engine {
    /// Writes a warning for each, in the order of the program's text. Returns their number.
    pub(crate) fn report_undefined(&mut self) -> usize {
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
        let mut undefined: Vec<_> = callers.into_iter().collect();
        for (_, sites) in &mut undefined {
            sites.sort_by_key(place);
            sites.dedup();
        }
        undefined.sort_by_key(|((_, goal), sites)| {
            (place(&sites[0]), self.text(goal.name()), goal.arity())
        });
        for ((module, goal), sites) in &undefined {
            let message = self.undefined_warning(*module, *goal, sites);
            self.emit(&message);
        }
        undefined.len()
    }

    fn undefined_warning(&mut self, module: Module, goal: Functor, sites: &[Site]) -> Message {
        let name = self.show_predicate(module, goal);
        let help = self.suggest_predicate(module, goal).unwrap_or_else(|| {
            format!("define it; or, if its clauses are asserted, add `:- dynamic({name}).`")
        });
        let shown = sites.iter().take(MOST_CALLERS);
        let mut lines: Vec<_> =
            shown.map(|site| format!("called from {}", self.show_site(site))).collect();
        if sites.len() > MOST_CALLERS {
            lines.push(format!("and from {} more clauses", sites.len() - MOST_CALLERS));
        }
        Message::warning(format!("{name} is called, but is not defined"))
            .at(self.blame(sites[0], Some(self.text(goal.name()))))
            .help(Some(help))
            .note(Some(lines.join("\n")))
    }
}
