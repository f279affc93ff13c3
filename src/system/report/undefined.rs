//! `check/0`: the predicates that the program's clauses call, and that nothing defines.

use super::{Message, Scene};
use crate::system::callgraph::Undefined;

/// How many further callers of one predicate a message lists.
const MOST_CALLERS: usize = 10;

impl Scene<'_> {
    pub(crate) fn undefined_warning(&self, undefined: &Undefined) -> Message {
        let &Undefined { module, goal, callers: ref sites } = undefined;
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
