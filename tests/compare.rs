//! `herbrand compare`, run as a user runs it.

mod support;

use serde_json::{Value, json};
use support::{Folder, Run};

const PROGRAM: &str = "\
eq(Same, Same).
nest(Inner, f(Inner, _)).
chain :- other, Left = g(Right), Right = h(Left).
other.
library :- other, member(X, [f(X)]).
:- dynamic(stored/2).
stored(Key, Key).
caught :- catch(throw(X-X), Y-f(Y), true).
spin :- X = f(X), repeat, write(again), nl, fail.
spin.
grow(X) :- grow([X|X]).
trap :- ( X = f(X) -> grow(a) ; true ).
fresh(0, []) :- !.
fresh(N, [_|Rest]) :- M is N - 1, fresh(M, Rest).
carry([], _).
carry([Slot|Slots], Term) :- Slot = Term, carry(Slots, Term).
run(N) :- fresh(N, Slots), numlist(1, N, Term), carry(Slots, Term).
tower(0, T, T) :- !.
tower(N, T, Top) :- M is N - 1, tower(M, f(T, T), Top).
by_flag(Off, On) :- ( current_prolog_flag(occurs_check, false) -> Off ; On ).
";

fn compare(program: &str, args: &[&str]) -> (Run, Folder) {
    let folder = Folder::with(&[("p.pl", program)]);
    (folder.run(&[&["compare", "p.pl"], args].concat()), folder)
}

fn text(program: &str, args: &[&str]) -> String {
    let (run, _) = compare(program, args);
    assert!(run.status == 0 && run.stderr.is_empty(), "{args:?}: {run:#?}");
    run.stdout
}

fn report_on(program: &str, goal: &str, args: &[&str]) -> Value {
    serde_json::from_str(&text(program, &[&["--json", "--runs=1", "-g", goal], args].concat()))
        .unwrap()
}

fn report(goal: &str, args: &[&str]) -> Value {
    report_on(PROGRAM, goal, args)
}

fn outcomes(report: &Value) -> [&str; 2] {
    ["off", "on"].map(|mode| report["modes"][mode]["outcome"].as_str().unwrap())
}

#[test]
fn the_type_checker_needs_the_check() {
    let report =
        text(include_str!("../prolog/examples/type_checker.pl"), &["-g", "main", "--textbook"]);
    let expected = [
        "median of 5 interleaved runs",
        "Outcome: the same\nAnswers: the same\nOutput: different, first in line 4\n",
        "  check on:  self_application has no type\n",
        "needed the occurs check, first at p.pl:14 in lookup/3, binding Type to (Type->A).",
        "Checking costs most in:",
    ];
    let rows =
        "textbook,time,spread,ratio,inferences,peak memory,checks run,cells visited,cycles refused";
    for part in expected.into_iter().chain(rows.split(',')) {
        assert!(report.contains(part), "no {part:?} in {report}");
    }
    assert!(!report.contains("identity"), "the program's output is captured: {report}");
}

#[test]
fn a_sound_program_never_needs_it() {
    let report = report("run(200), X is random(1000000), write(X)", &["--textbook"]);
    assert_eq!(report["same"], json!({"outcome": true, "answers": true, "output": true}));
    assert_eq!(report["verdict"]["needed"], false);
    assert_eq!(report["notes"], json!([]));
    let [off, on, textbook] = ["off", "on", "textbook"].map(|mode| &report["modes"][mode]);
    let visits = |mode: &Value| mode["cells_visited"].as_u64().unwrap();
    assert!(visits(off) == 0 && visits(on) > 0 && visits(textbook) > 10 * visits(on));
    assert!(off["inferences"] == on["inferences"] && on["inferences"].as_u64() > Some(400));
    assert!(off["ratio"].is_null() && on["ratio"].is_f64() && on["seconds"]["runs"] == 1);
    let clauses = report["costliest_clauses"].as_array().unwrap();
    assert_eq!((&clauses[0]["line"], &clauses[0]["predicate"]), (&json!(16), &json!("carry/2")));
    assert_eq!(clauses.iter().map(visits).sum::<u64>(), visits(on));
}

#[test]
fn the_verdict_names_the_clause_and_the_binding() {
    let cases = [
        ("eq(a, a), eq(A, f(A))", "at p.pl:1 in eq/2, binding Same to f(Same)"),
        ("nest(Q, Q)", "at p.pl:2 in nest/2, binding Inner to f(Inner,A)"),
        ("chain", "at p.pl:3 in chain/0, binding Right to h(g(Right))"),
        ("library", "at p.pl:5 in library/0, binding A to f(A)"),
        ("stored(Z, [Z])", "at p.pl:7 in stored/2, binding Key to [Key]"),
        ("caught", "at p.pl:8 in caught/0, binding A to f(A)"),
        ("Own = f(Own, Else)", "in the goal itself, binding Own to f(Own,Else)"),
        (
            "assertz((new(X) :- X = s(X))), new(_)",
            "in an asserted clause of new/1, binding A to s(A)",
        ),
        (
            "\\+ unify_with_occurs_check(X, f(X)), eq(Y, g(Y))",
            "at p.pl:1 in eq/2, binding Same to g(Same)",
        ),
    ];
    for (goal, place) in cases {
        let expected = format!("This run needed the occurs check, first {place}.");
        assert_eq!(report(goal, &[])["verdict"]["text"], expected, "{goal}");
    }
    assert_eq!(report("unify_with_occurs_check(X, f(X))", &[])["verdict"]["needed"], false);
    let loading = report_on("eq(X, X).\n:- ignore(eq(Y, f(Y))).", "true", &[]);
    let refusal = json!({"file": "p.pl", "line": 1, "predicate": "eq/2", "while_loading": true, "variable": "A", "term": "f(A)"});
    assert_eq!(loading["verdict"]["first_refusal"], refusal);
}

#[test]
fn answers_are_compared_up_to_renaming() {
    let same = |goal, args| report(goal, args)["same"]["answers"].as_bool().unwrap();
    assert!(same("by_flag(X = f(_A, _B, _A), X = f(_B, _C, _B))", &[]));
    assert!(!same("by_flag(X = f(_A, _A), X = f(_A, _B))", &[]));
    assert!(same("by_flag((_S = g(_V), X = f(_S, _S)), X = f(g(_V), g(_V)))", &[]));
    assert!(same("tower(200, _, X)", &[]));
    assert!(!same("by_flag(tower(200, a, X), tower(200, b, X))", &[]));
    assert!(same("X = 1 ; X = f(X)", &[]));
    let all = report("X = 1 ; X = f(X)", &["--all"]);
    assert_eq!(
        all["first_difference"]["answers"],
        json!({"position": 2, "off": "X = f(X)", "on": null})
    );
    let late = report("between(1, 10001, X) ; X = f(X)", &["--all"]);
    assert!(late["same"]["answers"] == false && late["first_difference"]["answers"].is_null());
}

#[test]
fn output_is_compared_up_to_the_numbers_of_variables() {
    let same = |off: &str, on: &str| {
        report(&format!("by_flag(write('{off}'), write('{on}'))"), &[])["same"]["output"] == true
    };
    assert!(same("f(_12,_7,_12)", "f(_3,_456,_3)"));
    for (off, on) in
        [("f(_1,_1)", "f(_1,_2)"), ("a_1", "a_2"), ("_1a", "_2a"), ("a", "a\\n"), ("1", "2")]
    {
        assert!(!same(off, on), "{off} and {on}");
    }
}

#[test]
fn every_ending_is_a_result() {
    let endless = report("spin", &["--timeout=1"]);
    assert_eq!(outcomes(&endless), ["timeout", "success"]);
    assert_eq!(endless["same"], json!({"outcome": false, "answers": null, "output": false}));
    assert!(
        endless["modes"]["off"]["seconds"].is_null() && endless["modes"]["on"]["ratio"].is_null()
    );
    for (goal, more) in
        [("repeat", "--all"), ("call_cleanup(sleep(999), sleep(999))", "--textbook")]
    {
        let unknown = report(goal, &["--timeout=0.1", more]);
        assert_eq!(outcomes(&unknown), ["timeout"; 2]);
        assert!(unknown["verdict"]["needed"].is_null() && unknown["same"]["outcome"].is_null());
    }
    assert_eq!(
        outcomes(&report_on(":- repeat, fail.", "true", &["--timeout=0.1"])),
        ["timeout"; 2]
    );
    assert_eq!(outcomes(&report("trap", &["--memory-limit=1M"])), ["out_of_memory", "success"]);
    assert_eq!(outcomes(&report("abort", &[])), ["abort"; 2]);
    let halting = report("X = f(X) -> halt(3) ; halt(4)", &[]);
    assert!(halting["modes"]["off"]["halt_status"] == 3 && halting["same"]["outcome"] == false);
    assert_eq!(outcomes(&report("X = f(X), throw(X)", &[])), ["error", "failure"]);
    assert_eq!(
        outcomes(&report(r#"read(end_of_file), string("a")"#, &["--dialect=swi"])),
        ["success"; 2]
    );
}

#[test]
fn the_programs_own_flag_is_overridden() {
    let report = report_on(":- set_prolog_flag(occurs_check, true).", "X = f(X)", &[]);
    assert_eq!(outcomes(&report), ["success", "failure"]);
    assert!(report["notes"].to_string().contains("sets the flag"));
}

#[test]
fn a_sweep_charts_each_size() {
    let sweep = &report("run(N)", &["--sweep", "N=200,20", "--textbook"])["sweep"];
    let [small, large] = [0, 1].map(|index| &sweep["points"][index]);
    assert!(sweep["variable"] == "N" && small["value"] == 20 && large["value"] == 200);
    let visits = |point: &Value| point["modes"]["textbook"]["cells_visited"].as_u64().unwrap();
    assert!(visits(large) > 50 * visits(small) && sweep["growth"]["on"].is_f64());

    let args = ["-g", "run(N), 0 < N", "--runs=2", "--sweep=N=10,1000", "--svg=chart.svg"];
    let (Run { stdout: chart, .. }, folder) = compare(PROGRAM, &args);
    let bars = |bar| chart.lines().filter(|line| line.contains(bar)).count();
    assert_eq!((bars('░'), bars('█')), (2, 2), "{chart}");
    let svg = std::fs::read_to_string(folder.path("chart.svg")).unwrap();
    assert!(svg.starts_with("<svg ") && svg.contains("0 &lt; N") && svg.contains(">1,000<"));
    assert!(svg.matches("<circle").count() == 4 && !svg.contains("NaN"));
}

#[test]
fn progress_shows_on_a_terminal() {
    let mut command = support::command(&["compare", "-g", "sleep(999)", "--timeout=0.7"]);
    command.env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_string("observing").unwrap();
    terminal.exp_string("Verdict").unwrap();
}

#[test]
fn bad_input_is_named() {
    let cases: [(&str, &[&str], &str); 13] = [
        (":- X = f(X) -> true ; throw(only_checked).", &["-g", "true"], "only_checked"),
        ("", &[], "--goal"),
        ("", &["-g", "f("], "syntax error"),
        ("a(.", &["-g", "true"], "p.pl:1"),
        (":- abort.", &["-g", "true"], "aborts while it loads"),
        (":- halt.", &["-g", "true"], "halts while it loads"),
        ("", &["absent.pl", "-g", "true"], "absent.pl"),
        ("", &["-g", "true", "--runs=0"], "--runs"),
        ("", &["-g", "true", "--timeout=nan"], "positive number of seconds"),
        ("", &["-g", "true", "--svg=a.svg"], "--sweep"),
        ("", &["-g", "true", "--sweep=N=1"], "no variable N"),
        ("", &["-g", "N = _", "--sweep=N=1,x"], "`x` is not a positive integer"),
        ("", &["-g", "N = _", "--sweep=N=1", "--svg=absent/a.svg"], "cannot write absent/a.svg"),
    ];
    for (program, args, cause) in cases {
        compare(program, args).0.reports(2, cause);
    }
}
