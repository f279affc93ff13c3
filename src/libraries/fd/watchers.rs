//! The lists of propagators that wait for an event on a variable.
//!
//! A link is a list pair of a propagator and the rest. A disequality, the commonest propagator,
//! has a longer link that repeats what it needs: `{}(Propagator, Rest, Other, Offset)` says that
//! `Other` differs from this variable plus `Offset`.

use super::propagator::{Kind, Propagator};
use super::queue::Event;
use super::space::{Outcome, Space};
use super::variable::{Field, Var};
use crate::kernel::term::{Cell, Tag, atom};

impl Space<'_> {
    pub(super) fn watch(&mut self, var: Var, event: Event, propagator: Propagator) -> Outcome {
        let rest = self.get(var, event.watchers());
        let is_differ = self.kind(propagator) == Kind::Differ;
        let offset = self.parameter(propagator).as_int().filter(|_| is_differ);
        let link = match (self.operands(propagator), offset) {
            (&[x, y], Some(offset)) if offset > Cell::MIN_INT => {
                let (other, offset) = if var.0 == y { (x, offset) } else { (y, -offset) };
                let link = [propagator.0, rest, other, Cell::int(offset)];
                self.build(|heap| heap.structure(atom::BRACES, link))?
            }
            _ => self.build(|heap| heap.cons(propagator.0, rest))?,
        };
        self.set(var, event.watchers(), link)
    }

    /// The live propagators of a variable that wait for an event, oldest first.
    pub(super) fn watchers(&self, var: Var, event: Event) -> Vec<Propagator> {
        let link = |list: Cell| self.heap().as_compound(list).map(|link| self.heap().args(link));
        let links =
            std::iter::successors(link(self.get(var, event.watchers())), |last| link(last[1]));
        let all = links.map(|link| Propagator(link[0]));
        let mut live: Vec<_> = all.filter(|&watcher| self.kind(watcher) != Kind::Dead).collect();
        live.reverse();
        self.note_reading(live.len());
        live
    }

    /// Tells all but `informed` of the event, and gives their number.
    #[inline(always)]
    pub(super) fn notify(
        &mut self,
        var: Var,
        event: Event,
        informed: Propagator,
    ) -> Outcome<usize> {
        let (mut list, mut count) = (self.get(var, event.watchers()), 0);
        loop {
            if event == Event::Fixed && list.has(Tag::Structure) {
                list = self.keep_apart(var, list, &mut count)?;
            }
            if !list.has(Tag::List) {
                return Ok(count);
            }
            let pair = self.heap().args(self.heap().node(list));
            let first = Propagator(pair[0]);
            (list, count) = (pair[1], count + 1);
            if first != informed {
                self.wake(first, var)?;
            }
        }
    }

    /// Runs and counts the disequalities with which the watchers of `fixed` go on, and gives the rest.
    #[inline(never)]
    fn keep_apart(&mut self, fixed: Var, mut list: Cell, count: &mut usize) -> Outcome<Cell> {
        let (value, mut passed) = (self.get(fixed, Field::Min).as_int(), 0);
        self.keep_informed(Propagator::NONE);
        while list.has(Tag::Structure)
            && let &[differ, rest, other, offset] =
                self.heap().args(self.heap().structure_node(list))
        {
            match value {
                Some(value) if self.is_small(Var(other)) => {
                    self.remove_small(Var(other), value + Self::small(offset))?;
                }
                // A state that has been merged into another is not small, so this finds that one.
                _ => self.run(Propagator(differ))?,
            }
            (list, passed) = (rest, passed + 1);
        }
        *count += passed;
        Ok(list)
    }
}
