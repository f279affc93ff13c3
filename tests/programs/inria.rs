//! The INRIA suite for ISO Prolog: every case passes, but for those that the standard overrules.

use std::collections::BTreeSet;

use crate::run::{files_in, herbrand, output, project, shared};

/// The cases, as `file:number`, that must not pass, each group with its reason.
const EXCEPTIONS: &[(&[&str], &str)] = &[];

const CASES: usize = 0;

fn run_suite(environment: &[(&str, &str)]) {
    let Some(suite) = shared("conformance/inria") else {
        return;
    };
    let driver = project("tests/programs/inria.pl");
    let mut command = herbrand(&[&driver], "current_prolog_flag(argv, Files), run_tests(Files)");
    let report = output(command.envs(environment.iter().copied()).arg("--").args(files_in(&suite)));

    let excepted: BTreeSet<&str> =
        EXCEPTIONS.iter().flat_map(|(cases, _)| *cases).copied().collect();
    let surprises: Vec<&str> = report
        .lines()
        .filter(|line| {
            let case = line.split(' ').nth(1).unwrap_or_default();
            line.starts_with("pass ") == excepted.contains(case)
        })
        .collect();
    assert!(surprises.is_empty(), "unlisted failures or listed passes:\n{}", surprises.join("\n"));
    assert_eq!(report.lines().count(), CASES);
}

#[test]
fn inria_suite() {
    run_suite(&[]);
}

#[test]
fn inria_suite_collecting_at_every_chance() {
    run_suite(&[("HERBRAND_GC_STRESS", "1")]);
}
