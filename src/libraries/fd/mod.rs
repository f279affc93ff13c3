//! The kernel of `library(clpfd)`: constraints over the integers.
//!
//! All that lasts is on the heap, so backtracking, the collector and copying need know nothing of
//! it. A variable's attribute holds its domain and the propagators that watch it, and those point
//! back to the attributes. Only the queues are here, and they are empty whenever Prolog runs.
//!
//! Common cases run on machine integers. The rest run on [`int::Int`], which never overflows.

mod domain;
mod expansion;
mod expression;
mod holes;
mod int;
mod labelling;
mod linear;
mod predicates;
mod propagator;
mod propagators;
mod queue;
mod reflection;
mod space;
mod unification;
mod variable;

pub(crate) use expansion::EXPANSIONS;
pub(crate) use predicates::TABLE;

use crate::kernel::term::{Atom, Error};

#[derive(Default)]
pub(crate) struct Solver {
    queues: queue::Queues,
    /// The name of the attribute, once a constraint has needed it.
    key: Option<Atom>,
    /// What the running built-in is to throw, in place of failing.
    error: Option<Error>,
}
