//! The functions of one argument.

use dashu_int::ops::{Abs, BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::convert::{UNDEFINED, checked_float, to_big, to_float, whole};
use super::fractions::{of_float, to_fraction};
use super::{Evaluator, Unary};
use crate::kernel::term::{Error, Heap, Number, Result};

impl Unary {
    /// The result on a machine integer, for the commonest functions.
    #[inline(always)]
    pub(crate) fn on_small(self, x: i64) -> Option<i64> {
        match self {
            Self::Negate => x.checked_neg(),
            Self::Abs => x.checked_abs(),
            Self::Sign => Some(x.signum()),
            Self::BitNot => Some(!x),
            Self::Plus | Self::Integer | Self::Truncate => Some(x),
            _ => None,
        }
    }

    /// The function itself, if it takes any number as a float and gives a float.
    #[inline]
    pub(crate) fn as_real(self) -> Option<fn(f64) -> f64> {
        Some(match self {
            Self::Float => |x| x,
            Self::IntegerPart => f64::trunc,
            Self::FractionalPart => f64::fract,
            Self::Sqrt => f64::sqrt,
            Self::Exp => f64::exp,
            Self::Sin => f64::sin,
            Self::Cos => f64::cos,
            Self::Tan => f64::tan,
            Self::Asin => f64::asin,
            Self::Acos => f64::acos,
            Self::Atan => f64::atan,
            Self::Acot => |x| x.recip().atan(),
            Self::Sinh => f64::sinh,
            Self::Cosh => f64::cosh,
            Self::Tanh => f64::tanh,
            Self::Asinh => f64::asinh,
            Self::Acosh => f64::acosh,
            Self::Erf => libm::erf,
            Self::Erfc => libm::erfc,
            Self::LogGamma => libm::lgamma,
            _ => return None,
        })
    }
}

impl Evaluator {
    pub(crate) fn unary(&mut self, op: Unary, x: Number, heap: &mut Heap) -> Result<Number> {
        use Number::{Float, Int};
        let real = |function: fn(f64) -> f64| {
            let x = to_float(&x)?;
            checked_float(function(x), &[x])
        };
        let rounded = |x, round: fn(f64) -> f64, exactly: fn(&Relaxed) -> IBig| match x {
            Float(x) => whole(round(x)),
            Number::Rational(x) => Ok(exactly(&x).into()),
            integer => Ok(integer),
        };
        match (op, &x) {
            (_, &Int(x)) if let Some(result) = op.on_small(x) => Ok(Int(result)),
            _ if let Some(function) = op.as_real() => real(function),
            (Unary::Plus, _) => Ok(x),
            (Unary::Negate, &Float(x)) => Ok(Float(-x)),
            (Unary::Negate, _) => to_fraction(x, heap).map(|(a, b)| Number::from_coprime(-a, b)),
            (Unary::Abs, &Float(x)) => Ok(Float(x.abs())),
            (Unary::Abs, _) => to_fraction(x, heap).map(|(a, b)| Number::from_coprime(a.abs(), b)),
            (Unary::Sign, &Float(x)) => Ok(Float(if x == 0.0 { x } else { x.signum() })),
            (Unary::Sign, _) => Ok(Int(x.compare(&Int(0)) as i64)),
            (Unary::BitNot, _) => Ok((!to_big(x, heap)?).into()),
            (Unary::Succ, _) => Ok((to_big(x, heap)? + IBig::ONE).into()),
            (Unary::Msb, _) => Ok(count(positive(x, heap)?.bit_len() - 1)),
            (Unary::Lsb, _) => Ok(count(positive(x, heap)?.trailing_zeros().unwrap_or(0))),
            (Unary::Popcount, Int(0)) => Ok(x),
            (Unary::Popcount, _) => Ok(count(positive(x, heap)?.count_ones())),
            (Unary::Random, &Int(bound)) if bound > 0 => Ok(Int(self.random.i64(0..bound))),
            (Unary::Random, _) => Ok(self.random_below(&positive(x, heap)?)),
            (Unary::Integer, _) => rounded(x, f64::round, Relaxed::round),
            (Unary::Truncate, _) => rounded(x, f64::trunc, Relaxed::trunc),
            (Unary::Round, _) if self.rounds_away_from_zero => {
                rounded(x, f64::round, Relaxed::round)
            }
            (Unary::Round, _) => {
                rounded(x, round_half_up, |x| ((x + x + Relaxed::ONE) / UBig::from(2_u8)).floor())
            }
            (Unary::Ceiling, _) => rounded(x, f64::ceil, Relaxed::ceil),
            (Unary::Floor, _) => rounded(x, f64::floor, Relaxed::floor),
            (Unary::Log, _) => logarithm(&x, f64::ln).map(Float),
            (Unary::Log2, _) => logarithm(&x, f64::log2).map(Float),
            (Unary::Log10, _) => logarithm(&x, f64::log10).map(Float),
            (Unary::Cot, _) => real(|x| x.tan().recip()).or(Err(UNDEFINED)),
            (Unary::Atanh, _) => real(f64::atanh).or(Err(UNDEFINED)),
            (Unary::Acoth, _) => real(|x| x.recip().atanh()).or(Err(UNDEFINED)),
            (Unary::Rational, &Float(x)) => of_float(x, false),
            (Unary::Rationalize, &Float(x)) => of_float(x, true),
            (Unary::Rational | Unary::Rationalize, _) => Ok(x),
            (Unary::Numerator | Unary::Denominator, &Float(x)) => {
                Err(Error::Type("integer", heap.float(x)))
            }
            (Unary::Numerator, _) => Ok(to_fraction(x, heap)?.0.into()),
            (Unary::Denominator, _) => Ok(IBig::from(to_fraction(x, heap)?.1).into()),
            _ => unreachable!("{op:?} is a real function"),
        }
    }

    fn random_below(&mut self, bound: &UBig) -> Number {
        // Sixty-four spare bits make the bias of the remainder negligible.
        let mut bytes = vec![0; bound.bit_len() / 8 + 9];
        self.random.fill(&mut bytes);
        IBig::from(UBig::from_le_bytes(&bytes) % bound).into()
    }
}

fn count(value: usize) -> Number {
    Number::Int(value as i64)
}

fn positive(number: Number, heap: &mut Heap) -> Result<UBig> {
    let value = to_big(number, heap)?;
    if value < IBig::ONE {
        return Err(Error::Type("not_less_than_one", heap.number(&value.into())?));
    }
    Ok(value.unsigned_abs())
}

/// The standard's `floor(X + 1/2)`, without the rounding error of the addition.
fn round_half_up(value: f64) -> f64 {
    let floor = value.floor();
    if value - floor < 0.5 { floor } else { floor + 1.0 }
}

/// Takes numbers too large or too small for a float as well.
pub(super) fn logarithm(number: &Number, log: fn(f64) -> f64) -> Result<f64> {
    match number {
        _ if number.compare(&Number::Int(0)).is_le() => Err(UNDEFINED),
        Number::Big(value) if value.bit_len() >= f64::MAX_EXP as usize => {
            let shift = value.bit_len() - 64;
            Ok(log((value >> shift).to_f64().value()) + shift as f64 * log(2.0))
        }
        Number::Rational(value) if !value.to_f64().value().is_normal() => {
            let [above, below] = [value.numerator().clone(), value.denominator().clone().into()];
            Ok(logarithm(&above.into(), log)? - logarithm(&below.into(), log)?)
        }
        _ => to_float(number).map(log),
    }
}
