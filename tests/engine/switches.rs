//! Each optimisation that has a switch changes no output, and does what it is there for.

use std::fs;

use herbrand::{Builder, Machine, OccursCheck};

use crate::occurs::checking;
use crate::support::project;
use crate::{load, prove};

const GENERAL: [&str; 7] = [
    "fused_runs",
    "fresh_arguments",
    "screening",
    "indexes",
    "facts_in_place",
    "dynamic_compilation",
    "inline_sound_unification",
];
pub const OF_THE_CHECK: [&str; 5] = ["new_terms", "short_scans", "sinking", "paths", "speculation"];

fn benchmark(name: &str) -> String {
    fs::read_to_string(project(&format!("benches/programs/{name}.pl"))).unwrap()
}

/// The output of a goal, and the value of a counter after it.
fn run(builder: Builder, program: &str, goal: &str, counter: &str) -> (String, u64) {
    let (mut machine, output) = load(builder, program);
    let answer = machine.query(&format!("\\+ \\+ ({goal}), statistics({counter}, Count)")).first();
    (output.take(), answer.unwrap().unwrap().get("Count").unwrap())
}

#[test]
fn whole_programs_print_the_same() {
    for (name, size) in [
        ("everyday/bank_ledger", 300),
        ("everyday/connection_prover", 1),
        ("everyday/family_queries", 100),
        ("everyday/rule_learner", 100),
        ("everyday/register_machine", 100),
    ] {
        let (program, goal) = (benchmark(name), format!("run({size})"));
        let expected = run(Machine::builder(), &program, &goal, "inferences").0;
        assert!(!expected.is_empty());
        for switch in GENERAL {
            let builder = Machine::builder().without_optimisation(switch);
            assert_eq!(run(builder, &program, &goal, "inferences").0, expected, "{name}, {switch}");
        }
    }
}

#[test]
fn each_scheme_of_the_occurs_check_saves_visits() {
    for (switch, also_off, name, size) in [
        ("new_terms", None, "stored_fact", 50),
        ("sinking", Some("speculation"), "open_queue", 2000),
        ("paths", None, "queue_emptiness", 1500),
        ("speculation", None, "dag_scrambled", 8000),
    ] {
        let (program, goal) = (benchmark(&format!("occurs/{name}")), format!("run({size})"));
        let builder = || {
            also_off.into_iter().fold(checking(OccursCheck::True), Builder::without_optimisation)
        };
        let [on, off] = [builder(), builder().without_optimisation(switch)]
            .map(|builder| run(builder, &program, &goal, "occurs_cells_visited"));
        assert!(on.0 == off.0 && 3 * on.1 < off.1, "{switch}: {on:?}, and without it {off:?}");
    }
}

#[test]
fn small_terms_never_bring_in_the_ranks() {
    // Only the ranks pass over a term that they have seen before.
    let program = "type(f(g(a, _), g(b, _), h(c, d, e))).
                   check(T) :- unify_with_occurs_check(box(_), box(T)).";
    let goal = "type(T), forall(between(1, 5000, _), check(T))";
    let [on, off] = [Machine::builder(), Machine::builder().without_optimisation("short_scans")]
        .map(|builder| run(builder, program, goal, "occurs_cells_visited").1);
    assert!(on >= 10 * 5000 && off < on / 2, "{on}, and without short scans {off}");
}

#[test]
fn the_switches_of_the_compiler_change_its_code() {
    let program = "among(X, [X|_]). among(X, [_|Xs]) :- among(X, Xs).
                   main(L) :- among(X, L), unify_with_occurs_check(X, L).";
    for (switch, sign) in [
        ("fused_runs", " + "),
        ("fresh_arguments", "(fresh"),
        ("screening", "if_may_unify"),
        ("inline_sound_unification", "get_value_soundly"),
    ] {
        let goal = "wam_listing(among/2), wam_listing(main/1)";
        let [on, off] = [Machine::builder(), Machine::builder().without_optimisation(switch)]
            .map(|builder| run(builder, program, goal, "inferences").0);
        assert!(on.contains(sign) && !off.contains(sign), "{switch}:\n{on}\n{off}");
    }
}

#[test]
fn the_switches_of_the_database_change_its_work() {
    let fill = "forall(between(1, 100, I), assertz(fact(I, a)))";
    for (switch, calls, counter, most) in [
        ("indexes", "forall(between(1, 500, _), fact(50, _))", "clauses_passed", 2000),
        (
            "dynamic_compilation",
            "forall(between(1, 30000, _), once(fact(_, a)))",
            "clauses_compiled",
            99,
        ),
    ] {
        let [on, off] = [Machine::builder(), Machine::builder().without_optimisation(switch)]
            .map(|builder| run(builder, "", &format!("{fill}, {calls}"), counter).1);
        assert!(on.min(off) <= most && most < on.max(off), "{switch}: {on}, and without it {off}");
    }
    let copies = "statistics(globalused, A), fact(1, _), statistics(globalused, B), write(B - A)";
    let [on, off] = [Machine::builder(), Machine::builder().without_optimisation("facts_in_place")]
        .map(|builder| run(builder, "", &format!("{fill}, {copies}"), "inferences").0);
    assert_ne!(on, off);
}

/// Random tables, deep and wide, give the same answers and choice points before they are compiled
/// as after.
#[test]
fn compiling_a_dynamic_predicate_does_not_show() {
    let program = "
        term(Depth, T) :-
            random_member(T, [_, _, a, b, 1, 2.5, f(_), g(_, _, _, _), [_|_]]),
            (   compound(T), Depth > 0 -> T =.. [_|Args], Less is Depth - 1, maplist(term(Less), Args)
            ;   true
            ).
        row(Row) :- Row = row(A, B, C, D, E), term(2, A), term(1, B), maplist(term(0), [C, D, E]).
        answers(Goal, Answers) :-
            findall(Goal-Last, ( call_cleanup(Goal, Exited = true), ( Exited == true -> Last = y ; Last = n ) ), Answers).
        :- dynamic(row/5).
        agrees(Size) :-
            retractall(row(_, _, _, _, _)), forall(( between(1, Size, _), row(Row) ), assertz(Row)),
            findall(Goal, ( between(1, 40, _), row(Goal) ; row(A, _, C, _, _), Goal = row(A, _, C, _, _) ), Goals),
            maplist(answers, Goals, Before),
            statistics(clauses_compiled, Earlier),
            once(( repeat, ignore(row(z, z, z, z, z)), statistics(clauses_compiled, Now), Now >= Earlier + Size )),
            maplist(answers, Goals, After),
            Before =@= After.";
    let mut machine = load(Machine::builder(), program).0;
    for seed in crate::support::seeds(8) {
        prove(&mut machine, &format!("set_random(seed({seed})), agrees({})", 2 + seed % 8 * 3));
    }
}

#[test]
fn garbage_collect_sweeps_a_large_program_only_when_that_is_paid_for() {
    let program = "
        litter(N) :- forall(between(1, N, I), atomic_list_concat([litter, I], _)).
        atoms(Count) :- garbage_collect, statistics(atoms, Count).
        main :-
            forall(between(1, 3000, I), assertz(word(I, noun(I)))),
            litter(5), atoms(Swept), litter(5), atoms(Kept), Kept >= Swept + 5,
            litter(2000), atoms(Later), Later < Swept + 5.";
    prove(&mut load(Machine::builder().gc_stress(false), program).0, "main");
}
