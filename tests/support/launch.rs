//! Starting the `herbrand` command, alone or in a temporary folder of source files.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Herbrand with these arguments, and with nothing of the environment that changes what it does.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_herbrand"));
    command.args(args).env_remove("HERBRAND_DIALECT");
    command
}

/// Herbrand, about to load `files` and run `goal`.
pub fn herbrand(files: &[&Path], goal: &str) -> Command {
    let mut command = command(&[]);
    command.args(files).args(["-g", goal]);
    command
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    /// The folder is also its home, where the history goes.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = command(args);
        command.current_dir(self.0.path()).env("HOME", self.0.path());
        command.env("TERM", "xterm").env_remove("NO_COLOR");
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.pipe(args, "")
    }

    /// Runs with `input` as standard input.
    pub fn pipe(&self, args: &[&str], input: &str) -> Run {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_bytes()).and_then(|()| file.rewind()).unwrap();
        Run::of(self.command(args).stdin(file))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("no signal ends it");
        Self { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Asserts that it printed just this, had nothing to report, and succeeded.
    #[track_caller]
    pub fn prints(&self, expected: &str) {
        assert_eq!((&*self.stdout, &*self.stderr, self.status), (expected, "", 0));
    }

    /// Asserts the exit status, and a part of the messages.
    #[track_caller]
    pub fn reports(&self, status: i32, part: &str) -> &Self {
        assert!(self.status == status && self.stderr.contains(part), "{self:#?}");
        self
    }
}

/// Runs with no files at hand.
pub fn run(args: &[&str]) -> Run {
    Folder::with(&[]).run(args)
}

/// Loads `program` as `p.pl`, and runs `goal`.
pub fn run_program(program: &str, goal: &str) -> Run {
    Folder::with(&[("p.pl", program)]).run(&["p.pl", "-g", goal])
}
