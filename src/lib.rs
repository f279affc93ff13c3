//! A miniature ISO Prolog with a nearly free occurs check.
//!
//! Build a [`Machine`], load a program, and iterate over the answers of a [`Query`]:
//!
//! ```
//! use herbrand::{Machine, OccursCheck};
//!
//! let mut machine = Machine::builder().occurs_check(OccursCheck::True).build()?;
//! machine.consult_text(
//!     "parent(ann, bob).
//!      parent(bob, cy).
//!      ancestor(A, D) :- parent(A, C), ( D = C ; ancestor(C, D) ).",
//! )?;
//!
//! let mut names = Vec::new();
//! for answer in machine.query("ancestor(Person, D)").bind("Person", "ann") {
//!     names.push(answer?.get::<String>("D")?);
//! }
//! assert_eq!(names, ["bob", "cy"]);
//! # Ok::<(), herbrand::Error>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | set the occurs check, the memory limit, the streams or file access | [`Builder`] |
//! | pass values in | [`Query::bind`], [`Term`] |
//! | get values out | [`Answer::get`], [`FromTerm`], [`Term::view`] |
//! | write a predicate in Rust | [`Machine::define`], [`Machine::define_many`] |
//! | stop a query | [`Query::inference_limit`], [`Query::time_limit`], [`Interrupter`] |
//!
//! The default feature `cli` builds the `herbrand` command. A program that embeds the engine can do
//! without it and its dependencies: set `default-features = false`.

#![warn(missing_docs)]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "the command uses it"))]

mod api;
mod builtins;
mod callgraph;
#[cfg(feature = "cli")]
mod cli;
mod engine;
mod explain;
mod fd;
mod load;
mod report;
mod stream;
mod tabling;
#[cfg(feature = "cli")]
mod workbench;

/// The core. It names nothing outside itself, and only it can make up an address or write to one.
#[path = "."]
mod trusted {
    pub(crate) mod arith;
    pub(crate) mod compile;
    pub(crate) mod database;
    pub(crate) mod syntax;
    pub(crate) mod term;
    pub(crate) mod unify;
    pub(crate) mod vm;
}
use trusted::{arith, compile, database, syntax, term, unify, vm};

pub use api::{
    Answer, Answers, Builder, Call, Compound, Error, FromTerm, Interrupter, Machine, Query,
    SharedBuffer, Term, View,
};
pub use engine::flags::Dialect;
pub use unify::OccursCheck;

#[cfg(fuzzing)]
pub use syntax::invariants::check_reader;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use workbench::DoublingChains;
