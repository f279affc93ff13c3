//! Clauses in bulk.

use herbrand::{Error, Machine, Term};

use crate::{answers, machine};

fn parsed<const N: usize>(texts: [&str; N]) -> [Term; N] {
    texts.map(|text| text.parse().unwrap())
}

#[test]
fn facts_keep_their_order_across_batches() {
    let mut machine = Machine::builder().inference_limit(100_000).build().unwrap();
    let fact = |n: u32| Term::compound("n", [n]);
    assert_eq!(machine.assert_all((1..=1000).map(fact)).unwrap(), 1000);
    assert_eq!(answers(&mut machine, "findall(_N, n(_N), _L), numlist(1, 1000, _L)"), ["true"]);
    machine.retract_all((2..=999).map(fact)).unwrap();
    assert_eq!(answers(&mut machine, "n(N)"), ["N = 1", "N = 1000"]);
}

#[test]
fn rules_modules_and_patterns() {
    let mut machine = machine("");
    machine
        .assert_all(parsed(["p(X) :- m:q(X, X)", "m:q(1, 1)", "m:q(1, 2)", "m:q(3, 3)"]))
        .unwrap();
    assert_eq!(answers(&mut machine, "p(X)"), ["X = 1", "X = 3"]);
    machine.retract_all(parsed(["m:q(X, X)", "p(_)"])).unwrap();
    assert_eq!(answers(&mut machine, "m:q(X, Y) ; p(X)"), ["X = 1, Y = 2"]);
}

#[test]
fn the_first_bad_term_ends_the_work() {
    let mut machine = machine("fixed(1).");
    for bad in ["fixed(2)", "3", "_", "atom(x)"] {
        let outcome = machine.assert_all(parsed(["p(before)", bad, "p(after)"]));
        assert!(matches!(outcome, Err(Error::Exception { .. })), "{bad}");
        assert_eq!(answers(&mut machine, "retract(p(X))"), ["X = before"]);
        assert!(machine.retract_all(parsed([bad])).is_err(), "{bad}");
    }
}

#[test]
fn the_memory_limit_holds_and_atoms_are_collected() {
    let mut machine = Machine::builder().memory_limit(4 << 20).build().unwrap();
    let named = |n: u32| Term::compound("name", [format!("{n:0>500}")]);
    for round in 0..20 {
        machine.assert_all((round * 500..).take(500).map(named)).unwrap();
        machine.retract_all(parsed(["name(_)"])).unwrap();
    }
    let error = machine.assert_all((0..).map(|n| Term::compound("n", [n]))).unwrap_err();
    assert!(matches!(&error, Error::Exception { ball, .. } if ball.to_string().contains("memory")));
    machine.retract_all(parsed(["n(_)"])).unwrap();

    let huge = Term::compound("p", [Term::list(0..300_000)]);
    assert!(machine.assert_all(["small".into(), huge]).is_err());
    assert_eq!(answers(&mut machine, "small"), ["true"]);
}

#[test]
fn rows_become_facts() {
    let mut machine = machine("fixed(1).");
    assert_eq!(machine.assert_facts("n", (1..=3000).map(|n| [n])).unwrap(), 3000);
    assert_eq!(answers(&mut machine, "findall(_N, n(_N), _L), numlist(1, 3000, _L)"), ["true"]);
    let hole = Term::variable();
    let rows = [parsed(["a", "f(1.5)"]), [i64::MAX.into(), "[]".into()], [hole.clone(), hole]];
    machine.assert_facts("p", rows).unwrap();
    assert_eq!(
        answers(&mut machine, "p(9223372036854775807, X)"),
        ["X = []", "X = 9223372036854775807"]
    );
    assert_eq!(machine.assert_facts("flag", [[0; 0]; 2]).unwrap(), 2);
    assert_eq!(answers(&mut machine, "flag").len(), 2);

    let ragged = machine.assert_facts("q", [vec![1], vec![2], vec![3, 4], vec![5]]).unwrap_err();
    assert_eq!(ragged.to_string(), "row 3 is not as long as the first");
    assert_eq!(answers(&mut machine, "q(X)"), ["X = 1", "X = 2"]);
    assert!(matches!(machine.assert_facts(":-", [["a", "b"]]), Err(Error::Misuse { .. })));
    assert!(matches!(machine.assert_facts("fixed", [[2]]), Err(Error::Exception { .. })));

    let mut small = Machine::builder().memory_limit(1 << 20).build().unwrap();
    assert!(matches!(small.assert_facts("n", (0..).map(|n| [n])), Err(Error::Exception { .. })));
    assert_eq!(answers(&mut small, "retractall(n(_))"), ["true"]);
}

#[test]
fn incremental_tables_hear_of_bulk_changes_in_a_copy_too() {
    let program = ":- table total/1 as incremental. :- dynamic n/1 as incremental.
        total(T) :- aggregate_all(sum(N), n(N), T).";
    let mut original = machine(program);
    assert_eq!(answers(&mut original, "total(T)"), ["T = 0"]);
    let copy = original.snapshot().unwrap().builder().build().unwrap();
    for mut machine in [original, copy] {
        assert_eq!(answers(&mut machine, "total(T)"), ["T = 0"]);
        machine.assert_facts("n", [[1], [2]]).unwrap();
        assert_eq!(answers(&mut machine, "total(T)"), ["T = 3"]);
        machine.retract_all(parsed(["n(1)"])).unwrap();
        assert_eq!(answers(&mut machine, "total(T)"), ["T = 2"]);
    }
}
