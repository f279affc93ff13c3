//! `herbrand compare`: what the occurs check costs a program, and whether the program needs it.
//!
//! A `trial` is one run and a `study` is all the runs for one size. `blame` profiles the check.
//! `report`, `json`, `chart` and `svg` show the studies.

mod blame;
mod chart;
mod json;
mod options;
mod progress;
mod report;
mod study;
mod svg;
mod transcript;
mod trial;
mod units;
mod verdict;

pub(super) use options::CompareOptions;

use std::io::{self, Write};

use super::status;
use crate::api::console::printable;
use chart::Chart;
use progress::Progress;
use study::Study;
use trial::{Mode, Obstacle, Subject};

/// Returns the exit status.
pub(super) fn run(options: &CompareOptions) -> i32 {
    compare(options).unwrap_or_else(|Obstacle(reason)| {
        if let Some(reason) = reason {
            status::complain(&reason);
        }
        status::ERROR
    })
}

fn compare(options: &CompareOptions) -> Result<i32, Obstacle> {
    let studies = studies(options)?;
    let chart = Chart::new(options, &studies);
    let report = match options.json {
        true => json::report(options, &studies, chart.as_ref()),
        false => printable(&report::report(options, &studies, chart.as_ref())),
    };
    let printed = io::stdout().write_all(report.as_bytes());
    if let Some((path, chart)) = options.svg.as_ref().zip(chart) {
        std::fs::write(path, chart.svg())
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(status::after_output(printed, status::SUCCESS))
}

fn studies(options: &CompareOptions) -> Result<Vec<Study>, Obstacle> {
    let modes = &[Mode::Off, Mode::On, Mode::Textbook][..2 + usize::from(options.textbook)];
    let sizes = match &options.sweep {
        Some(sweep) => sweep.sizes.iter().copied().map(Some).collect(),
        None => vec![None],
    };
    let steps = modes.len() as u64 * (1 + u64::from(options.runs)) + 1;
    let progress = Progress::new(sizes.len() as u64 * steps);
    let study =
        |(index, size)| Study::make(Subject { options, size }, modes, index == 0, &progress);
    sizes.into_iter().enumerate().map(study).collect()
}
