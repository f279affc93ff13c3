//! Two ways for code outside the kernel to build on the heap without breaking it.

use super::{Addr, Atom, Attributes, Cell, Heap, Number, Record, Result};

/// The heap as a library may use it: every allocation can be refused.
pub(crate) struct CheckedHeap<'a>(&'a mut Heap);

impl Heap {
    #[inline(always)]
    pub(crate) fn checked(&mut self) -> CheckedHeap<'_> {
        CheckedHeap(self)
    }

    pub(crate) fn draft(&mut self) -> Draft<'_> {
        Draft { start: self.top(), heap: self }
    }
}

/// The heap while terms are built from the outside in. It is borrowed all that time, so no choice
/// point and no older term knows of the new cells.
pub(crate) struct Draft<'a> {
    heap: &'a mut Heap,
    start: Addr,
}

impl Draft<'_> {
    /// Gives an unbound variable of the draft its value. Nothing is trailed, checked or woken.
    #[inline]
    pub(crate) fn fill(&mut self, hole: Cell, value: Cell) {
        let is_own = hole.is_var() && (self.start..self.heap.top()).contains(&hole.addr());
        assert!(is_own && self.heap.get(hole.addr()) == hole);
        self.heap.set(hole.addr(), self.heap.deref(value));
    }
}

impl std::ops::Deref for Draft<'_> {
    type Target = Heap;

    fn deref(&self) -> &Heap {
        self.heap
    }
}

impl std::ops::DerefMut for Draft<'_> {
    fn deref_mut(&mut self) -> &mut Heap {
        self.heap
    }
}

impl std::ops::Deref for CheckedHeap<'_> {
    type Target = Heap;

    #[inline(always)]
    fn deref(&self) -> &Heap {
        self.0
    }
}

/// Offers constructors of the heap. A `small` one builds a few cells, for which the slack beyond
/// the limit has room, so one comparison serves the whole term. An `any` one checks for itself.
macro_rules! constructors {
    ($($size:ident $name:ident $([$($generics:tt)*])? ($($parameter:ident: $kind:ty),*);)*) => {
        $(#[inline(always)]
        pub(crate) fn $name$(<$($generics)*>)?(&mut self, $($parameter: $kind),*) -> Result<Cell> {
            constructors!(@$size self.0, self.0.$name($($parameter),*))
        })*
    };
    (@small $heap:expr, $build:expr) => {{ $heap.ensure_room(0)?; Ok($build) }};
    (@any $heap:expr, $build:expr) => { $build };
}

impl CheckedHeap<'_> {
    constructors! {
        small new_var();
        small cons(head: Cell, tail: Cell);
        small structure[const N: usize](name: Atom, args: [Cell; N]);
        small integer(value: i64);
        small float(value: f64);
        small indicator(functor: super::Functor);
        any compound(name: Atom, args: &[Cell]);
        any list(items: impl IntoIterator<Item = Cell>);
        any list_with_tail(items: impl IntoIterator<Item = Cell>, tail: Cell);
        any string(text: &str);
    }

    #[inline]
    pub(crate) fn number(&mut self, number: &Number) -> Result<Cell> {
        self.0.ensure_room(0).and_then(|()| self.0.number(number))
    }

    pub(crate) fn record(&mut self, term: Cell, attributes: Attributes) -> Record {
        self.0.record(term, attributes)
    }
}
