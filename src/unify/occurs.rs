//! The occurs check: may this variable be bound to this term?
//!
//! A glance settles small terms and writes nothing. Larger ones are ranked as they are walked,
//! so that later checks pass over them; see [`ranks`](super::ranks).

use std::mem::MaybeUninit;

use super::ranks::Depth;
use super::{CheckMethod, OccursCheck, Store};
use crate::term::{Addr, Cell, Error, Result, Seen, Tag};

/// The most cells that a check visits without ranking them.
const GLANCE: usize = 8;
/// The most cells that are ranked level with the variable that they are bound to, and not below.
const SMALL: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CheckCounters {
    /// Bindings for which a term was looked into.
    pub(crate) checks: u64,
    pub(crate) cells_visited: u64,
    pub(crate) cycles_refused: u64,
}

impl Store {
    /// Does `check` allow binding the unbound `var` to the dereferenced `term`?
    #[inline(always)]
    pub(crate) fn admits(&mut self, var: Addr, term: Cell, check: OccursCheck) -> Result<bool> {
        if check == OccursCheck::False || !term.is_compound() || !self.occurs(var, term) {
            return Ok(true);
        }
        self.refuse(var, term, check)
    }

    /// Checks a binding after the fact. `part` is an old term within the new value of `var`.
    pub(crate) fn admits_part(&mut self, var: Addr, part: Cell) -> Result<bool> {
        let term = self.heap.get(var);
        self.heap.set(var, Cell::var(var));
        let part = self.heap.deref(part);
        let cyclic = self.occurs_check != OccursCheck::False
            && (part == Cell::var(var) || (part.is_compound() && self.occurs(var, part)));
        if cyclic {
            self.counters.checks += u64::from(part.is_var());
            return self.refuse(var, term, self.occurs_check);
        }
        self.overwrite(var, term);
        Ok(true)
    }

    #[cold]
    fn refuse(&mut self, var: Addr, term: Cell, check: OccursCheck) -> Result<bool> {
        self.counters.cycles_refused += 1;
        self.refused = Some((Cell::var(var), term));
        match check {
            OccursCheck::Error => Err(Error::OccursCheck(Cell::var(var), term)),
            _ => Ok(false),
        }
    }

    #[inline]
    fn occurs(&mut self, var: Addr, term: Cell) -> bool {
        !self.is_plainly_absent(var, term) && self.search(var, term)
    }

    /// The usual case of a check: is `var` unranked, and absent from the compound `term`? It makes
    /// no difference whether `var` has been bound already.
    #[inline(never)]
    pub(crate) fn is_plainly_absent(&mut self, var: Addr, term: Cell) -> bool {
        let plain = self.method == CheckMethod::Ranks
            && self.ranks.is_settled()
            && !self.ranks.is_ranked(var);
        let absent = plain && (self.glance(var, term) || self.is_absent_once_ranked(var, term));
        self.counters.checks += u64::from(absent);
        absent
    }

    #[inline(never)]
    fn is_absent_once_ranked(&mut self, var: Addr, term: Cell) -> bool {
        self.ranks.has_stamps_left()
            && !self.ranks.rank_on_top(&self.heap, term, var, &mut self.counters.cells_visited)
    }

    /// Do a few steps, which write nothing, show that the unranked `var` is not in `term`?
    #[inline(always)]
    fn glance(&mut self, var: Addr, term: Cell) -> bool {
        let mut pending = [MaybeUninit::<Cell>::uninit(); GLANCE];
        let (mut waiting, mut visited) = (0, 0);
        let mut node = term;
        let absent = 'walk: loop {
            if !self.ranks.covers(node) {
                let args = self.heap.args(self.heap.node(node));
                if visited + args.len() > GLANCE {
                    break false;
                }
                visited += args.len();
                for &arg in args.iter().filter(|arg| arg.is_pointer()) {
                    let arg = self.heap.deref(arg);
                    if arg.is_compound() {
                        pending[waiting].write(arg);
                        waiting += 1;
                    } else if arg == Cell::var(var) {
                        break 'walk false;
                    }
                }
            }
            if waiting == 0 {
                break true;
            }
            waiting -= 1;
            // SAFETY: the entries below `waiting` have been written.
            node = unsafe { pending[waiting].assume_init() };
        };
        self.counters.cells_visited += visited as u64;
        absent
    }

    #[inline(never)]
    fn search(&mut self, var: Addr, term: Cell) -> bool {
        self.counters.checks += 1;
        if self.method == CheckMethod::Textbook || !self.ranks.can_index(self.heap.top()) {
            return self.scan(Some(var), term, Depth::BOTTOM).is_none();
        }
        self.settle_ranks();
        self.rank_below(var, Some(var), term)
    }

    /// Restores the ranks' invariant below the cells that have changed without a check.
    pub(crate) fn settle_ranks(&mut self) {
        self.ranks.forget_if_exhausted();
        while let Some(addr) = self.ranks.take_changed() {
            self.rank_below(addr, None, self.heap.get(addr));
        }
    }

    /// Ranks `term` at least as deep as the cell `parent`, unless it contains `sought`.
    fn rank_below(&mut self, parent: Addr, sought: Option<Addr>, term: Cell) -> bool {
        let depth = self.ranks.depth(parent);
        if depth == Depth::UNRANKED {
            return self.ranks.rank_on_top(
                &self.heap,
                term,
                parent,
                &mut self.counters.cells_visited,
            );
        }
        let stamp = match self.scan(sought, term, depth) {
            None => return true,
            Some(size) if size <= SMALL => self.ranks.stamp_level_with(depth),
            Some(size) => self.ranks.stamp_below(depth, size),
        };
        self.ranks.sink(&self.heap, term, stamp, &mut self.counters.cells_visited);
        false
    }

    /// Counts the cells of `term` that lie no deeper than `limit`; `None` if one is `sought`.
    fn scan(&mut self, sought: Option<Addr>, term: Cell, limit: Depth) -> Option<usize> {
        let mut seen = Seen::after_grace();
        let mut size = 0;
        self.scan_stack.clear();
        self.scan_stack.push(term);
        let found = 'walk: loop {
            let Some(cell) = self.scan_stack.pop() else {
                break false;
            };
            let (start, count) = match cell.tag() {
                Tag::Ref => (cell.addr(), 1),
                Tag::Structure if self.ranks.depth(cell.addr()) > limit => continue,
                Tag::Structure | Tag::List if seen.insert(cell.addr()) => {
                    let node = self.heap.node(cell);
                    (node.args, node.arity())
                }
                _ => continue,
            };
            for addr in (0..count).rev().map(|index| start.plus(index)) {
                if self.ranks.depth(addr) <= limit {
                    size += 1;
                    let held = self.heap.get(addr);
                    if Some(addr) == sought {
                        break 'walk true;
                    } else if held.is_pointer() && held != Cell::var(addr) {
                        self.scan_stack.push(held);
                    }
                }
            }
        };
        self.counters.cells_visited += size as u64;
        (!found).then_some(size)
    }
}
