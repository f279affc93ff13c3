//! The magnitude of a big integer, between the heap's words of 64 bits and those of `dashu`, which
//! have the size of an address.

use std::borrow::Cow;

use dashu_int::{UBig, Word};

#[cfg(target_pointer_width = "64")]
pub(super) fn from_heap(words: &[u64]) -> UBig {
    UBig::from_words(words)
}

#[cfg(target_pointer_width = "64")]
pub(super) fn to_heap(words: &[Word]) -> Cow<'_, [u64]> {
    words.into()
}

#[cfg(target_pointer_width = "32")]
pub(super) fn from_heap(words: &[u64]) -> UBig {
    let halves = words.iter().flat_map(|&word| [word as Word, (word >> Word::BITS) as Word]);
    UBig::from_words(&halves.collect::<Vec<_>>())
}

#[cfg(target_pointer_width = "32")]
pub(super) fn to_heap(words: &[Word]) -> Cow<'_, [u64]> {
    let join =
        |halves: &[Word]| halves.iter().rfold(0, |high, &low| high << Word::BITS | u64::from(low));
    words.chunks(2).map(join).collect()
}
