//! Transparent predicates, `@/2`, and the checks of determinism.

use crate::support::{Folder, Run, run_program};

const TOOLS: &str = "
    :- module(tools, [where/1, run/1, keep/1, both/2, first/2, count/1, direct/1]).
    :- module_transparent where/1, run/1, keep/1, both/2, first/2, count/1, inner/1.
    where(M) :- context_module(M).
    run(G) :- G.
    keep(X) :- assertz(kept(X)).
    both(Static, Called) :- name_of(Static), findall(X, name_of(X), [Called]).
    first(G, M) :- call(G), !, inner(M).
    first(_, none).
    inner(M) :- \\+ \\+ name_of(tools), strip_module(x, M, _).
    count(0) :- !.
    count(N) :- M is N - 1, count(M).
    direct(M) :- where(M).
    name_of(tools).";

fn with_tools(options: &[&str], goal: &str) -> Run {
    let client = ":- module(client, []).\n:- use_module(tools).\nname_of(client).";
    let folder = Folder::with(&[("tools.pl", TOOLS), ("client.pl", client)]);
    folder.run(&[options, &["client", "-g", goal]].concat())
}

#[test]
fn a_transparent_predicate_makes_its_meta_calls_in_its_callers_module() {
    let goal = "client:( where(A), run(name_of(B)), both(C, D), direct(E), keep(1) ), \
                clause(client:kept(1), true), findall(M, client:first(member(_, [1, 2]), M), Ms), \
                client:first(fail, F), write([A, B, C, D, E, Ms, F])";
    with_tools(&[], goal).prints("[client,client,tools,client,tools,[client],none]");
}

#[test]
fn a_transparent_loop_runs_in_constant_memory() {
    with_tools(&["--memory-limit=1M"], "client:count(20000)").prints("");
}

#[test]
fn a_goal_can_be_given_a_context() {
    let goal = "@(tools:( name_of(A), where(B), call(name_of, C) ), client), @(name_of(D), client), \
                write([A, B, C, D])";
    with_tools(&[], goal).prints("[tools,client,client,client]");
    run_program("", "@(_, user)").reports(2, "not sufficiently instantiated");
}

#[test]
fn a_reload_drops_a_declaration_that_has_gone() {
    let goal = "client:where(A), tell('tools.pl'), \
                write(':- module(tools, [where/1]). where(M) :- context_module(M).'), told, \
                consult(tools), client:where(B), write(A-B)";
    with_tools(&[], goal).prints("client-tools");
}

#[test]
fn det_refuses_failure_and_choice_points() {
    let program = "
        :- det((p/1, size/2)).  :- det([each/1, t/1]).
        p(1).  p(2).
        size([], 0).
        size([_|T], N) :- size(T, M), N is M + 1.
        :- meta_predicate each(0).
        each(G) :- G.
        :- dynamic t/1.
        how(G) :- catch(( G, E = det ), error(determinism_error(_, det, E, _), _), true), write(E), write(' ').";
    let goal = "how(p(2)), how(p(_)), how(p(3)), how(size([a, b], 2)), how(size(_, _)), how(m:each(user:p(1))), \
                how(t(_)), assertz(t(1)), how(t(_)), assertz(t(2)), how(t(_)), how(p(1))";
    run_program(program, goal).prints("det nondet fail det nondet det fail det nondet det ");
    run_program(program, "p(_)").reports(2, "p/1 is declared `det`, but it left a choice point");
}

#[test]
fn a_det_loop_keeps_its_last_call() {
    let program = ":- det(loop/1).\nloop(N) :- ( N > 0 -> M is N - 1, loop(M) ; true ).";
    let folder = Folder::with(&[("p.pl", program)]);
    folder.run(&["p.pl", "--memory-limit=1M", "-g", "loop(100000)"]).prints("");
}

#[test]
fn dollar_commits_and_checks_the_rest() {
    let program = "a(X) :- member(X, [1, 2]), $, X = 1.\nb(X) :- $, member(X, [1, 2]).\n\
                   c(X) :- $(member(X, [1])), $(X > 1).";
    run_program(program, "findall(X, a(X), [1])").prints("");
    run_program(program, "a(2)").reports(2, "what follows `$` in a clause of a/1 failed");
    run_program(program, "b(_)").reports(2, "b/1 left a choice point");
    run_program(program, "c(_)").reports(2, "the goal `1>1` was to be deterministic");
    run_program("", "call((true, $, true))").reports(2, "write `$(Goal)`");
    run_program("($) :- write(own).\na :- $, write(!).\ndet(X) :- write(X).\n:- det(1).", "a")
        .prints("1own!");
}

#[test]
fn a_transparent_predicate_follows_changes_to_its_clauses() {
    let module = ":- module(m, [s/1, d/1, checked/1]).\n:- module_transparent s/1, d/1, succ/2, checked/1.\n\
                  :- multifile s/1.\n:- dynamic d/1.\n:- det(checked/1).\n\
                  s(M) :- succ(M, _).\nsucc(M, _) :- context_module(M).\nchecked(M) :- s(M).";
    let folder = Folder::with(&[("m.pl", module), ("more.pl", "m:s(more).")]);
    let goal = "checked(user), findall(M, s(M), [user]), consult(more), findall(M, s(M), [user, more]), \
                catch(checked(_), error(determinism_error(_, _, nondet, _), _), write(nondet)), \
                \\+ d(_), assertz(m:(d(M) :- succ(M, _), !)), assertz(m:d(late)), findall(M, d(M), [user])";
    folder.run(&["m", "-g", goal]).prints("nondet");
}
