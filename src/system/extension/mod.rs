//! The one way to extend the machine. A [`Library`] lists its predicates, and each of those gets a
//! [`Context`]: the engine to read, and a few checked ways to change it.
//!
//! `docs/extending.md` says what that guarantees, and what is left to the library's author.

mod context;
mod control;
mod io;
mod kept;
mod predicate;
mod program;
mod states;

pub(crate) use context::Context;
pub(crate) use kept::{Kept, Scratch, kept};
pub(crate) use predicate::{Body, Predicate, predicates};
pub(crate) use states::{Interceptor, State, States};

use crate::kernel::compile::Expansion;
pub(crate) use crate::kernel::term::counted;
use crate::kernel::term::{Cell, Result};
use crate::system::engine::messages::Scene;
use crate::system::message::Message;

/// What the Rust part of a library adds to every machine. Its Prolog part, under `prolog/lib`,
/// loads on first use, and holds its hooks for attributed variables and its residual goals.
pub(crate) struct Library {
    pub(crate) predicates: &'static [Predicate],
    pub(crate) expansions: &'static [Expansion],
    /// Words an error of its own, given the two arguments of `error/2`.
    pub(crate) describe_error: fn(&Scene, Cell, Cell) -> Option<Message>,
    /// Gives the goal to run in place of a query of the prompt or the command line.
    pub(crate) wrap_query: fn(&mut Context, Cell) -> Result<Cell>,
}

impl Library {
    /// The base for the fields that a library has no use for.
    pub(crate) const EMPTY: Self = Self {
        predicates: &[],
        expansions: &[],
        describe_error: |_, _, _| None,
        wrap_query: |_, goal| Ok(goal),
    };
}
