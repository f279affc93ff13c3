//! Options, arguments and exit statuses.

use std::process::Stdio;

use crate::support::{Folder, Run, command, run, run_program};

const SHOW_ARGV: &str = "main :- current_prolog_flag(argv, Words), writeq(Words).\n";

#[test]
fn help_and_version() {
    run(&["--version"]).prints(concat!("herbrand ", env!("CARGO_PKG_VERSION"), "\n"));
    let help = run(&["--help"]).stdout;
    for word in ["--goal", "--occurs-check", "--memory-limit", "--dialect", "Exit status"] {
        assert!(help.contains(word), "{help}");
    }
}

#[test]
fn files_load_in_order_before_any_goal_wherever_the_options_stand() {
    let folder = Folder::with(&[("a.pl", ":- write(a)."), ("b.pl", ":- write(b).")]);
    folder.run(&["-g", "write(1)", "b.pl", "-g", "write(2).", "a"]).prints("ba12");
}

#[test]
fn a_goal_runs_once_and_a_failure_ends_the_run() {
    run(&["-g", "member(X, [1,2]), write(X)"]).prints("1");
    let failed = run(&["-g", "write(a)", "-g", "fail", "-g", "write(b)"]);
    assert_eq!(failed.reports(1, "`fail` failed").stdout, "a");
}

#[test]
fn errors_and_bad_usage_give_2() {
    assert_eq!(run(&["-g", "write(a), throw(x)"]).reports(2, "exception `x`").stdout, "a");
    run(&["-g", "foo("]).reports(2, "<goal>:1:4");
    run(&["absent.pl", "-g", "true"]).reports(2, "`absent.pl` does not exist");
    run(&["--frobnicate"]).reports(2, "--frobnicate");
    run(&["--occurs-check=maybe"]).reports(2, "false, true, error");
    run(&["--memory-limit=lots"]).reports(2, "512M");
}

#[test]
fn a_load_error_gives_2_and_the_goals_still_run() {
    for goal in ["b", "b, halt", "b, fail"] {
        assert_eq!(run_program("a(.\nb :- write(b).", goal).reports(2, "p.pl:1:").stdout, "b");
    }
    run_program(":- fail.\np(Unused).", "true").reports(0, "warning");
}

#[test]
fn halt_gives_its_status_and_flushes_every_stream() {
    let folder = Folder::with(&[(
        "p.pl",
        ":- tell(out), write(kept), write(user_output, a), halt(7).\n:- write(b).",
    )]);
    let halted = folder.run(&["p.pl", "-g", "write(c)"]);
    assert_eq!((halted.status, &*halted.stdout), (7, "a"));
    assert_eq!(std::fs::read_to_string(folder.path("out")).unwrap(), "kept");
    assert_eq!(run(&["-g", "catch(halt(3), _, true)"]).status, 3);
}

#[test]
fn main_runs_after_loading_and_exits_like_a_goal() {
    let run_main = |rest: &str| {
        let folder = Folder::with(&[("p.pl", &format!(":- initialization(main, main).\n{rest}"))]);
        folder.pipe(&["p.pl", "--", "a b", "1", "-g"], "write(never).")
    };
    run_main(SHOW_ARGV).prints("['a b','1','-g']");
    run_main("main([First|_]) :- write(First).").prints("a b");
    run_main("main :- fail.").reports(1, "`main` failed");
    run_main("main :- atom_length(_, _).").reports(2, "in main/0 at p.pl:2");
    run_main("").reports(2, "unknown procedure main/0");
}

#[test]
fn the_plain_words_after_a_script_are_its_arguments() {
    let script = format!("#!/usr/bin/env herbrand\n:- initialization(main, main).\n{SHOW_ARGV}");
    let folder = Folder::with(&[("script", &script)]);
    folder
        .run(&["script", "x.pl", "--dialect=swi", "-5", "", "--", "-v"])
        .prints("['x.pl','-5','','-v']");
}

#[test]
fn options_set_up_the_machine() {
    run(&["-g", "X = f(X)"]).prints("");
    run(&["-g", "X = f(X)", "--occurs-check=true"]).reports(1, "failed");
    run(&["--occurs-check", "error", "-g", "X = f(X)"]).reports(2, "occurs check");
    run(&["--dialect=swi", "-g", "X is 4/2, write(\"a\"-X)"]).prints("a-2");
    run(&["--memory-limit=2m", "-g", "length(_, 1000000)"]).reports(2, "limit of 2M");
    Folder::with(&[]).pipe(&["-i", "-g", "assertz(p(1))"], "p(X).").prints("X = 1.\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&["-g", "repeat, catch(writeln(y), _, true), fail"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let goals = ["-gwrite(a)", "-gwrite(a), halt", "-grepeat, write(a), fail"];
    for word in goals.into_iter().chain(["--help", "--version"]) {
        let full = std::fs::File::create("/dev/full").unwrap();
        Run::of(Folder::with(&[]).command(&[word]).stdout(full)).reports(2, "space");
    }
}

#[cfg(unix)]
#[test]
fn words_that_are_not_utf8_are_refused_or_replaced() {
    use std::os::unix::ffi::OsStrExt;
    let word = std::ffi::OsStr::from_bytes(b"a\xff");
    let folder = Folder::with(&[("p.pl", SHOW_ARGV)]);
    Run::of(folder.command(&[]).arg(word)).reports(2, "UTF-8");
    Run::of(folder.command(&["-g"]).arg(word)).reports(2, "UTF-8");
    Run::of(folder.command(&["p.pl", "-g", "main", "--"]).arg(word)).prints("['a\u{fffd}']");
}

#[test]
fn the_environment_gives_the_default_dialect() {
    let with = |value: &str, args: &[&str]| Run::of(command(args).env("HERBRAND_DIALECT", value));
    let goal = ["-g", "writeq(\"a\")"];
    with("swi", &goal).prints("\"a\"");
    with("", &goal).prints("[97]");
    with("swi", &[goal[0], goal[1], "--dialect=iso"]).prints("[97]");
    with("swi", &["unify", "X = \"a\""]).prints("X = \"a\"\n");
    for args in [&goal[..], &["compare", "-g", "true"], &["unify", "a = a"]] {
        with("gnu", args).reports(2, "HERBRAND_DIALECT is `gnu`");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_default_memory_limit_yields_to_the_systems() {
    let confined = |args: &[&str]| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "ulimit -v 1000000 && exec \"$0\" \"$@\""]);
        Run::of(shell.arg(command(&[]).get_program()).args(args))
    };
    let goal = "statistics(stack_limit, L), L < 2^30, L >= 2^23, numlist(1, 100000, _), write(ok)";
    confined(&["-g", goal]).prints("ok");
    confined(&["-g", goal, "--memory-limit=1G"]).reports(2, "lower --memory-limit");
}
