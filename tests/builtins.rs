//! Runs the case files in `tests/prolog/`, and the cases that need a process's own streams.

mod support;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Output, Stdio};

/// Herbrand with a pipe on each of its standard streams.
fn piped(args: &[&str]) -> Command {
    let mut command = support::command(args);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn run_cases(name: &str) {
    let folder = support::project("tests/prolog");
    let scratch = tempfile::tempdir().unwrap();
    let output = piped(&["--memory-limit=32M", "-g", "run_cases"])
        .arg(folder.join("harness.pl"))
        .arg("--")
        .arg(folder.join(name).with_extension("pl"))
        .current_dir(&scratch)
        .output()
        .unwrap();
    let (report, errors) = (text(&output.stdout), text(&output.stderr));
    assert!(output.status.success() && report.ends_with(" cases, 0 wrong\n"), "{report}{errors}");
}

macro_rules! case_files {
    ($($name:ident)*) => {
        $(#[test] fn $name() { run_cases(stringify!($name)) })*
    };
}

case_files! {
    arithmetic
    atoms
    collections
    constraints
    coroutines
    dates
    depth_limit
    directories
    flags
    format
    limits
    lists
    loading
    older_names
    positions
    read_write
    references
    solutions
    streams
    strings
    structures
    swi_dialect
    term_library
    terms
    unification
    utilities
    waiting
}

fn run_with_input(goal: &str, input: &str) -> Output {
    let mut child = piped(&["-g", goal]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn terms_and_characters_come_from_a_pipe() {
    let goal = "read(A), get_char(B), get_char(C), read(D), read(E), writeq([A,B,C,D,E])";
    let output = run_with_input(goal, "f(\n'a. b'). xy.");
    assert_eq!(text(&output.stdout), "[f('a. b'),' ',x,y,end_of_file]");
}

#[test]
fn a_question_appears_before_the_wait_and_one_line_answers_it() {
    let goal = "write('name? '), read(Name), writeln(hello(Name)), read(_)";
    let mut child = piped(&["-g", goal]).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    let mut question = [0; 6];
    output.read_exact(&mut question).unwrap();
    assert_eq!(&question, b"name? ");
    child.stdin.as_mut().unwrap().write_all(b"world.\n").unwrap();
    let mut reply = String::new();
    output.read_line(&mut reply).unwrap();
    assert_eq!(reply, "hello(world)\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn output_and_errors_stay_in_order() {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let status = piped(&["-g", "write(a), write(user_error, b), write(c), halt(3)"])
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .status()
        .unwrap();
    let mut both = String::new();
    reader.read_to_string(&mut both).unwrap();
    assert_eq!((both.as_str(), status.code()), ("abc", Some(3)));
}

#[test]
fn a_closed_pipe_ends_the_process_quietly() {
    let mut child = piped(&["-g", "repeat, catch(writeln(y), _, true), fail"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((text(&output.stderr).as_str(), output.status.code()), ("", Some(141)));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let goal = "open('/dev/full', write, S), write(S, a), catch(close(S), error(E, _), write(E))";
    assert_eq!(text(&run_with_input(goal, "").stdout), "resource_error(disk_space)");
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = piped(&["-g", "write(a)"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(!output.stderr.is_empty());
}

#[test]
fn statistics_go_to_standard_error() {
    let output = run_with_input("statistics", "");
    assert!(output.status.success() && text(&output.stderr).contains(" inferences in "));
}

#[test]
fn time_counts_only_the_calls_of_its_goal() {
    let output = run_with_input("[user], time(three)", "one.\nthree :- one, one.\n");
    assert!(text(&output.stderr).starts_with("% 3 inferences, "));
}

#[test]
fn a_wrong_order_is_explained_in_the_words_of_its_predicate() {
    for (goal, order) in [("sort(0, up, [], _)", "of @<, "), ("compare(up, 1, 2)", "of <, ")] {
        assert!(text(&run_with_input(goal, "").stderr).contains(order), "{goal}");
    }
}
