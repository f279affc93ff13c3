//! Queries that pause, for a budget or for input, and queries that are set aside.

use herbrand::{Answers, Error, Machine, SharedInput, Step};

use crate::{answers, capturing, machine};

/// Every answer as text, and how often the query paused.
fn in_steps(mut query: Answers, budget: u64) -> (Vec<String>, usize) {
    let (mut found, mut pauses) = (Vec::new(), 0);
    loop {
        match query.step(budget).unwrap() {
            Step::Answer(answer) => found.push(answer.to_string()),
            Step::Unfinished => pauses += 1,
            Step::Done => return (found, pauses),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn pausing_changes_no_answer() {
    let program = "
        :- use_module(library(clpfd)).
        :- table path/2.
        path(X, Y) :- path(X, Z), edge(Z, Y).
        path(X, Y) :- edge(X, Y).
        edge(a, b). edge(b, c). edge(c, a).
        digits(L) :- length(L, 3), L ins 1..3, all_different(L), label(L).";
    let goals = [
        "abolish_all_tables, path(a, X)",
        "digits(L)",
        "findall(_Y, (between(1, 30, _X), _Y is _X * _X), L)",
        "catch((member(X, [1, 2]), X > 1, throw(t(X))), t(Y), true)",
        "setup_call_cleanup(true, member(X, [1, 2]), assertz(cleaned)), freeze(Y, Z = 1), Y = a",
        "call_with_inference_limit((repeat, fail), 200, R)",
    ];
    for stress in [false, true] {
        let mut machine = Machine::builder().gc_stress(stress).build().unwrap();
        machine.consult_text(program).unwrap();
        for goal in goals {
            let expected = answers(&mut machine, goal);
            for budget in [0, 7] {
                let (found, pauses) = in_steps(machine.query(goal).answers(), budget);
                assert_eq!(found.len(), expected.len(), "{goal}");
                // The names of variables differ from run to run.
                assert!(found == expected || expected[0].contains("= _"), "{goal}: {found:?}");
                assert!(pauses > 0 || budget > 0, "{goal}");
            }
        }
    }
}

#[test]
fn every_kind_of_loop_pauses_and_can_be_dropped() {
    let (mut machine, output) = capturing(Machine::builder());
    machine.consult_text("spin :- spin. fails :- repeat, fail.").unwrap();
    for spin in ["spin", "fails", "between(1, inf, _), fail", "findall(X, fails, _)", "\\+ spin"] {
        let goal = format!("setup_call_cleanup(write(began), ({spin}), write(ended))");
        let mut query = machine.query(&goal).answers();
        (0..3).for_each(|_| assert_eq!(query.step(1000).unwrap(), Step::Unfinished, "{spin}"));
        assert_eq!(output.take(), "began");
        drop(query);
        assert_eq!(output.take(), "ended");
    }
}

#[test]
fn a_step_spends_about_its_budget() {
    let mut machine = machine("count(N) :- N > 0, M is N - 1, count(M). count(0).");
    let (_, pauses) = in_steps(machine.query("count(100000)").answers(), 1000);
    assert!((90..=110).contains(&pauses), "{pauses}");
}

#[test]
fn limits_and_interrupts_reach_across_steps() {
    let mut machine = machine("spin :- spin.");
    let interrupter = machine.interrupter();
    let mut query = machine.query("spin").inference_limit(2500).answers();
    (0..2).for_each(|_| assert_eq!(query.step(1000).unwrap(), Step::Unfinished));
    assert!(matches!(query.step(1000), Err(Error::InferenceLimit)));
    assert_eq!(query.step(1000).unwrap(), Step::Done);
    drop(query);

    let mut query = machine.query("spin").answers();
    assert_eq!(query.step(10).unwrap(), Step::Unfinished);
    interrupter.interrupt();
    assert!(matches!(query.step(10), Err(Error::Interrupted)));
    drop(query);
    assert!(matches!(machine.query("f(").answers().step(10), Err(Error::Syntax { .. })));
}

#[test]
fn a_read_waits_for_its_input_and_loses_none() {
    let reads = [
        ("read(X)", "f('é',\n[1,2]). ", "X = f(é,[1,2])"),
        ("get_char(X), peek_char(Y)", "ab", "X = a, Y = b"),
        ("read_line_to_codes(user_input, X)", "hi\n", "X = [104,105]"),
    ];
    for (goal, text, expected) in reads {
        let input = SharedInput::default();
        let mut machine = Machine::builder().input(input.clone()).build().unwrap();
        let mut query = machine.query(goal).answers();
        for character in text.chars() {
            assert_eq!(query.step(10_000).unwrap(), Step::NeedsInput, "{goal} before {character}");
            input.push(character.encode_utf8(&mut [0; 4]));
        }
        assert_eq!(in_steps(query, 10_000).0, [expected]);
    }
}

#[test]
fn closed_input_ends_and_only_a_step_waits() {
    let input = SharedInput::default();
    let mut machine = Machine::builder().input(input.clone()).build().unwrap();
    assert!(matches!(machine.query("read(_)").first(), Err(Error::Exception { .. })));
    input.close();
    assert_eq!(in_steps(machine.query("read(X)").answers(), 1000).0, ["X = end_of_file"]);
}

#[test]
fn a_detached_query_moves_with_its_machine() {
    let mut machine = machine("");
    let mut query = machine.query("member(X, [a, b])").answers();
    assert_eq!(query.next().unwrap().unwrap().to_string(), "X = a");
    let query = query.detach();
    let rest = std::thread::spawn(move || in_steps(machine.resume(query).unwrap(), 100).0);
    assert_eq!(rest.join().unwrap(), ["X = b"]);
}

#[test]
fn a_stale_or_foreign_query_is_refused() {
    let (mut machine, output) = capturing(Machine::builder());
    let mut query = machine.query("call_cleanup(member(_, [a, b]), write(ended))").answers();
    query.next();
    let stale = query.detach();
    assert_eq!(output.take(), "");
    let fresh = machine.query("X = 1").answers().detach();
    let foreign = Machine::new().unwrap().query("X = 2").answers().detach();
    assert!(matches!(machine.resume(stale), Err(Error::Misuse { .. })));
    assert!(matches!(machine.resume(foreign), Err(Error::Misuse { .. })));
    assert_eq!(in_steps(machine.resume(fresh).unwrap(), 100).0, ["X = 1"]);
    assert_eq!(output.take(), "ended");
}
