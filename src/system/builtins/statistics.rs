//! `statistics/2`, and asking for a collection.

use crate::kernel::clock::process_time;
use crate::kernel::term::{Cell, Error, Result};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "statistics" / 2 => statistics,
    "$request_collection" / 0 => |m, []| {
        m.vm.request_full_collection();
        Ok(true)
    },
};

fn statistics(m: &mut Engine, [key, value]: [Cell; 2]) -> Result<bool> {
    let [heap, stack, trail] = m.vm.stack_sizes();
    let counters = m.vm.check_counters();
    let count = |count: u64| Cell::int(count as i64);
    let result = match m.text(m.atom_arg(key)?) {
        "cputime" => {
            let time = m.vm.evaluator_mut().stopwatch.read();
            m.heap_mut().float(time.as_secs_f64())
        }
        "process_cputime" => m.heap_mut().float(process_time().as_secs_f64()),
        "runtime" | "cpu_time" | "user_time" => {
            let time = m.vm.evaluator_mut().stopwatch.read();
            lap(m, 0, time.as_millis())?
        }
        "walltime" => lap(m, 1, m.clock.started.elapsed().as_millis())?,
        "real_time" => lap(m, 2, crate::kernel::arith::unix_time() as u128)?,
        "inferences" => count(m.vm.inferences()),
        "globalused" => Cell::count(heap),
        "localused" => Cell::count(stack),
        "trailused" => Cell::count(trail),
        "stack" => Cell::count(heap + stack + trail),
        "program_space" => Cell::count(m.vm.program_bytes()),
        "memory" => used_and_free(m, heap + stack + trail + m.vm.program_bytes())?,
        "global_stack" => used_and_free(m, heap)?,
        "local_stack" => used_and_free(m, stack)?,
        "stack_limit" => Cell::count(m.vm.memory_limit()),
        "peak_memory" => Cell::count(m.vm.peak_bytes()),
        "atoms" => Cell::count(m.atoms().count()),
        "collections" => count(m.vm.collections()),
        "clauses_passed" => count(m.database().clauses_passed()),
        "clauses_compiled" => count(m.database().clauses_compiled),
        "occurs_checks" => count(counters.checks),
        "occurs_cells_visited" => count(counters.cells_visited),
        "occurs_cycles_refused" => count(counters.cycles_refused),
        "occurs_checks_deferred" => count(counters.deferred),
        "occurs_replays" => count(counters.replays),
        "occurs_shortcuts" => count(counters.shortcuts),
        _ => return Err(Error::Domain("statistics_key", key)),
    };
    m.unify(value, result)
}

/// `[Now, SinceLastAsked]`.
fn lap(m: &mut Engine, clock: usize, now: u128) -> Result<Cell> {
    let last = std::mem::replace(&mut m.clock.laps[clock], now as usize);
    m.heap_mut().list([now as usize, (now as usize).saturating_sub(last)].map(Cell::count))
}

/// `[Used, Free]`. The stacks share what the limit leaves free.
fn used_and_free(m: &mut Engine, used: usize) -> Result<Cell> {
    let free = m.vm.memory_limit().saturating_sub(m.vm.stack_sizes().iter().sum());
    m.heap_mut().list([used, free].map(Cell::count))
}
