//! Loading: source files, and the library that is embedded in the binary.

mod callees;
mod clauses;
mod journal;
mod library;
mod matching;
mod modules;
mod reading;
mod sources;
mod system;
mod texts;
mod unloading;
mod warnings;

pub(crate) use sources::words;
