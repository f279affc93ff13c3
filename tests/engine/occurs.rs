//! The occurs check: sound everywhere, the same as the textbook's, and linear on large terms.

use herbrand::{Builder, Machine, OccursCheck};

use crate::{load, prove};

pub fn checking(check: OccursCheck) -> Builder {
    Machine::builder().occurs_check(check)
}

pub const HELPERS: &str = "
    :- dynamic(stored/2).
    :- dynamic(ruled/2).
    same(X, X).
    wraps(X, f(X)).
    deep(g(X), [h(X)|_]).
    commits(X, X) :- !.
    commits(_, _) :- fail.
    passes(X, Out) :- Out = f(X).
    stored(X, f(X)).
    ruled(X, Y) :- same(X, f(Y)).
    long(0, Tail, Tail) :- !.
    long(N, Tail, [N|List]) :- N > 0, M is N - 1, long(M, Tail, List).
    % A refusal in a term this large brings in the ranks. Until then, checks scan or are deferred.
    start_ranking(List) :-
        length(List, 1100), last(List, Last), \\+ unify_with_occurs_check(Last, List).
";

/// Each would make `X` a cyclic term.
const CYCLES: &[&str] = &[
    "X = f(X)",
    "f(X) = X",
    "f(X, Y) = f([Y], g(X))",
    "X = [1.5, \"text\", X]",
    "same(X, f(X))",
    "wraps(X, X)",
    "deep(g(X), X)",
    "deep(X, [h(X)])",
    "commits(X, f(X))",
    "passes(X, X)",
    "( X = f(X) -> true ; fail )",
    "long(500, X, List), X = List",
    "long(500, X, List), same(box(_), box(List)), X = f(List)",
    "stored(X, X)",
    "clause(stored(X, X), true)",
    "clause(ruled(X, _), X)",
    "retract(stored(X, X))",
    "arg(1, f(g(X)), X)",
    "X =.. [f, X]",
    "f(X) =.. X",
    "copy_term(p(Y, Y), p(X, f(X)))",
    "findall(p(Y, Y), true, [p(X, f(X))])",
    "findall(a, true, X, X)",
    "bagof(Y, Y = f(X), [X])",
    "sort([f(X)], X)",
    "msort([X], X)",
    "keysort([a-X], X)",
    "term_variables(X, X)",
    "length([X], 1), append([a], X, X)",
    "call(=, X, f(X))",
    "catch(throw(p(Y, Y)), p(X, f(X)), true)",
    "freeze(X, true), X = f(X)",
    "freeze(Y, X = f(X)), Y = 1",
    "b_setval(key, f(X)), b_getval(key, X)",
    "put_attr(Y, freeze, f(X)), get_attr(Y, freeze, X)",
    "term_to_atom(p(X, f(X)), 'p(A, A)')",
    "strip_module(m:f(X), _, X)",
];

/// Runs `check` on each cyclic goal, compiled as `goal/1` and interpreted, with ranks and without.
fn for_each_cycle(mode: OccursCheck, check: impl Fn(&str) -> String) {
    for goal in CYCLES {
        let program = format!("{HELPERS}\ngoal(Cycle) :- {goal}, Cycle = X.");
        for call in ["goal(X)", goal] {
            for start in ["true", "start_ranking(Ranked)"] {
                let goal = format!("{start}, {}", check(&format!("({call})")));
                prove(&mut load(checking(mode), &program).0, &goal);
            }
        }
    }
}

#[test]
fn without_the_check_each_cycle_is_made() {
    // A cyclic list is no list, so a built-in that wants one shows it in its error.
    for_each_cycle(OccursCheck::False, |goal| {
        format!("catch({goal}, error(type_error(list, X), _), true), cyclic_term(X)")
    });
}

#[test]
fn with_the_check_each_cycle_fails() {
    for_each_cycle(OccursCheck::True, |goal| format!("\\+ catch({goal}, p(_, _), fail)"));
}

#[test]
fn in_error_mode_each_cycle_throws_the_variable_and_its_term() {
    for_each_cycle(OccursCheck::Error, |goal| {
        format!("catch(({goal}, fail), error(occurs_check(V, T), _), true), var(V), sub_var(V, T)")
    });
}

#[test]
fn setarg_makes_no_cycle() {
    for start in ["true", "start_ranking(Ranked)"] {
        let make = format!("{start}, T = f(old(X), b), long(500, [T], List)");
        let refused =
            "\\+ setarg(1, T, T), \\+ setarg(1, T, List), T == f(old(X), b), \\+ X = List";
        let allowed =
            "arg(1, T, Old), setarg(1, T, g(Old)), nb_setarg(2, T, List), acyclic_term(T)";
        let goal = format!("{make}, {refused}, {allowed}");
        prove(&mut load(checking(OccursCheck::True), HELPERS).0, &goal);
        let goal = format!(
            "{make}, catch((setarg(1, T, List), fail), error(occurs_check(f(_, b), _), _), true)"
        );
        prove(&mut load(checking(OccursCheck::Error), HELPERS).0, &goal);
    }
}

#[test]
fn the_flag_changes_within_a_clause() {
    let program = "goal :- set_prolog_flag(occurs_check, true), X \\= f(X),
                           set_prolog_flag(occurs_check, false), Y = f(Y), cyclic_term(Y),
                           set_prolog_flag(occurs_check, true), Z = g(Y), Z = g(f(f(_))).";
    prove(&mut load(Machine::builder(), program).0, "goal");
}

fn cells_visited(builder: Builder, program: &str, n: usize) -> i64 {
    let goal = format!("run({n}), statistics(occurs_cells_visited, Cells)");
    load(builder, program).0.query(&goal).first().unwrap().unwrap().get("Cells").unwrap()
}

#[test]
fn ten_times_the_work_costs_about_ten_times_the_visits() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs/occurs");
    let files: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    for file in files.iter().filter(|file| !NEW_TERMS.iter().any(|name| file.ends_with(name))) {
        let program = std::fs::read_to_string(file).unwrap();
        let [small, large] =
            [1_000, 10_000].map(|n| cells_visited(checking(OccursCheck::True), &program, n));
        assert!(large <= 15 * small + 50_000, "{file:?}: {small}, then {large}");
    }
}

const NEW_TERMS: [&str; 4] =
    ["fresh_list.pl", "stored_fact.pl", "stored_open_fact.pl", "builtin_results.pl"];

#[test]
fn results_of_built_ins_and_stored_clauses_are_not_walked() {
    for name in NEW_TERMS {
        let path = format!("{}/benches/programs/occurs/{name}", env!("CARGO_MANIFEST_DIR"));
        let program = std::fs::read_to_string(path).unwrap();
        let [few, more] = [10, 60].map(|n| cells_visited(checking(OccursCheck::True), &program, n));
        assert!(more <= few + 50 * 10, "{name}: {few}, then {more}");
    }
}

#[test]
fn a_refusal_at_the_end_leaves_a_scrambled_graph_linear() {
    let program = include_str!("../../benches/programs/occurs/dag_scrambled.pl")
        .replace("write(X)", "arg(1, T, First), last_open(First, End), \\+ End = First")
        .replace("Node = none", "true")
        + "last_open(Node, End) :- ( var(Node) -> End = Node ; arg(2, Node, Next), last_open(Next, End) ).";
    let cells = cells_visited(checking(OccursCheck::True), &program, 8_000);
    assert!(cells < 40 * 8_000, "{cells}");
}

#[test]
fn the_textbook_check_is_quadratic_where_ranks_are_not() {
    let program = include_str!("../../benches/programs/occurs/thread_state.pl");
    let [small, large] = [100, 1_000]
        .map(|n| cells_visited(checking(OccursCheck::True).textbook_check(true), program, n));
    assert!(large > 50 * small, "{small}, then {large}");
}

#[test]
fn the_explicit_check_is_linear_on_shared_terms_with_the_flag_off() {
    let program = include_str!("../../benches/programs/occurs/doubling_chains.pl").replace(
        "p(Xs, Ys, Xn) = p(Fs, Gs, Yn)",
        "unify_with_occurs_check(p(Xs, Ys, Xn), p(Fs, Gs, Yn))",
    );
    let [small, large] = [2_000, 20_000].map(|n| cells_visited(Machine::builder(), &program, n));
    assert!(small > 2_000 && large < 12 * small, "{small}, then {large}");
}

#[test]
fn a_disequality_that_only_a_cycle_could_break_holds_in_every_mode() {
    for check in [OccursCheck::True, OccursCheck::Error] {
        prove(&mut load(checking(check), "").0, "dif(A, B), A = f(B), copy_term(A, _, [])");
    }
}

#[test]
fn idle_ranks_are_forgotten_and_made_again() {
    let program = format!(
        "{HELPERS}
         visits(Goal, Cells) :-
             statistics(occurs_cells_visited, Before), Goal,
             statistics(occurs_cells_visited, After), Cells is After - Before.
         main :-
             start_ranking(List), last(List, Last),
             visits(same(box(_), box(List)), Few), Few < 100,
             forall(between(1, 500000, _), true),
             visits(same(box(_), box(List)), Many), Many > 2000,
             \\+ Last = f(List)."
    );
    prove(&mut load(checking(OccursCheck::True), &program).0, "main");
}
