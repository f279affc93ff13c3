//! What the compiler's choices must achieve, and what they must not change.

use herbrand::Machine;

use crate::{load, prove};

/// Runs each goal on the program, with and without a collection at every call.
pub(crate) fn check(program: &str, goals: &[&str]) {
    let program =
        format!("det(Goal) :- call_cleanup(Goal, Exited = true), Exited == true.\n{program}");
    for stress in [false, true] {
        let mut machine = load(Machine::builder().gc_stress(stress), &program).0;
        goals.iter().for_each(|goal| prove(&mut machine, goal));
    }
}

#[test]
fn indexing_and_guards_leave_no_choice_point() {
    check(
        "colour(red, warm, 1). colour(blue, cool, 2). colour(grey, dull, 3).
         token(plus) --> \"+\". token(minus) --> \"-\".
         sign(X, negative) :- X < 0. sign(X, other) :- X >= 0.
         part([X|Xs], P, [X|L], G) :- X =< P, part(Xs, P, L, G).
         part([X|Xs], P, L, [X|G]) :- P < X, part(Xs, P, L, G).
         part([], _, [], []).
         signs(A, B) :- sign(-1, X), sign(-1.5, Y), A-B = X-Y.
         parts(Parts) :- part([1, 9, 5], 5, L, G), Parts = L-G.",
        &[
            "det(colour(red, _, _)), det(colour(_, cool, _)), det(colour(_, _, 1))",
            "det(phrase(token(plus), \"+\")), det(phrase(token(T), \"+\")), T == plus",
            "det(signs(negative, negative)), findall(S, sign(0, S), [other])",
            "det(parts([1, 5]-[9]))",
        ],
    );
}

#[test]
fn stored_clauses_are_indexed_on_any_argument() {
    check(
        "fill :- forall(between(1, 500, N), ( M is N * 1.5, assertz(edge(N, M, f(N))) )).",
        &[
            "fill, det(edge(7, _, _)), det(edge(N, 10.5, _)), N == 7",
            "asserta(edge(_, first, _)), assertz(edge(7, last, _)), findall(M, edge(7, M, _), [first, 10.5, last])",
        ],
    );
}

#[test]
fn stored_clauses_are_indexed_inside_compound_arguments() {
    check(
        "fill :- forall(between(1, 200, N), ( M is N + 0.5, assertz(seen(at(N, [a, M]))) )).",
        &[
            "fill, det(seen(at(7, [a, 7.5]))), det(seen(at(7, _))), det(seen(at(N, [a, 9.5]))), N == 9",
            "\\+ seen(at(7, [a, 8.5])), \\+ seen(other(7, _)), X = 7, L = [A, 7.5], A = a, det(seen(at(X, L)))",
            "assertz(seen(at(7, [_|_]))), assertz(seen(_)), asserta(seen(at(_, _))), assertz(seen(7)),
             findall(x, seen(at(7, [a, 7.5])), [_, _, _, _]), findall(x, seen(at(7, _)), [_, _, _, _])",
            "Cycle = [a|Cycle], findall(x, seen(at(7, Cycle)), [_, _, _])",
        ],
    );
}

#[test]
fn a_walk_keeps_its_view_across_compaction() {
    check(
        "fill :- retractall(n(_, _)), forall(between(1, 200, N), ( K is N mod 2, assertz(n(K, N)) )).",
        &[
            "fill, findall(N, ( n(1, N), retractall(n(_, _)), assertz(n(1, new)), n(_, _) ), Ns), length(Ns, 100), last(Ns, 199)",
            "fill, findall(N, ( retract(n(_, N)), asserta(n(0, new)) ), Ns), numlist(1, 200, Ns)",
        ],
    );
}

#[test]
fn a_clause_outlives_its_own_removal() {
    check(
        "spin(0) :- !. spin(N) :- assertz((tmp(X) :- X = N, spin(0))), tmp(_), retractall(tmp(_)), M is N - 1, spin(M).",
        &[
            "assertz((suicide(X) :- retractall(suicide(_)), spin(100), X = f(survived))), suicide(Y), Y == f(survived)",
        ],
    );
}

#[test]
fn woken_goals_run_before_tests_and_cuts() {
    check(
        "first(1, first) :- !. first(_, second).
         pair([_|_], pair) :- !. pair(_, other).
         later(Z) :- freeze(X, Y = 2), X = 1, Z is X + Y.
         differs(X) :- X \\= a.
         tested(X, R) :- ( X = a -> R = yes ; R = no ).
         many(L) :- freeze(X, member(Y, [1, 2])), findall(Y, ( X = go, Y > 0 ), L).",
        &[
            "dif(X, 1), first(X, R), R == second, var(X)",
            "freeze(X, fail), pair(X, R), R == other",
            "freeze(X, Seen = yes), pair(X, pair), Seen == yes",
            "later(3)",
            "dif(X, a), differs(X), \\+ ( freeze(Y, true), differs(Y) )",
            "dif(X, a), tested(X, no), freeze(Y, Z = 1), tested(Y, yes), Z == 1",
            "many([1, 2])",
        ],
    );
}

#[test]
fn cleanup_runs_once_however_its_goal_ends() {
    check(
        "guarded(Goal) :- setup_call_cleanup(write(in), Goal, write(out)).
         cuts(X, Y) :- guarded(member(X, [1, 2])), Y = f(X), !, write(after).
         says(Goal, Text) :- with_output_to(atom(Said), ignore(catch(Goal, _, write(caught)))), Said == Text.",
        &[
            "says(guarded(true), inout), says(guarded(fail), inout), says(guarded(throw(x)), inoutcaught)",
            "says(( cuts(_, Y), Y == f(1) ), inoutafter)",
            "says(( guarded(member(_, [1, 2])), throw(x) ), inoutcaught)",
            "says(( catch(guarded(member(_, [1, 2])), _, write(wrong)), throw(x) ), inoutcaught)",
            "says(( guarded(member(X, [1, 2])), write(X), fail ), in1out2)",
        ],
    );
}

#[test]
fn assignment_survives_collections() {
    check(
        "churn :- numlist(1, 50, _), garbage_collect.",
        &[
            "T = f(old), ( setarg(1, T, g(_)), churn, setarg(1, T, h), churn, fail ; T == f(old) )",
            "T = f(old), churn, ( nb_setarg(1, T, g([1.5, X, X])), churn, fail ; churn, T = f(g([1.5, a, A])), A == a )",
            "nb_setval(k, f(_)), ( nb_getval(k, f(bound)), churn, fail ; nb_getval(k, f(V)), var(V) )",
        ],
    );
}

#[test]
fn small_integers_overflow_into_big_ones() {
    check(
        "add(X, Y, Z) :- Z is X + Y. next(X, Z) :- Z is X + 1. previous(X, Z) :- Z is X - 1.
         times(X, Y, Z) :- Z is X * Y. over(X, Y, Z) :- Z is X // Y.
         above(X) :- X > 1152921504606846975. below(X) :- X < -1152921504606846976.",
        &[
            "Max is 2^60 - 1, next(Max, Big), Big =:= 2^60, above(Big), \\+ above(Max), previous(Big, Max)",
            "Min is -(2^60), previous(Min, Big), below(Big), \\+ below(Min), next(Big, Min), over(Min, -1, Top), Top =:= 2^60",
            "Max is 2^60 - 1, add(Max, Max, Sum), times(Max, 2, Sum), times(Max, Max, Square), Square // Max =:= Max",
        ],
    );
}

#[test]
fn the_listing_shows_each_version_of_a_predicate() {
    let program = "app([], L, L). app([H|T], L, [H|R]) :- app(T, L, R). go :- app([a], [b], _).";
    let (mut machine, output) = load(Machine::builder(), program);
    prove(&mut machine, "go, wam_listing(app/3)");
    let listing = output.take();
    let (general, fresh) = listing.split_once("app/3 (fresh x2):").unwrap();
    assert!(general.contains("get_list x2") && general.contains("verify"), "{general}");
    assert!(fresh.contains("bind_top x2") && !fresh.contains("get_list x2"), "{fresh}");
}

#[test]
fn a_steady_dynamic_predicate_is_compiled_and_keeps_the_logical_update_view() {
    let program = "
        :- dynamic(colour/1).
        colour(red). colour(green).
        heat :- forall(between(1, 5000, _), colour(red)).
        is_scanned :- with_output_to(atom(Code), wam_listing(colour/1)), sub_atom(Code, _, _, _, scan).";
    let mut machine = load(Machine::builder(), program).0;
    for goal in [
        "is_scanned, heat, \\+ is_scanned",
        "findall(C, (colour(C), assertz(colour(new(C))), garbage_collect), [red, green]), is_scanned",
        "heat, findall(C, colour(C), [red, green, new(red), new(green)])",
        "findall(C, (colour(C), retractall(colour(new(_)))), [_, _, _, _]), \\+ colour(new(_))",
        "heat, clause(colour(green), true), retract(colour(green)), \\+ colour(green)",
        "heat, abolish(colour/1), catch((colour(_), fail), error(existence_error(_, _), _), true)",
    ] {
        prove(&mut machine, goal);
    }
}

#[test]
fn rules_asserted_in_bulk_mean_the_same_before_and_after_they_are_compiled() {
    check(
        "fill :- forall(between(1, 150, N),
                        ( assertz((step(N, X) :- member(X, [1, 2, 3]), X > N mod 2, !)),
                          assertz(step(N, cut_off)) )).
         right(N) :- Least is N mod 2 + 1, findall(X, step(N, X), [Least]).",
        &["fill, forall(between(1, 150, N), right(N)), forall(between(1, 300, _), right(149))"],
    );
}

#[test]
fn compiled_arithmetic_agrees_with_the_evaluator() {
    let functions = [
        "X + Y",
        "X - Y",
        "X * Y",
        "X / Y",
        "X + 1",
        "max(X, Y)",
        "-X",
        "abs(X)",
        "sign(X)",
        "\\ X",
        "truncate(X)",
        "float(X)",
        "sqrt(X)",
        "exp(X)",
        "asin(X)",
        "atanh(X)",
    ];
    let goals = functions.map(|function| format!("Z is {function}"));
    let tests = ["X < Y", "X =:= Y", "X =\\= Y", "X >= 2", "2 >= X"].map(str::to_owned);
    for goal in goals.iter().chain(&tests) {
        let program = format!(
            "compiled(X, Y, Z) :- {goal}.
             interpreted(X, Y, Z) :- as_data(({goal}), Goal), Goal.
             as_data(Goal, Goal).
             outcome(Goal, Z, Result) :-
                 catch(( Goal -> Result = yes(Z) ; Result = no ), error(Result, _), true).
             value(X) :- member(E, [0, 2, -3, 0.0, -0.0, 2.0, 0.1, 1.0e308, 5.0e-324, 2^53 + 1,
                                    2.0^53, -(2^60), 2^60 - 1, 2^70]), X is E."
        );
        let agree = "forall((value(X), value(Y)),
                            ( outcome(compiled(X, Y, A), A, Fast),
                              outcome(interpreted(X, Y, B), B, Slow), Fast =@= Slow ))";
        prove(&mut load(Machine::builder(), &program).0, agree);
    }
}

#[test]
fn an_error_names_the_comparison_that_the_program_wrote() {
    check(
        "mirrored(X) :- 0 < X.
         negated(X) :- \\+ X > 0.
         unequal(X, Y) :- \\+ X =:= Y.
         names(Goal, Name) :- catch((Goal, fail), error(instantiation_error, Name/2), true).",
        &["names(mirrored(_), <), names(negated(_), >), names(unequal(_, _), =:=)"],
    );
}
