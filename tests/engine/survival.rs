//! No program crashes the engine, hangs it on a finite task, or makes it grow without cause.

use herbrand::{Machine, OccursCheck};

use crate::{load, prove};

const PROGRAM: &str = include_str!("survival.pl");

fn machine() -> Machine {
    load(Machine::builder(), PROGRAM).0
}

#[test]
fn terms_a_million_deep() {
    for side in ["left", "right"] {
        let terms = format!("{side}(1000000, 0, A), {side}(1000000, 0, B)");
        prove(&mut machine(), &format!("{terms}, exercise(A, B), A =:= 1000000, reads_back(A)"));
    }
}

#[test]
fn lists_of_ten_million() {
    let lists = "functor(Wide, f, 10000000), Wide =.. [_|A], copy_term(A, B)";
    prove(
        &mut machine(),
        &format!(
            "{lists}, A \\== B, A = B, A == B, assertz(kept(A)), kept(C), length(C, 10000000)"
        ),
    );
}

#[test]
fn shared_terms_take_the_time_of_their_graphs() {
    for check in [OccursCheck::False, OccursCheck::True] {
        let mut machine = load(Machine::builder().occurs_check(check), PROGRAM).0;
        prove(&mut machine, "shared(200, 1, A), shared(200, 1, B), exercise(A, B), A =:= 2^200");
        prove(
            &mut machine,
            "shared(200, X, A), shared(200, Y, B), A \\== B, A =@= B, A = B, X == Y",
        );
        prove(
            &mut machine,
            "shared(200, X, A), term_variables(A, [_]), \\+ unify_with_occurs_check(X, A)",
        );
    }
}

#[test]
fn rational_trees_unify_compare_and_copy() {
    let trees = "X = f(X, Y), Y = [a, b|Y], U = f(f(U, V), [a|W]), V = [a, b, a|W], W = [b|V]";
    let mut machine = machine();
    prove(&mut machine, &format!("{trees}, X == U, X = U, ground(X), \\+ acyclic_term(X)"));
    prove(
        &mut machine,
        &format!("{trees}, copy_term(X, C), C == X, assertz(kept(X)), kept(D), D == X"),
    );
    prove(&mut machine, "X = f(X, a), Y = f(Y, b), X \\= Y, X \\== Y");
}

#[test]
fn control_nests_a_hundred_thousand_deep() {
    for kind in ["findall", "catch", "not", "cleanup", "throw", "cut"] {
        prove(&mut machine(), &format!("nest(100000, {kind})"));
    }
}

#[test]
fn clauses_may_be_huge() {
    let mut machine = machine();
    for size in [90, 1000, 2400, 20000] {
        let run = |setup: &str| format!("N = {size}, {setup}, retractall(kept(_))");
        prove(
            &mut machine,
            &run("joined(N, ',', id(X, X), Body), assertz((kept(X) :- Body)), kept(1), Body"),
        );
        prove(
            &mut machine,
            &run(
                "joined(N, ;, X = 1, Body), assertz((kept(X) :- Body)), findall(x, kept(_), L), length(L, N)",
            ),
        );
        prove(
            &mut machine,
            &run(
                "joined(N, ->, true, Body), assertz((kept(x) :- Body, !)), assertz(kept(y)), findall(K, kept(K), [x])",
            ),
        );
        // Every variable is live across every call.
        prove(&mut machine, &run(
            "length(Vs, N), foldl([V, B, (id(1, V), B)]>>true, Vs, (garbage_collect, sum_list(Vs, Sum)), Body),
             assertz((kept(Sum) :- Body)), kept(Total), Total == N",
        ));
        prove(&mut machine, &run(
            "numlist(1, N, Ns), Fact =.. [wide|Ns], assertz(Fact), functor(Goal, wide, N), arg(N, Goal, Last),
             assertz((kept(Last) :- Goal)), kept(N), clause(Goal, true), retract(Fact), \\+ Goal",
        ));
    }
}

#[test]
fn runaways_are_caught_and_the_machine_goes_on() {
    const LIMIT: usize = 16 << 20;
    let kinds = "frames heap choices findall assert atoms text power squares functor length returns \
                 cleanups rules limits streams globals";
    for kind in kinds.split(' ') {
        let mut machine = load(Machine::builder().memory_limit(LIMIT), PROGRAM).0;
        let caught = format!("catch((runaway({kind}), fail), error(resource_error(_), _), true)");
        let works = "numlist(1, 200000, List), sum_list(List, _), assertz(kept(1))";
        prove(
            &mut machine,
            &format!("{caught}, tidy, {works}, statistics(peak_memory, Peak), Peak < 2 * {LIMIT}"),
        );
        assert!(machine.query(&format!("runaway({kind})")).first().is_err(), "{kind}");
        prove(&mut machine, &format!("tidy, {works}"));
    }
    prove(
        &mut machine(),
        "catch((functor(_, f, 10000000000), fail), error(representation_error(_), _), true)",
    );
}

#[test]
fn every_cleanup_runs_when_the_stacks_are_exhausted() {
    let program = "
        nest :- setup_call_cleanup(true, ( flag(entered, N, N + 1), nest ), flag(cleaned, M, M + 1)).";
    let mut machine = load(Machine::builder().memory_limit(4 << 20), program).0;
    prove(
        &mut machine,
        "catch(nest, error(resource_error(_), _), true), flag(entered, In, In), flag(cleaned, Out, Out),
         In > 1000, abs(In - Out) =< 1, statistics(collections, Collections), Collections < 100",
    );
}

#[test]
fn deterministic_loops_stay_flat() {
    let kinds = "catch throw if interpreted big facts rules atoms unknown setarg globals findall cleanup freeze";
    for kind in kinds.split(' ') {
        prove(
            &mut machine(),
            &format!("stays_flat({kind}, 30000), statistics(peak_memory, Peak), Peak < 16 << 20"),
        );
    }
}

#[test]
fn no_route_leads_to_the_internals() {
    let mut machine = machine();
    let routes = [
        "'$cut_to'(0)",
        "system:'$cut_to'(0)",
        "call('$lift_limits', 0)",
        "atom_concat('$cut', '_to', Name), call(Name, 0)",
        "assertz((sneak :- '$level'(_))), sneak",
        "maplist('$enter_cleanup', [true])",
        "lists:'$cut_to'(0)",
        "atom_to_term('\\'$rethrow\\'(a, 0)', Goal, _), Goal",
        "dif(_, f(_)), '$when':await(_, _, _)",
        "when:await(_, _, _)",
        "when(ground(_), true), predicate_property(when(_, _), imported_from(M)), M:await(_, _, _)",
    ];
    for route in routes {
        let goal = format!("catch(({route}, fail), error(existence_error(procedure, _), _), true)");
        assert!(machine.query(&goal).first().unwrap().is_some(), "{route}");
    }
}

#[test]
fn a_module_may_have_the_name_of_a_library() {
    for name in ["when", "dif", "freeze", "lists", "residuals"] {
        let mut machine = machine();
        machine
            .consult_text(&format!(
                ":- module({name}, [go/0]).
                 attr_unify_hook(mine, Value) :- Value \\== 3.
                 go :- put_attr(X, {name}, mine), dif(f(X), f(1)), dif(X, 2), freeze(X, Y = woken),
                     get_attr(X, {name}, mine), copy_term(X, _, [_, _, _, _]),
                     \\+ X = 1, \\+ X = 2, \\+ X = 3, X = 4, Y == woken."
            ))
            .unwrap();
        assert!(machine.query("go").first().unwrap().is_some(), "{name}");
    }
}

#[test]
fn atoms_that_only_garbage_mentions_are_freed() {
    let program = "
        grow(0, _, Most, Most) :- !.
        grow(N, Atom, Most0, Most) :-
            atom_concat(Atom, x, Longer), statistics(program_space, Bytes),
            Most1 is max(Most0, Bytes), M is N - 1, grow(M, Longer, Most1, Most).";
    prove(&mut load(Machine::builder(), program).0, "grow(10000, a, 0, Most), Most < 8 << 20");
}

#[test]
fn new_modules_count_against_the_limit() {
    let mut machine = load(Machine::builder().memory_limit(16 << 20), "").0;
    let endless = "between(1, inf, N), atomic_list_concat([m, N], Module), Module:atom(a), fail";
    prove(&mut machine, &format!("catch(({endless}), error(resource_error(_), _), true)"));
    prove(&mut machine, "numlist(1, 1000, List), sum_list(List, 500500)");
}
