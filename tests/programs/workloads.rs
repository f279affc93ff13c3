//! The benchmark workloads give SWI-Prolog's answers at a small size.

use std::path::Path;
use std::process::Command;

use crate::support::{files_in, has_peer, herbrand, output, project, shared};

fn agree(directory: &Path, size: u32, occurs_check: bool) {
    let goal = format!("set_prolog_flag(occurs_check, {occurs_check}), run({size})");
    for file in files_in(directory) {
        let mut swipl = Command::new("swipl");
        let expected = output(swipl.args(["-f", "none", "-g", &goal, "-t", "halt"]).arg(&file));
        assert_eq!(output(&mut herbrand(&[&file], &goal)), expected, "{file:?}: {goal}");
    }
}

#[test]
fn shared_workloads() {
    if let Some(workloads) = shared("workloads")
        && has_peer("swipl")
    {
        for directory in ["occurs", "scale", "tabling"].map(|name| workloads.join(name)) {
            agree(&directory, 300, false);
            agree(&directory, 300, true);
        }
    }
}

#[test]
fn benchmark_programs() {
    if has_peer("swipl") {
        agree(&project("benches/programs/other"), 3, false);
        agree(&project("benches/programs/occurs"), 200, true);
    }
}

#[test]
fn everyday_programs() {
    if has_peer("swipl") {
        agree(&project("benches/programs/everyday"), 2, false);
    }
}
