//! The wall clock.

use std::time::Duration;

use crate::kernel::arith::{to_float, unix_time};
use crate::kernel::term::{Cell, Number, Result};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::StreamId;

pub(super) const TABLE: &[Builtin] = builtins! {
    "get_time" / 1 => |engine, [time]| engine.unify_number(time, &Number::Float(unix_time())),
    "$nap" / 2 as "sleep" / 1 => nap,
};

/// Sleeps for a short part of `seconds`, so that an interrupt need not wait for the rest.
/// Fails if nothing is left.
fn nap(engine: &mut Engine, [seconds, left]: [Cell; 2]) -> Result<bool> {
    const LONGEST: f64 = 0.01;
    let seconds = to_float(&engine.number_arg(seconds)?)?;
    if seconds <= 0.0 {
        return Ok(false);
    }
    engine.streams.flush(StreamId::OUTPUT)?;
    let start = std::time::Instant::now();
    std::thread::sleep(Duration::from_secs_f64(seconds.min(LONGEST)));
    engine.vm.request_poll();
    engine.vm.request_poll();
    engine.unify_number(left, &Number::Float(seconds - start.elapsed().as_secs_f64()))
}
