//! Coverage-guided fuzzing of the reader and the writer, on stable Rust:
//!
//! ```text
//! cargo fuzz run -s none reader -- -dict=fuzz/prolog.dict -max_len=200 -max_total_time=120
//! ```
//!
//! Keep each finding as a test in `src/kernel/syntax/tests/round_trip.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| herbrand::check_reader(bytes));
