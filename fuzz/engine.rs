//! Coverage-guided fuzzing of the engine with generated programs, on stable Rust:
//!
//! ```text
//! cargo fuzz run -s none --debug-assertions engine -- -max_len=8000 -len_control=0 -max_total_time=120
//! ```
//!
//! Keep each finding as a test in `tests/engine/fuzzing/`, which has the generator and the checks.

#![no_main]

#[path = "../tests/engine/fuzzing/check.rs"]
mod check;
#[path = "../tests/engine/fuzzing/generator.rs"]
mod generator;
#[path = "../tests/engine/fuzzing/vocabulary.rs"]
mod vocabulary;

use std::sync::LazyLock;

use vocabulary::Vocabulary;

static VOCABULARY: LazyLock<Vocabulary> =
    LazyLock::new(|| Vocabulary::from_docs(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs").as_ref()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let case = generator::generate(bytes, &VOCABULARY);
    // A panic ends the process at once, so run a finding again with this variable to see it.
    if std::env::var_os("HERBRAND_SHOW_CASE").is_some() {
        eprintln!("{case}");
    }
    check::check(&case);
});
