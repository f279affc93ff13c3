//! A clause that makes its last call leaves no frame, and keeping a record would slow every call.
//! So when such a call of a library predicate raises an error, the clause is found afterwards, by
//! following last calls through the program from the innermost goal that is still known.

use rustc_hash::FxHashSet;

use crate::compile::Site;
use crate::compile::operand::PredicateId;
use crate::machine::Engine;
use crate::term::{Cell, Functor, atom};

/// The search gives up after this many nodes of clause bodies.
const EFFORT: usize = 200_000;

impl Engine {
    /// The clauses that end by calling a raiser, and that the goals called `names` can lead to.
    pub(super) fn last_callers(
        &mut self,
        raisers: &[Functor],
        names: &FxHashSet<&str>,
    ) -> Vec<Site> {
        let is_users = |id: &PredicateId| !self.database.is_built_in(self.database[*id].module);
        let modules: FxHashSet<_> =
            self.database.ids().filter(is_users).map(|id| self.database[id].module).collect();
        let is_named =
            |id: &PredicateId| names.contains(self.text(self.database[*id].functor.name()));
        let mut pending: Vec<_> = self.database.ids().filter(is_users).filter(is_named).collect();
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        let (mut callers, mut effort, top) = (Vec::new(), EFFORT, self.heap().top());
        while let Some(id) = pending.pop() {
            let predicate = &self.database[id];
            for clause in predicate.clauses.slots().map(|slot| &predicate.clauses[slot]) {
                let heap = &mut self.store.heap;
                let rule = clause.is_rule().then(|| heap.load(&clause.record).ok()).flatten();
                let body =
                    rule.and_then(|rule| heap.matching(rule, atom::NECK)).map(|[_, body]| body);
                let callees = self.last_goals(body, &mut effort);
                self.store.heap.set_top(top);
                if callees.iter().any(|callee| raisers.contains(callee)) {
                    let (module, functor) = (predicate.module, predicate.functor);
                    callers.push(Site { module, functor, origin: clause.origin });
                }
                for (&module, &callee) in
                    modules.iter().flat_map(|m| callees.iter().map(move |c| (m, c)))
                {
                    pending
                        .extend(self.database.find(module, callee).filter(|&id| seen.insert(id)));
                }
            }
        }
        callers.sort_by_key(|site| (site.origin.file.0, site.origin.offset));
        if effort == 0 { Vec::new() } else { callers }
    }

    fn last_goals(&self, body: Option<Cell>, effort: &mut usize) -> Vec<Functor> {
        let (mut pending, mut found) = (Vec::from_iter(body), Vec::new());
        while let Some(goal) = pending.pop().filter(|_| *effort > 0) {
            *effort -= 1;
            let Some((functor, args)) = self.heap().as_callable(goal) else { continue };
            match (self.text(functor.name()), args) {
                ("," | "->" | "*->" | ":", &[_, last]) => pending.push(last),
                (";" | "|", &[either, or]) => pending.extend([either, or]),
                _ => found.push(functor),
            }
        }
        found
    }
}
