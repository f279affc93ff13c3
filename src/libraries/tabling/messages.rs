//! The errors that only tabled predicates raise.

use crate::kernel::term::Cell;
use crate::system::report::{Message, Scene};

pub(super) fn describe_error(scene: &Scene, formal: Cell, context: Cell) -> Option<Message> {
    if let Some(activity) = growing_tables(scene, context) {
        return Some(scene.out_of_memory(Some(activity)));
    }
    if let Some([domain, found]) = scene.parts(formal, "domain_error") {
        let expected = match scene.atom_text(domain)? {
            "table_option" => {
                "variant, subsumptive, private, shared, dynamic, and either incremental or opaque"
            }
            "tabled_mode" => "_, index, +, first, -, last, min, max, sum, lattice(P/3) and po(P/2)",
            _ => return None,
        };
        let found = scene.show(found);
        return Some(Message::error(format!(
            "table/1: expected one of {expected}, but found `{found}`"
        )));
    }
    let [action, obstacle, predicates] = scene.parts(formal, "permission_error")?;
    let (through, help) = match (scene.atom_text(action)?, scene.atom_text(obstacle)?) {
        ("loop_through", "negation") => (
            "negation",
            "within its own loop, negate a tabled goal with `tnot/1`, not with `\\+`, a cut or an else-branch",
        ),
        ("loop_through", "aggregation") => {
            ("aggregation", "a mode such as `min` or `lattice` can aggregate within a loop")
        }
        ("loop_through", "cleanup") => {
            ("a goal with a cleanup", "put the cleanup around the outermost tabled call")
        }
        ("loop_through", "coroutine") => {
            ("a goal that a binding woke", "make the recursive call from the clause itself")
        }
        ("loop_through", "limit") => {
            ("a goal with a limit", "put the limit around the outermost tabled call")
        }
        ("merge", "undefined_answer") => {
            let name = show_indicator(scene, predicates)?;
            let text = format!("the moded table of {name} got an answer that may be undefined");
            let help = "a mode can merge only true answers: keep loops through `tnot/1` out of it";
            return Some(Message::error(text).help(Some(help)));
        }
        ("tnot", "non_tabled_procedure") => {
            let text = format!("tnot/1: {} is not tabled", show_indicator(scene, predicates)?);
            return Some(
                Message::error(text).help(Some("table it, or use `not_exists/1` or `\\+`")),
            );
        }
        _ => return None,
    };
    let predicates = scene.list_arg(predicates).ok()?.into_iter();
    let names = predicates.map(|spec| show_indicator(scene, spec)).collect::<Option<Vec<_>>>()?;
    let subject = match names.split_last()? {
        (only, []) => format!("the tabled predicate {only} depends on itself"),
        (last, others) => {
            format!("the tabled predicates {} and {last} depend on one another", others.join(", "))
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
