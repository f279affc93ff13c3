//! Lazy ranks, which spare the occurs check from walking a term twice.
//!
//! A side table gives each heap cell a *depth*, 0 until a check has walked over it. The invariant
//! is that **whatever a cell points to lies at least as deep as the cell**. So a term that lies
//! deeper than a variable cannot contain it.
//!
//! Depths only grow, and undoing a binding only removes an edge, so they need no trail. A ranked
//! cell that gains an edge without a check is noted, and the next check first sinks what it
//! points to. Forgetting every depth is always safe.
//!
//! The choice of depths affects only speed. They come in bands, from the top:
//!
//! | band | holds | order within it |
//! | --- | --- | --- |
//! | 0 | terms bound to unranked variables | newer above older |
//! | 1 to 6 | terms bound to ranked variables, the larger the deeper | newer below older |
//! | 7 | terms with no variables | level |
//! | 7 to 13 | terms bound to variables that backtracking left in band 7 or below | as 1 to 6 |

use crate::term::{Addr, Cell, Functor, Heap, Region, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Depth(u32);

const BAND_BITS: u32 = 27;
const SIZE_BANDS: u32 = 6;
/// Set in a cell's depth while a walk is inside it.
const OPEN: u32 = 1 << 31;

impl Depth {
    pub(super) const UNRANKED: Self = Self(0);
    const GROUND: Self = Self((SIZE_BANDS + 1) << BAND_BITS);
    pub(super) const BOTTOM: Self = Self(OPEN - 1);
}

/// How one walk ranks the cells that it visits.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    /// Cells at this depth or deeper are left alone.
    enough: Depth,
    /// What an unbound variable gets.
    variable: Depth,
}

pub(crate) struct Ranks {
    /// One `Depth` for each heap cell, all 0 from `top` up.
    table: Region,
    base: Addr,
    top: Addr,
    /// Counts the stamps given since the table was last empty.
    clock: u32,
    /// Ranked cells that may point to something shallower.
    changed: Vec<Addr>,
    /// The cells, by index, that a walk has yet to open or to close.
    stack: Vec<u32>,
    /// The pointers that `rank_on_top` has yet to follow.
    pending: Vec<Cell>,
}

impl Ranks {
    pub(super) fn new(heap: &Heap) -> std::io::Result<Self> {
        Ok(Self {
            table: Region::reserve(heap.capacity() * size_of::<Depth>())?,
            base: heap.base(),
            top: heap.base(),
            clock: 0,
            changed: Vec::new(),
            stack: Vec::new(),
            pending: Vec::new(),
        })
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.top == self.base
    }

    /// No cell from this address up is ranked.
    #[inline(always)]
    pub(crate) fn top(&self) -> Addr {
        self.top
    }

    pub(crate) fn bytes(&self) -> usize {
        (self.top.above(self.base) + self.stack.capacity()) * size_of::<Depth>()
    }

    #[inline(always)]
    fn entry(&self, addr: Addr) -> *mut Depth {
        let entry = self.table.start().pointer::<Depth>().wrapping_add(addr.above(self.base));
        debug_assert!(self.table.contains(Addr::of(entry)));
        entry
    }

    #[inline(always)]
    pub(super) fn depth(&self, addr: Addr) -> Depth {
        // SAFETY: the table has an entry for every heap address.
        unsafe { self.entry(addr).read() }
    }

    #[inline(always)]
    fn set_depth(&mut self, addr: Addr, depth: Depth) {
        // SAFETY: as in `depth`.
        unsafe { self.entry(addr).write(depth) }
    }

    #[inline(always)]
    pub(crate) fn is_ranked(&self, addr: Addr) -> bool {
        addr < self.top && self.depth(addr) != Depth::UNRANKED
    }

    /// Is all of this compound term ranked?
    #[inline(always)]
    pub(crate) fn covers(&self, node: Cell) -> bool {
        self.is_ranked(node.addr()) && (!node.has(Tag::List) || self.is_ranked(node.addr().plus(1)))
    }

    /// Does the invariant hold everywhere?
    #[inline(always)]
    pub(crate) fn is_settled(&self) -> bool {
        self.changed.is_empty()
    }

    /// Records that the cell at `addr` now holds `value`.
    #[inline(always)]
    pub(super) fn note_change(&mut self, addr: Addr, value: Cell) {
        if self.is_ranked(addr) && value.is_pointer() {
            self.changed.push(addr);
        }
    }

    pub(super) fn take_changed(&mut self) -> Option<Addr> {
        loop {
            let addr = self.changed.pop()?;
            if self.is_ranked(addr) {
                return Some(addr);
            }
        }
    }

    /// Forgets the cells from `addr` up, which are being freed.
    #[inline]
    pub(crate) fn forget_from(&mut self, addr: Addr) {
        if addr < self.top {
            // SAFETY: as in `depth`.
            unsafe { self.entry(addr).write_bytes(0, self.top.above(addr)) };
            self.top = addr;
        }
    }

    pub(crate) fn forget_all(&mut self) {
        self.forget_from(self.base);
        self.table.release_above(self.table.start());
        self.changed.clear();
        self.clock = 0;
    }

    pub(super) fn has_stamps_left(&self) -> bool {
        self.clock as usize + self.changed.len() + 4 < 1 << BAND_BITS
    }

    pub(super) fn forget_if_exhausted(&mut self) {
        if !self.has_stamps_left() {
            self.forget_all();
        }
    }

    /// For the collector, which slides cells down in order: the depth goes with the cell.
    #[inline(always)]
    pub(crate) fn slide(&mut self, from: Addr, to: Addr) {
        if to < self.top {
            let depth = if from < self.top { self.depth(from) } else { Depth::UNRANKED };
            self.set_depth(to, depth);
        }
    }

    pub(super) fn can_index(&self, addr: Addr) -> bool {
        u32::try_from(addr.above(self.base)).is_ok()
    }

    /// Gives all that is unranked in `term` one depth, above everything else. Tells whether that
    /// included `sought`.
    pub(super) fn rank_on_top(
        &mut self,
        heap: &Heap,
        term: Cell,
        sought: Addr,
        visited: &mut u64,
    ) -> bool {
        self.clock += 1;
        let stamp = Depth((1 << BAND_BITS) - self.clock);
        let (mut count, mut top) = (0, self.top);
        let mut next = Some(term);
        while let Some(pointer) = next.take().or_else(|| self.pending.pop()) {
            let (mut start, mut length) = children(pointer);
            if pointer.has(Tag::Structure) && self.depth(start) == Depth::UNRANKED {
                self.set_depth(start, stamp);
                (start, length) = (start.plus(1), heap.node(pointer).arity());
            }
            top = top.max(start.plus(length));
            for addr in (0..length).rev().map(|index| start.plus(index)) {
                if self.depth(addr) == Depth::UNRANKED {
                    self.set_depth(addr, stamp);
                    count += 1;
                    if heap.get(addr).is_pointer()
                        && let Some(later) = next.replace(heap.get(addr))
                    {
                        self.pending.push(later);
                    }
                }
            }
        }
        self.top = top;
        *visited += count;
        self.is_ranked(sought)
    }

    pub(super) fn stamp_level_with(&self, depth: Depth) -> Stamp {
        Stamp { enough: depth, variable: depth }
    }

    /// Below `depth`, and below every term of about this size.
    pub(super) fn stamp_below(&mut self, depth: Depth, size: usize) -> Stamp {
        self.clock += 1;
        let first_band = if depth < Depth::GROUND { 1 } else { SIZE_BANDS + 1 };
        let by_size = first_band + (size.ilog2() / 3).clamp(1, SIZE_BANDS) - 1;
        let band = by_size.max(depth.0 >> BAND_BITS);
        let variable = Depth(band << BAND_BITS | self.clock).max(Depth(depth.0 + 1));
        Stamp { enough: Depth(depth.0 + 1), variable }
    }

    /// Ranks the cells of `term` that are not deep enough, children first.
    pub(super) fn sink(&mut self, heap: &Heap, term: Cell, stamp: Stamp, visited: &mut u64) {
        self.push_shallow(children(term), stamp);
        while let Some(&index) = self.stack.last() {
            let addr = self.base.plus(index as usize);
            let depth = self.depth(addr);
            let held = heap.get(addr);
            let unbound = held == Cell::var(addr);
            let below = if held.has(Tag::Functor) {
                (addr.plus(1), Functor::from_cell(held).arity())
            } else {
                children(if unbound { Cell::NIL } else { held })
            };
            if depth < stamp.enough {
                *visited += 1;
                self.top = self.top.max(addr.plus(1));
                self.set_depth(addr, Depth(depth.0 | OPEN));
                if self.push_shallow(below, stamp) {
                    continue;
                }
            } else if depth.0 & OPEN == 0 {
                self.stack.pop();
                continue;
            }
            self.stack.pop();
            let depth = if unbound { stamp.variable } else { self.depth_above(below, stamp) };
            self.set_depth(addr, depth);
        }
    }

    /// Schedules those of these cells that are not deep enough. Tells whether there were any.
    #[inline(always)]
    fn push_shallow(&mut self, (start, count): (Addr, usize), stamp: Stamp) -> bool {
        let before = self.stack.len();
        for addr in (0..count).rev().map(|index| start.plus(index)) {
            if self.depth(addr) < stamp.enough {
                self.stack.push(addr.above(self.base) as u32);
            }
        }
        self.stack.len() > before
    }

    /// The depth for a cell that points to these finished cells.
    #[inline(always)]
    fn depth_above(&self, (start, count): (Addr, usize), stamp: Stamp) -> Depth {
        let mut shallowest = Depth::BOTTOM;
        for index in 0..count {
            let mut depth = self.depth(start.plus(index));
            if depth.0 & OPEN != 0 {
                // This edge closes a cycle, all of which will end up at `enough`.
                depth = stamp.enough;
            }
            shallowest = shallowest.min(depth);
        }
        if shallowest < Depth::GROUND {
            shallowest.min(stamp.variable)
        } else {
            shallowest.min(stamp.variable.max(Depth::GROUND))
        }
    }
}

/// The run of cells that a cell holding `term` points to. A structure is reached by its functor.
#[inline(always)]
fn children(term: Cell) -> (Addr, usize) {
    match term.tag() {
        Tag::Ref | Tag::Structure => (term.addr(), 1),
        Tag::List => (term.addr(), 2),
        _ => (Addr::NULL, 0),
    }
}
