//! The standard order of terms, and variance.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Addr, Atoms, Cell, Heap, PairMemo, View};

impl View {
    /// As ISO has it, every float precedes every integer.
    fn precedence(self) -> u8 {
        match self {
            Self::Var(_) => 0,
            Self::Float(_) => 1,
            Self::Int(_) | Self::Big(_) | Self::Rational(_) => 2,
            Self::String(_) => 3,
            Self::Atom(_) => 4,
            Self::Compound(_) => 5,
        }
    }
}

impl Heap {
    #[inline]
    pub(crate) fn compare(&self, left: Cell, right: Cell, atoms: &Atoms) -> Ordering {
        let (left, right) = (self.deref(left), self.deref(right));
        compare_immediates(left, right, atoms)
            .unwrap_or_else(|| self.compare_terms(left, right, atoms))
    }

    fn compare_terms(&self, left: Cell, right: Cell, atoms: &Atoms) -> Ordering {
        const NODES: u8 = 24;
        self.compare_small(left, right, atoms, &mut { NODES })
            .unwrap_or_else(|| self.compare_large(left, right, atoms))
    }

    /// Gives up after `nodes` compound terms, which also bounds the recursion.
    fn compare_small(
        &self,
        left: Cell,
        right: Cell,
        atoms: &Atoms,
        nodes: &mut u8,
    ) -> Option<Ordering> {
        if !left.is_compound()
            || !right.is_compound()
            || self.node(left).functor != self.node(right).functor
        {
            return Some(self.compare_principal(left, right, atoms));
        }
        *nodes = nodes.checked_sub(1)?;
        for (&left, &right) in self.args(self.node(left)).iter().zip(self.args(self.node(right))) {
            let (left, right) = (self.deref(left), self.deref(right));
            if left == right {
                continue;
            }
            let order = compare_immediates(left, right, atoms);
            if let order @ (Ordering::Less | Ordering::Greater) =
                order.or_else(|| self.compare_small(left, right, atoms, nodes))?
            {
                return Some(order);
            }
        }
        Some(Ordering::Equal)
    }

    #[inline(never)]
    fn compare_large(&self, left: Cell, right: Cell, atoms: &Atoms) -> Ordering {
        let mut memo = PairMemo::default();
        self.first_difference(left, right, |left, right| {
            if left == right {
                return Step::Skip;
            } else if let Some(order) = compare_immediates(left, right, atoms) {
                return Step::Stop(order);
            }
            match self.compare_principal(left, right, atoms) {
                Ordering::Equal if left.is_compound() && memo.is_new(left.addr(), right.addr()) => {
                    Step::Descend
                }
                Ordering::Equal => Step::Skip,
                order => Step::Stop(order),
            }
        })
    }

    /// Compares two terms without looking at their arguments.
    #[inline]
    fn compare_principal(&self, left: Cell, right: Cell, atoms: &Atoms) -> Ordering {
        match (self.view(left), self.view(right)) {
            (View::Var(a), View::Var(b)) => a.cmp(&b),
            (View::Int(a), View::Int(b)) => a.cmp(&b),
            (View::Float(a), View::Float(b)) => a.total_cmp(&b),
            (View::Atom(a), View::Atom(b)) => atoms.compare(a, b),
            (View::String(a), View::String(b)) => self.string_text(a).cmp(self.string_text(b)),
            (View::Compound(a), View::Compound(b)) if a.functor == b.functor => Ordering::Equal,
            (View::Compound(a), View::Compound(b)) => {
                a.arity().cmp(&b.arity()).then_with(|| atoms.compare(a.name(), b.name()))
            }
            (a, b) => {
                let by_kind = a.precedence().cmp(&b.precedence());
                if by_kind.is_ne() && !self.orders_by_value {
                    return by_kind;
                }
                let numbers = self.as_number(left).zip(self.as_number(right));
                numbers.map_or(by_kind, |(a, b)| a.compare(&b).then(by_kind))
            }
        }
    }

    /// Are the terms equal up to a renaming of their variables?
    pub(crate) fn is_variant(&self, left: Cell, right: Cell, atoms: &Atoms) -> bool {
        let (mut forward, mut backward) = (FxHashMap::default(), FxHashMap::default());
        // Variance is not transitive within one renaming, so pairs are remembered one by one.
        let mut met: FxHashSet<(Addr, Addr)> = FxHashSet::default();
        let order = self.first_difference(left, right, |left, right| {
            let same = if left.is_var() && right.is_var() {
                *forward.entry(left).or_insert(right) == right
                    && *backward.entry(right).or_insert(left) == left
            } else {
                self.compare_principal(left, right, atoms).is_eq()
            };
            if !same {
                Step::Stop(Ordering::Less)
            } else if left.is_compound() && met.insert((left.addr(), right.addr())) {
                Step::Descend
            } else {
                Step::Skip
            }
        });
        order.is_eq()
    }

    /// Walks two terms side by side, as `step` directs for each dereferenced pair.
    #[inline(always)]
    fn first_difference(
        &self,
        left: Cell,
        right: Cell,
        mut step: impl FnMut(Cell, Cell) -> Step,
    ) -> Ordering {
        let mut pending: SmallVec<[(&[Cell], &[Cell]); 8]> = SmallVec::new();
        let mut siblings = (std::slice::from_ref(&left), std::slice::from_ref(&right));
        loop {
            let ([left, lefts @ ..], [right, rights @ ..]) = siblings else {
                let Some(outer) = pending.pop() else {
                    return Ordering::Equal;
                };
                siblings = outer;
                continue;
            };
            siblings = (lefts, rights);
            let (left, right) = (self.deref(*left), self.deref(*right));
            match step(left, right) {
                Step::Skip => {}
                Step::Stop(order) => return order,
                Step::Descend => {
                    if !lefts.is_empty() {
                        pending.push(siblings);
                    }
                    siblings = (self.args(self.node(left)), self.args(self.node(right)));
                }
            }
        }
    }
}

/// The order of two small integers, or of two atoms.
#[inline(always)]
fn compare_immediates(left: Cell, right: Cell, atoms: &Atoms) -> Option<Ordering> {
    match (left.as_int(), right.as_int()) {
        (Some(left), Some(right)) => Some(left.cmp(&right)),
        _ => Some(atoms.compare(left.as_atom()?, right.as_atom()?)),
    }
}

enum Step {
    Skip,
    /// Both terms are compound, with one functor.
    Descend,
    Stop(Ordering),
}
