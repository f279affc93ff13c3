//! Clause selection for a static predicate: a tree of switches with chains of clauses as leaves.
//!
//! A switch looks at the leftmost argument that tells the clauses apart. Where that is unbound,
//! or leaves several clauses, the next one is tried. Each leaf gets its own copy of its clauses,
//! specialised to what the switches have found.

use rustc_hash::FxHashMap;

use super::generate::Generator;
use super::goal::Clause;
use super::head::Known;
use super::operand::X;
use super::{Declined, FreshArgs};
use crate::term::{Key, Tag};

/// The most switches on one path.
const MAX_DEPTH: usize = 4;
/// With more keys than this, a hash table beats testing them in turn.
const MAX_CASES: usize = 3;
/// Rather than compile a longer chain whose first arguments differ, leave it to the database.
const MAX_UNINDEXED_CHAIN: usize = 32;

pub(super) fn select(
    generator: &mut Generator,
    clauses: &[Clause],
    fresh: FreshArgs,
) -> Result<(), Declined> {
    let knowledge = |position| if fresh.contains(position) { Known::Fresh } else { Known::Nothing };
    let clauses: Vec<_> = clauses.iter().collect();
    let known: Vec<_> = (0..clauses[0].head.len()).map(knowledge).collect();
    let mut selection = Selection { generator, known, budget: 8 * size(&clauses) + 200 };
    let boxed =
        |clause: &&Clause| clause.head.iter().any(|arg| matches!(arg, super::goal::Term::Boxed(_)));
    if clauses.iter().copied().filter(boxed).count() > MAX_UNINDEXED_CHAIN {
        return Err(Declined);
    }
    selection.node(&clauses, 0, None)
}

fn size(clauses: &[&Clause]) -> usize {
    clauses.iter().map(|clause| clause.goal_count + 1).sum()
}

struct Selection<'a, 'b> {
    generator: &'a mut Generator<'b>,
    known: Vec<Known>,
    /// How many more goals may be copied.
    budget: usize,
}

/// The clauses that remain for each key of one argument, and for any other.
struct Split<'a> {
    cases: Vec<(Key, Vec<&'a Clause>)>,
    others: Vec<&'a Clause>,
}

impl<'a> Split<'a> {
    /// `None` if the argument does not tell the clauses apart.
    fn on(position: usize, clauses: &[&'a Clause]) -> Option<Self> {
        let mut split = Self { cases: Vec::new(), others: Vec::new() };
        let mut positions = FxHashMap::default();
        for &clause in clauses {
            let Some(key) = clause.keys[position] else {
                split.others.push(clause);
                split.cases.iter_mut().for_each(|(_, case)| case.push(clause));
                continue;
            };
            let index = *positions.entry(key).or_insert(split.cases.len());
            if index == split.cases.len() {
                split.cases.push((key, split.others.clone()));
            }
            split.cases[index].1.push(clause);
        }
        // Where all have one key, the switch still lets each clause open the term without a choice point.
        let useful = match &split.cases[..] {
            [] => false,
            [(key, _)] if split.others.is_empty() => key.0.has(Tag::Functor),
            _ => true,
        };
        // Loops run on the compound case, so it comes first.
        split.cases.sort_by_key(|(key, _)| !key.0.has(Tag::Functor));
        useful.then_some(split)
    }

    fn size(&self) -> usize {
        self.cases.iter().map(|(_, case)| size(case)).sum::<usize>() + size(&self.others)
    }
}

impl Selection<'_, '_> {
    /// `open` is the argument that `S` points into.
    fn node(
        &mut self,
        clauses: &[&Clause],
        depth: usize,
        open: Option<usize>,
    ) -> Result<(), Declined> {
        if clauses.len() > 1 && depth < MAX_DEPTH {
            for position in
                (0..self.known.len()).filter(|&position| self.known[position] == Known::Nothing)
            {
                let Some(split) = Split::on(position, clauses) else {
                    continue;
                };
                if let Some(rest) = self.budget.checked_sub(split.size()) {
                    self.budget = rest;
                    return self.switch(position, &split, clauses, depth + 1);
                } else if depth == 0 && clauses.len() > MAX_UNINDEXED_CHAIN {
                    return Err(Declined);
                }
            }
        }
        self.generator.chain(clauses, &self.known, open);
        Ok(())
    }

    fn switch(
        &mut self,
        position: usize,
        split: &Split,
        all: &[&Clause],
        depth: usize,
    ) -> Result<(), Declined> {
        let (from, unbound) = (X::new(position), self.generator.assembly.new_label());
        self.known[position] = Known::Matched;
        let open = |key: Key| key.0.has(Tag::Functor).then_some(position);
        if split.cases.len() <= MAX_CASES {
            for &(key, ref case) in &split.cases {
                let otherwise = self.generator.assembly.new_label();
                self.generator.case(from, key, unbound, otherwise);
                self.node(case, depth, open(key))?;
                self.generator.assembly.place(otherwise);
            }
        } else {
            let assembly = &mut self.generator.assembly;
            let otherwise = assembly.new_label();
            let targets: Vec<_> =
                split.cases.iter().map(|&(key, _)| (key, assembly.new_label())).collect();
            assembly.switch(from, &targets, unbound, otherwise);
            for (&(key, target), (_, case)) in targets.iter().zip(&split.cases) {
                self.generator.assembly.place(target);
                self.node(case, depth, open(key))?;
            }
            self.generator.assembly.place(otherwise);
        }
        self.known[position] = Known::Unmatched;
        self.node(&split.others, depth, None)?;
        self.generator.assembly.place(unbound);
        self.known[position] = Known::Unbound;
        self.node(all, depth, None)?;
        self.known[position] = Known::Nothing;
        Ok(())
    }
}
