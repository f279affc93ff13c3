//! `library(plunit)`.

use crate::support::{Folder, Run, run_program};

/// Runs the unit `u`, whose tests start on line 2.
fn unit(tests: &str) -> Run {
    run_program(&format!(":- begin_tests(u).\n{tests}\n:- end_tests(u).\n"), "run_tests")
}

#[test]
fn every_kind_of_expectation_can_be_met() {
    let run = unit(
        "test(plain) :- true.
         test(listed, [true, true(X == 1), true(Y > 1)]) :- X = 1, Y = 2.
         test(bare, X =:= 2) :- X = 1 + 1.
         test(variant, [X =@= f(_)]) :- X = f(_).
         test(fail, fail) :- 1 > 2.
         test(false, [false]) :- 1 > 2.
         test(throws, throws(up(_))) :- throw(up(1)).
         test(error, error(type_error(_, _))) :- atom_length(f(x), _).
         test(context, error(type_error(_, _), context(system:atom_length/2, _))) :- atom_length(f(x), _).
         test(all, all(X =:= [2, 1])) :- member(X, [2.0, 1]).
         test(set, set(X == [b, a])) :- member(X, [a, b, a]).
         test(nondet, nondet) :- member(_, [a, b]).
         test(cut) :- member(X, [1, 2]), X > 0, !.
         test(forall, [forall(member(X-Y, [1-2, 2-3])), Z == Y]) :- succ(X, Z).
         test(finite, [occurs_check(true), fail]) :- call(=, X, f(X)).
         test(refused, [occurs_check(error), error(occurs_check(_, _))]) :- X = f(X).
         test(rational) :- X = f(X).
         test(timely, timeout(100)) :- assertion(true).
         test(plain) :- true.",
    );
    assert_eq!((run.status, &*run.stderr), (0, "% 20 tests passed, 0 failed\n"));
}

#[test]
fn failures() {
    let run = unit(
        "test(wrong, X == [b, a]) :-\n    X = [a, b].
test(body) :- length([a], N), N == 2.
test(plain) :- member(X, [1, 2, 3]), X == 2, atom(X).
test(check, true(X > 1)) :- X = 1.
test(succeeds, fail) :- true.
test(quiet, error(type_error(_, _))) :- true.
test(other, throws(up(1))) :- throw(up(_)).
test(unknown) :- lenght([], _), true.
test(order, all(X == [1, 2])) :- member(X, [2, 1]).
test(fewer, set(X == [1, 2])) :- X = 1.
test(case, forall(member(X, [1, 2]))) :- X < 2.
test(assertions) :- assertion(1 > 2), assertion(atom(1)).
test(setup, setup(fail)) :- true.
test(condition, condition(throw(up))) :- true.
test(generator, forall(throw(up))) :- true.
test(endless, timeout(0.01)) :- repeat, fail.
test(open) :- member(_, [a, b]).
test(cleanup, cleanup(fail)) :- true.
test(blocked, blocked(slow)) :- fail.
test(known, fixme(later)) :- fail.
test(skipped, condition(fail)) :- fail.",
    );
    insta::assert_snapshot!(run.reports(1, "").stderr);
}

#[test]
fn fixtures_run_in_order_whatever_the_result() {
    let program = ":- begin_tests(u, [setup(write('<')), cleanup(write('>'))]).
        test(a, [forall(member(N, [1, 2])), setup(write(s(N))), cleanup(write(c(M)))]) :- M is 2 * N.
        test(b, [cleanup(write(thrown))]) :- throw(up).
        test(c, [condition(fail), setup(write(never)), cleanup(write(never))]) :- true.
        :- end_tests(u).
        :- begin_tests(v, [condition(fail), setup(write(never))]).
        test(a) :- fail.
        :- end_tests(v).
        :- begin_tests(w, [blocked(later)]).
        test(a) :- fail.
        :- end_tests(w).
        :- begin_tests(x, [setup(fail)]).
        test(a) :- true.
        :- end_tests(x).";
    let run = run_program(program, "run_tests");
    run.reports(1, "% 2 tests passed, 2 failed, 2 skipped, 1 blocked\n");
    assert_eq!(run.stdout, "<s(1)c(2)s(2)c(4)thrown>");
}

#[test]
fn a_unit_sees_the_module_around_it_and_keeps_its_own_helpers() {
    let module = ":- module(m, []).
        :- dynamic(fact/1).
        known(X) :- fact(X).
        helper(outer).
        last(_, own).
        :- begin_tests(u).
        :- set_prolog_flag(double_quotes, atom).
        helper(inner).
        test(private) :- later(\"a\").
        test(own, X == inner) :- helper(X).
        test(library, X == own) :- last([a], X).
        test(shared, [setup(assertz(fact(1))), cleanup(retractall(fact(_)))]) :- known(1).
        test(cleaned, fail) :- known(_).
        :- end_tests(u).
        later(a).
        test(\"a\").";
    run_program(module, "run_tests, m:helper(outer), m:test([97])").reports(0, "% 5 tests passed");
}

#[test]
fn an_exercise_runs_with_its_arguments() {
    let tests = "pending :- current_prolog_flag(argv, ['--all'|_]).
        :- begin_tests(greeting).
        test(first, condition(true)) :- greeting(X), X == \"hello\".
        test(second, [condition(pending), true(X == \"bye\")]) :- greeting(X).
        :- end_tests(greeting).";
    let folder = Folder::with(&[("code.pl", "greeting(\"hello\")."), ("code.plt", tests)]);
    let args = ["--dialect=swi", "code.pl", "code.plt", "-g", "run_tests", "--", "--all"];
    folder.run(&args[..5]).reports(0, "% 1 test passed, 0 failed, 1 skipped");
    folder.run(&args).reports(1, "expected: \"bye\"");
    folder.run(&["code.pl", "-g", "load_test_files([]), run_tests"]).reports(0, "1 test passed");
}

#[test]
fn tests_can_be_chosen() {
    let program = ":- begin_tests(u).\ntest(a) :- true.\ntest(b) :- fail.\n:- end_tests(u).
        :- begin_tests(v).\ntest(c) :- true.\n:- end_tests(v).";
    run_program(program, "run_tests([v, u:a])").reports(0, "% 2 tests passed");
    run_program(program, "run_tests(u:[a, b])").reports(1, "% 1 test passed, 1 failed");
    run_program(program, "set_test_options([silent(true)]), run_tests(v)").prints("");
    run_program(program, "current_test(u, b, Line, _, _), write(Line)").prints("3");
    run_program(program, "run_tests(w)").reports(2, "`w`");
    run_program(program, "run_tests(u:z)").reports(2, "`u:z`");
    run_program("", "run_tests").reports(0, "there are no tests to run");
}

#[test]
fn reloading_replaces_the_tests() {
    let tests = ":- begin_tests(u).\ntest(a) :- true.\n:- end_tests(u).";
    let folder = Folder::with(&[("p.pl", tests), ("q.pl", tests)]);
    let run = folder.run(&["p.pl", "q.pl", "-g", "consult(p), run_tests(u)"]);
    assert_eq!(run.stderr, "% 2 tests passed, 0 failed\n");
}

#[test]
fn no_mistake_passes_in_silence() {
    unit("test(a, nondit) :- true.").reports(2, "nondit");
    unit("test(a, [fail, true(1 > 2)]) :- fail.").reports(2, "a test expects one of");
    unit("test(a) :- true true.").reports(2, "syntax error");
    unit("test(a, throws(_)) :- assertion(fail).").reports(1, "failed an assertion");
    run_program(":- end_tests(u).", "true").reports(2, "`u`");
    let at_load = ":- begin_tests(u).\ntest(a) :- fail.\n:- end_tests(u).\n:- run_tests.";
    run_program(at_load, "true").reports(2, "0 tests passed, 1 failed");
}
