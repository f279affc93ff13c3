//! What a library may keep from one call to the next.

use super::counted;
use crate::kernel::compile::Module;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::Generation;
use crate::kernel::term::{Atom, Functor};
use crate::kernel::vm::Roots;

/// A value that holds no cell of the heap, and no memory that the limit does not count.
pub(crate) trait Kept: Send + 'static {
    /// Adds the atoms and the code that it mentions, which a sweep must not free.
    fn add_roots(&self, roots: &mut Roots);
}

/// Implements [`Kept`] for a struct, given all its fields: `kept!(Solver { queues, key })`. It does
/// not compile if a field is left out or may not be kept. `kept!(plain Pace, Ports)` is for types
/// that are only numbers.
macro_rules! kept {
    (plain $($kind:ty),*) => {$(
        impl $crate::system::extension::Kept for $kind {
            fn add_roots(&self, _: &mut $crate::kernel::vm::Roots) {
                // What can be copied owns no memory.
                let _: Self = *self;
            }
        }
    )*};
    ($kind:ty { $($field:ident),* $(,)? }) => {
        impl $crate::system::extension::Kept for $kind {
            fn add_roots(&self, roots: &mut $crate::kernel::vm::Roots) {
                let Self { $($field),* } = self;
                $($crate::system::extension::Kept::add_roots($field, roots);)*
            }
        }
    };
}
pub(crate) use kept;

kept!(plain(), bool, u8, u16, u32, u64, usize, i32, i64, f64, Generation, PredicateId);

impl Kept for counted::Charge {
    fn add_roots(&self, _: &mut Roots) {}
}

impl Kept for Atom {
    fn add_roots(&self, roots: &mut Roots) {
        roots.atoms.push(*self);
    }
}

impl Kept for Functor {
    fn add_roots(&self, roots: &mut Roots) {
        self.name().add_roots(roots);
    }
}

impl Kept for Module {
    fn add_roots(&self, roots: &mut Roots) {
        self.0.add_roots(roots);
    }
}

impl<A: Kept, B: Kept> Kept for (A, B) {
    fn add_roots(&self, roots: &mut Roots) {
        self.0.add_roots(roots);
        self.1.add_roots(roots);
    }
}

impl<K: Kept, V: Kept> Kept for counted::HashMap<K, V> {
    fn add_roots(&self, roots: &mut Roots) {
        self.keys().for_each(|key| key.add_roots(roots));
        self.values().for_each(|value| value.add_roots(roots));
    }
}

macro_rules! kept_collections {
    ($($kind:ty),*) => {$(
        impl<T: Kept> Kept for $kind {
            fn add_roots(&self, roots: &mut Roots) {
                self.iter().for_each(|item| item.add_roots(roots));
            }
        }
    )*};
}

kept_collections!(Option<T>, counted::Vec<T>, counted::Box<[T]>, counted::HashTable<T>);

/// A vector whose capacity is kept, but not its contents. So those may be cells.
pub(crate) struct Scratch<T>(counted::Vec<T>);

impl<T> Scratch<T> {
    /// The vector, emptied.
    #[inline(always)]
    pub(crate) fn lend(&mut self) -> &mut counted::Vec<T> {
        self.0.clear();
        &mut self.0
    }

    /// Gives back the memory, if there is much of it.
    #[inline(always)]
    pub(crate) fn trim(&mut self) {
        const MOST_KEPT: usize = 1 << 12;
        if self.0.capacity() > MOST_KEPT {
            *self = Self::default();
        }
    }
}

impl<T> Default for Scratch<T> {
    fn default() -> Self {
        Self(counted::Vec::new_in(counted::Counted))
    }
}

impl<T: Copy + Send + 'static> Kept for Scratch<T> {
    fn add_roots(&self, _: &mut Roots) {}
}
