//! Every predicate, called with a grid of wrong arguments, answers or throws.

use std::time::Duration;

use herbrand::{Error, Machine};

use crate::load;

const PROGRAM: &str = r#"
    argument(_).
    argument(foo).
    argument([]).
    argument(0).
    argument(-1).
    argument(7).
    argument(1000000000000).
    argument(123456789012345678901234567890).
    argument(-1.5).
    argument(String) :- atom_string(text, String).
    argument(f(_, x)).
    argument(m:foo/1).
    argument([a, b]).
    argument([0'a, 1.5]).
    argument([a|_]).
    argument([a|b]).
    argument(user_output).
    argument(Cycle) :- Cycle = f(Cycle).
    argument(Cycle) :- Cycle = [a|Cycle].
    argument(Cycle) :- Cycle = (true, Cycle).
    argument(Cycle) :- Cycle = m:Cycle.
    argument(Cycle) :- Cycle = Cycle+Cycle.
    argument(Attributed) :- freeze(Attributed, true).

    % Each position takes each argument; the others are all unbound, or drawn at random.
    goal(Name, Arity, Goal) :-
        functor(Goal, Name, Arity),
        findall(Arg, argument(Arg), Args),
        between(1, Arity, Position), arg(Position, Goal, Arg), member(Arg, Args),
        (   true
        ;   Arity > 1, between(1, 2, _), term_variables(Goal, Others), maplist(drawn(Args), Others)
        ).
    goal(Name, 0, Name).

    drawn(Args, Arg) :- random_member(Some, Args), copy_term(Some, Copy), ignore(Arg = Copy).

    % A library predicate may recurse on a cyclic list for ever, so each call has a budget.
    try(Name, Arity) :-
        set_random(seed(1)),
        forall(goal(Name, Arity, Goal),
               catch(call_with_inference_limit(forall(limit(2, Goal), true), 2000, _), _, true)).
"#;

/// These end the query, wait, or change how everything after them runs.
const EXCLUDED: [&str; 5] = ["halt", "abort", "sleep", "trace", "spy"];

#[test]
fn no_arguments_crash_or_hang_a_predicate() {
    let builder =
        || Machine::builder().memory_limit(16 << 20).file_access(false).input(std::io::empty());
    let mut machine = load(builder(), PROGRAM).0;
    let predicates: Vec<(String, i64)> = machine
        .query("built_in_predicate(Name/Arity)")
        .answers()
        .map(|answer| answer.unwrap())
        .map(|answer| (answer.get("Name").unwrap(), answer.get("Arity").unwrap()))
        .filter(|(name, arity): &(String, i64)| !EXCLUDED.contains(&name.as_str()) && *arity <= 5)
        .collect();
    assert!(predicates.len() > 400);
    for (name, arity) in predicates {
        let mut machine = load(builder(), PROGRAM).0;
        let query = machine
            .query("try(Name, Arity)")
            .bind("Name", herbrand::Term::atom(&name))
            .bind("Arity", arity);
        let outcome: Result<_, Error> = query.time_limit(Duration::from_secs(120)).first();
        assert!(matches!(outcome, Ok(Some(_))), "{name}/{arity}: {outcome:?}");
    }
}
