//! Predicates written in Rust.

use std::panic::{AssertUnwindSafe, catch_unwind};

use herbrand::{Error, Machine, OccursCheck, Term};

use crate::{answers, capturing, machine};

#[test]
fn a_closure_succeeds_fails_and_throws() {
    let mut machine = Machine::builder().gc_stress(true).build().unwrap();
    let half = |call: &mut herbrand::Call| match call.get::<i64>(0)? {
        ..0 => Err(Error::throw(Term::compound("negative", &call.args()[..1]))),
        odd if odd % 2 == 1 => Ok(false),
        even => call.unify(1, even / 2),
    };
    machine.define("half", 2, half).unwrap();
    assert_eq!(answers(&mut machine, "between(1, 4, _N), half(_N, H)"), ["H = 1", "H = 2"]);
    assert_eq!(answers(&mut machine, "maplist(half, [2, 4], L), \\+ half(2, 2)"), ["L = [1,2]"]);
    assert_eq!(answers(&mut machine, "half(-2, _)"), ["throws negative(-2)"]);
    assert_eq!(answers(&mut machine, "half(a, _)"), ["throws error(type_error(integer,a),half/2)"]);
    assert_eq!(answers(&mut machine, "half(_, _)"), ["throws error(instantiation_error,half/2)"]);
}

#[test]
fn a_closure_keeps_state_and_can_be_replaced() {
    let mut machine = machine("next(prolog). user(X) :- next(X).");
    assert_eq!(answers(&mut machine, "user(X)"), ["X = prolog"]);
    for start in [0, 10] {
        let mut counter = start..;
        machine.define("next", 1, move |call| call.unify(0, counter.next().unwrap())).unwrap();
        let expected = format!("X = {start}, Y = {}", start + 1);
        assert_eq!(answers(&mut machine, "user(X), user(Y)"), [expected]);
    }
    assert!(matches!(machine.define("atom", 1, |_| Ok(true)), Err(Error::Exception { .. })));
    assert!(machine.define("wide", usize::MAX, |_| Ok(true)).is_err());
    assert!(answers(&mut machine, "assertz(next(1))")[0].contains("permission_error"));
    assert!(answers(&mut machine, "'$host'(0, other)")[0].contains("existence_error"));
}

#[test]
fn outputs_keep_the_variables_of_inputs() {
    let mut machine = Machine::builder().occurs_check(OccursCheck::True).build().unwrap();
    machine.define("wrap", 2, |call| call.unify(1, Term::list(&call.args()[..1]))).unwrap();
    assert_eq!(answers(&mut machine, "wrap(f(X), L), X = 1"), ["X = 1, L = [f(1)]"]);
    assert_eq!(answers(&mut machine, "wrap(X, X)"), [""; 0]);
    assert_eq!(answers(&mut machine, "freeze(L, Y = woken), wrap(a, L)"), ["L = [a], Y = woken"]);
}

#[test]
fn a_failed_unification_binds_nothing() {
    let mut machine = machine("");
    machine.define("try", 1, |call| Ok(!call.unify(0, vec![1, 2])?)).unwrap();
    assert_eq!(answers(&mut machine, "try([_X, 3]), var(_X)"), ["true"]);
}

#[test]
fn a_panic_reaches_the_host_and_leaves_the_machine_usable() {
    let (mut machine, output) = capturing(Machine::builder());
    machine.define("boom", 0, |_| panic!("on purpose")).unwrap();
    machine.define("fine", 0, |_| Ok(true)).unwrap();
    let goal = "call_cleanup(catch(boom, _, write(caught)), write(cleaned))";
    let panic = catch_unwind(AssertUnwindSafe(|| machine.query(goal).first())).unwrap_err();
    assert_eq!(panic.downcast_ref::<&str>(), Some(&"on purpose"));
    assert_eq!(output.take(), "cleaned");
    assert!(catch_unwind(AssertUnwindSafe(|| machine.consult_text(":- boom."))).is_err());
    assert_eq!(answers(&mut machine, "fine"), ["true"]);
}

#[test]
fn a_closure_works_in_either_direction() {
    let mut machine = machine("");
    let double = |call: &mut herbrand::Call| match call.is_unbound(0)? {
        true => call.unify(0, call.get::<i64>(1)? / 2),
        false => call.unify(1, call.get::<i64>(0)? * 2),
    };
    machine.define("double", 2, double).unwrap();
    assert_eq!(answers(&mut machine, "double(2, X), double(Y, 10)"), ["X = 4, Y = 5"]);
}

#[test]
fn new_variables_are_shared_between_outputs_and_with_the_ball() {
    let mut machine = machine("");
    let hole = |call: &mut herbrand::Call| {
        let tail = Term::variable();
        Ok(call.unify(0, Term::compound(".", ["a".into(), tail.clone()]))?
            && call.unify(1, tail)?)
    };
    machine.define("hole", 2, hole).unwrap();
    assert_eq!(answers(&mut machine, "hole(L, T), T = [b]"), ["L = [a,b], T = [b]"]);
    let twins = |_: &mut herbrand::Call| {
        Err(Error::throw(Term::compound("twins", vec![Term::variable(); 2])))
    };
    machine.define("twins", 0, twins).unwrap();
    assert_eq!(answers(&mut machine, "catch(twins, twins(1, X), true)"), ["X = 1"]);
}

#[test]
fn an_index_beyond_the_arity_is_an_error() {
    let mut machine = machine("");
    machine.define("get", 1, |call| call.get(1)).unwrap();
    machine.define("put", 1, |call| call.unify(1, 0)).unwrap();
    machine.define("ask", 1, |call| call.is_unbound(1)).unwrap();
    for goal in ["get(_)", "put(_)", "ask(_)"] {
        assert!(answers(&mut machine, goal)[0].contains("has no argument at index 1"), "{goal}");
    }
}

#[test]
fn a_module_has_closures_of_its_own() {
    let mut machine = machine("");
    machine.define("who", 1, |call| call.unify(0, "user")).unwrap();
    machine.define_in("shop", "who", 1, |call| call.unify(0, "shop")).unwrap();
    machine.define_many_in("shop", "item", 1, |_| Ok([Ok(["tea"]), Ok(["jam"])])).unwrap();
    assert!(answers(&mut machine, "item(_)")[0].contains("existence_error"));
    machine.consult_text(":- module(shop, [item/1, owner/1]). owner(X) :- who(X).").unwrap();
    assert_eq!(
        answers(&mut machine, "who(A), shop:who(B), owner(C)"),
        ["A = user, B = shop, C = shop"]
    );
    assert_eq!(answers(&mut machine, "item(X)"), ["X = tea", "X = jam"]);
    assert!(machine.define_in("system", "who", 1, |_| Ok(true)).is_err());
}
