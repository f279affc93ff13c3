//! The functions of two or three arguments.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{Abs, BitTest, DivRem, EstimatedLog2, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::convert::{UNDEFINED, ZERO_DIVISOR, checked_float, ensure_bits, to_big, to_float};
use super::function::Ternary;
use super::unary::logarithm;
use super::{Binary, Evaluator, fractions};
use crate::kernel::term::{Error, Heap, Number, Result};

impl Binary {
    /// The result on machine integers, where it is one under every setting.
    #[inline(always)]
    pub(crate) fn on_small(self, x: i64, y: i64) -> Option<i64> {
        let rounds_down = |rem: i64| rem != 0 && (rem < 0) != (y < 0);
        match self {
            Self::Add => x.checked_add(y),
            Self::Subtract => x.checked_sub(y),
            Self::Multiply => x.checked_mul(y),
            Self::IntDivide => x.checked_div(y),
            Self::Rem => x.checked_rem(y),
            Self::Div => Some(x.checked_div(y)? - i64::from(rounds_down(x % y))),
            Self::Mod => (x.checked_rem(y)).map(|rem| if rounds_down(rem) { rem + y } else { rem }),
            Self::Min => Some(x.min(y)),
            Self::Max => Some(x.max(y)),
            Self::IntPower => x.checked_pow(y.try_into().ok()?),
            Self::ShiftLeft => (0..63).contains(&y).then(|| x.checked_mul(1 << y))?,
            Self::ShiftRight => (y >= 0).then(|| x >> y.min(63)),
            Self::BitAnd => Some(x & y),
            Self::BitOr => Some(x | y),
            Self::Xor => Some(x ^ y),
            _ => None,
        }
    }
}

impl Evaluator {
    #[inline]
    pub(crate) fn binary(
        &mut self,
        op: Binary,
        x: Number,
        y: Number,
        heap: &mut Heap,
    ) -> Result<Number> {
        if let (&Number::Int(x), &Number::Int(y)) = (&x, &y)
            && let Some(result) = op.on_small(x, y)
        {
            return Ok(Number::Int(result));
        }
        self.general(op, x, y, heap)
    }

    fn general(&self, op: Binary, x: Number, y: Number, heap: &mut Heap) -> Result<Number> {
        let has_float = matches!(x, Number::Float(_)) || matches!(y, Number::Float(_));
        let has_ratio = matches!(x, Number::Rational(_)) || matches!(y, Number::Rational(_));
        let is_zero = |number: &Number| number.compare(&Number::Int(0)).is_eq();
        let is_negative = |number: &Number| number.compare(&Number::Int(0)).is_lt();
        let real = |function: fn(f64, f64) -> f64| {
            let (x, y) = (to_float(&x)?, to_float(&y)?);
            checked_float(function(x, y), &[x, y])
        };
        match op {
            Binary::Add if has_float => real(|x, y| x + y),
            Binary::Subtract if has_float => real(|x, y| x - y),
            Binary::Multiply if has_float => real(|x, y| x * y),
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide
                if has_ratio && !has_float =>
            {
                fractions::combine(op, x, y, heap)
            }
            Binary::ExactDivide => fractions::combine(op, x, y, heap),
            Binary::Divide if is_zero(&y) && !(has_float && is_zero(&x)) => Err(ZERO_DIVISOR),
            Binary::Divide if has_float => real(|x, y| x / y),
            Binary::Divide => self.divide(x, y, heap),
            Binary::Min => Ok(if y.compare(&x).is_lt() { y } else { x }),
            Binary::Max => Ok(if y.compare(&x).is_gt() { y } else { x }),
            Binary::Power | Binary::IntPower => {
                let is_unit = matches!(x, Number::Int(1 | -1));
                let is_fraction = is_negative(&y) && !is_unit;
                let as_integer = match self.prefer_integers {
                    true => !is_fraction,
                    false => op == Binary::IntPower,
                };
                if is_zero(&x) && is_negative(&y) {
                    Err(UNDEFINED)
                } else if has_ratio && !has_float && (self.prefer_integers || as_integer) {
                    fractions::raise(x, y, heap)
                } else if has_float || !as_integer {
                    real(f64::powf)
                } else if is_fraction {
                    Err(Error::Type("float", heap.number(&x)?))
                } else {
                    power(to_big(x, heap)?, &to_big(y, heap)?, heap).map(Number::from)
                }
            }
            Binary::Atan2 if is_zero(&x) && is_zero(&y) => Err(UNDEFINED),
            Binary::Atan2 => real(f64::atan2),
            Binary::CopySign => real(f64::copysign),
            Binary::NextToward => real(libm::nextafter),
            Binary::Log => {
                let quotient = logarithm(&y, f64::ln)? / logarithm(&x, f64::ln)?;
                checked_float(quotient, &[]).or(Err(UNDEFINED))
            }
            _ => on_integers(op, to_big(x, heap)?, to_big(y, heap)?, heap).map(Number::from),
        }
    }

    fn divide(&self, x: Number, y: Number, heap: &mut Heap) -> Result<Number> {
        if let (&Number::Int(x), &Number::Int(y)) = (&x, &y)
            && (x.unsigned_abs() | y.unsigned_abs()) < 1 << f64::MANTISSA_DIGITS
        {
            let is_integer = self.prefer_integers && x % y == 0;
            return Ok(if is_integer {
                Number::Int(x / y)
            } else {
                Number::Float(x as f64 / y as f64)
            });
        }
        let (x, y) = (to_big(x, heap)?, to_big(y, heap)?);
        match self.prefer_integers.then(|| (&x).div_rem(&y)) {
            Some((quotient, remainder)) if remainder.is_zero() => Ok(quotient.into()),
            _ => float_quotient(&x, &y),
        }
    }
}

/// The float nearest to the quotient, which may fit one although the operands do not.
fn float_quotient(x: &IBig, y: &IBig) -> Result<Number> {
    let scale = 64 + y.bit_len() as i64 - x.bit_len() as i64;
    let scaled = |value: &IBig, shift: i64| value.unsigned_abs() << shift.max(0) as usize;
    let (quotient, remainder) = scaled(x, scale).div_rem(scaled(y, -scale));
    // The lowest bit stands for the remainder, so that the one rounding goes the right way.
    let mantissa = (quotient | u8::from(!remainder.is_zero())).to_f64().value();
    let [half, rest] = [scale / 2, scale - scale / 2].map(|part| (-part as f64).exp2());
    let sign = if x.sign() == y.sign() { 1.0 } else { -1.0 };
    checked_float(sign * mantissa * half * rest, &[])
}

fn on_integers(op: Binary, x: IBig, y: IBig, heap: &mut Heap) -> Result<IBig> {
    Ok(match op {
        Binary::Add => x + y,
        Binary::Subtract => x - y,
        Binary::Multiply => {
            ensure_bits(heap, x.bit_len() + y.bit_len())?;
            x * y
        }
        Binary::IntDivide | Binary::Rem | Binary::Div | Binary::Mod if y.is_zero() => {
            return Err(ZERO_DIVISOR);
        }
        Binary::IntDivide => x / y,
        Binary::Rem => x % y,
        Binary::Div => floored_div_rem(x, y).0,
        Binary::Mod => floored_div_rem(x, y).1,
        Binary::ShiftLeft => shift_left(x, y, heap)?,
        Binary::ShiftRight => shift_left(x, -y, heap)?,
        Binary::BitAnd => x & y,
        Binary::BitOr => x | y,
        Binary::Xor => x ^ y,
        Binary::GetBit => {
            let (x, position) = (natural(x, heap)?, natural(y, heap)?);
            usize::try_from(position).is_ok_and(|position| x.bit(position)).into()
        }
        Binary::Gcd if y.is_zero() => x.abs(),
        Binary::Gcd => x.gcd(y).into(),
        Binary::Lcm if y.is_zero() => y,
        Binary::Lcm => {
            let factor = &x / IBig::from((&x).gcd(&y));
            on_integers(Binary::Multiply, factor, y, heap)?.abs()
        }
        _ => unreachable!("{op:?} is defined on floats too"),
    })
}

impl Ternary {
    pub(super) fn apply(self, operands: [Number; 3], heap: &mut Heap) -> Result<Number> {
        let Self::PowerModulo = self;
        let [base, exponent, modulus] = operands.map(|x| natural(to_big(x, heap)?, heap));
        let (base, exponent, modulus) = (base?, exponent?, modulus?);
        if modulus.is_zero() {
            return Err(ZERO_DIVISOR);
        } else if modulus.is_one() {
            return Ok(Number::Int(0));
        }
        // Nothing can interrupt it, so it is limited like one product of that much work.
        ensure_bits(heap, exponent.bit_len().saturating_mul(modulus.bit_len()))?;
        let residue = ConstDivisor::new(modulus).reduce(base).pow(&exponent).residue();
        Ok(IBig::from(residue).into())
    }
}

fn natural(x: IBig, heap: &mut Heap) -> Result<UBig> {
    if x < IBig::ZERO {
        return Err(Error::Domain("not_less_than_zero", heap.number(&x.into())?));
    }
    Ok(x.unsigned_abs())
}

fn floored_div_rem(x: IBig, y: IBig) -> (IBig, IBig) {
    let (quotient, remainder) = x.div_rem(&y);
    if !remainder.is_zero() && remainder.sign() != y.sign() {
        (quotient - IBig::ONE, remainder + y)
    } else {
        (quotient, remainder)
    }
}

fn shift_left(x: IBig, distance: IBig, heap: &Heap) -> Result<IBig> {
    let rightwards = distance < IBig::ZERO;
    let distance = usize::try_from(distance.abs()).unwrap_or(usize::MAX);
    if rightwards || x.is_zero() {
        let distance = distance.min(x.bit_len() + 1);
        return Ok(x >> distance);
    }
    ensure_bits(heap, distance.saturating_add(x.bit_len()))?;
    Ok(x << distance)
}

/// The exponent is negative only if the base is 1 or -1.
pub(super) fn power(base: IBig, exponent: &IBig, heap: &Heap) -> Result<IBig> {
    if exponent.is_zero() {
        return Ok(IBig::ONE);
    } else if (IBig::NEG_ONE..=IBig::ONE).contains(&base) {
        return Ok(if exponent.bit(0) { base } else { base.abs() });
    }
    let exponent = usize::try_from(exponent).or(Err(Error::OUT_OF_MEMORY))?;
    let bits = f64::from(base.log2_bounds().1) * exponent as f64;
    ensure_bits(heap, bits as usize)?;
    Ok(base.pow(exponent))
}
