//! What the test targets share: starting the command, and finding outside material.

#![allow(dead_code, unused_imports, reason = "each target uses a part")]

#[cfg(feature = "cli")]
mod launch;
mod outside;

#[cfg(feature = "cli")]
pub use launch::*;
pub use outside::*;

/// The seeds below `usual`, unless `HERBRAND_SEEDS` is a count `N` or a range `A..B`.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let Ok(text) = std::env::var("HERBRAND_SEEDS") else {
        return 0..usual;
    };
    let (start, end) = text.split_once("..").unwrap_or(("0", &text));
    let number = |text: &str| text.parse().expect("HERBRAND_SEEDS is N or A..B");
    number(start)..number(end)
}
