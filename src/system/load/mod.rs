//! Loading: source files, and the library that is embedded in the binary.

mod clauses;
pub(crate) mod embedded;
mod library;
mod modules;
mod reading;
mod sources;
mod system;
mod unloading;
mod warnings;

pub(crate) use library::Libraries;
pub(crate) use sources::{Loading, words};
