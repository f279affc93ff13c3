//! What a traversal remembers so as to end on cyclic terms and skip shared ones.
//!
//! Most terms are small trees, so both memos start recording only after a grace period.

use rustc_hash::FxHashMap;

use super::Addr;

const GRACE: u32 = 128;
const PAGE_WORDS: usize = 64;
const PAGE_CELLS: usize = PAGE_WORDS * 64;

/// A set of addresses, as a sparse bitmap.
#[derive(Default)]
pub(crate) struct Seen {
    grace: u32,
    pages: Vec<[u64; PAGE_WORDS]>,
    page_positions: FxHashMap<usize, usize>,
    /// The number and position of the page last used.
    recent: Option<(usize, usize)>,
}

impl Seen {
    /// A set that ignores the first few addresses, for a traversal that may repeat work.
    /// The default set is exact.
    #[inline]
    pub(crate) fn after_grace() -> Self {
        Self::ignoring(GRACE)
    }

    #[inline]
    pub(super) fn ignoring(grace: u32) -> Self {
        Self { grace, ..Self::default() }
    }

    /// Adds `addr`, and tells whether it was new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, addr: Addr) -> bool {
        if self.grace > 0 {
            self.grace -= 1;
            return true;
        }
        let (word, bit) = self.locate(addr);
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    pub(crate) fn remove(&mut self, addr: Addr) {
        let (word, bit) = self.locate(addr);
        *word &= !bit;
    }

    #[inline(always)]
    pub(super) fn contains(&mut self, addr: Addr) -> bool {
        let (word, bit) = self.locate(addr);
        *word & bit != 0
    }

    #[inline(always)]
    fn locate(&mut self, addr: Addr) -> (&mut u64, u64) {
        let index = addr.above(Addr::NULL);
        let page = index / PAGE_CELLS;
        let position = match self.recent {
            Some((recent, position)) if recent == page => position,
            _ => self.find_page(page),
        };
        (&mut self.pages[position][index / 64 % PAGE_WORDS], 1 << (index % 64))
    }

    #[inline(never)]
    fn find_page(&mut self, page: usize) -> usize {
        let position = *self.page_positions.entry(page).or_insert_with(|| {
            self.pages.push([0; PAGE_WORDS]);
            self.pages.len() - 1
        });
        self.recent = Some((page, position));
        position
    }
}

/// For traversals of two terms side by side that stop at the first difference: the pairs of
/// nodes that may be assumed equal. Only nodes met twice enter the union-find forest.
pub(crate) struct PairMemo {
    grace: u32,
    memory: Option<Box<(Seen, FxHashMap<Addr, Addr>)>>,
}

impl Default for PairMemo {
    #[inline]
    fn default() -> Self {
        Self { grace: GRACE, memory: None }
    }
}

impl PairMemo {
    /// Tells whether the arguments of these two nodes still need comparing.
    #[inline(always)]
    pub(crate) fn is_new(&mut self, left: Addr, right: Addr) -> bool {
        if self.grace > 0 {
            self.grace -= 1;
            return true;
        }
        self.merge(left, right)
    }

    fn merge(&mut self, left: Addr, right: Addr) -> bool {
        let (seen, parents) = &mut **self.memory.get_or_insert_default();
        if seen.insert(left) || seen.insert(right) {
            return true;
        }
        let (left, right) = (root(parents, left), root(parents, right));
        if left != right {
            parents.insert(left, right);
        }
        left != right
    }
}

fn root(parents: &mut FxHashMap<Addr, Addr>, mut node: Addr) -> Addr {
    while let Some(&parent) = parents.get(&node) {
        let Some(&grandparent) = parents.get(&parent) else {
            return parent;
        };
        parents.insert(node, grandparent);
        node = grandparent;
    }
    node
}
