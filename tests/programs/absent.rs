//! `docs/absent.md` lists what SWI-Prolog's libraries have and those here lack, and nothing more.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::support::{files_in, has_peer, herbrand, output, project, run, run_program};

/// Each `name/arity` and `library(name)` in the table.
fn listed() -> BTreeSet<String> {
    let page = fs::read_to_string(project("docs/absent.md")).unwrap();
    let cells =
        page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("` | ")?.0));
    let expand = |entry: &str| match entry.rsplit_once('/').filter(|_| !entry.ends_with(')')) {
        Some((name, arities)) => {
            arities.split(',').map(|arity| format!("{name}/{arity}")).collect()
        }
        None => vec![entry.to_owned()],
    };
    cells.flat_map(|cell| cell.split("` `")).flat_map(expand).collect()
}

fn libraries() -> Vec<String> {
    const WITHOUT_A_FILE: [&str; 7] =
        ["apply_macros", "dialect", "help", "make", "pldoc", "prolog_stack", "system"];
    let mut names = WITHOUT_A_FILE.map(String::from).to_vec();
    for (folder, prefix) in [("", ""), ("compat", ""), ("dcg", "dcg/")] {
        let files =
            files_in(&project("prolog/lib").join(folder)).into_iter().filter(|path| path.is_file());
        names.extend(files.map(|path| format!("{prefix}{}", path.file_stem().unwrap().display())));
    }
    names
}

fn offered() -> BTreeSet<String> {
    let goal = "forall(built_in_predicate(Name/Arity), format('~a/~d~n', [Name, Arity]))";
    let libraries = libraries().into_iter().map(|name| format!("library({name})"));
    output(&mut herbrand(&[], goal)).lines().map(String::from).chain(libraries).collect()
}

#[test]
fn every_library_loads() {
    let goal =
        format!("forall(member(L, ['{}']), use_module(library(L), []))", libraries().join("', '"));
    run(&["-g", &goal]).prints("");
}

#[test]
fn nothing_listed_is_offered() {
    assert_eq!(&listed() & &offered(), BTreeSet::new());
}

#[test]
fn every_export_of_a_namesake_is_offered_or_listed() {
    if !has_peer("swipl") {
        return;
    }
    // These share only their names with SWI-Prolog's.
    let names: Vec<_> = (libraries().into_iter())
        .filter(|name| !["explain", "streams"].contains(&name.as_str()))
        .collect();
    let goal = format!(
        "forall(( member(Library, ['{}']), exists_source(library(Library)),
                  source_exports(library(Library), Name/Arity), \\+ sub_atom(Name, 0, _, _, $) ),
                format('~a/~d~n', [Name, Arity]))",
        names.join("', '")
    );
    let exports = output(Command::new("swipl").args(["-g", &goal, "-t", "halt"]));
    let exports: BTreeSet<String> = exports.lines().map(String::from).collect();
    assert!(exports.len() > 500);
    assert_eq!(&(&exports - &offered()) - &listed(), BTreeSet::new());
}

#[test]
fn a_call_or_an_import_gets_the_advice() {
    run(&["-g", "thread_create(true, _)"])
        .reports(2, "absent from Herbrand. A machine has one thread");
    run_program(":- use_module(library(pcre)).", "true")
        .reports(2, "absent from Herbrand. There are no");
    assert!(!run(&["-g", "thread_create(true)"]).stderr.contains("absent"));
    run_program(":- module(m, []).\nsend_signal(_).", "send_signal(1)")
        .reports(2, "the module `m` defines it");
}
