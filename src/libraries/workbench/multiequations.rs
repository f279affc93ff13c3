//! Martelli and Montanari's efficient algorithm (1982).
//!
//! A multiequation `{X, Y} = (s, t)` says that some variables and some other terms are all equal.
//! Its counter is the number of times that its variables occur in the terms still unsolved. One
//! whose counter is zero can be solved without substituting anywhere: its variables get the
//! *common part* of its terms, and the *frontier*, where a variable ended the common part, is
//! merged into the other multiequations. If no counter is zero, there is a cycle.

use super::partition::Partition;
use super::terms::{Part, Term};
use super::write::brief_list;
use super::{Run, Stop, Substitution};

#[derive(Clone, Default)]
struct Multiequation {
    variables: Vec<Term>,
    terms: Vec<Term>,
    counter: usize,
}

struct System {
    /// Each is at the root of its variables' class. The others, and the solved ones, are empty.
    unsolved: Vec<Multiequation>,
    /// The roots of those whose counter is zero.
    ready: Vec<Term>,
}

pub(super) fn unify(run: &mut Run) -> Result<Substitution, Stop> {
    let mut system = System::new(run)?;
    let mut solved = Substitution::new(run, []);
    for &(s, t) in &run.problem.equations {
        run.note("equation", |run| run.show_equation((s, t)));
        system.reduce(run, vec![s, t])?;
    }
    while let Some(root) = system.ready.pop() {
        let selected = std::mem::take(&mut system.unsolved[root.index()]);
        run.note("select", |run| selected.show(run));
        run.work.spend(selected.variables.len())?;
        let free = selected.variables.iter().copied().max_by_key(|&x| run.problem.seniority(x));
        let value = match free.filter(|_| selected.terms.is_empty()) {
            Some(free) => free,
            None => system.reduce(run, selected.terms)?,
        };
        for &x in selected.variables.iter().filter(|&&x| x != value) {
            solved.bind(x, value);
            run.note("bind", |run| run.show_equation((x, value)));
        }
    }
    let roots: Vec<Term> = run.problem.variables().map(|x| run.classes.find(x)).collect();
    let terms_of = |x: Term| &system.unsolved[roots[x.index()].index()].terms[..];
    let cycle = run.terms.walk(run.problem.variables(), terms_of).cycle;
    if cycle.is_empty() { Ok(solved) } else { Err(run.cycle(cycle)) }
}

impl System {
    /// Gives each variable a multiequation of its own, and counts its occurrences.
    fn new(run: &mut Run) -> Result<Self, Stop> {
        run.classes = Partition::new(run.problem.variables().len());
        let alone = |x| Multiequation { variables: vec![x], ..Multiequation::default() };
        let mut unsolved: Vec<_> = run.problem.variables().map(alone).collect();
        let sides = run.problem.equations.iter().flat_map(|(s, t)| [s, t]);
        for &term in sides.chain(run.terms.all().flat_map(|term| run.terms.arguments(term))) {
            run.work.spend(1)?;
            if run.terms.is_variable(term) {
                unsolved[term.index()].counter += 1;
            }
        }
        Ok(Self { unsolved, ready: Vec::new() })
    }

    /// Returns the common part of `terms`, and merges their frontier into the system.
    fn reduce(&mut self, run: &mut Run, terms: Vec<Term>) -> Result<Term, Stop> {
        let mut frontier = Vec::new();
        let common = run.terms.build(terms, |graph, column, below| {
            run.work.spend(column.len())?;
            if let Some(&variable) = column.iter().find(|&&term| graph.is_variable(term)) {
                let (variables, terms) = column.iter().partition(|&&term| graph.is_variable(term));
                frontier.push(Multiequation { variables, terms, counter: 0 });
                return Ok(Part::Existing(variable));
            }
            let first = column[0];
            if let Some(&other) = column.iter().find(|&&t| graph.symbol(t) != graph.symbol(first)) {
                return Err(Stop::Clash(first, other));
            }
            let arguments_at = |index| column.iter().map(|&t| graph.arguments(t)[index]).collect();
            below.extend((0..graph.arguments(first).len()).map(arguments_at));
            Ok(Part::Like(first))
        });
        if let Err(Stop::Clash(s, t)) = common {
            run.note("clash", |run| run.show_equation((s, t)));
        }
        let common = common?;
        run.note("reduce", |run| {
            let frontier = brief_list(frontier.iter().map(|part| part.show_sides(run)));
            format!("common part {}, frontier [{frontier}]", run.show(common))
        });
        frontier.into_iter().for_each(|part| self.merge(run, part));
        Ok(common)
    }

    /// Compactification: joins a piece of frontier to all that share a variable with it.
    fn merge(&mut self, run: &mut Run, part: Multiequation) {
        let mut root = run.classes.find(part.variables[0]);
        for &variable in &part.variables {
            let mut other = run.classes.find(variable);
            if other != root {
                (root, other) = run.classes.union(root, other);
                let absorbed = std::mem::take(&mut self.unsolved[other.index()]);
                let merged = &mut self.unsolved[root.index()];
                merged.variables.extend(absorbed.variables);
                merged.terms.extend(absorbed.terms);
                merged.counter += absorbed.counter;
            }
        }
        let merged = &mut self.unsolved[root.index()];
        merged.terms.extend(part.terms);
        merged.counter -= part.variables.len();
        run.note("merge", |run| merged.show(run));
        if merged.counter == 0 {
            self.ready.push(root);
        }
    }
}

impl Multiequation {
    fn show_sides(&self, run: &Run) -> String {
        format!("{{{}}} = ({})", run.show_terms(&self.variables), run.show_terms(&self.terms))
    }

    fn show(&self, run: &Run) -> String {
        format!("{}, counter {}", self.show_sides(run), self.counter)
    }
}
