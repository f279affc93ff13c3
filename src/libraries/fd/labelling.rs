//! Choosing the next variable to label. The choice points are Prolog's.

use std::cmp::Reverse;

use super::int::Int;
use super::space::{Outcome, Space};
use super::variable::Var;
use crate::kernel::term::Cell;

/// The codes that `prolog/lib/clpfd/labeling.pl` gives to the options.
const FIRST_FAIL: Cell = Cell::int(1);
const MOST_CONSTRAINED: Cell = Cell::int(2);
const LEAST_MIN: Cell = Cell::int(3);
const GREATEST_MAX: Cell = Cell::int(4);

impl Space<'_> {
    /// The part of a list that begins with its first constrained variable.
    pub(super) fn open_part(&self, mut list: Cell) -> Cell {
        while let Some([item, rest]) = self.pair(list)
            && self.state_of(item).is_none()
        {
            list = rest;
        }
        list
    }

    /// The leftmost of the best variables in a list.
    pub(super) fn select(&mut self, list: Cell, selection: Cell) -> Outcome<Option<Var>> {
        match selection {
            FIRST_FAIL => self.least(list, Some(Int::Small(2)), Self::size),
            MOST_CONSTRAINED => {
                let Some(first) = self.select(list, FIRST_FAIL)? else { return Ok(None) };
                let size = self.size(first);
                let degree = |space: &Self, var| (space.size(var) == size).then(|| space.pending(var).count());
                self.least(list, None, |space, var| Reverse(degree(space, var)))
            }
            LEAST_MIN => self.least(list, None, Self::min),
            GREATEST_MAX => self.least(list, None, |space, var| Reverse(space.max(var))),
            _ => Ok(self.items(list).find_map(|item| self.state_of(item))),
        }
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
        while let Some([item, rest]) = self.pair(list) {
            list = rest;
            let Some(var) = self.state_of(item) else { continue };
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
