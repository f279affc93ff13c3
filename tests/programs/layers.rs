//! The imports of `src/` point one way, and a library reaches the machine only through a context.

use std::fs;
use std::path::{Path, PathBuf};

use fancy_regex::Regex;

use crate::support::{files_in, project};

/// In each list, a module imports only from those before it.
const ORDERS: &[(&str, &[&str])] = &[
    ("", &["kernel", "system", "libraries", "api", "tools"]),
    (
        "kernel",
        &[
            "clock",
            "optimisations",
            "term",
            "syntax",
            "unify",
            "arith",
            "compile",
            "database",
            "vm",
        ],
    ),
    (
        "system",
        &[
            "markup",
            "syntax",
            "stream",
            "message",
            "embedded",
            "engine",
            "callgraph",
            "report",
            "load",
            "builtins",
            "extension",
        ],
    ),
];

/// The engine holds the libraries' states, and a library's context holds the engine.
const ALLOWED: [&str; 2] = ["system::engine", "system::extension"];

struct Source {
    /// The module's path from the root of the crate.
    module: Vec<String>,
    /// Without its comments and its unit tests.
    code: String,
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let expand = |path: PathBuf| if path.is_dir() { rust_files(&path) } else { vec![path] };
    files_in(folder).into_iter().flat_map(expand).collect()
}

fn sources() -> Vec<Source> {
    let root = project("src");
    let source = |path: PathBuf| {
        let name = path.strip_prefix(&root).unwrap().with_extension("");
        let parts = name.iter().map(|part| part.to_string_lossy().into_owned());
        let text = fs::read_to_string(&path).unwrap();
        let lines = text
            .lines()
            .take_while(|&line| line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"));
        Source {
            module: parts.filter(|part| part != "mod").collect(),
            code: lines.collect::<Vec<_>>().join("\n"),
        }
    };
    let all = rust_files(&root).into_iter().map(source);
    all.filter(|source| !["lib", "main"].contains(&&*source.module[0])).collect()
}

/// Every path that the source starts with `crate` or `super`, from the root of the crate.
fn imports(source: &Source) -> Vec<Vec<String>> {
    let path = Regex::new(r"\b(crate|super)((?:::\w+)*)(?:::\{([^}]*))?").unwrap();
    let mut found = Vec::new();
    for parts in path.captures_iter(source.code.as_str()).map(Result::unwrap) {
        let group = parts.get(3).map_or("", |group| group.as_str());
        for item in
            group.split(',').map(str::trim).filter(|item| group.is_empty() == item.is_empty())
        {
            let mut path = source.module.clone();
            for part in format!("{}{}::{item}", &parts[1], &parts[2]).split("::") {
                match part {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "" => {}
                    _ => path.push(part.to_owned()),
                }
            }
            found.extend(Some(path).filter(|path| !path.is_empty()));
        }
    }
    found
}

fn points_the_wrong_way(from: &[String], to: &[String]) -> bool {
    let Some(depth) = from.iter().zip(to).position(|(own, other)| own != other) else {
        return false;
    };
    if [from, to].map(|path| path[..=depth].join("::")) == ALLOWED {
        return false;
    }
    let parent = from[..depth].join("::");
    let Some((_, order)) = ORDERS.iter().find(|(name, _)| *name == parent) else {
        return parent == "libraries";
    };
    // What the root of the crate exports is the API.
    let rank = |name: &str| {
        let position = |name| order.iter().position(|&each| each == name);
        position(name).or(position("api")).unwrap_or_else(|| panic!("{name} has no place"))
    };
    rank(&from[depth]) < rank(&to[depth])
}

fn faults(source: &Source) -> Vec<String> {
    let wrong = imports(source).into_iter().filter(|to| points_the_wrong_way(&source.module, to));
    wrong.map(|to| format!("{} imports {}", source.module.join("::"), to.join("::"))).collect()
}

#[test]
fn imports_point_one_way() {
    assert_eq!(sources().iter().flat_map(faults).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_wrong_import_is_found() {
    let count = |module: &str, code: &str| {
        faults(&Source { module: module.split('/').map(String::from).collect(), code: code.into() })
            .len()
    };
    assert_eq!(count("kernel/vm/poll", "use crate::system::engine::Engine;"), 1);
    assert_eq!(count("kernel/term/heap", "use crate::kernel::{term::Cell, vm::Vm};"), 1);
    assert_eq!(count("system/load", "let all = crate::libraries::ALL;"), 1);
    assert_eq!(count("libraries/fd/queue", "use super::super::tabling::Tables;"), 1);
    assert_eq!(count("libraries/fd/queue", "use crate::{Machine, Term};"), 2);
    assert_eq!(count("libraries/fd/queue", "use super::space; use crate::system::extension;"), 0);
}

/// The workbench unifies in a store of its own, which no machine uses.
#[test]
fn a_library_has_no_way_round_its_context() {
    let way_round = Regex::new(r"\bmut (Engine|Vm|Heap)\b|\bimpl Engine\b").unwrap();
    for Source { module, code } in sources() {
        if module[0] == "libraries" && module.get(1).is_none_or(|name| name != "workbench") {
            assert!(!way_round.is_match(&code).unwrap(), "{}", module.join("::"));
        }
    }
}
