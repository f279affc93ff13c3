//! The systems under comparison, and the command that makes each run a goal of a program.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

/// One column of a table: a Prolog system with its setting of the occurs check.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum System {
    Herbrand,
    HerbrandChecked,
    /// Runs the program's twin, which has `is/2` in place of its constraints.
    HerbrandTwin,
    Swi,
    SwiChecked,
    Gplc,
}

const NATIVE: &str = "native";

/// Makes a native executable run the goal in its first argument.
const GPLC_MAIN: &str = "
:- initialization((argument_value(1, Text),
                   read_term_from_atom(Text, Goal, [end_of_term(eof)]),
                   (call(Goal) -> halt ; halt(1)))).
";

impl System {
    pub fn title(self) -> &'static str {
        match self {
            Self::Herbrand => "Herbrand",
            Self::HerbrandChecked => "Herbrand checked",
            Self::HerbrandTwin => "with is/2",
            Self::Swi => "swipl -O",
            Self::SwiChecked => "swipl -O checked",
            Self::Gplc => "gplc",
        }
    }

    pub fn checks_occurrences(self) -> bool {
        matches!(self, Self::HerbrandChecked | Self::SwiChecked)
    }

    pub fn is_installed(self, herbrand: &Path) -> bool {
        Command::new(self.executable(herbrand)).arg("--version").output().is_ok()
    }

    fn executable(self, herbrand: &Path) -> &Path {
        match self {
            Self::Herbrand | Self::HerbrandChecked | Self::HerbrandTwin => herbrand,
            Self::Swi | Self::SwiChecked => Path::new("swipl"),
            Self::Gplc => Path::new("gplc"),
        }
    }

    /// Compiles `program` into `scratch`, if this system compiles ahead of time.
    pub fn build(self, program: &Path, scratch: &Path) -> io::Result<()> {
        if self != Self::Gplc {
            return Ok(());
        }
        let source = scratch.join("main.pl");
        let prelude =
            fs::read_to_string(program.with_file_name("gnu_prelude.txt")).unwrap_or_default();
        let text = fs::read_to_string(program)?.replace(":- use_module(library(clpfd)).", "");
        fs::write(&source, prelude + &text + GPLC_MAIN)?;
        let output = Command::new("gplc")
            .args(["--no-top-level", "-o"])
            .args([scratch.join(NATIVE), source])
            .output()?;
        if output.status.success() {
            Ok(())
        } else {
            Err(io::Error::other(format!("gplc cannot compile {}", program.display())))
        }
    }

    /// The command that loads `program`, runs `goal` once and exits.
    pub fn command(
        self,
        herbrand: &Path,
        program: Option<&Path>,
        goal: &str,
        scratch: &Path,
    ) -> Command {
        if self == Self::Gplc {
            let mut command = Command::new(scratch.join(NATIVE));
            command.arg(goal);
            return command;
        }
        let mut command = Command::new(self.executable(herbrand));
        if matches!(self, Self::Swi | Self::SwiChecked) {
            command.args(["-O", "-q", "-f", "none", "-t", "halt"]);
            // This program takes lists apart as '.'/2.
            if program.is_some_and(|path| path.ends_with("reducer.pl")) {
                command.arg("--traditional");
            }
            // This one holds a large file's rows.
            if program.is_some_and(|path| path.ends_with("csv_whole.pl")) {
                command.arg("--stack-limit=8g");
            }
        }
        match self {
            Self::HerbrandChecked => command.arg("--occurs-check=true"),
            Self::SwiChecked => command.args(["-g", "set_prolog_flag(occurs_check, true)"]),
            _ => &mut command,
        };
        command.args(["-g", goal]).args(
            program
                .map(|path| if self == Self::HerbrandTwin { twin(path) } else { path.to_owned() }),
        );
        command
    }
}

pub fn twin(program: &Path) -> PathBuf {
    program.with_extension("twin")
}
