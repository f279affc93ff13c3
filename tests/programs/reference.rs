//! `docs/predicates.md` has one row for each predicate, function and flag, and no other rows.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{herbrand, output, project};

const DIRECTIVES: &str = "Directives";
const FUNCTIONS: &str = "Evaluable functions";
const FLAGS: &str = "Flags";

/// The name and arity of each row under the headings that `wanted` accepts.
fn rows(wanted: impl Fn(&str) -> bool) -> Vec<(String, usize)> {
    let page = fs::read_to_string(project("docs/predicates.md")).unwrap();
    let sections = page.split("\n## ").skip(1).filter(|text| wanted(text.lines().next().unwrap()));
    let rows = sections.flat_map(str::lines).filter_map(|line| line.strip_prefix("| `"));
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
        "forall('$visible_predicate'(Name, Arity), format('~a/~d~n', [Name, Arity]))",
    );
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
    let table = fs::read_to_string(project("src/arith/function.rs")).unwrap();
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
