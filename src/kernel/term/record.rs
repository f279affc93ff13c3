//! Terms kept off the heap: clauses, the answers of `findall/3`, thrown balls.
//!
//! A record has the heap's layout with addresses counted from 0, so that putting a copy on the
//! heap is one linear pass. Its first cell is the term.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Addr, Cell, Heap, Result, Seen, Tag};

/// Whether a copy of an attributed variable has attributes too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attributes {
    Keep,
    Drop,
}

/// A summary of a non-variable's principal functor. Terms with different keys do not unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Key(pub(crate) Cell);

impl Key {
    /// A hash of the header and words, so equal keys do not prove equal terms.
    #[inline(never)]
    pub(crate) fn of_box(cells: &[Cell]) -> Self {
        Self(Cell::from_bits(FxBuildHasher.hash_one(cells) << 3 | Tag::Header as u64))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Record(Box<[Cell]>);

impl Record {
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.0
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.cells())
    }
}

fn position_of(pointer: Cell) -> usize {
    pointer.addr().above(Addr::NULL)
}

fn pointer(tag: Tag, position: usize) -> Cell {
    Cell::pointing(tag, Addr::NULL.plus(position))
}

/// A record under construction, reusable so that copying allocates nothing.
#[derive(Default)]
pub(crate) struct RecordBuffer {
    cells: Vec<Cell>,
    /// Runs of cells that still hold heap terms.
    pending: Vec<std::ops::Range<usize>>,
    /// Heap variables, each overwritten with the position of its copy until the copy ends.
    forwarded: Vec<Addr>,
    /// For a list of answers, the position of its final tail.
    tail: usize,
}

impl RecordBuffer {
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.cells())
    }

    pub(crate) fn to_record(&self) -> Record {
        Record(self.cells().into())
    }

    /// Replaces the contents with a copy of `term`.
    pub(crate) fn store(&mut self, heap: &mut Heap, term: Cell, attributes: Attributes) {
        self.start_list();
        self.copy_into(0, heap, term, attributes);
    }

    /// Replaces the contents with the empty list.
    pub(crate) fn start_list(&mut self) {
        const KEPT_CAPACITY: usize = 1 << 16;
        self.cells.clear();
        self.cells.shrink_to(KEPT_CAPACITY);
        self.cells.push(Cell::NIL);
        self.tail = 0;
    }

    /// Adds a copy of `term` at the end of the list.
    pub(crate) fn push_element(&mut self, heap: &mut Heap, term: Cell) {
        let pair = self.cells.len();
        self.cells.extend([Cell::NIL; 2]);
        self.cells[self.tail] = pointer(Tag::List, pair);
        self.tail = pair + 1;
        self.copy_into(pair, heap, term, Attributes::Keep);
    }

    /// Puts the list on the heap, with `tail` in place of its `[]`.
    pub(crate) fn load_list(&self, heap: &mut Heap, tail: Cell) -> Result<Cell> {
        let start = heap.top();
        heap.load_cells(&self.cells)?;
        heap.set(start.plus(self.tail), tail);
        Ok(heap.get(start))
    }

    #[inline]
    fn copy_into(&mut self, slot: usize, heap: &mut Heap, term: Cell, attributes: Attributes) {
        let start = self.cells.len();
        match self.copy_shallow::<true>(heap, term) {
            Some(copy) => self.cells[slot] = copy,
            None => {
                self.cells.truncate(start);
                self.copy_deep(slot, heap, term, attributes);
            }
        }
    }

    /// Most answers and facts are a few constants in one or two levels of structure. Gives up at
    /// anything else. The cells are laid out as by [`Self::copy`].
    #[inline(always)]
    fn copy_shallow<const OUTER: bool>(&mut self, heap: &Heap, term: Cell) -> Option<Cell> {
        const MOST_ARGUMENTS: usize = 8;
        let (term, start) = (heap.deref(term), self.cells.len());
        if !term.is_pointer() {
            return Some(term);
        } else if !term.has(Tag::Structure) || heap.node(term).arity() > MOST_ARGUMENTS {
            return None;
        }
        let args = heap.args(heap.node(term));
        self.cells.push(heap.node(term).functor.cell());
        self.cells.extend(args.iter().map(|&arg| heap.deref(arg)));
        for slot in start + 1..=start + args.len() {
            if self.cells[slot].is_pointer() {
                let inner = OUTER.then_some(self.cells[slot])?;
                self.cells[slot] = self.copy_shallow_part(heap, inner)?;
            }
        }
        Some(pointer(Tag::Structure, start))
    }

    fn copy_shallow_part(&mut self, heap: &Heap, term: Cell) -> Option<Cell> {
        self.copy_shallow::<false>(heap, term)
    }

    #[inline(never)]
    fn copy_deep(&mut self, slot: usize, heap: &mut Heap, term: Cell, attributes: Attributes) {
        // Copying as a tree is much the faster, so only a term found to share pays for a map.
        let start = self.cells.len();
        let mut seen = Seen::after_grace();
        let as_tree = self.copy(slot, heap, term, attributes, |node, _| {
            if seen.insert(node) { Visit::First } else { Visit::GiveUp }
        });
        if !as_tree {
            self.cells.truncate(start);
            let mut copies = FxHashMap::default();
            self.copy(slot, heap, term, attributes, |node, position| {
                match *copies.entry(node).or_insert(position) {
                    earlier if earlier != position => Visit::CopiedAt(earlier),
                    _ => Visit::First,
                }
            });
        }
    }

    /// Copies `term` into `slot`, asking `visit` about each node and where its copy would go.
    #[inline(always)]
    fn copy(
        &mut self,
        slot: usize,
        heap: &mut Heap,
        term: Cell,
        attributes: Attributes,
        mut visit: impl FnMut(Addr, usize) -> Visit,
    ) -> bool {
        self.cells[slot] = term;
        let mut run = slot..slot + 1;
        let finished = loop {
            let Some(slot) = run.next() else {
                let Some(outer) = self.pending.pop() else {
                    break true;
                };
                run = outer;
                continue;
            };
            let cell = heap.deref(self.cells[slot]);
            let end = self.cells.len();
            let (copy, children) = match cell.tag() {
                Tag::Atom | Tag::Int => (cell, end),
                Tag::Functor | Tag::Header => (pointer(Tag::Ref, position_of(cell)), end),
                Tag::Ref => self.copy_variable(slot, heap, cell.addr(), attributes),
                tag => match visit(cell.addr(), end) {
                    Visit::GiveUp => break false,
                    Visit::CopiedAt(position) => (pointer(tag, position), end),
                    Visit::First => (pointer(tag, end), self.copy_node(heap, cell)),
                },
            };
            self.cells[slot] = copy;
            if children < self.cells.len() {
                if !run.is_empty() {
                    self.pending.push(run);
                }
                run = children..self.cells.len();
            }
        };
        self.pending.clear();
        for var in self.forwarded.drain(..) {
            heap.set(var, Cell::var(var));
        }
        finished
    }

    /// Returns the copy, and where the cells start that remain to be copied.
    #[inline(always)]
    fn copy_variable(
        &mut self,
        slot: usize,
        heap: &mut Heap,
        var: Addr,
        attributes: Attributes,
    ) -> (Cell, usize) {
        let end = self.cells.len();
        let (home, children) = match heap.attribute_slot(var) {
            Some(held) if attributes == Attributes::Keep => {
                self.cells.extend([pointer(Tag::Ref, end), Cell::ATTRIBUTED, heap.get(held)]);
                (end, end + 2)
            }
            _ => (slot, end),
        };
        heap.set(var, pointer(Tag::Functor, home));
        self.forwarded.push(var);
        (pointer(Tag::Ref, home), children)
    }

    /// Appends the cells of a node as they are, and returns where its arguments start.
    #[inline(always)]
    fn copy_node(&mut self, heap: &Heap, cell: Cell) -> usize {
        if cell.has(Tag::Boxed) {
            self.cells.extend_from_slice(heap.box_cells(cell));
            return self.cells.len();
        }
        let node = heap.node(cell);
        if cell.has(Tag::Structure) {
            self.cells.push(node.functor.cell());
        }
        let children = self.cells.len();
        for &arg in heap.args(node) {
            self.cells.push(arg);
        }
        children
    }
}

enum Visit {
    First,
    CopiedAt(usize),
    GiveUp,
}

impl Heap {
    /// The key of a dereferenced term; `None` for a variable.
    #[inline(always)]
    pub(crate) fn key(&self, cell: Cell) -> Option<Key> {
        match cell.tag() {
            Tag::Ref => None,
            Tag::List | Tag::Structure => Some(Key(self.node(cell).functor.cell())),
            Tag::Boxed => Some(Key::of_box(self.box_cells(cell))),
            _ => Some(Key(cell)),
        }
    }

    pub(crate) fn record(&mut self, term: Cell, attributes: Attributes) -> Record {
        let mut buffer = RecordBuffer::default();
        buffer.store(self, term, attributes);
        buffer.to_record()
    }

    /// Puts a fresh copy of a recorded term on the heap.
    #[inline]
    pub(crate) fn load(&mut self, record: &Record) -> Result<Cell> {
        self.load_cells(record.cells())
    }

    #[inline]
    pub(crate) fn load_cells(&mut self, cells: &[Cell]) -> Result<Cell> {
        let start = self.allocate(cells.len())?;
        let offset = Cell::var(start).bits();
        let mut raw_until = 0;
        for (index, &cell) in cells.iter().enumerate() {
            let mut moved = cell;
            if index >= raw_until {
                if cell.is_pointer() {
                    moved = Cell::from_bits(cell.bits() + offset);
                } else if cell.has(Tag::Header) {
                    raw_until = index + 1 + cell.box_words();
                }
            }
            self.set(start.plus(index), moved);
        }
        self.last_built = (self.get(start), cells.len());
        Ok(self.last_built.0)
    }
}
