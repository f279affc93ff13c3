//! Integers as words on the heap, for operations on which copying the operands out and the result
//! back would cost as much as the arithmetic.

use std::cmp::Ordering;

use super::{BoxKind, Cell, Heap, Tag};

/// An integer as a sign and words, least significant first. Only zero ends in a word of 0.
#[derive(Clone, Copy)]
pub(crate) struct Signed<'a> {
    pub(crate) negative: bool,
    pub(crate) words: &'a [u64],
}

impl Signed<'_> {
    #[inline]
    pub(crate) fn compare_magnitude(self, other: Self) -> Ordering {
        let lengths = self.words.len().cmp(&other.words.len());
        lengths.then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()))
    }
}

/// A result, as a sign and the number of words written. The last of those may be 0.
#[derive(Clone, Copy)]
pub(crate) struct Written {
    pub(crate) negative: bool,
    pub(crate) length: usize,
}

impl Heap {
    /// `None` unless both are integers.
    #[inline]
    pub(crate) fn compare_integers(&self, left: Cell, right: Cell) -> Option<Ordering> {
        let (mut left_word, mut right_word) = (0, 0);
        let (left, right) =
            (self.signed(left, &mut left_word)?, self.signed(right, &mut right_word)?);
        Some(match (left.negative, right.negative) {
            (false, false) => left.compare_magnitude(right),
            (true, true) => right.compare_magnitude(left),
            _ => right.negative.cmp(&left.negative),
        })
    }

    /// Has `operation` write a result in free space, of four words more than twice the longer
    /// operand has, and `extra`. `None` unless both are integers and the heap has room.
    #[inline(always)]
    pub(crate) fn combine_integers(
        &mut self,
        [left, right]: [Cell; 2],
        extra: usize,
        operation: impl FnOnce(Signed, Signed, &mut [u64]) -> Option<Written>,
    ) -> Option<Cell> {
        let (mut left_word, mut right_word) = (0, 0);
        let (left, right) =
            (self.signed(left, &mut left_word)?, self.signed(right, &mut right_word)?);
        let room = 2 * left.words.len().max(right.words.len()) + 4 + extra;
        self.ensure_room((room + 1) * Cell::SIZE).ok()?;
        let header = self.top();
        // SAFETY: the heap has room, and nothing refers to the cells above its top.
        let out = unsafe { std::slice::from_raw_parts_mut(header.plus(1).pointer(), room) };
        let Written { negative, length } = operation(left, right, out)?;
        let length = out[..length].iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        if let (0 | 1, Ok(magnitude)) = (length, i64::try_from(out[0] * length.min(1) as u64)) {
            return Some(self.integer(if negative { -magnitude } else { magnitude }));
        }
        let kind = if negative { BoxKind::Negative } else { BoxKind::Positive };
        self.set(header, Cell::header(kind, length * Cell::SIZE));
        self.set_top(header.plus(1 + length));
        Some(Cell::pointing(Tag::Boxed, header))
    }

    /// `word` lends a small integer the place for its magnitude.
    #[inline(always)]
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
