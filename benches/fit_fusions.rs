//! Chooses the runs of instructions to fuse, and writes `src/kernel/compile/fused_runs.rs`:
//! `cargo bench --bench fit_fusions -- --write [PROGRAM.pl ...]`.
//!
//! It counts what the programs execute, then repeatedly takes the run that saves most. Any further
//! programs on the command line are fitted to as well; each needs `run/1` and a `Size:`.

#[path = "peers/classic.rs"]
mod classic;
#[path = "peers/programs.rs"]
mod programs;

use std::collections::HashMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{fs, io};

use herbrand::Machine;

/// Nearly as many as the opcodes have room for.
const RUNS: usize = 416;
const LONGEST: usize = 8;
/// How many calls of each program are counted.
const CALLS: u64 = 1_000_000;
/// Below 1, this prefers a run that helps many programs a little to one that helps one much.
const GENERALITY: f64 = 0.6;
/// These never go on to the next instruction without leaving their handler.
const ENDS: [&str; 2] = ["Builtin", "CallGoal"];
const UNFUSED: [&str; 16] = [
    "CheckMemory",
    "CheckDepth",
    "Collect",
    "CutTo",
    "EnterCleanup",
    "Exhausted",
    "Instantiate",
    "Interpret",
    "Rescan",
    "Resolve",
    "Resume",
    "RunCleanup",
    "Scan",
    "ScanFor",
    "SoftCut",
    "Succeed",
];

/// A run that one program executes.
struct Trace {
    program: usize,
    /// How often, as a share of the program's instructions.
    weight: f64,
    /// For each position, the candidates that start there: of two instructions, of three, and so on.
    candidates: Vec<Vec<usize>>,
}

impl Trace {
    /// For each position, the fewest dispatches up to it, and from it on.
    fn dispatches(&self, chosen: &[bool]) -> (Vec<usize>, Vec<usize>) {
        let length = self.candidates.len();
        let ends = |start: usize| {
            let fused = (start + 2..).zip(&self.candidates[start]).filter(|&(_, &id)| chosen[id]);
            fused.map(|(end, _)| end).chain([start + 1])
        };
        let (mut before, mut after) = ((0..=length).collect::<Vec<_>>(), vec![0; length + 1]);
        for start in 0..length {
            ends(start).for_each(|end| before[end] = before[end].min(before[start] + 1));
        }
        for start in (0..length).rev() {
            after[start] = 1 + ends(start).map(|end| after[end]).min().unwrap_or(0);
        }
        (before, after)
    }
}

#[derive(Default)]
struct Sample {
    traces: Vec<Trace>,
    candidates: Vec<String>,
    ids: HashMap<String, usize>,
    programs: usize,
}

impl Sample {
    fn add_program(&mut self, path: &Path, goal: &str) -> Result<(), Box<dyn Error>> {
        let mut machine = Machine::builder().output(io::sink()).error_output(io::sink()).build()?;
        machine.consult_file(path)?;
        let mut runs = machine.count_runs(goal, CALLS)?;
        runs.sort();
        let total: u64 = runs.iter().map(|(run, count)| run.len() as u64 * count).sum();
        for (run, count) in runs.iter().filter(|(_, count)| count * 100_000 > total) {
            let candidates =
                (0..run.len()).map(|start| self.candidates_at(&run[start..])).collect();
            self.traces.push(Trace {
                program: self.programs,
                weight: *count as f64 / total as f64,
                candidates,
            });
        }
        self.programs += 1;
        Ok(())
    }

    fn candidates_at(&mut self, steps: &[String]) -> Vec<usize> {
        let mut text = steps[0].trim_matches(['(', ')']).to_owned();
        let mut found = Vec::new();
        for pair in steps.windows(2).take(LONGEST - 1) {
            if ENDS.contains(&&*pair[0]) || pair.iter().any(|step| UNFUSED.contains(&&**step)) {
                break;
            }
            text = format!("{text} {}", pair[1]);
            found.push(*self.ids.entry(text.clone()).or_insert_with(|| {
                self.candidates.push(text.clone());
                self.candidates.len() - 1
            }));
        }
        found
    }

    /// How much each candidate would save beside those chosen.
    fn gains(&self, chosen: &[bool]) -> Vec<f64> {
        let mut gains = vec![0.0; chosen.len()];
        for traces in self.traces.chunk_by(|a, b| a.program == b.program) {
            let mut saved = HashMap::<usize, f64>::new();
            for trace in traces {
                let (before, after) = trace.dispatches(chosen);
                for (start, ids) in trace.candidates.iter().enumerate() {
                    for (end, &id) in (start + 2..).zip(ids) {
                        if let Some(fewer @ 1..) =
                            after[0].checked_sub(before[start] + 1 + after[end])
                        {
                            *saved.entry(id).or_default() += trace.weight * fewer as f64;
                        }
                    }
                }
            }
            saved.into_iter().for_each(|(id, share)| gains[id] += share.powf(GENERALITY));
        }
        gains
    }

    fn fit(&self) -> Vec<bool> {
        let mut chosen = vec![false; self.candidates.len()];
        let grow = |chosen: &mut Vec<bool>| {
            let gains = self.gains(chosen).into_iter().enumerate();
            gains
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .into_iter()
                .for_each(|(id, _)| chosen[id] = true);
        };
        (0..RUNS).for_each(|_| grow(&mut chosen));
        // Later choices make some earlier ones idle, so each is put to the test once more.
        for id in (0..chosen.len()).filter(|&id| chosen[id]).collect::<Vec<_>>() {
            chosen[id] = false;
            grow(&mut chosen);
        }
        chosen
    }

    /// The share of the dispatches that remains, for the mean program.
    fn remaining(&self, chosen: &[bool]) -> f64 {
        let share = |trace: &Trace| trace.weight * trace.dispatches(chosen).1[0] as f64;
        self.traces.iter().map(share).sum::<f64>() / self.programs as f64
    }
}

fn source(runs: &[&str]) -> String {
    let mut lines = vec![String::new()];
    for run in runs {
        match lines.last_mut().filter(|line| line.len() + run.len() < 86) {
            Some(line) => *line += &format!(" [{run}]"),
            None => lines.push(format!(" [{run}]")),
        }
    }
    let lines: Vec<_> = lines.iter().map(|line| format!("           {line}\n")).collect();
    format!(
        "//! The fused runs. `cargo bench --bench fit_fusions -- --write` makes this file.\n\n\
         /// Hands the fused runs to another macro.\n\
         macro_rules! with_fusions {{\n    ($consumer:ident) => {{\n        $consumer! {{\n{}        }}\n    }};\n}}\n\
         pub(crate) use with_fusions;\n",
        lines.concat()
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let (options, extra): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    if !options.iter().any(|option| option == "--write") {
        eprintln!("nothing fitted: use `cargo bench --bench fit_fusions -- --write`");
        return Ok(());
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut sample = Sample::default();
    let directory =
        classic::directory().ok_or("the classic programs need the package gprolog-doc")?;
    for (name, count) in classic::PROGRAMS {
        let path = classic::prepare(&directory, name, Path::new(env!("CARGO_TARGET_TMPDIR")))?;
        sample.add_program(&path, &format!("bench({count})"))?;
    }
    let folder = |name| root.join("benches/programs").join(name);
    let mut paths = programs::in_folder(&folder("other"))?;
    // The other halves show the speed on programs that the list is not fitted to.
    paths.extend(programs::fitted(&folder("everyday"))?);
    paths.extend(programs::fitted(&folder("applications"))?);
    for path in paths.into_iter().chain(extra.into_iter().map(PathBuf::from)) {
        sample.add_program(&path, &format!("run({})", programs::size(&path)?))?;
    }

    let chosen = sample.fit();
    let mut runs: Vec<_> = sample
        .candidates
        .iter()
        .zip(&chosen)
        .filter_map(|(run, &is_chosen)| is_chosen.then_some(&**run))
        .collect();
    runs.sort_unstable();
    fs::write(root.join("src/kernel/compile/fused_runs.rs"), source(&runs))?;
    println!(
        "{} runs leave {:.0}% of the dispatches of {} programs",
        runs.len(),
        100.0 * sample.remaining(&chosen),
        sample.programs
    );
    Ok(())
}
