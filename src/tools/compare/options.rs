//! The words of `herbrand compare`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::tools::options::MachineOptions;

#[derive(Args)]
pub(in crate::tools) struct CompareOptions {
    /// Prolog files to consult, in order; `.pl` may be left out
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,

    /// The goal to run with the check off and on
    #[arg(short, long, value_name = "GOAL", allow_hyphen_values = true)]
    pub(super) goal: String,

    /// Find and compare every answer, not only the first
    #[arg(long)]
    pub(super) all: bool,

    /// How many times to time each mode
    #[arg(long, value_name = "COUNT", default_value_t = 5)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub(super) runs: u32,

    /// Stop a run after this long, and report that it did not end
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_timeout)]
    pub(super) timeout: Duration,

    /// Add a column for the textbook check, which scans the whole term at every binding
    #[arg(long)]
    pub(super) textbook: bool,

    /// Bind a variable of the goal to each size in turn, and chart the growth
    #[arg(long, value_name = "N=1000,10000,...", value_parser = parse_sweep)]
    pub(super) sweep: Option<Sweep>,

    /// Also draw the sweep's chart in this file
    #[arg(long, value_name = "FILE", requires = "sweep")]
    pub(super) svg: Option<PathBuf>,

    /// Print the report as JSON
    #[arg(long)]
    pub(super) json: bool,

    #[command(flatten)]
    pub(super) machine: MachineOptions,
}

#[derive(Clone)]
pub(super) struct Sweep {
    pub(super) variable: String,
    /// Positive, and at least one.
    pub(super) sizes: Vec<u64>,
}

fn parse_timeout(text: &str) -> Result<Duration, String> {
    const LONGEST: f64 = 1e9;
    let seconds = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok();
    let seconds = seconds.filter(|&seconds| seconds > 0.0 && seconds <= LONGEST);
    let expected = "expected a positive number of seconds, as in 10 or 0.5";
    seconds.map(Duration::from_secs_f64).ok_or_else(|| expected.to_owned())
}

fn parse_sweep(text: &str) -> Result<Sweep, String> {
    let (variable, sizes) = (text.split_once('='))
        .filter(|(variable, _)| !variable.trim().is_empty())
        .ok_or("expected a variable and its sizes, as in N=1000,10000,100000")?;
    let size = |word: &str| {
        let size = word.trim().replace('_', "").parse().ok().filter(|&size| size > 0);
        size.ok_or_else(|| format!("the size `{word}` is not a positive integer"))
    };
    let sizes = sizes.split(',').map(size).collect::<Result<Vec<u64>, _>>()?;
    Ok(Sweep { variable: variable.trim().to_owned(), sizes })
}
