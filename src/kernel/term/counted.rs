//! Containers whose memory counts against a machine's limit.
//!
//! Their allocator adds to a tally that belongs to the thread. Whenever a machine has run a
//! library's code, it [takes](take) the tally and adds that to what its libraries hold. So a
//! container is no larger than the standard one, and needs no reference to its machine.

use std::alloc::Layout;
use std::ptr::NonNull;

use allocator_api2::alloc::{AllocError, Allocator, Global};

pub(crate) type Vec<T> = allocator_api2::vec::Vec<T, Counted>;
pub(crate) type Box<T> = allocator_api2::boxed::Box<T, Counted>;
pub(crate) type HashTable<T> = hashbrown::HashTable<T, Counted>;
pub(crate) type HashMap<K, V> = hashbrown::HashMap<K, V, rustc_hash::FxBuildHasher, Counted>;

thread_local! {
    static TALLY: std::cell::Cell<isize> = const { std::cell::Cell::new(0) };
}

fn add(taken: usize, freed: usize) {
    TALLY.set(TALLY.get().wrapping_add_unsigned(taken).wrapping_sub_unsigned(freed));
}

/// The bytes that this thread has taken, less those that it has freed, since the last call.
#[inline(always)]
pub(crate) fn take() -> isize {
    TALLY.take()
}

/// The global allocator, with a tally.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counted;

type Allocation = Result<NonNull<[u8]>, AllocError>;

// SAFETY: each method passes its arguments to the same method of the global allocator.
unsafe impl Allocator for Counted {
    fn allocate(&self, layout: Layout) -> Allocation {
        Global.allocate(layout).inspect(|_| add(layout.size(), 0))
    }

    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        add(0, layout.size());
        unsafe { Global.deallocate(block, layout) }
    }

    unsafe fn grow(&self, block: NonNull<u8>, old: Layout, new: Layout) -> Allocation {
        unsafe { Global.grow(block, old, new) }.inspect(|_| add(new.size(), old.size()))
    }

    unsafe fn shrink(&self, block: NonNull<u8>, old: Layout, new: Layout) -> Allocation {
        unsafe { Global.shrink(block, old, new) }.inspect(|_| add(new.size(), old.size()))
    }
}

/// Counts memory that lies in another kind of container, until it is dropped.
#[derive(Debug, Default)]
pub(crate) struct Charge(usize);

impl Charge {
    #[inline]
    pub(crate) fn set(&mut self, bytes: usize) {
        add(bytes, std::mem::replace(&mut self.0, bytes));
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}
