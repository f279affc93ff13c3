//! The errors that only tabled predicates raise.

use crate::kernel::term::Cell;
use crate::system::report::{Message, Scene};

    pub(super) fn describe_error(scene: &Scene, formal: Cell, context: Cell) -> Option<Message> {
        if let Some(activity) = growing_tables(scene, context) {
            return Some(scene.out_of_memory(Some(activity)));
        }
        let [action, obstacle, predicates] = scene.parts(formal, "permission_error")?;
        let (through, help) = match (scene.atom_text(action)?, scene.atom_text(obstacle)?) {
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
                let text = format!("tnot/1: {} is not tabled", show_indicator(scene, predicates)?);
                return Some(Message::error(text).help(Some("table it, or use `\\+`")));
            }
            _ => return None,
        };
        let predicates = scene.list_arg(predicates).ok()?.into_iter();
        let names = predicates.map(|spec| show_indicator(scene, spec)).collect::<Option<Vec<_>>>()?;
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
    fn growing_tables(scene: &Scene, context: Cell) -> Option<String> {
        let [predicate, remark] = scene.parts(context, "context")?;
        scene.atom_text(remark).filter(|&text| text == "table_space")?;
        Some(format!("the tables of {} were growing", show_indicator(scene, predicate)?))
    }

    fn show_indicator(scene: &Scene, spec: Cell) -> Option<String> {
        let (module, functor) = scene.named_predicate(spec)?;
        Some(scene.show_predicate(module, functor))
    }
