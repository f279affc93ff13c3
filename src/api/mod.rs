//! The public interface for Rust programs. `lib.rs` exports it and introduces it.

mod answer;
mod builder;
#[cfg(feature = "cli")]
pub(crate) mod console;
mod convert;
mod equality;
mod error;
mod host;
mod machine;
mod query;
mod runs;
mod solutions;
mod streams;
mod term;
mod text;
mod transfer;

pub use answer::Answer;
pub use builder::Builder;
pub use convert::FromTerm;
pub use error::Error;
pub use host::Call;
pub use machine::{Interrupter, Machine};
pub use query::{Answers, Query};
pub use streams::SharedBuffer;
pub use term::{Compound, Term, View};

/// Runs the guide's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Guide;
