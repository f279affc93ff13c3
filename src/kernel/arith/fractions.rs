//! Exact arithmetic on rational numbers. Each function keeps its operands' lowest terms, by taking
//! out common factors while they are still small.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Binary;
use super::binary::power;
use super::convert::{UNDEFINED, ZERO_DIVISOR, checked_float, ensure_bits, to_float};
use crate::kernel::term::{Cell, Error, Heap, Number, Result};

/// A numerator and a denominator with no common factor.
type Fraction = (IBig, UBig);

/// A float is a type error.
pub(super) fn to_fraction(number: Number, heap: &mut Heap) -> Result<Fraction> {
    match number {
        Number::Int(value) => Ok((value.into(), UBig::ONE)),
        Number::Big(value) => Ok((value, UBig::ONE)),
        Number::Rational(value) => Ok(value.into_parts()),
        Number::Float(value) => Err(Error::Type("rational", heap.float(value))),
    }
}

/// A sum, a difference, a product or a quotient.
pub(super) fn combine(op: Binary, x: Number, y: Number, heap: &mut Heap) -> Result<Number> {
    let (x, y) = (to_fraction(x, heap)?, to_fraction(y, heap)?);
    ensure_bits(heap, x.0.bit_len() + x.1.bit_len() + y.0.bit_len() + y.1.bit_len())?;
    let (numerator, denominator) = match op {
        Binary::Add => add(x, y),
        Binary::Subtract => add(x, (-y.0, y.1)),
        Binary::Multiply => multiply(x, y),
        _ => multiply(x, reciprocal(y)?),
    };
    Ok(Number::from_coprime(numerator, denominator))
}

/// The same on the heap's own cells, if the operands and the result have parts of one word.
pub(super) fn combine_small(op: Binary, heap: &mut Heap, left: Cell, right: Cell) -> Option<Cell> {
    let ((a, b), (c, d)) = (heap.small_fraction(left)?, heap.small_fraction(right)?);
    let common = |x: i64, y: u64| if y == 1 { 1 } else { x.unsigned_abs().gcd(y) };
    let (above, below) = match op {
        Binary::Add | Binary::Subtract => {
            let c = if op == Binary::Add { c } else { -c };
            let factor = if b == 1 { 1 } else { common(b as i64, d) };
            let sum = a
                .checked_mul((d / factor) as i64)?
                .checked_add(c.checked_mul((b / factor) as i64)?)?;
            let shared = common(sum, factor);
            (sum / shared as i64, (b / factor).checked_mul(d / shared)?)
        }
        Binary::Multiply | Binary::ExactDivide => {
            let (c, d) = match op {
                Binary::Multiply => (c, d),
                _ => (c != 0).then(|| (c.signum() * d as i64, c.unsigned_abs()))?,
            };
            let (first, second) = (common(a, d), common(c, b));
            (
                (a / first as i64).checked_mul(c / second as i64)?,
                (b / second).checked_mul(d / first)?,
            )
        }
        _ => return None,
    };
    heap.new_small_fraction(above, below).ok()
}

fn add((a, b): Fraction, (c, d): Fraction) -> Fraction {
    let common = (&b).gcd(&d);
    if common.is_one() {
        return (a * &d + c * &b, b * d);
    }
    let b = b / &common;
    let sum = a * (&d / &common) + c * &b;
    let shared = (&sum).gcd(&common);
    if shared.is_one() { (sum, b * d) } else { (sum / &shared, b * (d / shared)) }
}

fn multiply((a, b): Fraction, (c, d): Fraction) -> Fraction {
    let ((a, d), (c, b)) = (reduce((a, d)), reduce((c, b)));
    (a * c, b * d)
}

fn reduce((a, b): Fraction) -> Fraction {
    let common = if b.is_one() { UBig::ONE } else { (&a).gcd(&b) };
    if common.is_one() { (a, b) } else { (a / &common, b / common) }
}

fn reciprocal((a, b): Fraction) -> Result<Fraction> {
    let (sign, magnitude) = a.into_parts();
    if magnitude.is_zero() { Err(ZERO_DIVISOR) } else { Ok((IBig::from_parts(sign, b), magnitude)) }
}

/// A power, which is a float only if no rational number is equal to it.
pub(super) fn raise(x: Number, y: Number, heap: &mut Heap) -> Result<Number> {
    let (base, (exponent, degree)) = (to_fraction(x.clone(), heap)?, to_fraction(y.clone(), heap)?);
    let is_negative = base.0 < IBig::ZERO;
    if is_negative && !degree.bit(0) {
        return Err(UNDEFINED);
    }
    let Some(base) = root(base, &degree) else {
        let magnitude = to_float(&x)?.abs().powf(to_float(&y)?);
        let sign = if is_negative && exponent.bit(0) { -1.0 } else { 1.0 };
        return checked_float(sign * magnitude, &[]);
    };
    let (a, b) = if exponent < IBig::ZERO { reciprocal(base)? } else { base };
    let exponent = exponent.unsigned_abs().into();
    let (a, b) = (power(a, &exponent, heap)?, power(b.into(), &exponent, heap)?);
    Ok(Number::from_coprime(a, b.unsigned_abs()))
}

fn root((a, b): Fraction, degree: &UBig) -> Option<Fraction> {
    let exact = |value: UBig| {
        if value <= UBig::ONE || degree.is_one() {
            return Some(value);
        }
        let degree = usize::try_from(degree).ok().filter(|&degree| degree < value.bit_len())?;
        Some(value.nth_root(degree)).filter(|root| root.pow(degree) == value)
    };
    let (sign, magnitude) = a.into_parts();
    Some((IBig::from_parts(sign, exact(magnitude)?), exact(b)?))
}

/// The number that a float is, or else the simplest that rounds to it.
pub(super) fn of_float(value: f64, simplest: bool) -> Result<Number> {
    let simple = (simplest && value.fract() != 0.0).then(|| RBig::simplest_from_f64(value));
    simple.unwrap_or_else(|| RBig::try_from(value).ok()).map(Number::from).ok_or(UNDEFINED)
}
