//! What the occurs check costs a program, and whether the program needs it: the work of
//! `herbrand compare`.
//!
//! ```
//! use herbrand::compare::Comparison;
//!
//! let report = Comparison::new("same(X, f(X))").text("same.pl", "same(A, A).").runs(1).run()?;
//! let study = report.main_study();
//! assert_eq!(study.needed(), Some(true));
//! assert_eq!(study.clause_at_fault().unwrap().to_string(), "same.pl:1:1");
//! # Ok::<(), herbrand::Error>(())
//! ```

// A `trial` is one run, on a machine that a `probe` measures. A `study` is all the runs for one
// size. `blame` profiles the check. `text`, `chart` and `svg` show the studies.
mod blame;
mod chart;
mod fingerprint;
mod naming;
mod probe;
mod study;
mod svg;
mod text;
mod transcript;
mod trial;
mod units;
mod verdict;

pub(crate) use probe::Place;
pub(crate) use study::Agreement;
pub use study::{Column, Study};
pub(crate) use trial::Ending;

use std::fmt;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::{Builder, Error, Machine};
use crate::system::report::{Draw, draw_plainly, printable};
use chart::Chart;
use trial::{Mode, Subject};

/// A program and a goal, to be run with the occurs check off and on.
///
/// Each run has a fresh machine with no input, so whatever the program does to files happens many
/// times. Its warnings are dropped.
#[derive(Clone)]
#[must_use]
pub struct Comparison {
    sources: Vec<Source>,
    goal: String,
    all: bool,
    runs: u32,
    timeout: Duration,
    textbook: bool,
    sweep: Option<Sweep>,
    machines: Arc<dyn Fn() -> Builder + Send + Sync>,
}

#[derive(Clone, Debug)]
enum Source {
    File(PathBuf),
    Text { name: String, text: String },
}

#[derive(Clone, Debug)]
struct Sweep {
    variable: String,
    /// Ascending.
    sizes: Vec<u64>,
}

/// Hears how a comparison goes.
pub(crate) trait Watcher {
    /// There will be this many steps.
    fn begin(&self, _steps: u64) {}

    fn step(&self, _activity: &str) {}

    /// Where the messages of the program's first load go, and how they are drawn.
    fn messages(&self) -> (Box<dyn Write + Send>, Draw) {
        (Box::new(io::sink()), draw_plainly)
    }
}

impl Watcher for () {}

impl Comparison {
    /// Starts to set up a comparison of the goal's first answer, with no program.
    pub fn new(goal: &str) -> Self {
        Self {
            sources: Vec::new(),
            goal: goal.to_owned(),
            all: false,
            runs: 5,
            timeout: Duration::from_secs(10),
            textbook: false,
            sweep: None,
            machines: Arc::new(Machine::builder),
        }
    }

    /// Adds a text to the program. The report calls it `name`.
    pub fn text(mut self, name: &str, text: &str) -> Self {
        self.sources.push(Source::Text { name: name.to_owned(), text: text.to_owned() });
        self
    }

    /// Adds a file to the program.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.sources.push(Source::File(path.into()));
        self
    }

    /// How to set up each machine. The comparison then chooses the occurs check, the standard
    /// streams and the limits on time and inferences.
    pub fn machines(self, builder: impl Fn() -> Builder + Send + Sync + 'static) -> Self {
        Self { machines: Arc::new(builder), ..self }
    }

    /// Finds and compares every answer, not only the first.
    pub fn all_answers(self, all: bool) -> Self {
        Self { all, ..self }
    }

    /// How many times to time each mode. The default is 5.
    pub fn runs(self, runs: u32) -> Self {
        Self { runs, ..self }
    }

    /// Stops each load and each run of the goal after this long. The default is 10 seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        /// Some thirty years, so that no deadline overflows.
        const LONGEST: Duration = Duration::from_secs(1_000_000_000);
        Self { timeout: timeout.min(LONGEST), ..self }
    }

    /// Adds a column for the textbook's check, which scans the whole term at every binding.
    pub fn textbook(self, textbook: bool) -> Self {
        Self { textbook, ..self }
    }

    /// Binds a variable of the goal to each size in turn, from the least, and charts the times.
    pub fn sweep(self, variable: &str, sizes: impl IntoIterator<Item = u64>) -> Self {
        let mut sizes: Vec<u64> = sizes.into_iter().collect();
        sizes.sort_unstable();
        sizes.dedup();
        Self { sweep: Some(Sweep { variable: variable.to_owned(), sizes }), ..self }
    }

    /// Does all the runs, one after another on this thread.
    ///
    /// # Errors
    /// [`Error::Load`] if the program has errors, or halts or aborts while it loads.
    /// [`Error::Syntax`] for the goal, whose diagnostic calls it `<goal>`. [`Error::Misuse`] if there
    /// are no runs, or a sweep has no sizes, a size out of range or a variable that is not in the goal.
    /// Whatever the goal itself does is part of the report.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_watched(&())
    }

    pub(crate) fn run_watched(&self, watcher: &dyn Watcher) -> Result<Report, Error> {
        let modes = &[Mode::Off, Mode::On, Mode::Textbook][..2 + usize::from(self.textbook)];
        let is_size = |&size: &u64| i64::try_from(size).is_ok_and(|size| size > 0);
        let sizes = match self.sweep.as_ref().map(|sweep| &sweep.sizes[..]) {
            _ if self.runs == 0 => {
                return Err(Error::misuse("a comparison needs at least one run"));
            }
            Some(sizes) if sizes.is_empty() || !sizes.iter().all(is_size) => {
                return Err(Error::misuse("a sweep needs sizes, each from 1 to 2^63 - 1"));
            }
            Some(sizes) => sizes.iter().copied().map(Some).collect(),
            None => vec![None],
        };
        watcher.begin(sizes.len() as u64 * (modes.len() as u64 * (1 + u64::from(self.runs)) + 1));
        let study = |(index, size)| {
            Study::make(Subject { options: self, size }, modes, index == 0, watcher)
        };
        let studies = sizes.into_iter().enumerate().map(study).collect::<Result<_, _>>()?;
        Ok(Report { options: self.clone(), studies })
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Comparison").field("goal", &self.goal).finish_non_exhaustive()
    }
}

/// What a [`Comparison`] found. `Display` writes the report of the command.
#[derive(Debug)]
pub struct Report {
    options: Comparison,
    /// At least one.
    studies: Vec<Study>,
}

impl Report {
    /// One study, or one for each size of a sweep.
    pub fn studies(&self) -> &[Study] {
        &self.studies
    }

    /// The first study that needed the check, or else the last.
    pub fn main_study(&self) -> &Study {
        let needing = self.studies.iter().find(|study| study.needed() == Some(true));
        needing.unwrap_or(&self.studies[self.studies.len() - 1])
    }

    /// A sweep's chart of time against size, as an SVG document.
    pub fn svg(&self) -> Option<String> {
        self.chart().map(|chart| chart.svg())
    }

    /// For each mode of a sweep, the power of the size with which its time grows.
    pub(crate) fn growth(&self) -> Vec<(&'static str, Option<f64>)> {
        let series = self.chart().map(|chart| chart.series).unwrap_or_default();
        series.iter().map(|each| (each.mode.name(), each.exponent())).collect()
    }

    fn chart(&self) -> Option<Chart<'_>> {
        Chart::new(&self.options, &self.studies)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&printable(&text::report(self)))
    }
}
