//! Owned terms: conversions, and shapes that would defeat a recursive representation.

use herbrand::{Error, Machine, Term, View};

use crate::machine;

fn through(machine: &mut Machine, goal: &str, term: &Term) -> Term {
    machine.query(goal).bind("In", term).first().unwrap().unwrap().get("Out").unwrap()
}

#[test]
fn values_make_the_round_trip() {
    let mut machine = machine("");
    let mut trip = |term: Term| through(&mut machine, "Out = In", &term);
    for value in [0, -1, 1 << 60, i64::MIN, i64::MAX] {
        assert!(matches!(trip(value.into()).view(), View::Integer(back) if back == value));
    }
    assert_eq!(trip(i128::MIN.into()).get::<i128>().unwrap(), i128::MIN);
    assert!(matches!(trip(u64::MAX.into()).view(), View::BigInteger));
    assert_eq!(trip(0.1.into()).get::<f64>().unwrap(), 0.1);
    assert_eq!(trip(3.into()).get::<f64>().unwrap(), 3.0);
    assert_eq!(trip(f64::NAN.into()), Term::atom("nan"));
    assert!(matches!(trip(Term::string("é")).view(), View::String("é")));
    let nested = vec![(true, vec![1_u8, 2]), (false, vec![])];
    assert_eq!(trip(nested.clone().into()).get::<Vec<(bool, Vec<u8>)>>().unwrap(), nested);
    assert_eq!(Term::compound("f", [0; 0]), Term::atom("f"));
    assert_eq!(trip(Term::compound(".", [1.into(), Term::atom("[]")])), Term::list([1]));
}

#[test]
fn a_wrong_type_is_an_error() {
    let term = |text: &str| text.parse::<Term>().unwrap();
    let message = |error: Error| error.to_string();
    assert_eq!(message(term("256").get::<u8>().unwrap_err()), "expected u8, found 256");
    assert_eq!(message(term("1.0").get::<i64>().unwrap_err()), "expected integer, found 1.0");
    assert_eq!(message(term("[1,a]").get::<Vec<i8>>().unwrap_err()), "expected integer, found a");
    assert_eq!(message(term("[1|b]").get::<Vec<i8>>().unwrap_err()), "expected list, found [1|b]");
    assert!(term(&"9".repeat(400)).get::<f64>().is_err());
    assert!(matches!("f(".parse::<Term>(), Err(Error::Syntax { .. })));
}

#[test]
fn equality_is_prologs() {
    let terms =
        ["1", "1.0", "a", "'1'", "f(1)", "f(1.0)", "f(1,1)", "g(1)", "99999999999999999999"];
    for (left, right) in terms.iter().flat_map(|left| terms.iter().map(move |right| (left, right)))
    {
        assert_eq!(left.parse::<Term>().unwrap() == right.parse().unwrap(), left == right);
    }
    assert_ne!(Term::string("a"), Term::atom("a"));
    let [one, other] = [(); 2].map(|()| Term::list([Term::variable()]));
    assert!(one == one.clone() && one != other && one.is_variant(&other));
}

#[test]
fn deep_terms_need_no_stack() {
    const DEPTH: usize = 200_000;
    let check = || {
        let deep = (0..DEPTH).fold(Term::from(0), |term, _| Term::compound("s", [term, 1.into()]));
        let back = through(&mut machine(""), "Out = In", &deep);
        assert!(back == deep);
        assert_eq!(back.to_string().len(), 1 + "s(,1)".len() * DEPTH);
        assert_eq!(Term::list(0..DEPTH).get::<Vec<usize>>().unwrap().len(), DEPTH);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn shared_terms_stay_small() {
    let tower =
        |leaf| (0..200).fold(Term::atom(leaf), |term, _| Term::compound("f", [&term, &term]));
    let back = through(&mut machine(""), "copy_term(In, Out)", &tower("a"));
    assert!(back == tower("a") && back != tower("b") && back.is_variant(&tower("a")));
    let text = back.to_string();
    assert!(text.starts_with("f(f(") && text.ends_with("..."));
}

#[test]
fn cyclic_terms_come_out_and_go_back() {
    let mut machine = machine("");
    let answer = machine.query("X = [1|X], Y = [1, 1|Y], Z = [2|Z]").first().unwrap().unwrap();
    let [x, y, z] = ["X", "Y", "Z"].map(|name| answer.get::<Term>(name).unwrap());
    assert!(x == y && x != z);
    assert_eq!(x.to_string(), "[1|...]");
    assert!(Term::compound(".", [0.into(), y]).get::<Vec<i64>>().is_err());
    assert_eq!(through(&mut machine, "In = [_, _, Out|_], \\+ acyclic_term(In)", &z), 2.into());
}

#[test]
fn display_and_equality_are_the_machines() {
    const LEAVES: &str = "a [] {} - 'A b' * , | dynamic 0 -1 1.5 -0.0 99999999999999999999";
    const NAMES: [&str; 12] = ["f", ".", ".", "-", "+", "^", ",", "|", "{}", "mod", "\\+", "$VAR"];
    fn random(rng: &mut fastrand::Rng, depth: usize) -> Term {
        if depth == 0 || rng.u8(..4) == 0 {
            let leaf = rng.choice(LEAVES.split(' ').collect::<Vec<_>>()).unwrap();
            return leaf.parse().unwrap_or_else(|_| Term::string(leaf));
        }
        let (name, arity) = (rng.choice(NAMES).unwrap(), rng.usize(1..3));
        Term::compound(name, (0..arity).map(|_| random(rng, depth - 1)))
    }
    let (mut machine, mut rng) = (machine(""), fastrand::Rng::with_seed(1));
    for round in 0..1500 {
        let [left, right] = [(); 2].map(|()| random(&mut rng, round % 5));
        let goal = "format(atom(Text), '~q', [L]), ( L == R -> Same = true ; Same = false ), C = L";
        let answer =
            machine.query(goal).bind("L", &left).bind("R", &right).first().unwrap().unwrap();
        let copy: Term = answer.get("C").unwrap();
        assert_eq!(left.to_string(), answer.get::<String>("Text").unwrap());
        assert_eq!(copy.to_string(), left.to_string());
        assert_eq!(copy == right, answer.get::<bool>("Same").unwrap(), "{left} {right}");
        assert_eq!(copy, left);
    }
}

#[test]
fn long_cycles_compare_in_the_time_of_their_graphs() {
    let mut machine =
        machine("ring(N, End, R) :- findall(a, between(1, N, _), L), append(L, [End|R], R).");
    let goal = "ring(30000, a, X), ring(30001, a, Y), ring(30000, b, Z)";
    let answer = machine.query(goal).first().unwrap().unwrap();
    let [x, y, z] = ["X", "Y", "Z"].map(|name| answer.get::<Term>(name).unwrap());
    assert!(x == y && y != z);
}
