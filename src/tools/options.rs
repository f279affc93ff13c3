//! The words of the command line.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::reports::Format;
use crate::api::console::{Console, DEFAULT_MEMORY_LIMIT};
use crate::{Builder, Dialect, Machine, OccursCheck};

const LEAST_MEMORY: usize = 1 << 20;

const EXIT_STATUSES: &str = "\
With no goal, queries are read at a prompt, or from standard input if that is not a terminal.

Exit status: 0 for success, 1 for a failed goal or test, 2 for an uncaught error, a missing file,
bad usage or an error while loading; halt(N) gives N.";

/// A subcommand counts only as the first word, so `herbrand a.pl unify` loads `unify.pl`.
#[derive(Parser)]
#[command(name = "herbrand", version, about, long_about = None, after_help = EXIT_STATUSES)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub(super) struct Command {
    #[command(flatten)]
    pub(super) run: RunOptions,

    #[command(subcommand)]
    pub(super) tool: Option<Tool>,
}

#[derive(Subcommand)]
pub(super) enum Tool {
    /// Find the most general unifier of some equations, or why there is none
    #[cfg(not(no_libraries))]
    Unify(super::unify::UnifyOptions),
    /// Show what the occurs check costs a goal, and whether the goal needs it
    Compare(super::compare::CompareOptions),
}

#[derive(Args)]
pub(super) struct RunOptions {
    /// Prolog files to consult, in order; `.pl` may be left out
    #[arg(value_name = "FILE", allow_negative_numbers = true)]
    pub(super) files: Vec<OsString>,

    /// Run GOAL once after loading, then exit; may be repeated
    #[arg(short = 'g', long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    pub(super) goals: Vec<String>,

    /// Show the prompt after the goals instead of exiting
    #[arg(short, long)]
    pub(super) interactive: bool,

    /// When the run ends, report the calls, choice points and time of each predicate
    #[arg(long)]
    pub(super) profile: bool,

    /// The same, and write the sampled stacks to FILE, folded for a flame graph
    #[arg(long, value_name = "FILE")]
    pub(super) profile_stacks: Option<std::path::PathBuf>,

    /// What a unification that would make a cyclic term does
    #[arg(long, value_name = "MODE", default_value = "false", overrides_with = "occurs_check")]
    occurs_check: CheckMode,

    #[command(flatten)]
    machine: MachineOptions,

    /// End the run after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, overrides_with = "time_limit")]
    pub(super) time_limit: Option<f64>,

    /// Deny the program all files and the environment; the files named here still load
    #[arg(long)]
    no_file_access: bool,

    /// Words for the program, which finds them in the flag `argv`
    #[arg(value_name = "ARG", last = true)]
    arguments: Vec<OsString>,

    #[command(flatten)]
    pub(super) testing: TestOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Testing and checking")]
pub(super) struct TestOptions {
    /// Run the unit tests in TESTS, which the other files cannot change; may be repeated
    #[arg(long, value_name = "TESTS", conflicts_with_all = ["goals", "interactive"])]
    pub(super) test: Vec<OsString>,

    /// Fail a test that takes longer [default: 10 with --test, or else no limit]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, overrides_with = "test_timeout")]
    pub(super) test_timeout: Option<f64>,

    /// Write a report on the tests, or with --check on the files, to standard output
    #[arg(long, value_name = "FORMAT", overrides_with = "report", conflicts_with = "interactive")]
    pub(super) report: Option<Format>,

    /// Write the report to FILE instead
    #[arg(long, value_name = "FILE", requires = "report", overrides_with = "report_file")]
    pub(super) report_file: Option<PathBuf>,

    /// List the clauses that were never entered or never succeeded
    #[arg(long)]
    pub(super) coverage: bool,

    /// Write the coverage of clauses to FILE, as LCOV
    #[arg(long, value_name = "FILE", overrides_with = "lcov")]
    pub(super) lcov: Option<PathBuf>,

    /// Only load the files, running no directive but declarations, and list their faults
    #[arg(long, requires = "files")]
    #[arg(conflicts_with_all = ["goals", "interactive", "test", "test_timeout", "coverage", "lcov"])]
    #[arg(conflicts_with_all = ["profile", "profile_stacks"])]
    pub(super) check: bool,
}

impl TestOptions {
    pub(super) fn counts_clauses(&self) -> bool {
        self.coverage || self.lcov.is_some()
    }
}

/// The options of every command that runs a program.
#[derive(Args, Clone)]
pub(super) struct MachineOptions {
    /// The most memory for the program's data, such as 512M or 4G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    #[arg(overrides_with = "memory_limit")]
    memory_limit: Option<usize>,

    /// Whose habits to follow where Prolog systems differ [default: $HERBRAND_DIALECT, or iso]
    #[arg(long, value_name = "NAME", overrides_with = "dialect")]
    dialect: Option<DialectName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum CheckMode {
    /// It succeeds
    False,
    /// It fails
    True,
    /// It raises an error
    Error,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum DialectName {
    /// The ISO standard
    Iso,
    /// SWI-Prolog: double quotes make strings, and more
    Swi,
}

/// The dialect of the option, or else that of the environment.
pub(super) fn dialect(option: Option<DialectName>) -> Result<Dialect, String> {
    const VARIABLE: &str = "HERBRAND_DIALECT";
    let name = match (option, std::env::var_os(VARIABLE).filter(|value| !value.is_empty())) {
        (Some(name), _) => name,
        (None, None) => DialectName::Iso,
        (None, Some(value)) => DialectName::from_str(&value.to_string_lossy(), false)
            .map_err(|_| format!("{VARIABLE} is `{}`, but must be iso or swi", value.display()))?,
    };
    Ok(match name {
        DialectName::Iso => Dialect::Iso,
        DialectName::Swi => Dialect::Swi,
    })
}

impl MachineOptions {
    /// A fresh machine with these options and `settings`, or why there can be none.
    pub(super) fn console(&self, settings: impl Fn(Builder) -> Builder) -> Result<Console, String> {
        /// The limit for want of the default, which is the same for all machines of a comparison.
        static REDUCED: OnceLock<usize> = OnceLock::new();
        let dialect = dialect(self.dialect)?;
        let build =
            |bytes| settings(Machine::builder().dialect(dialect).memory_limit(bytes)).build();
        let mut bytes =
            self.memory_limit.or(REDUCED.get().copied()).unwrap_or(DEFAULT_MEMORY_LIMIT);
        let mut machine = build(bytes);
        if machine.is_err() && self.memory_limit.is_none() {
            while bytes > LEAST_MEMORY && build(bytes).is_err() {
                bytes /= 2;
            }
            // Clauses and atoms need room beside the reserved ranges.
            bytes = *REDUCED.get_or_init(|| LEAST_MEMORY.max(bytes / 2));
            machine = build(bytes);
        }
        let advice =
            if bytes > LEAST_MEMORY { "lower --memory-limit" } else { "raise `ulimit -v`" };
        let refusal = |error| format!("cannot reserve room for {bytes} bytes ({error}); {advice}");
        Ok(Console::new(machine.map_err(refusal)?, super::draw::draw))
    }
}

impl RunOptions {
    pub(super) fn console(&self) -> Result<Console, String> {
        let check = match self.occurs_check {
            CheckMode::False => OccursCheck::False,
            CheckMode::True => OccursCheck::True,
            CheckMode::Error => OccursCheck::Error,
        };
        if self.testing.check && self.testing.report.is_some_and(|it| it != Format::Json) {
            return Err("with --check, the only format of --report is json".to_owned());
        }
        let settings =
            |builder: Builder| builder.occurs_check(check).file_access(!self.no_file_access);
        let mut console = self.machine.console(settings)?;
        console.set_arguments(
            self.arguments.iter().map(|word| word.to_string_lossy().into()).collect(),
        );
        Ok(console)
    }

    /// After a file that begins with `#!`, the other plain words are the program's.
    pub(super) fn separate_script_arguments(&mut self) {
        let runs_script = !self.testing.check && self.testing.test.is_empty();
        if runs_script && self.files.len() > 1 && is_script(Path::new(&self.files[0])) {
            self.arguments.splice(..0, self.files.drain(1..));
        }
    }
}

fn is_script(path: &Path) -> bool {
    // Looking into anything but a regular file would use up its first bytes.
    let found =
        [path.to_owned(), path.with_added_extension("pl")].into_iter().find(|p| p.is_file());
    let mut start = [0; 2];
    let file = found.and_then(|path| std::fs::File::open(path).ok());
    file.is_some_and(|mut file| file.read_exact(&mut start).is_ok()) && start == *b"#!"
}

fn parse_seconds(text: &str) -> Result<f64, String> {
    const LONGEST: f64 = 1e9;
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    (seconds.filter(|&seconds| seconds > 0.0 && seconds <= LONGEST))
        .ok_or_else(|| "expected a number of seconds above 0, as in 2.5".into())
}

/// A number of bytes, with an optional unit that counts in powers of 1024.
fn parse_size(text: &str) -> Result<usize, String> {
    const SMALLEST: f64 = LEAST_MEMORY as f64;
    const LARGEST: f64 = (1u64 << 40) as f64;
    let (number, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let power = match unit.trim_start().to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(1),
        "m" | "mb" | "mib" => Some(2),
        "g" | "gb" | "gib" => Some(3),
        "t" | "tb" | "tib" => Some(4),
        _ => None,
    };
    let (Ok(number), Some(power)) = (number.parse::<f64>(), power) else {
        return Err("expected a number of bytes with an optional K, M, G or T, as in 512M".into());
    };
    let bytes = number * 1024f64.powi(power);
    if !(SMALLEST..=LARGEST).contains(&bytes) {
        return Err("the limit must be between 1M and 1T".into());
    }
    Ok(bytes as usize / size_of::<u64>() * size_of::<u64>())
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_units_in_either_case() {
        for text in ["1572864", "1536k", "1536KB", "1.5M", "1.5MiB", "1.5 mb"] {
            assert_eq!(parse_size(text), Ok(3 << 19), "{text}");
        }
        for text in ["", "M", "12X", "-1G", "1e9", "0", "1.2.3G", "99999999999T"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
