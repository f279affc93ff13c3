//! The vector in which tabling keeps everything, and numbers for the items of one.

use std::ops::{Deref, DerefMut};

use crate::kernel::vm::{Roots, Vm};
use crate::system::extension::{Kept, counted};

/// A vector that counts towards the memory limit. Once large it grows by a quarter at a time, so
/// that little of the limit goes on spare room.
pub(super) struct List<T>(counted::Vec<T>);

impl<T> List<T> {
    /// Tables are numbered in 32 bits, and so is all that they hold.
    #[inline(always)]
    pub(super) fn count(&self) -> u32 {
        self.0.len() as u32
    }

    #[inline(always)]
    pub(super) fn reserve(&mut self, more: usize) {
        if self.0.capacity() - self.0.len() < more {
            self.grow(more);
        }
    }

    #[inline(never)]
    fn grow(&mut self, more: usize) {
        const LARGE_BYTES: usize = 1 << 16;
        let length = self.0.len();
        let spare = if size_of_val(&*self.0) < LARGE_BYTES { length } else { length / 4 };
        self.0.reserve_exact(more.max(spare));
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T) {
        self.reserve(1);
        self.0.push(item);
    }

    #[inline(always)]
    pub(super) fn append(&mut self, items: &[T])
    where
        T: Copy,
    {
        self.reserve(items.len());
        items.iter().for_each(|&item| self.0.push(item));
    }

    pub(super) fn filled(length: usize, item: T) -> Self
    where
        T: Clone,
    {
        let mut list = Self::default();
        list.0.reserve_exact(length);
        list.0.resize(length, item);
        list
    }

    pub(super) fn into_boxed_slice(self) -> counted::Box<[T]> {
        self.0.into_boxed_slice()
    }
}

impl<T> Default for List<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(counted::Vec::new_in(counted::Counted))
    }
}

impl<T> Deref for List<T> {
    type Target = counted::Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::default();
        items.into_iter().for_each(|item| list.push(item));
        list
    }
}

impl<T: Kept> Kept for List<T> {
    fn add_roots(&self, roots: &mut Roots) {
        self.0.add_roots(roots);
    }
}

/// Defines types that number the items of lists.
macro_rules! numbers {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) struct $name(pub(super) u32);

        impl $name {
            #[inline(always)]
            pub(super) fn index(self) -> usize {
                self.0 as usize
            }
        }

        $crate::system::extension::kept!(plain $name);
    )*};
}
pub(super) use numbers;

/// The value of a number that backtracking restores.
#[inline]
pub(super) fn trailed_number(vm: &Vm, name: crate::kernel::term::Atom) -> u32 {
    vm.global(name).and_then(|value| value.as_int()).unwrap_or(0) as u32
}
