//! Stored clauses: the work that indexes save, the view that they must keep, and when to compile.

use herbrand::Machine;

use crate::{load, prove};

fn machine(program: &str) -> Machine {
    let program = format!("{}\n{program}", include_str!("database.pl"));
    load(Machine::builder().gc_stress(false), &program).0
}

/// After `fill` has run for each `I` up to 2,000, so does `ask`, passing over a few clauses each
/// time. A scan would pass over hundreds.
#[track_caller]
fn is_indexed(fill: &str, ask: &str) {
    let goal =
        format!("each(2000, I, ({fill})), within(clauses_passed, 40000, each(2000, I, ({ask})))");
    prove(&mut machine(""), &goal);
}

#[test]
fn the_index_suits_the_key_in_hand() {
    is_indexed("assertz(t(I, x)), assertz(t(hub, I))", "t(I, x), t(hub, I)");
}

#[test]
fn an_index_combines_arguments() {
    let digits = "A is I mod 13, B is I // 13 mod 13, C is I // 169";
    is_indexed(&format!("{digits}, assertz(t(A, B, C, I))"), &format!("{digits}, t(A, B, C, _)"));
    let halves = "A is I mod 45, B is I // 45";
    is_indexed(
        &format!("{halves}, assertz(t(at(A, _), [_, B]))"),
        &format!("{halves}, det(t(at(A, x), [y, B]))"),
    );
}

#[test]
fn a_variable_in_some_heads_leaves_their_other_keys_in_force() {
    is_indexed(
        "A is I mod 45, B is I // 45, assertz(t(A, B)), assertz(t(k(I), _)), assertz(t(_, k(I)))",
        "A is I mod 45, B is I // 45, det(t(A, B))",
    );
}

#[test]
fn an_index_reaches_any_depth_past_variables() {
    let literal = "atomic_list_concat([p, I], Name), T =.. [Name, X]";
    is_indexed(
        &format!("{literal}, assertz(t(-T)), assertz(t(T))"),
        &format!("{literal}, X = a, det(t(-T)), det(t(T))"),
    );
    let list = "length(Open, 60), append(Open, [I|_], L)";
    is_indexed(&format!("{list}, assertz(t(L))"), &format!("{list}, det(t(L))"));
    let bits = "findall(B, (between(-40, 11, K), B is I >> max(K, 0) /\\ 1), L)";
    is_indexed(&format!("{bits}, assertz(t(L))"), &format!("{bits}, det(t(L))"));
}

#[test]
fn floats_strings_and_big_integers_are_keys() {
    for key in
        ["K is I / 7.0", "K is 2^200 + I", "K is I << 70", "format(string(K), '~`xt~400|~d', [I])"]
    {
        is_indexed(&format!("{key}, assertz(t(K))"), &format!("{key}, det(t(K))"));
        is_indexed(&format!("{key}, assertz(t(f(_, K)))"), &format!("{key}, det(t(f(a, K)))"));
    }
}

#[test]
fn erased_clauses_cost_nothing_wherever_they_lie_in_a_chain() {
    let fill = "assertz(t(I, n, 0)), assertz(t(I, fixed, 0)), assertz(t(-I, n, 0))";
    for add in ["asserta", "assertz"] {
        is_indexed(
            fill,
            &format!(
                "once(retract(t(1, n, _))), {add}(t(1, n, I)), findall(x, t(1, _, _), [_, _])"
            ),
        );
    }
}

#[test]
fn erased_clauses_that_open_walks_still_see_cost_later_walks_nothing() {
    let program = "drain :- retract(t(_)), drain. drain.";
    prove(
        &mut machine(program),
        "each(2000, I, assertz(t(I))), within(clauses_passed, 40000, drain)",
    );
}

#[test]
fn open_walks_keep_their_index_across_compaction() {
    let program = "visit(X) :- retract(edge(X, Y)), visit(Y), fail. visit(_).";
    prove(
        &mut machine(program),
        "forall(member(K, [1, 7, 31]), each(2000, I, ( J is (I * K + 1) mod 2000 + 1, assertz(edge(I, J)) ))),
         within(clauses_passed, 100000, visit(1))",
    );
}

#[test]
fn idle_indexes_make_way_for_new_ones() {
    let program = "
        fact(I, Fact) :- length(Args, 24), maplist(=(I), Args), Fact =.. [t|Args].
        ask(Position, I) :- functor(Goal, t, 24), arg(Position, Goal, I), det(Goal).";
    prove(
        &mut machine(program),
        "each(500, I, ( fact(I, Fact), assertz(Fact) )),
         each(24, Position, within(clauses_passed, 20000, each(500, I, ask(Position, I))))",
    );
}

#[test]
fn a_fact_that_does_not_match_is_not_copied() {
    prove(
        &mut machine(""),
        "numlist(1, 5000, L), each(8, I, assertz(t(id(I), L))), assertz(t(id(9), [])), assertz(t(id(10), L)),
         statistics(globalused, Before), det(t(id(9), _)), statistics(globalused, After), After - Before < 5000",
    );
    let list: Vec<u32> = (0..100).collect();
    let table: String = (0..20).map(|key| format!("t(entry({key}, {list:?})).\n")).collect();
    prove(&mut machine(&table), "det(t(entry(10, _)))");
}

#[test]
fn cyclic_and_shared_terms_are_matched_and_indexed() {
    let program = "tower(0, T, T) :- !. tower(N, T, U) :- M is N - 1, tower(M, f(T, T), U).";
    for goal in [
        "each(50, I, ( L = [a, I|L], assertz(t(L)) )), each(50, I, ( M = [a, I, a, I|M], findall(x, t(M), [_]) ))",
        "each(50, I, ( tower(60, I, T), assertz(u(T)) )), each(50, I, ( tower(60, I, T), findall(x, u(T), [_]) ))",
    ] {
        prove(&mut machine(program), goal);
    }
}

#[test]
fn walks_agree_with_a_list_under_random_changes() {
    prove(&mut machine(""), "each(2, Seed, exercise(Seed, 60))");
}

#[test]
fn a_predicate_leaves_no_more_choice_points_once_it_is_warm() {
    prove(
        &mut machine(""),
        "assertz(t(f(g(1)))), assertz(t(f(g(2)))), each(5000, _, det(t(f(g(1)))))",
    );
}

#[test]
fn a_growing_predicate_is_not_compiled_at_each_directive() {
    let mut machine = machine("");
    let clause = |i| format!("band(X, {i}) :- X >= {i}, X < {i} + 1.\n:- band({i}, _).\n");
    let program: String = (0..200).map(clause).collect();
    prove(&mut machine, "statistics(clauses_compiled, Count), nb_setval(before, Count)");
    machine.consult_text(&program).unwrap();
    prove(
        &mut machine,
        "statistics(clauses_compiled, Count), nb_getval(before, Before), Count - Before < 1000",
    );
    // Once the file has been loaded, the next call compiles it as a whole.
    prove(
        &mut machine,
        "with_output_to(atom(Code), wam_listing(band/2)), \\+ sub_atom(Code, _, _, _, scan)",
    );
}

#[test]
fn only_rules_that_earn_it_are_compiled() {
    let program = "use(I, Calls) :-
        assertz((t(X, Y) :- Y is X + I)), each(Calls, K, t(K, _)), retractall(t(_, _)).";
    let mut machine = machine(program);
    prove(&mut machine, "within(clauses_compiled, 150, each(1000, I, use(I, 20)))");
    prove(
        &mut machine,
        "within(clauses_compiled, 1000,
                each(3000, I, ( atomic_list_concat([new, I], Name), assertz((Name :- I > 0)), Name )))",
    );
    prove(
        &mut machine,
        "catch((within(clauses_compiled, 0, use(0, 500)), fail), too_many(_, 1), true)",
    );
}

#[test]
fn a_rule_forgets_a_built_in_that_the_program_replaces() {
    prove(
        &mut machine(""),
        "assertz((t(X) :- succ(1, X))), t(2), assertz(succ(1, mine)), t(Y), Y == mine",
    );
}

#[test]
fn a_fact_unifies_in_place_as_its_copy_would() {
    let program = "
        piece(T, X, Y) :- member(T, [a, 1.5, X, Y, f(X), f(a), [X|Y]]).
        row(t(A, g(B, C))) :- piece(A, X, Y), piece(B, X, Y), member(C, [b, X]).
        agree(Fact, Goal) :- findall(Goal, Goal, Found), findall(Goal, Goal = Fact, Expected), Found =@= Expected.";
    prove(
        &mut machine(program),
        "set_prolog_flag(occurs_check, true),
         forall(row(Fact), ( retractall(t(_, _)), assertz(Fact), forall(row(Goal), agree(Fact, Goal)) ))",
    );
}

#[test]
fn a_long_static_table_with_deep_keys_is_indexed() {
    let rows = |i| format!("deep(no(at({i}, _))).\n");
    let program: String = (1..=100).map(rows).collect();
    prove(
        &mut machine(&program),
        "within(clauses_passed, 1000, each(100, I, det(deep(no(at(I, x))))))",
    );
}

#[test]
fn a_declaration_may_have_options() {
    prove(
        &mut machine(""),
        "dynamic((as((a/1, b/1), incremental), c/1)), dynamic([m:d/1], [multifile(true)]),
         \\+ a(_), \\+ b(_), \\+ c(_), predicate_property(m:d(_), dynamic), predicate_property(m:d(_), multifile)",
    );
}

#[test]
fn rules_asserted_in_bulk_mean_what_their_bodies_do_when_called() {
    let program = "
        one. two. two.
        m:side(m). n:side(n).
        body(K, G, _, X, ( member(X, [1, K, 2.5, 3]), G )).
        body(K, G, M, X, ( M:( side(X), G ) ; X = K )).
        body(K, G, _, X, ( \\+ ( member(Y, [1, 2]), G, Y > 1 ) -> X is K + 1 ; X = G )).
        outcome(Goal, X, Outcome) :- catch(findall(X, Goal, Outcome), error(Outcome, _), true).
        agrees(X, Body) :-
            retractall(t(_)), assertz((t(X) :- Body)), outcome(t(X), X, Found), outcome(Body, X, Expected),
            ( Found =@= Expected -> true ; throw(differs(Body, Found)) ).
        round :- forall(( member(K, [7, -1, pi, k, [], 1.5]), member(G, [one, two, !, true, fail, false, absent]),
                          member(M, [m, n]), body(K, G, M, X, Body) ),
                        agrees(X, Body)).
        usual(I) :- forall(body(I, one, m, X, Body), agrees(X, Body)).";
    let mut machine = machine(program);
    prove(&mut machine, "each(60, I, usual(I)), round, round");
    prove(
        &mut machine,
        "each(200, I, ( assertz((w(I, f(_)) :- I > 0)), w(I, _) )),
         retractall(w(_, _)), assertz((w(5, f(_)) :- 5 > 0)),
         freeze(C, ignore(Order = cd)), freeze(D, ignore(Order = dc)), w(C, D), Order == cd",
    );
}

#[test]
fn retractall_removes_just_the_clauses_that_unify() {
    let program = "
        fill :- retractall(t(_, _)),
            forall(member(C, [t(1, 1), t(1, 2), t(X, X), t(2, f(_)), t(3, 3), (t(4, 4) :- fail), t(5, 6)]), assertz(C)).
        leaves(Goal, Left) :- fill, copy_term_nat(Goal, Before), retractall(Goal),
            copy_term_nat(Goal, After), After =@= Before, aggregate_all(count, clause(t(_, _), _), Left).";
    prove(
        &mut machine(program),
        "leaves(t(_, _), 0), leaves(t(A, A), 3), leaves(t(1, 2), 6), leaves(t(1, _), 4),
         freeze(B, nb_setval(woken, B)), leaves(t(5, B), 5), nb_getval(woken, 6)",
    );
}
