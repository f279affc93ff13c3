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
//! The choice of depths affects only speed. A small term goes just below its variable. Otherwise
//! depths come in bands, from the top:
//!
//! | band | holds | order within it |
//! | --- | --- | --- |
//! | 0 | terms bound to unranked variables | newer above older |
//! | 1 to 6 | large terms bound to ranked variables, the larger the deeper | newer below older |
//! | 7 | their parts that have no variables | level |
//! | 7 to 13 | terms bound to variables that backtracking left in band 7 or below | as 1 to 6 |
//!
//! Within one large term, a variable lies the deeper the further it is from the root. So a variable
//! can be bound to the part of the term that lies beyond it, and nothing moves.

use super::paths::{Finding, Paths};
use crate::kernel::term::{Addr, Cell, Functor, Heap, Region, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
struct Depth(u32);

const BAND_BITS: u32 = 27;
const SIZE_BANDS: u32 = 6;
/// A tick deepens a cell by at most two steps beyond its band's clock, so no depth can overflow.
const LAST_TICK: u32 = (1 << BAND_BITS) / 4;
/// The most cells that sink only to just below the variable.
const SMALL: usize = 16;
/// Set in a cell's depth while a walk is inside it.
const OPEN: u32 = 1 << 31;

impl Depth {
    const UNRANKED: Self = Self(0);
    const GROUND: Self = Self((SIZE_BANDS + 1) << BAND_BITS);
    const BOTTOM: Self = Self(OPEN - 1);
}

/// How far a large term sinks.
#[derive(Clone, Copy)]
struct Descent {
    /// If the term contains the variable, that stays above the rest, to be found sooner next time.
    parent: Addr,
    /// Cells at this depth or deeper are left alone.
    enough: Depth,
    /// What an unbound variable at the root would get.
    root: Depth,
    /// The depths from one cell to the next. The gap leaves room for small terms to go between.
    stride: u32,
}

impl Descent {
    /// What an unbound variable gets that is `distance` cells from the root.
    fn at(self, distance: u32) -> Depth {
        Depth(self.root.0 + distance.saturating_mul(self.stride).min(LAST_TICK))
    }
}

pub(crate) struct Ranks {
    /// One `Depth` for each heap cell, all 0 from `top` up.
    table: Region,
    /// Where the entry for address 0 would be. Finding an entry then takes one register.
    origin: usize,
    base: Addr,
    top: Addr,
    /// Counts the depths given out since the table was last empty.
    clock: u32,
    /// Ranked cells that may point to something shallower.
    changed: Vec<Addr>,
    /// The cells, by index, that a walk has yet to open or to close.
    stack: Vec<u32>,
    /// The pointers that `stamp` has yet to follow.
    pending: Vec<Cell>,
    /// These lie below `top` too, and are forgotten with the depths.
    pub(in crate::kernel::unify) paths: Paths,
}

impl Ranks {
    pub(in crate::kernel::unify) fn new(heap: &Heap) -> std::io::Result<Self> {
        let table = Region::reserve_zeros(heap.capacity() * size_of::<Depth>())?;
        Ok(Self {
            origin: table.start().pointer::<Depth>().addr().wrapping_sub(offset(heap.base())),
            table,
            base: heap.base(),
            top: heap.base(),
            clock: 0,
            changed: Vec::new(),
            stack: Vec::new(),
            pending: Vec::new(),
            paths: Paths::new(heap),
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
            + self.paths.bytes()
    }

    #[inline(always)]
    fn entry(&self, addr: Addr) -> *mut Depth {
        let entry = entry_of(self.origin, addr);
        debug_assert!(self.table.contains(Addr::of(entry)));
        entry
    }

    #[inline(always)]
    fn depth(&self, addr: Addr) -> Depth {
        // SAFETY: the table has an entry for every heap address.
        unsafe { self.entry(addr).read() }
    }

    #[inline(always)]
    fn set_depth(&mut self, addr: Addr, depth: Depth) {
        // SAFETY: as in `depth`.
        unsafe { self.entry(addr).write(depth) }
    }

    /// Does not look at `top` first: that branch is hard to predict, and unused pages read as 0.
    #[inline(always)]
    pub(crate) fn is_ranked(&self, addr: Addr) -> bool {
        self.depth(addr) != Depth::UNRANKED
    }

    /// Is all of this compound term ranked?
    #[inline(always)]
    pub(crate) fn covers(&self, node: Cell) -> bool {
        self.is_ranked(node.addr()) && (!node.has(Tag::List) || self.is_ranked(node.addr().plus(1)))
    }

    /// Does the invariant hold everywhere?
    #[inline(always)]
    pub(crate) fn is_consistent(&self) -> bool {
        self.changed.is_empty()
    }

    /// The number of changes that have yet to be looked at.
    pub(crate) fn pending_changes(&self) -> usize {
        self.changed.len()
    }

    /// Records that the cell at `addr` now holds `value`. Tells whether that may move terms.
    #[inline(always)]
    pub(in crate::kernel::unify) fn note_change(&mut self, addr: Addr, value: Cell) -> bool {
        let matters = addr < self.top && self.is_ranked(addr) && value.is_pointer();
        if matters {
            self.changed.push(addr);
        }
        matters
    }

    pub(super) fn take_changed(&mut self) -> Option<Addr> {
        loop {
            let addr = self.changed.pop()?;
            if self.is_ranked(addr) {
                return Some(addr);
            }
        }
    }

    /// Forgets cells to which no ranked cell points.
    #[inline]
    pub(crate) fn forget(&mut self, first: Addr, count: usize) {
        if first < self.top {
            // SAFETY: as in `depth`.
            unsafe { self.entry(first).write_bytes(0, count.min(self.top.above(first))) };
        }
    }

    /// Forgets the cells from `addr` up, which are being freed.
    #[inline]
    pub(crate) fn forget_from(&mut self, addr: Addr) {
        self.forget(addr, usize::MAX);
        self.top = self.top.min(addr);
        self.paths.forget_from(addr);
    }

    pub(crate) fn forget_all(&mut self) {
        const KEPT_CELLS: usize = 1 << 16;
        self.forget_from(self.base);
        self.table.release_above(self.table.start().plus(KEPT_CELLS));
        self.changed.clear();
        self.paths.forget_all();
        self.clock = 0;
    }

    /// Forgets all, and frees the memory.
    pub(in crate::kernel::unify) fn trim(&mut self) {
        self.forget_all();
        self.table.trim_above(self.table.start());
        (self.changed, self.stack, self.pending) = Default::default();
    }

    /// For the collector, which slides cells down in order: the depth goes with the cell.
    #[inline(always)]
    pub(crate) fn slide(&mut self, from: Addr, to: Addr) {
        if to < self.top {
            let depth = if from < self.top { self.depth(from) } else { Depth::UNRANKED };
            self.set_depth(to, depth);
        }
    }

    /// See [`Paths::search`]. The ranks must be consistent.
    pub(super) fn search_paths(
        &mut self,
        heap: &Heap,
        (var, term): (Addr, Cell),
        following: bool,
        short: usize,
    ) -> Finding {
        let (origin, depth) = (self.origin, self.depth(var));
        // SAFETY: as in `depth`.
        let is_promising = |cell| unsafe { entry_of(origin, cell).read() } <= depth;
        let finding = self.paths.search(heap, (var, term), is_promising, following, short);
        self.top = self.top.max(self.paths.top());
        finding
    }

    /// Makes all of `term` lie deeper than the cell `parent` did. Tells whether `parent` is in it.
    #[inline(never)]
    pub(super) fn rank_below(
        &mut self,
        heap: &Heap,
        parent: Addr,
        term: Cell,
        may_sink: bool,
        visited: &mut u64,
    ) -> bool {
        if self.clock >= LAST_TICK {
            self.forget_all();
        }
        self.clock += 1;
        let depth = self.depth(parent);
        let enough = Depth(depth.0 + 1);
        // In band 0, the depth for this tick is above every other.
        let stamp =
            if depth == Depth::UNRANKED { Depth((1 << BAND_BITS) - self.clock) } else { enough };
        let size = self.stamp(heap, term, enough, stamp);
        *visited += size as u64;
        let found = self.depth(parent) != depth;
        // A large term goes much deeper, so that it need not move again for the next variable.
        if depth != Depth::UNRANKED
            && size > SMALL
            && may_sink
            && u32::try_from(self.top.above(self.base)).is_ok()
        {
            self.sink(heap, term, self.descent(parent, enough, size), visited);
        }
        found
    }

    /// Gives one depth to all of `term` that is not deep `enough`. Returns the number of such cells.
    #[inline(always)]
    fn stamp(&mut self, heap: &Heap, term: Cell, enough: Depth, stamp: Depth) -> usize {
        let (mut count, mut top) = (0, self.top);
        let mut next = Some(term);
        while let Some(pointer) = next.take().or_else(|| self.pending.pop()) {
            let (mut start, mut length) = children(pointer);
            if pointer.has(Tag::Structure) && self.depth(start) < enough {
                self.set_depth(start, stamp);
                (start, length) = (start.plus(1), heap.node(pointer).arity());
            }
            top = top.max(start.plus(length));
            for addr in (0..length).rev().map(|index| start.plus(index)) {
                if self.depth(addr) < enough {
                    self.set_depth(addr, stamp);
                    count += 1;
                    let held = heap.get(addr);
                    if self.leads_above(held, enough)
                        && let Some(later) = next.replace(held)
                    {
                        self.pending.push(later);
                    }
                }
            }
        }
        self.top = top;
        count
    }

    /// Does `term` point to a cell that is not deep `enough`?
    #[inline(always)]
    fn leads_above(&self, term: Cell, enough: Depth) -> bool {
        let is_shallow = |addr: Addr| self.depth(addr) < enough;
        if term.has(Tag::List) {
            is_shallow(term.addr()) || is_shallow(term.addr().plus(1))
        } else {
            (term.has(Tag::Structure) || term.is_var()) && is_shallow(term.addr())
        }
    }

    /// The way to below `depth`, and below every term of about this size.
    fn descent(&self, parent: Addr, depth: Depth, size: usize) -> Descent {
        let first_band = if depth < Depth::GROUND { 1 } else { SIZE_BANDS + 1 };
        let by_size = first_band + (size.ilog2() / 3).clamp(1, SIZE_BANDS) - 1;
        let band = by_size.max(depth.0 >> BAND_BITS);
        let enough = Depth(depth.0 + 1);
        let root = Depth(band << BAND_BITS | self.clock).max(enough);
        Descent { parent, enough, root, stride: (LAST_TICK as usize / 2 / size).clamp(1, 8) as u32 }
    }

    /// Ranks the cells of `term` that are not deep enough, children first.
    #[inline(never)]
    fn sink(&mut self, heap: &Heap, term: Cell, descent: Descent, visited: &mut u64) {
        let (mut distance, mut furthest) = (0, 0);
        self.push_shallow(children(term), descent);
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
            if depth < descent.enough {
                *visited += 1;
                self.top = self.top.max(addr.plus(1));
                self.set_depth(addr, Depth(depth.0 | OPEN));
                distance += 1;
                furthest = furthest.max(distance);
                if self.push_shallow(below, descent) {
                    continue;
                }
            } else if depth.0 & OPEN == 0 {
                self.stack.pop();
                continue;
            }
            self.stack.pop();
            let depth = match unbound {
                true if addr == descent.parent => descent.enough,
                true => descent.at(distance),
                false => self.depth_above(below, descent.enough, descent.at(furthest)),
            };
            self.set_depth(addr, depth);
            distance -= 1;
        }
        self.clock += descent.at(furthest).0 - descent.root.0;
    }

    /// Schedules those of these cells that are not deep enough. Tells whether there were any.
    #[inline(always)]
    fn push_shallow(&mut self, (start, count): (Addr, usize), descent: Descent) -> bool {
        let before = self.stack.len();
        for addr in (0..count).rev().map(|index| start.plus(index)) {
            if self.depth(addr) < descent.enough {
                self.stack.push(addr.above(self.base) as u32);
            }
        }
        self.stack.len() > before
    }

    /// The depth for a cell that points to these finished cells. Only if they are ground does it
    /// pass `floor`.
    #[inline(always)]
    fn depth_above(&self, (start, count): (Addr, usize), enough: Depth, floor: Depth) -> Depth {
        let mut shallowest = Depth::BOTTOM;
        for index in 0..count {
            let mut depth = self.depth(start.plus(index));
            if depth.0 & OPEN != 0 {
                // This edge closes a cycle, all of which will end up at `enough`.
                depth = enough;
            }
            shallowest = shallowest.min(depth);
        }
        shallowest.min(if shallowest < Depth::GROUND { floor } else { floor.max(Depth::GROUND) })
    }
}

/// Only there is the table used again.
#[cfg(target_arch = "wasm32")]
impl Drop for Ranks {
    fn drop(&mut self) {
        self.forget_all();
    }
}

#[inline(always)]
fn entry_of(origin: usize, addr: Addr) -> *mut Depth {
    std::ptr::with_exposed_provenance_mut(origin.wrapping_add(offset(addr)))
}

/// The distance in bytes from the entry for address 0 to that for `addr`.
#[inline(always)]
fn offset(addr: Addr) -> usize {
    addr.pointer::<Cell>().addr() / (Cell::SIZE / size_of::<Depth>())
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
