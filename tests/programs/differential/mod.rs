//! Generated programs give GNU Prolog's answers in its order: compiled, asserted and called.
//!
//! `HERBRAND_SEEDS=N` runs N programs, and `HERBRAND_SEEDS=A..B` those of a range of seeds.

mod explained;
mod forms;
mod generator;
mod interpreted;

use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::path::Path;

use crate::support::{gprolog, has_peer, herbrand, output, project};

const DEFAULT_SEEDS: u64 = 20;
const PROGRAMS_IN_A_FILE: usize = 100;

/// What the oracle printed for one query.
struct Expectation<'a> {
    query: &'a str,
    line: &'a str,
    /// The occurs check refused a binding, so the line holds only with the check on.
    needs_check: bool,
}

fn seeds() -> Range<u64> {
    crate::support::seeds(DEFAULT_SEEDS)
}

#[test]
fn generated_programs_agree_with_gnu_prolog() {
    if !has_peer("gprolog") {
        return;
    }
    let seeds: Vec<u64> = seeds().collect();
    let scratch = tempfile::tempdir().unwrap();
    for batch in seeds.chunks(PROGRAMS_IN_A_FILE) {
        check_batch(batch, scratch.path());
    }
}

fn check_batch(seeds: &[u64], scratch: &Path) {
    let programs = scratch.join("programs.pl");
    fs::write(&programs, seeds.iter().map(|&seed| generator::program(seed)).collect::<String>())
        .unwrap();
    let oracle = project("tests/programs/differential/oracle.pl");
    let report = gprolog(&oracle, &format!("oracle('{}')", programs.display()));
    let expectations: Vec<Expectation> = report.lines().filter_map(expectation).collect();
    assert!(expectations.len() > seeds.len(), "too few queries ended:\n{report}");

    let driver = project("tests/programs/differential/driver.pl");
    for (loader, check, stress) in [
        ("consult", false, false),
        ("consult", true, false),
        ("consult", true, true),
        ("load_asserted", false, false),
        ("load_asserted", true, false),
        ("load_called", false, false),
        ("load_called", true, false),
    ] {
        let expected = expectations.iter().filter(|e| check || !e.needs_check);
        let selection = scratch.join("selection.pl");
        let mut facts = String::new();
        expected.clone().for_each(|e| writeln!(facts, "selected({}).", e.query).unwrap());
        fs::write(&selection, facts).unwrap();

        let goal =
            format!("{loader}('{}'), forall(selected(Id), (answer(Id), nl))", programs.display());
        let mut command = herbrand(&[&driver, &selection], &goal);
        command.arg(format!("--occurs-check={check}"));
        command.envs(stress.then_some(("HERBRAND_GC_STRESS", "1")));
        let actual = output(&mut command);
        let mut lines = actual.lines();
        for Expectation { query, line, .. } in expected {
            let seed = query.split('-').next().and_then(|seed| seed.parse().ok()).unwrap();
            assert_eq!(
                lines.next(),
                Some(*line),
                "{loader}, occurs check {check}, collector stress {stress}, in\n{}",
                generator::program(seed)
            );
        }
    }
}

/// Reads a line of the oracle. A query that ran out of fuel sets no expectation.
fn expectation(line: &str) -> Option<Expectation<'_>> {
    let (line, verdict) = line.rsplit_once(" % ")?;
    let query = line.split(' ').next()?;
    (verdict != "endless").then_some(Expectation { query, line, needs_check: verdict == "cycle" })
}
