//! Loading: source files, and the library that is embedded in the binary.

pub(crate) mod embedded;
mod library;
mod sources;
mod warnings;

pub(crate) use library::Libraries;
pub(crate) use sources::{Loading, words};
