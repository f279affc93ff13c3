//! Herbrand.

mod arith;
mod builtins;
mod machine;
mod stream;
mod term;
mod unify;
