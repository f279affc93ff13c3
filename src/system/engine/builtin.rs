//! What a built-in predicate is, and what it may use of the engine.
//!
//! A built-in is deterministic: it succeeds, fails or throws. The collector never runs during
//! one, so its cells stay valid until it returns. Whatever backtracks is written in Prolog.

use super::Engine;
use crate::kernel::term::{Cell, Functor, Result};
use crate::kernel::vm::Effect;

pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    /// The predicate that its errors name.
    pub(crate) context: (&'static str, usize),
    pub(crate) effect: Effect,
    pub(crate) run: fn(&mut Engine) -> Result<bool>,
}

/// A predicate of the embedding program. It gets the goal.
pub(crate) type HostPredicate = Box<dyn FnMut(&mut Engine, Cell) -> Result<bool> + Send>;

/// A call of one that has several solutions. It gets the last four arguments of `'$host_next'/5`.
pub(crate) type HostCursor = Box<dyn FnMut(&mut Engine, [Cell; 4]) -> Result<bool> + Send>;

#[derive(Default)]
pub(crate) struct HostPredicates {
    /// The oldest first.
    pub(crate) cursors: Vec<HostCursor>,
    pub(crate) predicates: Vec<(Functor, HostPredicate)>,
    /// A panic in one of them, held until the query has ended.
    pub(crate) panic: Option<Box<dyn std::any::Any + Send>>,
}

/// Makes a table from lines such as `"name" / 2 => function`, where the function is a
/// `fn(&mut Engine, [Cell; 2]) -> Result<bool>` that gets its arguments dereferenced.
/// `"$helper" / 3 as "name" / 2 => function` makes its errors name another predicate.
///
/// `"name" / 2 [pure] => function` says that the machine may run it ahead of the occurs check, and
/// again if that fails. Such a built-in changes nothing but the heap and the trail, assigns to no
/// argument of a term, and never asks whether the query is overdue. Leaving the mark out costs
/// only time. `[bag]` says that it only adds to the innermost `findall/3`.
macro_rules! builtins {
    ($($name:literal / $arity:literal $(as $shown:literal / $shown_arity:literal)? $([$effect:ident])? => $run:expr,)*) => {
        &[$($crate::system::engine::Builtin {
            name: $name,
            arity: $arity,
            context: [$(($shown, $shown_arity),)? ($name, $arity)][0],
            effect: $crate::system::engine::effect!($($effect)?),
            run: |engine| engine.run_builtin::<$arity>($run),
        },)*]
    };
}
pub(crate) use builtins;

/// The effect for a row's mark.
macro_rules! effect {
    () => {
        $crate::kernel::vm::Effect::Any
    };
    (pure) => {
        $crate::kernel::vm::Effect::None
    };
    (bag) => {
        $crate::kernel::vm::Effect::OnBag
    };
}
pub(crate) use effect;

impl Engine {
    #[inline(always)]
    pub(crate) fn run_builtin<const N: usize>(
        &mut self,
        run: impl FnOnce(&mut Self, [Cell; N]) -> Result<bool>,
    ) -> Result<bool> {
        let args = self.vm.builtin_arguments();
        run(self, args)
    }
}
