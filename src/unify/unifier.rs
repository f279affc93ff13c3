//! The unification loop. It ends on cyclic terms and is almost linear on shared ones.

use std::mem::MaybeUninit;

use super::{CheckMethod, OccursCheck, Store};
use crate::term::{Addr, Cell, Heap, PairMemo, Result, Tag};

/// Argument pairs that remain to be unified.
#[derive(Clone, Copy)]
pub(super) struct Siblings {
    left: Addr,
    right: Addr,
    count: usize,
}

impl Siblings {
    const NONE: Self = Self { left: Addr::NULL, right: Addr::NULL, count: 0 };

    #[inline(always)]
    fn take(&mut self, heap: &Heap) -> (Cell, Cell) {
        let pair = (heap.get(self.left), heap.get(self.right));
        *self = Self { left: self.left.plus(1), right: self.right.plus(1), count: self.count - 1 };
        pair
    }
}

/// What two terms show at their roots.
enum Meeting {
    Same,
    Clash,
    /// One or both are unbound.
    Variable(Cell, Cell),
    /// They have one functor.
    Compounds(Siblings),
    Boxes(Cell, Cell),
}

impl Store {
    /// Unifies under the current flag. After failure, some bindings may remain on the trail.
    #[inline]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        if self.is_watched() {
            self.unify_as::<true>(left, right, self.occurs_check)
        } else if left.is_var() && !right.is_var() && self.heap.get(left.untagged(Tag::Ref)) == left
        {
            // The usual way in which a built-in gives its result.
            self.bind::<false>(left.untagged(Tag::Ref), right);
            Ok(true)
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

    /// Unifies small terms that have no attributed variables. `None` asks for [`Self::unify`], which
    /// can carry on from the bindings made here.
    #[inline(never)]
    pub(crate) fn unify_small<const CHECKED: bool>(
        &mut self,
        mut left: Cell,
        mut right: Cell,
    ) -> Option<bool> {
        const NODES: usize = 32;
        let mut outer = [MaybeUninit::<Siblings>::uninit(); NODES];
        let (mut depth, mut nodes) = (0, 0);
        let mut next = Siblings::NONE;
        loop {
            match self.meet(left, right) {
                Meeting::Same => {}
                Meeting::Clash => return Some(false),
                Meeting::Variable(left, right) => {
                    let (var, value) = self.orient::<false>(left, right);
                    self.bind_if_plain::<CHECKED>(var, value).then_some(())?;
                }
                Meeting::Compounds(args) if nodes < NODES => {
                    nodes += 1;
                    outer[depth % NODES].write(next);
                    depth += usize::from(next.count > 0);
                    next = args;
                }
                Meeting::Compounds(_) | Meeting::Boxes(..) => return None,
            }
            if next.count == 0 {
                if depth == 0 {
                    return Some(true);
                }
                depth -= 1;
                // SAFETY: the entries below `depth` have been written.
                next = unsafe { outer[depth % NODES].assume_init() };
            }
            (left, right) = next.take(&self.heap);
        }
    }

    /// Binds a variable without attributes, unless that is refused or needs the general unifier.
    #[inline(always)]
    pub(crate) fn bind_if_plain<const CHECKED: bool>(&mut self, var: Addr, value: Cell) -> bool {
        if CHECKED && value.is_compound() {
            let by_ranks =
                self.method == CheckMethod::Ranks && self.occurs_check != OccursCheck::False;
            if !by_ranks || self.occurs(var, value) {
                return false;
            }
        } else if CHECKED {
            self.ranks.note_change(var, value);
        }
        self.bind::<false>(var, value);
        true
    }

    #[inline(always)]
    fn meet(&self, left: Cell, right: Cell) -> Meeting {
        let (left, right) = (self.heap.deref(left), self.heap.deref(right));
        if left == right {
            Meeting::Same
        } else if left.is_var() || right.is_var() {
            Meeting::Variable(left, right)
        } else if left.has(Tag::List) && right.has(Tag::List) {
            Meeting::Compounds(Siblings {
                left: left.untagged(Tag::List),
                right: right.untagged(Tag::List),
                count: 2,
            })
        } else if left.has(Tag::Structure) && right.has(Tag::Structure) {
            let (a, b) = (self.heap.node(left), self.heap.node(right));
            if a.functor != b.functor {
                return Meeting::Clash;
            }
            Meeting::Compounds(Siblings { left: a.args, right: b.args, count: a.arity() })
        } else if left.has(Tag::Boxed) && right.has(Tag::Boxed) {
            Meeting::Boxes(left, right)
        } else {
            Meeting::Clash
        }
    }

    fn unify_as<const WATCHED: bool>(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        check: OccursCheck,
    ) -> Result<bool> {
        let mut memo = PairMemo::default();
        let mut next = Siblings::NONE;
        self.pairs.clear();
        loop {
            match self.meet(left, right) {
                Meeting::Variable(left, right) => {
                    let (var, value) = self.orient::<WATCHED>(left, right);
                    if !WATCHED || check == OccursCheck::False || !value.is_compound() {
                        self.bind::<WATCHED>(var, value);
                    } else if self.occurs(var, value) {
                        return self.refuse(var, value, check);
                    } else {
                        self.bind::<false>(var, value);
                        self.wake(var);
                    }
                }
                Meeting::Compounds(args) if memo.is_new(args.left, args.right) => {
                    if next.count > 0 {
                        self.pairs.push(next);
                    }
                    next = args;
                }
                Meeting::Boxes(a, b) if self.heap.box_cells(a) == self.heap.box_cells(b) => {}
                Meeting::Same | Meeting::Compounds(_) => {}
                Meeting::Clash | Meeting::Boxes(..) => return Ok(false),
            }
            if next.count == 0 {
                let Some(outer) = self.pairs.pop() else {
                    return Ok(true);
                };
                next = outer;
            }
            (left, right) = next.take(&self.heap);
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
