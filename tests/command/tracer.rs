//! The tracer, with its commands from a pipe.

use crate::support::{Folder, Run};

pub const PROGRAM: &str = "\
parent(a, b).
parent(a, c).
parent(c, d).
grandparent(X, Z) :- parent(X, Y), parent(Y, Z).
main :- trace, parent(c, X), notrace, parent(a, _), write(X).
";

/// Each port that it stopped at, with the command, and `_` for each variable.
fn ports(run: &Run) -> Vec<String> {
    let unnumbered = |line: &str| {
        let parts = line.trim().split('_').map(|part| part.trim_start_matches(char::is_numeric));
        parts.collect::<Vec<_>>().join("_")
    };
    run.stderr.lines().filter(|line| line.contains(" ? ")).map(unnumbered).collect()
}

fn trace(input: &str) -> Run {
    Folder::with(&[("p.pl", PROGRAM)]).pipe(&["p.pl"], input)
}

#[test]
fn creeping_passes_all_four_ports() {
    let run = trace("trace, grandparent(a, Z).\nc\n\ncreep\nnotrace.\nparent(c, X).\n");
    let expected = [
        "Call: (1) grandparent(a,_) ? creep",
        "Call: (2) parent(a,_) ? creep",
        "Exit: (2) parent(a,b) ? creep",
        "Call: (2) parent(b,_) ? creep",
        "Fail: (2) parent(b,_) ? creep",
        "Redo: (2) parent(a,b) ? creep",
        "Exit: (2) parent(a,c) ? creep",
        "Call: (2) parent(c,_) ? creep",
        "Exit: (2) parent(c,d) ? creep",
        "Exit: (1) grandparent(a,d) ? creep",
    ];
    assert_eq!(ports(&run), expected);
    assert_eq!(run.stdout, "Z = d.\ntrue.\nX = d.\n");
}

#[test]
fn skip_hides_the_inside_and_abort_ends_the_query() {
    let run = trace("trace.\ncatch(grandparent(a, _), _, true), write(no).\nc\ns\nc\nc\na\n");
    let expected = [
        "Call: (1) catch(grandparent(a,_),_,true) ? creep",
        "Call: (2) grandparent(a,_) ? skip",
        "Exit: (2) grandparent(a,d) ? creep",
        "Exit: (1) catch(grandparent(a,d),_,true) ? creep",
        "Call: (1) write(no) ? abort",
    ];
    assert_eq!(ports(&run), expected);
    assert_eq!(run.reports(0, "aborted").stdout, "true.\n");
}

#[test]
fn leap_goes_from_spy_point_to_spy_point_in_code_that_has_already_run() {
    let run = trace(
        "grandparent(a, _).\nspy(parent).\ngrandparent(c, _).\nl\nl\nl\nl\nnospy(parent/2).\nparent(c, _).\n",
    );
    let expected = [
        "* Call: (1) parent(c,_) ? leap",
        "* Exit: (1) parent(c,d) ? leap",
        "* Call: (1) parent(d,_) ? leap",
        "* Fail: (1) parent(d,_) ? leap",
    ];
    assert_eq!(ports(&run), expected);
    trace("spy(absent/3).").reports(0, "no predicate absent/3");
}

#[test]
fn trace_works_in_the_middle_of_a_compiled_clause() {
    let run = Folder::with(&[("p.pl", PROGRAM)]).run(&["p.pl", "-g", "main"]);
    assert_eq!(ports(&run), ["Call: (1) parent(c,_) ? creep", "Exit: (1) parent(c,d) ? creep"]);
    assert_eq!(run.stdout, "d");
}

#[test]
fn an_exception_has_a_port_and_goes_on() {
    let run = trace("trace, throw(up).\n");
    assert_eq!(ports(&run), ["Call: (1) throw(up) ? creep", "Exception: (1) throw(up) ? creep"]);
    run.reports(0, "exception `up`");
}

#[test]
fn tracing_changes_no_answer() {
    let program = "
        :- use_module(m).
        n(1).  n(2).  n(3).
        t(cut(X)) :- first(X).
        t(if(X)) :- ( n(X), X > 1 -> true ; X = none ).
        t(soft(X)) :- ( n(X) *-> X < 3 ; X = none ).
        t(local(X)) :- n(X), call(!), \\+ ( n(Y), !, Y > 1 ), ( ! -> true ).
        t(all(L)) :- findall(X, first(X), L).
        t(meta) :- twice(n(1)).
        t(caught(B)) :- catch(( n(X), X > 1, throw(X) ), B, true).
        t(frozen(Y)) :- freeze(X, n(Y)), first(X).
        t(or(X)) :- ( n(X), X > 1, ! ; X = none ).
        t(never).
        first(X) :- n(X), !.";
    let module =
        ":- module(m, [twice/1]).\n:- meta_predicate(twice(0)).\ntwice(G) :- G, G.\nn(_) :- fail.";
    let folder = Folder::with(&[("p.pl", program), ("m.pl", module)]);
    let [plain, traced] = ["t(X).", "trace, t(X)."].map(|query| folder.pipe(&["p.pl"], query));
    assert!(plain.stdout.ends_with("X = or(2).\n") && ports(&traced).len() > 50, "{plain:#?}");
    assert_eq!(traced.stdout, plain.stdout);
}

#[test]
fn leash_and_visible_choose_the_ports() {
    let run =
        trace("leash(-all), leash(+exit), visible(-call).\ntrace, parent(c, X), parent(X, _).\n");
    assert_eq!(ports(&run), ["Exit: (1) parent(c,d) ? creep"]);
    assert!(run.stderr.contains("Fail: (1) parent(d,") && !run.stderr.contains("Call"));
}
