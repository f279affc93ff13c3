//! The public interface for Rust programs. `lib.rs` exports it and introduces it.

mod answer;
mod answers;
mod builder;
mod closure;
pub mod compare;
#[cfg(feature = "cli")]
pub(crate) mod console;
mod convert;
mod diagnostic;
mod equality;
mod error;
pub mod explain;
mod facts;
mod files;
mod host;
mod machine;
mod memory;
mod programs;
mod prompt_text;
mod query;
mod running;
mod runs;
#[cfg(feature = "serde")]
mod serde;
mod snapshot;
mod solutions;
mod streams;
mod term;
mod text;
mod transfer;
#[cfg(not(no_libraries))]
pub mod unify;
#[cfg(not(no_libraries))]
mod unit_tests;

pub use answer::Answer;
pub use answers::{Answers, Detached, Step};
pub use builder::Builder;
pub use convert::FromTerm;
pub use diagnostic::{Diagnostic, Frame, Location, Severity};
pub use error::Error;
pub use host::Call;
pub use machine::{Interrupter, Machine};
pub use query::Query;
pub use snapshot::Snapshot;
pub use streams::{SharedBuffer, SharedInput};
pub use term::{Compound, Term, View};
#[cfg(not(no_libraries))]
pub use unit_tests::{TestOutcome, TestResult};

/// Runs the tour's examples as tests.
#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../../docs/embedding.md")]
struct Guide;
