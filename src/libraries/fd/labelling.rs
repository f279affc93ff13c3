//! Choosing the next variable to label. The choice points are Prolog's.

use std::cmp::Reverse;

use super::int::Int;
use super::space::Space;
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
    pub(super) fn select(&self, list: Cell, selection: Cell) -> Option<Var> {
        let mut open = self.items(list).filter_map(|item| self.state_of(item));
        match selection {
            FIRST_FAIL => self.smallest(open),
            MOST_CONSTRAINED => {
                let size = self.size(self.select(list, FIRST_FAIL)?);
                let smallest = open.filter(|&var| self.size(var) == size);
                smallest.min_by_key(|&var| Reverse(self.pending(var).count()))
            }
            LEAST_MIN => open.min_by_key(|&var| self.min(var)),
            GREATEST_MAX => open.min_by_key(|&var| Reverse(self.max(var))),
            _ => open.next(),
        }
    }

    #[inline]
    fn smallest(&self, vars: impl Iterator<Item = Var>) -> Option<Var> {
        let (mut best, mut least) = (None, Int::Sup);
        for var in vars {
            let size = self.size(var);
            if best.is_none() || size < least {
                (best, least) = (Some(var), size);
                if least == Int::Small(2) {
                    break;
                }
            }
        }
        best
    }
}
