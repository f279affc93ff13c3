//! `profile/1,2` and `--profile`. Only counts are compared, since times vary.

use crate::support::{Folder, run_program};

const PROGRAM: &str = "\
digit(1). digit(2). digit(3).
:- dynamic(stored/1).
stored(a). stored(b).
first(X) :- digit(X), !.
loop(0) :- !.
loop(N) :- first(_), M is N - 1, loop(M).
all :- digit(_), stored(_), fail.
all.
deep(0) :- !.
deep(N) :- digit(_), M is N - 1, deep(M), first(_).
either(X) :- digit(X).
either(none).
spin(Seconds) :- get_time(Start), repeat, loop(100), get_time(Now), Now - Start > Seconds, !.
";

/// The calls, redos and choice points left of a predicate, and the line of its callers.
fn row<'r>(report: &'r str, predicate: &str) -> (Vec<&'r str>, &'r str) {
    let mut lines = report.lines().skip_while(|line| !line.ends_with(&format!("  {predicate}")));
    let figures = lines.next().unwrap_or_else(|| panic!("no {predicate} in\n{report}"));
    (figures.split_whitespace().skip(1).take(3).collect(), lines.next().unwrap_or("").trim())
}

fn report(goal: &str) -> String {
    let run = run_program(PROGRAM, goal);
    assert_eq!(run.status, 0, "{run:#?}");
    run.stdout
}

#[test]
fn calls_are_counted_by_caller_in_code_that_has_already_run() {
    let report = report("loop(5), profile((loop(1000), maplist(first, [1, 1])))");
    assert_eq!(
        row(&report, "loop/1"),
        (vec!["1,001", "0", "0"], "from itself (1,000), call/N (1)")
    );
    assert_eq!(row(&report, "first/1").1, "from loop/1 (1,000), call/N (2)");
}

#[test]
fn choice_points_and_redos_go_to_the_predicate_that_owns_them() {
    let report = report("profile((loop(10), all))");
    assert_eq!(row(&report, "digit/1").0, ["11", "2", "12"]);
    assert_eq!(row(&report, "stored/1").0, ["3", "3", "3"]);
    assert_eq!(row(&report, "first/1").0, ["10", "0", "0"]);
    // Its first clause fails before it has exited.
    assert_eq!(row(&report, "all/0").0, ["1", "0", "0"]);
}

#[test]
fn a_choice_point_is_counted_once_under_others_and_through_a_recursion() {
    assert_eq!(row(&report("profile(deep(1000))"), "digit/1").0, ["2,000", "0", "2,000"]);
    assert_eq!(row(&report("profile(either(_))"), "either/1").0, ["1", "0", "1"]);
}

#[test]
fn the_report_comes_on_failure_and_on_an_exception_and_counts_start_afresh() {
    let text =
        report("\\+ profile((loop(3), fail)), catch(profile((loop(1), throw(up))), up, true)");
    let (first, second) = text.split_at(text.rfind("time  calls").unwrap());
    assert_eq!((row(first, "loop/1").0[0], row(second, "loop/1").0[0]), ("4", "2"));
}

#[test]
fn it_binds_the_first_answer_and_nests() {
    let text = report("profile(profile(digit(X))), write(x(X))");
    assert!(text.matches("predicate\n").count() == 1 && text.ends_with("x(1)"), "{text}");
}

#[test]
fn bad_options_are_errors() {
    for (options, error) in [
        ("[top(0)]", "type_error(positive_integer,0)"),
        ("[colour(red)]", "domain_error(profile_option,colour(red))"),
        ("[stacks('no/such')]", "existence_error(source_sink,'no/such')"),
    ] {
        run_program("", &format!("catch(profile(true, {options}), error(E, _), writeq(E))"))
            .prints(error);
    }
    assert!(report("profile(loop(1), [top(1)])").contains("more; the option top(N)"));
}

#[test]
fn the_command_profiles_a_whole_run_and_writes_folded_stacks() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let run = folder.run(&["p.pl", "--profile-stacks=out", "-g", "spin(0.2), all, halt(3)"]);
    assert_eq!((run.status, run.stdout.as_str()), (3, ""));
    assert_eq!(row(&run.stderr, "all/0").0[0], "1");
    let stacks = std::fs::read_to_string(folder.path("out")).unwrap();
    assert!(stacks.lines().all(|line| line.rsplit_once(' ').unwrap().1.parse::<u64>().is_ok()));
    assert!(stacks.contains("spin/1;loop/1"), "{stacks}");
    folder
        .run(&["p.pl", "--profile-stacks=no/such", "-g", "true"])
        .reports(2, "cannot write no/such");
}
