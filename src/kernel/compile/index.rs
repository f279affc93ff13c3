//! Clause selection for a whole predicate: a tree of switches with chains of clauses as leaves.
//!
//! A switch looks at the leftmost argument that tells the clauses apart, or failing that, inside
//! one that has matched: at the first token of a grammar rule's input, say. Where that is unbound,
//! or leaves several clauses, the next place is tried. Each leaf gets its own copy of its clauses,
//! specialised to what the switches have found. Where the database would choose better among them,
//! the leaf hands the call to that.

use rustc_hash::FxHashMap;

use super::Target;
use super::generate::Generator;
use super::goal::{Clause, Term};
use super::head::{Known, key_in_body};
use super::instruction::{Open, Read, Scan};
use super::operand::{Label, Types, X};
use crate::kernel::term::{Key, Tag};

/// The most switches on one path.
const MAX_DEPTH: usize = 4;
/// How many arguments of a matched term are looked at.
const MAX_FIELDS: u16 = 3;
/// With more keys than this, a hash table beats testing them in turn.
const MAX_CASES: usize = 3;
/// Rather than compile a longer chain whose arguments differ, leave it to the database.
const MAX_UNINDEXED_CHAIN: usize = 32;

pub(super) fn select(generator: &mut Generator, clauses: &[Clause], target: Target) {
    let knowledge = |at| if target.fresh.contains(at) { Known::Fresh } else { Known::Nothing };
    let clauses: Vec<_> = clauses.iter().collect();
    let known: Vec<_> = (0..clauses[0].head.len()).map(knowledge).collect();
    let budget = 8 * size(&clauses) + 200;
    Selection { generator, target, known, path: Vec::new(), budget }.node(&clauses, None);
}

fn size(clauses: &[&Clause]) -> usize {
    clauses.iter().map(|clause| clause.goal_count + 1).sum()
}

/// An argument, or an argument of that.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    position: usize,
    field: Option<u16>,
}

impl Place {
    fn key(self, clause: &Clause, known: &[Known]) -> Option<Key> {
        match (self.field, &clause.head[self.position]) {
            (None, _) => {
                clause.keys[self.position].or_else(|| key_in_body(clause, self.position, known))
            }
            (Some(field), _)
                if clause.horizon.is_some_and(|last| [self.position, field.into()] > last) =>
            {
                None
            }
            (Some(field), term) => term.fields().get(usize::from(field))?.key(),
        }
    }
}

/// The clauses that remain for each key at one place, and for any other.
struct Split<'a> {
    cases: Vec<(Key, Vec<&'a Clause>)>,
    others: Vec<&'a Clause>,
}

impl<'a> Split<'a> {
    /// `None` if the place does not tell the clauses apart.
    fn on(place: Place, clauses: &[&'a Clause], known: &[Known]) -> Option<Self> {
        let mut split = Self { cases: Vec::new(), others: Vec::new() };
        let mut positions = FxHashMap::default();
        for &clause in clauses {
            let Some(key) = place.key(clause, known) else {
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
        let useful = match &split.cases[..] {
            [] => false,
            // A switch lets each clause open the term before any choice point is pushed.
            [(key, _)] if split.others.is_empty() => is_compound(*key) && place.field.is_none(),
            _ => true,
        };
        // Loops run on the compound case, so it comes first.
        split.cases.sort_by_key(|&(key, _)| !is_compound(key));
        useful.then_some(split)
    }

    fn size(&self) -> usize {
        self.cases.iter().map(|(_, case)| size(case)).sum::<usize>() + size(&self.others)
    }
}

fn is_compound(key: Key) -> bool {
    key.0.has(Tag::Functor)
}

fn types_of(key: Key) -> Types {
    match key.0.tag() {
        Tag::Functor => Types::COMPOUND,
        Tag::Atom => Types::ATOM,
        Tag::Int => Types::INTEGER,
        _ => Types::VAR.complement(),
    }
}

/// Does `later` clash with nothing that `earlier` matches? `None` stands for a variable.
fn follows(earlier: Option<&Term>, later: &Term) -> bool {
    later.key().is_none_or(|key| earlier.and_then(Term::key) == Some(key))
        && fields_follow(earlier, later)
}

/// The same, if their principal symbols are known to match.
fn fields_follow(earlier: Option<&Term>, later: &Term) -> bool {
    (0..).zip(later.fields()).all(|(at, field)| follows(field_of(earlier, at), field))
}

fn field_of(term: Option<&Term>, position: usize) -> Option<&Term> {
    term?.fields().get(position)
}

struct Selection<'a, 'b> {
    generator: &'a mut Generator<'b>,
    target: Target,
    known: Vec<Known>,
    /// The places switched on so far.
    path: Vec<Place>,
    /// How many more goals may be copied.
    budget: usize,
}

impl Selection<'_, '_> {
    fn candidates(&self) -> Vec<Place> {
        let with = |is_wanted: fn(Known) -> bool| {
            (0..self.known.len()).filter(move |&position| is_wanted(self.known[position]))
        };
        let arguments =
            with(|known| known == Known::Nothing).map(|position| Place { position, field: None });
        let fields = with(|known| matches!(known, Known::Matched(_))).flat_map(|position| {
            (0..MAX_FIELDS).map(move |field| Place { position, field: Some(field) })
        });
        arguments.chain(fields).filter(|place| !self.path.contains(place)).collect()
    }

    /// `open` is the argument that `S` points into.
    fn node(&mut self, clauses: &[&Clause], open: Option<usize>) {
        let mut is_too_costly = false;
        if clauses.len() > 1 && self.path.len() < MAX_DEPTH {
            for place in self.candidates() {
                let Some(split) = Split::on(place, clauses, &self.known) else {
                    continue;
                };
                if let Some(rest) = self.budget.checked_sub(split.size()) {
                    self.budget = rest;
                    self.path.push(place);
                    self.switch(place, &split, clauses, open);
                    self.path.pop();
                    return;
                } else if self.path.is_empty() && clauses.len() > MAX_UNINDEXED_CHAIN {
                    is_too_costly = true;
                    break;
                }
            }
        }
        // A dynamic predicate must leave no choice point that it did not leave before it was compiled.
        let tolerated = if self.target.is_dynamic { 0 } else { MAX_UNINDEXED_CHAIN };
        let unseen = clauses.windows(2).filter(|pair| self.differ_unseen(pair[0], pair[1]));
        if is_too_costly || unseen.count() > tolerated {
            self.generator.assembly.emit(Scan { predicate: self.target.predicate });
        } else {
            self.generator.chain(clauses, &self.known, open);
        }
    }

    /// Might a goal match `earlier` and clash with `later`, at a place that no switch has seen?
    /// For a static predicate, only the places inside a matched argument count.
    fn differ_unseen(&self, earlier: &Clause, later: &Clause) -> bool {
        let agree_at = |position: usize| {
            let (earlier, later) = (Some(&earlier.head[position]), &later.head[position]);
            match self.known[position] {
                Known::Matched(_) => (0..).zip(later.fields()).all(|(at, field)| {
                    let is_seen = self.path.contains(&Place { position, field: Some(at) });
                    let earlier = field_of(earlier, at.into());
                    if is_seen { fields_follow(earlier, field) } else { follows(earlier, field) }
                }),
                Known::Nothing if self.target.is_dynamic => follows(earlier, later),
                _ => true,
            }
        };
        (self.target.is_dynamic && !later.prelude.is_empty())
            || !(0..self.known.len()).all(agree_at)
    }

    /// Records what a switch on an argument has found. What it finds inside one only selects.
    fn learn(&mut self, place: Place, knowledge: Known) {
        if place.field.is_none() {
            self.known[place.position] = knowledge;
        }
    }

    fn switch(&mut self, place: Place, split: &Split, all: &[&Clause], mut open: Option<usize>) {
        let assembly = &mut self.generator.assembly;
        let mut from = X::new(place.position);
        if let Some(position) = place.field {
            if open.replace(place.position) != Some(place.position) {
                assembly.emit(Open { from });
            }
            from = X::new(self.known.len());
            assembly.emit(Read { to: from, position });
        }
        let open_after = |key| {
            if is_compound(key) { place.field.is_none().then_some(place.position) } else { open }
        };
        let unbound = assembly.new_label();
        let no_match =
            if split.others.is_empty() { Label::BACKTRACK } else { assembly.new_label() };

        // Only a table takes the key of a float, a big integer or a string.
        if split.cases.len() <= MAX_CASES
            && !split.cases.iter().any(|(key, _)| key.0.has(Tag::Header))
        {
            for (index, &(key, ref case)) in split.cases.iter().enumerate() {
                let next =
                    (index + 1 < split.cases.len()).then(|| self.generator.assembly.new_label());
                self.generator.case(from, key, unbound, next.unwrap_or(no_match));
                self.learn(place, Known::Matched(types_of(key)));
                self.node(case, open_after(key));
                next.into_iter().for_each(|label| self.generator.assembly.place(label));
            }
        } else {
            let assembly = &mut self.generator.assembly;
            let targets: Vec<_> =
                split.cases.iter().map(|&(key, _)| (key, assembly.new_label())).collect();
            assembly.switch(from, &targets, unbound, no_match);
            for (&(key, target), (_, case)) in targets.iter().zip(&split.cases) {
                self.generator.assembly.place(target);
                self.learn(place, Known::Matched(types_of(key)));
                self.node(case, open_after(key));
            }
        }
        if no_match != Label::BACKTRACK {
            self.generator.assembly.place(no_match);
            self.learn(place, Known::Unmatched);
            self.node(&split.others, None);
        }
        self.generator.assembly.place(unbound);
        self.learn(place, Known::Unbound);
        self.node(all, open);
        self.learn(place, Known::Nothing);
    }
}
