//! One way to read a goal, which is on the heap, and a head, which is in a record.

use crate::kernel::term::{Addr, Cell, Functor, Heap, Record, Tag};

pub(crate) trait Terms {
    fn dereferenced(&self, cell: Cell) -> Cell;

    /// The functor and arguments of a compound term.
    fn parts(&self, term: Cell) -> (Functor, &[Cell]);

    /// The header and raw words of a boxed term.
    fn words(&self, term: Cell) -> &[Cell];

    /// None, unless the term is compound.
    #[inline(always)]
    fn arguments(&self, term: Cell) -> &[Cell] {
        if term.is_compound() { self.parts(term).1 } else { &[] }
    }
}

impl Terms for Heap {
    #[inline(always)]
    fn dereferenced(&self, cell: Cell) -> Cell {
        self.deref(cell)
    }

    #[inline(always)]
    fn parts(&self, term: Cell) -> (Functor, &[Cell]) {
        let node = self.node(term);
        (node.functor, self.args(node))
    }

    #[inline(always)]
    fn words(&self, term: Cell) -> &[Cell] {
        self.box_cells(term)
    }
}

impl Terms for Record {
    /// No variable of a record is bound.
    #[inline(always)]
    fn dereferenced(&self, cell: Cell) -> Cell {
        cell
    }

    #[inline(always)]
    fn parts(&self, term: Cell) -> (Functor, &[Cell]) {
        let cells = cells_from(self, term);
        if term.has(Tag::List) {
            return (Functor::LIST, &cells[..2]);
        }
        let functor = Functor::from_cell(cells[0]);
        (functor, &cells[1..][..functor.arity()])
    }

    #[inline(always)]
    fn words(&self, term: Cell) -> &[Cell] {
        let cells = cells_from(self, term);
        &cells[..=cells[0].box_words()]
    }
}

#[inline(always)]
pub(super) fn cells_from(record: &Record, pointer: Cell) -> &[Cell] {
    &record.cells()[pointer.addr().above(Addr::NULL)..]
}
