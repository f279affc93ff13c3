//! What the explanations, the tracer and the prompt make of the logic libraries.

use insta::assert_snapshot;

use super::transcript;
use crate::support::{Folder, run_program};

const TABLES: &str = "\
:- table win/1.
win(X) :- move(X, Y), tnot(win(Y)).
move(a, b). move(b, a). move(c, d).
:- table reach/1 as incremental.
:- dynamic((link/2) as incremental).
reach(X) :- link(a, X).
reach(X) :- reach(Y), link(Y, X).
link(a, b).
";

const SOLVERS: &str = "\
:- use_module(library(chr)).
:- use_module(library(clpb)).
:- use_module(library(clpq)).
:- chr_constraint lt/2.
lt(X, X) <=> fail.
lt(X, Y), lt(Y, Z) ==> lt(X, Z).
";

const SHIFTS: &str = "\
numbers :- shift(1), shift(2).
sum(Goal, Sum) :- reset(Goal, N, Rest), ( Rest == 0 -> Sum = 0 ; sum(Rest, S), Sum is N + S ).
";

#[test]
fn undefined_answers_and_incremental_tables() {
    let queries = [
        "why(win(a))",
        "why(win(c))",
        "why_not(win(a))",
        "why_not(tnot(win(c)))",
        "sld_tree(win(b))",
        "reach(b), assertz(link(b, c)), why(reach(c))",
        "retract(link(b, c)), why_not(reach(c))",
    ];
    assert_snapshot!(transcript(TABLES, &[], &queries));
}

#[test]
fn solvers() {
    let queries = [
        "why((lt(a, b), lt(b, C)))",
        "why_not((lt(a, b), lt(b, a)))",
        "why_not((sat(X + Y), sat(~X * ~Y)))",
        "why(({X > 2}, {Y = X + 1}))",
        "why_not(({X > 2}, {X < 1}))",
        "why_not(({X > 2}, maximize(X)))",
    ];
    assert_snapshot!(transcript(SOLVERS, &[], &queries));
}

#[test]
fn the_prompt_shows_an_undefined_answer_and_the_store() {
    let text = Folder::with(&[("p.pl", TABLES)]).pipe(&["p.pl"], "win(a).\nwin(c).\n").stdout;
    assert!(
        text.contains("win(b) :-\n    tnot(win(a)).\n") && text.ends_with("undefined.\ntrue.\n"),
        "{text}"
    );
    Folder::with(&[("p.pl", SOLVERS)]).pipe(&["p.pl"], "lt(a, b).\n").prints("lt(a,b).\n");
}

#[test]
fn a_shift_passes_through_every_observer() {
    let text = transcript(SHIFTS, &[], &["why(sum(numbers, S))", "why_not(sum(numbers, 4))"]);
    for words in ["S = 3", "its goal has called shift/1", "the value is 3, not 4"] {
        assert!(text.contains(words), "{text}");
    }
    run_program(SHIFTS, "call_with_depth_limit(sum(numbers, S), 20, _), write(S)").prints("3");
    run_program(SHIFTS, "visible(-all), trace, sum(numbers, S), write(S)").prints("3");
}

#[test]
fn a_transparent_predicate_keeps_its_callers_module() {
    let module =
        ":- module(m, [run/1]).\n:- module_transparent(run/1).\nrun(G) :- G.\nown(theirs).";
    let folder = Folder::with(&[("m.pl", module), ("p.pl", ":- use_module(m).\nown(mine).")]);
    folder
        .run(&["p.pl", "-g", "call_with_depth_limit(run(own(X)), 9, _), write(X)"])
        .prints("mine");
}
