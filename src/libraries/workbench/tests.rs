//! Properties of the printed unifiers, checked on a separate, naive model of terms.

use std::collections::BTreeMap;
use std::fmt;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Algorithm, Form, Problem, ProblemReader, Reason, Run, Settings, Unifier, chains};

/// Every name is one letter. `c` is the commutative symbol.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Tree(char, Vec<Tree>);

type Model = BTreeMap<char, Tree>;
type Equations = Vec<(Tree, Tree)>;

const VARIABLES: [char; 4] = ['W', 'X', 'Y', 'Z'];

fn leaf(name: char) -> Tree {
    Tree(name, Vec::new())
}

impl Tree {
    fn parse(text: &mut std::iter::Peekable<std::str::Chars>) -> Self {
        let mut tree = leaf(text.next().unwrap());
        if text.next_if_eq(&'(').is_some() {
            tree.1.push(Self::parse(text));
            while text.next() == Some(',') {
                tree.1.push(Self::parse(text));
            }
        }
        tree
    }

    fn apply(&self, model: &Model) -> Self {
        let rebuilt = || Self(self.0, self.1.iter().map(|tree| tree.apply(model)).collect());
        model.get(&self.0).cloned().unwrap_or_else(rebuilt)
    }

    /// The same for all terms that are equal up to commutativity.
    fn sorted(&self) -> Self {
        let mut arguments: Vec<Self> = self.1.iter().map(Self::sorted).collect();
        if self.0 == 'c' {
            arguments.sort();
        }
        Self(self.0, arguments)
    }

    /// Every extension of `model` under which this equals `subject`, up to commutativity.
    fn matchers(&self, subject: &Self, mut model: Model) -> Vec<Model> {
        if self.0.is_uppercase() {
            let agrees = *model.entry(self.0).or_insert(subject.sorted()) == subject.sorted();
            return agrees.then_some(model).into_iter().collect();
        } else if self.0 != subject.0 {
            return Vec::new();
        }
        let mut orders = vec![subject.1.clone()];
        orders.extend((self.0 == 'c').then(|| subject.1.iter().rev().cloned().collect()));
        let in_order = |subjects: &Vec<Self>| {
            self.1.iter().zip(subjects).fold(vec![model.clone()], |models, (pattern, subject)| {
                models.into_iter().flat_map(|model| pattern.matchers(subject, model)).collect()
            })
        };
        orders.iter().flat_map(in_order).collect()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments: Vec<String> = self.1.iter().map(Self::to_string).collect();
        match arguments.join(",").as_str() {
            "" => write!(f, "{}", self.0),
            arguments => write!(f, "{}({arguments})", self.0),
        }
    }
}

fn model(unifier: &Unifier) -> Model {
    assert_eq!(unifier.form, Form::Solved);
    let parse = |text: &str| Tree::parse(&mut text.chars().peekable());
    unifier.bindings.iter().map(|(name, value)| (parse(name).0, parse(value))).collect()
}

fn unifies(model: &Model, equations: &Equations) -> bool {
    equations.iter().all(|(s, t)| s.apply(model).sorted() == t.apply(model).sorted())
}

fn is_more_general(general: &Model, specific: &Model) -> bool {
    let all = Tree('t', VARIABLES.map(leaf).into());
    !all.apply(general).matchers(&all.apply(specific), Model::new()).is_empty()
}

/// Every way to give the variables values from a small universe.
fn ground_models(binary: char) -> impl Iterator<Item = Model> {
    let [a, b] = ['a', 'b'].map(leaf);
    let universe = [Tree('g', vec![a.clone()]), Tree(binary, vec![a.clone(), b.clone()]), a, b];
    let value = move |code: usize, index: u32| universe[(code >> (2 * index)) & 3].clone();
    (0..256).map(move |code| VARIABLES.into_iter().zip((0..4).map(|i| value(code, i))).collect())
}

fn tree(binary: char) -> impl Strategy<Value = Tree> {
    let names = prop::sample::select(vec!['W', 'X', 'Y', 'Z', 'X', 'Y', 'a', 'b']);
    names.prop_map(leaf).prop_recursive(3, 10, 2, move |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|tree| Tree('g', vec![tree])),
            3 => (inner.clone(), inner).prop_map(move |(s, t)| Tree(binary, vec![s, t])),
        ]
    })
}

fn equations(binary: char) -> impl Strategy<Value = Equations> {
    prop::collection::vec((tree(binary), tree(binary)), 1..3)
}

fn read(texts: impl IntoIterator<Item = String>, matching: bool) -> Problem {
    let mut reader = ProblemReader::new(Default::default(), 1 << 26).unwrap();
    texts.into_iter().for_each(|text| reader.read_one(&text).unwrap());
    reader.finish(matching).unwrap()
}

fn problem(equations: &Equations, matching: bool) -> Problem {
    read(equations.iter().map(|(s, t)| format!("{s} = {t}")), matching)
}

fn solve(problem: &Problem, by: Algorithm, settings: Settings) -> Result<Vec<Unifier>, Reason> {
    let mut run = Run::new(problem, settings);
    let found = by.solve(&mut run).map_err(|stop| run.reason(&stop).unwrap())?;
    Ok(found.iter().map(|substitution| run.unifier(substitution).unwrap()).collect())
}

/// What all six answer. Their free variables are chosen alike, so no renaming is needed.
fn agreed_unifier(problem: &Problem) -> Option<Model> {
    let answer = |algorithm| solve(problem, algorithm, Settings::default()).ok();
    let first = answer(Algorithm::Trail);
    Algorithm::ALL.iter().for_each(|&other| assert_eq!(answer(other), first, "{other:?}"));
    first.map(|unifiers| model(&unifiers[0]))
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(1930),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn all_agree_on_an_idempotent_most_general_unifier(equations in equations('f')) {
        let found = agreed_unifier(&problem(&equations, false));
        if let Some(sigma) = &found {
            prop_assert!(unifies(sigma, &equations));
            prop_assert!(sigma.values().all(|value| value.apply(sigma) == *value));
        }
        for ground in ground_models('f').filter(|ground| unifies(ground, &equations)) {
            prop_assert!(found.as_ref().is_some_and(|sigma| is_more_general(sigma, &ground)));
        }
    }

    /// The substitution is what the steps build. Applied until nothing changes, it must be the
    /// unifier that is shown, and not a renaming of that.
    #[test]
    fn the_steps_lead_to_exactly_the_unifier_shown(equations in equations('f')) {
        let problem = problem(&equations, false);
        let parse = |text: String| Tree::parse(&mut text.chars().peekable());
        for &algorithm in Algorithm::ALL {
            let mut run = Run::new(&problem, Settings::default());
            let Ok(found) = algorithm.solve(&mut run) else { continue };
            let whole = |term| parse(run.write(term, |term| term, usize::MAX).unwrap());
            let built: Model = found[0].bindings().map(|(x, t)| (whole(x).0, whole(t))).collect();
            let resolve = |value: &Tree| VARIABLES.iter().fold(value.clone(), |it, _| it.apply(&built));
            let resolved: Model = built.iter().map(|(&x, value)| (x, resolve(value))).collect();
            prop_assert_eq!(resolved, model(&run.unifier(&found[0]).unwrap()), "{:?}", algorithm);
        }
    }

    #[test]
    fn a_planted_unifier_is_an_instance_of_the_answer(
        term in tree('f'), x in tree('f'), y in tree('f'),
    ) {
        let away = Model::from([('X', leaf('W')), ('Y', leaf('Z'))]);
        let (x, y) = (('X', x.apply(&away)), ('Y', y.apply(&away)));
        let equations = vec![(term.apply(&[x.clone()].into()), term.apply(&[y.clone()].into()))];
        let sigma = agreed_unifier(&problem(&equations, false)).unwrap();
        prop_assert!(unifies(&sigma, &equations) && is_more_general(&sigma, &[x, y].into()));
    }

    #[test]
    fn a_reason_points_at_the_input(equations in equations('f')) {
        let problem = problem(&equations, false);
        for &algorithm in Algorithm::ALL {
            match solve(&problem, algorithm, Settings::default()) {
                Ok(_) => {}
                Err(Reason::Clash(places)) => {
                    prop_assert_ne!(&places[0].symbol, &places[1].symbol);
                    for place in *places {
                        let (s, t) = &equations[place.equation - 1];
                        let side = if place.side == "left" { s } else { t };
                        let there = place.path.iter().fold(side, |tree, n| &tree.1[n - 1]);
                        prop_assert!(place.symbol.starts_with(there.0));
                    }
                }
                Err(Reason::Cycle(links)) => {
                    for ((_, value), (next, _)) in links.iter().zip(links.iter().cycle().skip(1)) {
                        prop_assert!(value.contains(next));
                    }
                }
            }
        }
    }

    #[test]
    fn rational_trees_leave_only_clashes(equations in equations('f')) {
        let problem = problem(&equations, false);
        let [trail, huet] = [Algorithm::Trail, Algorithm::UnionFind].map(|algorithm| {
            match solve(&problem, algorithm, Settings { rational_trees: true, ..Settings::default() }) {
                Ok(unifiers) => Some(unifiers[0].form),
                Err(Reason::Clash(_)) => None,
                Err(Reason::Cycle(_)) => panic!("a cycle is allowed"),
            }
        });
        prop_assert_eq!(trail, huet);
        prop_assert_eq!(trail == Some(Form::Solved), agreed_unifier(&problem).is_some());
    }

    #[test]
    fn matching_leaves_the_right_side_alone(pattern in tree('f'), subject in tree('f')) {
        let fixed = VARIABLES.into_iter().filter(|&x| subject.to_string().contains(x));
        let mut expected = pattern.matchers(&subject, fixed.map(|x| (x, leaf(x))).collect()).pop();
        expected.iter_mut().for_each(|model| model.retain(|&x, value| *value != leaf(x)));
        prop_assert_eq!(agreed_unifier(&problem(&vec![(pattern, subject)], true)), expected);
    }

    #[test]
    fn commutative_unifiers_are_sound_complete_and_minimal(equations in equations('c')) {
        let settings = Settings { commutative: vec!["c".into()], ..Settings::default() };
        let found = solve(&problem(&equations, false), Algorithm::Rules, settings);
        let found: Vec<Model> = found.iter().flatten().map(model).collect();
        for sigma in &found {
            prop_assert!(unifies(sigma, &equations));
            prop_assert_eq!(found.iter().filter(|other| is_more_general(other, sigma)).count(), 1);
        }
        for ground in ground_models('c').filter(|ground| unifies(ground, &equations)) {
            prop_assert!(found.iter().any(|sigma| is_more_general(sigma, &ground)));
        }
    }
}

fn steps(equations: Vec<String>, algorithm: Algorithm) -> u64 {
    let problem = read(equations, false);
    let mut run = Run::new(&problem, Settings::default());
    algorithm.solve(&mut run).unwrap();
    run.work.steps
}

#[test]
fn three_algorithms_are_almost_linear_on_the_doubling_chains() {
    let orders: [fn(&mut [String]); 3] =
        [|_| {}, |list| list.reverse(), |list| fastrand::Rng::with_seed(1976).shuffle(list)];
    for algorithm in [Algorithm::Trail, Algorithm::Multiequations, Algorithm::UnionFind] {
        for (reorder, shuffled) in orders.into_iter().zip([false, false, true]) {
            let [small, large] = [500, 4000].map(|n| {
                let mut equations = chains::equations(n);
                reorder(&mut equations);
                steps(equations, algorithm)
            });
            // A check at each binding walks a piece of the chain whenever two pieces join. In a
            // random order that is n log n. For comparison, n^1.5 would give 22 and n^2 64.
            let growth = if shuffled && algorithm == Algorithm::Trail { 14 } else { 9 };
            assert!(large < growth * small, "{algorithm:?}: {small} steps, then {large}");
        }
    }
}

#[test]
fn the_other_three_double_with_each_link() {
    for algorithm in [Algorithm::Robinson, Algorithm::Triangular, Algorithm::Rules] {
        let [small, large] = [10, 11].map(|n| steps(chains::equations(n), algorithm));
        assert!(large * 10 > small * 19, "{algorithm:?}: {small} steps, then {large}");
    }
}
