//! Random goals that make a library work hard, at any size.

use fastrand::Rng;

pub const PROGRAM: &str = include_str!("loads.pl");

/// Each predicate of `loads.pl`, and its greatest size. They are `Name(+Size, -Result)`.
const LOADS: &[(&str, u32)] = &[
    ("long_list", 30_000),
    ("moved_bounds", 300),
    ("many_holes", 200),
    ("woken_at_once", 8_000),
    ("matching", 150),
    ("wide_element", 300),
    ("long_sum", 10_000),
    ("ascending", 500),
    ("reified", 3_000),
    ("schedule", 200),
    ("rows", 5_000),
    ("squares", 19),
    ("closure", 250),
    ("deep_calls", 20_000),
    ("growing_answers", 1_500),
    ("least_paths", 120),
    ("undefined_ring", 8_000),
    ("changed_closure", 120),
    ("many_shifts", 20_000),
    ("primes", 400),
    ("counted_models", 60),
    ("linear_chain", 60),
    ("json_round_trip", 20_000),
];

/// The seeds take the predicates in turn.
pub fn goal(seed: u64) -> String {
    let (name, most) = LOADS[seed as usize % LOADS.len()];
    format!("{name}({}, Result)", Rng::with_seed(seed).u32(most / 4..=most))
}
