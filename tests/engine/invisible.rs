//! Each optimisation of the compiler and the machine, on the programs that could tell it is there.

use herbrand::{Dialect, Machine, OccursCheck};

use crate::compiler::check;
use crate::{load, prove};

#[test]
fn a_loop_that_passes_a_value_through_outputs_keeps_no_chain() {
    let program = "keep(X, X).
        branching(0, _) :- !.
        branching(N, A) :- ( N > 0 -> keep(A, B) ; B = A ), M is N - 1, branching(M, B).
        wrapping(0, _) :- !.
        wrapping(N, f(A)) :- keep(A, B), M is N - 1, wrapping(M, f(B)).
        handing(0, done) :- !.
        handing(N, Out) :- younger(Out, Next), M is N - 1, handing(M, Next).
        younger(Same, Same).
        small(Goal) :- Goal, garbage_collect, statistics(globalused, Bytes), Bytes < 4000.";
    let mut machine = load(Machine::builder().memory_limit(1 << 20), program).0;
    prove(&mut machine, "small(branching(200000, z)), small(wrapping(200000, f(z)))");
    prove(&mut machine, "small(handing(200000, X)), X == done");
}

#[test]
fn the_collector_keeps_the_references_that_can_still_change() {
    check(
        "link(X, Y) :- X = Y.",
        &[
            "T = t(A), link(A, B), ( B = 1, garbage_collect, fail ; T = t(V), var(V) )",
            "length(L, 3), L = [A, B, C], C = B, B = A, A = x, garbage_collect, L == [x, x, x]",
        ],
    );
}

#[test]
fn setarg_changes_one_term() {
    check(
        "cached(Cache, Result) :- arg(1, Cache, X), ( var(X) -> X is 6 * 7 ; true ), Result = result(X).
         counter(Name, count(N), Start) :- atom_length(Name, N), Start = N.
         saved(Cache, Result) :- arg(1, Cache, X), one(X), Result = result(X).
         one(1).
         counted(Start) :- counter(abc, Counter, S), setarg(1, Counter, 99), Start = S.",
        &[
            "functor(C, cache, 1), cached(C, R), setarg(1, C, stale), R == result(42)",
            "functor(C, cache, 1), saved(C, R), setarg(1, C, stale), R == result(1)",
            "counted(3)",
            "functor(C, c, 1), arg(1, C, X), D = d(X), X = 1, D =.. L, setarg(1, C, 2), L == [d, 1]",
        ],
    );
}

#[test]
fn nb_setarg_outlasts_the_binding_that_found_the_argument() {
    let program = "fill(A) :- forall(arg(I, A, _), nb_setarg(I, A, f(I))).";
    for stress in [false, true] {
        let builder = Machine::builder().dialect(Dialect::Swi).gc_stress(stress);
        let mut machine = load(builder, program).0;
        prove(&mut machine, "functor(A, a, 2), fill(A), A == a(f(1), f(2))");
        prove(
            &mut machine,
            "functor(A, a, 2), forall(arg(I, A, _), nb_setarg(I, A, z)), A == a(z, z)",
        );
    }
}

#[test]
fn floats_strings_and_big_integers_select_clauses() {
    let program = "det(Goal) :- call_cleanup(Goal, Exited = true), Exited == true.
        key(0.5, a). key(\"text\", b). key(123456789012345678901234567890, c).
        key(\"a text that is too long to be written by the instructions of its clause\", d).
        key(1, e). key(1.0, f). key(last, g).
        inner(p(0.5), a). inner(p(1.5), b).";
    let mut machine = load(Machine::builder().dialect(Dialect::Swi), program).0;
    prove(&mut machine, "forall(key(K, V), ( det(key(K, Found)), Found == V ))");
    prove(&mut machine, "\\+ key(0.25, _), \\+ key(\"other\", _), det(inner(p(0.5), a))");
}

#[test]
fn a_call_sees_what_the_goals_woken_before_it_assert() {
    check(
        ":- dynamic(d/1).
         d(old).
         answers(Trigger, X) :- Trigger = go, d(X).",
        &["forall(between(1, 2000, _), answers(_, _)), freeze(T, assertz(d(new))),
           findall(X, answers(T, X), [old, new])"],
    );
}

/// Each clause must leave the same log whether it is compiled, or its head and body are called.
#[test]
fn goals_wake_when_and_in_the_order_that_call_wakes_them() {
    let clauses = [
        ("p(X, Y, _) :- X = a, Y = b", "p(A, B, _)"),
        ("p(X, Y, _) :- X = a, Y = b", "p(A, c, _)"),
        ("p(a, Y, _) :- Y = b", "p(A, c, _)"),
        ("p(f(1), g(2), h(3)) :- true", "p(f(A), g(B), h(C))"),
        ("p(f(g(1), 2), 3, _) :- true", "p(f(g(A), B), C, _)"),
        ("p(f(X), 1, X) :- true", "p(f(A), B, 2)"),
        ("p(f(g(X), 1, X), _, _) :- true", "p(f(g(A), B, 2), _, _)"),
        ("p(f(_), Y, _) :- integer(Y)", "p(A, b, _)"),
        ("p(X, _, _) :- ( X = a, X = b -> true ; true )", "p(A, _, _)"),
    ];
    for (clause, call) in clauses {
        check(
            &format!(
                ":- dynamic(seen/1).
                 {clause}.
                 p(other, other, other).
                 interpreted(Goal) :- copy_term(({clause}), (Head :- Body)), Goal = Head, call(Body).
                 interpreted(p(other, other, other)).
                 log(How, Log) :-
                     Goal = {call}, term_variables(Goal, Vars), watch(Vars, Vars),
                     forall(call(How, Goal), assertz(seen(answer))),
                     findall(Event, retract(seen(Event)), Log).
                 watch([], _).
                 watch([V|Vs], All) :- freeze(V, assertz(seen(V-All))), watch(Vs, All)."
            ),
            &["log(call, Compiled), log(interpreted, Called), Compiled =@= Called, Called = [_|_]"],
        );
    }
}

#[test]
fn a_unification_that_starts_a_body_selects_the_clause() {
    check(
        "step(go, X, one) :- X = f(_), true.
         step(go, X, two) :- X = g(_).
         step(stop, _, none).
         stepped(R) :- step(go, f(1), Found), R = Found.",
        &["det(stepped(one))"],
    );
}

#[test]
fn an_error_in_an_expression_is_that_of_its_goal() {
    let goals = [
        "A + 1 > 6",
        "6 =:= B * 2",
        "A < B + 1",
        "\\+ B - 1 >= A",
        "_ is B + A * 2",
        "_ is 1 + (A - abs(B))",
        "1 // 0 =< 1",
    ];
    for goal in goals {
        check(
            &format!("compiled(A, B) :- {goal}."),
            &[&format!(
                "B = foo, catch(compiled(A, B), Compiled, true), catch(({goal}), Called, true),
                 nonvar(Called), Compiled == Called"
            )],
        );
    }
}

#[test]
fn a_comparison_excludes_another_only_on_numbers() {
    check(
        "side(X, low) :- X < 1.
         side(X, high) :- X >= 1.
         cut(X, low) :- X < 1, either, !.
         cut(X, high) :- X >= 1.
         either. either.
         sides(Name, X, Sides) :- findall(S, call(Name, X, S), Sides).
         fresh(X, Sides) :- findall(S, side(X, S), Sides).
         committed(X, Sides) :- findall(S, cut(X, S), Sides).",
        &[
            "between(1, 200, _), fresh(random(2), [low, high])",
            "forall(between(1, 50, _), \\+ committed(random(2), [_, _|_]))",
            "fresh(0 + 0, [low]), fresh(0, [low]), fresh(1.5, [high])",
        ],
    );
}

#[test]
fn an_exception_outlasts_one_from_a_cleanup_within_its_cleanup() {
    check(
        "",
        &["catch(call_cleanup(throw(first), call_cleanup(( true ; true ), throw(second))), Ball, true),
           Ball == first"],
    );
}

#[test]
fn long_chains_of_alternatives_are_compiled() {
    let program = "
        chain(I, I, _, Y, Y = none) :- !.
        chain(I, N, X, Y, ( key(X, I) -> Y is I + X ; Rest )) :- J is I + 1, chain(J, N, X, Y, Rest).
        either(I, I, X, X = I) :- !.
        either(I, N, X, ( X = I ; Rest )) :- J is I + 1, either(J, N, X, Rest).
        key(X, X).
        is_compiled(Name) :-
            with_output_to(atom(Code), wam_listing(Name)), \\+ sub_atom(Code, _, _, _, interpreted).";
    let mut machine = load(Machine::builder(), program).0;
    prove(
        &mut machine,
        "chain(1, 1500, X, Y, B), assertz((f(X, Z) :- B, Z = Y)), is_compiled(f/2)",
    );
    prove(&mut machine, "f(1, 2), f(1499, 2998), f(0, none)");
    prove(&mut machine, "either(1, 1500, X, B), assertz((g(X) :- B)), is_compiled(g/1)");
    prove(&mut machine, "findall(X, g(X), Xs), numlist(1, 1500, Xs)");
}

#[test]
fn a_wide_call_gets_its_arguments_from_one_anothers_registers() {
    check(
        "wrap(X, f(X)).",
        &["length(Vs, 200), reverse(Vs, Rs), maplist(wrap, Rs, Fs), H =.. [w|Vs], B =.. [v|Fs],
           assertz((H :- B)), numlist(1, 200, Vs), assertz(B), H"],
    );
}

#[test]
fn a_head_cannot_put_a_variable_into_its_own_value() {
    let program = "wraps(g(X, _), X). deeper(g(h(X)), X).";
    let mut machine = load(Machine::builder().occurs_check(OccursCheck::True), program).0;
    prove(&mut machine, "\\+ wraps(A, A), \\+ deeper(A, A), \\+ wraps(A, f(A))");
    let mut machine = load(Machine::builder().occurs_check(OccursCheck::Error), program).0;
    prove(
        &mut machine,
        "catch(wraps(A, A), error(occurs_check(V, T), _), true), T = g(W, _), W == V",
    );
}

#[test]
fn division_by_a_constant_agrees_with_division_by_a_variable() {
    let divisors =
        ["1", "2", "3", "7", "10", "1024", "1000003", "4294967297", "1152921504606846975", "-3"];
    for divisor in divisors {
        check(
            &format!(
                "constant(N, Q-R) :- Q is N // {divisor}, R is N mod {divisor}.
                 variable(N, D, Q-R) :- Q is N // D, R is N mod D."
            ),
            &[&format!(
                "D = {divisor}, Top is (1 << 60) - 1,
                 forall(( member(Near, [0, D, 9 * D, Top, Top // D * D, -Top, 1 << 32, 1 << 70]),
                          between(-2, 2, Offset), N is Near + Offset ),
                        ( constant(N, Fast), variable(N, D, Slow), Fast == Slow )),
                 catch((constant(1.5, _), fail), error(type_error(integer, 1.5), _), true)"
            )],
        );
    }
}

#[test]
fn type_tests_after_a_switch_keep_their_meaning() {
    check(
        "kind(X, var) :- var(X). kind(X, atomic) :- atomic(X). kind(X, callable) :- callable(X).
         kind(X, number) :- number(X). kind(a, a). kind(1, 1). kind(f(_), f). kind(1.5, 1.5).
         kinds(X, Kinds) :- findall(K, kind(X, K), Kinds).",
        &["kinds(a, [atomic, callable, a]), kinds(1, [atomic, number, 1]), kinds(f(1), [callable, f]),
           kinds(1.5, [atomic, number, 1.5]), kinds(2, [atomic, number]), kinds(_, [var, a, 1, f, 1.5])"],
    );
}

#[test]
fn screening_two_structures_hides_no_error_of_the_occurs_check() {
    let program = "among(X, [X|_]). among(X, [_|Xs]) :- among(X, Xs).";
    let mut machine = load(Machine::builder().occurs_check(OccursCheck::Error), program).0;
    prove(&mut machine, "catch(among(f(X, a), [f(g(X), b)]), error(occurs_check(_, _), _), true)");
}

#[test]
fn terms_compare_alike_whatever_their_size() {
    check(
        "ending(N, Last, List) :- length(Same, N), maplist(=(f(x)), Same), append(Same, [Last], List).",
        &[
            "forall(between(0, 30, N), ( ending(N, a, A), ending(N, b, B), ending(N, a, C), A @< B, B @> A, A == C ))",
        ],
    );
}

#[test]
fn a_running_clause_calls_the_predicate_that_it_has_put_in_place_of_a_built_in() {
    check(
        "main(Before, Results) :-
             succ(1, Before), Kept = kept(Before),
             assertz(succ(_, mine)), assertz(succ(_, also)), assertz(is_list(yes)),
             findall(X-G-Kept, ( succ(1, X), is_list(G) ), Results).",
        &["main(2, [mine-yes-kept(2), also-yes-kept(2)])"],
    );
}

#[test]
fn a_clause_that_is_screened_out_would_have_done_nothing() {
    let program = "
        kind(X, X, simple) :- atomic(X), !.
        kind(X, f(X), open) :- var(X), !.
        kind(_, _, other).
        deep(_, [_, _|end], two).
        deep(_, [_, g(_, 1)|_], one).
        deep(_, _, other).";
    check(
        program,
        &[
            "findall(K, kind(_, a, K), [simple]), findall(K, kind(g(1), _, K), [other])",
            "kind(X, Y, K), K-Y == open-f(X), kind(1.5, Z, simple), Z == 1.5",
            "flag(woken, _, 0), freeze(Y, flag(woken, N, N + 1)), kind(g(1), Y, K), K == other, flag(woken, 2, 2)",
            "findall(K, deep(x, [a, _|_], K), [two, one, other])",
            "findall(K, deep(x, [a, g(b, 2)|end], K), [two, other])",
            "T = [g(b, One)], One = 1, findall(K, deep(x, [a|T], K), [one, other])",
        ],
    );
    let mut machine = load(Machine::builder().occurs_check(OccursCheck::Error), program).0;
    prove(&mut machine, "catch(( kind(g(Y), Y, _), fail ), error(occurs_check(_, _), _), true)");
}
