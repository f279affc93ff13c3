//! The memory of regions on WebAssembly. There is one linear memory, which only grows and has no
//! guard pages. The host still supplies each page on first use, so a range comes straight from
//! growing that memory, and not from the allocator, which would write to all of it. A range that
//! is given back is kept for the next machine.

use std::arch::wasm32::memory_grow;
use std::io;
use std::sync::{Mutex, PoisonError};

const PAGE: usize = 64 << 10;

/// A range of linear memory, by its address and length in bytes.
#[derive(Clone, Copy)]
struct Range {
    start: usize,
    length: usize,
    is_all_zeros: bool,
}

static GIVEN_BACK: Mutex<Vec<Range>> = Mutex::new(Vec::new());

pub(super) struct Pages(Range);

impl Pages {
    /// At least `bytes`. If they must be zeros, the owner makes them so again before dropping them.
    pub(super) fn take(bytes: usize, is_all_zeros: bool) -> io::Result<Self> {
        let length = bytes.next_multiple_of(PAGE);
        let mut spare = GIVEN_BACK.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |range: &Range| range.length >= length && range.is_all_zeros == is_all_zeros;
        let candidates = (0..spare.len()).filter(|&index| fits(&spare[index]));
        if let Some(smallest) = candidates.min_by_key(|&index| spare[index].length) {
            return Ok(Self(spare.swap_remove(smallest)));
        }
        match memory_grow::<0>(length / PAGE) {
            usize::MAX => Err(io::ErrorKind::OutOfMemory.into()),
            page => Ok(Self(Range { start: page * PAGE, length, is_all_zeros })),
        }
    }

    #[inline(always)]
    pub(super) fn as_mut_ptr(&self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(self.0.start)
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.0.length
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        GIVEN_BACK.lock().unwrap_or_else(PoisonError::into_inner).push(self.0);
    }
}
