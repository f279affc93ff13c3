//! What is measured: the groups of programs, their sizes, and the columns of each group's table.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::system::System::{self, Gplc, Herbrand, HerbrandChecked, Swi, SwiChecked};
use crate::table::Column::{self, Memory, MemoryRatio, Time, TimeRatio};
use crate::{Options, classic};

const OTHER: [(&str, u64); 7] = [
    ("big_integers", 4000),
    ("differentiate", 150),
    ("grammar", 300),
    ("meta_calls", 4000),
    ("sieve", 200_000),
    ("solutions", 120),
    ("text", 100_000),
];

const SCALE: [(&str, u64); 4] = [
    ("collect_sort", 1_000_000),
    ("counter_churn", 1_000_000),
    ("fact_lookup", 1_000_000),
    ("garbage_loop", 10_000_000),
];

const CONSULTED_FACTS: u64 = 200_000;
const OCCURS_SIZE: u64 = 300_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// The whole process counts.
    Whole,
    /// The time to start and to load the program is subtracted.
    NetOfLoad,
}

/// One row of a table.
pub struct Job {
    pub name: String,
    pub size: u64,
    pub program: Option<PathBuf>,
    pub goal: String,
    pub timing: Timing,
}

impl Job {
    fn calling(predicate: &str, name: &str, size: u64, program: PathBuf) -> Self {
        Self {
            name: name.to_owned(),
            size,
            program: Some(program),
            goal: format!("{predicate}({size})"),
            timing: Timing::NetOfLoad,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Group {
    Classic,
    Other,
    Scale,
    Occurs,
}

impl Group {
    pub const ALL: [Self; 4] = [Self::Classic, Self::Other, Self::Scale, Self::Occurs];

    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Other => "other",
            Self::Scale => "scale",
            Self::Occurs => "occurs",
        }
    }

    pub fn columns(self, options: &Options) -> Vec<Column> {
        let side_by_side = |a: System, b: System| {
            vec![Time(a), Time(b), TimeRatio(b, a), Memory(a), Memory(b), MemoryRatio(b, a)]
        };
        match self {
            Self::Classic => vec![
                Time(Herbrand),
                Time(HerbrandChecked),
                Time(Gplc),
                Time(Swi),
                TimeRatio(Gplc, Herbrand),
                TimeRatio(Swi, Herbrand),
                TimeRatio(HerbrandChecked, Herbrand),
                Memory(Herbrand),
            ],
            Self::Other | Self::Scale => side_by_side(Herbrand, Swi),
            Self::Occurs => {
                let mut columns = side_by_side(Herbrand, HerbrandChecked);
                if options.occurs_peer.is_some() {
                    columns.extend([Time(Swi), Time(SwiChecked), TimeRatio(SwiChecked, Swi)]);
                }
                columns
            }
        }
    }

    /// The jobs that the options select. Programs made for the occasion go into `scratch`.
    pub fn jobs(self, options: &Options, scratch: &Path) -> io::Result<Vec<Job>> {
        let wanted = |name: &str| options.selects(self.name(), name);
        let scaled = |size: u64| ((size as f64 * options.scale) as u64).max(1);
        let folder = options.programs.join(self.name());
        let listed = |(name, size): (&str, u64)| {
            Job::calling("run", name, scaled(size), folder.join(format!("{name}.pl")))
        };
        let mut jobs = Vec::new();
        match self {
            Self::Classic => {
                let Some(directory) = classic::directory() else {
                    eprintln!("skipped the classic programs: gprolog-doc is not installed");
                    return Ok(jobs);
                };
                for (name, count) in classic::PROGRAMS {
                    let program = classic::prepare(&directory, name, scratch)?;
                    jobs.push(Job::calling("bench", name, scaled(count), program));
                }
            }
            Self::Other => jobs.extend(OTHER.map(listed)),
            Self::Scale => {
                jobs.extend(SCALE.map(listed));
                if wanted("consult") {
                    jobs.push(consult_facts(scaled(CONSULTED_FACTS), scratch)?);
                }
                jobs.push(Job {
                    name: "start_up".into(),
                    size: 1,
                    program: None,
                    goal: "true".into(),
                    timing: Timing::Whole,
                });
            }
            Self::Occurs => {
                let size = options.occurs_peer.unwrap_or(OCCURS_SIZE);
                for entry in fs::read_dir(&folder)? {
                    if let Some(name) = entry?.file_name().to_string_lossy().strip_suffix(".pl") {
                        jobs.push(listed((name, size)));
                    }
                }
                jobs.sort_by(|a, b| a.name.cmp(&b.name));
            }
        }
        jobs.retain(|job| wanted(&job.name));
        Ok(jobs)
    }
}

fn consult_facts(count: u64, scratch: &Path) -> io::Result<Job> {
    let path = scratch.join("facts.pl");
    let mut file = BufWriter::new(File::create(&path)?);
    for i in 1..=count {
        writeln!(file, "fact(k{i}, {}, 'name {i}', [a, f({i})]).", i * i)?;
    }
    file.flush()?;
    Ok(Job {
        name: "consult".into(),
        size: count,
        program: Some(path),
        goal: format!("fact(k{count}, Square, _, _), write(Square), nl"),
        timing: Timing::Whole,
    })
}
