//! Random programs with any negation give their well-founded model, as the alternating fixed point
//! finds it. Their facts change between the queries, and the model is then computed afresh.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use crate::support::{Folder, Run, seeds};

const NODES: [&str; 3] = ["1.5", "a", "f(b)"];
const PREDICATES: usize = 6;
/// Predicate 0 is the dynamic one. Each has two arguments.
const FACTS: usize = 0;

/// A node, or after those a variable.
type Arg = usize;
const VARIABLES: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Atom(usize, [Arg; 2]);

struct Rule {
    head: Atom,
    /// Each with whether it is positive.
    body: Vec<(bool, Atom)>,
}

type Atoms = BTreeSet<Atom>;

#[derive(Clone, Copy, PartialEq)]
enum Negation {
    Tabled,
    /// In any way, so that a query may be refused.
    Spelt,
}

impl Atom {
    fn random(rng: &mut Rng, predicate: usize, constants: f64) -> Self {
        let mut arg = || match rng.f64() < constants {
            true => rng.usize(..NODES.len()),
            false => NODES.len() + rng.usize(..VARIABLES),
        };
        Self(predicate, [arg(), arg()])
    }

    fn instance(self, values: [usize; VARIABLES]) -> Self {
        Self(self.0, self.1.map(|arg| arg.checked_sub(NODES.len()).map_or(arg, |it| values[it])))
    }

    fn instances(self) -> Atoms {
        assignments().map(|values| self.instance(values)).collect()
    }

    fn show(self, seed: u64) -> String {
        let [left, right] = self.1.map(show_arg);
        format!("p{seed}_{}({left},{right})", self.0)
    }
}

fn show_arg(arg: Arg) -> String {
    NODES.get(arg).map_or_else(|| format!("_x{arg}"), |node| (*node).to_owned())
}

fn assignments() -> impl Iterator<Item = [usize; VARIABLES]> {
    (0..NODES.len() * NODES.len()).map(|both| [both / NODES.len(), both % NODES.len()])
}

/// The least model if a negated atom holds exactly when it is not among the `assumed`.
fn least_model(rules: &[Rule], facts: &Atoms, assumed: &Atoms) -> Atoms {
    let mut model = facts.clone();
    loop {
        let size = model.len();
        for (rule, values) in rules.iter().flat_map(|rule| assignments().map(move |it| (rule, it)))
        {
            let holds = |&(is_positive, atom): &(bool, Atom)| match is_positive {
                true => model.contains(&atom.instance(values)),
                false => !assumed.contains(&atom.instance(values)),
            };
            if rule.body.iter().all(holds) {
                model.insert(rule.head.instance(values));
            }
        }
        if model.len() == size {
            return model;
        }
    }
}

/// The atoms that are true, and those that are not false.
fn alternating_fixed_point(rules: &[Rule], facts: &Atoms) -> [Atoms; 2] {
    let mut certain = Atoms::new();
    loop {
        let possible = least_model(rules, facts, &certain);
        let next = least_model(rules, facts, &possible);
        if next == certain {
            return [certain, possible];
        }
        certain = next;
    }
}

fn random_rule(rng: &mut Rng, predicate: usize) -> Rule {
    let head = Atom::random(rng, predicate, 0.2);
    let literal = |_| {
        let predicate = rng.usize(..PREDICATES);
        (rng.bool(), Atom::random(rng, predicate, 0.25))
    };
    let length = 1 + (predicate + head.1[0]) % 3;
    Rule { head, body: (0..length).map(literal).collect() }
}

fn show_rule(rule: &Rule, seed: u64, negation: Negation, rng: &mut Rng) -> String {
    let ground = |atom: Atom| atom.1.map(|arg| format!("node({})", show_arg(arg))).join(", ");
    let mut goals = Vec::new();
    for &(is_positive, atom) in &rule.body {
        let goal = atom.show(seed);
        let ways: &[&str] = match negation {
            _ if is_positive => &["call", "", "", "caught"],
            Negation::Tabled if atom.0 == FACTS => &["not_exists", "\\+"],
            Negation::Tabled => &["tnot", "tnot", "tnot", "not_exists"],
            Negation::Spelt => &["by_cut", "by_once", "by_throw", "by_stored_cut"],
        };
        goals.extend((!is_positive).then(|| ground(atom)));
        goals.push(format!("{}({goal})", ways[rng.usize(..ways.len())]));
    }
    format!("{} :- {}, {}.\n", rule.head.show(seed), goals.join(", "), ground(rule.head))
}

/// Adds a program and its queries to `text`, and the line that each must print to `expected`.
fn generate(seed: u64, negation: Negation, text: &mut String, expected: &mut Vec<String>) {
    let rng = &mut Rng::with_seed(seed);
    let heads: Vec<_> = (1..PREDICATES).flat_map(|it| vec![it; rng.usize(1..4)]).collect();
    let rules: Vec<_> = heads.into_iter().map(|head| random_rule(rng, head)).collect();
    writeln!(text, ":- dynamic(as(p{seed}_{FACTS}/2, incremental)).").unwrap();
    (1..PREDICATES)
        .for_each(|it| writeln!(text, ":- table p{seed}_{it}/2 as incremental.").unwrap());
    text.extend(rules.iter().map(|rule| show_rule(rule, seed, negation, rng)));
    let mut facts = Atoms::new();
    for _ in 0..24 {
        let predicate = rng.usize(1..PREDICATES);
        let (query, fact) = (Atom::random(rng, predicate, 0.5), Atom::random(rng, FACTS, 0.8));
        let directive = match rng.usize(..12) {
            0..3 => {
                facts.extend(fact.instances());
                format!("forall((node(_x3), node(_x4)), assertz({}))", fact.show(seed))
            }
            3 => {
                facts.retain(|atom| !fact.instances().contains(atom));
                format!("retractall({})", fact.show(seed))
            }
            4 => format!("abolish_table_subgoals({})", query.show(seed)),
            5 => format!("interrupted({}, {})", query.show(seed), rng.usize(1..300)),
            _ => {
                let [certain, possible] = alternating_fixed_point(&rules, &facts);
                let truth = |atom| if certain.contains(atom) { "true" } else { "undefined" };
                let answers = query.instances();
                let answers = answers.intersection(&possible);
                expected
                    .push(answers.map(|it| format!("{}-{} ", it.show(seed), truth(it))).collect());
                format!("answers({})", query.show(seed))
            }
        };
        writeln!(text, ":- {directive}.").unwrap();
    }
}

/// An undefined answer must have a residual program in which each literal has a clause.
const PRELUDE: &str = "
    :- style_check(-singleton).
    node(1.5). node(a). node(f(b)).
    caught(Goal) :- catch(Goal, never, true).
    by_cut(Goal) :- Goal, !, 1 =:= 2.
    by_cut(_).
    by_once(Goal) :- once(( Goal, Truth = true ; Truth = false )), Truth == false.
    by_throw(Goal) :- catch(( Goal, throw(found) ; true ), found, fail).
    :- dynamic(by_stored_cut/1).
    by_stored_cut(Goal) :- Goal, !, false.
    by_stored_cut(_).
    refusable(Goal, Otherwise) :- catch(Goal, error(permission_error(loop_through, negation, _), _), Otherwise).
    interrupted(Goal, Limit) :- \\+ \\+ ignore(refusable(call_with_inference_limit(Goal, Limit, _), true)).
    truth(Goal, Truth) :-
        call_residual_program(Goal, Program),
        ( Program == [] -> Truth = true ; is_closed(Goal, Program) -> Truth = undefined ; Truth = Program ).
    is_closed(Goal, Program) :- forall(member((_ :- Body), [(_ :- Goal)|Program]), has_clauses(Body, Program)).
    has_clauses(Body, Program) :-
        (   ( Body = (A, B) ; Body = (A ; B) ) -> has_clauses(A, Program), has_clauses(B, Program)
        ;   Body = tnot(A) -> has_clauses(A, Program)
        ;   memberchk((Body :- _), Program)
        ).
    answers(Goal) :-
        refusable(( findall(Goal-Truth, truth(Goal, Truth), Found), msort(Found, Sorted) ), Sorted = [refused]),
        forall(member(Answer, Sorted), format('~q ', [Answer])), nl.
";

/// Gives the lines that were printed, each of which is right or a refusal.
fn check(
    seeds: impl Iterator<Item = u64>,
    negation: Negation,
    options: &[&str],
    stress: &str,
) -> Vec<String> {
    let (mut text, mut expected) = (PRELUDE.to_owned(), Vec::new());
    seeds.for_each(|seed| generate(seed, negation, &mut text, &mut expected));
    let folder = Folder::with(&[("p.pl", &text)]);
    let mut command = folder.command(&["p.pl", "-g", "true"]);
    let run = Run::of(command.args(options).env("HERBRAND_GC_STRESS", stress));
    assert_eq!((&*run.stderr, run.status), ("", 0));
    assert_eq!(run.stdout.lines().count(), expected.len());
    for (found, expected) in run.stdout.lines().zip(&expected) {
        assert!(
            found == expected || (negation == Negation::Spelt && found == "refused "),
            "{found}\n{expected}"
        );
    }
    run.stdout.lines().map(str::to_owned).collect()
}

fn count(lines: &[String], word: &str) -> usize {
    lines.iter().filter(|line| line.contains(word)).count()
}

#[test]
fn answers_are_those_of_the_alternating_fixed_point() {
    let lines = check(seeds(40), Negation::Tabled, &[], "0");
    assert!(count(&lines, "-true").min(count(&lines, "-undefined")) > lines.len() / 10);
}

#[test]
fn they_survive_collections_in_little_memory() {
    let lines = check(seeds(40).take(3), Negation::Tabled, &["--memory-limit", "2M"], "1");
    assert!(count(&lines, "-") > 0);
}

#[test]
fn any_other_negation_is_right_or_refused() {
    let lines = check(seeds(40), Negation::Spelt, &[], "0");
    assert!(count(&lines, "-true").min(count(&lines, "refused")) > lines.len() / 10);
}
