//! Infers the types of a small Rust syntax tree. The typing rules are Prolog clauses, and the
//! occurs check refuses the infinite types.
//!
//! Run it with `cargo run --no-default-features --features serde --example type_checker`.

use std::fmt;

use herbrand::{Error, Machine, OccursCheck, Term};
use serde::{Deserialize, Serialize};

/// The rules see `closure(x, call(name(x), integer(1)))` and so on.
#[derive(Serialize)]
enum Expression {
    Integer(i64),
    Name(&'static str),
    Closure { parameter: &'static str, body: Box<Self> },
    Call { function: Box<Self>, argument: Box<Self> },
    Less(Box<Self>, Box<Self>),
    Array(Vec<Self>),
    If { condition: Box<Self>, then: Box<Self>, otherwise: Box<Self> },
    Let { name: &'static str, value: Box<Self>, body: Box<Self> },
}

/// The rules build `function(generic(0), slice(i64))` and so on.
#[derive(Deserialize)]
enum Type {
    I64,
    Bool,
    Slice(Box<Self>),
    Function(Box<Self>, Box<Self>),
    Generic(u32),
}

const RULES: &str = "
type(_, integer(_), i64).
type(Scope, name(Name), Type) :- memberchk(Name-Found, Scope), Type = Found.
type(Scope, closure(Name, Body), function(From, To)) :- type([Name-From|Scope], Body, To).
type(Scope, call(Function, Argument), To) :-
    type(Scope, Function, function(From, To)),
    type(Scope, Argument, From).
type(Scope, less(Left, Right), bool) :- type(Scope, Left, i64), type(Scope, Right, i64).
type(Scope, array(Items), slice(Type)) :- maplist(has_type(Scope, Type), Items).
type(Scope, if(Condition, Then, Otherwise), Type) :-
    type(Scope, Condition, bool),
    maplist(has_type(Scope, Type), [Then, Otherwise]).
type(Scope, let(Name, Value, Body), Type) :-
    type(Scope, Value, Bound),
    type([Name-Bound|Scope], Body, Type).

has_type(Scope, Type, Expression) :- type(Scope, Expression, Type).

% What is still unknown at the end may be any type.
infer(Expression, Type) :-
    type([], Expression, Type),
    term_variables(Type, Unknowns),
    foldl(generic, Unknowns, 0, _).

generic(generic(N), N, Next) :- Next is N + 1.
";

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::I64 => write!(out, "i64"),
            Self::Bool => write!(out, "bool"),
            Self::Slice(item) => write!(out, "[{item}]"),
            Self::Function(from, to) => write!(out, "fn({from}) -> {to}"),
            Self::Generic(number) => write!(out, "T{number}"),
        }
    }
}

/// `None` if the expression has no type.
fn infer(machine: &mut Machine, expression: &Expression) -> Result<Option<Type>, Error> {
    let query =
        machine.query("infer(Expression, Type)").bind("Expression", Term::from_serde(expression)?);
    query.first()?.map(|answer| answer.get::<Term>("Type")?.to_serde()).transpose()
}

fn main() -> Result<(), Error> {
    use Expression::{Array, Call, Closure, If, Integer, Less, Let, Name};

    let mut machine = Machine::builder().occurs_check(OccursCheck::True).build()?;
    machine.load("typing rules", RULES)?;

    let closure = |parameter, body| Closure { parameter, body: Box::new(body) };
    let call =
        |function, argument| Call { function: Box::new(function), argument: Box::new(argument) };
    let sign = If {
        condition: Box::new(Less(Box::new(Name("x")), Box::new(Integer(0)))),
        then: Box::new(Array(vec![])),
        otherwise: Box::new(Array(vec![Name("x")])),
    };
    let applied = Let {
        name: "id",
        value: Box::new(closure("x", Name("x"))),
        body: Box::new(call(Name("id"), Integer(1))),
    };
    let twice = closure("f", closure("x", call(Name("f"), call(Name("f"), Name("x")))));
    let programs = [
        ("|x| if x < 0 { [] } else { [x] }", closure("x", sign), "fn(i64) -> [i64]"),
        ("let id = |x| x; id(1)", applied, "i64"),
        ("|f| |x| f(f(x))", twice, "fn(fn(T0) -> T0) -> fn(T0) -> T0"),
        // Without the occurs check, these two would get cyclic types.
        ("|x| x(x)", closure("x", call(Name("x"), Name("x"))), "no type"),
        ("|x| [x, [x]]", closure("x", Array(vec![Name("x"), Array(vec![Name("x")])])), "no type"),
    ];
    for (source, expression, expected) in programs {
        let found = infer(&mut machine, &expression)?.map_or("no type".into(), |it| it.to_string());
        println!("{source:34} : {found}");
        assert_eq!(found, expected);
    }
    Ok(())
}
