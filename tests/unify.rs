//! `herbrand unify`, through the binary.

mod support;

use support::{Folder, Run};

const LINEAR: [&str; 3] = ["trail", "multiequations", "union-find"];
const EXPONENTIAL: [&str; 3] = ["robinson", "triangular", "rules"];

/// The exit status, standard output and standard error.
fn unify_with_input(arguments: &[&str], input: &str) -> (i32, String, String) {
    let Run { status, stdout, stderr } =
        Folder::with(&[]).pipe(&[&["unify"], arguments].concat(), input);
    (status, stdout, stderr)
}

#[track_caller]
fn prints(arguments: &[&str], status: i32, expected: &str) {
    let expected = (status, expected.to_owned(), String::new());
    assert_eq!(unify_with_input(arguments, ""), expected, "{arguments:?}");
}

#[track_caller]
fn all_print(arguments: &[&str], status: i32, expected: &str) {
    for algorithm in LINEAR.into_iter().chain(EXPONENTIAL) {
        prints(&[&["--algorithm", algorithm], arguments].concat(), status, expected);
    }
}

#[track_caller]
fn refuses(arguments: &[&str], input: &str, cause: &str) {
    let (status, output, errors) = unify_with_input(arguments, input);
    assert_eq!((status, output.as_str()), (2, ""));
    assert!(errors.contains(cause), "{errors}");
}

fn chains(n: usize) -> String {
    let chain = |x| (0..n).map(move |i| format!("{x}{} = f({x}{i},{x}{i}).\n", i + 1));
    chain('X').chain(chain('Y')).chain([format!("X{n} = Y{n}.\n")]).collect()
}

#[test]
fn unifiers_are_in_solved_form() {
    all_print(&["f(a,V,bar(D)) = f(D,k,bar(a))"], 0, "D = a, V = k\n");
    all_print(&["f(X,h(X),Y,g(Y)) = f(g(Z),W,Z,X)"], 0, "X = g(Z), W = h(g(Z)), Y = Z\n");
    all_print(&["p(X,Y,a) = p(Y,X,X)"], 0, "X = a, Y = a\n");
    all_print(&["X = [Y|_], Y = (a:-'B')", "_1 = _"], 0, "X = [(a:-'B')|_2], Y = (a:-'B')\n");
    all_print(&["f(X,1.5,99999999999999999999) = f(X,1.5,99999999999999999999)"], 0, "true\n");
}

#[test]
fn a_clash_is_located() {
    let expected = "not unifiable: r clashes with p
  r is at argument 1 of the right side of equation 1
  p is at argument 3 of the right side of equation 1\n";
    all_print(&["f(X,Y,X) = f(r,g(X),p)"], 1, expected);
    let expected = "not unifiable: g/1 clashes with g/2
  g/1 is at argument 2.1 of the right side of equation 2
  g/2 is at the top of the left side of equation 3\n";
    all_print(&["Y = a", "f(b,h(X)) = f(b,h(g(Y)))", "g(a,a) = X"], 1, expected);
}

#[test]
fn a_cycle_is_shown_unless_rational_trees_are_allowed() {
    let problem = "p(X,Y) = p(f(Y),f(X))";
    let expected = "not unifiable: a cycle: Y occurs in its own value\n  Y = f(X), X = f(Y)\n";
    prints(&[problem], 1, expected);
    all_print(&["X = f(X)"], 1, "not unifiable: a cycle: X occurs in its own value\n  X = f(X)\n");
    all_print(&["--quiet", problem], 1, "");
    for algorithm in ["trail", "union-find"] {
        let expected =
            "% in shared form: the values are cyclic (rational trees)\nX = f(Y), Y = f(X)\n";
        let arguments = ["--occurs-check=false", "--algorithm", algorithm, problem, "_ = g(a)"];
        prints(&arguments, 0, expected);
    }
}

#[test]
fn matching_binds_only_the_left() {
    all_print(&["--match", "f(V,a,g(V),t) = f(top(a),a,g(top(a)),t)"], 0, "V = top(a)\n");
    all_print(&["--match", "--quiet", "f(V,a,g(V),t) = f(top(b),a,g(top(a)),t)"], 1, "");
    all_print(&["--match", "f(X,Y) = f(Z,Z)"], 0, "X = Z, Y = Z\n");
    all_print(&["--match", "--quiet", "f(X,X) = f(Y,Z)"], 1, "");
}

#[test]
fn commutative_symbols_give_a_minimal_complete_set() {
    prints(&["--commutative", "f", "f(a,b) = f(X,Y)"], 0, "X = a, Y = b\nX = b, Y = a\n");
    prints(&["--commutative", "f", "f(X,Y) = f(Y,X)"], 0, "true\n");
    prints(&["--commutative", "f", "f(X,a) = f(Y,a)"], 0, "X = Y\n");
    prints(&["--commutative", "+", "--commutative", "*", "a*b+c = X+b*Y"], 0, "X = c, Y = a\n");
    prints(&["--commutative", "f", "--match", "f(X,a) = f(a,Y)"], 0, "X = Y\n");
    prints(&["--commutative", "f", "--quiet", "f(a,b) = f(c,X)"], 1, "");
}

#[test]
fn json() {
    let line = |text| format!("{text}\n");
    prints(&["--json", "X = g(Z)"], 0, &line(r#"{"unifiable": true, "bindings": {"X": "g(Z)"}}"#));
    prints(&["--json", "a = a"], 0, &line(r#"{"unifiable": true, "bindings": {}}"#));
    let parsed = |arguments: &[&str]| -> serde_json::Value {
        serde_json::from_str(&unify_with_input(&[&["--json"], arguments].concat(), "").1).unwrap()
    };
    let clash = parsed(&["f(a) = f('\"')"]);
    assert_eq!(clash["unifiable"], false);
    assert_eq!(clash["reason"], "a clashes with '\"'");
    assert_eq!(clash["clash"][1]["path"][0], 1);
    assert_eq!(parsed(&["X = f(X)"])["cycle"][0]["value"], "f(X)");
    assert_eq!(parsed(&["--commutative=f", "f(a,b) = f(X,Y)"])["unifiers"][1]["X"], "b");
    assert_eq!(parsed(&["--steps", "X = a"])["steps"][0], "bind       X = a");
    assert_eq!(parsed(&["--all", "X = a"])["algorithms"][5]["name"], "union-find");
}

#[test]
fn steps_are_in_each_algorithms_own_terms() {
    let problem = "f(a,g(X),b) = f(X,Y,b)";
    let expected = "  1  start      {f(a,g(X),b) = f(X,Y,b)}
  2  decompose  {a = X, g(X) = Y, b = b}
  3  swap       {X = a, g(X) = Y, b = b}
  4  eliminate  {X = a, g(a) = Y, b = b}
  5  swap       {X = a, Y = g(a), b = b}
  6  eliminate  {X = a, Y = g(a), b = b}
  7  delete     {X = a, Y = g(a)}
X = a, Y = g(a)\n";
    prints(&["--steps", "--algorithm", "rules", problem], 0, expected);
    for (algorithm, problem, step) in [
        ("rules", "a = b", "conflict   a = b"),
        ("rules", "X = f(X)", "check      X = f(X)"),
        ("trail", "f(X,X) = f(a,b)", "undo       X"),
        ("robinson", problem, "compose    with {Y = g(a)}: {X = a, Y = g(a)}"),
        ("triangular", problem, "extend     with Y = g(X): {X = a, Y = g(X)}"),
        ("multiequations", problem, "common part f(X,Y,b), frontier [{X} = (a), {Y} = (g(X))]"),
        ("union-find", problem, "the classes of g(X) and Y, with schema g(X)"),
    ] {
        let (_, output, _) = unify_with_input(&["--steps", "--algorithm", algorithm, problem], "");
        assert!(output.contains(step), "{output}");
    }
}

#[test]
fn dot_draws_bindings_classes_and_clashes() {
    let expected = r#"digraph unification {
  n0 [label="X", shape=ellipse];
  n1 [label="'\"'", shape=plaintext];
  n2 [label="f/1", shape=plaintext];
  n2 -> n1 [label="1"];
  n0 -> n2 [dir=none, color="black:invis:black", constraint=false];
  n0 -> n2 [style=dashed, constraint=false, color=blue];
  subgraph cluster_2 { style=rounded; n0; n2; }
}
"#;
    prints(&["--dot", "--algorithm", "union-find", "X = f('\"')"], 0, expected);
    let (status, output, _) = unify_with_input(&["--dot", "f(a) = f(b)"], "");
    assert!(status == 1 && output.contains("label=clash"), "{output}");
}

#[test]
fn a_huge_answer_is_shared() {
    for algorithm in LINEAR {
        let input = format!("X0 = a.\n{}", chains(60));
        let (status, output, _) = unify_with_input(&["--algorithm", algorithm, "--file=-"], &input);
        assert!(status == 0 && output.starts_with("% in shared (triangular) form"), "{output}");
        assert!(output.len() < 2 * input.len() && output.contains("X60 = f("));
        let mut bound = Vec::new();
        for (name, value) in output.lines().filter_map(|line| line.split_once(" = ")) {
            let mut mentioned = value.split(['(', ',', ')']).filter(|x| x.starts_with(['X', 'Y']));
            assert!(mentioned.all(|x| bound.contains(&x)), "{name} = {value}");
            bound.push(name);
        }
        assert_eq!(bound.len(), 122);
    }
}

#[test]
fn exponential_algorithms_stop_at_the_work_limit() {
    for algorithm in EXPONENTIAL {
        let arguments = ["--algorithm", algorithm, "--work-limit=5000", "--file=-"];
        refuses(&arguments, &chains(60), "exceeded the work limit of 5000 steps");
    }
    let (status, output, _) =
        unify_with_input(&["--all", "--work-limit=5000", "--file=-"], &chains(60));
    assert!(status == 0 && output.contains("work limit: 5000 steps"));
    for (algorithms, result) in [(LINEAR, "unifiable"), (EXPONENTIAL, "exceeded the work limit")] {
        let has_row = |name| output.lines().any(|l| l.starts_with(name) && l.ends_with(result));
        assert!(algorithms.into_iter().all(has_row), "{output}");
    }
}

#[test]
fn the_engines_answer_stands_whatever_the_work_limit() {
    prints(&["--work-limit=1", "f(X,Y) = f(a,b)"], 0, "X = a, Y = b\n");
}

#[test]
fn deep_terms_need_no_stack() {
    let deep = |leaf| format!("{}{leaf}{}", "s(".repeat(50_000), ")".repeat(50_000));
    let input = format!("Y = {}. Y = {}.", deep("X"), deep("a"));
    let (status, output, _) = unify_with_input(&["--all", "--file=-"], &input);
    assert_eq!((status, output.matches("unifiable").count()), (0, 6));
    assert!(output.ends_with(&format!("Y = {},\nX = a\n", deep("a"))));
    let (_, output, _) =
        unify_with_input(&["--file=-"], &format!("{} = {}.", deep("b"), deep("a")));
    assert!(output.contains("(50000 deep)") && output.len() < 300, "{output}");
}

#[test]
fn bad_input_and_options_are_refused() {
    refuses(&["X = a", "f(X = a"], "", "this `(` is not closed\n --> <argument 2>:1:2");
    refuses(&["--file=-"], "X = a.\nY = b c.\n", "<stdin>:2:6");
    refuses(&["--file=-"], "X = a", "syntax error");
    refuses(&["--file=-"], "% nothing\n", "no equations");
    refuses(&["--file=missing.pl"], "", "cannot read missing.pl");
    refuses(&["f(X)"], "", "this is not an equation");
    refuses(&[], "", "required");
    refuses(&["--algorithm=best", "X = a"], "", "union-find");
    refuses(&["--json", "--dot", "X = a"], "", "cannot be used with");
    refuses(&["--algorithm=trail", "--commutative=f", "X = a"], "", "trail cannot honour");
    refuses(&["--occurs-check=false", "--commutative=f", "X = a"], "", "no algorithm honours");
    for algorithm in ["robinson", "triangular", "rules", "multiequations"] {
        let arguments = ["--algorithm", algorithm, "--occurs-check=false", "X = a"];
        refuses(&arguments, "", "cannot honour --occurs-check=false");
    }
}
