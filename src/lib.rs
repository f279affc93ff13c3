//! Herbrand.

mod arith;
mod builtins;
mod machine;
mod stream;
mod syntax;
mod term;
mod unify;
