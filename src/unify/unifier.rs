//! The unification loop. It ends on cyclic terms and is almost linear on shared ones.

use super::{OccursCheck, Store};
use crate::term::{Addr, Cell, PairMemo, Result, Tag};

/// Argument pairs that remain to be unified.
#[derive(Clone, Copy)]
pub(super) struct Siblings {
    left: Addr,
    right: Addr,
    count: usize,
}

impl Store {
    /// Unifies under the current flag. After failure, some bindings may remain on the trail.
    #[inline]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        if self.is_watched() {
            self.unify_as::<true>(left, right, self.occurs_check)
        } else {
            self.unify_as::<false>(left, right, OccursCheck::False)
        }
    }

    /// Unifies as if the flag were `check`.
    pub(crate) fn unify_with(
        &mut self,
        left: Cell,
        right: Cell,
        check: OccursCheck,
    ) -> Result<bool> {
        self.unify_as::<true>(left, right, check)
    }

    /// Would the terms unify, attributes aside? Binds nothing.
    pub(crate) fn can_unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        let checkpoint = self.checkpoint();
        let outcome = self.unify(left, right);
        self.rollback(checkpoint);
        outcome
    }

    fn unify_as<const WATCHED: bool>(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        check: OccursCheck,
    ) -> Result<bool> {
        let mut memo = PairMemo::default();
        let mut next = Siblings { left: Addr::NULL, right: Addr::NULL, count: 0 };
        self.pairs.clear();
        loop {
            if left != right {
                (left, right) = (self.heap.deref(left), self.heap.deref(right));
                if left == right {
                } else if left.is_var() || right.is_var() {
                    let (var, value) = self.orient::<WATCHED>(left, right);
                    if WATCHED && !self.admits(var, value, check)? {
                        return Ok(false);
                    }
                    self.bind::<WATCHED>(var, value);
                } else if left.tag() != right.tag() || !left.is_pointer() {
                    return Ok(false);
                } else if left.has(Tag::Boxed) {
                    if self.heap.box_cells(left) != self.heap.box_cells(right) {
                        return Ok(false);
                    }
                } else {
                    let (a, b) = (self.heap.node(left), self.heap.node(right));
                    if a.functor != b.functor {
                        return Ok(false);
                    }
                    if memo.is_new(a.args, b.args) {
                        if next.count > 0 {
                            self.pairs.push(next);
                        }
                        next = Siblings { left: a.args, right: b.args, count: a.arity() };
                    }
                }
            }
            if next.count == 0 {
                let Some(outer) = self.pairs.pop() else {
                    return Ok(true);
                };
                next = outer;
            }
            (left, right) = (self.heap.get(next.left), self.heap.get(next.right));
            next = Siblings {
                left: next.left.plus(1),
                right: next.right.plus(1),
                count: next.count - 1,
            };
        }
    }

    /// Of two distinct dereferenced terms, one or both variables: which to bind, and to what.
    /// The younger variable is bound, except that a plain one goes before an attributed one.
    #[inline(always)]
    pub(crate) fn orient<const WATCHED: bool>(&self, left: Cell, right: Cell) -> (Addr, Cell) {
        let (mut var, mut value) = (left, right);
        if !left.is_var() || (right.is_var() && left.bits() < right.bits()) {
            (var, value) = (right, left);
        }
        if WATCHED && self.has_attributes && value.is_var() {
            let attributed = |var: Cell| self.heap.attribute_slot(var.addr()).is_some();
            if attributed(var) && !attributed(value) {
                (var, value) = (value, var);
            }
        }
        (var.untagged(Tag::Ref), value)
    }
}
