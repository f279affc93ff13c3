//! The reference has one row for each predicate, function and flag, and no other rows. It is
//! `docs/predicates.md`, with the section "Predicates" of each other page.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{files_in, herbrand, output, project};

const DIRECTIVES: &str = "Directives";
const FUNCTIONS: &str = "Evaluable functions";
const FLAGS: &str = "Flags";

/// Each starts with its heading.
fn sections() -> Vec<String> {
    let mut sections = Vec::new();
    for path in files_in(&project("docs")).into_iter().filter(|path| path.is_file()) {
        let page = fs::read_to_string(&path).unwrap();
        let counts =
            |text: &&str| path.ends_with("predicates.md") || text.starts_with("Predicates\n");
        sections.extend(page.split("\n## ").skip(1).filter(counts).map(String::from));
    }
    sections
}

/// The name and arity of each row under the headings that `wanted` accepts.
fn rows(wanted: impl Fn(&str) -> bool) -> Vec<(String, usize)> {
    let sections = sections();
    let sections = sections.iter().filter(|text| wanted(text.lines().next().unwrap()));
    let rows = sections.flat_map(|text| text.lines()).filter_map(|line| line.strip_prefix("| `"));
    rows.map(|row| {
        let (head, meaning) = row.split_once("` | ").expect("a row has two cells");
        assert!(meaning.ends_with(". |"), "the meaning of {head} is not a sentence");
        let (name, arity) = match head.split_once('(') {
            Some((name, arguments)) => (name, arguments.split(", ").count()),
            None => (head, 0),
        };
        (name.trim_matches('\'').replace("\\|", "|"), arity)
    })
    .collect()
}

/// `documented` holds, once each, just the lines that `goal` prints.
fn assert_complete(documented: Vec<String>, goal: &str) {
    let actual = output(&mut herbrand(&[], goal));
    let actual: BTreeSet<&str> = actual.lines().collect();
    let mut listed = BTreeSet::new();
    for entry in &documented {
        assert!(listed.insert(entry.as_str()), "{entry} has two rows");
    }
    let (missing, stale) = (&actual - &listed, &listed - &actual);
    assert!(missing.is_empty() && stale.is_empty(), "no row: {missing:?}\nnot defined: {stale:?}");
}

#[test]
fn predicates() {
    let rows = rows(|heading| ![DIRECTIVES, FUNCTIONS, FLAGS].contains(&heading));
    assert_complete(
        rows.iter().map(|(name, arity)| format!("{name}/{arity}")).collect(),
        "forall(built_in_predicate(Name/Arity), format('~a/~d~n', [Name, Arity]))",
    );
}

#[test]
fn help_has_every_row() {
    let shown = output(&mut herbrand(&[], "apropos('')"));
    assert_eq!(shown.lines().count(), 2 * rows(|_| true).len());
}

#[test]
fn flags() {
    assert_complete(
        rows(|heading| heading == FLAGS).into_iter().map(|(name, _)| name).collect(),
        "forall(current_prolog_flag(Flag, _), writeln(Flag))",
    );
}

/// Functions cannot be enumerated, so this tries every name that the page or their table holds.
#[test]
fn functions() {
    let rows = rows(|heading| heading == FUNCTIONS);
    let table = fs::read_to_string(project("src/kernel/arith/function.rs")).unwrap();
    let mut names: Vec<String> = table.split('"').skip(1).step_by(2).map(String::from).collect();
    names.extend(rows.iter().map(|(name, _)| name.replace('\\', "\\\\")));
    assert_complete(
        rows.iter().map(|(name, arity)| format!("{name}/{arity}")).collect(),
        &format!(
            "forall(( member(Name, ['{}']), member(Arguments, [[], [1], [1, 1], [1, 1, 1]]),
                      Function =.. [Name|Arguments], length(Arguments, Arity),
                      catch(_ is Function, error(Error, _), Error \\= type_error(evaluable, _)) ),
                    format('~a/~d~n', [Name, Arity]))",
            names.join("', '")
        ),
    );
}
