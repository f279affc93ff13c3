//! Integers of any size, with the two infinities. Nothing here overflows.

use std::borrow::Borrow;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;

use crate::kernel::term::{Cell, CheckedHeap, Heap, Number, Result, View, atom};

/// The variants are in numerical order. A value that fits is always `Small`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Int {
    Inf,
    Negative(Rc<IBig>),
    Small(i64),
    Positive(Rc<IBig>),
    Sup,
}

use Int::{Inf, Negative, Positive, Small, Sup};

impl From<IBig> for Int {
    fn from(value: IBig) -> Self {
        match i64::try_from(&value) {
            Ok(small) => Small(small),
            Err(_) if value < IBig::ZERO => Negative(Rc::new(value)),
            Err(_) => Positive(Rc::new(value)),
        }
    }
}

impl Int {
    pub(super) const ZERO: Self = Small(0);
    pub(super) const ONE: Self = Small(1);

    /// The value of a term that is an integer.
    #[inline]
    pub(super) fn of_term(heap: &Heap, term: Cell) -> Option<Self> {
        match heap.view(term) {
            View::Int(value) => Some(Small(value)),
            View::Big(big) => Some(heap.big_value(big).into()),
            _ => None,
        }
    }

    /// Reads what [`Int::store`] made.
    #[inline(always)]
    pub(super) fn load(heap: &Heap, cell: Cell) -> Self {
        cell.as_int().map_or_else(|| Self::load_wide(heap, cell), Small)
    }

    #[cold]
    fn load_wide(heap: &Heap, cell: Cell) -> Self {
        Self::of_term(heap, cell).unwrap_or(if cell == atom::MINUS.into() { Inf } else { Sup })
    }

    /// An integer term; for an infinity, the atom of its sign.
    #[inline]
    pub(super) fn store(&self, heap: &mut CheckedHeap) -> Result<Cell> {
        match self {
            Inf => Ok(atom::MINUS.into()),
            Sup => Ok(atom::PLUS.into()),
            Small(value) => Cell::try_int(*value).map_or_else(|| heap.integer(*value), Ok),
            Negative(big) | Positive(big) => heap.number(&Number::Big(IBig::clone(big))),
        }
    }

    /// The value, if it fits a cell. A few such values can be added without overflow.
    #[inline]
    pub(super) fn immediate(&self) -> Option<i64> {
        match *self {
            Small(value @ Cell::MIN_INT..=Cell::MAX_INT) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    pub(super) fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    pub(super) fn signum(&self) -> i64 {
        self.cmp(&Self::ZERO) as i64
    }

    pub(super) fn abs(&self) -> Self {
        if self.signum() < 0 { -self } else { self.clone() }
    }

    /// The length of the magnitude; 0 for an infinity.
    pub(super) fn bits(&self) -> usize {
        match self {
            Inf | Sup => 0,
            Small(value) => value.unsigned_abs().bit_len(),
            Negative(big) | Positive(big) => big.bit_len(),
        }
    }

    fn finite(&self) -> Option<IBig> {
        match self {
            Inf | Sup => None,
            Small(value) => Some((*value).into()),
            Negative(big) | Positive(big) => Some(IBig::clone(big)),
        }
    }

    fn infinity(sign: i64) -> Self {
        [Inf, Self::ZERO, Sup][(sign + 1) as usize].clone()
    }

    #[cold]
    fn wide_sum(&self, other: &Self) -> Self {
        match (self.finite(), other.finite()) {
            (Some(left), Some(right)) => (left + right).into(),
            (None, _) => self.clone(),
            (_, None) => other.clone(),
        }
    }

    #[cold]
    fn wide_difference(&self, other: &Self) -> Self {
        self.wide_sum(&-other)
    }

    /// Zero times an infinity is zero.
    #[cold]
    fn wide_product(&self, other: &Self) -> Self {
        match (self.finite(), other.finite()) {
            (Some(left), Some(right)) => (left * right).into(),
            _ => Self::infinity(self.signum() * other.signum()),
        }
    }

    /// The quotient by a divisor that is not zero, rounded down; with an infinity, its limit.
    pub(super) fn div_floor(&self, divisor: &Self) -> Self {
        let sign = self.signum() * divisor.signum();
        if let (&Small(dividend), &Small(divisor)) = (self, divisor)
            && let Some(quotient) = dividend.checked_div(divisor)
        {
            return Small(quotient - i64::from(sign < 0 && quotient * divisor != dividend));
        }
        match (self.finite(), divisor.finite()) {
            (Some(dividend), Some(divisor)) => {
                let quotient = &dividend / &divisor;
                let rounds = sign < 0 && &quotient * divisor != dividend;
                (quotient - u8::from(rounds)).into()
            }
            (Some(_), None) => Small(sign.min(0)),
            (None, _) => Self::infinity(sign),
        }
    }

    pub(super) fn div_ceil(&self, divisor: &Self) -> Self {
        -(-self).div_floor(divisor)
    }

    pub(super) fn div_towards_zero(&self, divisor: &Self) -> Self {
        self.abs().div_floor(&divisor.abs()) * Small(self.signum() * divisor.signum())
    }

    /// The remainder of [`Int::div_floor`], of finite values.
    pub(super) fn modulo(&self, divisor: &Self) -> Self {
        self - self.div_floor(divisor) * divisor
    }

    /// Of finite values.
    pub(super) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(0), value) | (value, Small(0)) => value.abs(),
            (Small(a), Small(b))
                if let Ok(common) = i64::try_from(a.unsigned_abs().gcd(b.unsigned_abs())) =>
            {
                Small(common)
            }
            _ => {
                self.finite().zip(other.finite()).map_or(Sup, |(a, b)| IBig::from(a.gcd(b)).into())
            }
        }
    }

    /// A value whose product with this one leaves 1 by `modulus`, to which it is coprime.
    pub(super) fn inverse(&self, modulus: &Self) -> Self {
        let (mut old, mut new) = ([self.modulo(modulus), Self::ONE], [modulus.clone(), Self::ZERO]);
        while new[0] != Self::ZERO {
            let times = old[0].div_floor(&new[0]);
            let next = [0, 1].map(|index| &old[index] - &times * &new[index]);
            old = std::mem::replace(&mut new, next);
        }
        old[1].clone()
    }

    /// The power of a base of at least 2, unless that is infinite or too long to be worth having.
    pub(super) fn modest_power(&self, exponent: &Self) -> Option<Self> {
        const MOST_BITS: usize = 1 << 16;
        let exponent = usize::try_from(exponent.immediate()?).ok()?;
        let is_modest = exponent <= 2 || self.bits().saturating_mul(exponent) <= MOST_BITS;
        self.finite().filter(|_| is_modest).map(|base| base.pow(exponent).into())
    }

    /// The root of a positive value, rounded down.
    pub(super) fn root(&self, degree: &Self) -> Self {
        match (self.finite(), degree.immediate()) {
            (None, _) => Sup,
            (Some(value), Some(degree)) if (degree as usize) < self.bits() => {
                value.nth_root(degree as usize).into()
            }
            _ => Self::ONE,
        }
    }

    /// The logarithm of a positive value to a base of at least 2, rounded down.
    pub(super) fn log(&self, base: &Self) -> Self {
        match (self.finite(), base.finite()) {
            (None, _) => Sup,
            (_, None) => Self::ZERO,
            (Some(value), Some(base)) => Small(value.ilog(&base.unsigned_abs()) as i64),
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $checked:ident $wide:ident,)*) => {$(
        impl<R: Borrow<Int>> $operator<R> for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: R) -> Int {
                if let (Small(left), Small(right)) = (self, other.borrow())
                    && let Some(result) = left.$checked(*right)
                {
                    return Small(result);
                }
                self.$wide(other.borrow())
            }
        }

        impl<R: Borrow<Int>> $operator<R> for Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: R) -> Int {
                (&self).$method(other)
            }
        }
    )*};
}

operators! {
    Add add checked_add wide_sum,
    Sub sub checked_sub wide_difference,
    Mul mul checked_mul wide_product,
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self {
            Inf => Sup,
            Sup => Inf,
            _ => self * Small(-1),
        }
    }
}

impl Neg for Int {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}
