//! `library(clpfd)` on random models, on its examples and on its benchmarks.

use std::path::Path;
use std::process::Command;

use crate::support::{Folder, files_in, has_peer, herbrand, output, project, run_program};

/// The first and the last seed, as arguments.
fn seeds(usual: u64) -> String {
    let range = crate::support::seeds(usual);
    format!("{}, {}", range.start, range.end - 1)
}

/// The goal prints each model that goes wrong.
fn check(goal: &str) -> Command {
    herbrand(&[&project("tests/programs/constraints/check.pl")], goal)
}

fn swipl(file: &Path, goal: &str) -> String {
    output(Command::new("swipl").args(["-f", "none", "-g", goal, "-t", "halt"]).arg(file))
}

#[test]
fn small_models_have_just_their_solutions() {
    assert_eq!(output(&mut check(&format!("agrees_with_search(small, {})", seeds(60)))), "");
}

#[test]
fn so_have_models_near_the_limits_of_machine_integers() {
    assert_eq!(output(&mut check(&format!("agrees_with_search(large, {})", seeds(60)))), "");
}

#[test]
fn constraints_survive_the_collector_and_the_occurs_check() {
    let mut command = herbrand(&[&project("prolog/examples/schedule.pl")], "main");
    let text = output(command.env("HERBRAND_GC_STRESS", "1").arg("--occurs-check=true"));
    assert!(text.ends_with("\n13 days\n"), "{text}");
}

#[test]
fn domains_lie_within_those_of_swi_prolog() {
    if has_peer("swipl") {
        let models = project("tests/programs/constraints/models.pl");
        let domains = swipl(&models, &format!("print_domains({})", seeds(200)));
        let folder = Folder::with(&[("domains.pl", &domains)]);
        let mut command = check("prunes_as_much('domains.pl')");
        assert_eq!(output(command.current_dir(folder.path(""))), "");
    }
}

#[test]
fn compiled_comparisons_do_what_called_ones_do() {
    let folder = Folder::with(&[]);
    let goal = format!("compiles_faithfully('clauses.pl', {})", seeds(60));
    let mut command = herbrand(&[&project("tests/programs/constraints/compiled.pl")], &goal);
    assert_eq!(output(command.current_dir(folder.path(""))), "");
}

#[test]
fn arithmetic_on_known_integers_makes_no_calls() {
    let program = ":- use_module(library(clpfd)).
        next(N, M) :- ( N mod 2 #= 0 -> M #= N // 2 ; N #> 0, 3 * N + 1 #= M ).
        cost(N, Calls) :-
            statistics(inferences, Before), next(N, _), statistics(inferences, After),
            Calls is After - Before.";
    run_program(program, "cost(7, Known), cost(_, Open), Known < 3, Open > Known").prints("");
}

#[test]
fn clpz_is_the_same_library() {
    run_program(":- use_module(library(clpz)).\nf(X) :- 3 #= #X + 2.", "f(X), write(X)")
        .prints("1");
}

#[test]
fn the_import_agrees_with_that_of_lists() {
    let program = ":- use_module(library(lists)).\n:- use_module(library(clpfd)).
        :- use_module(library(clpfd), [transpose/2]).";
    let run = run_program(program, "transpose([[1], [2]], X), write(X)");
    run.prints("[[1,2]]");
    assert_eq!(run.stderr, "");
}

#[test]
fn a_missing_import_is_named() {
    run_program("f(X) :- X #= 1.", "f(_)").reports(2, ":- use_module(library(clpfd)).");
}

#[test]
fn examples() {
    let run =
        |name| output(&mut herbrand(&[&project(&format!("prolog/examples/{name}.pl"))], "main"));
    let sudoku = run("sudoku");
    assert!(sudoku.starts_with("1 2 8  5 3 6  4 9 7\n"), "{sudoku}");
    assert!(sudoku.ends_with("6 1 2  3 4 5  7 8 9\n0 cells needed search\n"), "{sudoku}");
    assert!(run("schedule").ends_with("paint     ...........##\n13 days\n"));
}

#[test]
fn benchmarks_give_the_answers_of_swi_prolog() {
    if has_peer("swipl") {
        let folders = ["constraints", "constraint_models"];
        for file in
            folders.iter().flat_map(|name| files_in(&project("benches/programs").join(name)))
        {
            let size = match file.file_name().and_then(|name| name.to_str()) {
                // The magic square has no small size.
                Some("gnu_prelude.txt" | "plain_arithmetic.twin" | "magic_square.pl") => continue,
                Some("packing.pl" | "job_shop.pl") => 3,
                Some("triples.pl" | "plain_arithmetic.pl") => 20,
                Some("magic_series.pl" | "knapsack.pl" | "queens.pl") => 7,
                _ => 4,
            };
            let goal = format!("run({size})");
            assert_eq!(output(&mut herbrand(&[&file], &goal)), swipl(&file, &goal), "{file:?}");
        }
    }
}
