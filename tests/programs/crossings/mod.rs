//! Features give the right answers where they cross, and under any limit.
//!
//! `HERBRAND_SEEDS=N` runs N programs in each test.

mod features;
mod loads;
mod program;

use fastrand::Rng;
use herbrand::{Builder, Error, Machine, SharedBuffer};

use crate::support::seeds;
use program::{Form, PREDICATES, Program, Relation};

const FORMS: [Form; 3] = [Form::Compiled, Form::Asserted, Form::Called];
/// No program here needs so many inferences, unless it loops.
const ENDLESS: u64 = 20_000_000;

fn loaded(builder: Builder, texts: &[&str]) -> Machine {
    let mut machine = builder.error_output(SharedBuffer::default()).build().unwrap();
    for text in texts {
        machine.consult_text(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    }
    machine
}

fn mixed(text: &str, stress: bool) -> Machine {
    loaded(Machine::builder().gc_stress(stress), &[include_str!("support.pl"), text])
}

/// The text of `Result` in the first answer.
fn result(machine: &mut Machine, goal: &str, limit: Option<u64>) -> Result<String, Error> {
    let answer = machine.query(goal).inference_limit(limit.unwrap_or(ENDLESS)).first()?;
    answer.map_or(Ok("no answer".into()), |answer| {
        Ok(answer.get::<herbrand::Term>("Result")?.to_string())
    })
}

fn is_thrown(outcome: &Result<String, Error>, start: &str) -> bool {
    matches!(outcome, Err(Error::Exception { ball, .. }) if ball.to_string().starts_with(start))
}

/// Tells whether the predicate gave answers, which are then right, or was refused.
#[track_caller]
fn check_answers(machine: &mut Machine, program: &Program, number: usize, place: &str) -> bool {
    let outcome = result(machine, &format!("pairs(p{number}, Result)"), None);
    if program.may_be_refused && is_thrown(&outcome, "error(permission_error(loop_through") {
        return false;
    }
    let found = outcome.map(|bits| bits.parse::<Relation>()).map_err(|error| error.to_string());
    assert_eq!(found, Ok(Ok(program.answers[number])), "p{number} of {place}");
    true
}

#[test]
fn mixed_features_keep_the_answers_in_every_form() {
    let (mut checked, mut total) = (0, 0);
    for seed in seeds(45) {
        let program = Program::new(seed);
        for (position, form) in (0..).zip(FORMS) {
            let (text, stress) = (program.text(form), seed % 3 == position);
            let place = format!("seed {seed}, collector stress {stress}:\n{text}");
            let mut machine = mixed(&text, stress);
            for number in (2..PREDICATES).rev() {
                let is_answered = check_answers(&mut machine, &program, number, &place);
                checked += usize::from(is_answered && program.answers[number] != 0);
                total += 1;
            }
        }
    }
    assert!(2 * checked > total, "only {checked} of {total} predicates had answers");
}

/// The limit is the host's, or else the program's own.
#[test]
fn a_limit_that_passes_anywhere_leaves_the_machine_right() {
    let mut stopped = 0;
    for seed in seeds(30) {
        let (program, mut random) = (Program::new(seed), Rng::with_seed(seed));
        let text = program.text(FORMS[seed as usize % 3]);
        let mut machine = mixed(&text, seed % 4 == 0);
        for round in 0..12 {
            let (number, scale) = (random.usize(2..PREDICATES), random.u32(2..12));
            let limit = random.u64(1..1 << scale);
            let goal = format!("abolish_all_tables, pairs(p{number}, _)");
            let outcome = match round % 2 {
                0 => result(&mut machine, &format!("{goal}, Result = !"), Some(limit)),
                _ => result(
                    &mut machine,
                    &format!("call_with_inference_limit(({goal}), {limit}, Result)"),
                    None,
                ),
            };
            let place = format!("seed {seed}, after {outcome:?} in round {round}:\n{text}");
            match outcome.as_deref() {
                Err(Error::InferenceLimit) | Ok("inference_limit_exceeded") => stopped += 1,
                Ok("!" | "true") => {}
                _ => assert!(is_thrown(&outcome, "error(permission_error(loop_through"), "{place}"),
            }
            check_answers(&mut machine, &program, number, &place);
        }
    }
    assert!(stopped > 0);
}

#[test]
fn libraries_under_small_limits_give_the_answer_or_a_clean_error() {
    let (mut answered, mut refused) = (0, 0);
    let mut unlimited = loaded(Machine::builder(), &[loads::PROGRAM]);
    for seed in seeds(23) {
        let (goal, mut random) = (loads::goal(seed), Rng::with_seed(seed));
        let expected = result(&mut unlimited, &goal, None).unwrap();
        assert_ne!(expected, "no answer", "{goal}");
        // The libraries themselves take 2 MiB.
        let (memory, stress) = (random.usize(5 << 19..6 << 20), random.u8(..4) == 0);
        let mut machine =
            loaded(Machine::builder().memory_limit(memory).gc_stress(stress), &[loads::PROGRAM]);
        // Under stress each call takes the time of the whole heap.
        let most = if stress { 2_000 } else { 200_000 };
        for limit in [Some(random.u64(1..most)), stress.then_some(most)] {
            let outcome = result(&mut machine, &goal, limit);
            let place = format!("{goal} in {memory} bytes and {limit:?} inferences: {outcome:?}");
            match &outcome {
                Ok(found) => assert_eq!(*found, expected, "{place}"),
                Err(Error::InferenceLimit) => {}
                _ => assert!(is_thrown(&outcome, "error(resource_error(memory)"), "{place}"),
            }
            *(if outcome.is_ok() { &mut answered } else { &mut refused }) += 1;
            let after =
                "abolish_all_tables, closure(3, Count), X #= Count + 1, X #< 11, Result = X";
            assert_eq!(
                result(&mut machine, after, None).ok().as_deref(),
                Some("10"),
                "after {place}"
            );
        }
    }
    assert!(answered > 0 && refused > 0, "{answered} answered, {refused} refused");
}
