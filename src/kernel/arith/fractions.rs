//! Exact arithmetic on rational numbers. Each function keeps its operands' lowest terms, by taking
//! out common factors while they are still small.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::binary::power;
use super::convert::{UNDEFINED, ZERO_DIVISOR, checked_float, ensure_bits, to_float};
use super::{Binary, words};
use crate::kernel::term::{Cell, Error, Heap, Number, Rational, Result};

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

/// The same on the heap's own cells, if the operands have parts of one word.
pub(super) fn combine_small(op: Binary, heap: &mut Heap, left: Cell, right: Cell) -> Option<Cell> {
    let ((a, b), (c, d)) = (heap.small_fraction(left)?, heap.small_fraction(right)?);
    let common = |x: u64, y: u64| if x == 1 || y == 1 { 1 } else { x.gcd(y) };
    let (above, below) = match op {
        Binary::Add | Binary::Subtract => {
            let (c, factor) = (if op == Binary::Add { c } else { -c }, common(b, d));
            let sum =
                i128::from(a) * i128::from(d / factor) + i128::from(c) * i128::from(b / factor);
            let rest = if factor == 1 { 0 } else { sum.unsigned_abs() % u128::from(factor) };
            let shared = common(rest as u64, factor);
            (if shared == 1 { sum } else { sum / i128::from(shared) }, [b / factor, d / shared])
        }
        Binary::Multiply | Binary::ExactDivide => {
            let (c, d) = match op {
                Binary::Multiply => (c, d),
                _ => (c != 0).then(|| (c.signum() * d as i64, c.unsigned_abs()))?,
            };
            let (first, second) = (common(a.unsigned_abs(), d), common(c.unsigned_abs(), b));
            (i128::from(a / first as i64) * i128::from(c / second as i64), [b / second, d / first])
        }
        _ => return None,
    };
    heap.new_small_fraction(above, u128::from(below[0]) * u128::from(below[1])).ok()
}

fn add((a, b): Fraction, (c, d): Fraction) -> Fraction {
    let common = common_factor(&b, &d);
    if common.is_one() {
        return (a * &d + c * &b, b * d);
    }
    let (b, d) = (divided(b, &common), divided(d, &common));
    let (sum, kept) = reduce((a * &d + c * &b, common));
    (sum, b * (d * kept))
}

fn multiply((a, b): Fraction, (c, d): Fraction) -> Fraction {
    let ((a, d), (c, b)) = (reduce((a, d)), reduce((c, b)));
    (a * c, b * d)
}

fn reduce((a, b): Fraction) -> Fraction {
    let (sign, a) = a.into_parts();
    let common = common_factor(&a, &b);
    (IBig::from_parts(sign, divided(a, &common)), divided(b, &common))
}

/// The library is slow to divide a long number by one word, as each step of a long sum must.
fn common_factor(x: &UBig, y: &UBig) -> UBig {
    let (short, long) = if x < y { (x, y) } else { (y, x) };
    let by_word = |word| Some(words::remainder_by_word(&Rational::words_of(long), word)?.gcd(word));
    match u64::try_from(short) {
        Ok(1) => UBig::ONE,
        Ok(word @ 2..) if let Some(common) = by_word(word) => common.into(),
        _ => x.gcd(y),
    }
}

fn divided(value: UBig, divisor: &UBig) -> UBig {
    match u64::try_from(divisor) {
        Ok(1) => value,
        Ok(word) if value.bit_len() > 512 => {
            let dividend = Rational::words_of(&value);
            let mut quotient = vec![0; dividend.len() + 1];
            words::divide_by_word(&dividend, word, &mut quotient);
            Rational::part_of(&quotient[..dividend.len()])
        }
        _ => value / divisor,
    }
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
