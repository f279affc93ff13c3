//! The limits that `library(time)` puts on a goal. They nest, so their number identifies each.

use std::time::Duration;

use crate::kernel::arith::to_float;
use crate::kernel::clock::Instant;
use crate::kernel::term::{Attributes, Cell, Error, Record, Result};
use crate::kernel::vm::{Bound, Penalty};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$limit_count" / 1 => |m, [count]| m.unify(count, Cell::count(m.vm.limit_count())),
    "$limit_time" / 1 as "call_with_time_limit" / 2 => limit_time,
    "$limit_inferences" / 1 as "call_with_inference_limit" / 3 => limit_inferences,
    "$lift_limits" / 1 => lift_limits,
    "$guard" / 2 => guard,
    "$hold_limits" / 0 => |m, []| {
        m.vm.hold_limits();
        Ok(true)
    },
    "$release_limits" / 0 => |m, []| {
        m.vm.release_limits();
        Ok(true)
    },
};

const NEVER: Bound = Bound::Inferences(u64::MAX);

fn after(m: &mut Engine, seconds: Cell) -> Result<Bound> {
    let seconds = to_float(&m.evaluate(seconds)?)?.max(0.0);
    let time = Duration::try_from_secs_f64(seconds).ok();
    Ok(time.and_then(|time| Instant::now().checked_add(time)).map_or(NEVER, Bound::Deadline))
}

fn limit_time(m: &mut Engine, [seconds]: [Cell; 1]) -> Result<bool> {
    let bound = after(m, seconds)?;
    impose(m, bound, "time_limit_exceeded", Penalty::Throw)
}

/// Until it is lifted, `halt/1` and the end of the time throw to the catch at `level`. A time of
/// 0 never ends.
fn guard(m: &mut Engine, [level, seconds]: [Cell; 2]) -> Result<bool> {
    let bound = if seconds == Cell::int(0) { NEVER } else { after(m, seconds)? };
    m.integer_arg(level)?;
    impose(m, bound, "$timed_out", |ball| Penalty::Guard(ball, level))
}

fn limit_inferences(m: &mut Engine, [count]: [Cell; 1]) -> Result<bool> {
    // Starting the goal takes a call, which is not its own.
    let last = (m.vm.inferences() + 1).saturating_add(m.count_arg(count)? as u64);
    impose(m, Bound::Inferences(last), "inference_limit_exceeded", Penalty::Throw)
}

fn impose(
    m: &mut Engine,
    bound: Bound,
    ball: &'static str,
    penalty: impl FnOnce(Record) -> Penalty,
) -> Result<bool> {
    // Each poll looks at every limit.
    const MAX_NESTING: usize = 1000;
    if m.vm.limit_count() >= MAX_NESTING {
        return Err(Error::Resource("limits"));
    }
    let ball = m.atoms_mut().intern_static(ball).into();
    let ball = m.heap_mut().record(ball, Attributes::Drop);
    m.vm.add_limit(bound, penalty(ball));
    Ok(true)
}

fn lift_limits(m: &mut Engine, [count]: [Cell; 1]) -> Result<bool> {
    m.vm.lift_limits(m.count_arg(count)?);
    Ok(true)
}
