//! Arithmetic: the evaluable functions, and the evaluation of terms made from them.

mod binary;
mod convert;
mod evaluate;
mod fractions;
mod function;
mod in_place;
mod stopwatch;
mod unary;
mod words;

pub(crate) use convert::{to_big, to_float};
pub(crate) use function::{Binary, Constant, Unary};

use crate::kernel::term::Number;

#[derive(Default)]
pub(crate) struct Evaluator {
    /// Do `/` and `**` on integers give an integer where it is exact? ISO says no.
    pub(crate) prefer_integers: bool,
    /// Does `round/1` take halves away from zero? ISO takes them up.
    pub(crate) rounds_away_from_zero: bool,
    /// Does `[a]` stand for its code, as `[97]` does?
    pub(crate) evaluates_chars: bool,
    pub(crate) random: fastrand::Rng,
    pub(crate) stopwatch: stopwatch::Stopwatch,
    scratch: evaluate::Scratch,
}

impl Evaluator {
    /// One with its own clock and random numbers.
    pub(crate) fn with_same_flags(&self) -> Self {
        let Self { random, stopwatch, scratch, .. } = Self::default();
        Self { random, stopwatch, scratch, ..*self }
    }

    pub(crate) fn constant(&mut self, constant: Constant) -> Number {
        match constant {
            Constant::Pi => Number::Float(std::f64::consts::PI),
            Constant::E => Number::Float(std::f64::consts::E),
            Constant::Infinity => Number::Float(f64::INFINITY),
            Constant::Epsilon => Number::Float(f64::EPSILON),
            Constant::MaxInteger => Number::Int(i64::MAX),
            Constant::MinInteger => Number::Int(i64::MIN),
            Constant::MaxTaggedInteger => Number::Int(crate::kernel::term::Cell::MAX_INT),
            Constant::MinTaggedInteger => Number::Int(crate::kernel::term::Cell::MIN_INT),
            Constant::RandomFloat => Number::Float(self.random.f64().max(f64::MIN_POSITIVE)),
            Constant::CpuTime => Number::Float(self.stopwatch.read().as_secs_f64()),
            Constant::RealTime => Number::Int(unix_time() as i64),
        }
    }
}

/// Seconds since the start of 1970.
pub(crate) fn unix_time() -> f64 {
    crate::kernel::clock::since_epoch().as_secs_f64()
}
