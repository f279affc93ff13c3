//! Delimited continuations, which capture frames as a suspended tabled call does.

use std::fmt::Write;

use fastrand::Rng;

use super::{limited, run_cases};
use crate::support::{run_program, seeds};

#[test]
fn cases_hold() {
    run_cases("continuations.pl", "--occurs-check=false", "0");
    run_cases("continuations.pl", "--occurs-check=true", "1");
}

#[test]
fn many_shifts_take_flat_memory() {
    let program = "
        count(0) :- !.
        count(N) :- shift(N), M is N - 1, count(M).
        tested(0) :- !.
        tested(N) :- ( shift(N), N mod 2 =:= 0 -> true ; true ), shift(N), M is N - 1, tested(M).
        called(N) :- Body = ( shift(N), M is N - 1, ( M > 0 -> called(M) ; true ) ), call(Body).
        drain(Goal) :- reset(Goal, _, Rest), ( Rest == 0 -> true ; drain(Rest) ).";
    let goal = "N = 9000, forall(member(Goal, [count(N), tested(N), called(N), catch(count(N), _, fail),
                                                ( count(N) -> true ; fail ), call_cleanup(count(N), true)]),
                                  drain(Goal))";
    limited(program, "1M", goal).prints("");
}

#[test]
fn a_deep_recursion_is_not_copied_at_each_shift() {
    let program = "
        deep(0, 0) :- !.
        deep(N, Sum) :- shift(N), M is N - 1, deep(M, Rest), Sum is Rest + 1.
        cutting(0, 0) :- !.
        cutting(N, Sum) :- shift(N), M is N - 1, cutting(M, Rest), !, Sum is Rest + 1.
        drain(Goal) :- reset(Goal, _, Rest), ( Rest == 0 -> true ; drain(Rest) ).";
    let goal = "forall(member(P, [deep, cutting]), call_with_inference_limit(drain(call(P, 3000, 3000)), 90000, !))";
    run_program(program, goal).prints("");
}

#[test]
fn errors_name_their_cause() {
    run_program("", "shift(a)").reports(2, "no reset/3 around it takes this ball");
    run_program("", "reset(findall(_, shift(a), _), _, _)")
        .reports(2, "shift/1 cannot leave findall/3");
}

const PREDICATES: usize = 5;

/// A body that reads and changes a counter, and calls only later predicates.
fn body(rng: &mut Rng, seed: u64, predicate: usize, depth: usize) -> String {
    let kind = rng.usize(if depth == 0 { 8 } else { 0 }..15);
    let mut part = || body(rng, seed, predicate, depth - 1);
    match kind {
        0..3 => format!("({}, {})", part(), part()),
        3 => format!("({} ; {})", part(), part()),
        4 => format!("({} -> {} ; {})", part(), part(), part()),
        5 => format!("({} *-> {} ; {})", part(), part(), part()),
        6 => {
            format!("{}({})", ["\\+", "once", "run", "ignore"][(seed as usize + depth) % 4], part())
        }
        7 => format!("({}, !)", part()),
        8 | 9 => format!("add({})", rng.usize(1..9)),
        10 => format!("unless({})", rng.usize(2..4)),
        11 => "(member(_, [1, 2]), add(1))".to_owned(),
        _ if predicate + 1 < PREDICATES => {
            format!("p{seed}_{}", rng.usize(predicate + 1..PREDICATES))
        }
        _ => "add(10)".to_owned(),
    }
}

/// The counter is either a global variable, or an argument of a handler that the program shifts to.
const STATE: &str = "
    add(N) :- get(Old), New is (3 * Old + N) mod 1009, put(New).
    unless(N) :- get(Value), Value mod N =\\= 0.
    run(Goal) :- call(Goal).
    get(Value) :- ( b_getval(counter, none) -> shift(get(Value)) ; b_getval(counter, Value) ).
    put(Value) :- ( b_getval(counter, none) -> shift(put(Value)) ; b_setval(counter, Value) ).
    handle(Goal, State, Last) :-
        reset(Goal, Request, Rest),
        (   Rest == 0 -> Last = State
        ;   Request = get(Value) -> Value = State, handle(Rest, State, Last)
        ;   Request = put(Next), handle(Rest, Next, Last)
        ).
    agree(Goal) :-
        findall(Last, limit(40, ( b_setval(counter, 0), Goal, b_getval(counter, Last) )), Expected),
        findall(Last, limit(40, ( b_setval(counter, none), handle(Goal, 0, Last) )), Found),
        ( Found == Expected -> length(Found, Count), print(Count) ; print(Goal-Found-Expected) ), nl.
";

#[test]
fn a_handler_of_state_agrees_with_a_global_variable() {
    let mut text = STATE.to_owned();
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        for predicate in 0..PREDICATES {
            if rng.usize(..4) == 0 {
                writeln!(text, ":- dynamic(p{seed}_{predicate}/0).").unwrap();
            }
            for _ in 0..rng.usize(1..3) {
                writeln!(text, "p{seed}_{predicate} :- {}.", body(rng, seed, predicate, 3))
                    .unwrap();
            }
        }
        writeln!(text, ":- agree(p{seed}_0).").unwrap();
    }
    let run = run_program(&text, "true");
    assert_eq!((&*run.stderr, run.status), ("", 0));
    let counts: Vec<usize> = run.stdout.lines().map(|line| line.parse().expect(line)).collect();
    assert!(counts.iter().filter(|&&count| count > 1).count() > counts.len() / 4);
}
