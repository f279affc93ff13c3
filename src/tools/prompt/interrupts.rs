//! Ctrl-C at a terminal: it pauses the running query, says where that is, and asks what to do.
//!
//! A query runs a slice at a time, and the menu comes between two slices. If none ends soon, as in a
//! read or a long built-in, Ctrl-C ends the query.

use std::io::{self, IsTerminal};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use crate::api::console::{Console, Outcome};
use crate::tools::terminal;

/// In inferences.
const SLICE: u64 = 200_000;
/// How long Ctrl-C waits for the end of a slice: so many times this long.
const WAITS: usize = 100;
const WAIT: Duration = Duration::from_millis(5);

const QUESTION: &str = "a to abort, c to continue, g for the goals, t to trace ? ";

static IS_RUNNING: AtomicBool = AtomicBool::new(false);
static IS_ASKING: AtomicBool = AtomicBool::new(false);
static WANTS_MENU: AtomicBool = AtomicBool::new(false);

/// Without the handler everything still works, and Ctrl-C ends the process.
pub(in crate::tools) fn handle_ctrl_c() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| _ = ctrlc::set_handler(on_ctrl_c));
}

fn on_ctrl_c() {
    // The menu reads Ctrl-C as a key, so this is the first one again, passed on by a parent process.
    if IS_ASKING.load(SeqCst) {
        return;
    }
    WANTS_MENU.store(true, SeqCst);
    for _ in 0..WAITS {
        if IS_RUNNING.load(SeqCst) && WANTS_MENU.load(SeqCst) {
            std::thread::sleep(WAIT);
        }
    }
    if WANTS_MENU.swap(false, SeqCst) {
        terminal::interrupt();
    }
}

/// Runs the open query to its next outcome.
pub(in crate::tools) fn next_answer(console: &mut Console) -> Outcome {
    if !(io::stdin().is_terminal() && io::stderr().is_terminal()) {
        return console.next_answer();
    }
    handle_ctrl_c();
    IS_RUNNING.store(true, SeqCst);
    let outcome = loop {
        if let Some(outcome) = console.run_for(SLICE) {
            break outcome;
        } else if WANTS_MENU.load(SeqCst) {
            IS_ASKING.store(true, SeqCst);
            if WANTS_MENU.swap(false, SeqCst) {
                offer_menu(console);
            }
            IS_ASKING.store(false, SeqCst);
        }
    };
    IS_RUNNING.store(false, SeqCst);
    outcome
}

fn offer_menu(console: &mut Console) {
    terminal::forget_typed_keys();
    let places = console.running_clauses();
    let place = places.first().map_or("the library or the query itself", String::as_str);
    console.write_error(&format!("\nInterrupted in {place}.\n"));
    loop {
        console.write_error(QUESTION);
        let (name, is_final) = match terminal::read_key() {
            // A second Ctrl-C has interrupted the query already.
            None => return terminal::interrupt(),
            Some('a') => {
                console.write_error("abort\n");
                return terminal::interrupt();
            }
            Some('c' | ' ' | '\n') => ("continue\n".to_owned(), true),
            Some('t') => {
                console.start_tracing();
                ("trace\n".to_owned(), true)
            }
            Some('g') => (format!("goals\n{}", goal_lines(&places)), false),
            Some(_) => ("\n".to_owned(), false),
        };
        console.write_error(&name);
        if is_final {
            return;
        }
    }
}

fn goal_lines(places: &[String]) -> String {
    let line =
        |(index, place)| format!("  {} {place}\n", if index == 0 { "in" } else { "called from" });
    let lines: String = places.iter().enumerate().map(line).collect();
    lines + "  (A clause that has made its last call is not shown.)\n"
}
