//! Counting the runs of instructions that a goal executes, for fitting the fused ones.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Error, Machine};
use crate::kernel::compile::instruction::Instruction;
use crate::kernel::compile::{CodeAddr, Step};

#[derive(Default)]
struct Tally {
    counts: FxHashMap<Vec<Step>, u64>,
    run: Vec<Step>,
    last: Option<(CodeAddr, Instruction)>,
}

impl Tally {
    fn add(&mut self, addr: CodeAddr, instruction: Instruction) {
        let last = self.last.replace((addr, instruction));
        let previous = last.filter(|(start, previous)| start.plus(previous.units()) == addr);
        if previous.is_none() {
            *self.counts.entry(std::mem::take(&mut self.run)).or_default() += 1;
        }
        self.run.push(Step::of(instruction, previous.map(|(_, previous)| previous)));
    }
}

impl Machine {
    /// For `benches/fit_fusions.rs`, and not stable: each run of instructions that the goal executes
    /// without a jump, in at most so many calls, and how often.
    #[doc(hidden)]
    pub fn count_runs(&mut self, goal: &str, calls: u64) -> Result<Vec<(Vec<String>, u64)>, Error> {
        let tally = Arc::new(Mutex::new(Tally::default()));
        let shared = Arc::clone(&tally);
        self.engine.vm.profile_mut().insert(Box::default()).observer =
            Some(Box::new(move |addr, instruction| {
                shared.lock().unwrap_or_else(PoisonError::into_inner).add(addr, instruction);
            }));
        let outcome = self.query(goal).inference_limit(calls).first();
        *self.engine.vm.profile_mut() = None;
        if !matches!(outcome, Err(Error::InferenceLimit)) {
            outcome?;
        }
        let name = |step: &Step| match step.is_fed {
            true => format!("({:?})", step.opcode),
            false => format!("{:?}", step.opcode),
        };
        let tally = tally.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(tally
            .counts
            .iter()
            .map(|(run, &count)| (run.iter().map(name).collect(), count))
            .collect())
    }
}
