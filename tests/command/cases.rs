//! The programs under `tests/cases/`. The opening comment of each says how to run it and what it
//! must do:
//!
//! | line | meaning |
//! | --- | --- |
//! | `% Options:` | Command-line options. |
//! | `% Prints:` | The last line that `herbrand OPTIONS FILE -g main` prints, exiting with 0. |
//! | `% Run:` | The whole argument list instead, with `FILE` for the program's path. |
//! | `% Input:` | A line of standard input. There may be several. |
//! | `% Must say:`, `% Must not say:` | A regular expression over both output streams. |
//! | `% Exit:` | The exit status, or `not 0`. |
//!
//! `HERBRAND_CASE=text` runs only the programs whose path contains that text.

use std::path::Path;

use fancy_regex::Regex;

use crate::support::{Folder, files_in, project};

const FILE: &str = "case.pl";

/// What the program got wrong, if anything.
fn fault(path: &Path) -> Option<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let header = |name: &str| -> Vec<&str> {
        let prefix = format!("% {name}: ");
        text.lines().filter_map(|line| line.strip_prefix(&prefix)).collect()
    };
    let usual = format!("{} FILE -g main", header("Options").join(" "));
    let args = shlex::split(header("Run").first().unwrap_or(&&*usual)).expect("the quotes match");
    let args: Vec<&str> = args.iter().map(|arg| if arg == "FILE" { FILE } else { arg }).collect();
    let input: String = header("Input").iter().map(|line| format!("{line}\n")).collect();
    let run = Folder::with(&[(FILE, &text)]).pipe(&args, &input);

    // A message may quote the program's own comments, which prove nothing.
    let comments: Vec<&str> = text.lines().filter(|line| line.starts_with("% ")).collect();
    let lines = run.stdout.lines().chain(run.stderr.lines());
    let lines = lines.filter(|line| !comments.iter().any(|comment| line.contains(comment)));
    let said = lines.collect::<Vec<_>>().join("\n").replace(FILE, "");
    let says = |pattern: &str| Regex::new(pattern).unwrap().is_match(&said).unwrap();
    let holds = |name: &str, value: &str| match name {
        "Prints" => run.status == 0 && run.stdout.lines().last() == Some(value),
        "Must say" => says(value),
        "Must not say" => !says(value),
        _ if value == "not 0" => run.status != 0,
        _ => run.status.to_string() == value,
    };
    let demands = ["Prints", "Must say", "Must not say", "Exit"];
    let demands: Vec<_> =
        demands.iter().flat_map(|&name| header(name).into_iter().map(move |v| (name, v))).collect();
    assert!(!demands.is_empty(), "{} demands nothing", path.display());
    let (name, value) = demands.into_iter().find(|&(name, value)| !holds(name, value))?;
    Some(format!("{}\n{name}: {value}\nstatus {}\n{said}\n", path.display(), run.status))
}

fn check(folder: &str) {
    let wanted = std::env::var("HERBRAND_CASE").unwrap_or_default();
    let paths = files_in(&project("tests/cases").join(folder));
    let paths = paths.iter().filter(|path| path.to_string_lossy().contains(&wanted));
    let faults: Vec<String> = paths.filter_map(|path| fault(path)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

macro_rules! folders {
    ($($folder:ident)*) => {$(
        #[test]
        fn $folder() {
            check(stringify!($folder));
        }
    )*};
}

folders!(answers files guarantees logic teaching);
