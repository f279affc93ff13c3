//! Tabled programs: their answers, their limits, and how they meet the rest of the system.

mod datalog;

use std::time::Duration;

use herbrand::{Error, Machine};

use crate::support::{Folder, Run, herbrand, output, project, run_program};

const PATH: &str = "
    :- table path/2.
    path(X, Y) :- path(X, Z), edge(Z, Y).
    path(X, Y) :- edge(X, Y).
    edge(a, b). edge(b, a).
";

fn cases(option: &str, stress: &str) {
    let mut command = herbrand(&[&project("tests/programs/tabling/cases.pl")], "main");
    Run::of(command.arg(option).env("HERBRAND_GC_STRESS", stress)).prints("");
}

fn limited(program: &str, limit: &str, goal: &str) -> Run {
    Folder::with(&[("p.pl", program)]).run(&["p.pl", "--memory-limit", limit, "-g", goal])
}

#[test]
fn cases_hold() {
    cases("--occurs-check=false", "0");
    cases("--occurs-check=true", "0");
    cases("--dialect=swi", "0");
}

#[test]
fn cases_survive_collections() {
    cases("--occurs-check=false", "1");
}

#[test]
fn the_example_prints_what_it_promises() {
    let text = output(&mut herbrand(&[&project("prolog/examples/tabling.pl")], "main"));
    let expected = "From oslo: [bergen,oslo,stavanger,trondheim]\n\
                    Quickest to stavanger: 8 hours\n\
                    9 - 2 - 3 is 4\n";
    assert_eq!(text, expected);
}

#[test]
fn table_is_still_a_plain_atom_and_a_free_name() {
    let program = format!("{PATH} table(oak). other(X) :- X \\== table. tnot(mine).");
    let goal = "table(X), other(X), tnot(Y), path(a, a), writeq([X, Y, table - 1])";
    run_program(&program, goal).prints("[oak,mine,table-1]");
}

#[test]
fn a_module_tables_its_own_predicates() {
    let module = format!(":- module(graph, [path/2]). :- use_module(library(tabling)). {PATH}");
    let goal = "path(a, a), current_table(path(a, _), _), abolish_table_subgoals(path(_, _)),
                \\+ current_table(path(a, _), _), \\+ tnot(path(b, a)),
                abolish_module_tables(user), current_table(path(b, a), _),
                abolish_module_tables(graph), \\+ current_table(graph:_, _), write(done)";
    Folder::with(&[("graph.pl", &module)]).run(&["graph.pl", "-g", goal]).prints("done");
}

#[test]
fn reloading_drops_stale_tables_and_declarations() {
    let main = ":- table seen/1. seen(X) :- fact(X).
        put(Text) :- open('facts.pl', write, S), write(S, Text), close(S), consult(facts).
        show :- findall(X, seen(X), Seen), findall(X, fact(X), Facts), print(Seen-Facts).";
    let goal = "put(':- table fact/1. fact(1). fact(1).'), show, put('fact(2). fact(2).'), show";
    run_program(main, goal).prints("[1]-[1][2]-[2,2]");
}

#[test]
fn a_new_file_drops_tables_only_if_it_changes_a_predicate() {
    let main = ":- table seen/1. :- multifile fact/1. fact(1). seen(X) :- write(ran), fact(X).";
    let folder = Folder::with(&[("p.pl", main), ("apart.pl", "other."), ("more.pl", "fact(2).")]);
    let goal = "\\+ seen(2), consult(apart), \\+ seen(2), write(-), consult(more), seen(2)";
    folder.run(&["p.pl", "-g", goal]).prints("ran-ran");
}

#[test]
fn a_listing_shows_the_declaration_and_the_clauses() {
    let run = run_program(":- table p(_, min).\np(a, 1).", "listing(p/2)");
    run.prints(":- table p(_, min).\n\np(a, 1).\n\n");
}

#[test]
fn the_tracer_follows_a_left_recursion() {
    let goal = "trace, findall(Y, path(a, Y), Ys), notrace, msort(Ys, Sorted), print(Sorted)";
    let run = run_program(PATH, goal);
    assert_eq!(run.stdout, "[a,b]");
    assert!(run.stderr.contains("Exit") && run.stderr.contains("edge(b,"), "{}", run.stderr);
    assert!(!run.stderr.contains('$') && !run.stderr.contains("the clauses"), "{}", run.stderr);
}

#[test]
fn compare_finds_where_a_tabled_clause_needs_the_check() {
    let folder = Folder::with(&[("p.pl", ":- table knot/0.\nknot :- X = f(X), nonvar(X).")]);
    let report = folder.run(&["compare", "p.pl", "-g", "knot"]).stdout;
    assert!(report.contains("needed the occurs check, first at p.pl:2 in knot/0"), "{report}");
}

#[test]
fn an_improving_table_takes_polynomial_time() {
    // Each stage has a dear way, found first, and a free one. Depth first takes 2^40 steps.
    let program = "
        :- table cost(_, min).
        cost(0, 0).
        cost(To, C) :- cost(From, B), From < 80, leg(From, To, Step), C is B + Step.
        leg(From, To, Step) :- From mod 2 =:= 0, To is From + 2, Step is 2 ^ (40 - From // 2).
        leg(From, To, 0) :- To is From + 1.";
    run_program(program, "call_with_inference_limit((cost(N, C), N == 80), 100000, _), C == 0")
        .prints("");
}

#[test]
fn a_loop_through_negation_is_explained() {
    let run = run_program(":- table p/0, q/0.\np :- \\+ q.\nq :- tnot(p).", "p");
    run.reports(2, "p/0 and q/0 depend on one another through negation");
    run_program(PATH, "tnot(edge(_, _))").reports(2, "edge/2 is not tabled");
}

#[test]
fn an_endless_table_is_named_and_then_freed() {
    let program = "
        :- table counts/1, grows/1, descends/1, nests/1, improves(max), small/1.
        counts(0). counts(N) :- counts(M), N is M + 1.
        grows(0). grows(s(N)) :- grows(N).
        descends(N) :- M is N + 1, descends(M).
        nests(X) :- nests(f(X)).
        improves(0). improves(N) :- improves(M), N is M + 1.
        small(N) :- between(1, 4000, N).";
    for goal in ["counts(_)", "grows(_)", "descends(0)", "nests(a)", "nests(_)", "improves(_)"] {
        let name = goal.split('(').next().unwrap();
        limited(program, "1M", goal).reports(2, &format!("the tables of {name}/1 were growing"));
        let recover = format!(
            "catch({goal}, error(resource_error(memory), context(Name, _)), true),
             forall(between(1, 2000, N), assertz(room(N))), small(4000), small(_), print(Name)"
        );
        limited(program, "1M", &recover).prints(&format!("{name}/1"));
    }
}

#[test]
fn abolished_tables_are_freed() {
    let program = "
        :- table item/2, outer/1.
        item(N, f(N, I)) :- between(1, 50, I).
        outer(N) :- between(1, 2, N).
        churn(Abolish) :- forall(between(1, 700, N), ( once(item(N, _)), call(Abolish) )).";
    let goal =
        "forall(outer(_), churn(abolish_all_tables)), churn(abolish_table_subgoals(item(_, _)))";
    limited(program, "1M", goal).prints("");
}

#[test]
fn tables_share_a_long_input() {
    let program = std::fs::read_to_string(project("benches/programs/tabling/left_grammar.pl"));
    // Copied, its tails would take 256 MB, and reading them would count against the limit.
    let program = program.unwrap()
        + ":- table spare/1, amid/1.
           spare(f(a)).
           amid(Tokens) :- abolish_all_tables, garbage_collect, phrase(sum(4002001), Tokens).";
    limited(&program, "8M", "abolish_all_tables, run(2000)").prints("4002001\n");
    limited(&program, "8M", "spare(_), tokens(2000, Tokens), amid(Tokens)").prints("");
}

#[test]
fn a_long_chain_of_tables_overflows_nothing() {
    let program = "
        :- table chain/1, ring/2.
        chain(N) :- ( N =:= 0 -> true ; M is N - 1, chain(M) ).
        ring(0, end).
        ring(N, X) :- M is (N + 1) mod 20000, ring(M, X).";
    run_program(program, "chain(50000), ring(1, X), print(X)").prints("end");
}

#[test]
fn a_stopped_query_leaves_no_partial_table() {
    let mut machine = Machine::builder().build().unwrap();
    let program = ":- table upto/1. upto(0). upto(N) :- upto(M), M < 3000, wait, N is M + 1.
        :- dynamic(stuck/0). wait :- ( stuck -> wait ; true ).";
    machine.consult_text(program).unwrap();
    assert!(matches!(
        machine.query("upto(_)").inference_limit(2000).first(),
        Err(Error::InferenceLimit)
    ));
    let stuck =
        machine.query("assertz(stuck), upto(_)").time_limit(Duration::from_millis(20)).first();
    assert!(matches!(stuck, Err(Error::TimeLimit)));
    let goal = "retractall(stuck), aggregate_all(count, upto(_), 3001)";
    assert!(machine.query(goal).first().unwrap().is_some());
}
