//! Rich programs do the same whether they are called, asserted or compiled, cold or warm.

use std::fs;
use std::path::Path;

use super::{PROGRAMS_IN_A_FILE, generator, seeds};
use crate::support::{herbrand, output, project};

/// The predicate of `forms.pl` or `driver.pl` that loads a program, and whether to collect at
/// every chance.
type Form = (&'static str, bool);

#[test]
fn rich_programs_mean_the_same_consulted_and_asserted() {
    check_seeds(seeds(), &[("load_consulted", false), ("load_asserted", false)]);
}

#[test]
fn rich_programs_mean_the_same_warm_and_under_stress() {
    let forms = [
        ("load_consulted", true),
        ("load_templated", false),
        ("load_warm_consulted", false),
        ("load_warm_asserted", false),
    ];
    // These are slow.
    check_seeds(seeds().step_by(7), &forms);
}

fn check_seeds(seeds: impl Iterator<Item = u64>, forms: &[Form]) {
    let seeds: Vec<u64> = seeds.collect();
    let scratch = tempfile::tempdir().unwrap();
    for batch in seeds.chunks(PROGRAMS_IN_A_FILE) {
        let programs = scratch.path().join("programs.pl");
        let text: String = batch.iter().map(|&seed| generator::rich_program(seed)).collect();
        fs::write(&programs, text).unwrap();
        for check in [false, true] {
            check_forms(&programs, batch.len(), check, forms);
        }
    }
}

fn check_forms(programs: &Path, count: usize, check: bool, forms: &[Form]) {
    let run = |loader: &str, goal: &str, stress: bool| {
        let [driver, forms] = ["driver", "forms"]
            .map(|name| project(&format!("tests/programs/differential/{name}.pl")));
        let goal = format!(
            "set_prolog_flag(double_quotes, string), {loader}('{}'), {goal}",
            programs.display()
        );
        let mut command = herbrand(&[&driver, &forms], &goal);
        command.arg(format!("--occurs-check={check}"));
        output(command.envs(stress.then_some(("HERBRAND_GC_STRESS", "1"))))
    };
    let called = run("load_called", "answer_all", false);
    let queries: Vec<&str> = called.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(queries.len() > 8 * count, "too few queries ended:\n{called}");
    let goal = format!("forall(member(Id, [{}]), (prime(Id), answer(Id), nl))", queries.join(","));
    for &(loader, stress) in forms {
        let actual = run(loader, &goal, stress);
        let mut lines = actual.lines();
        for expected in called.lines() {
            let seed = expected.split('-').next().and_then(|seed| seed.parse().ok()).unwrap();
            assert_eq!(
                lines.next(),
                Some(expected),
                "{loader}, occurs check {check}, collector stress {stress}, in\n{}",
                generator::rich_program(seed)
            );
        }
    }
}
