//! The machine with everything around it.

pub(crate) use crate::machine::Builtin;
#[allow(unused_imports)]
pub(crate) use crate::machine::{Engine, builtins};
