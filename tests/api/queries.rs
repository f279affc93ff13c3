//! Answers, parameters, and how queries end.

use herbrand::{Error, Machine, Term};

use crate::{answers, capturing, machine};

#[test]
fn answers_are_found_one_at_a_time() {
    let (mut machine, output) = capturing(Machine::builder());
    let mut found = machine.query("member(X, [a, b]), write(X).").answers();
    assert_eq!(output.take(), "");
    for letter in ["a", "b"] {
        assert_eq!(found.next().unwrap().unwrap().get::<String>("X").unwrap(), letter);
        assert_eq!(output.take(), letter);
    }
    assert!(found.next().is_none() && found.next().is_none());
}

#[test]
fn an_answer_shows_the_named_variables() {
    let mut machine = machine("");
    assert_eq!(answers(&mut machine, "Y = (a :- b), _Hidden = 1, X = 2"), ["Y = (a:-b), X = 2"]);
    assert_eq!(answers(&mut machine, "true ; true"), ["true", "true"]);
    let answer = machine.query("X = Y, Z = _").first().unwrap().unwrap();
    let [x, y, z] = ["X", "Y", "Z"].map(|name| answer.get::<Term>(name).unwrap());
    assert!(x == y && x != z);
    assert!(matches!(answer.get::<Term>("W"), Err(Error::UnknownVariable(name)) if name == "W"));
}

#[test]
fn an_error_is_the_last_item() {
    let mut machine = machine("");
    assert_eq!(answers(&mut machine, "X = 1 ; throw(up) ; X = 2"), ["X = 1", "throws up"]);
    let error = machine.query("nothing_here").first().unwrap_err();
    assert!(error.to_string().contains("nothing_here/0"), "{error}");
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.downcast_ref::<Error>().is_some());
}

#[test]
fn bad_text_is_a_syntax_error_with_its_place() {
    let mut machine = machine("");
    assert!(matches!(machine.query("true,\n a b").first(), Err(Error::Syntax { line: 2, .. })));
    for text in ["", "true. halt.", "'open"] {
        assert!(matches!(machine.query(text).first(), Err(Error::Syntax { .. })), "{text}");
    }
    assert_eq!(answers(&mut machine, "true"), ["true"]);
}

#[test]
fn parameters_stay_data() {
    let mut machine = machine("");
    for text in ["x'), halt(1), ('", "", "Variable", "a\0b\n", "日本"] {
        let answer = machine.query("atom(In), Out = In").bind("In", text).first().unwrap().unwrap();
        assert_eq!(answer.iter().len(), 1);
        assert_eq!(answer.get::<String>("Out").unwrap(), text);
    }
    let query = machine.query("X = f(Y)").bind("Y", 1).bind("Y", 2);
    assert_eq!(query.first().unwrap().unwrap().to_string(), "X = f(2)");
    assert!(matches!(machine.query("X = 1").bind("x", 1).first(), Err(Error::UnknownVariable(_))));
}

#[test]
fn parameters_may_share_a_variable() {
    let (mut machine, shared) = (machine(""), Term::variable());
    let query = machine.query("A = 1, B = [Out]").bind("A", &shared).bind("B", vec![&shared]);
    assert_eq!(query.first().unwrap().unwrap().to_string(), "Out = 1");
}

#[test]
fn dropping_the_iterator_runs_cleanup_and_flushes() {
    let (mut machine, output) = capturing(Machine::builder());
    let mut found = machine.query("setup_call_cleanup(true, repeat, write(closed))").answers();
    found.next().unwrap().unwrap();
    assert_eq!(output.take(), "");
    drop(found);
    assert_eq!(output.take(), "closed");
}

#[test]
fn a_forgotten_iterator_is_ended_by_the_next_use() {
    let (mut machine, output) = capturing(Machine::builder());
    let forget = |machine: &mut Machine| {
        let query = machine.query("call_cleanup(repeat, write(x))").inference_limit(50);
        let mut found = query.answers();
        found.next().unwrap().unwrap();
        std::mem::forget(found);
    };
    forget(&mut machine);
    machine.consult_text("p(1).").unwrap();
    forget(&mut machine);
    machine.define("q", 0, |_| Ok(true)).unwrap();
    forget(&mut machine);
    assert_eq!(answers(&mut machine, "forall(between(1, 100, _), q), p(X)"), ["X = 1"]);
    assert_eq!(output.take(), "xxx");
}

#[test]
fn halting_returns_to_the_host() {
    let (mut machine, output) = capturing(Machine::builder());
    let outcome = machine.query("write(bye), catch(halt(3), _, true)").first();
    assert!(matches!(outcome, Err(Error::Halted(3))));
    assert_eq!(output.take(), "bye");
    assert!(matches!(machine.consult_text("a. :- halt. b."), Err(Error::Halted(0))));
    assert_eq!(answers(&mut machine, "a, \\+ catch(b, _, fail)"), ["true"]);
}

#[test]
fn answers_survive_collections() {
    let mut machine = Machine::builder().gc_stress(true).build().unwrap();
    let query = machine.query("append(Front, Back, List)").bind("List", vec![1.5, 2.5]);
    let found: Vec<_> = query.answers().collect();
    drop(machine);
    let found: Vec<_> = found.into_iter().map(|answer| answer.unwrap().to_string()).collect();
    let expected = [
        "Front = [], Back = [1.5,2.5]",
        "Front = [1.5], Back = [2.5]",
        "Front = [1.5,2.5], Back = []",
    ];
    assert_eq!(found, expected);
}
