//! The holes of a wide domain: disjoint spans in a persistent AA tree on the heap.
//!
//! A new hole copies one path. The tree is balanced, so recursion on it stays shallow.

use super::domain::Span;
use super::int::Int;
use crate::kernel::term::{Cell, CheckedHeap, Heap, Result, atom};

#[derive(Clone, Copy)]
pub(super) struct Holes(pub(super) Cell);

struct Node {
    low: Cell,
    high: Cell,
    level: Cell,
    left: Holes,
    right: Holes,
}

impl Node {
    fn span(&self, heap: &Heap) -> Span {
        Span::new(Int::load(heap, self.low), Int::load(heap, self.high))
    }

    fn store(self, heap: &mut CheckedHeap) -> Result<Holes> {
        let fields = [self.low, self.high, self.level, self.left.0, self.right.0];
        heap.structure(atom::MINUS, fields).map(Holes)
    }
}

impl Holes {
    const NONE: Self = Self(Cell::NIL);

    /// The tree of holes that are in ascending order.
    pub(super) fn of(heap: &mut CheckedHeap, holes: &[Span]) -> Result<Self> {
        if holes.is_empty() {
            return Ok(Self::NONE);
        }
        let middle = (holes.len() - 1) / 2;
        let node = Node {
            low: holes[middle].low.store(heap)?,
            high: holes[middle].high.store(heap)?,
            level: Cell::count((holes.len() + 1).ilog2() as usize),
            left: Self::of(heap, &holes[..middle])?,
            right: Self::of(heap, &holes[middle + 1..])?,
        };
        node.store(heap)
    }

    #[inline]
    fn root(self, heap: &Heap) -> Option<Node> {
        let &[low, high, level, left, right] = heap.args(heap.as_compound(self.0)?) else {
            return None;
        };
        Some(Node { low, high, level, left: Self(left), right: Self(right) })
    }

    /// The hole that `value` lies in.
    pub(super) fn around(mut self, heap: &Heap, value: &Int) -> Option<Span> {
        loop {
            let node = self.root(heap)?;
            self = match node.span(heap) {
                hole if *value < hole.low => node.left,
                hole if *value > hole.high => node.right,
                hole => return Some(hole),
            };
        }
    }

    /// Visits in ascending order the holes between two members.
    pub(super) fn each_within(self, heap: &Heap, window: &Span, visit: &mut impl FnMut(Span)) {
        let Some(node) = self.root(heap) else { return };
        let hole = node.span(heap);
        let (is_above_low, is_below_high) = (hole.low > window.low, hole.high < window.high);
        if is_above_low {
            node.left.each_within(heap, window, visit);
        }
        if is_above_low && is_below_high {
            visit(hole);
        }
        if is_below_high {
            node.right.each_within(heap, window, visit);
        }
    }

    /// Adds an integer that lies in no hole, given also as a term.
    pub(super) fn with(self, heap: &mut CheckedHeap, value: &Int, term: Cell) -> Result<Self> {
        let Some(mut node) = self.root(heap) else {
            let (left, right) = (Self::NONE, Self::NONE);
            return Node { low: term, high: term, level: Cell::int(1), left, right }.store(heap);
        };
        if *value < Int::load(heap, node.low) {
            node.left = node.left.with(heap, value, term)?;
        } else {
            node.right = node.right.with(heap, value, term)?;
        }
        if let Some(left) = node.left.root(heap).filter(|left| left.level == node.level) {
            node = Node { right: Node { left: left.right, ..node }.store(heap)?, ..left };
        }
        if let Some(right) = node.right.root(heap)
            && right.right.root(heap).is_some_and(|outer| outer.level == node.level)
        {
            let level = Cell::int(right.level.as_int().unwrap_or_default() + 1);
            node = Node { left: Node { right: right.left, ..node }.store(heap)?, level, ..right };
        }
        node.store(heap)
    }
}
