//! Errors as Rust values. The machine turns one into `error(Formal, Name/Arity)` when it is thrown.

use super::{Cell, Functor};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The strings are the names of atoms, as the standard spells them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Error {
    Instantiation,
    Uninstantiation(Cell),
    Type(&'static str, Cell),
    /// `type_error(evaluable, Name/Arity)`.
    NotEvaluable(Functor),
    Domain(&'static str, Cell),
    Existence(&'static str, Cell),
    /// The action, the type of the culprit, and the culprit.
    Permission(&'static (&'static str, &'static str), Cell),
    Representation(&'static str),
    Evaluation(&'static str),
    Resource(&'static str),
    /// A variable, and a term that contains it.
    OccursCheck(Cell, Cell),
    /// Any other first argument of `error/2`.
    Formal(Cell),
    /// A term that is thrown as it is.
    Ball(Cell),
    /// Ends the query with this exit status. Nothing catches it.
    Halt(i32),
    /// A built-in has given up, since a limit has passed or an interrupt has come.
    Overdue,
    /// A built-in has found no input ready, and has changed nothing. If the query may pause, it
    /// does, and runs the built-in again when it goes on.
    NoInput,
}

impl Error {
    pub(crate) const OUT_OF_MEMORY: Self = Self::Resource("memory");
}
