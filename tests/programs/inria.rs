//! The INRIA suite for ISO Prolog: every case passes, but for those that the standard overrules.

use std::collections::BTreeSet;

use crate::support::{files_in, herbrand, output, project, shared};

/// The cases, as `file:number`, that must not pass, each group with its reason.
const EXCEPTIONS: &[(&[&str], &str)] = &[
    (
        &["atom_codes:11", "number_codes:14"],
        "the character set is the implementation's choice (6.5), and 1000 is a code in Unicode",
    ),
    (
        &["functor-bis:2", "functor-bis:6", "functor-bis:10", "functor-bis:14"],
        "wrong on purpose, as the file says, to test its driver: 8.5.1 gives our results",
    ),
    (&["sub_atom:7"], "it counts Before from 1, and 8.16.3 counts the characters before the part"),
];

const CASES: usize = 441;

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
