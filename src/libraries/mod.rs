//! The libraries that have a part written in Rust.

pub(crate) mod explain;
pub(crate) mod fd;
pub(crate) mod tabling;
#[cfg(feature = "cli")]
pub(crate) mod workbench;
