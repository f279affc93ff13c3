//! Rich programs do the same whether they are called, asserted or compiled, cold or warm.

use std::fs;
use std::path::Path;

use super::{PROGRAMS_IN_A_FILE, generator, seeds};
use crate::support::{herbrand, output, project};

#[test]
fn rich_programs_mean_the_same_in_every_form() {
    let seeds: Vec<u64> = seeds().collect();
    let scratch = tempfile::tempdir().unwrap();
    for batch in seeds.chunks(PROGRAMS_IN_A_FILE) {
        let programs = scratch.path().join("programs.pl");
        let text: String = batch.iter().map(|&seed| generator::rich_program(seed)).collect();
        fs::write(&programs, text).unwrap();
        for check in [false, true] {
            check_forms(&programs, batch.len(), check);
        }
    }
}

fn check_forms(programs: &Path, count: usize, check: bool) {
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
    let forms = [
        ("load_consulted", false),
        ("load_asserted", false),
        ("load_consulted", true),
        ("load_templated", false),
        ("load_warm_consulted", false),
        ("load_warm_asserted", false),
    ];
    // The last four are slow, so they take turns with the occurs check.
    let slow = if check { &forms[2..4] } else { &forms[4..] };
    for &(loader, stress) in forms[..2].iter().chain(slow) {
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
