//! Assembled code, and the side tables that cost nothing until the machine consults them.

use std::ops::Range;

use super::Module;
use super::operand::{Label, Live, Relation, X};
use crate::kernel::term::{Addr, Atom, Cell, Functor, Record};

/// The address of an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub(crate) struct CodeAddr(usize);

impl CodeAddr {
    pub(in crate::kernel) fn of<T>(pointer: *const T) -> Self {
        Self(pointer.expose_provenance())
    }

    #[inline(always)]
    pub(in crate::kernel) fn pointer<T>(self) -> *const T {
        std::ptr::with_exposed_provenance(self.0)
    }

    #[inline(always)]
    pub(crate) fn plus(self, units: usize) -> Self {
        Self(self.0 + units * size_of::<u16>())
    }

    #[inline(always)]
    pub(crate) fn jump(self, label: Label) -> Self {
        Self(self.0.wrapping_add_signed(label.0 as isize))
    }

    /// As a word for a slot that the collector does not treat as a term.
    pub(in crate::kernel) fn to_word(self) -> Cell {
        Cell::from_bits(self.0 as u64)
    }

    pub(in crate::kernel) fn from_word(word: Cell) -> Self {
        Self(word.bits() as usize)
    }

    /// What a word of the stack may hold: one address, or two where addresses have 32 bits.
    pub(in crate::kernel) fn all_in_word(word: Cell) -> impl Iterator<Item = Self> {
        let shifts = (0..u64::BITS).step_by(usize::BITS as usize);
        shifts.map(move |shift| Self((word.bits() >> shift) as usize))
    }
}

/// A source file's number in the database.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FileId(pub(crate) u32);

impl FileId {
    /// Stands for the file of a clause that was asserted or is part of the system.
    pub(crate) const NONE: Self = Self(0);
}

/// Where a clause starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub(crate) file: FileId,
    /// In bytes.
    pub(crate) offset: u32,
}

/// A clause, as a message names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) module: Module,
    pub(crate) functor: Functor,
    pub(crate) origin: Origin,
}

/// An instruction before which the machine may run a woken goal or a cleanup goal.
#[repr(C)]
pub(crate) struct WakePoint {
    pub(super) live: Live,
    pub(super) has_frame: bool,
    pub(super) unit: u32,
    pub(crate) registers: Box<[X]>,
}

impl WakePoint {
    /// If the clause has a frame here, a stand-in for a return address that describes it.
    pub(crate) fn continuation(&self) -> Option<CodeAddr> {
        self.has_frame
            .then(|| CodeAddr::of(std::ptr::from_ref(self).cast::<Live>().wrapping_add(1)))
    }
}

/// What only the rare cases of an instruction need to know.
pub(crate) enum Note {
    /// A comparison that excludes the later clauses goes here if it passes on an operand that is
    /// no number. Such as `random(9)`, that may have another value in the next clause.
    Detour(Label),
    /// A step of an expression: the comparison that it serves, if any, and the operands to its
    /// left that are yet to be evaluated. Their errors come first.
    Step { comparison: Option<Relation>, earlier: Box<[X]> },
}

/// What instructions point to.
#[derive(Default)]
pub(super) struct Attachments {
    /// Boxed, so that their addresses hold while the vector grows.
    #[expect(clippy::vec_box)]
    pub(super) records: Vec<Box<Record>>,
    pub(super) bitmaps: Vec<Box<[u64]>>,
}

pub(crate) struct Code {
    pub(super) units: Box<[u16]>,
    /// The unit at which each clause starts, in order.
    pub(super) sites: Box<[(u32, Site)]>,
    pub(super) wake_points: Box<[WakePoint]>,
    /// The most slots that any of its frames has.
    pub(super) widest_frame: u16,
    pub(super) notes: Box<[(u32, Note)]>,
    pub(super) attachments: Attachments,
}

impl Code {
    pub(crate) fn range(&self) -> Range<CodeAddr> {
        let start = CodeAddr::of(self.units.as_ptr());
        start..start.plus(self.units.len())
    }

    pub(crate) fn bytes(&self) -> usize {
        let records: usize = self.attachments.records.iter().map(|record| record.bytes()).sum();
        let tables = size_of_val(&*self.sites) + size_of_val(&*self.wake_points);
        // The tree that holds it is about half full.
        2 * size_of::<Self>()
            + size_of_val(&*self.units)
            + size_of_val(&*self.notes)
            + tables
            + records
    }

    fn unit_of(&self, addr: CodeAddr) -> u32 {
        ((addr.0 - self.range().start.0) / size_of::<u16>()) as u32
    }

    /// The clause to which the instruction at `addr` belongs.
    pub(crate) fn site(&self, addr: CodeAddr) -> Option<Site> {
        let after = self.sites.partition_point(|&(unit, _)| unit <= self.unit_of(addr));
        self.sites.get(after.saturating_sub(1)).map(|&(_, site)| site)
    }

    pub(crate) fn wake_point(&self, addr: CodeAddr) -> Option<&WakePoint> {
        let found = self.wake_points.binary_search_by_key(&self.unit_of(addr), |point| point.unit);
        found.ok().map(|index| &self.wake_points[index])
    }

    pub(crate) fn widest_frame(&self) -> usize {
        self.widest_frame.into()
    }

    pub(crate) fn note(&self, addr: CodeAddr) -> Option<&Note> {
        let found = self.notes.binary_search_by_key(&self.unit_of(addr), |&(unit, _)| unit);
        found.ok().map(|index| &self.notes[index].1)
    }

    /// Every atom that the code mentions, and perhaps others.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = Atom> {
        let operands = self.units.windows(Cell::SIZE / size_of::<u16>()).map(|units| {
            // SAFETY: the window is as long as a cell, and any bits make one.
            unsafe { Addr::of(units.as_ptr()).pointer::<Cell>().read_unaligned() }
        });
        let recorded = self.attachments.records.iter().flat_map(|record| record.cells());
        operands.chain(recorded.copied()).filter_map(Cell::named_atom)
    }
}
