//! The places in a head that an index can look at, and the choice of those that suit a goal.

use std::cmp::Reverse;
use std::slice;

use smallvec::SmallVec;

use super::terms::Terms;
use super::{Clause, Goal};
use crate::kernel::term::{Cell, Tag};

/// The most places that one index looks at.
pub(super) const MAX_PLACES: usize = u16::BITS as usize;
/// Spans are powers of this.
const SPAN_STEP: usize = 32;

/// The position of an argument of the head, then of an argument of that, and so on.
pub(crate) type Path = SmallVec<[u32; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    path: Path,
    /// How many symbols of the term there count, from the left.
    span: usize,
}

/// A hash of what a goal or a head has at a place. If two differ, the terms do not unify.
/// Consecutive integers, and atoms made one after another, have consecutive digests.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Digest(pub(super) u64);

impl Digest {
    #[inline]
    fn of_symbol(cell: Cell) -> Self {
        Self(cell.bits().rotate_right(if cell.has(Tag::Int) { 3 } else { 32 }))
    }

    #[inline]
    pub(super) fn then(self, next: Self) -> Self {
        Self(scramble(self.0).wrapping_add(next.0))
    }
}

#[inline]
pub(super) fn scramble(bits: u64) -> u64 {
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from(bits ^ SPREAD.rotate_left(32)) * u128::from(SPREAD);
    (product >> 64) as u64 ^ product as u64
}

impl Place {
    /// Does it key this head by something that unification reaches only after `path`?
    pub(super) fn is_beyond(&self, path: &Path, clause: &Clause) -> bool {
        (self.path > *path || (self.span > 1 && path.starts_with(&self.path)))
            && self.in_head(clause).is_some()
    }

    #[inline(always)]
    pub(super) fn in_goal(&self, goal: Goal) -> Option<Digest> {
        self.digest(goal.heap, goal.args)
    }

    #[inline]
    pub(super) fn in_head(&self, clause: &Clause) -> Option<Digest> {
        self.digest(&clause.record, clause.head())
    }

    /// `None` if a variable is in the way. All terms that lack the place have one digest.
    #[inline(always)]
    fn digest(&self, terms: &impl Terms, args: &[Cell]) -> Option<Digest> {
        let mut term = args[self.path[0] as usize];
        for &position in &self.path[1..] {
            if term.is_var() {
                return None;
            }
            let Some(&inner) = terms.arguments(term).get(position as usize) else {
                return Some(Digest::default());
            };
            term = terms.dereferenced(inner);
        }
        if !term.is_pointer() {
            Some(Digest::of_symbol(term))
        } else if term.is_var() {
            None
        } else if self.span == 1 && term.is_compound() {
            Some(Digest::of_symbol(terms.parts(term).0.cell()))
        } else {
            self.digest_span(terms, term)
        }
    }

    fn digest_span(&self, terms: &impl Terms, term: Cell) -> Option<Digest> {
        let mut digest = Digest::default();
        let mut outer: SmallVec<[&[Cell]; 8]> = SmallVec::new();
        let mut run = slice::from_ref(&term);
        for _ in 0..self.span {
            if run.is_empty() {
                let Some(above) = outer.pop() else { break };
                run = above;
            }
            let term = terms.dereferenced(run[0]);
            run = &run[1..];
            match term.tag() {
                Tag::Ref => return None,
                Tag::Structure | Tag::List => {
                    let (functor, args) = terms.parts(term);
                    digest = digest.then(Digest::of_symbol(functor.cell()));
                    if !run.is_empty() {
                        outer.push(run);
                    }
                    run = args;
                }
                Tag::Boxed => {
                    let words = terms.words(term).iter().take(self.span.max(SPAN_STEP));
                    digest = words.fold(digest, |digest, word| digest.then(Digest(word.bits())));
                }
                _ => digest = digest.then(Digest::of_symbol(term)),
            }
        }
        Some(digest)
    }
}

/// A few places that between them tell the goal from nearly all of the clauses that it `misses`.
pub(super) fn choose(goal: Goal, mut misses: Vec<&Clause>) -> Vec<Place> {
    const NEGLIGIBLE: usize = 2;
    const SAMPLE: usize = 16;
    let mut places = Vec::new();
    while misses.len() > NEGLIGIBLE && places.len() < MAX_PLACES {
        // Even steps could fall in with a period of the table.
        let pick = |number| misses[scramble(number as u64) as usize % misses.len()];
        let sample: Vec<_> =
            if misses.len() > SAMPLE { (0..SAMPLE).map(pick).collect() } else { misses.clone() };
        let scored = candidates(goal, &sample).into_iter().filter_map(|place| {
            let wanted = place.in_goal(goal)?;
            let score = sample.iter().filter(|clause| excludes(&place, wanted, clause)).count();
            (4 * score >= sample.len()).then_some((score, place, wanted))
        });
        let Some((_, place, wanted)) = scored.min_by_key(|&(score, ..)| Reverse(score)) else {
            break;
        };
        misses.retain(|clause| !excludes(&place, wanted, clause));
        places.push(place);
    }
    places
}

fn excludes(place: &Place, wanted: Digest, clause: &Clause) -> bool {
    place.in_head(clause).is_some_and(|digest| digest != wanted)
}

/// Where the clauses differ from the goal, and the outermost terms around that; the best first.
fn candidates(goal: Goal, clauses: &[&Clause]) -> Vec<Place> {
    const OUTERMOST: usize = 3;
    let mut paths: Vec<Path> = Vec::new();
    for path in clauses.iter().filter_map(|clause| goal.difference(clause)) {
        paths.extend((1..path.len()).take(OUTERMOST).map(|length| path[..length].into()));
        paths.push(path);
    }
    paths.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    paths.dedup();
    let largest = clauses.iter().map(|clause| clause.record.cells().len()).max().unwrap_or(1);
    let whole = SPAN_STEP.pow(largest.ilog(SPAN_STEP) + 1);
    let spans = if whole > SPAN_STEP { &[1, whole, SPAN_STEP][..] } else { &[1, whole] };
    let at = |path: Path| spans.iter().map(move |&span| Place { path: path.clone(), span });
    paths.into_iter().flat_map(at).collect()
}
