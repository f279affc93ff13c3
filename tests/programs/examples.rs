//! The programs in `prolog/examples` print what their comments promise.

use crate::support::{herbrand, output, project};

fn run(name: &str, occurs_check: bool) -> String {
    let file = project(&format!("prolog/examples/{name}.pl"));
    output(herbrand(&[&file], "main").arg(format!("--occurs-check={occurs_check}")))
}

#[test]
fn family() {
    let expected = "Grandparents of ares: [cronus,rhea]\n\
                    Siblings of zeus: [hades,hera]\n\
                    Ancestors of athena: [cronus,gaia,rhea,zeus]\n";
    assert_eq!(run("family", false), expected);
}

#[test]
fn queens() {
    let text = run("queens", false);
    let columns: Vec<usize> = text.lines().filter_map(|row| Some(row.find('Q')? / 2 + 1)).collect();
    assert_eq!(columns, [4, 2, 7, 3, 6, 8, 5, 1]);
    assert!(text.ends_with("\n92 solutions\n"), "{text}");
}

#[test]
fn type_checker_needs_the_check() {
    let typed = "identity : A->A\nconstant : A->B->A\ncompose : (A->B)->(C->A)->C->B\n";
    assert_eq!(run("type_checker", true), format!("{typed}self_application has no type\n"));
    assert_eq!(
        run("type_checker", false),
        format!("{typed}self_application is accepted, with an infinite type\n")
    );
}

#[test]
fn tableau_needs_the_check() {
    let verdicts = |occurs_check| -> Vec<bool> {
        run("tableau", occurs_check).lines().map(|line| line.ends_with(": proved")).collect()
    };
    assert_eq!(verdicts(true), [true, true, false]);
    assert_eq!(verdicts(false), [true, true, true]);
}

#[test]
fn fractions() {
    let denominators = ["25", "757", "763309", "873960180913", "1527612795642093418846225"];
    let lines = denominators.map(|denominator| format!("  + 1/{denominator}\n")).concat();
    assert_eq!(run("fractions", false), format!("5r121 is about 0.04132231404958677686\n{lines}"));
}
