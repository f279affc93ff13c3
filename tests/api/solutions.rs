//! Rust predicates with several solutions.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use herbrand::{Error, Machine, Term};

use crate::answers;

type Log = Arc<Mutex<Vec<String>>>;

/// Counts for ever, and logs what happens to it. It panics at `panic`, and its drop at `drop`.
struct Counter(String, u32, Log);

impl Iterator for Counter {
    type Item = Result<[Term; 2], Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.1 += 1;
        assert!(self.0 != "panic" || self.1 < 2, "in next");
        self.2.lock().unwrap().push(format!("{}{}", self.0, self.1));
        Some(Ok([Term::variable(), self.1.into()]))
    }
}

impl Drop for Counter {
    fn drop(&mut self) {
        self.2.lock().unwrap().push(format!("-{}", self.0));
        assert!(self.0 != "drop", "in drop");
    }
}

/// With `count(Name, N)`, and `mark` to log a point in the query.
fn counting() -> (Machine, impl Fn() -> String) {
    let (mut machine, log) =
        (Machine::builder().inference_limit(500).build().unwrap(), Log::default());
    let [for_count, for_mark] = [log.clone(), log.clone()];
    machine
        .define_many("count", 2, move |call| Ok(Counter(call.get(0)?, 0, for_count.clone())))
        .unwrap();
    let mark = move |_: &mut herbrand::Call| {
        for_mark.lock().unwrap().push("mark".to_owned());
        Ok(true)
    };
    machine.define("mark", 0, mark).unwrap();
    (machine, move || std::mem::take(&mut *log.lock().unwrap()).join(" "))
}

#[test]
fn the_iterator_is_lazy_and_is_dropped_at_once() {
    let (mut machine, log) = counting();
    for (goal, expected) in [
        ("count(a, 2), !, mark", "a1 a2 -a mark"),
        ("count(a, _), mark", "a1 mark -a"),
        ("\\+ count(a, _) ; mark", "a1 -a mark"),
        ("catch((count(a, _), count(b, _), throw(x)), x, mark)", "a1 b1 -b -a mark"),
        ("count(a, N), once(count(b, N)), N > 1", "a1 b1 -b a2 b1 b2 -b -a"),
        ("count(a, _), throw(x)", "a1 -a"),
        ("count(a, _), halt", "a1 -a"),
        ("count(a, _), repeat, fail", "a1 -a"),
        ("count(a, _), setup_call_cleanup(true, (true ; true), halt)", "a1 -a"),
    ] {
        let _ = machine.query(goal).first();
        assert_eq!(log(), expected, "{goal}");
    }
    assert!(matches!(machine.query("count(a, 0)").first(), Err(Error::InferenceLimit)));
    assert!(log().ends_with(" -a"));
}

#[test]
fn a_panic_reaches_the_host_and_leaves_the_machine_usable() {
    let (mut machine, log) = counting();
    for (goal, expected) in [
        ("count(a, _), catch(count(panic, 2), _, mark)", "a1 panic1 -panic -a"),
        ("count(a, _), once(count(drop, _)), mark", "a1 drop1 -drop -a"),
        ("count(a, _), count(drop, _)", "a1 drop1 -drop -a"),
    ] {
        assert!(catch_unwind(AssertUnwindSafe(|| machine.query(goal).first())).is_err(), "{goal}");
        assert_eq!(log(), expected, "{goal}");
        assert_eq!(answers(&mut machine, "X = 1"), ["X = 1"]);
    }
}

/// With `element(List, X)`, which throws at `bad` and gives too few values at `short`.
fn with_element(mut machine: Machine) -> Machine {
    let element = |call: &herbrand::Call| {
        let list = call.args()[0].clone();
        Ok(call.get::<Vec<Term>>(0)?.into_iter().map(move |item| match &*item.to_string() {
            "bad" => Err(Error::conversion("good", &item)),
            "short" => Ok(vec![item]),
            _ => Ok(vec![list.clone(), item]),
        }))
    };
    machine.define_many("element", 2, element).unwrap();
    machine
}

#[test]
fn items_are_solutions_or_errors() {
    let mut machine = with_element(Machine::new().unwrap());
    let mut all = |goal| answers(&mut machine, goal);
    assert_eq!(all("element([f(1), g(2), f(3)], f(X))"), ["X = 1", "X = 3"]);
    assert!(all("element([], _)").is_empty());
    assert_eq!(
        all("element([1, bad, 2], X)"),
        ["X = 1", "throws error(type_error(good,bad),element/2)"]
    );
    assert_eq!(all("element(a, _)"), ["throws error(type_error(list,a),element/2)"]);
    assert!(all("element([short], _)")[0].contains("one value for each argument"));
    let last = "call_cleanup(element([1, 2], X), Det = yes), ( var(Det) -> Det = no ; true )";
    assert_eq!(all(last), ["X = 1, Det = no", "X = 2, Det = yes"]);
}

#[test]
fn later_solutions_keep_the_variables_of_the_arguments() {
    let mut machine = with_element(Machine::builder().gc_stress(true).build().unwrap());
    let goal = "numlist(1, 50, _), dif(_B, 1), element([f(_A), _B, g(_C, _A)], _X), garbage_collect, \
                term_variables(_X, [1|_]), findall(_N, (nth1(_N, [_A, _B, _C], _V), _V == 1), Bound)";
    assert_eq!(answers(&mut machine, goal), ["Bound = [1]", "Bound = [3]"]);
}
