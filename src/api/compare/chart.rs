//! A sweep's times on a logarithmic scale, and their chart for a terminal.

use super::Comparison;
use super::study::Study;
use super::trial::{Ending, Mode};
use super::units::{count, seconds, table};

/// The least time that a chart tells from none.
const RESOLUTION: f64 = 1e-6;

pub(super) struct Point {
    pub(super) size: u64,
    pub(super) seconds: f64,
    /// Why the run was cut short after that time, if it was.
    pub(super) cut_short: Option<&'static str>,
}

pub(super) struct Series {
    pub(super) mode: Mode,
    pub(super) points: Vec<Point>,
}

impl Series {
    /// The power of the size with which time grows, between the two largest sizes that ended.
    pub(super) fn exponent(&self) -> Option<f64> {
        let mut ended = self.points.iter().rev().filter(|point| point.cut_short.is_none());
        let (large, small) = (ended.next()?, ended.next()?);
        let exponent = (large.seconds / small.seconds).log(large.size as f64 / small.size as f64);
        exponent.is_finite().then_some(exponent)
    }
}

pub(super) struct Chart<'a> {
    pub(super) goal: &'a str,
    pub(super) variable: &'a str,
    /// Each has a point for every size.
    pub(super) series: Vec<Series>,
}

impl<'a> Chart<'a> {
    /// `None` unless the comparison is a sweep.
    pub(super) fn new(options: &'a Comparison, studies: &[Study]) -> Option<Self> {
        let variable = &options.sweep.as_ref()?.variable;
        let point = |study: &Study, index: usize| {
            let column = &study.columns[index];
            let (seconds, cut_short) = match (column.seconds(), &column.seen.ending) {
                (Some(median), _) => (median, None),
                (None, ending @ Ending::OutOfMemory) => {
                    (column.seen.elapsed.as_secs_f64(), Some(ending.name()))
                }
                (None, _) => (options.timeout.as_secs_f64(), Some(Ending::Timeout.name())),
            };
            let size = study.size.unwrap_or(1);
            Point { size, seconds: seconds.max(RESOLUTION), cut_short }
        };
        let series = studies.first()?.columns.iter().enumerate().map(|(index, column)| Series {
            mode: column.mode,
            points: studies.iter().map(|study| point(study, index)).collect(),
        });
        Some(Self { goal: options.goal.trim(), variable, series: series.collect() })
    }

    /// The powers of ten between which all the times lie. They differ.
    pub(super) fn decades(&self) -> (i32, i32) {
        let points = self.series.iter().flat_map(|series| &series.points);
        let powers = points.map(|point| point.seconds.log10().floor() as i32);
        (powers.clone().min().unwrap_or(0), powers.max().unwrap_or(0) + 1)
    }

    /// Such as `N^1.0`.
    pub(super) fn growth(&self, series: &Series) -> Option<String> {
        // Adding zero turns a negative zero into a positive one.
        let rounded = (series.exponent()? * 10.0).round() / 10.0 + 0.0;
        Some(format!("{}^{rounded:.1}", self.variable))
    }

    pub(super) fn text(&self) -> String {
        const WIDTH: i32 = 42;
        let (low, high) = self.decades();
        let decade = (WIDTH / (high - low)).max(1);
        let mut rows = Vec::new();
        for index in 0..self.series[0].points.len() {
            for series in &self.series {
                let Point { size, seconds: time, cut_short } = series.points[index];
                let length = 1 + ((time.log10() - f64::from(low)) * f64::from(decade)) as usize;
                let (bar, label) = match (cut_short, series.mode) {
                    (Some(reason), _) => ("·", format!("> {reason}")),
                    (None, Mode::Off) => ("░", format!(" {}", seconds(time))),
                    (None, Mode::On) => ("█", format!(" {}", seconds(time))),
                    (None, Mode::Textbook) => ("▒", format!(" {}", seconds(time))),
                };
                let size = if series.mode == Mode::Off { count(size) } else { String::new() };
                rows.push(vec![size, series.mode.name().to_owned(), bar.repeat(length) + &label]);
            }
        }
        let growth = self
            .series
            .iter()
            .filter_map(|series| Some(format!("{} {}", series.mode.name(), self.growth(series)?)));
        let growth = match growth.collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => list,
            list => format!("Growth between the two largest sizes that ended: {list}\n"),
        };
        let (variable, bars) = (self.variable, table(&rows, 2));
        format!("Time against {variable} (log scale: {decade} columns are 10x):\n{bars}{growth}")
    }
}
