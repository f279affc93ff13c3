//! Times Herbrand beside SWI-Prolog and GNU Prolog: `cargo bench --bench peers -- --help`.

mod classic;
mod groups;
mod measure;
mod programs;
mod system;
mod table;

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use groups::{GROUPS, Group};
use measure::Failure;
use system::System;
use table::Table;

/// Times Herbrand beside SWI-Prolog and GNU Prolog, and prints Markdown tables.
///
/// A time is the least CPU time of several interleaved runs, net of starting and loading (except
/// for the applications, scale/consult and scale/start_up). Memory is the peak resident size of the process.
#[derive(Parser)]
#[command(after_help = list_of_groups())]
struct Options {
    /// What to run: GROUP, NAME or GROUP/NAME
    filters: Vec<String>,
    /// How often each system runs each program
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Multiplies every program's N
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Runs the occurs group at this N, with SWI-Prolog beside it
    #[arg(long, value_name = "N")]
    occurs_peer: Option<u64>,
    /// Gives up on a run after this long
    #[arg(long, default_value_t = 120, value_name = "SECONDS")]
    timeout: u64,
    /// Leaves the other systems out
    #[arg(long)]
    alone: bool,
    /// The binary to measure
    #[arg(long, default_value = env!("CARGO_BIN_EXE_herbrand"), value_name = "PATH")]
    herbrand: PathBuf,
    /// The directory that holds a folder for each group but classic
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs"), value_name = "PATH")]
    programs: PathBuf,
    /// Passed by `cargo bench`
    #[arg(long = "bench", hide = true)]
    _bench: bool,
}

fn list_of_groups() -> String {
    let names: Vec<_> = GROUPS.iter().map(|group| group.name).collect();
    format!("Groups: {}", names.join(", "))
}

impl Options {
    fn scaled(&self, size: u64) -> u64 {
        ((size as f64 * self.scale) as u64).max(1)
    }

    fn selects(&self, group: &str, name: &str) -> bool {
        let path = format!("{group}/{name}");
        self.filters.is_empty() || self.filters.iter().any(|f| [group, name, &path].contains(&&**f))
    }

    fn includes(&self, system: System) -> bool {
        matches!(system, System::Herbrand | System::HerbrandChecked | System::HerbrandTwin)
            || (!self.alone && system.is_installed(&self.herbrand))
    }
}

fn main() -> ExitCode {
    // `cargo test --all-targets` starts this too, and wants no measurements.
    let asked =
        |word: String| ["--bench", "--herbrand", "--help"].iter().any(|o| word.starts_with(o));
    if !std::env::args().any(asked) {
        eprintln!("nothing measured: use `cargo bench --bench peers`, or give --herbrand PATH");
        return ExitCode::SUCCESS;
    }
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> io::Result<()> {
    if !System::Herbrand.is_installed(&options.herbrand) {
        return Err(io::Error::other(format!("cannot run {}", options.herbrand.display())));
    }
    let scratch = tempfile::tempdir()?;
    let mut outcomes = Vec::new();
    for &group in GROUPS {
        outcomes.extend(run_group(group, options, scratch.path())?);
    }
    if outcomes.is_empty() {
        Err(io::Error::other("no program matches the filters"))
    } else if outcomes.iter().any(|o| matches!(o, Err(Failure::Error | Failure::WrongOutput))) {
        Err(io::Error::other("a program failed, or two systems printed different answers"))
    } else {
        Ok(())
    }
}

fn run_group(group: Group, options: &Options, scratch: &Path) -> io::Result<Vec<measure::Outcome>> {
    let jobs = group.jobs(options, scratch)?;
    let mut all_outcomes = Vec::new();
    if jobs.is_empty() {
        return Ok(all_outcomes);
    }
    let mut columns = group.columns(options);
    columns.retain(|column| column.systems().iter().all(|&system| options.includes(system)));
    let mut systems: Vec<System> = columns.iter().flat_map(|column| column.systems()).collect();
    systems.sort();
    systems.dedup();

    let mut table = Table::begin(group.name, &columns);
    for job in &jobs {
        let outcomes = measure::compare(job, &systems, options, scratch)?;
        table.add(job, |system| outcomes[systems.partition_point(|&other| other < system)]);
        all_outcomes.extend(outcomes);
    }
    table.end();
    Ok(all_outcomes)
}
