//! Herbrand.

mod arith;
mod builtins;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod database;
mod machine;
mod stream;
mod syntax;
mod term;
mod unify;

#[cfg(fuzzing)]
pub use syntax::invariants::check_reader;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
