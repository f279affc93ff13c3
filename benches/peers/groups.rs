//! What is measured: the groups of programs, their sizes, and the columns of each group's table.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::system::System::{self, Gplc, Herbrand, HerbrandChecked, HerbrandTwin, Swi, SwiChecked};
use crate::system::twin;
use crate::table::Column::{self, Memory, MemoryRatio, Time, TimeRatio};
use crate::{Options, classic, programs};

const CONSULTED_FACTS: u64 = 200_000;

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
    Integers,
    Cliffs,
    Everyday,
    Constraints,
    Arithmetic,
    Models,
    Tabling,
}

impl Group {
    pub const ALL: [Self; 11] = [
        Self::Classic,
        Self::Other,
        Self::Scale,
        Self::Occurs,
        Self::Integers,
        Self::Cliffs,
        Self::Everyday,
        Self::Constraints,
        Self::Arithmetic,
        Self::Models,
        Self::Tabling,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Other => "other",
            Self::Scale => "scale",
            Self::Occurs => "occurs",
            Self::Integers => "integers",
            Self::Cliffs => "cliffs",
            Self::Everyday => "everyday",
            Self::Constraints => "constraints",
            Self::Arithmetic => "constraint_arithmetic",
            Self::Models => "constraint_models",
            Self::Tabling => "tabling",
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
            Self::Constraints => side_by_side(Herbrand, Gplc),
            Self::Arithmetic => {
                vec![Time(Herbrand), Time(HerbrandTwin), TimeRatio(Herbrand, HerbrandTwin)]
            }
            Self::Occurs => {
                let mut columns = side_by_side(Herbrand, HerbrandChecked);
                if options.occurs_peer.is_some() {
                    columns.extend([Time(Swi), Time(SwiChecked), TimeRatio(SwiChecked, Swi)]);
                }
                columns
            }
            _ => side_by_side(Herbrand, Swi),
        }
    }

    /// The jobs that the options select. Programs made for the occasion go into `scratch`.
    pub fn jobs(self, options: &Options, scratch: &Path) -> io::Result<Vec<Job>> {
        let wanted = |name: &str| options.selects(self.name(), name);
        let scaled = |size: u64| ((size as f64 * options.scale) as u64).max(1);
        let mut jobs = Vec::new();
        if let Self::Classic = self {
            let Some(directory) = classic::directory() else {
                eprintln!("skipped the classic programs: gprolog-doc is not installed");
                return Ok(jobs);
            };
            for (name, count) in classic::PROGRAMS {
                let program = classic::prepare(&directory, name, scratch)?;
                jobs.push(Job::calling("bench", name, scaled(count), program));
            }
        } else {
            let is_twinned = matches!(self, Self::Arithmetic);
            let folder = if is_twinned { Self::Constraints } else { self }.name();
            let paths = programs::in_folder(&options.programs.join(folder))?;
            for path in paths.into_iter().filter(|path| twin(path).exists() == is_twinned) {
                let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                let size = match (self, options.occurs_peer) {
                    (Self::Occurs, Some(size)) => size,
                    _ => programs::size(&path)?,
                };
                jobs.push(Job::calling("run", &name, scaled(size), path));
            }
        }
        if let Self::Scale = self {
            if wanted("consult") {
                jobs.push(consult_facts(scaled(CONSULTED_FACTS), scratch)?);
            }
            let (name, goal) = ("start_up".into(), "true".into());
            jobs.push(Job { name, size: 1, program: None, goal, timing: Timing::Whole });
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
