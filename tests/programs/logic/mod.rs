//! Constraint handling rules, and the solvers for Booleans and linear constraints.

use std::path::PathBuf;
use std::process::Command;

use crate::support::{
    Folder, Run, command, has_peer, herbrand, output, project, run_program, seeds,
};

fn file(name: &str) -> PathBuf {
    project("tests/programs/logic").join(name)
}

/// Runs a file of cases, and again with a collection at every chance.
fn run_cases(name: &str) {
    for is_stressed in [false, true] {
        let mut command = command(&["--memory-limit=64M", "-g", "run_cases"]);
        command.arg(project("tests/prolog/harness.pl")).args(["--", name]).current_dir(file(""));
        command.envs(is_stressed.then_some(("HERBRAND_GC_STRESS", "1")));
        let report = output(&mut command);
        assert!(report.ends_with(" cases, 0 wrong\n"), "{report}");
    }
}

#[test]
fn chr_cases() {
    run_cases("chr.pl");
}

#[test]
fn clpb_cases() {
    run_cases("clpb.pl");
}

#[test]
fn clpqr_cases() {
    run_cases("clpqr.pl");
}

/// The program prints only how many of its problems had a solution, unless it finds a fault.
fn check_against_oracle(name: &str, usual: u64) {
    let seeds = seeds(usual);
    let report = output(&mut herbrand(
        &[&file(name)],
        &format!("check({}, {})", seeds.start, seeds.end - 1),
    ));
    let solved: usize = report.trim().parse().unwrap_or_else(|_| panic!("{report}"));
    assert!(solved >= seeds.count() / 3, "only {solved} had a solution");
}

#[test]
fn booleans_agree_with_truth_tables() {
    check_against_oracle("truth_tables.pl", 150);
}

#[test]
fn linear_constraints_agree_with_elimination() {
    check_against_oracle("elimination.pl", 70);
}

#[test]
fn rules_apply_as_in_swi_prolog() {
    if !has_peer("swipl") {
        return;
    }
    let seeds = seeds(15);
    let goal = format!("write_programs({}, {})", seeds.start, seeds.end - 1);
    let folder =
        Folder::with(&[("p.pl", &output(&mut herbrand(&[&file("rule_programs.pl")], &goal)))]);
    let expected = output(
        Command::new("swipl")
            .args(["-f", "none", "-g", "main", "-t", "halt"])
            .arg(folder.path("p.pl")),
    );
    let found = output(&mut herbrand(&[&folder.path("p.pl")], "main"));
    assert!(expected.matches("rule(").count() > 5 * seeds.count());
    let [found, expected] = [&found, &expected].map(|log| log.split("seed").collect::<Vec<_>>());
    let differing: Vec<_> =
        found.iter().zip(&expected).filter(|(one, other)| one != other).collect();
    // The semantics leave open the order of partners and of waking. About one query in 200 shows it.
    assert!(
        found.len() == expected.len() && differing.len() <= found.len() / 100,
        "{differing:#?}"
    );
}

#[test]
fn benchmark_programs_give_swi_prologs_answers() {
    const SIZES: [(&str, u32); 4] = [("chr", 8), ("clpb", 5), ("clpqr", 4), ("rationals", 20)];
    for (group, size) in SIZES.into_iter().filter(|_| has_peer("swipl")) {
        for program in crate::support::files_in(&project("benches/programs").join(group)) {
            let size = if program.ends_with("mortgage.pl") { 1 } else { size };
            let goal = format!("run({size})");
            let expected = output(
                Command::new("swipl").args(["-f", "none", "-g", &goal, "-t", "halt"]).arg(&program),
            );
            assert_eq!(output(&mut herbrand(&[&program], &goal)), expected, "{program:?}");
        }
    }
}

#[test]
fn examples() {
    let run = |name: &str| {
        output(&mut herbrand(&[&project(&format!("prolog/examples/{name}.pl"))], "main"))
    };
    assert_eq!(
        run("handling_rules"),
        "Primes: [2,3,5,7,11,13,17,19,23,29]\nA ring of inequalities makes its variables equal.\n"
    );
    assert_eq!(
        run("circuits"),
        "The gates add correctly.\nWith one faulty gate, the fault is in: [sum,half_sum]\n4 of the 8 inputs give a carry.\n"
    );
    assert_eq!(
        run("blending"),
        "Cheapest: 9r10 kg of oats and 6r5 kg of beans, for 27r5\nIn whole kilograms it costs 7\nBudgets: [cost>=27r5]\n"
    );
}

/// Runs a goal on one of the benchmark programs.
fn run_benchmark(program: &str, options: &[&str], goal: &str) -> Run {
    Run::of(herbrand(&[&project("benches/programs").join(program)], goal).args(options))
}

#[test]
fn union_find_takes_near_linear_work_with_no_declaration() {
    let goal = "findall(Work, ( member(N, [500, 4000]), statistics(inferences, A), with_output_to(atom(_), run(N)),
                                statistics(inferences, B), Work is B - A ), [Small, Large]), Large < 12 * Small";
    run_benchmark("chr/union_find_plain.pl", &[], goal).prints("");
    run_benchmark("chr/union_find_plain.pl", &["--occurs-check=true"], goal).prints("");
}

#[test]
fn a_deep_boolean_expression_needs_no_native_stack() {
    let program = ":- use_module(library(clpb)).\nnest(X, Inner, ~(X * Inner)).";
    let goal =
        "length(Vars, 50000), foldl(nest, Vars, 1, Deep), sat(Deep), taut(Deep, T), print(T)";
    run_program(program, goal).prints("1");
}

#[test]
fn a_long_run_of_rules_takes_flat_memory() {
    let program = ":- use_module(library(chr)).\n:- chr_constraint clock/1, event/2, step/2.
        clock(V), event(_, V) ==> true.
        event(N, V) \\ event(M, V) <=> M < N | true.
        step(0, _) <=> true.
        step(N, V) <=> M is 20000 - N, event(M, V), L is N - 1, step(L, V).";
    let folder = Folder::with(&[("p.pl", program)]);
    folder.run(&["--memory-limit=2M", "p.pl", "-g", "clock(V), step(20000, V)"]).prints("");
}

/// Under any limit a run gives its answer or stops cleanly, and the next run is as good as new.
#[test]
fn limits_leave_each_solver_usable() {
    for (program, size) in
        [("chr/partial_order.pl", 6), ("clpb/queens.pl", 5), ("clpqr/transport.pl", 3)]
    {
        let goal = format!(
            "with_output_to(atom(Expected), run({size})),
             forall(( between(4, 24, Step), Limit is round(1.6 ** Step) ),
                    ( with_output_to(atom(Text), call_with_inference_limit(run({size}), Limit, Outcome)),
                      ( Outcome == inference_limit_exceeded -> true ; Text == Expected ) )),
             with_output_to(atom(Expected), run({size}))"
        );
        run_benchmark(program, &[], &goal).prints("");
    }
    let then = |goal, next| {
        format!("catch({goal}, error(resource_error(memory), _), write('full ')), {next}")
    };
    let small = ["--memory-limit=4M"];
    run_benchmark("clpb/queens.pl", &small, &then("run(12)", "run(4)")).prints("full 2\n");
    let many = "(length(Xs, 20000), maplist([X]>>{X >= 1}, Xs), Xs = [_|_])";
    run_benchmark("clpqr/mortgage.pl", &small, &then(many, "run(1)")).prints("full 6.00\n");
    Run::of(
        herbrand(&[&file("solvers.pl")], &then("hoard(0)", "gcd(4), gcd(6), chr_show_store(user)"))
            .args(small),
    )
    .prints("full gcd(2)\n");
}

fn answers(program: &str, queries: &str) -> String {
    let run = Folder::with(&[("p.pl", program)]).pipe(&["p.pl"], queries);
    assert_eq!(run.stderr, "");
    run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn answers_show_the_store_and_projections() {
    let rules = ":- use_module(library(chr)).\n:- chr_constraint a/1, b/1.\na(X) ==> b(X).";
    assert_eq!(answers(rules, "a(1).\na(X).\ntrue.\n"), "a(1), b(1). a(X), b(X). true.");
    assert_eq!(answers(":- use_module(library(chr)).", "X = 1.\n"), "X = 1.");
    let hidden = format!("{rules}\n:- set_prolog_flag(chr_toplevel_show_store, false).");
    assert_eq!(answers(&hidden, "a(1).\n"), "true.");
    let linear = ":- use_module(library(clpq)).\np(X, Y) :- { X =< Z, Z + 1 =< Y, Z >= 0 }.";
    assert_eq!(
        answers(linear, "p(X, Y).\n{ Y = 2 * X + 1 }.\n"),
        "{Y>=1,X-Y=< -1}. {X= -1r2+1r2*Y}."
    );
    let booleans = ":- use_module(library(clpb)).\nhalf(L) :- length(L, 60), sat(card([30], L)).";
    assert_eq!(answers(booleans, "sat(X =< Y).\nsat(X # Y).\n"), "sat(X=<Y). sat(X=\\=Y).");
    assert!(answers(booleans, "half(L).\n").len() < 100_000);
}

#[test]
fn a_fault_in_a_rule_is_reported_at_that_rule() {
    let faults = [
        (
            "b(X) <=> a(X).",
            "the head `b(X)` is not a declared constraint: add `:- chr_constraint b/1.`",
        ),
        ("a(X, Y) <=> X = Y.", "though a/1 is one"),
        ("a(_) \\ a(_) ==> true.", "removes no head"),
        ("a(X), X <=> true.", "must be a constraint, but this one has `X`"),
        ("a(_) <=> 3.", "expected a goal, but found `3`"),
        ("name @ a(_).", "expected a rule"),
        ("a(X) <=> true pragma passive(X).", "no head of this rule is marked `# X`"),
        ("a(_) <=> true pragma fast.", "there is no pragma `fast`"),
        ("a(one) <=> true.", "`one` is not of type `int`"),
        ("a(X) <=> c(X).", "`X` cannot be both of type `int` and of type `list(any)`"),
        (":- chr_constraint d(+colour).", "there is no type `colour`"),
        (":- chr_constraint a/1.", "a/1 is declared twice"),
        (":- chr_constraint d(int).", "expected Name/Arity"),
        (":- chr_constraint last/0.", "cannot also have clauses"),
        (":- chr_type t == t.", "an alias of itself"),
        (":- chr_option(speed, high).", "there is no option `speed`"),
        (":- chr_option(debug, maybe).", "takes one of [on,off]"),
        ("grow @ a(X) <=> Y is X / 0, a(Y).", "division by zero"),
    ];
    for (line, message) in faults {
        let program = format!(
            ":- use_module(library(chr)).\n:- chr_constraint a(?int), c(?list(any)).\n{line}\nlast.\n"
        );
        run_program(&program, "a(1)").reports(2, message).reports(2, "p.pl:3");
    }
}

#[test]
fn the_trace_shows_constraints_and_rules() {
    let program =
        ":- use_module(library(chr)).\n:- chr_constraint a/1, b/0.\nstop @ a(1), b <=> fail.";
    let run = run_program(program, "chr_trace, a(X), b, \\+ X = 1, chr_notrace, b");
    let lines: Vec<_> = run.stderr.lines().skip(3).collect();
    let expected = [
        "CHR: (0) Insert: b # <2>",
        "CHR: (1) Call: b # <2>",
        "CHR: (1) Exit: b # <2>",
        "CHR: (1) Wake: a(1) # <1>",
        "CHR: (1) Try: stop @ a(1) # <1>, b # <2> <=> fail",
        "CHR: (1) Apply: stop @ a(1) # <1>, b # <2> <=> fail",
        "CHR: (1) Remove: a(1) # <1>",
        "CHR: (1) Remove: b # <2>",
        "CHR: (1) Fail: a(1) # <1>",
    ];
    assert_eq!(lines, expected);
    run_program(&format!("{program}\n:- chr_option(debug, off)."), "chr_trace, a(_)").prints("");
}

#[test]
fn loading_again_replaces_the_rules() {
    let rules = |word| {
        format!(":- use_module(library(chr)).\n:- chr_constraint a/1.\na(1) <=> write({word}).\n")
    };
    let folder = Folder::with(&[("p.pl", &rules("old")), ("new.pl", &rules("new"))]);
    let goal = "a(1), a(X), copy_file('new.pl', 'p.pl'), consult(p), a(1), X = 1";
    folder.run(&["p.pl", "-g", goal]).prints("oldnew");
}

#[test]
fn programs_keep_their_own_use_of_the_names() {
    let own = ":- op(700, xfx, <=>).\na <=> b.\nsat(@). {x}. maximize(rdiv). labeling([]). find_chr_constraint(mine).";
    let goal = "sat(A), {B}, maximize(C), labeling(D), find_chr_constraint(E), <=>(F, _), print([A, B, C, D, E, F])";
    run_program(own, goal).prints("[@,x,rdiv,[],mine,a]");
    let prover = ":- module(prover, [law/1]).\n:- op(700, xfx, <=>).\na <=> b.\nlaw(X) :- X <=> _.";
    let folder = Folder::with(&[
        ("p.pl", ":- use_module(library(chr)).\n:- use_module(prover)."),
        ("prover.pl", prover),
    ]);
    folder.run(&["p.pl", "-g", "law(X), print(X)"]).prints("a");
}
