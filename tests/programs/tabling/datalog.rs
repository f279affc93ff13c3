//! Random Datalog programs with stratified negation and least costs give the answers of a
//! bottom-up evaluation: in any order of clauses and queries, and whatever was cut short before.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;

use crate::support::{Folder, Run, seeds};

const NODES: usize = 4;
const VARIABLES: usize = 4;
const PREDICATES: usize = 9;
/// The first so many predicates are facts, and are not tabled.
const BASE: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Arg {
    Node(usize),
    Variable(usize),
}

struct Predicate {
    name: String,
    arity: usize,
    stratum: usize,
    /// It has one more argument, of mode `min`.
    has_cost: bool,
}

struct Atom {
    predicate: usize,
    args: Vec<Arg>,
}

/// The head's cost is `cost` plus those of the positive atoms.
struct Rule {
    head: Atom,
    positive: Vec<Atom>,
    negative: Vec<Atom>,
    cost: usize,
}

struct Program {
    predicates: Vec<Predicate>,
    rules: Vec<Rule>,
}

/// The least cost of each true atom, by predicate.
type Model = Vec<BTreeMap<Vec<usize>, usize>>;

impl Atom {
    fn random(rng: &mut Rng, predicates: &[Predicate], predicate: usize, constants: f64) -> Self {
        let mut arg = |_| match rng.f64() < constants {
            true => Arg::Node(rng.usize(..NODES)),
            false => Arg::Variable(rng.usize(..VARIABLES)),
        };
        Self { predicate, args: (0..predicates[predicate].arity).map(&mut arg).collect() }
    }

    fn instance(&self, values: &[usize]) -> Vec<usize> {
        let value = |arg: &Arg| match *arg {
            Arg::Node(node) => node,
            Arg::Variable(variable) => values[variable],
        };
        self.args.iter().map(value).collect()
    }
}

fn assignments() -> impl Iterator<Item = Vec<usize>> {
    let digits = |n: usize| (0..VARIABLES as u32).map(|at| n / NODES.pow(at) % NODES).collect();
    (0..NODES.pow(VARIABLES as u32)).map(digits)
}

/// Some nodes are compound or boxed, so that every kind of stored term takes part.
fn node(node: usize) -> &'static str {
    ["1.5", "7", "a", "f(b,[c])"][node]
}

impl Program {
    fn random(rng: &mut Rng, seed: u64) -> Self {
        let predicate = |index: usize| Predicate {
            name: format!("p{seed}_{index}"),
            arity: if index < BASE { 2 } else { [0, 1, 1, 2, 2, 2, 3][rng.usize(..7)] },
            stratum: if index < BASE { 0 } else { 1 + (index - BASE) / 4 + rng.usize(..4) / 3 },
            has_cost: index >= BASE && rng.usize(..3) == 0,
        };
        let predicates: Vec<_> = (0..PREDICATES).map(predicate).collect();
        let mut rules = Vec::new();
        for (index, Predicate { stratum, .. }) in predicates.iter().enumerate() {
            for _ in 0..if index < BASE { rng.usize(3..7) } else { rng.usize(2..5) } {
                let head =
                    Atom::random(rng, &predicates, index, if index < BASE { 1.0 } else { 0.1 });
                let mut atoms = |counts: &[usize], below: usize| -> Vec<_> {
                    let usable = (0..PREDICATES).filter(|&other| predicates[other].stratum < below);
                    let usable: Vec<_> = usable.collect();
                    let count = if index < BASE { 0 } else { counts[rng.usize(..counts.len())] };
                    let atom = |_| {
                        let predicate = usable[rng.usize(..usable.len())];
                        Atom::random(rng, &predicates, predicate, 0.15)
                    };
                    (0..count).map(atom).collect()
                };
                let (positive, negative) =
                    (atoms(&[1, 1, 2, 2, 3], stratum + 1), atoms(&[0, 0, 1], *stratum));
                rules.push(Rule { head, positive, negative, cost: rng.usize(..9) });
            }
        }
        Self { predicates, rules }
    }

    fn model(&self) -> Model {
        let mut model = vec![BTreeMap::new(); PREDICATES];
        for stratum in 0..PREDICATES {
            let rules = self.rules.iter();
            let rules =
                rules.filter(|rule| self.predicates[rule.head.predicate].stratum == stratum);
            loop {
                let before = model.clone();
                rules.clone().for_each(|rule| self.apply(rule, &mut model));
                if model == before {
                    break;
                }
            }
        }
        model
    }

    fn apply(&self, rule: &Rule, model: &mut Model) {
        for values in assignments() {
            let cost = |atom: &Atom| model[atom.predicate].get(&atom.instance(&values)).copied();
            if let Some(sum) = rule.positive.iter().map(cost).sum::<Option<usize>>()
                && rule.negative.iter().all(|atom| cost(atom).is_none())
            {
                let cost =
                    if self.predicates[rule.head.predicate].has_cost { sum + rule.cost } else { 0 };
                let least =
                    model[rule.head.predicate].entry(rule.head.instance(&values)).or_insert(cost);
                *least = cost.min(*least);
            }
        }
    }

    fn show(&self, atom: &Atom, cost: &str) -> String {
        let Predicate { name, has_cost, .. } = &self.predicates[atom.predicate];
        let show = |arg: &Arg| match *arg {
            Arg::Node(index) => node(index).to_owned(),
            Arg::Variable(variable) => format!("_x{variable}"),
        };
        let args: Vec<_> =
            atom.args.iter().map(show).chain(has_cost.then(|| cost.into())).collect();
        if args.is_empty() { name.clone() } else { format!("{name}({})", args.join(",")) }
    }

    /// Each goal is called in one of the ways that a suspension must see through.
    fn show_rule(&self, rule: &Rule, rng: &mut Rng) -> String {
        let (mut goals, mut sum) = (Vec::new(), rule.cost.to_string());
        for (index, atom) in rule.positive.iter().enumerate() {
            let goal = self.show(atom, &format!("_c{index}"));
            goals.push(match rng.usize(..12) {
                0 => format!("catch({goal}, never, true)"),
                1 => format!("maplist(call, [true, {goal}, true])"),
                2 => format!("run(({goal}, true ; fail))"),
                3 => format!("({goal} *-> true)"),
                4 => format!("dif(_y{index}, 0), {goal}, _y{index} = 1"),
                _ => goal,
            });
            if self.predicates[atom.predicate].has_cost {
                write!(sum, " + _c{index}").unwrap();
            }
        }
        let is_bound = |arg: &Arg| rule.positive.iter().any(|atom| atom.args.contains(arg));
        for arg in rule.negative.iter().chain([&rule.head]).flat_map(|atom| &atom.args) {
            if let (Arg::Variable(variable), false) = (arg, is_bound(arg)) {
                goals.push(format!("node(_x{variable})"));
            }
        }
        for atom in &rule.negative {
            let goal = self.show(atom, "_");
            goals.push(match rng.usize(..3) {
                0 if atom.predicate >= BASE => format!("tnot({goal})"),
                1 => format!("findall(t, {goal}, [])"),
                _ => format!("\\+ {goal}"),
            });
        }
        goals.push(format!("_cost is {sum}"));
        format!("{} :- {}.\n", self.show(&rule.head, "_cost"), goals.join(", "))
    }

    fn text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for (index, Predicate { name, arity, has_cost, .. }) in self.predicates.iter().enumerate() {
            if *has_cost {
                writeln!(text, ":- table {name}({}min).", "_, ".repeat(*arity)).unwrap();
            } else if index >= BASE {
                writeln!(text, ":- table {name}/{arity}.").unwrap();
            }
            if rng.usize(..5) == 0 {
                writeln!(text, ":- dynamic({name}/{}).", arity + usize::from(*has_cost)).unwrap();
            }
            let mut rules: Vec<_> =
                self.rules.iter().filter(|rule| rule.head.predicate == index).collect();
            rng.shuffle(&mut rules);
            text.extend(rules.into_iter().map(|rule| self.show_rule(rule, rng)));
        }
        text
    }

    /// Adds directives to `text`, and what they must print to `expected`.
    fn ask(&self, model: &Model, rng: &mut Rng, text: &mut String, expected: &mut String) {
        for _ in 0..12 {
            let predicate = rng.usize(BASE..PREDICATES);
            let query = Atom::random(rng, &self.predicates, predicate, 0.3);
            let goal = self.show(&query, "_");
            match rng.usize(..8) {
                0 => writeln!(text, ":- ignore({goal})."),
                1 => writeln!(text, ":- abolish_table_subgoals({goal})."),
                2 => writeln!(text, ":- abolish_all_tables."),
                3 => writeln!(text, ":- interrupted({goal}, {}).", rng.usize(1..150)),
                _ => {
                    let mut tuples: Vec<_> =
                        assignments().map(|values| query.instance(&values)).collect();
                    tuples.sort();
                    tuples.dedup();
                    for (tuple, cost) in
                        tuples.iter().filter_map(|tuple| model[predicate].get_key_value(tuple))
                    {
                        let answer = Atom {
                            predicate,
                            args: tuple.iter().map(|&node| Arg::Node(node)).collect(),
                        };
                        write!(expected, "{} ", self.show(&answer, &cost.to_string())).unwrap();
                    }
                    expected.push('\n');
                    writeln!(text, ":- answers({goal}, {}).", rng.usize(..300).saturating_sub(150))
                }
            }
            .unwrap();
        }
    }
}

const PRELUDE: &str = "
    :- style_check(-singleton).
    node(1.5). node(7). node(a). node(f(b,[c])).
    run(Goal) :- call(Goal).
    interrupted(_, 0) :- !.
    interrupted(Goal, Limit) :- \\+ \\+ ignore(call_with_inference_limit(Goal, Limit, _)).
    answers(Goal, Limit) :-
        interrupted(Goal, Limit),
        findall(Goal, Goal, Found), msort(Found, Sorted),
        forall(member(Answer, Sorted), format('~q ', [Answer])), nl.
";

fn check(seeds: impl Iterator<Item = u64>, stress: bool) {
    let (mut text, mut expected) = (PRELUDE.to_owned(), String::new());
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let program = Program::random(rng, seed);
        let model = program.model();
        // Each copy has its own order of clauses and of queries.
        for copy in 0..2 {
            let mut part = program.text(rng);
            let mut answers = String::new();
            program.ask(&model, rng, &mut part, &mut answers);
            let rename =
                |text: String| text.replace(&format!("p{seed}_"), &format!("p{seed}_{copy}_"));
            text += &rename(part);
            expected += &rename(answers);
        }
    }
    let folder = Folder::with(&[("p.pl", &text)]);
    let mut command = folder.command(&["p.pl", "-g", "true"]);
    let run = Run::of(command.env("HERBRAND_GC_STRESS", if stress { "1" } else { "0" }));
    assert_eq!((&*run.stderr, run.status), ("", 0));
    assert_eq!(run.stdout.lines().count(), expected.lines().count());
    run.stdout
        .lines()
        .zip(expected.lines())
        .for_each(|(found, expected)| assert_eq!(found, expected));
    assert!(expected.split_whitespace().count() > expected.lines().count(), "too few answers");
}

#[test]
fn answers_are_those_of_the_least_model() {
    check(seeds(16), false);
}

#[test]
fn answers_survive_collections() {
    check(seeds(16).step_by(16), true);
}
