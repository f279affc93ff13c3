//! Random programs that mix a few features, with the answers that each predicate must have.
//!
//! A program defines `p0/2`, `p1/2` and so on over the values `0..3`. Each uses only earlier ones,
//! and with tables also itself. Its answers are found here, by trying every value of each variable.

use std::fmt::Write;

use fastrand::Rng;

use super::features::{FEATURES, Feature};

pub const PREDICATES: usize = 5;
/// The first predicates are only facts.
const FACTS: usize = 2;
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

/// Bit `4 * x + y` stands for the pair.
pub type Relation = u16;

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Compiled,
    Asserted,
    /// Each body is a term that `call/1` runs.
    Called,
}

#[derive(Clone, Copy)]
enum Test {
    Holds(usize),
    Fails(usize),
    Differ,
    Less,
}

/// A test of two of the clause's variables.
type Literal = (Test, [usize; 2]);

pub struct Program {
    features: Vec<&'static Feature>,
    /// The head and the body of each clause.
    clauses: Vec<(String, String)>,
    pub answers: Vec<Relation>,
    pub occurs_check: &'static str,
    /// A recursive call lies within a wrapper, through which tabling may refuse to suspend.
    pub may_be_refused: bool,
    random: Rng,
    variables: usize,
}

impl Program {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(2..=3);
        let mut features = random.choose_multiple(FEATURES, count);
        // Tables cross the most.
        if random.u8(..3) == 0
            || features
                .iter()
                .any(|feature| ["abolishing", "incremental tables"].contains(&feature.name))
        {
            features.push(&FEATURES[0]);
        }
        features.sort_by_key(|feature| feature.name);
        features.dedup_by_key(|feature| feature.name);
        let (clauses, answers) = Default::default();
        let mut program = Self {
            features,
            clauses,
            answers,
            occurs_check: "false",
            may_be_refused: false,
            random,
            variables: 0,
        };
        if program.has("occurs check") {
            program.occurs_check = if program.random.bool() { "true" } else { "error" };
        }
        if program.has("incremental tables") {
            program.clauses.push(("p0(X, Y)".into(), "extra(X, Y)".into()));
        }
        (0..FACTS).for_each(|number| program.add_facts(number));
        (FACTS..PREDICATES).for_each(|number| program.add_rules(number));
        program
    }

    fn has(&self, name: &str) -> bool {
        self.features.iter().any(|feature| feature.name == name)
    }

    fn add_facts(&mut self, number: usize) {
        let pairs = self.random.u16(..) & self.random.u16(..) | 1 << self.random.u8(..16);
        for bit in (0..16).filter(|bit| pairs >> bit & 1 == 1) {
            self.clauses.push((format!("p{number}({}, {})", bit / 4, bit % 4), "true".into()));
        }
        self.answers.push(pairs);
    }

    fn add_rules(&mut self, number: usize) {
        let mut bodies = vec![self.body(number, number)];
        if self.random.bool() || self.has("tables") {
            bodies.push(self.body(number, number + usize::from(self.has("tables"))));
        }
        self.answers.push(0);
        while let found = bodies.iter().fold(0, |all, body| all | self.solutions(body))
            && found != self.answers[number]
        {
            self.answers[number] = found;
        }
        self.random.shuffle(&mut bodies);
        for body in bodies {
            let text = self.spell(number, &body);
            self.clauses.push((format!("p{number}(X, Y)"), text));
        }
    }

    /// Two calls of predicates below `callable`, which bind every variable, and perhaps a test.
    fn body(&mut self, number: usize, callable: usize) -> Vec<Literal> {
        let random = &mut self.random;
        let mut body = Vec::new();
        for mut pair in [[0, 2], [2, 1]] {
            random.shuffle(&mut pair);
            let callee =
                if callable > number && random.bool() { number } else { random.usize(..number) };
            body.push((Test::Holds(callee), pair));
        }
        random.shuffle(&mut body);
        let tests = [Test::Differ, Test::Less, Test::Fails(random.usize(..number))];
        let mut pair = [0, 1, 2];
        random.shuffle(&mut pair);
        body.extend(tests.get(random.usize(..4)).map(|&test| (test, [pair[0], pair[1]])));
        body
    }

    fn solutions(&self, body: &[Literal]) -> Relation {
        let assignments = (0..64).map(|code| [code >> 4, code >> 2 & 3, code & 3]);
        let satisfies = |values: &[u8; 3]| {
            body.iter().all(|&(test, pair)| {
                let [a, b] = pair.map(|variable| values[variable]);
                let holds = |callee: usize| self.answers[callee] >> (4 * a + b) & 1 == 1;
                match test {
                    Test::Holds(callee) => holds(callee),
                    Test::Fails(callee) => !holds(callee),
                    Test::Differ => a != b,
                    Test::Less => a < b,
                }
            })
        };
        assignments.filter(satisfies).fold(0, |pairs, [x, y, _]| pairs | 1 << (4 * x + y))
    }

    /// One of the patterns that the program's features have for a purpose.
    fn choose(&mut self, purpose: fn(&Feature) -> &'static [&'static str]) -> Option<&'static str> {
        let patterns: Vec<_> = self.features.iter().flat_map(|feature| purpose(feature)).collect();
        self.random.choice(patterns).copied()
    }

    fn fill(&mut self, pattern: &str, goal: &str, [a, b]: [&str; 2]) -> String {
        let mut text = pattern.replace("$A", a).replace("$B", b);
        for hole in ["$1", "$2", "$3"] {
            self.variables += 1;
            text = text.replace(hole, &format!("_{}", self.variables));
        }
        format!("({})", text.replace("$G", goal))
    }

    fn spell(&mut self, number: usize, body: &[Literal]) -> String {
        let mut goals = Vec::new();
        for &(test, pair) in body {
            let args @ [a, b] = pair.map(|variable| VARIABLES[variable]);
            let (early, late) = match test {
                Test::Holds(callee) => {
                    goals.push(self.call(callee, callee == number, args));
                    continue;
                }
                Test::Fails(callee) => {
                    let pattern = self.choose(|feature| feature.negations).unwrap_or("\\+ $G");
                    goals.push(self.fill(pattern, &format!("p{callee}({a}, {b})"), args));
                    continue;
                }
                Test::Differ => (self.choose(|feature| feature.differ), "\\=="),
                Test::Less => (self.choose(|feature| feature.less), "<"),
            };
            match early {
                Some(pattern) => goals.insert(0, self.fill(pattern, "", args)),
                None => goals.push(format!("{a} {late} {b}")),
            }
        }
        goals.join(", ")
    }

    fn call(&mut self, callee: usize, is_recursive: bool, args @ [a, b]: [&str; 2]) -> String {
        let mut goal = format!("p{callee}({a}, {b})");
        // A tabled call takes no attributed variable.
        if self.has("tables") {
            let pattern = format!("copy_term_nat($A-$B, $1-$2), p{callee}($1, $2), $A-$B = $1-$2");
            goal = self.fill(&pattern, "", args);
        }
        for _ in 0..self.random.u8(..=if is_recursive { 1 } else { 2 }) {
            let Some(wrapper) = self.choose(|feature| feature.wrappers) else { break };
            // A loop that gathers answers by an effect sees an incomplete table as it stands.
            if is_recursive && wrapper.contains("nb_setarg") {
                break;
            }
            // Finding all the answers must leave no other variable free.
            let closed = format!("call([{a}, {b}]>>{goal}, {a}, {b})");
            let needs_closing = wrapper.contains("setof") && goal.contains('_');
            goal = self.fill(wrapper, if needs_closing { &closed } else { &goal }, args);
            self.may_be_refused |= is_recursive;
        }
        goal
    }

    pub fn text(&self, form: Form) -> String {
        let names: Vec<_> = self.features.iter().map(|feature| feature.name).collect();
        let mut text = format!("% {form:?}: {}\n", names.join(", "));
        text += ":- style_check(-singleton).\n:- dynamic(kept/3).\n:- dynamic(rule/2).\n";
        text.extend(self.features.iter().map(|feature| format!("{}\n", feature.prelude)));
        writeln!(text, ":- set_prolog_flag(occurs_check, {}).", self.occurs_check).unwrap();
        for number in 0..PREDICATES {
            if let Form::Asserted = form {
                writeln!(text, ":- dynamic(p{number}/2).").unwrap();
            }
            if self.has("incremental tables") {
                writeln!(text, ":- table(as(p{number}/2, incremental)).").unwrap();
            } else if self.has("tables") {
                writeln!(text, ":- table(p{number}/2).").unwrap();
            }
        }
        text.extend(self.clauses.iter().map(|(head, body)| match form {
            Form::Compiled => format!("{head} :- {body}.\n"),
            Form::Asserted => format!(":- assertz(({head} :- {body})).\n"),
            Form::Called => format!("{head} :- Body = ({body}), call_back(Body).\n"),
        }));
        text
    }
}
