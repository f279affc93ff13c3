//! Runs a job on several systems in turn, and measures each process's CPU time and peak memory.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::Options;
use crate::groups::{Job, Timing};
use crate::system::System;

/// The exit status with which `timeout` reports that the time ran out.
const TIMED_OUT: i32 = 124;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Cost {
    const UNMEASURED: Self = Self { seconds: f64::INFINITY, megabytes: f64::INFINITY };

    /// Other work on the machine only ever adds to a cost, so the least is the truest.
    fn least(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.min(other.seconds),
            megabytes: self.megabytes.min(other.megabytes),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Error,
    Timeout,
    WrongOutput,
}

pub type Outcome = Result<Cost, Failure>;

/// What the runs so far have shown of one system.
struct Tally {
    load: Cost,
    work: Outcome,
    output: Vec<u8>,
}

/// The outcome of `job` on each of `systems`. The runs are interleaved, so that a slow spell of the
/// machine falls on all alike.
pub fn compare(
    job: &Job,
    systems: &[System],
    options: &Options,
    scratch: &Path,
) -> io::Result<Vec<Outcome>> {
    let program = job.program.as_deref();
    let mut tallies = Vec::new();
    for system in systems {
        program.map_or(Ok(()), |program| system.build(program, scratch))?;
        let unmeasured = Cost::UNMEASURED;
        tallies.push(Tally { load: unmeasured, work: Ok(unmeasured), output: Vec::new() });
    }
    let output = scratch.join("output");
    for _ in 0..options.runs {
        for (system, tally) in systems.iter().zip(&mut tallies) {
            let Ok(best) = tally.work else { continue };
            let run_goal = |goal| {
                let command = system.command(&options.herbrand, program, goal, scratch);
                match program {
                    // The cost of `timeout` itself would show in a bare start.
                    None => run(command, &output),
                    Some(_) => run(with_timeout(&command, options.timeout), &output),
                }
            };
            if job.timing == Timing::NetOfLoad {
                tally.load = run_goal("true")?.map_or(tally.load, |cost| cost.least(tally.load));
            }
            tally.work = run_goal(&job.goal)?.map(|cost| cost.least(best));
            tally.output = fs::read(&output)?;
        }
    }
    let judge = |(system, tally): (&System, &Tally)| {
        let mut cost = tally.work?;
        // The check may rightly change an answer, so compare like with like.
        let disagrees = systems.iter().zip(&tallies).any(|(peer, other)| {
            peer.checks_occurrences() == system.checks_occurrences()
                && other.work.is_ok()
                && other.output != tally.output
        });
        if disagrees {
            return Err(Failure::WrongOutput);
        }
        if job.timing == Timing::NetOfLoad {
            cost.seconds = (cost.seconds - tally.load.seconds).max(1e-4);
        }
        Ok(cost)
    };
    Ok(systems.iter().zip(&tallies).map(judge).collect())
}

fn with_timeout(command: &Command, seconds: u64) -> Command {
    let mut limited = Command::new("timeout");
    limited.args(["--foreground", "--kill-after=1", &seconds.to_string()]);
    limited.arg(command.get_program()).args(command.get_args());
    limited
}

fn run(mut command: Command, output: &Path) -> io::Result<Outcome> {
    command.stdin(Stdio::null()).stdout(File::create(output)?).stderr(Stdio::null());
    let end = command.spawn()?.wait4()?;
    Ok(match end.status.code() {
        Some(0) => Ok(Cost {
            seconds: (end.rusage.utime + end.rusage.stime).as_secs_f64(),
            megabytes: end.rusage.maxrss as f64 / 1e6,
        }),
        Some(TIMED_OUT) => Err(Failure::Timeout),
        _ => Err(Failure::Error),
    })
}
