//! The errors that only tabled predicates raise.

use super::{Message, Scene};
use crate::kernel::term::Cell;

impl Scene<'_> {
    pub(super) fn describe_tabling_error(&self, formal: Cell, context: Cell) -> Option<Message> {
        if let Some(activity) = self.growing_tables(context) {
            return Some(self.out_of_memory(Some(activity)));
        }
        let [action, obstacle, predicates] = self.parts(formal, "permission_error")?;
        let (through, help) = match (self.atom_text(action)?, self.atom_text(obstacle)?) {
            ("loop_through", "negation") => {
                ("negation", "negate a tabled goal, or branch on it, only from outside its loop")
            }
            ("loop_through", "aggregation") => {
                ("aggregation", "a mode such as `min` or `lattice` can aggregate within a loop")
            }
            ("loop_through", "cleanup") => {
                ("a goal with a cleanup", "put the cleanup around the outermost tabled call")
            }
            ("loop_through", "coroutine") => {
                ("a goal that a binding woke", "make the recursive call from the clause itself")
            }
            ("tnot", "non_tabled_procedure") => {
                let text = format!("tnot/1: {} is not tabled", self.show_indicator(predicates)?);
                return Some(Message::error(text).help(Some("table it, or use `\\+`")));
            }
            _ => return None,
        };
        let predicates = self.list_arg(predicates).ok()?.into_iter();
        let names = predicates.map(|spec| self.show_indicator(spec)).collect::<Option<Vec<_>>>()?;
        let subject = match names.split_last()? {
            (only, []) => format!("the tabled predicate {only} depends on itself"),
            (last, others) => {
                format!(
                    "the tabled predicates {} and {last} depend on one another",
                    others.join(", ")
                )
            }
        };
        Some(Message::error(format!("{subject} through {through}")).help(Some(help)))
    }

    /// What was going on, if `context` says that tables used up the memory.
    pub(super) fn growing_tables(&self, context: Cell) -> Option<String> {
        let [predicate, remark] = self.parts(context, "context")?;
        self.atom_text(remark).filter(|&text| text == "table_space")?;
        Some(format!("the tables of {} were growing", self.show_indicator(predicate)?))
    }

    fn show_indicator(&self, spec: Cell) -> Option<String> {
        let (module, functor) = self.named_predicate(spec)?;
        Some(self.show_predicate(module, functor))
    }
}
