//! The operands of instructions.

use std::cmp::Ordering;

use super::{FreshArgs, Module, REGISTERS};
use crate::kernel::arith::{Binary, Unary};
use crate::kernel::term::{Addr, Cell, Functor, Tag};

/// An argument or temporary register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct X(u16);

impl X {
    /// The machine relies on this bound.
    pub(crate) const fn new(index: usize) -> Self {
        assert!(index < REGISTERS);
        Self(index as u16)
    }

    /// As `new`, for the hot path, where the index is known to be in range.
    #[inline(always)]
    pub(crate) const fn wrapping(index: usize) -> Self {
        debug_assert!(index < REGISTERS);
        Self((index % REGISTERS) as u16)
    }

    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A slot of the current frame, as an offset in cells from the frame's upper end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Y(i16);

impl Y {
    /// The cells of a frame that are not slots.
    pub(crate) const FRAME_HEADER: usize = 2;

    pub(crate) const fn new(index: usize) -> Self {
        assert!(index < REGISTERS);
        Self(-((index + Self::FRAME_HEADER + 1) as i16))
    }

    pub(crate) const fn index(self) -> usize {
        -self.0 as usize - Self::FRAME_HEADER - 1
    }

    #[inline(always)]
    pub(crate) const fn offset(self) -> isize {
        self.0 as isize
    }
}

/// Before assembly, a label's number. After it, a distance in bytes from the instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Label(pub(crate) i32);

impl Label {
    /// Going here backtracks. No instruction jumps to itself.
    pub(crate) const BACKTRACK: Self = Self(0);
}

/// A tagged pointer, relative to the top of the heap.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub(crate) struct Nearby(i16);

impl Nearby {
    pub(crate) fn new(tag: Tag, cells: isize) -> Self {
        let bytes = cells * Cell::SIZE as isize + tag as isize;
        Self(i16::try_from(bytes).expect("terms built inline are small"))
    }

    #[inline(always)]
    pub(crate) fn relative_to(self, top: Addr) -> Cell {
        Cell::from_bits(Cell::var(top).bits().wrapping_add_signed(self.0.into()))
    }
}

/// The slots of a frame that hold live terms. Odd: a bitmap above the low bit. Even: the address
/// of a word count followed by a longer bitmap, owned by the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Live(pub(super) u64);

impl Live {
    pub(crate) const fn first(count: usize) -> Self {
        Self((2 << count) - 1)
    }

    /// # Safety
    /// The code that holds this operand must still exist.
    #[inline(always)]
    pub(crate) unsafe fn for_each(self, mut visit: impl FnMut(Y)) {
        let inline = [self.0 >> 1];
        let words = if self.0 & 1 == 1 {
            &inline[..]
        } else {
            let count = Cell::from_bits(self.0).addr().pointer::<u64>();
            // SAFETY: the assembler laid the bitmap out so, and the caller vouches for its owner.
            unsafe { std::slice::from_raw_parts(count.add(1), *count as usize) }
        };
        for (position, &word) in words.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(Y::new(position * 64 + rest.trailing_zeros() as usize));
                rest &= rest - 1;
            }
        }
    }
}

/// The address of a link: the database's record of where a call goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct LinkAddr(pub(crate) Addr);

/// The address of a `Record` that the code owns.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub(crate) struct RecordAddr(pub(crate) Addr);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct BuiltinId(pub(crate) u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct PredicateId(pub(crate) u32);

pub(crate) const MAX_BUILTIN_ARITY: usize = 8;

/// A small integer above 1, with the reciprocal by which to multiply instead of dividing.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed)]
pub(crate) struct Divisor {
    pub(crate) value: i64,
    reciprocal: u64,
    shift: u16,
}

impl Divisor {
    pub(crate) fn new(value: i64) -> Option<Self> {
        let shift = value.checked_sub(1)?.checked_ilog2()?;
        let reciprocal = (1 << (64 + shift)) / value as u128 + 1;
        Some(Self { value, reciprocal: reciprocal as u64, shift: shift as u16 })
    }

    /// Exact for any `dividend` that is not negative.
    #[inline(always)]
    pub(crate) fn quotient(self, dividend: i64) -> i64 {
        let high = (u128::from(dividend as u64) * u128::from(self.reciprocal)) >> 64;
        (high as u64).wrapping_shr(self.shift.into()) as i64
    }
}

/// A set of types: one bit for each tag, and above those one for each kind of box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Types(u16);

impl Types {
    pub(crate) const VAR: Self = Self::of(Tag::Ref);
    pub(crate) const ATOM: Self = Self::of(Tag::Atom);
    pub(crate) const COMPOUND: Self = Self::of(Tag::Structure).or(Self::of(Tag::List));
    pub(crate) const FLOAT: Self = Self(1 << 8);
    pub(crate) const INTEGER: Self = Self::of(Tag::Int).or(Self(0b11 << 9));
    pub(crate) const NUMBER: Self = Self::INTEGER.or(Self::FLOAT).or(Self(1 << 12));

    const fn of(tag: Tag) -> Self {
        Self(1 << tag as u16)
    }

    pub(crate) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn complement(self) -> Self {
        Self(!self.0)
    }

    pub(crate) fn excludes(self, other: Self) -> bool {
        self.0 & other.0 == 0
    }

    #[inline(always)]
    pub(crate) fn has_tag(self, tag: Tag) -> bool {
        u32::from(self.0) >> tag as u32 & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn has_box(self, header: Cell) -> bool {
        u32::from(self.0) >> (8 + header.box_kind() as u32) & 1 != 0
    }
}

/// A comparison: the set of orderings that satisfy it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Relation(u16);

impl Relation {
    pub(crate) const LESS: Self = Self(1);
    pub(crate) const EQUAL: Self = Self(2);
    pub(crate) const AT_MOST: Self = Self(3);
    pub(crate) const GREATER: Self = Self(4);
    pub(crate) const UNEQUAL: Self = Self(5);
    pub(crate) const AT_LEAST: Self = Self(6);
    const ARITHMETIC: [&str; 6] = ["<", "=:=", "=<", ">", "=\\=", ">="];
    const STANDARD: [&str; 6] = ["@<", "==", "@=<", "@>", "\\==", "@>="];

    pub(crate) const ALL: [Self; 6] = [Self(1), Self(2), Self(3), Self(4), Self(5), Self(6)];

    pub(crate) fn standard_name(self) -> &'static str {
        Self::STANDARD[usize::from(self.0) - 1]
    }

    pub(crate) fn arithmetic_name(self) -> &'static str {
        Self::ARITHMETIC[usize::from(self.0) - 1]
    }

    #[inline(always)]
    pub(crate) fn holds(self, order: Ordering) -> bool {
        u32::from(self.0) >> (order as i32 + 1) & 1 != 0
    }

    pub(crate) fn negated(self) -> Self {
        Self(self.0 ^ 7)
    }

    /// The same test with its operands exchanged.
    pub(crate) fn mirrored(self) -> Self {
        Self(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }

    pub(crate) fn excludes(self, other: Self) -> bool {
        self.0 & other.0 == 0
    }
}

/// A test that the compiler may have negated or mirrored, and the relation that the program wrote,
/// which an error names.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Comparison {
    pub(crate) relation: Relation,
    pub(crate) written: Relation,
}

impl Comparison {
    pub(crate) fn of(written: Relation) -> Self {
        Self { relation: written, written }
    }

    pub(crate) fn map(self, change: fn(Relation) -> Relation) -> Self {
        Self { relation: change(self.relation), ..self }
    }
}

/// What a walk over a predicate's stored clauses does with each one that matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub(crate) enum Purpose {
    Call,
    /// `clause/2`.
    Inspect,
    /// `clause/2` that also sees static code, for the listing.
    InspectAny,
    /// The same for an interpreter, which gets the body ready to run.
    Unfold,
    /// `clause/3`.
    Identify,
    Retract,
}

impl Purpose {
    pub(crate) const ALL: [Self; 6] =
        [Self::Call, Self::Inspect, Self::InspectAny, Self::Unfold, Self::Identify, Self::Retract];
}

/// How a listing spells the operands that are not self-contained.
pub(crate) trait Names {
    fn constant(&self, cell: Cell) -> String;
    fn link(&self, link: LinkAddr) -> String;
    fn builtin(&self, builtin: BuiltinId) -> String;
}

pub(crate) trait Operand: Copy + std::fmt::Debug {
    fn relocate(self, _distance: &dyn Fn(Label) -> Label) -> Self {
        self
    }

    /// `None` leaves the operand out of a listing.
    fn show(self, _names: &dyn Names) -> Option<String> {
        Some(format!("{self:?}"))
    }
}

impl Operand for Label {
    fn relocate(self, distance: &dyn Fn(Label) -> Label) -> Self {
        distance(self)
    }

    fn show(self, _: &dyn Names) -> Option<String> {
        Some(if self == Self::BACKTRACK { "fail".to_owned() } else { format!("L{}", self.0) })
    }
}

macro_rules! shown_as {
    ($($operand:ty: |$value:pat_param, $names:pat_param| $text:expr;)*) => {
        $(impl Operand for $operand {
            fn show(self, $names: &dyn Names) -> Option<String> {
                let $value = self;
                $text
            }
        })*
    };
}

shown_as! {
    X: |x, _| Some(format!("x{}", x.index()));
    Y: |y, _| Some(format!("y{}", y.index()));
    [X; MAX_BUILTIN_ARITY]: |_, _| None;
    Cell: |cell, names| Some(names.constant(cell));
    Functor: |functor, names| Some(names.constant(functor.cell()));
    Module: |module, names| Some(names.constant(module.0.into()));
    LinkAddr: |link, names| Some(names.link(link));
    BuiltinId: |builtin, names| Some(names.builtin(builtin));
    Nearby: |Nearby(bytes), _| {
        Some(format!("{:?}(top{:+})", Cell::from_bits(bytes as u64).tag(), bytes >> 3).to_lowercase())
    };
    Relation: |relation, _| Some(relation.arithmetic_name().to_owned());
    Comparison: |test, names| test.relation.show(names);
    Types: |Types(bits), _| Some(format!("{:#014b}", bits & 0xfff));
    Unary: |function, _| Some(function.name().to_owned());
    Binary: |function, _| Some(function.name().to_owned());
    Divisor: |Divisor { value, .. }, _| Some(value.to_string());
    Live: |_, _| None;
    RecordAddr: |_, _| None;
    PredicateId: |_, _| None;
    FreshArgs: |_, _| None;
    u64: |_, _| None;
}

impl Operand for u16 {}
impl Operand for Purpose {}
