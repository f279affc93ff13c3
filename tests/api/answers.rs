//! What an answer holds beside its values.

use herbrand::{Answer, Machine, Term};

use crate::machine;

fn first(machine: &mut Machine, goal: &str) -> Answer {
    machine.query(goal).first().unwrap().unwrap()
}

#[test]
fn residuals_share_the_variables_of_the_values() {
    let mut machine = machine(":- use_module(library(clpfd)).");
    let answer = first(&mut machine, "X in 1..5, X #> 2, Y = f(X, Z), dif(Z, a)");
    let all = Term::list(answer.iter().map(|(_, value)| value).chain(answer.residuals()));
    let expected = "[X, f(X, Z), Z, in(X, '..'(3, 5)), dif(Z, a)]".parse().unwrap();
    assert!(all.is_variant(&expected), "{all}");
    assert_eq!(first(&mut machine, "dif(X, a), X = b").residuals(), []);
    assert_eq!(first(&mut machine, "dif(X, a)").iter().len(), 1);
}

#[test]
fn an_answer_tells_whether_more_may_follow() {
    let mut machine = machine("");
    let found: Vec<_> = machine.query("member(X, [a, a])").answers().map(Result::unwrap).collect();
    assert_eq!(found.iter().map(Answer::may_have_more).collect::<Vec<_>>(), [true, false]);
    assert_eq!(found[0], found[1]);
    assert!(!first(&mut machine, "dif(X, a)").may_have_more());
}

#[test]
fn at_the_prompt_an_answer_reads_as_there() {
    let mut machine = machine(":- op(700, xfx, likes).");
    let mut shown = |goal: &str| machine.query(goal).at_prompt().first().unwrap().unwrap();
    assert_eq!(shown("?- X = Y.").to_string(), "X = Y");
    assert_eq!(shown("X = [a likes b]").to_string(), "X = [a likes b]");
    assert_eq!(shown("X = f(X)").to_string(), "X = f(X)");
    assert!(shown("numlist(1, 10000, L)").to_string().len() < 100);
    let hidden = shown("X = f(_Y), _Z = 1");
    assert_eq!((hidden.to_string().as_str(), hidden.iter().len()), ("X = f(_Y)", 1));
}

#[test]
fn the_logic_libraries_leave_residuals_in_a_copy_too() {
    let cases = [
        (":- table p/0. p :- tnot(p).", "p"),
        (":- use_module(library(clpb)).", "sat(X + Y)"),
        (":- use_module(library(clpq)).", "{X + Y =< 3}"),
        (
            ":- use_module(library(chr)). :- chr_constraint c/1. c(X) \\ c(X) <=> true.",
            "c(1), c(1)",
        ),
    ];
    for (program, goal) in cases {
        let mut original = machine(program);
        assert_eq!(first(&mut original, goal).residuals().len(), 1, "{goal}");
        assert_eq!(first(&mut original, "X = 1").residuals(), [], "{goal}");
        let mut copy = original.snapshot().unwrap().builder().build().unwrap();
        assert_eq!(first(&mut copy, goal).residuals().len(), 1, "{goal}");
    }
}
