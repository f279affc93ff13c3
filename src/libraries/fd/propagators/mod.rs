//! The code of each kind of propagator.

mod binary;
mod bits;
mod cases;
mod distinct;
pub(super) mod function;
mod graph;
pub(super) mod logic;
mod relations;
mod scheduling;
mod sum;
