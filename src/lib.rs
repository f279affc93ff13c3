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
//! | load, replace and unload rules | [`Machine::load`], [`Diagnostic`] |
//! | pass values in | [`Query::bind`], [`Term`], [`Machine::assert_facts`] |
//! | get values out | [`Answer::get`], [`FromTerm`], [`Term::view`] |
//! | write a predicate in Rust | [`Machine::define`], [`Machine::define_many`] |
//! | stop a query | [`Query::inference_limit`], [`Query::time_limit`], [`Interrupter`] |
//! | pause a query | [`Answers::step`], [`SharedInput`] |
//! | build many machines from one | [`Machine::snapshot`] |
//! | say why a query succeeds or fails | [`explain`] |
//! | study unification and the occurs check | [`unify`], [`compare`] |
//!
//! The default feature `cli` builds the `herbrand` command. A program that embeds the engine can do
//! without it and its dependencies: set `default-features = false`. The feature `serde` adds
//! `Term::from_serde` and `Term::to_serde`.

#![warn(missing_docs)]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "the command uses it"))]

mod api;
mod kernel;
#[cfg(not(no_libraries))]
mod libraries;
/// A build with `--cfg no_libraries` leaves them all out.
#[cfg(no_libraries)]
mod libraries {
    pub(crate) const ALL: &[crate::system::extension::Library] = &[];
}
mod system;
#[cfg(feature = "cli")]
mod tools;

pub use api::{
    Answer, Answers, Builder, Call, Compound, Detached, Diagnostic, Error, Frame, FromTerm,
    Interrupter, Location, Machine, Query, Severity, SharedBuffer, SharedInput, Snapshot, Step,
    Term, View,
};
#[cfg(not(no_libraries))]
pub use api::{TestOutcome, TestResult, unify};
pub use api::{compare, explain};
#[cfg(target_arch = "wasm32")]
pub use kernel::clock::set_clock;
pub use kernel::unify::OccursCheck;
pub use system::engine::flags::Dialect;

#[cfg(fuzzing)]
pub use system::syntax::invariants::check_reader;

#[cfg(not(no_libraries))]
#[doc(hidden)]
pub use libraries::workbench::DoublingChains;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use tools::run_command_line;
