//! The linear-time operations on big integers, done on the heap's own words. For these, copying
//! the operands out and the result back would cost more than the arithmetic.

use super::{BoxKind, Cell, Heap, Tag};

/// An integer as a sign and words, least significant first.
#[derive(Clone, Copy)]
struct Signed<'a> {
    negative: bool,
    words: &'a [u64],
}

impl Heap {
    /// `left + right`, or `left - right`. `None` unless both are integers and the heap has room.
    pub(crate) fn add_integers(&mut self, left: Cell, right: Cell, subtract: bool) -> Option<Cell> {
        self.combine(left, right, |left, right, out| {
            let right = Signed { negative: right.negative != subtract, ..right };
            let sizes = left.words.len().cmp(&right.words.len());
            let left_larger =
                sizes.then_with(|| left.words.iter().rev().cmp(right.words.iter().rev())).is_ge();
            let (large, small) = if left_larger { (left, right) } else { (right, left) };
            if large.negative == small.negative {
                ripple(large.words, small.words, out, u64::carrying_add);
            } else {
                ripple(large.words, small.words, out, u64::borrowing_sub);
            }
            Some(large.negative)
        })
    }

    /// `left * right`. `None` unless both are integers, one fits a word, and the heap has room.
    pub(crate) fn scale_integer(&mut self, left: Cell, right: Cell) -> Option<Cell> {
        self.combine(left, right, |left, right, out| {
            let ((&[factor], words) | (words, &[factor])) = (left.words, right.words) else {
                return None;
            };
            let mut carry = 0;
            for (out, &word) in out.iter_mut().zip(words) {
                (*out, carry) = word.carrying_mul(factor, carry);
            }
            out[words.len()] = carry;
            Some(left.negative != right.negative)
        })
    }

    /// Has `operation` fill one word more than the longer operand has, and tell the sign.
    #[inline(always)]
    fn combine(
        &mut self,
        left: Cell,
        right: Cell,
        operation: impl FnOnce(Signed, Signed, &mut [u64]) -> Option<bool>,
    ) -> Option<Cell> {
        let (mut left_word, mut right_word) = (0, 0);
        let (left, right) =
            (self.signed(left, &mut left_word)?, self.signed(right, &mut right_word)?);
        let length = left.words.len().max(right.words.len()) + 1;
        self.ensure_room((length + 1) * Cell::SIZE).ok()?;
        let header = self.top();
        // SAFETY: the heap has room, and nothing refers to the cells above its top.
        let out = unsafe { std::slice::from_raw_parts_mut(header.plus(1).pointer(), length) };
        let negative = operation(left, right, out)?;
        let length = out.iter().rposition(|&word| word != 0).map_or(1, |last| last + 1);
        if let (1, Ok(magnitude)) = (length, i64::try_from(out[0])) {
            return Some(self.integer(if negative { -magnitude } else { magnitude }));
        }
        let kind = if negative { BoxKind::Negative } else { BoxKind::Positive };
        self.set(header, Cell::header(kind, length * Cell::SIZE));
        self.set_top(header.plus(1 + length));
        Some(Cell::pointing(Tag::Boxed, header))
    }

    /// `word` lends a small integer the place for its magnitude.
    fn signed<'a>(&'a self, term: Cell, word: &'a mut u64) -> Option<Signed<'a>> {
        let term = self.deref(term);
        if let Some(value) = term.as_int() {
            *word = value.unsigned_abs();
            return Some(Signed { negative: value < 0, words: std::slice::from_ref(word) });
        }
        let (header, words) = term.has(Tag::Boxed).then(|| self.box_cells(term))?.split_first()?;
        // SAFETY: a cell is a `u64`.
        let words = unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), words.len()) };
        let kind = header.box_kind();
        matches!(kind, BoxKind::Positive | BoxKind::Negative)
            .then_some(Signed { negative: kind == BoxKind::Negative, words })
    }
}

/// Adds or subtracts word by word. `out` is one word longer than `large`.
#[inline(always)]
fn ripple(
    large: &[u64],
    small: &[u64],
    out: &mut [u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) {
    let mut carry = false;
    // Within a block, the carry stays in the processor's flag.
    let (blocks, _) = small.as_chunks::<8>();
    for ((out, a), b) in
        out.as_chunks_mut::<8>().0.iter_mut().zip(large.as_chunks::<8>().0).zip(blocks)
    {
        for index in 0..8 {
            (out[index], carry) = step(a[index], b[index], carry);
        }
    }
    for index in blocks.len() * 8..large.len() {
        (out[index], carry) = step(large[index], small.get(index).copied().unwrap_or(0), carry);
    }
    out[large.len()] = carry.into();
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use crate::term::{Heap, Number};

    #[test]
    fn results_agree_with_the_library() {
        let mut heap = Heap::new(64 << 20).unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut integer = || {
            let bits = rng.choice([0, 59, 60, 63, 64, 128, 512, 1100]).unwrap();
            ((IBig::from(rng.i8(-2..3)) << bits) + rng.i8(-2..3))
                * rng.choice([1, 1, i64::MAX / 3]).unwrap()
        };
        for _ in 0..5000 {
            let (a, b) = (integer(), integer());
            let [left, right] = [&a, &b].map(|value| heap.number(&value.clone().into()).unwrap());
            let sum = (heap.add_integers(left, right, false), &a + &b);
            let difference = (heap.add_integers(left, right, true), &a - &b);
            let product = (heap.scale_integer(left, right), &a * &b);
            assert!(sum.0.is_some() && difference.0.is_some());
            assert!(product.0.is_some() || i64::try_from(&b).is_err());
            for (found, expected) in [sum, difference, product] {
                let expected = heap.number(&Number::from(expected)).unwrap();
                let same =
                    |found| found == expected || heap.box_cells(found) == heap.box_cells(expected);
                assert!(found.is_none_or(same), "{a} and {b}");
            }
        }
    }
}
