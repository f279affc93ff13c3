//! Tabled programs: their answers, their limits, and how they meet the rest of the system.

mod continuations;
mod datalog;
mod well_founded;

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
    run_cases("cases.pl", option, stress);
}

fn run_cases(file: &str, option: &str, stress: &str) {
    let path = |name| project("tests/programs/tabling").join(name);
    let mut command = herbrand(&[&path("harness.pl"), &path(file)], "main");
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
    let run = run_program(":- table p/0, q/0.\np :- \\+ q.\nq :- tnot(p).", "q");
    run.reports(2, "q/0 and p/0 depend on one another through negation");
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
        limited(program, "1500K", goal).reports(2, &format!("the tables of {name}/1 were growing"));
        let recover = format!(
            "catch({goal}, error(resource_error(memory), context(Name, _)), true),
             forall(between(1, 2000, N), assertz(room(N))), small(4000), small(_), print(Name)"
        );
        limited(program, "1500K", &recover).prints(&format!("{name}/1"));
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
    limited(program, "1500K", goal).prints("");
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

#[test]
fn the_newer_examples_print_what_they_promise() {
    let run = |name| output(&mut herbrand(&[&project("prolog/examples").join(name)], "main"));
    let games = "a: drawn\nb: drawn\nc: won\nd: lost\nWhy a is drawn:\n\
                 win(a) :-\n    tnot(win(b)).\nwin(b) :-\n    tnot(win(a)).\n";
    assert_eq!(run("well_founded.pl"), games);
    let builds = "checking app\nchecking parser\nchecking lexer\napp needs [lexer,parser]\n\
                  app needs [lexer,parser]\n\
                  checking app\nchecking parser\nchecking unicode\napp needs [lexer,parser,unicode]\n";
    assert_eq!(run("incremental.pl"), builds);
    let generators = "Leaves: [a,b,c]\nThe same leaves: yes\nNumbered: node(leaf(0-a),node(leaf(1-b),leaf(2-c)))\n";
    assert_eq!(run("continuations.pl"), generators);
}

#[test]
fn the_newer_names_are_still_free() {
    let program = format!(
        ":- use_module(library(tabling)). {PATH}
         undefined. not_exists(mine). call_delays(a, b). shift(left). reset(a, b, c)."
    );
    let goal = "path(a, a), undefined, not_exists(A), call_delays(B, _), shift(C), reset(_, _, D), print([A, B, C, D])";
    run_program(&program, goal).prints("[mine,a,left,c]");
}

/// The inferences count the work of the library's built-ins too.
#[test]
fn the_work_is_linear_where_the_job_is() {
    let program = "
        :- table won/2, unfounded/2, loop/2, length_of/2, letters/3, found/1, any/1.
        :- table (seen/1) as incremental.
        :- dynamic((fact/1) as incremental).
        won(Shape, X) :- move(Shape, X, Y), tnot(won(Shape, Y)).
        move(chain(N), X, Y) :- X < N, Y is X + 1.
        move(cycle(N), X, Y) :- Y is (X + 1) mod N.
        % One component, in which each positive loop is unfounded only once the next has gone.
        unfounded(N, X) :- X < N, Y is X + 1, tnot(loop(N, Y)).
        unfounded(N, N) :- unfounded(N, 0), fail.
        unfounded(N, X) :- unfounded(N, X).
        loop(N, X) :- tnot(unfounded(N, X)).
        length_of([], 0).
        length_of([_|Xs], N) :- b_getval(calls, Calls), nb_setarg(1, Calls, 1), length_of(Xs, M), N is M + 1.
        letters(Text, At, N) :- ( string_code(At, Text, _) -> Next is At + 1, letters(Text, Next, M), N is M + 1 ; N = 0 ).
        found(N) :- once(( between(1, N, X), any(N-X) )), !.
        found(0).
        any(N-_) :- found(N).
        seen(X) :- fact(X).

        job(chain, N) :- ignore(won(chain(N), 0)).
        job(cycle, N) :- call_residual_program(won(cycle(N), 0), Program), length(Program, N).
        job(unfounded, N) :- \\+ unfounded(N, 0).
        job(assigning, N) :- nb_setval(calls, calls(0)), numlist(1, N, List), length_of(List, N),
            abolish_table_subgoals(length_of(_, _)).
        job(string, N) :- format(string(Text), '~*c', [N, 0'a]), letters(Text, 1, N).
        job(guards, N) :- \\+ found(N).
        job(changes, N) :- forall(between(1, N, X), ( \\+ seen(X), assertz(fact(N-X)), \\+ seen(1) )).
        work(Job, N, Work) :- statistics(inferences, A), job(Job, N), statistics(inferences, B), Work is B - A.
        main :- forall(clause(job(Job, _), _),
                       ( work(Job, 1000, Small), work(Job, 4000, Large), ( Large < 5 * Small -> true ; print(Job) ) )).";
    let options = ["--dialect=swi", "--memory-limit=32M", "p.pl", "-g", "main"];
    Folder::with(&[("p.pl", program)]).run(&options).prints("");
}

#[test]
fn what_is_superseded_or_stale_is_freed() {
    let program = "
        :- table least(min), most(max), (current/1) as incremental.
        :- dynamic((value/1) as incremental).
        least(cost(N)) :- between(1, 30000, N).
        most(cost(N)) :- between(1, 30000, N).
        current(X) :- value(X).
        churn :- forall(between(1, 8000, N), ( retractall(value(_)), assertz(value(f(N))), current(f(N)), current(_) )).
        quiet :- forall(between(1, 20000, N), ( assertz(value(N)), retract(value(N)) )).";
    limited(program, "1500K", "least(A), most(B), churn, quiet, print(A-B)")
        .prints("cost(1)-cost(30000)");
}

#[test]
fn endless_conditions_and_consumers_are_named() {
    let program = "
        :- table vague/1, waits/1, (asks/0) as incremental.
        :- dynamic((fact/1) as incremental).
        vague(_) :- repeat, undefined.
        waits(X) :- between(1, inf, _), waits(X).
        asks :- between(1, inf, N), fact(N).";
    for (goal, name) in [("vague(_)", "vague/1"), ("waits(_)", "waits/1"), ("asks", "asks/0")] {
        limited(program, "1500K", goal).reports(2, &format!("the tables of {name} were growing"));
    }
}
