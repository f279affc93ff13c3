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
    /// Whether the program is in the half of its group that the fused runs may be fitted to.
    pub is_fitted: bool,
}

impl Job {
    fn whole(name: &str, size: u64, program: Option<PathBuf>, goal: String) -> Self {
        Self { name: name.into(), size, program, goal, timing: Timing::Whole, is_fitted: false }
    }
}

/// Every group. One that compares the programs of a folder with SWI-Prolog needs only its name.
pub const GROUPS: &[Group] = &[
    Group { timing: Timing::Whole, ..Group::folder("applications") },
    Group { programs: Programs::Classic, peers: Peers::Both, ..Group::folder("classic") },
    Group::folder("other"),
    Group { programs: Programs::FolderAndLoading, ..Group::folder("scale") },
    Group { peers: Peers::OccursCheck, ..Group::folder("occurs") },
    Group::folder("integers"),
    Group::folder("cliffs"),
    Group::folder("everyday"),
    Group { peers: Peers::Gplc, ..Group::folder("constraints") },
    Group {
        programs: Programs::WithTwinsIn("constraints"),
        peers: Peers::Twin,
        ..Group::folder("constraint_arithmetic")
    },
    Group::folder("constraint_models"),
    Group::folder("tabling"),
    Group::folder("chr"),
    Group::folder("clpb"),
    Group::folder("clpqr"),
    Group::folder("rationals"),
    Group::folder("data_files"),
];

#[derive(Clone, Copy)]
pub struct Group {
    pub name: &'static str,
    programs: Programs,
    peers: Peers,
    timing: Timing,
}

/// Where a group's programs come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Programs {
    /// The folder of the group's name, less the programs that have a twin.
    Folder,
    /// The same, with a large file to load and a bare start.
    FolderAndLoading,
    /// The programs of this folder that have a twin.
    WithTwinsIn(&'static str),
    Classic,
}

/// What Herbrand is compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Peers {
    Swi,
    Gplc,
    /// Both of those, and itself with the occurs check on.
    Both,
    /// Itself with the occurs check on.
    OccursCheck,
    /// Itself on each program's twin.
    Twin,
}

impl Group {
    const fn folder(name: &'static str) -> Self {
        Self { name, programs: Programs::Folder, peers: Peers::Swi, timing: Timing::NetOfLoad }
    }

    pub fn columns(self, options: &Options) -> Vec<Column> {
        let side_by_side = |a: System, b: System| {
            vec![Time(a), Time(b), TimeRatio(b, a), Memory(a), Memory(b), MemoryRatio(b, a)]
        };
        match self.peers {
            Peers::Swi => side_by_side(Herbrand, Swi),
            Peers::Gplc => side_by_side(Herbrand, Gplc),
            Peers::Both => vec![
                Time(Herbrand),
                Time(HerbrandChecked),
                Time(Gplc),
                Time(Swi),
                TimeRatio(Gplc, Herbrand),
                TimeRatio(Swi, Herbrand),
                TimeRatio(HerbrandChecked, Herbrand),
                Memory(Herbrand),
            ],
            Peers::OccursCheck => {
                let mut columns = side_by_side(Herbrand, HerbrandChecked);
                if options.occurs_peer.is_some() {
                    columns.extend([Time(Swi), Time(SwiChecked), TimeRatio(SwiChecked, Swi)]);
                }
                columns
            }
            Peers::Twin => {
                vec![Time(Herbrand), Time(HerbrandTwin), TimeRatio(Herbrand, HerbrandTwin)]
            }
        }
    }

    /// The jobs that the options select. Programs made for the occasion go into `scratch`.
    pub fn jobs(self, options: &Options, scratch: &Path) -> io::Result<Vec<Job>> {
        let wanted = |name: &str| options.selects(self.name, name);
        let mut jobs = match self.programs {
            Programs::Classic => self.classic_jobs(options, scratch)?,
            Programs::WithTwinsIn(folder) => self.folder_jobs(folder, true, options)?,
            Programs::Folder | Programs::FolderAndLoading => {
                self.folder_jobs(self.name, false, options)?
            }
        };
        if self.programs == Programs::FolderAndLoading {
            if wanted("consult") {
                jobs.push(consult_facts(options.scaled(CONSULTED_FACTS), scratch)?);
            }
            jobs.push(Job::whole("start_up", 1, None, "true".into()));
        }
        jobs.retain(|job| wanted(&job.name));
        Ok(jobs)
    }

    fn classic_jobs(self, options: &Options, scratch: &Path) -> io::Result<Vec<Job>> {
        let Some(directory) = classic::directory() else {
            eprintln!("skipped the classic programs: gprolog-doc is not installed");
            return Ok(Vec::new());
        };
        let job = |(name, count)| {
            let program = classic::prepare(&directory, name, scratch)?;
            Ok(self.job("bench", options.scaled(count), program))
        };
        classic::PROGRAMS.into_iter().map(job).collect()
    }

    fn folder_jobs(self, folder: &str, twinned: bool, options: &Options) -> io::Result<Vec<Job>> {
        let folder = options.programs.join(folder);
        let fitted = programs::fitted(&folder)?;
        let job = |path: PathBuf| {
            let size = match options.occurs_peer {
                Some(size) if self.peers == Peers::OccursCheck => size,
                _ => programs::size(&path)?,
            };
            let is_fitted = fitted.contains(&path);
            Ok(Job { is_fitted, ..self.job("run", options.scaled(size), path) })
        };
        let paths = programs::in_folder(&folder)?.into_iter();
        paths.filter(|path| twin(path).exists() == twinned).map(job).collect()
    }

    fn job(self, predicate: &str, size: u64, program: PathBuf) -> Job {
        let name = program.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let goal = format!("{predicate}({size})");
        Job { timing: self.timing, ..Job::whole(&name, size, Some(program), goal) }
    }
}

fn consult_facts(count: u64, scratch: &Path) -> io::Result<Job> {
    let path = scratch.join("facts.pl");
    let mut file = BufWriter::new(File::create(&path)?);
    for i in 1..=count {
        writeln!(file, "fact(k{i}, {}, 'name {i}', [a, f({i})]).", i * i)?;
    }
    file.flush()?;
    let goal = format!("fact(k{count}, Square, _, _), write(Square), nl");
    Ok(Job::whole("consult", count, Some(path), goal))
}
