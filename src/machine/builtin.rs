//! What a built-in predicate is, and what it may use of the engine.
//!
//! A built-in is deterministic: it succeeds, fails or throws. The collector never runs during
//! one, so its cells stay valid until it returns. Whatever backtracks is written in Prolog.

use super::Engine;
use crate::term::{Atom, Cell, Functor, Heap, Result, View};

pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    /// The predicate that its errors name.
    pub(crate) context: (&'static str, usize),
    pub(crate) run: fn(&mut Engine) -> Result<bool>,
}

/// A predicate of the embedding program. It gets the goal.
pub(crate) type HostPredicate = Box<dyn FnMut(&mut Engine, Cell) -> Result<bool> + Send>;

#[derive(Default)]
pub(crate) struct Host {
    pub(crate) predicates: Vec<(Functor, HostPredicate)>,
    /// A panic in one of them, held until the query has ended.
    pub(crate) panic: Option<Box<dyn std::any::Any + Send>>,
}

/// Makes a table from lines such as `"name" / 2 => function`, where the function is a
/// `fn(&mut Engine, [Cell; 2]) -> Result<bool>` that gets its arguments dereferenced.
/// `"$helper" / 3 as "name" / 2 => function` makes its errors name another predicate.
macro_rules! builtins {
    ($($name:literal / $arity:literal $(as $shown:literal / $shown_arity:literal)? => $run:expr,)*) => {
        &[$($crate::machine::Builtin {
            name: $name,
            arity: $arity,
            context: [$(($shown, $shown_arity),)? ($name, $arity)][0],
            run: |engine| engine.run_builtin::<$arity>($run),
        },)*]
    };
}
pub(crate) use builtins;

impl Engine {
    #[inline(always)]
    pub(crate) fn run_builtin<const N: usize>(
        &mut self,
        run: impl FnOnce(&mut Self, [Cell; N]) -> Result<bool>,
    ) -> Result<bool> {
        let args = std::array::from_fn(|index| self.deref(self.builtin_args[index]));
        run(self, args)
    }

    #[inline(always)]
    pub(crate) fn heap(&self) -> &Heap {
        &self.store.heap
    }

    #[inline(always)]
    pub(crate) fn heap_mut(&mut self) -> &mut Heap {
        &mut self.store.heap
    }

    #[inline(always)]
    pub(crate) fn deref(&self, cell: Cell) -> Cell {
        self.heap().deref(cell)
    }

    #[inline(always)]
    pub(crate) fn view(&self, cell: Cell) -> View {
        self.heap().view(cell)
    }

    #[inline]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        // Most results go to a fresh variable.
        if left.is_var()
            && !right.is_var()
            && self.heap().get(left.addr()) == left
            && !self.store.is_watched()
        {
            self.store.bind::<false>(left.addr(), right);
            return Ok(true);
        }
        self.store.unify(left, right)
    }

    pub(crate) fn atom(&mut self, text: &str) -> Cell {
        self.atoms.intern(text).into()
    }

    pub(crate) fn text(&self, atom: Atom) -> &str {
        self.atoms.text(atom)
    }

    pub(crate) fn structure<const N: usize>(&mut self, name: &str, args: [Cell; N]) -> Cell {
        self.store.heap.structure(self.atoms.intern(name), args)
    }
}
