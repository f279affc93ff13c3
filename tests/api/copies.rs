//! Machines that are built from a snapshot of another.

use std::sync::{Arc, OnceLock};

use herbrand::{Dialect, Error, Machine, OccursCheck, Snapshot};

use crate::{answers, capturing, machine};

const PROGRAM: &str = r#"
    :- use_module(library(clpfd)).
    :- op(700, xfx, likes).
    :- set_prolog_flag(double_quotes, atom).
    :- set_prolog_flag(occurs_check, true).
    :- table path/2, cheapest(_, min).
    :- dynamic(edge/2).
    :- nb_setval(config, f(X, X, "text", 1.5)).
    :- X #> 3, nb_setval(bound, X).
    path(X, Y) :- path(X, Z), edge(Z, Y).
    path(X, Y) :- edge(X, Y).
    edge(a, b). edge(b, a).
    cheapest(a, 2). cheapest(a, 1).
    ann likes bob.
    broken :- _ is a + 1, true_."#;

const GOALS: [&str; 9] = [
    "setof(_Y, path(a, _Y), L)",
    "cheapest(a, C)",
    "X likes Y, Z = \"q\"",
    "X = f(X)",
    "nb_getval(config, f(1, A, B, C))",
    "nb_getval(bound, _X), ( _X = 3 -> R = lost ; fd_inf(_X, R) )",
    "X #= Y + 1, Y = 2, maplist(succ, [X], L)",
    "clause(edge(X, Y), true)",
    "twice(2, X), once(upto(Y))",
];

#[test]
fn a_copy_answers_as_the_original_whether_or_not_that_has_run() {
    let mut original = machine(PROGRAM);
    original.define("twice", 2, |call| call.unify(1, 2 * call.get::<i64>(0)?)).unwrap();
    original.define_many("upto", 1, |_| Ok((1..).map(|n| Ok([n])))).unwrap();
    let before = original.snapshot().unwrap();
    let expected = GOALS.map(|goal| answers(&mut original, goal));
    assert!(expected.iter().flatten().all(|answer| !answer.starts_with("throws")), "{expected:?}");
    let after = original.snapshot().unwrap();
    drop(original);
    for (snapshot, stress) in [(before, false), (after, true)] {
        let copy = snapshot.builder().build().unwrap().snapshot().unwrap();
        let mut copy = copy.builder().gc_stress(stress).build().unwrap();
        assert_eq!(GOALS.map(|goal| answers(&mut copy, goal)), expected);
        let error = copy.query("broken").first().unwrap_err();
        assert_eq!(error.backtrace()[0].location().unwrap().to_string(), "text 1:15:5");
    }
}

#[test]
fn copies_change_apart() {
    let mut original = machine(":- dynamic(n/1). n(0). rule(X) :- n(X).");
    let churn =
        "forall(between(1, 50, _N), assertz(n(_N))), forall(between(1, 49, _N), retract(n(_N)))";
    assert_eq!(answers(&mut original, churn), ["true"]);
    let snapshot = original.snapshot().unwrap();
    assert_eq!(answers(&mut original, "retractall(n(_))"), ["true"]);
    std::thread::scope(|scope| {
        for own in 1..=3 {
            let snapshot = &snapshot;
            scope.spawn(move || {
                let mut copy = snapshot.builder().build().unwrap();
                copy.consult_text("more.").unwrap();
                let goal = format!("assertz(n({own})), findall(_X, rule(_X), L)");
                assert_eq!(answers(&mut copy, &goal), [format!("L = [0,50,{own}]")]);
            });
        }
    });
    assert_eq!(answers(&mut original, "rule(_)"), [""; 0]);
}

#[test]
fn settings_are_inherited_and_can_be_changed() {
    let builder = Machine::builder().dialect(Dialect::Swi).file_access(false).inference_limit(1000);
    let snapshot = builder.occurs_check(OccursCheck::True).build().unwrap().snapshot().unwrap();
    let mut same = snapshot.builder().build().unwrap();
    assert_eq!(answers(&mut same, "X is 4 / 2, string(\"a\"), _Y \\= f(_Y)"), ["X = 2"]);
    assert!(answers(&mut same, "open(x, read, _)")[0].contains("permission_error"));
    assert!(matches!(same.query("repeat, fail").first(), Err(Error::InferenceLimit)));

    let builder = snapshot.builder().dialect(Dialect::Iso).occurs_check(OccursCheck::False);
    let (mut other, output) = capturing(builder);
    assert_eq!(answers(&mut other, "X is 4 / 2, _Y = f(_Y), write(mine)"), ["X = 2.0"]);
    assert_eq!(output.take(), "mine");
}

#[test]
fn a_stream_of_the_original_is_no_stream_of_a_copy() {
    let mut original = machine(":- open_null_stream(S), assertz(log(S)).");
    let mut copy = original.snapshot().unwrap().builder().build().unwrap();
    assert!(
        answers(&mut copy, "open_null_stream(_), log(S), nl(S)")[0].contains("existence_error")
    );
}

#[test]
fn copies_share_a_closure_which_cannot_call_itself() {
    let (mut original, mut counter) = (machine(""), 0..);
    original.define("next", 1, move |call| call.unify(0, counter.next().unwrap())).unwrap();
    let shared = Arc::new(OnceLock::<Snapshot>::new());
    let inner = Arc::downgrade(&shared);
    let again = move |_: &mut herbrand::Call| {
        let mut copy = inner.upgrade().unwrap().get().unwrap().builder().build()?;
        Ok(copy.query("again").first()?.is_some())
    };
    original.define("again", 0, again).unwrap();
    let mut copy = shared.get_or_init(|| original.snapshot().unwrap()).builder().build().unwrap();
    assert_eq!(
        [answers(&mut original, "next(N)"), answers(&mut copy, "next(N)")],
        [["N = 0"], ["N = 1"]]
    );
    assert!(answers(&mut copy, "again")[0].contains("called itself"));
}
