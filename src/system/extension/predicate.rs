//! The predicates of a library, and the table that lists them.

use super::Context;
use crate::kernel::term::Result;
use crate::kernel::vm::Effect;
use crate::system::engine::Builtin;

/// A built-in whose code sees only a [`Context`].
pub(crate) struct Predicate(pub(in crate::system) Builtin);

/// The code of a predicate, as a type, so that calling it takes no second jump.
pub(crate) trait Body {
    fn run(context: &mut Context) -> Result<bool>;
}

impl Predicate {
    pub(crate) const fn new<B: Body>(
        (name, arity): (&'static str, usize),
        context: (&'static str, usize),
        effect: Effect,
    ) -> Self {
        Self(Builtin { name, arity, context, effect, run: |engine| engine.run_library(B::run) })
    }
}

/// Makes a table from rows like those of `builtins!`. Each function is a
/// `fn(&mut Context, [Cell; N]) -> Result<bool>`. After a first line `for Type;` it is a
/// `fn(&mut Context, &mut Type, [Cell; N]) -> Result<bool>`, and gets the machine's state of that type.
macro_rules! predicates {
    (for $state:ty; $($name:literal / $arity:literal $(as $shown:literal / $shown_arity:literal)? $([$effect:ident])? => $run:expr,)*) => {
        $crate::system::extension::predicates! {
            $($name / $arity $(as $shown / $shown_arity)? $([$effect])? => |context, args| {
                context.with_state_and_args::<$state, $arity>(args, $run)
            },)*
        }
    };
    ($($name:literal / $arity:literal $(as $shown:literal / $shown_arity:literal)? $([$effect:ident])? => $run:expr,)*) => {
        &[$({
            use $crate::kernel::term::Result;
            use $crate::system::extension::{Body, Context, Predicate};
            struct Row;
            impl Body for Row {
                #[inline(always)]
                fn run(context: &mut Context) -> Result<bool> {
                    context.with_args::<$arity>($run)
                }
            }
            Predicate::new::<Row>(
                ($name, $arity),
                [$(($shown, $shown_arity),)? ($name, $arity)][0],
                $crate::system::engine::effect!($($effect)?),
            )
        },)*]
    };
}
pub(crate) use predicates;
