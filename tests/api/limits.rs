//! Stopping queries, from Rust and from Prolog.

use std::time::Duration;

use herbrand::{Error, Machine};

use crate::{answers, capturing, machine};

const PROGRAM: &str = "
    loop :- loop.
    stubborn :- catch(loop, _, true), stubborn.
    count(0) :- !.
    count(N) :- M is N - 1, count(M).";

const ENDLESS: [&str; 4] = [
    "loop",
    "stubborn",
    "call_with_time_limit(1000, stubborn)",
    "repeat, call_with_inference_limit(loop, 10, _), fail",
];

#[test]
fn no_program_outlasts_the_hosts_limits() {
    let mut machine = machine(PROGRAM);
    for goal in ENDLESS {
        let outcome = machine.query(goal).inference_limit(5000).first();
        assert!(matches!(outcome, Err(Error::InferenceLimit)), "{goal}");
    }
    for goal in ENDLESS.into_iter().chain(["sleep(1000)", "call_cleanup(loop, sleep(1000))"]) {
        let outcome = machine.query(goal).time_limit(Duration::from_millis(10)).first();
        assert!(matches!(outcome, Err(Error::TimeLimit)), "{goal}");
    }
    assert_eq!(answers(&mut machine, "count(10000)"), ["true"]);
}

#[test]
fn the_budget_covers_all_the_answers() {
    let mut machine = machine(PROGRAM);
    let found: Vec<_> =
        machine.query("repeat, count(400)").inference_limit(1000).answers().collect();
    assert!(matches!(found[..], [Ok(_), Ok(_), Err(Error::InferenceLimit)]));
    let unbounded = machine.query("count(9)").inference_limit(u64::MAX).time_limit(Duration::MAX);
    assert!(unbounded.first().unwrap().is_some());
}

#[test]
fn the_builders_limit_applies_to_each_load_and_query() {
    let (mut machine, output) = capturing(Machine::builder().inference_limit(1000));
    machine.consult_text(PROGRAM).unwrap();
    assert!(matches!(machine.consult_text(":- loop."), Err(Error::InferenceLimit)));
    let redirected = machine.query("with_output_to(atom(_), loop)").first();
    assert!(matches!(redirected, Err(Error::InferenceLimit)));
    assert!(machine.query("count(2000), write(a)").inference_limit(3000).first().is_ok());
    assert_eq!(output.take(), "a");
}

#[test]
fn another_thread_stops_a_running_query() {
    let mut machine = machine(PROGRAM);
    let (started, wait) = std::sync::mpsc::channel();
    machine.define("started", 0, move |_| Ok(started.send(()).is_ok())).unwrap();
    let interrupter = machine.interrupter();
    std::thread::spawn(move || wait.iter().for_each(|()| interrupter.interrupt()));
    for goal in ENDLESS.into_iter().chain(["sleep(1000)"]) {
        let outcome = machine.query(&format!("started, {goal}")).first();
        assert!(matches!(outcome, Err(Error::Interrupted)), "{goal}");
    }
}

#[test]
fn a_stale_interrupt_stops_nothing() {
    let mut machine = machine(PROGRAM);
    machine.interrupter().interrupt();
    assert_eq!(answers(&mut machine, "count(5000)"), ["true"]);
}

#[test]
fn call_with_inference_limit_tells_how_the_goal_ended() {
    let mut machine = machine(PROGRAM);
    let mut results = |goal: &str, limit: u32| {
        answers(&mut machine, &format!("call_with_inference_limit(({goal}), {limit}, R)"))
    };
    const EXCEEDED: &str = "R = inference_limit_exceeded";
    assert_eq!(results("count(10)", 11), ["R = !"]);
    assert_eq!(results("count(10)", 10), [EXCEEDED]);
    assert_eq!(results("fail", 100), [""; 0]);
    assert_eq!(results("throw(up)", 100), ["throws up"]);
    assert_eq!(results("count(80) ; count(80)", 100), ["R = true", "R = !"]);
    assert_eq!(results("true ; loop", 100), ["R = true", EXCEEDED]);
    assert_eq!(results("call_with_inference_limit(loop, 9999, _)", 100), [EXCEEDED]);
    assert_eq!(
        results("call_with_inference_limit(loop, 9, inference_limit_exceeded)", 100),
        ["R = !"]
    );
    assert_eq!(results("call_with_time_limit(1000, loop)", 100), [EXCEEDED]);
}

/// Wherever a limit falls, its ball never escapes, and it never outlives its goal.
#[test]
fn limits_nest_at_every_offset() {
    let mut machine = machine(PROGRAM);
    let goal = "between(0, 24, _Outer), between(0, 8, _Inner),
        member(_Goal, [count(3), (count(3), throw(up)), (count(3), fail), member(_, [a, b])]),
        catch(call_with_inference_limit(call_with_inference_limit(_Goal, _Inner, _), _Outer, _), up, true),
        count(30), fail ; count(30)";
    assert_eq!(answers(&mut machine, goal), ["true"]);
}

#[test]
fn call_with_time_limit_throws() {
    let mut machine = machine(PROGRAM);
    let late = [
        "call_with_time_limit(0.01, loop)",
        "call_with_time_limit(0.01, sleep(1000))",
        "call_with_time_limit(0, true)",
        "call_with_time_limit(0.01, call_with_time_limit(1000, loop))",
        "call_with_time_limit(0.01, call_with_inference_limit(loop, 1000000000000, _))",
    ];
    for goal in late {
        assert_eq!(answers(&mut machine, goal), ["throws time_limit_exceeded"], "{goal}");
    }
    assert_eq!(answers(&mut machine, "call_with_time_limit(inf, member(X, [1, 2]))"), ["X = 1"]);
    for goal in ["true", "fail", "throw(up)"] {
        let goal =
            format!("ignore(catch(call_with_time_limit(0.02, {goal}), _, true)), sleep(0.04)");
        assert_eq!(answers(&mut machine, &goal), ["true"], "{goal}");
    }
    assert!(
        answers(&mut machine, "call_with_time_limit(_, true)")[0].contains("instantiation_error")
    );
}
