//! Other Prologs and outside files, and skipping a test when one of them is missing.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A path inside the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What `command` prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.stdin(Stdio::null()).output().expect("the command starts");
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    let last_line = text.lines().last().unwrap_or_default();
    let errors = String::from_utf8_lossy(&output.stderr);
    let errors: Vec<&str> = errors.lines().rev().take(20).collect();
    let errors: Vec<&str> = errors.into_iter().rev().collect();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}\nthe last output was: {last_line}",
        output.status,
        errors.join("\n"),
    );
    text
}

/// What GNU Prolog prints while it runs `goal` of `file`, without the messages of loading.
pub fn gprolog(file: &Path, goal: &str) -> String {
    const MARK: &str = "loaded\n";
    let file = file.display();
    let start = format!(
        "catch((consult('{file}'), write(loaded), nl, {goal}), E, (write(E), fail)) -> halt ; halt(1)"
    );
    let text = output(Command::new("gprolog").args(["--init-goal", &start]));
    text.split_once(MARK).expect("the file loads").1.to_owned()
}

/// Passes on something that a test needs. Its absence is an error in CI, and elsewhere a skip.
pub fn needs<T>(what: &str, found: Option<T>) -> Option<T> {
    if found.is_none() {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{what} is missing");
        // The test harness would hide what `eprintln!` prints.
        std::io::stderr().write_all(format!("skipped: {what} is missing\n").as_bytes()).unwrap();
    }
    found
}

pub fn has_peer(name: &str) -> bool {
    needs(name, Command::new(name).arg("--version").output().ok()).is_some()
}

/// A path inside the folder of outside material that lies beside the project.
pub fn shared(path: &str) -> Option<PathBuf> {
    let path = project("../shared").join(path);
    needs(&path.display().to_string(), path.exists().then(|| path.clone()))
}

/// The entries of a directory, in order.
pub fn files_in(directory: &Path) -> Vec<PathBuf> {
    let entries = directory.read_dir().expect("the directory exists");
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty(), "{} is empty", directory.display());
    files.sort();
    files
}
