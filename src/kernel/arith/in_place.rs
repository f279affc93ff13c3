//! The functions of two big integers that work on the heap's own words. They leave to the library
//! every error, and the sizes at which its algorithms beat the schoolbook's.

use super::convert::ensure_bits;
use super::{Binary, fractions, words};
use crate::kernel::term::{Cell, Heap, Signed, Written};

/// The most words that the shorter factor, or the shorter of divisor and quotient, may have.
const SCHOOLBOOK_WORDS: usize = 24;

impl Binary {
    /// The result, if both terms are integers or rationals and it is one that needs no library.
    #[inline]
    pub(crate) fn in_place(self, heap: &mut Heap, left: Cell, right: Cell) -> Option<Cell> {
        let whole = self.on_heap_integers(heap, left, right);
        whole.or_else(|| fractions::combine_small(self, heap, left, right))
    }

    #[inline]
    fn on_heap_integers(self, heap: &mut Heap, left: Cell, right: Cell) -> Option<Cell> {
        let mut extra = 0;
        if self == Self::ShiftLeft {
            let distance = usize::try_from(heap.deref(right).as_int()?).ok()?;
            ensure_bits(heap, distance).ok()?;
            extra = distance / 64;
        }
        heap.combine_integers([left, right], extra, |left, right, out| match self {
            Self::Add => Some(add(left, right, out)),
            Self::Subtract => Some(add(left, Signed { negative: !right.negative, ..right }, out)),
            Self::Multiply => multiply(left, right, out),
            Self::IntDivide | Self::Div => quotient(left, right, self == Self::Div, out),
            Self::Rem | Self::Mod => remainder(left, right, self == Self::Mod, out),
            Self::ShiftLeft => Some(shift_left(left, right.words[0] as usize, out)),
            _ if left.negative || right.negative => None,
            Self::ShiftRight => shift_right(left.words, right.words, out),
            Self::BitAnd => bitwise(left, right, false, out, |a, b| a & b),
            Self::BitOr => bitwise(left, right, true, out, |a, b| a | b),
            Self::Xor => bitwise(left, right, true, out, |a, b| a ^ b),
            _ => None,
        })
    }
}

fn longer_first<'a>(left: Signed<'a>, right: Signed<'a>) -> (&'a [u64], &'a [u64]) {
    let (left, right) = (left.words, right.words);
    if left.len() >= right.len() { (left, right) } else { (right, left) }
}

fn add(left: Signed, right: Signed, out: &mut [u64]) -> Written {
    if left.negative == right.negative {
        let (long, short) = longer_first(left, right);
        out[long.len()] =
            words::ripple(long, short, &mut out[..long.len()], u64::carrying_add).into();
        return Written { negative: left.negative, length: long.len() + 1 };
    }
    let (large, small) =
        if left.compare_magnitude(right).is_ge() { (left, right) } else { (right, left) };
    subtract(large.words, small.words, out);
    Written { negative: large.negative, length: large.words.len() }
}

fn subtract(large: &[u64], small: &[u64], out: &mut [u64]) {
    words::ripple(large, small, &mut out[..large.len()], u64::borrowing_sub);
}

fn multiply(left: Signed, right: Signed, out: &mut [u64]) -> Option<Written> {
    let (long, short) = longer_first(left, right);
    (short.len() <= SCHOOLBOOK_WORDS).then(|| words::multiply(long, short, out))?;
    Some(Written { negative: left.negative != right.negative, length: long.len() + short.len() })
}

/// Divides magnitudes, and returns the lengths of the quotient and the remainder. Each needs room
/// for one word more than the dividend has.
fn divide(
    dividend: &[u64],
    divisor: &[u64],
    quotient: &mut [u64],
    rest: &mut [u64],
) -> Option<(usize, usize)> {
    let digits = (dividend.len() + 1).saturating_sub(divisor.len());
    if let [word] = *divisor {
        rest[0] = (word != 0).then(|| words::divide_by_word(dividend, word, quotient))?;
        return Some((digits, 1));
    } else if digits.min(divisor.len()) > SCHOOLBOOK_WORDS {
        return None;
    }
    rest[..dividend.len()].copy_from_slice(dividend);
    rest[dividend.len()] = 0;
    if digits > 0 {
        words::divide(&mut rest[..=dividend.len()], divisor, quotient);
    }
    Some((digits, dividend.len().min(divisor.len())))
}

fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&word| word == 0)
}

fn quotient(left: Signed, right: Signed, floored: bool, out: &mut [u64]) -> Option<Written> {
    let negative = left.negative != right.negative;
    let (quotient, rest) = out.split_at_mut(left.words.len() + 1);
    let short = (right.words.len() > 1).then(|| words::short_quotient(left.words, right.words));
    let (length, is_exact) = if let Some(word) = short.flatten() {
        quotient[0] = word;
        (1, false)
    } else {
        let (length, rest_length) = divide(left.words, right.words, quotient, rest)?;
        (length, is_zero(&rest[..rest_length]))
    };
    quotient[length] = 0;
    if floored && negative && !is_exact {
        for word in quotient {
            *word = word.wrapping_add(1);
            if *word != 0 {
                break;
            }
        }
    }
    Some(Written { negative, length: length + 1 })
}

fn remainder(left: Signed, right: Signed, floored: bool, out: &mut [u64]) -> Option<Written> {
    let (rest, spare) = out.split_at_mut(out.len() / 2);
    let length = if let [word @ 1..=u64::MAX] = *right.words
        && let Some(word) = words::remainder_by_word(left.words, word)
    {
        rest[0] = word;
        1
    } else {
        divide(left.words, right.words, spare, rest)?.1
    };
    if !floored || left.negative == right.negative || is_zero(&rest[..length]) {
        return Some(Written { negative: left.negative, length });
    }
    spare[..length].copy_from_slice(&rest[..length]);
    subtract(right.words, &spare[..length], rest);
    Some(Written { negative: right.negative, length: right.words.len() })
}

fn shift_left(value: Signed, distance: usize, out: &mut [u64]) -> Written {
    let (zeros, shifted) = out.split_at_mut(distance / 64);
    zeros.fill(0);
    words::shift_left(value.words, (distance % 64) as u32, shifted);
    Written { negative: value.negative, length: zeros.len() + value.words.len() + 1 }
}

fn shift_right(value: &[u64], distance: &[u64], out: &mut [u64]) -> Option<Written> {
    let [distance] = *distance else {
        return None;
    };
    let kept = value.get(usize::try_from(distance / 64).ok()?..).unwrap_or_default();
    if !kept.is_empty() {
        words::shift_right(kept, (distance % 64) as u32, out);
    }
    Some(Written { negative: false, length: kept.len() })
}

/// For naturals. The result `keeps_longer`'s further words, or has none of them.
#[inline(always)]
fn bitwise(
    left: Signed,
    right: Signed,
    keeps_longer: bool,
    out: &mut [u64],
    operation: impl Fn(u64, u64) -> u64,
) -> Option<Written> {
    let (long, short) = longer_first(left, right);
    for ((out, &a), &b) in out.iter_mut().zip(long).zip(short) {
        *out = operation(a, b);
    }
    let length = if keeps_longer { long.len() } else { short.len() };
    out[short.len()..length].copy_from_slice(&long[short.len()..length]);
    Some(Written { negative: false, length })
}

#[cfg(test)]
mod tests {
    use dashu_int::{IBig, UBig};

    use super::Binary::{self, *};
    use crate::kernel::arith::Evaluator;
    use crate::kernel::term::{Heap, Number};

    const FUNCTIONS: [Binary; 12] = [
        Add, Subtract, Multiply, IntDivide, Div, Rem, Mod, ShiftLeft, ShiftRight, BitAnd, BitOr,
        Xor,
    ];

    /// Its words are often those at which carries ripple and estimates of a quotient go wrong.
    fn integer(rng: &mut fastrand::Rng) -> IBig {
        let length = rng.choice([0, 1, 1, 1, 2, 2, 3, 4, 5, 9, 17, 30]).unwrap();
        let word = |_| {
            let any = rng.u64(..);
            let choices = [
                0,
                1,
                u64::MAX,
                u64::MAX - 1,
                1 << 63,
                (1 << 63) - 1,
                any % 200,
                any,
                any >> (any % 64),
            ];
            rng.choice(choices).unwrap()
        };
        let words: Vec<_> = (0..length).map(word).collect();
        IBig::from(UBig::from_words(&words)) * rng.choice([1, 1, -1]).unwrap()
    }

    #[test]
    fn results_agree_with_the_library() {
        let mut heap = Heap::new(64 << 20).unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut results = [0; FUNCTIONS.len()];
        for _ in 0..20_000 {
            let (mut a, b) = (integer(&mut rng), integer(&mut rng));
            if rng.bool() {
                a = a * &b + rng.i8(-1..2);
            }
            let [a, b] = [a, b].map(Number::from);
            let [left, right] = [&a, &b].map(|value| heap.number(value).unwrap());
            assert_eq!(heap.compare_integers(left, right), Some(a.compare(&b)));
            for (function, results) in FUNCTIONS.into_iter().zip(&mut results) {
                if function == ShiftLeft && b.compare(&Number::Int(1000)).is_gt() {
                    continue;
                }
                let Some(found) = function.in_place(&mut heap, left, right) else {
                    continue;
                };
                let expected =
                    Evaluator::default().binary(function, a.clone(), b.clone(), &mut heap);
                let expected = heap.number(&expected.unwrap()).unwrap();
                let is_same = found == expected
                    || (found.is_pointer() && heap.box_cells(found) == heap.box_cells(expected));
                assert!(is_same, "{function:?} of {a:?} and {b:?}");
                *results += 1;
            }
        }
        assert!(results.iter().all(|&count| count > 1000), "{results:?}");
    }
}
