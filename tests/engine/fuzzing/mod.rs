//! The fuzz target `engine` on seeded bytes, and what it has found.

mod check;
mod generator;
mod vocabulary;

use std::panic::catch_unwind;

use crate::support::{project, seeds};
use vocabulary::Vocabulary;

const USUAL_SEEDS: u64 = 10;

#[test]
fn generated_programs_break_nothing() {
    let vocabulary = Vocabulary::from_docs(&project("docs"));
    let (mut compared, mut failed) = (0, Vec::new());
    for seed in seeds(USUAL_SEEDS) {
        let mut bytes = [0; 8000];
        fastrand::Rng::with_seed(seed).fill(&mut bytes);
        // The first choice is whether the case can be repeated, and so have its answers compared.
        bytes[0] = u8::from(seed % 3 == 2);
        let case = generator::generate(&bytes, &vocabulary);
        // Shown only with a failure or `--nocapture`, where it tells which seed ended the process.
        println!("seed {seed}");
        match catch_unwind(|| check::check(&case)) {
            Ok(count) => compared += count,
            Err(_) => {
                println!("{case}");
                failed.push(seed);
            }
        }
    }
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
    assert!(compared >= 5 * seeds(USUAL_SEEDS).count(), "only {compared} answers were compared");
}
