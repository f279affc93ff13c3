//! The parts of a generated program that go beyond GNU Prolog: boxed constants, aliases,
//! assignment, woken goals with effects, and rules that come and go.

use super::Generator;

const BOXED: [&str; 10] = [
    "1.5",
    "2.5",
    "1.0",
    "0.0",
    "-0.0",
    "1152921504606846976",
    "-1152921504606846977",
    "100000000000000000000",
    "\"a\"",
    "\"a longer text\"",
];

impl Generator {
    pub(super) fn rich_term(&mut self, depth: u32) -> String {
        let x = self.variable();
        match self.rng.u32(..if depth == 0 { 3 } else { 6 }) {
            0..3 => self.pick(&BOXED).into(),
            3 => format!("g({x}, {x})"),
            4 => format!("f(f({}))", self.term(0)),
            _ => format!("[{x}, f({x})|{}]", self.term(0)),
        }
    }

    /// Some of the query's variables may have goals waiting on them.
    pub(super) fn rich_query(&mut self, goal: &str) -> String {
        let suspensions: String =
            (0..self.rng.usize(..3)).map(|_| self.suspension() + ", ").collect();
        format!("(start, {suspensions}{goal})")
    }

    pub(super) fn rich_goal(&mut self, depth: u32) -> String {
        match self.rng.u32(..12) {
            0..3 => self.alias(),
            3..5 => self.assignment(),
            5..8 => self.suspension(),
            8..10 => self.change(),
            10 => self.arithmetic(),
            _ => {
                let (error, goal) = (self.fresh_variable(), self.goal(depth.saturating_sub(1)));
                format!("catch(({goal}), error({error}, _), note({error}))")
            }
        }
    }

    fn alias(&mut self) -> String {
        let (x, y, new) = (self.variable(), self.variable(), self.fresh_variable());
        match self.rng.u32(..5) {
            0 => format!("{x} = {y}"),
            1 => format!("keep({x}, {y})"),
            2 => format!("({} -> keep({x}, {new}) ; {new} = {x}), {y} = f({new})", self.test()),
            3 => format!("({new} = {x} ; {new} = {y}), note({new}-{x})"),
            _ => format!("g({x}, {new}) = g({new}, {}), note({new})", self.term(1)),
        }
    }

    /// Only `m/2` is assigned to, and its arguments are bound before anything else has them. What
    /// an assignment does to a variable that lives in the argument is not defined.
    fn assignment(&mut self) -> String {
        let (x, cell, old) = (self.variable(), self.fresh_variable(), self.fresh_variable());
        let (position, value) = (self.rng.u32(1..=2), format!("f({})", self.term(1)));
        let set = format!("setarg({position}, {cell}, {value})");
        match self.rng.u32(..7) {
            0 => format!("{cell} = m(a, {value}), {x} = {cell}"),
            1 => format!("assign({position}, {x}, {value})"),
            2 => format!("{cell} = m(1.5, [{x}]), ({set}, {} ; note({cell}))", self.goal(0)),
            3 => format!(
                "{cell} = m(0, f({x})), arg({position}, {cell}, {old}), {set}, note({old}-{cell})"
            ),
            4 => format!(
                "functor({cell}, m, 2), arg({position}, {cell}, {old}), \
                 (var({old}) -> {old} is 6 * 7 ; true), {x} = f({old}), {set}, note({x})"
            ),
            5 => format!(
                "functor({cell}, m, 2), \
                 forall(digit({old}), nb_setarg({position}, {cell}, {old})), note({cell})"
            ),
            _ => format!("{cell} = m(a, b), freeze({x}, {set}), {}, note({cell})", self.goal(0)),
        }
    }

    fn suspension(&mut self) -> String {
        let (x, y) = (self.variable(), self.variable());
        match self.rng.u32(..8) {
            0 => format!("dif({x}, {})", self.term(1)),
            1 => format!("when(?=({x}, {y}), ({}))", self.effect()),
            2 => format!("when(ground({x}), ({}))", self.effect()),
            _ => format!("freeze({x}, ({}))", self.effect()),
        }
    }

    /// What a woken goal does, or the body of an asserted rule.
    fn effect(&mut self) -> String {
        let (x, mark) = (self.variable(), self.rng.u32(..100));
        match self.rng.u32(..8) {
            0..3 => format!("note(woken({mark}, {x}))"),
            3 => self.database(),
            4 => format!("{x} = {}", self.term(1)),
            5 => self.test(),
            6 => format!("digit({x})"),
            _ => self.simple(),
        }
    }

    fn change(&mut self) -> String {
        let (head, name) = (self.term(1), self.fresh_variable());
        match self.rng.u32(..8) {
            0 | 1 => format!("assertz((rule({head}) :- {}))", self.effect()),
            2 => format!("asserta((rule({head}) :- {}, !))", self.test()),
            3 => format!("retract((rule({head}) :- _))"),
            4 => format!("forall(clause(fact({head}), true, {name}), erase({name}))"),
            5 => format!("clause(fact({head}), true)"),
            _ => format!("rule({head})"),
        }
    }

    fn arithmetic(&mut self) -> String {
        let (x, y, number) = (self.variable(), self.variable(), self.pick(&BOXED[..8]));
        match self.rng.u32(..3) {
            0 => format!("digit({x}), {y} is {x} {} {number}", self.pick(&["+", "-", "*"])),
            1 => format!("number({x}), {x} {} {number}", self.pick(&["<", ">=", "=:="])),
            _ => format!("{y} is {number} + 0"),
        }
    }
}
