//! Explanations inside meta-predicates, tables and grammars, of loops, and as data.

use insta::assert_snapshot;

use super::{printed, transcript};
use crate::support::{Folder, run_program};

const PROGRAM: &str = include_str!("inside.pl");

fn asking(queries: &[&str]) -> String {
    transcript(PROGRAM, &[], queries)
}

#[test]
fn proofs_inside_meta_predicates() {
    assert_snapshot!(asking(&[
        "why(minor(P))",
        "why(include(adult, [ann, bob], L))",
        "why(bagof(P, class(C, P), L))",
        "why(foldl([X, A, B]>>(B is A + X), [1, 2], 0, S))",
        "why((maplist(age, [P, Q], _), P == bob, Q == bob))",
        "why(aggregate_all(count, between(1, 14, _), N))",
    ]));
}

#[test]
fn failures_inside_meta_predicates() {
    assert_snapshot!(asking(&[
        "why_not(forall(age(P, _), adult(P)))",
        "why_not(minor(ann))",
        "why_not(eldest(bob, C))",
        "why_not(unrelated(bob, 0))",
        "why_not(findall(P, adult(P), [ann]))",
        "why_not(maplist(maplist([X]>>(X > 0)), [[1], [2, 3, -1]]))",
        "why_not(twice(adult, bob))",
    ]));
}

#[test]
fn a_meta_predicate_that_no_list_names_is_looked_into() {
    let goal = "list_to_assoc([x-ann, y-bob], T), why_not(map_assoc(adult, T))";
    assert!(printed(PROGRAM, goal).contains("12 >= 18 fails"));
}

#[test]
fn a_waiting_goal_stays_as_it_was_written() {
    let text = printed(PROGRAM, "why(freeze(X, adult(X)))");
    assert!(text.contains("answer 1: freeze(X, ") && !text.contains("closure"), "{text}");
}

#[test]
fn a_cleanup_runs_once_when_the_search_is_stopped() {
    let goal = "why_not(call_cleanup(married(a, b), write(cleaned)), [steps(50)])";
    assert_eq!(printed(PROGRAM, goal).matches("cleaned").count(), 1);
}

#[test]
fn tables() {
    assert_snapshot!(asking(&[
        "path(a, _), !, why(path(a, a))",
        "why(cost(a, c, N))",
        "why_not(path(a, z))",
        "why(phrase(total(N), [1, +, 2]))",
    ]));
}

#[test]
fn a_table_is_looked_into_without_its_effects() {
    let program = ":- table p/0, q/0.\n:- dynamic n/0.\np :- write(once), nl.\nq :- assertz(n).";
    let text = printed(program, "why((p, q)), aggregate_all(count, n, 1)");
    assert!(text.starts_with("once\n✓") && text.contains("write(once)"), "{text}");
}

#[test]
fn every_answer_of_a_cyclic_closure_has_a_proof_from_facts() {
    let goal = "forall(path(X, Y), (explanation(proofs, path(X, Y), [], explanation(Nodes, _, _, _)), \
                forall(member(node(Id, _, proved, _, _, _, _, Goal, _), Nodes), \
                       (Goal = edge(_, _) ; Goal = path(_, _), memberchk(node(_, Id, _, _, _, _, _, edge(_, _), _), Nodes)))))";
    printed(PROGRAM, goal);
}

#[test]
fn grammars() {
    assert_snapshot!(asking(&[
        "why(phrase(sentence, [the, cats, sleep]))",
        "why(phrase(sum(N), \"12 + 3\"))",
        "why_not(phrase(sentence, [the, cat, sleep]))",
        "why_not(sentence([the, catz, sleep], []))",
        "why_not(phrase(sentence, [the, cat]))",
        "why_not(phrase(sentence, \"the cat\"))",
        "why_not(phrase(sum(N), \"12 + x\"))",
        "why_not(phrase(sum(7), \"12 + 3\"))",
        "why_not(phrase(total(N), [1, +, 2, -]))",
    ]));
}

#[test]
fn loops() {
    assert_snapshot!(asking(&[
        "why_not(married(a, b), [steps(300)])",
        "why_not(reach(a, z), [steps(300)])",
        "why_not(down(5), [steps(300)])",
        "why_not(fact(3, F), [steps(300)])",
        "why_not(phrase(list, [x]), [steps(300)])",
    ]));
}

#[test]
fn a_goal_that_repeats_between_effects_is_no_loop() {
    let program = "next :- flag(n, N, N + 1), N < 1000, next.";
    assert!(printed(program, "why_not(next, [steps(300)])").contains("It may never end"));
}

#[test]
fn running_out_of_memory_names_the_loop() {
    let folder = Folder::with(&[(
        "p.pl",
        "edge(a, b).\nedge(b, a).\nfar(X, s(N)) :- edge(X, Y), far(Y, N).",
    )]);
    let run = folder.run(&["p.pl", "--memory-limit=100M", "-g", "far(a, N), write(N)"]);
    run.reports(2, "far/2 calls itself with the same goal");
}

#[test]
fn nodes_have_their_goals_and_the_places_of_their_clauses() {
    let program = "p(X) :- q(X).\nq(1).";
    let goal = |kind: &str, query: &str| {
        format!(
            "explanation({kind}, {query}, [], explanation(Nodes, _, _, _)), \
             forall(member(node(Id, Parent, Kind, _, _, _, _, Goal, Place), Nodes), \
                    ((Place = place(_, Line, Start, End) -> At = Line:Start:End ; At = none), \
                     write(Id/Parent/Kind/Goal/At), write(' ')))"
        )
    };
    run_program(program, &goal("proofs", "p(1)"))
        .prints("1/0/success/[]/none 2/1/proved/p(1)/(1:0:12) 3/2/proved/q(1)/(2:14:18) ");
    run_program(program, &goal("tree", "p(1)"))
        .prints("1/0/goals/p(1)/none 2/1/goals/q(1)/(1:0:12) 3/2/success/[]/(2:14:18) ");
    run_program(program, &goal("failure", "q(2)"))
        .prints("1/0/failure/q(2)/none 2/1/failure/[]/(2:14:18) ");
}

#[test]
fn the_text_of_the_data_is_what_is_printed() {
    for (kind, printer) in [("tree", "sld_tree"), ("proofs", "why"), ("failure", "why_not")] {
        let data = format!(
            "explanation({kind}, eldest(bob, C), [], explanation(_, _, Text, _)), write(Text)"
        );
        assert_eq!(
            printed(PROGRAM, &data),
            printed(PROGRAM, &format!("{printer}(eldest(bob, C))"))
        );
    }
}
