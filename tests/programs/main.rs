//! Whole programs run by the `herbrand` binary, judged by known answers and by other Prologs.

mod absent;
mod applications;
mod classic;
mod constraints;
mod crossings;
mod differential;
mod examples;
mod inria;
mod layers;
mod logic;
mod reference;
#[path = "../support/mod.rs"]
mod support;
mod tabling;
mod tutorial;
mod workloads;
