//! Unification with commutative symbols: the rewriting `rules`, where `f(s1,s2) = f(t1,t2)` also
//! decomposes into `s1 = t2, s2 = t1`. The solved systems of all branches are a complete set of
//! unifiers, and dropping those that are instances of others makes it minimal.

use rustc_hash::FxHashMap;

use super::rules::System;
use super::terms::{Equation, Symbol, Term};
use super::{Run, Stop, Substitution};

/// The steps charged for a node in [`Theory::class`], which takes far more room than a term.
const CLASS_COST: usize = 4;

pub(super) fn unify(run: &mut Run) -> Result<Vec<Substitution>, Stop> {
    let mut theory = Theory::default();
    let mut search = Search::new(run.equations());
    let variables = run.problem.variables();
    let constants =
        variables.map(|variable| (variable, run.terms.add(Symbol::Rigid(variable), &[])));
    let constants: Vec<Equation> = constants.collect();
    let freeze = Substitution::new(run, constants);

    let mut minimal: Vec<Candidate> = Vec::new();
    while let Some(solved) = search.next(run, &mut theory)? {
        let new = Candidate::new(run, Substitution::new(run, solved), &freeze)?;
        let takes_notes = std::mem::take(&mut run.settings.takes_notes);
        let verdict = admit(run, &mut theory, &mut minimal, new)?;
        run.settings.takes_notes = takes_notes;
        run.note("solved", |_| verdict.into());
    }
    match search.first_failure {
        Some(failure) if minimal.is_empty() => Err(failure),
        _ => Ok(minimal.into_iter().map(|candidate| candidate.unifier).collect()),
    }
}

/// Adds `new` to a set in which none is an instance of another, and says what happened.
fn admit(
    run: &mut Run,
    theory: &mut Theory,
    minimal: &mut Vec<Candidate>,
    new: Candidate,
) -> Result<&'static str, Stop> {
    for old in minimal.iter() {
        if old.subsumes(&new, run, theory)? {
            return Ok("an instance of an earlier unifier");
        }
    }
    let mut verdict = "a new unifier";
    for old in std::mem::take(minimal) {
        if new.subsumes(&old, run, theory)? {
            verdict = "a new unifier, which replaces its earlier instances";
        } else {
            minimal.push(old);
        }
    }
    minimal.push(new);
    Ok(verdict)
}

struct Candidate {
    unifier: Substitution,
    /// The value of each named variable, as it is and with its variables rigid.
    values: Vec<(Term, Term)>,
}

impl Candidate {
    fn new(run: &mut Run, unifier: Substitution, freeze: &Substitution) -> Result<Self, Stop> {
        let problem = run.problem;
        run.work.spend(problem.variables().len())?;
        let mut values = Vec::new();
        for variable in problem.variables().filter(|&x| !problem.name(x).is_anonymous) {
            let value = unifier.get(variable).unwrap_or(variable);
            values.push((value, run.apply(|variable| freeze.get(variable), value)?));
        }
        Ok(Self { unifier, values })
    }

    /// Do these values match those of `other`, up to commutativity?
    fn subsumes(&self, other: &Self, run: &mut Run, theory: &mut Theory) -> Result<bool, Stop> {
        let mut equations = Vec::new();
        for (&(pattern, _), &(_, subject)) in self.values.iter().zip(&other.values) {
            run.work.spend(1)?;
            let terms = &run.terms;
            if !terms.is_variable(pattern) && terms.symbol(pattern) != terms.symbol(subject) {
                return Ok(false);
            }
            equations.push((pattern, subject));
        }
        Ok(Search::new(equations).next(run, theory)?.is_some())
    }
}

/// Goes depth first through the ways to decompose.
struct Search {
    /// Systems yet to be solved, each with the rule that led to it.
    branches: Vec<(&'static str, System)>,
    first_failure: Option<Stop>,
}

impl Search {
    fn new(unsolved: Vec<Equation>) -> Self {
        let system = System { solved: Vec::new(), unsolved };
        Self { branches: vec![("start", system)], first_failure: None }
    }

    fn next(&mut self, run: &mut Run, theory: &mut Theory) -> Result<Option<Vec<Equation>>, Stop> {
        while let Some((rule, mut system)) = self.branches.pop() {
            system.note(run, rule);
            match self.solve(run, theory, &mut system) {
                Ok(()) => return Ok(Some(system.solved)),
                Err(failure @ (Stop::Clash(..) | Stop::Cycle(_))) => {
                    self.first_failure.get_or_insert(failure);
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }

    fn solve(
        &mut self,
        run: &mut Run,
        theory: &mut Theory,
        system: &mut System,
    ) -> Result<(), Stop> {
        while let Some((s, t)) = system.unsolved.pop() {
            if theory.equal(run, s, t)? {
                system.note(run, "delete");
                continue;
            }
            if run.terms.symbol(s) == run.terms.symbol(t)
                && commutes(run, s)
                && let (&[s1, s2], &[t1, t2]) = (run.terms.arguments(s), run.terms.arguments(t))
                && !theory.equal(run, s1, s2)?
                && !theory.equal(run, t1, t2)?
            {
                run.work.spend(system.solved.len() + system.unsolved.len())?;
                let mut crossed = system.clone();
                crossed.unsolved.extend([(s2, t1), (s1, t2)]);
                self.branches.push(("commute", crossed));
            }
            system.rewrite(run, (s, t))?;
        }
        Ok(())
    }
}

fn commutes(run: &Run, term: Term) -> bool {
    let name = run.problem.binary_name(run.terms.symbol(term));
    run.settings.commutative.iter().any(|given| Some(given.as_str()) == name)
}

/// Equality up to commutativity, which spares the search the branches that would repeat others.
#[derive(Default)]
struct Theory {
    /// For each term so far, the first that equals it.
    class: Vec<Term>,
    by_shape: FxHashMap<(Symbol, Vec<Term>), Term>,
}

impl Theory {
    fn equal(&mut self, run: &mut Run, s: Term, t: Term) -> Result<bool, Stop> {
        for term in (self.class.len()..=s.max(t).index()).map(Term::at) {
            run.work.spend(CLASS_COST)?;
            let arguments = run.terms.arguments(term).iter();
            let mut classes: Vec<Term> = arguments.map(|term| self.class[term.index()]).collect();
            if commutes(run, term) {
                classes.sort();
            }
            self.class
                .push(*self.by_shape.entry((run.terms.symbol(term), classes)).or_insert(term));
        }
        run.work.spend(1)?;
        Ok(self.class[s.index()] == self.class[t.index()])
    }
}
