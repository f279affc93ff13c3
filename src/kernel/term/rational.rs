//! Rational numbers that are not integers, and their form on the heap.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;
use smallvec::SmallVec;

use super::heap::Boxed;
use super::{BoxKind, Cell, Heap, Number, Result, Tag, magnitude};

/// A fraction in lowest terms, with a denominator above 1.
///
/// The library's `Relaxed` does not reduce its parts. Its `RBig` would, each time that one is read
/// from the heap, which costs more than most arithmetic on it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rational(Box<Relaxed>);

impl std::ops::Deref for Rational {
    type Target = Relaxed;

    fn deref(&self) -> &Relaxed {
        &self.0
    }
}

impl std::fmt::Display for Rational {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}r{}", self.numerator(), self.denominator())
    }
}

impl Rational {
    pub(crate) fn into_parts(self) -> (IBig, UBig) {
        self.0.into_parts()
    }

    /// The magnitude of a part, in words of 64 bits.
    pub(crate) fn words_of(part: &UBig) -> std::borrow::Cow<'_, [u64]> {
        magnitude::to_heap(part.as_words())
    }

    pub(crate) fn part_of(words: &[u64]) -> UBig {
        magnitude::from_heap(words)
    }
}

impl Number {
    /// The quotient of two integers that have no common factor.
    pub(crate) fn from_coprime(numerator: IBig, denominator: UBig) -> Self {
        if denominator.is_one() || numerator.is_zero() {
            return numerator.into();
        }
        Self::Rational(Rational(Box::new(Relaxed::from_parts(numerator, denominator))))
    }
}

impl From<dashu_ratio::RBig> for Number {
    fn from(value: dashu_ratio::RBig) -> Self {
        let (numerator, denominator) = value.into_parts();
        Self::from_coprime(numerator, denominator)
    }
}

impl Heap {
    pub(crate) fn rational_value(&self, boxed: Boxed) -> Rational {
        let words = self.box_words(boxed);
        let (numerator, denominator) = words[1..].split_at((words[0] >> 1) as usize);
        let numerator =
            IBig::from_parts(Sign::from(words[0] & 1 == 1), magnitude::from_heap(numerator));
        Rational(Box::new(Relaxed::from_parts(numerator, magnitude::from_heap(denominator))))
    }

    /// The numerator and the denominator of an integer or a rational, if each has at most 62 bits.
    #[inline]
    pub(crate) fn small_fraction(&self, term: Cell) -> Option<(i64, u64)> {
        let term = self.deref(term);
        if let Some(value) = term.as_int() {
            return Some((value, 1));
        }
        let &[header, form, above, below] = term.has(Tag::Boxed).then(|| self.box_cells(term))?
        else {
            return None;
        };
        let (magnitude, below) = (above.bits() as i64, below.bits());
        (header.box_kind() == BoxKind::Rational && (above.bits() | below) >> 62 == 0)
            .then(|| (if form.bits() & 1 == 1 { -magnitude } else { magnitude }, below))
    }

    /// The quotient of two integers that have no common factor.
    #[inline]
    pub(crate) fn new_small_fraction(&mut self, above: i128, below: u128) -> Result<Cell> {
        match (i64::try_from(above), u64::try_from(below)) {
            (Ok(whole @ 0), _) | (Ok(whole), Ok(1)) => Ok(self.integer(whole)),
            (Ok(above), Ok(below)) => self
                .boxed(BoxKind::Rational, &[2 | u64::from(above < 0), above.unsigned_abs(), below]),
            _ => self.number(&Number::from_coprime(above.into(), below.into())),
        }
    }

    pub(super) fn rational(&mut self, value: &Rational) -> Result<Cell> {
        let (sign, numerator) = value.numerator().as_sign_words();
        let numerator = magnitude::to_heap(numerator);
        let mut words = SmallVec::<[u64; 8]>::new();
        words.push((numerator.len() as u64) << 1 | u64::from(sign == Sign::Negative));
        words.extend_from_slice(&numerator);
        words.extend_from_slice(&magnitude::to_heap(value.denominator().as_words()));
        self.boxed(BoxKind::Rational, &words)
    }
}
