//! The kernel: terms, the reader, unification, arithmetic, the compiler, the database and the
//! abstract machine. It names nothing outside itself, and only it can make up an address or write
//! to one.

pub(crate) mod arith;
pub(crate) mod clock;
pub(crate) mod compile;
pub(crate) mod database;
pub(crate) mod optimisations;
pub(crate) mod syntax;
pub(crate) mod term;
pub(crate) mod unify;
pub(crate) mod vm;
