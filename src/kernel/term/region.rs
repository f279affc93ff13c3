//! A reserved range of addresses that never moves. The system supplies each page on first
//! use, so a stack in a region grows on demand and cells can hold plain addresses.
//!
//! Its users check its bounds. Should one fail to, a guard behind it stops the process at once,
//! except on WebAssembly, which has none.

#[cfg(not(target_arch = "wasm32"))]
use memmap2::{MmapOptions, MmapRaw as Pages};

#[cfg(target_arch = "wasm32")]
use super::linear_memory::Pages;
use super::{Addr, Cell};

/// Regions are released, and given huge pages, in units of this many bytes.
const UNIT: usize = 2 << 20;

/// The bytes of the guard: a whole number of pages everywhere, and more than any one frame.
const GUARD: usize = 128 << 10;

pub(crate) struct Region {
    map: Pages,
}

impl Region {
    /// The most bytes by which the machine fills a region between two looks at it.
    pub(crate) const SLACK: usize = 8 << 20;

    /// Reserves at least `bytes`, which may hold anything.
    pub(crate) fn reserve(bytes: usize) -> std::io::Result<Self> {
        Self::map(bytes.max(1).next_multiple_of(UNIT), false)
    }

    /// Reserves at least `bytes` of zeros. They must be zeros again when the region is dropped.
    pub(crate) fn reserve_zeros(bytes: usize) -> std::io::Result<Self> {
        Self::map(bytes.max(1).next_multiple_of(UNIT), true)
    }

    #[cfg(target_arch = "wasm32")]
    fn map(bytes: usize, zeros: bool) -> std::io::Result<Self> {
        Ok(Self { map: Pages::take(bytes + GUARD, zeros)? })
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn map(bytes: usize, _zeros: bool) -> std::io::Result<Self> {
        let map: Pages = MmapOptions::new().len(bytes + GUARD).no_reserve_swap().map_anon()?.into();
        #[cfg(unix)]
        // SAFETY: the pages are the last of the mapping just made.
        if unsafe { libc::mprotect(map.as_mut_ptr().add(bytes).cast(), GUARD, libc::PROT_NONE) }
            != 0
        {
            return Err(std::io::Error::last_os_error());
        }
        // Small programs stay in small pages. The advice is only a hint, so it may fail.
        #[cfg(target_os = "linux")]
        if let Some(rest) = bytes.checked_sub(2 * UNIT) {
            let _ = map.advise_range(memmap2::Advice::HugePage, 2 * UNIT, rest);
        }
        Ok(Self { map })
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> Addr {
        Addr::of(self.map.as_mut_ptr())
    }

    #[inline(always)]
    pub(crate) fn end(&self) -> Addr {
        self.start().plus((self.map.len() - GUARD) / Cell::SIZE)
    }

    pub(crate) fn contains(&self, addr: Addr) -> bool {
        (self.start()..self.end()).contains(&addr)
    }

    /// Gives the pages above `addr` back to the system. Their contents are lost.
    pub(crate) fn release_above(&mut self, addr: Addr) {
        self.release_from((addr.above(self.start()) * Cell::SIZE).next_multiple_of(UNIT));
    }

    /// The same, for a region that will not grow soon: it keeps no more than a few pages spare.
    pub(crate) fn trim_above(&mut self, addr: Addr) {
        self.release_from((addr.above(self.start()) * Cell::SIZE).next_multiple_of(GUARD));
    }

    #[cfg_attr(not(unix), expect(unused_variables, reason = "pages cannot be given back"))]
    fn release_from(&mut self, from: usize) {
        #[cfg(unix)]
        if from < self.map.len() {
            let advice = memmap2::UncheckedAdvice::DontNeed;
            // SAFETY: `&mut self` excludes borrows of the contents, and the pages stay mapped.
            let _ = unsafe { self.map.unchecked_advise_range(advice, from, self.map.len() - from) };
        }
    }
}
