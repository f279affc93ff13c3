//! The abstract machine.

mod builtin;
pub(crate) mod flags;

pub(crate) use builtin::{Builtin, builtins};

use crate::arith::Evaluator;
use crate::stream::Streams;
use crate::term::{Atoms, Cell};
use crate::unify::Store;

pub(crate) struct Engine {
    pub(crate) store: Store,
    pub(crate) atoms: Atoms,
    pub(crate) operators: crate::syntax::Operators,
    pub(crate) flags: flags::Flags,
    pub(crate) streams: Streams,
    pub(crate) evaluator: Evaluator,
    builtin_args: [Cell; builtin::MAX_BUILTIN_ARITY],
}
