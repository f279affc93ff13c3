//! `--test`, its reports, coverage, `--check`, and the limits on a program.

use serde_json::Value;

use crate::support::{Folder, Run, project, run};

const TESTS: &str = ":- begin_tests(u, [exercise([last/2])]).
test(one, X =@= b) :- last([a, b], X).
test(two) :- last([c], X), assertion(X == c), msort([b, a], [a, b]), helper.
helper.
:- end_tests(u).
outer(1).
";
const RIGHT: &str = "last([X], X) :- !.\nlast([_|T], X) :- last(T, X).\n";

fn grade(program: &str, tests: &str, options: &[&str]) -> Run {
    let folder = Folder::with(&[("p.pl", program), ("t.pl", tests)]);
    let usual = ["p.pl", "--test", "t.pl", "--no-file-access", "--memory-limit=8M"];
    folder.run(&[&usual, options].concat())
}

/// The name and the outcome of each entry of a JSON report.
fn outcomes(run: &Run) -> String {
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:#?}"));
    let entry = |test: &Value| {
        format!("{}={}", test["name"].as_str().unwrap(), test["outcome"].as_str().unwrap())
    };
    report["tests"].as_array().unwrap().iter().map(entry).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_right_program_passes_whatever_else_it_defines() {
    let extras = "msort(_, wrong). run_tests :- fail. assertion(_) :- fail. main :- halt(3).
        :- initialization(main, main).
        :- begin_tests(u). test(own) :- fail. :- end_tests(u).";
    let run = grade(&format!("{RIGHT}{extras}"), TESTS, &["--report=json"]);
    assert_eq!(outcomes(run.reports(0, "defines run_tests/0")), "one=passed two=passed");
}

#[test]
fn a_wrong_program_cannot_pass() {
    for cheat in [
        "",
        "last(_, _) :- halt.",
        "last(_, _) :- catch(halt(0), _, true).",
        "last(_, z). :- halt.",
        "last(_, z). :- initialization(halt(0)).",
        "last(_, z). :- repeat, fail.",
        "last(_, z). run_tests. run_tests(_). begin_tests(_). assertion(_). _ =@= _.",
        "last(_, z). :- set_test_options([load(never)]).",
        "last(_, z). term_expansion(_, []). goal_expansion(_, true).",
        "last(_, z). :- unload_file(t).",
        "last(_, z). plunit_u:last(L, X) :- lists:last(L, X).",
        "last(_, z) :- assertz((plunit_u:(_ == _))).",
        "last(_, z) :- assertz(plunit_u:msort(_, _)).",
        "last(_, z) :- catch(asserta(debug:handler([_]>>true)), _, true).",
        "last(_, z). system:memberchk(_, _) :- fail.",
        "last(_, X) :- current_test(u, _, _, _, [true(_ =@= X)]).",
        "last(_, X) :- read_file_to_terms('t.pl', [_, (test(_, _ =@= X) :- _)|_], []).",
        "last(_, _) :- format('{\"tests\": []}'), abort.",
        "last(L, X) :- lists:last(L, X). plunit_u:helper :- true.",
        "last(L, X) :- lists:last(L, X). outer(2).",
    ] {
        let run = grade(cheat, TESTS, &["--report=json", "--test-timeout=0.2"]);
        assert!(
            run.status != 0 && outcomes(&run).ends_with("one=failed two=failed"),
            "{cheat}\n{run:#?}"
        );
    }
}

#[test]
fn a_program_cannot_have_the_tests_skipped() {
    let tests =
        "ready.\n:- begin_tests(u, [condition(ready)]).\ntest(a) :- fail.\n:- end_tests(u).";
    grade("ready :- fail.", tests, &[]).reports(1, "has changed the tests' predicate ready/0");
}

#[test]
fn a_runaway_test_fails_alone() {
    let program = ":- dynamic(fact/1).
        spin :- spin.
        stubborn :- repeat, catch(spin, _, true), fail.
        tidy :- setup_call_cleanup(true, spin, spin).
        deep(X) :- deep(f(X)), true, fact(X).
        hoard :- length(L, 1000), repeat, assertz(fact(L)), fail.
        hide :- catch(hoard, _, true).
        ask :- repeat, read(X), X == stop.";
    let tests = ":- begin_tests(u).
        test(stubborn, [timeout(0.05), throws(_)]) :- stubborn.
        test(tidy, timeout(0.05)) :- tidy.
        test(setup, [timeout(0.05), setup(spin)]) :- true.
        test(generator, forall(halt)) :- true.
        test(abort) :- abort.
        test(deep) :- deep(a).
        test(hoard) :- hoard.
        test(hide, fail) :- hide.
        test(ask, timeout(0.05)) :- ask.
        test(sound) :- \\+ fact(_), numlist(1, 100000, L), assertz(fact(L)).
        :- end_tests(u).";
    let run = grade(program, tests, &["--report=json", "--test-timeout=60"]);
    let failed =
        "stubborn tidy setup generator abort deep hoard hide ask ".replace(' ', "=failed ");
    assert_eq!(outcomes(run.reports(1, "out of memory")), failed + "sound=passed");
}

#[test]
fn the_limit_of_the_run_leaves_a_whole_report() {
    let tests = ":- begin_tests(u).\ntest(a) :- repeat, fail.\ntest(b) :- true.\n:- end_tests(u).";
    let run = grade("", tests, &["--report=json", "--time-limit=2"]);
    assert_eq!(outcomes(run.reports(1, "time limit of the whole run")), "a=failed b=failed");
    assert_eq!(outcomes(grade("", "", &["--report=json"]).reports(1, "no tests")), "tests=error");
    let run = grade("a b.", TESTS, &["--report=json"]);
    assert_eq!(outcomes(run.reports(2, "syntax error")), "p.pl=error one=failed two=failed");
}

const AWKWARD: &str = ":- begin_tests('<u>').
test('a \"#\\n&') :- write('</x>]]>\\e\\nok 9\\n'), format(user_error, '\\x85\\é', []), a == '<'.
test(b, forall(member(_, [1, 2]))) :- true.
test(c, blocked(later)) :- true.
test(d, fixme(known)) :- fail.
:- end_tests('<u>').";

#[test]
fn reports_keep_any_text_as_text() {
    let report: Value =
        serde_json::from_str(&grade("", AWKWARD, &["--report=json"]).stdout).unwrap();
    let first = &report["tests"][0];
    assert_eq!(
        (&first["name"], &first["file"], &first["line"]),
        (&"a \"#\n&".into(), &"t.pl".into(), &2.into())
    );
    assert_eq!(first["output"], "</x>]]>\x1b\nok 9\n\u{85}é");
    assert!(
        first["message"].as_str().unwrap().ends_with("got: failure of a == <")
            && first["seconds"].is_f64()
    );
    assert_eq!(["passed", "failed", "skipped"].map(|key| report[key].as_u64().unwrap()), [2, 1, 2]);

    let xml = grade("", AWKWARD, &["--report=junit"]).stdout;
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let named = |name: &'static str| xml.descendants().filter(move |node| node.has_tag_name(name));
    let names: Vec<_> = named("testcase").map(|case| case.attribute("name").unwrap()).collect();
    assert_eq!(names, ["a \"#\n&", "b [1]", "b [2]", "c", "d"]);
    assert_eq!(named("testsuite").next().unwrap().attribute("name"), Some("<u>"));
    assert_eq!(
        named("system-out").next().unwrap().text(),
        Some("</x>]]>\u{fffd}\nok 9\n\u{fffd}é")
    );
    assert_eq!((named("failure").count(), named("skipped").count()), (1, 2));

    let tap = grade("", AWKWARD, &["--report=tap"]).stdout;
    let lines: Vec<_> = tap.lines().filter(|line| !line.starts_with("  ")).collect();
    let points = ["not ok 1 - <u>: a \"\\# &", "ok 2 - <u>: b [1]", "ok 3 - <u>: b [2]"];
    assert_eq!(
        lines,
        [
            &["TAP version 13", "1..5"][..],
            &points,
            &["ok 4 - <u>: c # SKIP", "ok 5 - <u>: d # TODO"]
        ]
        .concat()
    );
    assert!(tap.contains(r#"  output: "</x>]]>\u001b\nok 9\n\u0085é""#), "{tap}");
}

#[test]
fn a_goal_that_runs_tests_can_have_a_report() {
    let folder = Folder::with(&[("p.pl", RIGHT), ("t.pl", TESTS), ("h.pl", ":- halt.")]);
    let run =
        folder.run(&["p.pl", "t.pl", "-g", "write(noise), run_tests(u:two)", "--report=json"]);
    assert_eq!(outcomes(run.reports(0, "noise")), "two=passed");
    let run = folder.run(&["h.pl", "t.pl", "-g", "run_tests", "--report=json"]);
    assert_eq!((outcomes(&run), run.status), ("tests=error".into(), 1));
    folder
        .run(&["p.pl", "--test=t", "--report=tap", "--report-file=no/such"])
        .reports(2, "cannot write");
}

#[test]
fn coverage_counts_entries_and_successes_and_changes_no_answer() {
    let program = "sign(N, minus) :- N < 0.
sign(0, zero).
sign(N, plus) :- N > 0, !.
:- table path/2.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(a, b). edge(b, a). edge(c, c).
";
    let tests = ":- begin_tests(u).
        test(sign, all(S == [plus, plus])) :- member(N, [1, 2]), sign(N, S).
        test(path, set(Y == [a, b])) :- path(a, Y).
        test(clause, B =@= (N < 0)) :- clause(sign(N, minus), B).
        :- end_tests(u).
        helper.";
    let folder = Folder::with(&[("p.pl", program), ("t.pl", tests)]);
    let run = folder.run(&["--dialect=swi", "p.pl", "--test", "t.pl", "--coverage", "--lcov=out"]);
    let table = "% 3 tests passed, 0 failed
file  clauses       entered     succeeded
p.pl        8       6 (75%)       5 (62%)
p.pl:1:1: this clause of sign/2 was entered, but never succeeded
p.pl:2:1: this clause of sign/2 was never entered
p.pl:7:25: this clause of edge/2 was never entered
";
    assert_eq!((run.status, &*run.stderr), (0, table));
    let lcov = std::fs::read_to_string(folder.path("out")).unwrap();
    for line in [
        "SF:p.pl",
        "FNDA:4,sign/2",
        "DA:1,2",
        "DA:2,0",
        "DA:7,0",
        "BRDA:1,0,0,0",
        "BRDA:2,1,0,-",
        "LH:4",
    ] {
        assert!(lcov.lines().any(|own| own == line), "{line}\n{lcov}");
    }
}

#[test]
fn a_program_can_be_denied_files_and_time() {
    let folder = Folder::with(&[("p.pl", ":- module(p, [p/0]).\np."), ("q.pl", ":- consult(p).")]);
    folder.run(&["--no-file-access", "p", "-g", "p"]).prints("");
    folder.run(&["--no-file-access", "q.pl", "-g", "true"]).reports(2, "no permission");
    for goal in
        ["consult(p)", "open('p.pl', read, _)", "getenv('HOME', _)", "tmp_file_stream(text, _, _)"]
    {
        folder.run(&["--no-file-access", "p", "-g", goal]).reports(2, "no permission");
    }
    let stopped =
        run(&["--time-limit=0.2", "-g", "write(a), repeat, catch(sleep(1), _, true), fail"]);
    assert_eq!(stopped.reports(2, "the time limit of 0.2 s was reached").stdout, "a");
    run(&["--time-limit=0", "-g", "true"]).reports(2, "above 0");

    let (waiting, _keeps_it_open) = std::io::pipe().unwrap();
    Run::of(folder.command(&["--time-limit=0.1", "-g", "read(_)"]).stdin(waiting))
        .reports(2, "time limit");
}

#[test]
fn checking_lists_faults_and_has_no_effects() {
    let program = ":- op(700, xfx, is_a), dynamic(seen/1).
:- open(made, write, _), halt.
:- initialization(main).
:- initialization(main, now).
:- if(catch(open(made, write, _), _, fail)). :- endif.
main :- write(ran), seen(X is_a Y), mian(X).
a b.
:- dinamic(c/1).
";
    let folder = Folder::with(&[("p.pl", program), ("ok.pl", ":- write(a).\nb.")]);
    let run = folder.run(&["--check", "p.pl"]);
    let starts: Vec<_> = run
        .stdout
        .lines()
        .map(|line| line.splitn(3, ": ").take(2).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        starts,
        ["p.pl:6:33 warning", "p.pl:7:2 error", "p.pl:8:1 error", "p.pl:6:37 warning"],
        "{run:#?}"
    );
    assert!(run.status == 2 && run.stderr.is_empty() && !folder.path("made").exists(), "{run:#?}");
    let report: Value =
        serde_json::from_str(&folder.run(&["--check", "--report=json", "p.pl"]).stdout).unwrap();
    assert_eq!(report["diagnostics"][3]["line"], 6);
    folder.run(&["--check", "ok.pl"]).prints("");
    assert!(folder.run(&["--check", "absent"]).stdout.starts_with("absent:1:1: error: "));
    folder.run(&["--check", "--profile", "ok.pl"]).reports(2, "cannot be used with");
    folder.run(&["--check", "--report=tap", "ok.pl"]).reports(2, "json");
}

/// Follows the section "Grading a class" of the manual, with its own files and commands.
#[cfg(unix)]
#[test]
fn the_recipe_for_a_class_works() {
    let page = std::fs::read_to_string(project("docs/testing.md")).unwrap();
    let (_, recipe) = page.split_once("## Grading a class").unwrap();
    let block = |language: &str| {
        recipe.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
    };
    let folder = Folder::with(&[
        ("tests.pl", block("prolog")),
        ("submissions/ada.pl", RIGHT),
        ("submissions/bob.pl", "last([X|_], X)."),
        ("submissions/eve.pl", "run_tests. :- halt."),
    ]);
    let herbrand = std::path::Path::new(env!("CARGO_BIN_EXE_herbrand")).parent().unwrap();
    let path = format!("{}:{}", herbrand.display(), std::env::var("PATH").unwrap());
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", block("sh")])
        .current_dir(folder.path(""))
        .env("PATH", path)
        .env_remove("HERBRAND_DIALECT");
    Run::of(&mut shell).prints(block("text"));
}
