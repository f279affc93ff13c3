//! The unification loop. It ends on cyclic terms and is almost linear on shared ones.

use std::mem::MaybeUninit;

use super::{Binding, OccursCheck, Store};
use crate::kernel::term::{Addr, Cell, Functor, Heap, PairMemo, Result, Tag};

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
        match self.unify_at_once(left, right) {
            Some(unified) => Ok(unified),
            None => self.unify_with(left, right, self.occurs_check),
        }
    }

    /// The usual ways in which a built-in or a stored clause gives a result: `left` is a plain
    /// variable that needs no check, or both terms are constants.
    #[inline(always)]
    pub(crate) fn unify_at_once(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if !left.is_var() {
            return (!left.is_pointer() && !right.is_var()).then_some(left == right);
        }
        let var = left.untagged(Tag::Ref);
        if self.heap.get(var) != left
            || self.heap.may_be_attributed(var)
            || (right.is_pointer() && (right.is_var() || self.checks_bindings()))
        {
            return None;
        }
        self.bind_unchecked(var, right)
    }

    /// Unifies as if the flag were `check`.
    #[inline]
    pub(crate) fn unify_with(
        &mut self,
        left: Cell,
        right: Cell,
        check: OccursCheck,
    ) -> Result<bool> {
        if check == OccursCheck::False
            && self.ranks.is_empty()
            && let Some(unified) = self.unify_small(left, right, Self::bind_unchecked)
        {
            return Ok(unified);
        }
        self.unify_large(left, right, check)
    }

    /// Would the terms unify, attributes aside? Binds nothing.
    pub(crate) fn can_unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        let checkpoint = self.checkpoint();
        let outcome = self.unify(left, right);
        self.rollback(checkpoint);
        outcome
    }

    /// Unifies small terms. `None` asks for [`Self::unify`], which can carry on from the bindings
    /// made here. `bind` may give that answer too, and is not asked about an attributed variable.
    #[inline(never)]
    pub(crate) fn unify_small(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        bind: impl Fn(&mut Self, Addr, Cell) -> Option<bool>,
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
                    let is_bound = bind_either(
                        left,
                        right,
                        #[inline(always)]
                        |var, value| {
                            if self.heap.may_be_attributed(var) {
                                None
                            } else {
                                bind(self, var, value)
                            }
                        },
                    );
                    if !is_bound? {
                        return Some(false);
                    }
                }
                Meeting::Compounds(args) if nodes < NODES => {
                    nodes += 1;
                    outer[depth % NODES].write(next);
                    depth += usize::from(next.count > 0);
                    next = args;
                }
                Meeting::Boxes(left, right)
                    if self.heap.box_cells(left) == self.heap.box_cells(right) => {}
                Meeting::Boxes(..) => return Some(false),
                Meeting::Compounds(_) => return None,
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

    /// For a store with no occurs check and no ranks.
    #[inline(always)]
    pub(crate) fn bind_unchecked(&mut self, var: Addr, value: Cell) -> Option<bool> {
        self.bind::<false>(var, value);
        Some(true)
    }

    /// For a store with no ranks. Declines a binding that a bounded scan does not decide.
    #[inline(always)]
    pub(crate) fn bind_unranked(&mut self, var: Addr, value: Cell) -> Option<bool> {
        if value.is_compound() && self.occurs_unranked(var, value, Binding::Next)? {
            return Some(false);
        }
        self.bind_unchecked(var, value)
    }

    /// For a store with ranks. Declines a binding that would make a cycle, if the check is off, or if
    /// the machine should start to speculate.
    #[inline(always)]
    pub(crate) fn bind_ranked(&mut self, var: Addr, value: Cell) -> Option<bool> {
        if self.ranks.is_ranked(var) {
            self.ask_to_speculate();
        }
        if !value.is_compound() {
            self.ranks.note_change(var, value);
        } else if self.occurs_check == OccursCheck::False
            || self.needs_careful_handler()
            || self.occurs(var, value)
        {
            return None;
        }
        self.bind_unchecked(var, value)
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
            let (left, right) = (left.untagged(Tag::Structure), right.untagged(Tag::Structure));
            let functor = self.heap.get(left);
            if functor != self.heap.get(right) {
                return Meeting::Clash;
            }
            let count = Functor::from_cell(functor).arity();
            Meeting::Compounds(Siblings { left: left.plus(1), right: right.plus(1), count })
        } else if left.has(Tag::Boxed) && right.has(Tag::Boxed) {
            Meeting::Boxes(left, right)
        } else {
            Meeting::Clash
        }
    }

    /// The general case.
    fn unify_large(&mut self, mut left: Cell, mut right: Cell, check: OccursCheck) -> Result<bool> {
        let mut memo = PairMemo::default();
        let mut next = Siblings::NONE;
        self.pairs.clear();
        loop {
            match self.meet(left, right) {
                Meeting::Variable(left, right) => {
                    let (var, value) = self.orient(left, right);
                    if check == OccursCheck::False || !value.is_compound() {
                        self.bind::<true>(var, value);
                    } else if self.occurs(var, value) {
                        return self.refuse(Cell::var(var), value, check);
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

    /// As [`bind_either`] chooses, except that a plain variable goes before an attributed one.
    #[inline(always)]
    fn orient(&self, left: Cell, right: Cell) -> (Addr, Cell) {
        let (var, value) = bind_either(left, right, |var, value| (var, value));
        let attributed = |var: Addr| self.heap.attribute_slot(var).is_some();
        if self.has_attributes && value.is_var() && attributed(var) && !attributed(value.addr()) {
            return (value.addr(), Cell::var(var));
        }
        (var, value)
    }
}

/// Of two distinct dereferenced terms, one or both variables, gives `bind` the younger variable and
/// the other term.
///
/// Each case has its own copy of `bind`. With one, the address that it stores to would wait for the
/// comparisons, and hold up the loads that follow.
#[inline(always)]
pub(crate) fn bind_either<T>(left: Cell, right: Cell, bind: impl FnOnce(Addr, Cell) -> T) -> T {
    if !right.is_var() {
        bind(left.untagged(Tag::Ref), right)
    } else if !left.is_var() || left.bits() < right.bits() {
        bind(right.untagged(Tag::Ref), left)
    } else {
        bind(left.untagged(Tag::Ref), right)
    }
}
