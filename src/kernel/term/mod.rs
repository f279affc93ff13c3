//! Terms: tagged cells on one heap, and the traversals that every other module shares.
//!
//! No traversal recurses. Each ends on cyclic terms and takes time in proportion to the
//! term's graph, however large its tree.

pub(crate) mod atom;
mod big;
mod cell;
mod check;
mod checked;
pub(crate) mod counted;
mod error;
mod heap;
#[cfg(target_arch = "wasm32")]
mod linear_memory;
mod magnitude;
mod number;
mod order;
mod rational;
mod record;
mod region;
mod seen;
mod text;
mod traverse;

pub(crate) use atom::{Atom, Atoms};
pub(crate) use big::{Signed, Written};
pub(crate) use cell::{Addr, BoxKind, Cell, Functor, Tag};
pub(crate) use checked::CheckedHeap;
pub(crate) use error::{Error, Result};
pub(crate) use heap::{Compound, Heap, View};
pub(crate) use number::Number;
pub(crate) use rational::Rational;
pub(crate) use record::{Attributes, Key, Record, RecordBuffer};
pub(crate) use region::Region;
pub(crate) use seen::{PairMemo, Seen};
pub(crate) use text::{Text, bytes_of_chars};
pub(crate) use traverse::ListEnd;
