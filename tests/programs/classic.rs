//! The 16 classic programs print what GNU Prolog prints, with the occurs check off and on.

#[path = "../../benches/peers/classic.rs"]
mod programs;

use crate::support::{gprolog, has_peer, herbrand, needs, output};

#[test]
fn classic_programs_print_what_gnu_prolog_prints() {
    let Some(directory) = needs("gprolog-doc", programs::directory()) else {
        return;
    };
    if !has_peer("gprolog") {
        return;
    }
    let scratch = tempfile::tempdir().unwrap();
    for (name, _) in programs::PROGRAMS {
        let file = programs::prepare(&directory, name, scratch.path()).unwrap();
        let goal = match name {
            // Its own report is all timings.
            "nrev" => "findall(I, between(1, 30, I), L), nrev(L, R), write(R), nl",
            _ => "benchmark(true)",
        };
        let expected = gprolog(&file, goal);
        for check in ["--occurs-check=false", "--occurs-check=true"] {
            assert_eq!(output(herbrand(&[&file], goal).arg(check)), expected, "{name} {check}");
        }
    }
}
