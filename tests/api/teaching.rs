//! The unification workbench, the comparison and unit tests, as data.

use std::time::Duration;

use herbrand::compare::Comparison;
use herbrand::unify::{Algorithm, Problem};
use herbrand::{Dialect, Error, Machine, TestOutcome};

fn verdict(left: &str, right: &str) -> String {
    let problem = Problem::new(left, right, Dialect::Iso).unwrap();
    problem.solve(Algorithm::Trail, true).unwrap().to_string()
}

#[test]
fn each_algorithm_gives_steps_and_the_same_unifier() {
    let problem = Problem::new("f(X, g(Y), _)", "f(g(Z), X, A -> B)", Dialect::Swi).unwrap();
    for &algorithm in Algorithm::ALL {
        let solution = problem.solve(algorithm, true).unwrap();
        assert_eq!(solution.to_string(), "X = g(Z), Y = Z");
        assert_eq!(solution.unifier().unwrap()[1], ("Y".into(), "Z".into()));
        assert!(solution.steps().len() > 1, "{algorithm:?}");
    }
}

#[test]
fn the_last_step_resolves_a_triangular_substitution() {
    let problem = Problem::new("f(X, Y)", "f(g(Y), a)", Dialect::Iso).unwrap();
    let solution = problem.solve(Algorithm::Triangular, true).unwrap();
    let last = solution.steps().last().unwrap();
    assert_eq!((last.rule(), last.detail()), ("resolve", "{X = g(a), Y = a}"));
}

#[test]
fn a_clash_is_in_the_notation_that_was_typed() {
    let cases = [
        ("[a,b]", "[a]", "[b] clashes with []", "[b] is at the tail after element 1 of the left"),
        ("f([a,g(b)])", "f([a,g(c)])", "b clashes with c", "argument 1 of element 2 of argument 1"),
        ("\"ab\"", "\"ac\"", "'b' (code 98) clashes with 'c' (code 99)", "at character 2 of"),
        ("\"ab\"", "ab", "\"ab\" clashes with ab", "at the top"),
        ("\"abc\"", "\"a\"", "\"bc\" clashes with \"\"", "the tail after character 1"),
        ("0'a", "0xff", "0'a clashes with 0xff", "at the top"),
        ("1+2", "{x}", "1+2 clashes with {x}", "at the top"),
    ];
    for (left, right, summary, place) in cases {
        let text = verdict(left, right);
        assert!(text.starts_with(&format!("not unifiable: {summary}\n")), "{text}");
        assert!(text.contains(place), "{text}");
    }
}

#[test]
fn bad_problems_are_errors() {
    let error = Problem::new("a", "f(a b)", Dialect::Iso).unwrap_err();
    assert_eq!(error.diagnostics()[0].location().unwrap().to_string(), "<right>:1:4");
    let cyclic = Problem::new("X", "f(X)", Dialect::Iso).unwrap();
    assert!(cyclic.solve(Algorithm::Rules, true).unwrap().unifier().is_none());
    assert!(cyclic.solve(Algorithm::UnionFind, false).unwrap().unifier().is_some());
    assert!(matches!(cyclic.solve(Algorithm::Rules, false), Err(Error::Misuse { .. })));
}

#[test]
fn a_comparison_names_the_clause_at_fault() {
    let program = "go(X) :- write(\"hi\"), nl, same(X, f(X)).\nsame(A,\n  A).\n";
    let comparison = Comparison::new("go(_)").text("p.pl", program).runs(1);
    let report = comparison.machines(|| Machine::builder().dialect(Dialect::Swi)).run().unwrap();
    let study = report.main_study();
    assert_eq!(&program[study.clause_at_fault().unwrap().span()], "same(A,\n  A).");
    assert!(report.to_string().contains(&study.verdict()) && report.svg().is_none());
    let [off, on] = study.columns() else { panic!("{study:?}") };
    assert_eq!([off.outcome(), on.outcome()], ["success", "failure"]);
    assert_eq!((off.cycles_refused(), on.cycles_refused()), (0, 1));
    assert_eq!(off.answers().chain(off.output()).collect::<Vec<_>>(), ["true", "hi"]);
}

#[test]
fn a_sweep_has_a_study_for_each_size_and_a_chart() {
    let comparison = Comparison::new("numlist(1, N, _)").runs(1).timeout(Duration::MAX);
    let report = comparison.sweep("N", [100, 10, 100]).run().unwrap();
    let sizes: Vec<_> = report.studies().iter().map(|study| study.size()).collect();
    assert_eq!(sizes, [Some(10), Some(100)]);
    roxmltree::Document::parse(&report.svg().unwrap()).unwrap();
}

#[test]
fn bad_comparisons_are_errors() {
    let of = |goal| Comparison::new(goal).runs(1);
    let misuses = [
        of("true").runs(0),
        of("N = 1").sweep("N", []),
        of("N = 1").sweep("N", [u64::MAX]),
        of("true").sweep("N", [1]),
    ];
    for comparison in misuses {
        assert!(matches!(comparison.run(), Err(Error::Misuse { .. })));
    }
    assert!(matches!(of("f(").run(), Err(Error::Syntax { .. })));
    let error = of("true").text("p.pl", "a(.").run().unwrap_err();
    assert_eq!(error.diagnostics()[0].location().unwrap().file(), "p.pl");
}

#[test]
fn unit_tests_give_their_results_and_print_nothing() {
    let text = ":- begin_tests(sums).
        test(right) :- write(hello).
        test(wrong, X == 3) :- X is 1 + 1.
        test(halts) :- halt.
        test(later, blocked(no_time)) :- true.
        :- end_tests(sums).";
    let (mut machine, output) = crate::capturing(Machine::builder().inference_limit(200_000));
    assert!(machine.run_tests().unwrap().is_empty());
    machine.load("tests", text).unwrap();
    let results = machine.run_tests().unwrap();
    let outcomes: Vec<_> = results.iter().map(|it| (it.unit(), it.name(), it.outcome())).collect();
    use TestOutcome::{Failed, Passed, Skipped};
    let expected = [("right", Passed), ("wrong", Failed), ("halts", Failed), ("later", Skipped)];
    assert_eq!(outcomes, expected.map(|(name, outcome)| ("sums", name, outcome)));
    assert_eq!((results[0].output(), output.take().as_str()), ("hello", ""));
    assert_eq!(&text[results[1].location().unwrap().span()], "test(wrong, X == 3)");
    assert!(results[1].message().contains("expected: 3"), "{}", results[1].message());

    machine
        .load("tests", ":- begin_tests(u). test(loops) :- repeat, fail. :- end_tests(u).")
        .unwrap();
    assert!(matches!(machine.run_tests(), Err(Error::InferenceLimit)));
    machine.query("write(after)").first().unwrap();
    assert_eq!(output.take(), "after");
}
