//! The benchmark's applications give the right answers at a small size.

use std::process::Command;

use crate::support::{files_in, has_peer, herbrand, output, project};

/// Each program, a size, and part of a line whose answer is known independently.
const KNOWN: [(&str, u32, &str); 8] = [
    ("atlas", 1, "Baland, Dormark and Kelland."),
    ("compiler", 1, "prints [7,16]"),
    ("equations", 1, "x^4-5*x^2+6=0 has 4 candidates, and the roots [-1732,-1414,1414,1732]"),
    ("induction", 1, "ancestor(A,B) :- father(A,C),ancestor(C,B)."),
    ("lambda_terms", 6, "typed terms: [1,2,9,40]"),
    ("planner", 3, "states, 7 steps"),
    ("provers", 3, "theorem-201]"),
    ("rewriting", 4, "12 elements, by order [1-1,2-3,3-8]"),
];

#[test]
fn known_answers_and_swi_prologs() {
    let folder = project("benches/programs/applications");
    assert_eq!(files_in(&folder).iter().filter(|path| path.is_file()).count(), KNOWN.len());
    for (name, size, line) in KNOWN {
        let (file, goal) = (folder.join(format!("{name}.pl")), format!("run({size})"));
        let printed = output(&mut herbrand(&[&file], &goal));
        assert!(printed.contains(line), "{name} does not print `{line}`:\n{printed}");
        if has_peer("swipl") {
            let mut swipl = Command::new("swipl");
            swipl.args(["-O", "-f", "none", "-g", &goal, "-t", "halt"]).arg(&file);
            assert_eq!(printed, output(&mut swipl), "{name}");
        }
    }
}
