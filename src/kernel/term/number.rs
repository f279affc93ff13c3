//! Numbers, apart from the heap.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::Relaxed;

use super::Rational;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Number {
    Int(i64),
    /// Never within the range of `i64`: build it with `From`.
    Big(IBig),
    Rational(Rational),
    /// Never NaN.
    Float(f64),
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or(Self::Big(value), Self::Int)
    }
}

impl Number {
    /// Compares the mathematical values exactly, whatever the types.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.cmp(b),
            (Self::Big(a), Self::Big(b)) => a.cmp(b),
            (Self::Big(a), Self::Int(b)) => a.cmp(&IBig::from(*b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
            (Self::Float(a), Self::Int(b)) if b.unsigned_abs() < 1 << f64::MANTISSA_DIGITS => {
                a.partial_cmp(&(*b as f64)).unwrap_or(Ordering::Equal)
            }
            (Self::Float(a), Self::Int(b)) => compare_float(*a, &IBig::from(*b)),
            (Self::Float(a), Self::Big(b)) => compare_float(*a, b),
            (Self::Rational(a), Self::Rational(b)) => (**a).cmp(b),
            (Self::Rational(a), Self::Int(b)) => {
                a.numerator().cmp(&(IBig::from(*b) * a.denominator()))
            }
            (Self::Rational(a), Self::Big(b)) => a.numerator().cmp(&(b * a.denominator())),
            (Self::Float(a), Self::Rational(b)) => {
                Relaxed::try_from(*a).map_or(a.total_cmp(&0.0), |exact| exact.cmp(b))
            }
            _ => other.compare(self).reverse(),
        }
    }
}

/// `large` is at least 2^53 in magnitude, so that a float near it has no fraction.
fn compare_float(float: f64, large: &IBig) -> Ordering {
    IBig::try_from(float.trunc()).map_or(float.total_cmp(&0.0), |whole| whole.cmp(large))
}
