//! What the test targets share: starting the command, and finding outside material.

#![allow(dead_code, unused_imports, reason = "each target uses a part")]

#[cfg(feature = "cli")]
mod launch;
mod outside;

#[cfg(feature = "cli")]
pub use launch::*;
pub use outside::*;
