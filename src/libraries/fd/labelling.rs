//! Choosing the next variable to label. The choice points are Prolog's.
//!
//! The search works on a list of the variables' states. A *choice* is `[]` once all are fixed, and
//! otherwise `[Chosen|Open]`: the state to branch on, and the list from its first open state.

use std::cmp::Reverse;

use super::int::Int;
use super::space::{Outcome, Space};
use super::variable::Var;
use crate::kernel::term::{Cell, Tag};

/// The codes that `prolog/lib/clpfd/labeling.pl` gives to the options.
const LEFTMOST: Cell = Cell::int(0);
const FIRST_FAIL: Cell = Cell::int(1);
const MOST_CONSTRAINED: Cell = Cell::int(2);
const LEAST_MIN: Cell = Cell::int(3);

impl Space<'_> {
    /// The states of the constrained variables in a list.
    pub(super) fn states(&mut self, list: Cell) -> Outcome<Cell> {
        let states = self.items(list).filter_map(|item| self.state_of(item)).map(|var| var.0);
        let states: Vec<_> = states.collect();
        self.tick(states.len())?;
        self.list(states)
    }

    #[inline(always)]
    pub(super) fn choose(&mut self, states: Cell, selection: Cell) -> Outcome<Cell> {
        let Some((first, open)) = self.first_open(states) else { return Ok(Cell::NIL) };
        let chosen = if selection == LEFTMOST {
            first
        } else {
            self.select(open, selection)?.unwrap_or(first)
        };
        self.build(|heap| heap.cons(chosen.0, open))
    }

    /// The first state of a list that is not fixed, and the part of the list that starts with it.
    #[inline(always)]
    fn first_open(&self, mut states: Cell) -> Option<(Var, Cell)> {
        while states.has(Tag::List) {
            let pair = self.heap().args(self.heap().node(states));
            if !self.is_fixed(Var(pair[0]))
                && let var = self.current(Var(pair[0]))
                && !self.is_fixed(var)
            {
                return Some((var, states));
            }
            states = pair[1];
        }
        None
    }

    /// The leftmost of the best variables in a list.
    fn select(&mut self, list: Cell, selection: Cell) -> Outcome<Option<Var>> {
        match selection {
            FIRST_FAIL => self.smallest(list),
            MOST_CONSTRAINED => {
                let Some(first) = self.select(list, FIRST_FAIL)? else { return Ok(None) };
                let size = self.size(first);
                let degree = |space: &Self, var| {
                    (space.size(var) == size).then(|| space.pending(var).count())
                };
                self.least(list, None, |space, var| Reverse(degree(space, var)))
            }
            LEAST_MIN => self.least(list, None, Self::min),
            _ => self.least(list, None, |space, var| Reverse(space.max(var))),
        }
    }

    /// The first variable with the fewest values. Most domains are words, whose bits it counts.
    #[inline]
    fn smallest(&mut self, states: Cell) -> Outcome<Option<Var>> {
        let (mut list, mut best, mut least, mut count) = (states, None, u32::MAX, 0);
        while least > 2
            && let Some((var, open)) = self.first_open(list)
        {
            let Some(size) = self.any_word(var).map(u64::count_ones) else {
                return self.least(states, Some(Int::Small(2)), Self::size);
            };
            if size < least {
                (best, least) = (Some(var), size);
            }
            (list, count) = (self.heap().args(self.heap().node(open))[1], count + 1);
        }
        self.tick(count).map(|()| best)
    }

    /// The first variable with the least key. No key is less than `floor`.
    #[inline]
    fn least<K: Ord>(
        &mut self,
        mut list: Cell,
        floor: Option<K>,
        key: impl Fn(&Self, Var) -> K,
    ) -> Outcome<Option<Var>> {
        let (mut best, mut least) = (None, None);
        while let Some((var, open)) = self.first_open(list) {
            list = self.heap().args(self.heap().node(open))[1];
            let key = Some(key(self, var));
            self.tick(1)?;
            if best.is_none() || key < least {
                (best, least) = (Some(var), key);
                if least == floor {
                    break;
                }
            }
        }
        Ok(best)
    }
}
