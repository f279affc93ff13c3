//! When the occurs check throws, selecting clauses hides no error: a call does what unifying it
//! with each head in turn does, however the predicate is stored.

use herbrand::{Machine, OccursCheck};

use crate::occurs::checking;
use crate::support::seeds;
use crate::{load, prove};

const COMPARISON: &str = "
    :- style_check(-singleton).
    :- dynamic((stored/4, seen/1)).
    plainly(A, B, C, N) :- head(N, Head, Body), h(A, B, C) = Head, call(Body).
    % The answers up to the first error, and that error.
    outcomes(Goal, N, Outcomes) :-
        catch(forall(Goal, assertz(seen(N))), error(occurs_check(_, _), _), assertz(seen(error))),
        findall(Outcome, retract(seen(Outcome)), Outcomes).
    agree(A, B, C) :-
        outcomes(plainly(A, B, C, N), N, Expected),
        forall(member(Goal, [static(A, B, C, N), stored(A, B, C, N), clause(stored(A, B, C, N), Body)]),
               (   outcomes(( Goal, ( var(Body) -> true ; Body ) ), N, Found), Found == Expected
               ->  true
               ;   throw(differs(Goal, Expected))
               )),
        ( memberchk(error, Expected) -> flag(errors, Errors, Errors + 1) ; true ).
";

fn term(rng: &mut fastrand::Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 7 } else { 12 }) {
        0..4 => rng.choice(["X", "X", "Y", "_"]).unwrap().to_owned(),
        4..7 => rng.choice(["a", "b", "1.5"]).unwrap().to_owned(),
        7 | 8 => format!("g({})", term(rng, depth - 1)),
        9 => format!("[{}|{}]", term(rng, depth - 1), term(rng, depth - 1)),
        _ => format!("f({}, {})", term(rng, depth - 1), term(rng, depth - 1)),
    }
}

fn arguments(rng: &mut fastrand::Rng) -> String {
    [1, 2, 1].map(|depth| term(rng, depth)).join(", ")
}

#[test]
fn no_switch_or_index_hides_an_error() {
    let mut errors = 0;
    for seed in seeds(12) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let clauses: Vec<_> = (0..rng.choice([3, 6, 40]).unwrap())
            .map(|_| match rng.u8(..3) {
                0 => (arguments(rng), format!("X = {}", term(rng, 2))),
                _ => (arguments(rng), "true".to_owned()),
            })
            .collect();
        let mut program = COMPARISON.to_owned();
        for form in
            ["head(N, h(ARGS), BODY).", "static(ARGS, N) :- BODY.", "stored(ARGS, N) :- BODY."]
        {
            for (number, (args, body)) in clauses.iter().enumerate() {
                let clause = form.replace('N', &number.to_string());
                program += &(clause.replace("ARGS", args).replace("BODY", body) + "\n");
            }
        }
        let mut machine = load(checking(OccursCheck::Error), &program).0;
        for _ in 0..60 {
            prove(&mut machine, &format!("agree({})", arguments(rng)));
        }
        let answer = machine.query("flag(errors, N, N)").first().unwrap().unwrap();
        errors += answer.get::<usize>("N").unwrap();
    }
    assert!(errors > 5 * seeds(12).count(), "only {errors} goals threw");
}

#[test]
fn code_and_indexes_made_before_the_flag_changed_hide_no_error() {
    let program = "
        compiled(X, f(X), a). compiled(_, _, b).
        fill :- assertz(stored(X, f(X), a)), forall(between(1, 100, I), assertz(stored(_, _, I))).
        throws(Goal) :- catch(( Goal, fail ), error(occurs_check(_, _), _), true).";
    prove(
        &mut load(Machine::builder(), program).0,
        "fill, forall(between(1, 100, I), ( stored(_, _, I), compiled(_, _, b) )),
         set_prolog_flag(occurs_check, error), throws(compiled(Y, Y, b)), throws(stored(Y, Y, 50))",
    );
}

#[test]
fn a_key_before_the_repeated_variable_still_selects() {
    let program = "
        det(Goal) :- call_cleanup(Goal, Exited = true), Exited == true.
        compiled(a, X, X). compiled(b, X, X).
        fill :- forall(between(1, 1000, I), assertz(stored(I, X, X))).";
    prove(
        &mut load(checking(OccursCheck::Error), program).0,
        "fill, det(compiled(a, _, _)), forall(between(1, 1000, I), det(stored(I, _, _))),
         statistics(clauses_passed, Passed), Passed < 10000",
    );
}
