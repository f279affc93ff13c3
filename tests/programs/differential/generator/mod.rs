//! Random programs that nest the control constructs in every way.
//!
//! A program is a few predicates, each calling only those before it, and `query(Id, Goal)` facts.

mod rich;

use fastrand::Rng;

const PREDICATES: usize = 4;
const QUERIES_OF_A_PREDICATE: usize = 4;
const VARIABLES: [&str; 7] = ["A", "B", "C", "D", "E", "F", "G"];
const CONSTANTS: [&str; 9] = ["a", "a", "b", "0", "1", "1", "2", "[]", "1.5"];
const TYPE_TESTS: [&str; 9] =
    ["var", "nonvar", "atom", "atomic", "compound", "integer", "number", "float", "callable"];

/// A program in the language that GNU Prolog also has. It calls `driver.pl`.
pub fn program(seed: u64) -> String {
    generate(seed, false)
}

/// A program that also has strings, big integers, assignment and coroutines. It calls `forms.pl`.
pub fn rich_program(seed: u64) -> String {
    generate(seed, true)
}

fn generate(seed: u64, is_rich: bool) -> String {
    let rng = Rng::with_seed(seed);
    let mut generator =
        Generator { rng, seed, is_rich, arities: Vec::new(), variables: 1, fresh: 0 };
    let mut clauses = String::new();
    for index in 0..PREDICATES {
        let arity = generator.rng.usize(0..=5);
        if generator.rng.u32(..4) == 0 {
            for _ in 0..generator.rng.usize(4..=14) {
                clauses += &generator.table_row(index, arity);
            }
        }
        for _ in 0..generator.rng.usize(1..=4) {
            clauses += &generator.clause(index, arity);
        }
        generator.arities.push(arity);
    }
    for number in 0..PREDICATES * QUERIES_OF_A_PREDICATE {
        clauses += &format!("query({seed}-{number}, {}).\n", generator.query(number));
    }
    clauses
}

struct Generator {
    rng: Rng,
    seed: u64,
    is_rich: bool,
    /// The arities of the predicates finished so far, which are those that may be called.
    arities: Vec<usize>,
    /// How many of `VARIABLES` the current clause draws on.
    variables: usize,
    fresh: usize,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.pick(&VARIABLES[..self.variables])
    }

    fn fresh_variable(&mut self) -> String {
        self.fresh += 1;
        format!("V{}", self.fresh)
    }

    /// Should the next part be a rich one? In a rich program, one in so many is.
    fn enrich(&mut self, one_in: u32) -> bool {
        self.is_rich && self.rng.u32(..one_in) == 0
    }

    fn term(&mut self, depth: u32) -> String {
        if self.enrich(8) {
            return self.rich_term(depth);
        }
        match self.rng.u32(..if depth == 0 { 14 } else { 20 }) {
            0..10 => self.variable().into(),
            10 => "_".into(),
            11..14 => self.pick(&CONSTANTS).into(),
            14..16 => format!("f({})", self.term(depth - 1)),
            16..18 => format!("g({}, {})", self.term(depth - 1), self.term(depth - 1)),
            _ => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
        }
    }

    fn literal(&self, index: usize, arguments: &[String]) -> String {
        match arguments {
            [] => format!("p{}_{index}", self.seed),
            _ => format!("p{}_{index}({})", self.seed, arguments.join(", ")),
        }
    }

    fn terms(&mut self, count: usize, depth: u32) -> Vec<String> {
        (0..count).map(|_| self.term(depth)).collect()
    }

    fn clause(&mut self, index: usize, arity: usize) -> String {
        self.variables = self.rng.usize(2..=VARIABLES.len());
        let arguments = self.terms(arity, 3);
        let head = self.literal(index, &arguments);
        let body = match self.rng.u32(..8) {
            0 => "true".into(),
            1 | 2 => format!("{}, !, {}", self.test(), self.body(2)),
            depth => self.body(depth / 2),
        };
        format!("{head} :- {body}.\n")
    }

    /// A short clause whose arguments are mostly bound, for the indexes to tell apart.
    fn table_row(&mut self, index: usize, arity: usize) -> String {
        self.variables = 3;
        let arguments: Vec<String> = (0..arity).map(|_| self.key()).collect();
        let body = match self.rng.u32(..8) {
            0 => format!("{}, !", self.test()),
            1 | 2 => self.goal(0),
            _ => "true".into(),
        };
        format!("{} :- {body}.\n", self.literal(index, &arguments))
    }

    fn key(&mut self) -> String {
        if self.enrich(3) {
            return self.rich_term(1);
        }
        if self.rng.bool() { self.pick(&CONSTANTS).into() } else { self.term(1) }
    }

    /// The first query of a predicate has fresh arguments, and later ones have any.
    fn query(&mut self, number: usize) -> String {
        let index = number % PREDICATES;
        self.variables = 3;
        let arguments = match number / PREDICATES {
            0 => vec!["_".into(); self.arities[index]],
            1 => self.terms(self.arities[index], 0),
            2 => self.terms(self.arities[index], 1),
            _ => (0..self.arities[index]).map(|_| self.key()).collect(),
        };
        let goal = self.literal(index, &arguments);
        if self.is_rich { self.rich_query(&goal) } else { goal }
    }

    fn body(&mut self, depth: u32) -> String {
        let goals: Vec<String> = (0..self.rng.usize(1..=3)).map(|_| self.goal(depth)).collect();
        goals.join(", ")
    }

    fn goal(&mut self, depth: u32) -> String {
        if self.enrich(3) {
            return self.rich_goal(depth);
        }
        match self.rng.u32(..20) {
            0..8 if depth > 0 => self.control(depth - 1),
            0..4 | 8..11 if !self.arities.is_empty() => self.call(),
            11 | 12 => self.test(),
            13 => "!".into(),
            14 => self.database(),
            _ => self.simple(),
        }
    }

    fn control(&mut self, depth: u32) -> String {
        let [a, b, c] = [(); 3].map(|()| self.body(depth));
        match self.rng.u32(..22) {
            0..4 => format!("({a} ; {b})"),
            4 => format!("({a} ; {b} ; {c})"),
            5..7 => format!("({a} -> {b} ; {c})"),
            7..9 => format!("({} -> {b} ; {c})", self.test()),
            9 => format!("({} -> {a} ; {} -> {b} ; {c})", self.test(), self.test()),
            10 => format!("(({a} -> {b}), true)"),
            11 | 12 => format!("({a} *-> {b} ; {c})"),
            13 => format!("\\+ ({a})"),
            14 => format!("\\+ \\+ ({a})"),
            15 => format!("{}(({a}))", self.pick(&["call", "once"])),
            16 => format!("forall(({a}), ({b}))"),
            17 => {
                let list = self.fresh_variable();
                format!("findall({}, ({a}), {list}), {} = {list}", self.term(1), self.term(0))
            }
            18 => format!("catch(({a}), error(_, _), ({b}))"),
            19 => format!("catch(({a}), ball({}), ({b}))", self.pick(&CONSTANTS)),
            _ => {
                let (ball, thrown, seen) = (self.fresh_variable(), self.term(1), self.term(0));
                format!(
                    "catch(({a}, ({b} ; throw(ball({thrown})))), ball({ball}), ({seen} = {ball}, {c}))"
                )
            }
        }
    }

    fn call(&mut self) -> String {
        let index = self.rng.usize(..self.arities.len());
        let mut arguments = self.terms(self.arities[index], 1);
        if !arguments.is_empty() && self.rng.u32(..4) == 0 {
            let (output, position) = (self.fresh_variable(), self.rng.usize(..arguments.len()));
            arguments[position].clone_from(&output);
            if self.rng.bool() {
                arguments[0].clone_from(&output);
            }
            return format!("{}, note({output})", self.literal(index, &arguments));
        }
        if self.rng.u32(..6) == 0
            && let Some(last) = arguments.pop()
        {
            return format!("call({}, {last})", self.literal(index, &arguments));
        }
        self.literal(index, &arguments)
    }

    fn test(&mut self) -> String {
        let (x, y) = (self.variable(), self.variable());
        let comparison = self.pick(&["<", ">", "=<", ">=", "=:=", "=\\="]);
        match self.rng.u32(..12) {
            0..4 => format!("{}({x})", self.pick(&TYPE_TESTS)),
            4..7 => format!("{x} {} {}", self.pick(&["==", "\\==", "\\=", "="]), self.term(1)),
            7 => format!("{x} {} a", self.pick(&["@<", "@>", "@=<", "@>="])),
            8 => format!("{x} {comparison} {}", self.rng.u32(..3)),
            9 => format!("number({x}), {x} {comparison} 1"),
            _ => format!("digit({x}), digit({y}), {x} {comparison} {}", self.expression(x, y)),
        }
    }

    fn expression(&mut self, x: &str, y: &str) -> String {
        match self.rng.u32(..5) {
            0 => y.into(),
            1 => format!("{y} + 1"),
            2 => format!("{x} - {y}"),
            3 => format!("({x} + {y}) mod 3"),
            _ => format!("2 * {x} - ({y} + {x} * {y})"),
        }
    }

    fn database(&mut self) -> String {
        match self.rng.u32(..8) {
            0 | 1 => format!("assertz(fact({}))", self.term(1)),
            2 => format!("asserta(fact({}))", self.term(1)),
            3 => format!("retract(fact({}))", self.pick(&["a", "1", "f(_)", "_"])),
            4 => format!("retractall(fact({}))", self.pick(&["a", "1", "f(_)"])),
            5 => {
                let removed = self.fresh_variable();
                format!("retract(fact({removed})), {} = {removed}", self.term(0))
            }
            _ => format!("fact({})", self.term(1)),
        }
    }

    fn simple(&mut self) -> String {
        let (x, y, z) = (self.variable(), self.variable(), self.variable());
        match self.rng.u32(..32) {
            0..6 => format!("{x} = {}", self.term(2)),
            6..8 => format!("{} = {}", self.term(2), self.term(2)),
            8..15 => format!("note({})", self.term(1)),
            15..18 => format!("digit({x})"),
            18..21 => format!("element({}, [{}])", self.term(1), self.terms(2, 1).join(", ")),
            21 => format!("join({x}, {y}, [{}])", self.terms(2, 0).join(", ")),
            22 => format!("join([{}], {x}, {y})", self.term(1)),
            23 | 24 => format!("digit({x}), digit({y}), {z} is {}", self.expression(x, y)),
            25 => format!("{z} is {x} + 1"),
            26 => format!("arg({}, g({x}, {}), {y})", self.rng.u32(..3), self.term(1)),
            27 => format!("functor({x}, g, 2)"),
            28 => format!("throw(ball({}))", self.term(1)),
            29 => "fail".into(),
            _ => "true".into(),
        }
    }
}
