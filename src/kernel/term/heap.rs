//! The heap: one stack of cells on which every term and every variable lives.
//!
//! Invariant: each pointer that the system can still reach leads to a cell below `top`.
//! Backtracking and the collector keep it so; debug builds check every access. A `Cell` is
//! therefore valid only until the machine next runs: keep a [`Record`](super::Record) for longer.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

use super::cell::ASCII_BIT;
use super::text::{self, MAX_UNMARKED, Text};
use super::{Addr, Atom, BoxKind, Cell, Error, Functor, Number, Region, Result, Tag, magnitude};

/// A dereferenced term, taken apart one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    Var(Addr),
    Int(i64),
    Big(Boxed),
    Rational(Boxed),
    Float(f64),
    Atom(Atom),
    String(Boxed),
    /// Includes list pairs, as `'.'/2`.
    Compound(Compound),
}

/// The address of the header of a big integer, a rational or a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Boxed(Addr);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Compound {
    pub(crate) functor: Functor,
    /// The address of the first argument, which also identifies this node.
    pub(in crate::kernel) args: Addr,
}

impl Compound {
    pub(crate) fn name(self) -> Atom {
        self.functor.name()
    }

    /// The cell that points to it.
    pub(crate) fn term(self) -> Cell {
        match self.functor {
            Functor::LIST => Cell::pointing(Tag::List, self.args),
            _ => Cell::pointing(Tag::Structure, self.args.minus(1)),
        }
    }

    pub(crate) fn arity(self) -> usize {
        self.functor.arity()
    }

    /// Tells this node from every other.
    pub(crate) fn identity(self) -> Addr {
        self.args
    }
}

pub(crate) struct Heap {
    region: Region,
    top: Addr,
    /// Where fallible allocation stops.
    limit: Addr,
    /// The last term that was built in bulk, and its cells. It is only a hint: it may be gone.
    pub(crate) last_built: (Cell, usize),
    /// Does the standard order mix floats and integers by value? In ISO, floats come first.
    pub(crate) orders_by_value: bool,
}

impl Heap {
    /// An empty heap that may grow to `limit` bytes.
    pub(crate) fn new(limit: usize) -> std::io::Result<Self> {
        // The room beyond the limit absorbs the small, infallible allocations between two checks.
        let region = Region::reserve(4 * limit + Region::SLACK)?;
        let top = region.start();
        Ok(Self {
            region,
            top,
            limit: top.plus(limit / Cell::SIZE),
            last_built: (Cell::NIL, 0),
            orders_by_value: false,
        })
    }

    #[inline(always)]
    pub(crate) fn base(&self) -> Addr {
        self.region.start()
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Addr {
        self.top
    }

    #[inline(always)]
    pub(in crate::kernel) fn set_top(&mut self, top: Addr) {
        debug_assert!(self.region.contains(top));
        self.top = top;
    }

    /// Frees the terms built since the top was `top`.
    ///
    /// # Safety
    /// Nothing may refer to them, and the machine must not have run or unified in between.
    pub(crate) unsafe fn discard_from(&mut self, top: Addr) {
        assert!((self.base()..=self.top).contains(&top));
        self.top = top;
    }

    /// The most cells that it could ever hold.
    pub(crate) fn capacity(&self) -> usize {
        self.region.end().above(self.base())
    }

    /// The position of a cell, which also names a variable in output.
    #[inline(always)]
    pub(crate) fn index_of(&self, addr: Addr) -> usize {
        addr.above(self.base())
    }

    pub(crate) fn limit_bytes(&self) -> usize {
        self.index_of(self.limit) * Cell::SIZE
    }

    /// Fails unless `bytes` more would fit. Ask before building anything large, on the heap or off.
    #[inline]
    pub(crate) fn ensure_room(&self, bytes: usize) -> Result<()> {
        if self.top < self.limit && bytes / Cell::SIZE < self.limit.above(self.top) {
            Ok(())
        } else {
            Err(Error::OUT_OF_MEMORY)
        }
    }

    /// The bytes left below the limit.
    pub(crate) fn room(&self) -> usize {
        self.limit.above(self.top.min(self.limit)) * Cell::SIZE
    }

    pub(in crate::kernel) fn trim(&mut self) {
        self.region.trim_above(self.top);
    }

    pub(in crate::kernel) fn release_above(&mut self, addr: Addr) {
        self.region.release_above(addr.max(self.top));
    }

    #[inline(always)]
    pub(in crate::kernel) fn get(&self, addr: Addr) -> Cell {
        debug_assert!(self.region.contains(addr));
        // SAFETY: by the module's invariant the address is in the region.
        unsafe { addr.pointer::<Cell>().read() }
    }

    /// Overwrites a cell without trailing it: for filling in a term under construction.
    #[inline(always)]
    pub(in crate::kernel) fn set(&mut self, addr: Addr, cell: Cell) {
        debug_assert!(self.region.contains(addr));
        // SAFETY: as in `get`.
        unsafe { addr.pointer::<Cell>().write(cell) }
    }

    #[inline(always)]
    pub(in crate::kernel) fn cells(&self, start: Addr, count: usize) -> &[Cell] {
        debug_assert!(self.region.contains(start) && self.region.contains(start.plus(count)));
        // SAFETY: as in `get`; writes need `&mut self`.
        unsafe { std::slice::from_raw_parts(start.pointer(), count) }
    }

    /// Follows references to a non-variable or to an unbound variable.
    #[inline(always)]
    pub(crate) fn deref(&self, mut cell: Cell) -> Cell {
        // The hints lay the code out so that a term that needs no following takes no jump.
        if cell.is_var() {
            std::hint::cold_path();
            loop {
                let next = self.get(cell.untagged(Tag::Ref));
                if !next.is_var() {
                    return next;
                }
                std::hint::cold_path();
                if next == cell {
                    break;
                }
                cell = next;
            }
        }
        cell
    }

    /// The bound variables that [`Self::deref`] passes.
    pub(crate) fn references(&self, cell: Cell) -> impl Iterator<Item = Addr> {
        let bound =
            |cell: Cell| cell.is_var().then(|| cell.addr()).filter(|&at| self.get(at) != cell);
        std::iter::successors(bound(cell), move |&at| bound(self.get(at)))
    }

    /// Copies cells as they are. The two runs may overlap.
    #[inline]
    pub(in crate::kernel) fn move_cells(&mut self, from: Addr, to: Addr, count: usize) {
        assert!(self.base() <= from.min(to) && from.max(to).plus(count) <= self.top);
        // SAFETY: both runs are in use.
        unsafe { to.pointer::<Cell>().copy_from(from.pointer(), count) }
    }

    #[inline]
    pub(crate) fn view(&self, cell: Cell) -> View {
        let cell = self.deref(cell);
        match cell.tag() {
            Tag::Ref => View::Var(cell.addr()),
            Tag::Structure | Tag::List => View::Compound(self.node(cell)),
            Tag::Boxed => match self.get(cell.addr()).box_kind() {
                BoxKind::Float => View::Float(f64::from_bits(self.get(cell.addr().plus(1)).bits())),
                BoxKind::String => View::String(Boxed(cell.addr())),
                BoxKind::Rational => View::Rational(Boxed(cell.addr())),
                _ => View::Big(Boxed(cell.addr())),
            },
            _ => match cell.as_atom() {
                Some(atom) => View::Atom(atom),
                None => View::Int(cell.as_int().expect("a term is never a header")),
            },
        }
    }

    /// Takes apart a cell that is known to point to a compound term.
    #[inline(always)]
    pub(crate) fn node(&self, cell: Cell) -> Compound {
        if cell.has(Tag::List) {
            return Compound { functor: Functor::LIST, args: cell.untagged(Tag::List) };
        }
        self.structure_node(cell)
    }

    /// The same, for a term that is known not to be a list pair.
    #[inline(always)]
    pub(crate) fn structure_node(&self, cell: Cell) -> Compound {
        let addr = cell.untagged(Tag::Structure);
        Compound { functor: Functor::from_cell(self.get(addr)), args: addr.plus(1) }
    }

    #[inline]
    pub(crate) fn as_compound(&self, cell: Cell) -> Option<Compound> {
        let cell = self.deref(cell);
        cell.is_compound().then(|| self.node(cell))
    }

    /// An atom or a compound term, as a functor and arguments.
    #[inline]
    pub(crate) fn as_callable(&self, cell: Cell) -> Option<(Functor, &[Cell])> {
        let cell = self.deref(cell);
        match cell.as_atom() {
            Some(atom) => Some((Functor::new(atom, 0), &[])),
            None => self.as_compound(cell).map(|node| (node.functor, self.args(node))),
        }
    }

    /// The dereferenced arguments of `cell`, if it is `name/N`.
    #[inline]
    pub(crate) fn matching<const N: usize>(&self, cell: Cell, name: Atom) -> Option<[Cell; N]> {
        let node = self.as_compound(cell).filter(|node| node.functor == Functor::new(name, N))?;
        Some(std::array::from_fn(|index| self.arg(node, index)))
    }

    /// The arguments, not dereferenced.
    #[inline(always)]
    pub(crate) fn args(&self, node: Compound) -> &[Cell] {
        self.cells(node.args, node.arity())
    }

    /// The dereferenced argument at `index`, counting from 0.
    #[inline(always)]
    pub(crate) fn arg(&self, node: Compound, index: usize) -> Cell {
        self.deref(self.args(node)[index])
    }

    /// The header and raw words of a boxed term. Equal terms have equal words.
    pub(crate) fn box_cells(&self, cell: Cell) -> &[Cell] {
        self.cells(cell.addr(), 1 + self.get(cell.addr()).box_words())
    }

    fn box_payload(&self, Boxed(addr): Boxed) -> &[u8] {
        // SAFETY: the header gives the number of bytes that follow it.
        unsafe { std::slice::from_raw_parts(addr.plus(1).pointer(), self.get(addr).box_bytes()) }
    }

    pub(super) fn box_words(&self, Boxed(addr): Boxed) -> &[u64] {
        // SAFETY: the header gives the number of words that follow it.
        unsafe { std::slice::from_raw_parts(addr.plus(1).pointer(), self.get(addr).box_words()) }
    }

    /// The text of a string, and its marks if it has any.
    #[inline]
    fn string_parts(&self, string: Boxed) -> (&str, &[u64]) {
        debug_assert_eq!(self.get(string.0).box_kind(), BoxKind::String);
        let (mut bytes, mut marks) = (self.box_payload(string), &[][..]);
        if bytes.len() > MAX_UNMARKED
            && self.get(string.0).bits() & ASCII_BIT == 0
            && let Some((&length, words)) = self.box_words(string).split_last()
        {
            bytes = &bytes[..length as usize];
            marks = &words[bytes.len().div_ceil(Cell::SIZE)..];
        }
        // SAFETY: only `Self::string` makes this kind of box, from a `str`.
        (unsafe { std::str::from_utf8_unchecked(bytes) }, marks)
    }

    pub(crate) fn string_text(&self, string: Boxed) -> &str {
        self.string_parts(string).0
    }

    /// The text, for access by position.
    #[inline]
    pub(crate) fn string_positions(&self, string: Boxed) -> Text<'_> {
        match self.string_parts(string) {
            (text, []) if self.get(string.0).bits() & ASCII_BIT == 0 => Text::scanned(text),
            (text, []) => Text::unmarked(text, text.len()),
            (text, marks) => Text::marked(text, marks),
        }
    }

    pub(crate) fn big_value(&self, big: Boxed) -> IBig {
        let header = self.get(big.0);
        let words = self.box_words(big);
        let sign = Sign::from(header.box_kind() == BoxKind::Negative);
        match *words {
            // These fit without an allocation.
            [low] => IBig::from_parts_const(sign, low.into()),
            [low, high] => {
                IBig::from_parts(sign, UBig::from(u128::from(high) << 64 | u128::from(low)))
            }
            _ => IBig::from_parts(sign, magnitude::from_heap(words)),
        }
    }

    #[inline]
    pub(crate) fn as_number(&self, cell: Cell) -> Option<Number> {
        match self.view(cell) {
            View::Int(value) => Some(Number::Int(value)),
            View::Big(big) => Some(self.big_value(big).into()),
            View::Rational(boxed) => Some(Number::Rational(self.rational_value(boxed))),
            View::Float(value) => Some(Number::Float(value)),
            _ => None,
        }
    }

    /// Might the unbound variable at `var` have attributes? A stale cell above the top may say so.
    #[inline(always)]
    pub(in crate::kernel) fn may_be_attributed(&self, var: Addr) -> bool {
        self.get(var.plus(1)) == Cell::ATTRIBUTED
    }

    /// The cell that holds the attributes of the unbound variable at `var`, if it has one.
    #[inline]
    pub(in crate::kernel) fn attribute_slot(&self, var: Addr) -> Option<Addr> {
        let marker = var.plus(1);
        (marker < self.top && self.get(marker) == Cell::ATTRIBUTED).then(|| var.plus(2))
    }
}

/// Construction. What has a fixed size cannot fail; the rest respects the limit.
impl Heap {
    #[inline(always)]
    fn push(&mut self, cell: Cell) -> Addr {
        let addr = self.top;
        assert!(addr < self.region.end(), "the heap's slack is used up");
        self.set(addr, cell);
        self.top = addr.plus(1);
        addr
    }

    /// Takes `count` cells, which the caller must fill.
    #[inline]
    pub(super) fn allocate(&mut self, count: usize) -> Result<Addr> {
        self.ensure_room(count.saturating_mul(Cell::SIZE))?;
        let start = self.top;
        self.top = start.plus(count);
        Ok(start)
    }

    #[inline]
    pub(crate) fn new_var(&mut self) -> Cell {
        Cell::var(self.push(Cell::var(self.top)))
    }

    pub(in crate::kernel) fn new_attributed_var(&mut self, attributes: Cell) -> Cell {
        let var = self.new_var();
        self.push(Cell::ATTRIBUTED);
        self.push(attributes);
        var
    }

    #[inline]
    pub(crate) fn cons(&mut self, head: Cell, tail: Cell) -> Cell {
        let addr = self.push(head);
        self.push(tail);
        Cell::pointing(Tag::List, addr)
    }

    /// A compound term of a small, fixed arity.
    #[inline]
    pub(crate) fn structure<const N: usize>(&mut self, name: Atom, args: [Cell; N]) -> Cell {
        const { assert!(N > 0) };
        let term = self.begin(Functor::new(name, N));
        for arg in args {
            self.push(arg);
        }
        term
    }

    /// Writes what precedes the arguments of a compound term.
    #[inline(always)]
    fn begin(&mut self, functor: Functor) -> Cell {
        if functor == Functor::LIST {
            Cell::pointing(Tag::List, self.top)
        } else {
            Cell::pointing(Tag::Structure, self.push(functor.cell()))
        }
    }

    /// A term whose arguments are new variables; an atom if the arity is 0.
    pub(crate) fn skeleton(&mut self, name: Atom, arity: usize) -> Result<Cell> {
        if arity == 0 {
            return Ok(name.into());
        } else if arity > Functor::MAX_ARITY {
            return Err(Error::Representation("max_arity"));
        }
        self.ensure_room((arity + 1) * Cell::SIZE)?;
        let term = self.begin(Functor::new(name, arity));
        let first = self.top;
        self.top = first.plus(arity);
        (0..arity).map(|index| first.plus(index)).for_each(|var| self.set(var, Cell::var(var)));
        self.last_built = (term, arity + 1);
        Ok(term)
    }

    /// A list of new variables.
    pub(crate) fn fresh_list(&mut self, length: usize) -> Result<Cell> {
        self.ensure_room(length.saturating_mul(2 * Cell::SIZE))?;
        let start = self.top;
        self.list((0..length).map(|index| Cell::var(start.plus(2 * index))))
    }

    /// A term of any arity; an atom if there are no arguments.
    pub(crate) fn compound(&mut self, name: Atom, args: &[Cell]) -> Result<Cell> {
        let term = self.skeleton(name, args.len())?;
        let start = self.top.minus(args.len());
        for (index, &arg) in args.iter().enumerate() {
            self.set(start.plus(index), self.deref(arg));
        }
        Ok(term)
    }

    /// The list of a term's arguments, after `first` if that is given.
    #[inline]
    pub(crate) fn argument_list(&mut self, first: Option<Cell>, node: Compound) -> Result<Cell> {
        let start = self.allocate(2 * (usize::from(first.is_some()) + node.arity()))?;
        let mut pair = start;
        let mut add = |heap: &mut Self, item| {
            heap.set(pair, item);
            heap.set(pair.plus(1), Cell::pointing(Tag::List, pair.plus(2)));
            pair = pair.plus(2);
        };
        first.into_iter().for_each(|item| add(self, item));
        (0..node.arity()).for_each(|index| {
            let arg = self.deref(self.get(node.args.plus(index)));
            add(self, arg);
        });
        self.set(self.top.minus(1), Cell::NIL);
        Ok(Cell::pointing(Tag::List, start))
    }

    /// The term whose arguments are the first `arity` elements of `list`, which has as many.
    #[inline]
    pub(crate) fn compound_of_list(
        &mut self,
        name: Atom,
        arity: usize,
        mut list: Cell,
    ) -> Result<Cell> {
        let term = self.skeleton(name, arity)?;
        let first = self.top.minus(arity);
        for index in 0..arity {
            let [arg, rest] =
                self.matching(list, super::atom::DOT).expect("the list is long enough");
            self.set(first.plus(index), arg);
            list = rest;
        }
        Ok(term)
    }

    /// The same in one pass, if `list` is a short, proper list. Room is never lacking for so few.
    #[inline]
    pub(crate) fn small_compound_of_list(&mut self, name: Atom, mut list: Cell) -> Option<Cell> {
        const MOST: usize = 8;
        let mut arity = 0;
        while let Some([arg, rest]) = self.matching(list, super::atom::DOT).filter(|_| arity < MOST)
        {
            arity += 1;
            self.set(self.top.plus(arity), arg);
            list = rest;
        }
        let functor = Functor::new(name, arity);
        (list == Cell::NIL && arity > 0 && functor != Functor::LIST).then(|| {
            let term = Cell::pointing(Tag::Structure, self.push(functor.cell()));
            self.top = self.top.plus(arity);
            term
        })
    }

    /// `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Functor) -> Cell {
        self.structure(super::atom::SLASH, [functor.name().into(), Cell::count(functor.arity())])
    }

    pub(crate) fn list(&mut self, items: impl IntoIterator<Item = Cell>) -> Result<Cell> {
        self.list_with_tail(items, Cell::NIL)
    }

    pub(crate) fn list_with_tail(
        &mut self,
        items: impl IntoIterator<Item = Cell>,
        tail: Cell,
    ) -> Result<Cell> {
        let start = self.top;
        for item in items {
            let pair = self.allocate(2)?;
            self.set(pair, item);
            self.set(pair.plus(1), Cell::pointing(Tag::List, self.top));
        }
        if self.top == start {
            return Ok(tail);
        }
        self.set(self.top.minus(1), tail);
        self.last_built = (Cell::pointing(Tag::List, start), self.top.above(start));
        Ok(self.last_built.0)
    }

    fn boxed_word(&mut self, kind: BoxKind, word: u64) -> Cell {
        let addr = self.push(Cell::header(kind, Cell::SIZE));
        self.push(Cell::from_bits(word));
        Cell::pointing(Tag::Boxed, addr)
    }

    pub(super) fn boxed<T: Copy>(&mut self, kind: BoxKind, payload: &[T]) -> Result<Cell> {
        let header = Cell::header(kind, size_of_val(payload));
        let addr = self.allocate(1 + header.box_words())?;
        self.set(addr.plus(header.box_words()), Cell::from_bits(0));
        self.set(addr, header);
        // SAFETY: the cells just allocated have room for the payload.
        unsafe { addr.plus(1).pointer::<T>().copy_from(payload.as_ptr(), payload.len()) };
        Ok(Cell::pointing(Tag::Boxed, addr))
    }

    #[inline]
    pub(crate) fn integer(&mut self, value: i64) -> Cell {
        let kind = if value < 0 { BoxKind::Negative } else { BoxKind::Positive };
        Cell::try_int(value).unwrap_or_else(|| self.boxed_word(kind, value.unsigned_abs()))
    }

    #[inline]
    pub(crate) fn float(&mut self, value: f64) -> Cell {
        self.boxed_word(BoxKind::Float, value.to_bits())
    }

    #[inline]
    pub(crate) fn number(&mut self, number: &Number) -> Result<Cell> {
        match number {
            Number::Int(value) => Ok(self.integer(*value)),
            Number::Float(value) => Ok(self.float(*value)),
            Number::Rational(value) => self.rational(value),
            Number::Big(value) => match value.as_sign_words() {
                (Sign::Positive, words) => {
                    self.boxed(BoxKind::Positive, &magnitude::to_heap(words))
                }
                (Sign::Negative, words) => {
                    self.boxed(BoxKind::Negative, &magnitude::to_heap(words))
                }
            },
        }
    }

    pub(crate) fn string(&mut self, text: &str) -> Result<Cell> {
        let string = self.boxed(BoxKind::String, text.as_bytes())?;
        if text.is_ascii() {
            let header = self.get(string.addr()).bits() | ASCII_BIT;
            self.set(string.addr(), Cell::from_bits(header));
        } else if text.len() > MAX_UNMARKED {
            let marks = text::marks(text);
            self.ensure_room((marks.len() + 1) * Cell::SIZE)?;
            for word in marks.into_iter().chain([text.len() as u64]) {
                self.push(Cell::from_bits(word));
            }
            let words = self.top.above(string.addr()) - 1;
            self.set(string.addr(), Cell::header(BoxKind::String, words * Cell::SIZE));
        }
        Ok(string)
    }
}
