//! Conversions between the kinds of number, and the checks on results.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::kernel::term::{Error, Heap, Number, Result};

pub(super) const UNDEFINED: Error = Error::Evaluation("undefined");
pub(super) const ZERO_DIVISOR: Error = Error::Evaluation("zero_divisor");
const FLOAT_OVERFLOW: Error = Error::Evaluation("float_overflow");

#[inline]
pub(crate) fn to_float(number: &Number) -> Result<f64> {
    match number {
        Number::Int(value) => Ok(*value as f64),
        Number::Float(value) => Ok(*value),
        Number::Big(value) => {
            Some(value.to_f64().value()).filter(|value| value.is_finite()).ok_or(FLOAT_OVERFLOW)
        }
        Number::Rational(value) => {
            Some(value.to_f64().value()).filter(|value| value.is_finite()).ok_or(FLOAT_OVERFLOW)
        }
    }
}

/// Any integer; another number is a type error.
pub(crate) fn to_big(number: Number, heap: &mut Heap) -> Result<IBig> {
    match number {
        Number::Int(value) => Ok(value.into()),
        Number::Big(value) => Ok(value),
        other => Err(Error::Type("integer", heap.number(&other)?)),
    }
}

/// Checks the result of an operation on `operands`. Only an infinity may lead to an infinity.
#[inline]
pub(super) fn checked_float(result: f64, operands: &[f64]) -> Result<Number> {
    if result.is_nan() {
        Err(UNDEFINED)
    } else if result.is_infinite() && operands.iter().all(|operand| operand.is_finite()) {
        Err(FLOAT_OVERFLOW)
    } else {
        Ok(Number::Float(result))
    }
}

/// The integer equal to a float that has no fraction.
pub(super) fn whole(value: f64) -> Result<Number> {
    if value.abs() < i64::MAX as f64 {
        return Ok(Number::Int(value as i64));
    }
    IBig::try_from(value).map(Number::from).or(Err(UNDEFINED))
}

/// Refuses a result of `bits` bits if the memory limit leaves no room to work it out.
pub(super) fn ensure_bits(heap: &Heap, bits: usize) -> Result<()> {
    // Multiplying needs several times the result's size. The rest keeps a runaway's end quick.
    const HEADROOM: usize = 32;
    heap.ensure_room((bits / 8).saturating_mul(HEADROOM))
}

/// The memory that a number holds outside itself.
#[inline]
pub(super) fn extra_bytes(number: &Number) -> usize {
    match number {
        Number::Big(value) => value.bit_len() / 8,
        Number::Rational(value) => {
            (value.numerator().bit_len() + value.denominator().bit_len()) / 8
        }
        _ => 0,
    }
}
