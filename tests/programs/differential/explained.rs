//! On generated programs, search trees and proofs have the engine's answers and effects, in order.

use super::generator;
use crate::support::{Folder, herbrand, output, project, seeds};

#[test]
fn trees_and_proofs_have_the_answers_of_the_engine() {
    let mut with_several_answers = 0;
    for seed in seeds(2) {
        let program = generator::program(seed);
        let folder = Folder::with(&[("program.pl", &program)]);
        let [driver, checker] = ["driver", "explained"]
            .map(|name| project(&format!("tests/programs/differential/{name}.pl")));
        let mut command = herbrand(&[&driver, &checker, &folder.path("program.pl")], "compare_all");
        let report = output(command.arg(format!("--occurs-check={}", seed % 2 == 0)));
        for line in report.lines() {
            assert!(line.starts_with("same("), "{line} for seed {seed} in\n{program}");
            with_several_answers += usize::from(!["same(0)", "same(1)"].contains(&line));
        }
    }
    assert!(with_several_answers > 0, "no query showed the order of its answers");
}
