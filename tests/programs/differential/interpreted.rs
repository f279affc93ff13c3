//! Rich programs do the same compiled, in the shared interpreter under each of its observers, and
//! with the profiler's probes. `explained.rs` has the search trees.

use super::generator;
use crate::support::{Folder, herbrand, output, project, seeds};

#[test]
fn observing_a_rich_program_changes_nothing() {
    for seed in seeds(4) {
        let program = generator::rich_program(seed);
        let folder = Folder::with(&[("program.pl", &program)]);
        let run = |goal: &str| {
            let files = ["driver", "forms", "interpreted"]
                .map(|name| project(&format!("tests/programs/differential/{name}.pl")));
            let path = folder.path("program.pl");
            let goal = format!("load_consulted('{}'), {goal}", path.display());
            let mut command = herbrand(&files.each_ref().map(AsRef::as_ref), &goal);
            output(command.arg(format!("--occurs-check={}", seed % 2 == 0)))
        };
        let compiled = run("answer_all");
        let queries: Vec<_> = compiled.lines().filter_map(|line| line.split(' ').next()).collect();
        assert!(!queries.is_empty(), "no query ended in\n{program}");
        for way in ["depth_limit", "tracer", "proofs", "failure", "profiler"] {
            let each = format!("member(Id, [{}])", queries.join(","));
            let observed = run(&format!("forall({each}, (observed({way}, answer(Id)), nl))"));
            assert_eq!(observed, compiled, "{way}, for seed {seed} in\n{program}");
        }
    }
}
