//! The requests that use machines of their own: checking, testing, unifying and comparing.

use std::time::Duration;

use herbrand::compare::{Column, Comparison};
use herbrand::unify::{self, Algorithm};
use herbrand::{TestOutcome, TestResult};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::program::{Dialect, FILE, Program};
use crate::reply::{Problem, Reply, problems_of_load};

const CHECK_MEMORY: usize = 16 << 20;
const CHECK_TIME: Duration = Duration::from_secs(2);
/// For each test of the program, unless it sets its own.
const TEST_TIME: Duration = Duration::from_secs(5);
/// The answers, and the lines of output, that a comparison gives for each mode.
const LINES_SHOWN: usize = 8;

/// The problems in a program that is being typed.
pub fn check(program: &Program) -> Reply {
    let mut machine =
        program.builder().memory_limit(CHECK_MEMORY).time_limit(CHECK_TIME).build()?;
    problems_of_load(machine.consult_named(FILE, &program.text), program)
}

/// Runs the tests in the program, and those in `tests`.
pub fn test(program: &Program, tests: Option<&str>) -> Reply {
    let mut machine = program.builder().build()?;
    machine.consult_named(FILE, &program.text)?;
    if let Some(tests) = tests {
        machine.consult_named("tests.pl", tests)?;
    }
    let seconds = TEST_TIME.as_secs_f64();
    machine.query("set_test_options([timeout(Seconds)])").bind("Seconds", seconds).first()?;
    let describe = |result: &TestResult| {
        let outcome = match result.outcome() {
            TestOutcome::Passed => "passed",
            TestOutcome::Failed => "failed",
            _ => "skipped",
        };
        json!({
            "name": result.name(),
            "outcome": outcome,
            "message": result.message(),
            "output": result.output(),
            "span": program.span(result.location()),
        })
    };
    Ok(machine.run_tests()?.iter().map(describe).collect())
}

pub fn algorithms() -> Value {
    let describe = |algorithm: Algorithm| {
        json!({
            "name": algorithm.name(),
            "description": algorithm.description(),
            "allowsCycles": algorithm.allows_cycles(),
        })
    };
    Algorithm::ALL.iter().copied().map(describe).collect()
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Unify {
    left: String,
    right: String,
    algorithm: String,
    occurs_check: bool,
    dialect: Dialect,
}

impl Unify {
    pub fn serve(self) -> Reply {
        let algorithm = Algorithm::ALL.iter().copied().find(|known| known.name() == self.algorithm);
        let unknown = || Problem::new(format!("there is no algorithm `{}`", self.algorithm));
        let problem = unify::Problem::new(&self.left, &self.right, self.dialect.into())?;
        let solution = problem.solve(algorithm.ok_or_else(unknown)?, self.occurs_check)?;
        let describe = |step: &unify::Step| json!({ "rule": step.rule(), "detail": step.detail() });
        Ok(json!({
            "steps": solution.steps().iter().map(describe).collect::<Value>(),
            "unifiable": solution.unifier().is_some(),
            "result": solution.to_string(),
        }))
    }
}

#[derive(Deserialize)]
struct Sweep {
    variable: String,
    sizes: Vec<u64>,
}

#[derive(Deserialize)]
pub struct Compare {
    program: Program,
    goal: String,
    all: bool,
    textbook: bool,
    sweep: Option<Sweep>,
}

impl Compare {
    pub fn serve(self) -> Reply {
        let switches = self.program.clone();
        let mut comparison = Comparison::new(&self.goal)
            .text(FILE, &self.program.text)
            .machines(move || switches.builder())
            .all_answers(self.all)
            .textbook(self.textbook)
            .runs(3);
        if let Some(Sweep { variable, sizes }) = self.sweep {
            comparison = comparison.sweep(&variable, sizes);
        }
        let report = comparison.run()?;
        let study = report.main_study();
        Ok(json!({
            "needed": study.needed(),
            "verdict": study.verdict(),
            "notes": study.notes(),
            "clause": self.program.span(study.clause_at_fault()),
            "modes": study.columns().iter().map(describe_mode).collect::<Value>(),
            "chart": report.svg(),
            "report": report.to_string(),
        }))
    }
}

fn describe_mode(column: &Column) -> Value {
    json!({
        "mode": column.mode(),
        "outcome": column.outcome(),
        "answers": first_lines(column.answers()),
        "output": first_lines(column.output()),
        "seconds": column.seconds(),
        "inferences": column.inferences(),
        "checks": column.checks(),
        "cellsVisited": column.cells_visited(),
        "cyclesRefused": column.cycles_refused(),
    })
}

fn first_lines<'a>(mut lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut shown: Vec<_> = lines.by_ref().take(LINES_SHOWN).collect();
    shown.extend(lines.next().map(|_| "…"));
    shown
}
