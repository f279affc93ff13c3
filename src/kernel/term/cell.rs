//! The 64-bit cell: a three-bit tag, and an address or an immediate value.

use super::Atom;

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
/// In the header of a string: each of its characters is one byte.
pub(super) const ASCII_BIT: u64 = 1 << 7;

/// The address of a cell in a [`Region`](super::Region). On the heap, lower is older.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub(crate) struct Addr(usize);

impl Addr {
    pub(crate) const NULL: Self = Self(0);

    pub(in crate::kernel) fn of<T>(pointer: *const T) -> Self {
        Self(pointer.expose_provenance())
    }

    #[inline(always)]
    pub(in crate::kernel) fn pointer<T>(self) -> *mut T {
        std::ptr::with_exposed_provenance_mut(self.0)
    }

    #[inline(always)]
    pub(in crate::kernel) const fn plus(self, cells: usize) -> Self {
        Self(self.0 + cells * Cell::SIZE)
    }

    #[inline(always)]
    pub(in crate::kernel) const fn minus(self, cells: usize) -> Self {
        Self(self.0 - cells * Cell::SIZE)
    }

    /// The number of cells from `lower` up to this address.
    #[inline(always)]
    pub(crate) const fn above(self, lower: Self) -> usize {
        (self.0 - lower.0) / Cell::SIZE
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Tag {
    /// Points to another cell. An unbound variable points to itself.
    Ref = 0,
    /// Points to a `Functor` cell, which the arguments follow.
    Structure = 1,
    /// Points to a head cell, which the tail cell follows.
    List = 2,
    /// Points to a `Header` cell, which raw words follow.
    Boxed = 3,
    Atom = 4,
    Functor = 5,
    Header = 6,
    Int = 7,
}

/// What the raw words after a header mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoxKind {
    Float,
    /// The magnitude of an integer too large for a cell, least significant word first.
    Positive,
    Negative,
    /// UTF-8, padded with zeros. If it has [marks](super::text), they follow, and then its length
    /// in bytes.
    String,
    /// Twice the number of words in the numerator, plus 1 if that is negative; then the magnitudes
    /// of the numerator and the denominator.
    Rational,
    /// No words: see [`Cell::ATTRIBUTED`].
    Marker,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Cell(u64);

impl Cell {
    pub(crate) const SIZE: usize = size_of::<Self>();
    pub(crate) const NIL: Self = Self::atom(super::atom::NIL);
    pub(crate) const MAX_INT: i64 = i64::MAX >> TAG_BITS;
    pub(crate) const MIN_INT: i64 = i64::MIN >> TAG_BITS;
    /// Follows an attributed variable's cell, and is followed by its attributes.
    pub(crate) const ATTRIBUTED: Self = Self::header(BoxKind::Marker, 0);

    #[inline(always)]
    pub(in crate::kernel) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline(always)]
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(in crate::kernel) const fn pointing(tag: Tag, to: Addr) -> Self {
        Self(to.0 as u64 + tag as u64)
    }

    /// A reference to the variable at `addr`.
    #[inline(always)]
    pub(in crate::kernel) const fn var(addr: Addr) -> Self {
        Self::pointing(Tag::Ref, addr)
    }

    pub(crate) const fn atom(atom: Atom) -> Self {
        Self((atom.index() as u64) << 32 | Tag::Atom as u64)
    }

    /// An immediate integer, if `value` fits. [`Heap::integer`](super::Heap::integer) takes any.
    #[inline(always)]
    pub(crate) const fn try_int(value: i64) -> Option<Self> {
        if Self::MIN_INT <= value && value <= Self::MAX_INT { Some(Self::int(value)) } else { None }
    }

    /// An immediate integer that is known to fit.
    #[inline(always)]
    pub(crate) const fn int(value: i64) -> Self {
        debug_assert!(Self::MIN_INT <= value && value <= Self::MAX_INT);
        Self((value << TAG_BITS) as u64 | Tag::Int as u64)
    }

    /// A length or a position in something that memory holds.
    pub(crate) const fn count(value: usize) -> Self {
        Self::int(value as i64)
    }

    pub(in crate::kernel) const fn header(kind: BoxKind, bytes: usize) -> Self {
        Self((bytes as u64) << 8 | (kind as u64) << TAG_BITS | Tag::Header as u64)
    }

    #[inline(always)]
    pub(crate) const fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Ref,
            1 => Tag::Structure,
            2 => Tag::List,
            3 => Tag::Boxed,
            4 => Tag::Atom,
            5 => Tag::Functor,
            6 => Tag::Header,
            _ => Tag::Int,
        }
    }

    #[inline(always)]
    pub(crate) const fn has(self, tag: Tag) -> bool {
        self.0.wrapping_sub(tag as u64) & TAG_MASK == 0
    }

    #[inline(always)]
    pub(crate) const fn has_tag_of(self, other: Self) -> bool {
        (self.0 ^ other.0) & TAG_MASK == 0
    }

    /// On a dereferenced cell: is it an unbound variable?
    #[inline(always)]
    pub(crate) const fn is_var(self) -> bool {
        self.has(Tag::Ref)
    }

    #[inline(always)]
    pub(crate) const fn is_compound(self) -> bool {
        matches!(self.tag(), Tag::Structure | Tag::List)
    }

    /// Does it hold an address?
    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        self.0 & 4 == 0
    }

    /// Negative if it holds an address below `bound`. Many of these can be worked out at once.
    #[inline(always)]
    pub(crate) const fn sign_if_pointing_below(self, bound: Addr) -> i64 {
        (self.0.wrapping_sub(bound.0 as u64) & !(self.0 << 61)) as i64
    }

    /// The address in a pointer of any tag.
    #[inline(always)]
    pub(crate) const fn addr(self) -> Addr {
        Addr((self.0 & !TAG_MASK) as usize)
    }

    /// The address in a pointer of a known tag, in a form that folds into a load.
    #[inline(always)]
    pub(in crate::kernel) const fn untagged(self, tag: Tag) -> Addr {
        debug_assert!(self.has(tag));
        Addr((self.0 - tag as u64) as usize)
    }

    #[inline(always)]
    pub(crate) const fn are_ints(one: Self, other: Self) -> bool {
        // Their tag is the only one that has every bit.
        Self(one.0 & other.0).has(Tag::Int)
    }

    #[inline(always)]
    pub(crate) const fn as_int(self) -> Option<i64> {
        if self.has(Tag::Int) { Some(self.0 as i64 >> TAG_BITS) } else { None }
    }

    /// The value of a cell that is known to be an immediate integer.
    #[inline(always)]
    pub(crate) const fn known_int(self) -> i64 {
        debug_assert!(self.has(Tag::Int));
        self.0 as i64 >> TAG_BITS
    }

    #[inline(always)]
    pub(crate) const fn as_atom(self) -> Option<Atom> {
        if self.has(Tag::Atom) { Some(Atom::from_index((self.0 >> 32) as u32)) } else { None }
    }

    /// The atom that an `Atom` or `Functor` cell names.
    pub(crate) const fn named_atom(self) -> Option<Atom> {
        match self.tag() {
            Tag::Atom | Tag::Functor => Some(Functor(self).name()),
            _ => None,
        }
    }

    /// The arity in a `Functor` cell.
    pub(crate) const fn named_arity(self) -> usize {
        Functor(self).arity()
    }

    pub(crate) const fn box_kind(self) -> BoxKind {
        match self.0 >> TAG_BITS & 15 {
            0 => BoxKind::Float,
            1 => BoxKind::Positive,
            2 => BoxKind::Negative,
            3 => BoxKind::String,
            4 => BoxKind::Rational,
            _ => BoxKind::Marker,
        }
    }

    pub(crate) const fn box_bytes(self) -> usize {
        (self.0 >> 8) as usize
    }

    /// The number of raw words after a header.
    #[inline(always)]
    pub(crate) const fn box_words(self) -> usize {
        self.box_bytes().div_ceil(Self::SIZE)
    }
}

impl From<Atom> for Cell {
    fn from(atom: Atom) -> Self {
        Self::atom(atom)
    }
}

impl std::fmt::Debug for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}({:#x})", self.tag(), self.0 & !TAG_MASK)
    }
}

/// A name and an arity, packed as the first cell of a structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Functor(Cell);

impl Functor {
    pub(crate) const MAX_ARITY: usize = (1 << 28) - 1;
    pub(crate) const LIST: Self = Self::new(super::atom::DOT, 2);

    #[inline(always)]
    pub(crate) const fn new(name: Atom, arity: usize) -> Self {
        debug_assert!(arity <= Self::MAX_ARITY);
        let bits = (name.index() as u64) << 32 | (arity as u64) << TAG_BITS;
        Self(Cell(bits | Tag::Functor as u64))
    }

    #[inline(always)]
    pub(in crate::kernel) const fn from_cell(cell: Cell) -> Self {
        debug_assert!(cell.has(Tag::Functor));
        Self(cell)
    }

    #[inline(always)]
    pub(crate) const fn cell(self) -> Cell {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn name(self) -> Atom {
        Atom::from_index((self.0.0 >> 32) as u32)
    }

    #[inline(always)]
    pub(crate) const fn arity(self) -> usize {
        (self.0.0 as u32 >> TAG_BITS) as usize
    }
}
