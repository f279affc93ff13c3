//! The wall clock, and the local time zone.

use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use crate::kernel::arith::{to_float, unix_time};
use crate::kernel::clock::sleep;
use crate::kernel::term::{Cell, Number, Result, atom};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::StreamId;

pub(super) const TABLE: &[Builtin] = builtins! {
    "get_time" / 1 => |engine, [time]| engine.unify_number(time, &Number::Float(unix_time())),
    "$nap" / 2 as "sleep" / 1 => nap,
    "$local_zone" / 4 as "stamp_date_time" / 3 => local_zone,
    "$local_offset" / 2 as "date_time_stamp" / 2 => local_offset,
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
    let slept = sleep(Duration::from_secs_f64(seconds.min(LONGEST))).as_secs_f64();
    engine.vm.request_poll();
    engine.unify_number(left, &Number::Float(seconds - slept))
}

/// The zone is part of the environment, so without file access it is UTC.
fn time_zone(engine: &Engine) -> TimeZone {
    if engine.streams.file_access { engine.streams.files.time_zone() } else { TimeZone::UTC }
}

/// The nearest moment that the tables of zones cover.
fn moment_arg(engine: &Engine, seconds: Cell) -> Result<Timestamp> {
    let seconds = to_float(&engine.number_arg(seconds)?)?.floor() as i64;
    let nearest = if seconds < 0 { Timestamp::MIN } else { Timestamp::MAX };
    Ok(Timestamp::from_second(seconds).unwrap_or(nearest))
}

fn seconds_west(offset: Offset) -> Cell {
    Cell::int((-offset.seconds()).into())
}

/// The offset of local time at a moment, its abbreviation, and whether it is daylight-saving time.
fn local_zone(engine: &mut Engine, [stamp, west, name, saving]: [Cell; 4]) -> Result<bool> {
    let zone = time_zone(engine);
    let info = zone.to_offset_info(moment_arg(engine, stamp)?);
    let abbreviation = engine.atom(info.abbreviation());
    let is_saving = if info.dst().is_dst() { atom::TRUE } else { atom::FALSE };
    Ok(engine.unify(west, seconds_west(info.offset()))?
        && engine.unify(name, abbreviation)?
        && engine.unify(saving, is_saving.into())?)
}

/// The offset of local time when its clocks show what those of UTC show at `stamp`.
fn local_offset(engine: &mut Engine, [stamp, west]: [Cell; 2]) -> Result<bool> {
    let shown = Offset::UTC.to_datetime(moment_arg(engine, stamp)?);
    let offset = match time_zone(engine).to_ambiguous_timestamp(shown).offset() {
        AmbiguousOffset::Unambiguous { offset } => offset,
        AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
    };
    engine.unify(west, seconds_west(offset))
}
