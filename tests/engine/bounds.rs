//! Every path that grows a stack, or takes time, meets a limit: also those that make no call.

use std::time::Duration;

use herbrand::{Error, Machine};

use crate::{load, prove};

const LIMIT: usize = 4 << 20;

#[test]
fn assignments_on_the_way_back_count_towards_the_limit() {
    let assignments = vec!["setarg(1, T, N)"; 20].join(", ");
    let program = format!(
        "walk(0, _) :- !.
         walk(N, T) :- M is N - 1, walk(M, T), {assignments}."
    );
    let mut machine = load(Machine::builder().memory_limit(LIMIT), &program).0;
    prove(&mut machine, "T = f(0), walk(60000, T), T == f(60000)");
    prove(&mut machine, &format!("statistics(peak_memory, Peak), Peak < 2 * {LIMIT}"));
}

#[test]
fn one_clause_cannot_outgrow_the_heap() {
    let program = "
        copies(0, _, true) :- !.
        copies(N, X, ( _ = [X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X, X], Rest )) :-
            M is N - 1, copies(M, X, Rest).
        growing(0, _, true) :- !.
        growing(N, X, ( Y is X * X, Rest )) :- M is N - 1, growing(M, Y, Rest).";
    let mut machine = load(Machine::builder().memory_limit(1 << 20), program).0;
    prove(
        &mut machine,
        "growing(30, X, Body), assertz((p(X) :- Body)),
         catch((p(3), fail), error(resource_error(_), _), true)",
    );
    prove(
        &mut machine,
        "copies(500, X, Body), assertz((q(X) :- Body)), forall(between(1, 50, _), q(a))",
    );
}

#[test]
fn code_that_only_backtracks_obeys_time_limits() {
    let program = "
        choices(0, Last, Last) :- !.
        choices(N, Last, (( true ; true ), Rest)) :- M is N - 1, choices(M, Last, Rest).
        :- choices(60, fail, Body), assertz((plain :- Body)).
        :- choices(60, atom_length(a, 2), Body), assertz((with_builtin :- Body)).";
    let mut machine = load(Machine::builder(), program).0;
    for goal in ["plain", "with_builtin"] {
        let stopped = machine.query(goal).time_limit(Duration::from_millis(20)).first();
        assert!(matches!(stopped, Err(Error::TimeLimit)), "{goal}");
        // One more step before the loop moves the look at the clock from a failure to a built-in.
        for first in ["true", "atom_length(a, _)"] {
            let limited = format!("call_with_time_limit(0.02, ({first}, {goal}))");
            prove(&mut machine, &format!("catch({limited}, time_limit_exceeded, true)"));
        }

        let interrupter = machine.interrupter();
        let mut answers = machine.query(goal).answers();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(20));
            interrupter.interrupt();
        });
        assert!(matches!(answers.next(), Some(Err(Error::Interrupted))), "{goal}");
    }
}

/// The tests' own profile leaves some of the jumps between handlers as calls.
#[test]
fn the_native_stack_stays_shallow_on_returns_failures_and_long_clauses() {
    let program = "
        largest([X], X) :- !.
        largest([X|Xs], Max) :- largest(Xs, Rest), ( X > Rest -> Max = X ; Max = Rest ).
        sums(0, X, X, true) :- !.
        sums(N, X, Z, ( X < 1.0e9, Rest )) :- M is N - 1, sums(M, X, Z, Rest).
        choices(0, fail) :- !.
        choices(N, (( true ; true ), Rest)) :- M is N - 1, choices(M, Rest).";
    let mut machine = load(Machine::builder(), program).0;
    prove(&mut machine, "sums(1000, X, _, Body), assertz((long(X) :- Body)), long(1.5)");
    prove(&mut machine, "choices(15, Body), assertz((failing :- Body)), \\+ failing");
    let goal = "findall(F, ( between(1, 30000, I), F is I * 0.5 ), Fs), largest(Fs, 15000.0),
                forall(between(1, 50, _), long(1.5)), \\+ failing";
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    thread.spawn(move || prove(&mut machine, goal)).unwrap().join().unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_machine_needs_little_address_space() {
    let script =
        r#"ulimit -v 131072 && exec "$0" --memory-limit=1M -g 'numlist(1, 3, L), print(L)'"#;
    let Some(binary) = option_env!("CARGO_BIN_EXE_herbrand") else { return };
    let run = std::process::Command::new("sh").args(["-c", script, binary]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&run.stdout), "[1,2,3]", "{run:?}");
}
