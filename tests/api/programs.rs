//! Texts that are loaded under a name, replaced and unloaded.

use std::error::Error as _;
use std::panic::{AssertUnwindSafe, catch_unwind};

use herbrand::{Diagnostic, Error, Machine, Severity, SharedBuffer};

use crate::{answers, capturing, machine};

const RULES: &str = "
    :- op(700, xfx, owns).
    :- table reach/2.
    :- dynamic(edge/2).
    reach(X, Y) :- reach(X, Z), edge(Z, Y).
    reach(X, Y) :- edge(X, Y).
    edge(a, b).
    ann owns tea.";

#[test]
fn a_text_replaces_the_one_of_its_name_and_no_other() {
    let mut machine = machine("");
    machine.load("one", "p(1). gone.").unwrap();
    machine.load("two", "q(X) :- p(X).").unwrap();
    assert_eq!(answers(&mut machine, "q(X), gone"), ["X = 1"]);
    machine.load("one", "p(2).").unwrap();
    assert_eq!(answers(&mut machine, "q(X)"), ["X = 2"]);
    assert!(answers(&mut machine, "gone")[0].contains("existence_error"));
    assert_eq!([machine.unload("one").unwrap(), machine.unload("one").unwrap()], [true, false]);
    assert!(answers(&mut machine, "q(_)")[0].contains("existence_error(procedure,p/1)"));
}

#[test]
fn a_replacement_that_goes_wrong_leaves_the_old_rules_whole() {
    let mut machine = Machine::builder().inference_limit(200_000).build().unwrap();
    machine.define("boom", 0, |_| panic!("on purpose")).unwrap();
    machine.load("rules", RULES).unwrap();
    machine.assert_all(["edge(b, c)".parse::<herbrand::Term>().unwrap()]).unwrap();
    for fault in ["a(", "atom(x).", ":- missing.", ":- halt.", ":- repeat, fail.", ":- boom."] {
        let text = format!(":- op(0, xfx, owns). reach(no, no). edge(x, y). added. {fault}");
        let outcome = catch_unwind(AssertUnwindSafe(|| machine.load("rules", &text)));
        assert!(!matches!(outcome, Ok(Ok(_))), "{fault}");
        let goal = "setof(_Y, reach(a, _Y), L), findall(_X, edge(_X, _), E), ann owns T";
        assert_eq!(answers(&mut machine, goal), ["L = [b,c], E = [a,b], T = tea"], "{fault}");
        assert!(answers(&mut machine, "added")[0].contains("existence_error"), "{fault}");
    }
    assert!(machine.load("new", "fresh. a(").is_err());
    assert!(!machine.unload("new").unwrap());
}

#[test]
fn tables_follow_a_replacement() {
    let mut machine = machine("");
    machine.load("rules", RULES).unwrap();
    assert_eq!(answers(&mut machine, "reach(a, X)"), ["X = b"]);
    machine.load("rules", &RULES.replace("a, b", "a, z")).unwrap();
    assert_eq!(answers(&mut machine, "reach(a, X)"), ["X = z"]);
}

#[test]
fn a_module_is_imported_and_keeps_its_closures() {
    let mut machine = machine("");
    machine.define_in("shop", "stock", 1, |call| call.unify(0, 5)).unwrap();
    for extra in 1..=2 {
        let text = format!(":- module(shop, [total/1]). total(T) :- stock(S), T is S + {extra}.");
        machine.load("shop", &text).unwrap();
        assert_eq!(answers(&mut machine, "total(T)"), [format!("T = {}", 5 + extra)]);
    }
}

#[test]
fn warnings_are_returned_and_not_written() {
    let errors = SharedBuffer::default();
    let mut machine = Machine::builder().error_output(errors.clone()).build().unwrap();
    let text = "p(Lonely).";
    let warnings = machine.load("rules", text).unwrap();
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert_eq!(&text[warning.location().unwrap().span()], "Lonely");
    assert!(warning.help().is_some() && warning.render().starts_with("warning: "));

    let error = machine.consult_named("rules", "q(Lonely). r(").unwrap_err();
    let severities: Vec<_> = error.diagnostics().iter().map(Diagnostic::severity).collect();
    assert_eq!(severities, [Severity::Warning, Severity::Error]);
    assert_eq!(answers(&mut machine, "q(1), \\+ catch(p(_), _, fail)"), ["true"]);
    assert_eq!(errors.take(), "");
    machine.consult_text(text).unwrap();
    assert!(errors.take().contains("Lonely"));
}

#[test]
fn a_file_is_loaded_under_a_name() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| std::fs::write(folder.path().join(name), text).unwrap();
    write("v1.pl", "\u{feff}version(1).\r\n:- include(common).\r\n");
    write("v2.pl", "version(2).");
    write("common.pl", "common.");
    let mut machine = machine("");
    machine.load_file("rules", folder.path().join("v1.pl")).unwrap();
    assert_eq!(answers(&mut machine, "version(V), common"), ["V = 1"]);
    let error = machine.load_file("rules", folder.path().join("v3.pl")).unwrap_err();
    assert!(error.source().unwrap().is::<std::io::Error>());
    assert_eq!(answers(&mut machine, "version(V)"), ["V = 1"]);
    machine.load_file("rules", folder.path().join("v2.pl")).unwrap();
    assert_eq!(answers(&mut machine, "version(V), \\+ catch(common, _, fail)"), ["V = 2"]);
}

/// The texts count against the limit, and together are many times as large.
#[test]
fn replacements_run_in_flat_memory() {
    let errors = std::io::sink();
    let mut machine =
        Machine::builder().memory_limit(2 << 20).error_output(errors).build().unwrap();
    let text = |n: usize| format!("rule(name{n}) :- other({n}). other(_). %{:20000}", "");
    for n in 0..300 {
        machine.load("rules", &text(n)).unwrap();
        assert!(machine.load("rules", &format!("a( . {}", text(n + 1))).is_err());
        assert_eq!(answers(&mut machine, "rule(X)"), [format!("X = name{n}")]);
        machine.consult_text(&text(n).replace("rule", "plain").replace("other", "more")).unwrap();
    }
    assert!(matches!(machine.load("huge", &" ".repeat(3 << 20)), Err(Error::Load { .. })));
}

#[test]
fn halting_runs_the_goals_of_at_halt() {
    let (mut machine, output) = capturing(Machine::builder());
    let halted = machine.query("at_halt(write(bye)), halt(3)").first();
    assert!(matches!(halted, Err(Error::Halted(3))));
    assert_eq!(output.take(), "bye");
}
