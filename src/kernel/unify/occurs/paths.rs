//! The paths along which checks found their variables, which spare a refusal from walking one twice.
//!
//! Ranks can prove only that a variable is absent. A path proves that it is present: the invariant
//! is that **each cell of a path points to the next**. A search that meets a path goes on from the
//! far end, and leaves the path leading from its own term to its own variable. So a path follows a
//! queue as that grows and shrinks at either end.
//!
//! A cell is on at most one path. When it changes, the path is cut after it. Backtracking changes
//! every older cell that points to those that it frees, so freed cells can only start a path, and
//! it is enough that no search can meet them. Forgetting every path is always safe.

use std::collections::VecDeque;

use crate::kernel::term::{Addr, Cell, Heap, Seen};

/// Beyond this many paths, a new one takes the place of another.
const MOST_PATHS: usize = 1 << 12;

/// A search of fewer steps does not mind taking one twice.
const FEW_STEPS: usize = 64;

#[derive(Default)]
struct Path {
    cells: VecDeque<Addr>,
    /// The position of the first cell. Positions wrap round.
    first: u32,
}

/// Where a cell was last put. It is still there if that path agrees.
#[derive(Clone, Copy)]
struct Place {
    path: u32,
    position: u32,
}

const NOWHERE: Place = Place { path: u32::MAX, position: 0 };

/// A cell that a search has reached, and the index of the step that led to it.
#[derive(Clone, Copy)]
struct Step {
    cell: Addr,
    from: Option<u32>,
}

/// A breadth-first search for a variable's cell.
struct Search<'a, F> {
    heap: &'a Heap,
    var: Addr,
    /// Might the variable lie beyond this cell? If not, it lies beyond none that this points to.
    is_promising: F,
    steps: &'a mut Vec<Step>,
    /// The first step that has not been looked beyond.
    next: usize,
    /// Made once the search has grown long.
    seen: Option<Box<Seen>>,
    budget: usize,
}

impl<F: Fn(Addr) -> bool> Search<'_, F> {
    /// Adds a step for each cell that `term` points to, but for `known`.
    #[inline(always)]
    fn enter(&mut self, term: Cell, from: Option<u32>, known: Option<Addr>) {
        let (first, count) = match term {
            _ if term.is_var() => (term.addr(), 1),
            _ if term.is_compound() => (self.heap.node(term).args, self.heap.node(term).arity()),
            _ => return,
        };
        self.budget = self.budget.saturating_sub(count);
        for cell in (0..count).map(|index| first.plus(index)) {
            let is_dead_end = cell != self.var && !self.heap.get(cell).is_pointer();
            if !is_dead_end
                && Some(cell) != known
                && (self.is_promising)(cell)
                && (self.steps.len() < FEW_STEPS || self.seen.get_or_insert_default().insert(cell))
            {
                self.steps.push(Step { cell, from });
            }
        }
    }

    /// Goes on to the variable, or to the first cell at which to `stop`.
    #[inline(always)]
    fn advance(&mut self, known: Option<Addr>, stop: impl Fn(Addr) -> bool) -> Option<Step> {
        while self.budget > 0 {
            let step = *self.steps.get(self.next)?;
            if step.cell == self.var || stop(step.cell) {
                return Some(step);
            }
            let held = self.heap.get(step.cell);
            if held != Cell::var(step.cell) {
                self.enter(held, Some(self.next as u32), known);
            }
            self.next += 1;
        }
        None
    }
}

/// The cells that led to `last`, from that one back.
fn way_back(steps: &[Step], last: Step) -> impl Iterator<Item = Addr> {
    std::iter::successors(Some(last), |step| Some(steps[step.from? as usize])).map(|step| step.cell)
}

#[derive(Default)]
pub(in crate::kernel::unify) struct Paths {
    paths: Vec<Path>,
    /// One for each heap cell, up to the last that is on a path.
    places: Vec<Place>,
    base: Addr,
    /// The number of paths that have been started.
    started: usize,
    /// The most cells that a search has needed. One that needs many more gives up.
    reach: usize,
    /// The cells that were on paths before the last collection.
    lost: usize,
    steps: Vec<Step>,
    route: Vec<Addr>,
}

/// What a search for a variable came to.
pub(super) struct Finding {
    pub(super) found: bool,
    pub(super) visited: usize,
}

impl Paths {
    pub(super) fn new(heap: &Heap) -> Self {
        Self { base: heap.base(), ..Self::default() }
    }

    /// The cost of finding the longest path again; 0 if there has been none.
    #[inline(always)]
    pub(in crate::kernel::unify) fn reach(&self) -> usize {
        self.reach
    }

    /// No cell from this address up is on a path.
    pub(super) fn top(&self) -> Addr {
        self.base.plus(self.places.len())
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.places) + self.reach.max(self.lost) * size_of::<Addr>()
    }

    /// The path that a cell is on, and its index there.
    #[inline(always)]
    fn locate(&self, cell: Addr) -> Option<(usize, usize)> {
        let place = self.places.get(cell.above(self.base))?;
        let path = self.paths.get(place.path as usize)?;
        let index = place.position.wrapping_sub(path.first) as usize;
        (path.cells.get(index) == Some(&cell)).then_some((place.path as usize, index))
    }

    /// Records that a cell no longer points where it did.
    #[inline]
    pub(in crate::kernel::unify) fn cut_after(&mut self, cell: Addr) {
        if let Some((path, index)) = self.locate(cell) {
            self.paths[path].cells.truncate(index + 1);
        }
    }

    /// Forgets the cells from `addr` up, which are being freed.
    #[inline]
    pub(super) fn forget_from(&mut self, addr: Addr) {
        self.places.truncate(addr.above(self.base));
    }

    /// For the collector, which moves cells. The next searches find the paths again.
    pub(super) fn lose(&mut self) {
        self.lost = self.paths.drain(..).map(|path| path.cells.len()).sum();
        self.started = 0;
    }

    pub(super) fn lost(&self) -> usize {
        self.lost
    }

    pub(super) fn forget_all(&mut self) {
        *self = Self { base: self.base, ..Self::default() };
    }

    #[inline(always)]
    fn place(&mut self, cell: Addr, path: usize, position: u32) {
        let index = cell.above(self.base);
        if index >= self.places.len() {
            self.places.resize(index + 1, NOWHERE);
        }
        self.places[index] = Place { path: path as u32, position };
    }

    /// The cell must be on no path.
    fn prepend(&mut self, id: usize, cell: Addr) {
        let path = &mut self.paths[id];
        let position = path.first.wrapping_sub(1);
        path.first = position;
        path.cells.push_front(cell);
        self.place(cell, id, position);
    }

    /// Adds the cells of `self.route`, which lists them backwards, and takes them off other paths.
    fn append_route(&mut self, id: usize) {
        while let Some(cell) = self.route.pop() {
            if let Some((other, index)) = self.locate(cell) {
                self.paths[other].cells.truncate(index);
            }
            let path = &mut self.paths[id];
            let position = path.first.wrapping_add(path.cells.len() as u32);
            path.cells.push_back(cell);
            self.place(cell, id, position);
        }
    }

    fn start_path(&mut self) -> usize {
        let id = self.started % MOST_PATHS;
        self.started += 1;
        self.paths.resize_with(self.paths.len().max(id + 1), Path::default);
        self.paths[id] = Path::default();
        id
    }

    /// Looks for `var` in `term`, and keeps the way there if it has more than `short` cells. With
    /// `following`, the search goes by the first path that it meets, and may miss the variable.
    pub(super) fn search(
        &mut self,
        heap: &Heap,
        (var, term): (Addr, Cell),
        is_promising: impl Fn(Addr) -> bool,
        following: bool,
        short: usize,
    ) -> Finding {
        let budget = if following { 2 * self.reach } else { u32::MAX as usize / 2 };
        let mut steps = std::mem::take(&mut self.steps);
        steps.clear();
        let mut search =
            Search { heap, var, is_promising, steps: &mut steps, next: 0, seen: None, budget };
        search.enter(term, None, None);
        let found = match search.advance(None, |cell| following && self.locate(cell).is_some()) {
            None => false,
            Some(step) if step.cell != var => self.follow(&mut search, step),
            Some(step) => {
                self.route.extend(way_back(search.steps, step));
                if self.route.len() > short {
                    let id = self.start_path();
                    self.append_route(id);
                    self.reach = self.reach.max(budget - search.budget);
                }
                self.route.clear();
                true
            }
        };
        let visited = budget - search.budget;
        self.steps = steps;
        Finding { found, visited }
    }

    /// Searches on from the far end of the path that `entry` is on, and then from each earlier cell.
    fn follow(&mut self, search: &mut Search<impl Fn(Addr) -> bool>, entry: Step) -> bool {
        let Some((id, entered)) = self.locate(entry.cell) else {
            return false;
        };
        let cells = &self.paths[id].cells;
        let (mut low, mut high) = (entered + 1, cells.len());
        if (search.is_promising)(cells[high - 1]) {
            low = high;
        }
        // Not `partition_point`, since the cells before the entry may have been freed.
        while low < high {
            let middle = low.midpoint(high);
            if (search.is_promising)(cells[middle]) { low = middle + 1 } else { high = middle }
        }
        (search.next, search.seen) = (search.steps.len(), None);
        let mut exits = (entered..high).rev();
        let (exit, last) = loop {
            let Some(exit) = exits.next().filter(|_| search.budget > 0) else {
                return false;
            };
            search.steps.push(Step { cell: cells[exit], from: None });
            if let Some(last) = search.advance(cells.get(exit + 1).copied(), |_| false) {
                break (exit, last);
            }
        };
        let path = &mut self.paths[id];
        path.cells.truncate(exit + 1);
        path.cells.drain(..entered);
        path.first = path.first.wrapping_add(entered as u32);
        way_back(search.steps, entry).skip(1).for_each(|cell| self.prepend(id, cell));
        self.route.extend(way_back(search.steps, last));
        self.route.pop();
        self.append_route(id);
        self.reach = self.reach.max(self.paths[id].cells.len());
        true
    }
}
