//! Arithmetic relations that work in more than one direction, and the random generator's seed.

use std::hash::BuildHasher;

use crate::kernel::arith::Binary;
use crate::kernel::term::{Cell, Error, Number, Result};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::syntax::WriteOptions;

pub(super) const TABLE: &[Builtin] = builtins! {
    "succ" / 2 [pure] => succ,
    "plus" / 3 [pure] => plus,
    "set_random" / 1 => set_random,
};

fn succ(engine: &mut Engine, [before, after]: [Cell; 2]) -> Result<bool> {
    let small = match (before.as_int(), after.as_int()) {
        (Some(known @ 0..), None) if after.is_var() => Cell::try_int(known + 1).zip(Some(after)),
        (None, Some(known @ 1..)) if before.is_var() => Some((Cell::int(known - 1), before)),
        (Some(known @ 0..), Some(other @ 0..)) => return Ok(known + 1 == other),
        _ => None,
    };
    match small {
        Some((value, unknown)) => engine.unify(unknown, value),
        None => general_succ(engine, [before, after]),
    }
}

#[cold]
fn general_succ(engine: &mut Engine, [before, after]: [Cell; 2]) -> Result<bool> {
    engine.optional(before, Engine::count_arg)?;
    let is_zero = engine.optional(after, Engine::count_arg)? == Some(0);
    Ok(!is_zero && plus(engine, [before, Cell::int(1), after])?)
}

fn plus(engine: &mut Engine, [x, y, sum]: [Cell; 3]) -> Result<bool> {
    let small = match (x.as_int(), y.as_int(), sum.as_int()) {
        (Some(x), Some(y), Some(sum)) => return Ok(x + y == sum),
        (Some(x), Some(y), None) => Cell::try_int(x + y).zip(Some(sum)),
        (Some(x), None, Some(sum)) => Cell::try_int(sum - x).zip(Some(y)),
        (None, Some(y), Some(sum)) => Cell::try_int(sum - y).zip(Some(x)),
        _ => None,
    };
    match small {
        Some((value, unknown)) if unknown.is_var() => engine.unify(unknown, value),
        _ => general_plus(engine, [x, y, sum]),
    }
}

#[cold]
fn general_plus(engine: &mut Engine, [x, y, sum]: [Cell; 3]) -> Result<bool> {
    for cell in [x, y, sum] {
        engine.optional(cell, Engine::integer_arg)?;
    }
    let (unknown, op, left, right) = match (x.is_var(), y.is_var()) {
        (false, false) => (sum, Binary::Add, x, y),
        (false, true) => (y, Binary::Subtract, sum, x),
        (true, _) => (x, Binary::Subtract, sum, y),
    };
    let (left, right) = (engine.number_arg(left)?, engine.number_arg(right)?);
    let result: Number = engine.vm.calculate(op, left, right)?;
    engine.unify_number(unknown, &result)
}

/// `seed(random)` asks for an unpredictable sequence. Any other ground seed gives a fixed one.
fn set_random(engine: &mut Engine, [option]: [Cell; 1]) -> Result<bool> {
    let name = engine.atoms_mut().intern("seed");
    let [seed] = (engine.heap().matching(option, name))
        .ok_or(engine.domain_error("random_option", option))?;
    if !engine.heap().is_ground(seed) {
        return Err(Error::Instantiation);
    }
    engine.vm.evaluator_mut().random = match &*engine.term_text(seed, &WriteOptions::canonical())? {
        "random" => fastrand::Rng::new(),
        text => fastrand::Rng::with_seed(rustc_hash::FxBuildHasher.hash_one(text)),
    };
    Ok(true)
}
