//! `library(explain)` in an embedded machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use herbrand::Machine;

use crate::{answers, capturing};

#[test]
fn a_rust_predicate_is_one_step_and_names_come_from_the_query() {
    let (mut machine, output) = capturing(Machine::builder().gc_stress(true));
    machine.define("seven", 1, |call| call.unify(0, 7)).unwrap();
    machine.consult_text("lucky(N) :- seven(N).").unwrap();
    assert_eq!(answers(&mut machine, "sld_tree(lucky(Number)), why_not(lucky(8))").len(), 1);
    let text = output.take();
    assert!(text.contains("seven(Number)\n↓ built-in  {Number = 7}\n"), "{text}");
    assert!(text.contains("seven(8) fails"), "{text}");
}

#[test]
fn a_picture_needs_access_to_files() {
    let mut machine = Machine::builder().file_access(false).build().unwrap();
    let outcome = answers(&mut machine, "sld_tree(true, [svg('tree.svg')])");
    assert!(outcome[0].starts_with("throws error(permission_error("), "{outcome:?}");
}

#[test]
fn a_rust_predicate_is_not_called_again_to_look_inside_a_table() {
    let (mut machine, output) = capturing(Machine::builder());
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    machine.define("tick", 0, move |_| Ok(counter.fetch_add(1, Relaxed) == 0)).unwrap();
    machine.consult_text(":- table once_only/0.\nonce_only :- tick.").unwrap();
    assert_eq!(answers(&mut machine, "why(once_only)").len(), 1);
    assert!(output.take().contains("once_only   tabled"));
    assert_eq!(calls.load(Relaxed), 1);
}
