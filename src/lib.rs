//! Herbrand.

mod arith;
mod builtins;
mod machine;
mod stream;
mod syntax;
mod term;
mod unify;

#[cfg(fuzzing)]
pub use syntax::invariants::check_reader;
