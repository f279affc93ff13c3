//! The tracer, with its commands from a pipe.

use crate::support::{Folder, Run, project};

pub const PROGRAM: &str = "\
parent(a, b).
parent(a, c).
parent(c, d).
grandparent(X, Z) :- parent(X, Y), parent(Y, Z).
main :- trace, parent(c, X), notrace, parent(a, _), write(X).
";

/// Each port that it stopped at, with the command, and without its place.
fn ports(run: &Run) -> Vec<String> {
    let placeless = |line: &str| {
        let (port, command) = line.trim().split_once(" ? ")?;
        let goal = [" at p.pl", " by p.pl"].iter().find_map(|place| port.split_once(place));
        Some(format!("{} ? {command}", goal.map_or(port, |(goal, _)| goal)))
    };
    run.stderr.lines().filter_map(placeless).collect()
}

fn trace(input: &str) -> Run {
    Folder::with(&[("p.pl", PROGRAM)]).pipe(&["p.pl"], input)
}

#[test]
fn creeping_passes_all_four_ports() {
    let run = trace("trace, grandparent(a, Z).\nc\n\ncreep\nnotrace.\nparent(c, X).\n");
    let expected = [
        "Call: (1) grandparent(a,Z) ? creep",
        "Call: (2) parent(a,Y) ? creep",
        "Exit: (2) parent(a,b) ? creep",
        "Call: (2) parent(b,Z) ? creep",
        "Fail: (2) parent(b,Z) ? creep",
        "Redo: (2) parent(a,b) ? creep",
        "Exit: (2) parent(a,c) ? creep",
        "Call: (2) parent(c,Z) ? creep",
        "Exit: (2) parent(c,d) ? creep",
        "Exit: (1) grandparent(a,d) ? creep",
    ];
    assert_eq!(ports(&run), expected);
    assert_eq!(run.stdout, "Z = d.\ntrue.\nX = d.\n");
}

#[test]
fn skip_hides_the_inside_and_abort_ends_the_query() {
    let run = trace("trace.\ncatch(grandparent(a, _), _, true), write(no).\nc\ns\nc\nc\na\n");
    let expected = [
        "Call: (1) catch(grandparent(a,_A),_B,true) ? creep",
        "Call: (2) grandparent(a,_A) ? skip",
        "Exit: (2) grandparent(a,d) ? creep",
        "Exit: (1) catch(grandparent(a,d),_A,true) ? creep",
        "Call: (1) write(no) ? abort",
    ];
    assert_eq!(ports(&run), expected);
    assert_eq!(run.reports(0, "aborted").stdout, "true.\n");
}

#[test]
fn leap_goes_from_spy_point_to_spy_point_in_code_that_has_already_run() {
    let run = trace(
        "grandparent(a, _).\nspy(parent).\ngrandparent(c, _).\nl\nl\nl\nl\nnospy(parent/2).\nparent(c, _).\n",
    );
    let expected = [
        "* Call: (1) parent(c,_A) ? leap",
        "* Exit: (1) parent(c,d) ? leap",
        "* Call: (1) parent(d,_A) ? leap",
        "* Fail: (1) parent(d,_A) ? leap",
    ];
    assert_eq!(ports(&run), expected);
    trace("spy(absent/3).").reports(0, "no predicate absent/3");
}

#[test]
fn trace_works_in_the_middle_of_a_compiled_clause() {
    let run = Folder::with(&[("p.pl", PROGRAM)]).run(&["p.pl", "-g", "main"]);
    assert_eq!(ports(&run), ["Call: (1) parent(c,_A) ? creep", "Exit: (1) parent(c,d) ? creep"]);
    assert_eq!(run.stdout, "d");
}

#[test]
fn an_exception_has_a_port_and_goes_on() {
    let run = trace("trace, throw(up).\n");
    assert_eq!(ports(&run), ["Call: (1) throw(up) ? creep", "Exception: (1) throw(up) ? creep"]);
    run.reports(0, "exception `up`");
}

#[test]
fn tracing_changes_no_answer() {
    let program = "
        :- use_module(m).
        n(1).  n(2).  n(3).
        t(cut(X)) :- first(X).
        t(if(X)) :- ( n(X), X > 1 -> true ; X = none ).
        t(soft(X)) :- ( n(X) *-> X < 3 ; X = none ).
        t(local(X)) :- n(X), call(!), \\+ ( n(Y), !, Y > 1 ), ( ! -> true ).
        t(all(L)) :- findall(X, first(X), L).
        t(meta) :- twice(n(1)).
        t(caught(B)) :- catch(( n(X), X > 1, throw(X) ), B, true).
        t(frozen(Y)) :- freeze(X, n(Y)), first(X).
        t(or(X)) :- ( n(X), X > 1, ! ; X = none ).
        t(never).
        first(X) :- n(X), !.";
    let module =
        ":- module(m, [twice/1]).\n:- meta_predicate(twice(0)).\ntwice(G) :- G, G.\nn(_) :- fail.";
    let folder = Folder::with(&[("p.pl", program), ("m.pl", module)]);
    let [plain, traced] = ["t(X).", "trace, t(X)."].map(|query| folder.pipe(&["p.pl"], query));
    assert!(plain.stdout.ends_with("X = or(2).\n") && ports(&traced).len() > 50, "{plain:#?}");
    assert_eq!(traced.stdout, plain.stdout);
}

#[test]
fn leash_and_visible_choose_the_ports() {
    let run =
        trace("leash(-all), leash(+exit), visible(-call).\ntrace, parent(c, X), parent(X, _).\n");
    assert_eq!(ports(&run), ["Exit: (1) parent(c,d) ? creep"]);
    assert!(run.stderr.contains("Fail: (1) parent(d,") && !run.stderr.contains("Call"));
}

#[test]
fn a_port_has_the_line_of_its_goal_or_of_the_clause_that_answers() {
    let folder = Folder::with(&[("p.pl", "p(X) :-\n    q(X),\n    X > 1.\nq(1).\nq(2).")]);
    let run = folder.pipe(&["p.pl"], "leash(-all).\ntrace, p(Number).\n");
    let expected = [
        "Call: (1) p(Number)",
        "Call: (2) q(Number) at p.pl:2",
        "Exit: (2) q(1) by p.pl:4",
        "Call: (2) 1>1 at p.pl:3",
        "Fail: (2) 1>1 at p.pl:3",
        "Redo: (2) q(1) by p.pl:4",
        "Exit: (2) q(2) by p.pl:5",
        "Call: (2) 2>1 at p.pl:3",
        "Exit: (2) 2>1 at p.pl:3",
        "Exit: (1) p(2) by p.pl:1",
    ];
    assert_eq!(run.stderr.lines().map(str::trim).collect::<Vec<_>>(), expected);
}

#[test]
fn retry_goes_back_to_the_call_from_each_port() {
    let run = trace("trace, parent(a, X), X = c.\nc\nr\nc\nc\nc\nretry\nc\nc\nr\ns\nn\n");
    let expected = [
        "Call: (1) parent(a,X) ? creep",
        "Exit: (1) parent(a,b) ? retry",
        "Call: (1) parent(a,X) ? creep",
        "Exit: (1) parent(a,b) ? creep",
        "Call: (1) b=c ? creep",
        "Fail: (1) b=c ? retry",
        "Call: (1) b=c ? creep",
        "Fail: (1) b=c ? creep",
        "Redo: (1) parent(a,b) ? retry",
        "Call: (1) parent(a,X) ? skip",
        "Exit: (1) parent(a,b) ? notrace",
    ];
    assert_eq!(ports(&run), expected);
    assert_eq!(run.stdout, "X = c.\n");
}

#[test]
fn fail_gives_up_a_goal_with_its_other_answers_and_its_exception() {
    for (query, commands) in
        [("parent(a, _)", "f"), ("parent(a, _)", "c\nf"), ("throw(up)", "c\nfail")]
    {
        let run = trace(&format!("trace, {query}.\n{commands}\n"));
        assert!(ports(&run).last().unwrap().starts_with("Fail: (1)"), "{run:#?}");
        assert_eq!(run.stdout, "false.\n");
    }
}

#[test]
fn goals_and_variables_show_where_the_tracer_is() {
    let run = trace("trace, grandparent(a, Who).\nc\nc\nc\ng\nv\nn\n");
    let lines: Vec<_> =
        run.stderr.lines().filter(|line| !line.contains(" ? ")).map(str::trim).collect();
    assert_eq!(
        lines,
        ["(2) parent(b,Who) at p.pl:4", "(1) grandparent(a,Who)", "X = a", "Z = Who", "Y = b"]
    );
}

#[test]
fn a_spy_point_knows_its_compiled_callers() {
    let run = trace("spy(parent).\ngrandparent(a, _).\ng\nv\na\n");
    assert!(run.stderr.contains("in grandparent/2 at p.pl:4"), "{run:#?}");
    assert!(run.stderr.contains("compiled code, which keeps no names"), "{run:#?}");
}

#[test]
fn the_variables_of_a_recursion_are_named_apart() {
    let folder = Folder::with(&[("p.pl", "len([], 0).\nlen([_|T], N) :- len(T, M), N is M + 1.")]);
    let run = folder.pipe(&["p.pl"], "leash(-all).\ntrace, len([a, b], M).\n");
    for goal in ["(1) len([a,b],M)", "(2) len([b],M₁)", "(3) len([],M)"] {
        assert!(run.stderr.contains(goal), "{run:#?}");
    }
}

#[test]
fn the_goals_inside_a_lambda_are_traced() {
    let run = trace("leash(-all).\ntrace, maplist([X]>>(X > 0), [1]).\n");
    assert!(run.stderr.contains("Exit: (3) 1>0"), "{run:#?}");
}

#[test]
fn the_manuals_example_is_what_the_tracer_shows() {
    let page = std::fs::read_to_string(project("docs/prompt.md")).unwrap();
    let example = page.split("```").find(|block| block.contains("?- trace,")).unwrap();
    let ports: Vec<_> = example.lines().filter(|line| line.starts_with(' ')).collect();
    let query = example.lines().find_map(|line| line.strip_prefix("?- ")).unwrap();
    let commands: Vec<_> =
        ports.iter().filter_map(|line| Some(line.split_once(" ? ")?.1)).collect();
    let family = std::fs::read_to_string(project("prolog/examples/family.pl")).unwrap();
    let folder = Folder::with(&[("family.pl", &family)]);
    let run = folder.pipe(&["family.pl"], &format!("{query}\n{}\n", commands.join("\n")));
    assert_eq!(run.stderr.lines().collect::<Vec<_>>(), ports);
}
