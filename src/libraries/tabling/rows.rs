//! A set of tuples in order of arrival: the calls of a predicate, or the answers of a call.

use super::list::List;
use super::terms::{Word, hash};
use crate::system::extension::{counted, kept};

/// The most rows that are searched without an index.
const FEW: usize = 6;

/// The number of consecutive integers that get neighbouring slots, which saves cache misses when a
/// program counts. A search steps over that many, so they do not get in its way.
const RUN: i64 = 8;

#[inline(always)]
fn key_hash(key: &[Word]) -> u64 {
    let (mut code, mut place) = (0, None);
    for &word in key.iter().rev() {
        code = match word.as_int() {
            Some(value) if place.is_none() => {
                place = Some(value & (RUN - 1));
                hash(code, &[Word::int(value & -RUN)])
            }
            _ => hash(code, &[word]),
        };
    }
    code.wrapping_add(place.unwrap_or(0) as u64 * (1 << 61 | 1))
}

/// Each row is a key, which no other has, and then values.
pub(super) struct Rows {
    words: List<Word>,
    /// Open addressing: 0, or a row's number plus 1 under some bits of its hash. In a large table
    /// a search is all cache misses, and this has one fewer than a general hash table.
    index: List<u32>,
    len: u32,
    width: u32,
    key_width: u32,
}

kept!(Rows { words, index, len, width, key_width });

impl Rows {
    pub(super) fn new(key_width: usize, values: usize) -> Self {
        let (width, key_width) = ((key_width + values) as u32, key_width as u32);
        Self { words: List::default(), index: List::default(), len: 0, width, key_width }
    }

    /// Counts the rows that have been superseded too.
    pub(super) fn len(&self) -> usize {
        self.len as usize
    }

    pub(super) fn width(&self) -> usize {
        self.width as usize
    }

    pub(super) fn key_width(&self) -> usize {
        self.key_width as usize
    }

    /// `None` if the row has been superseded.
    #[inline]
    pub(super) fn get(&self, number: usize) -> Option<&[Word]> {
        let row = &self.words[number * self.width()..][..self.width()];
        (row.first() != Some(&Word::VACANT)).then_some(row)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Word]> {
        (0..self.len()).filter_map(|number| self.get(number))
    }

    #[inline]
    pub(super) fn values_mut(&mut self, number: usize) -> &mut [Word] {
        let (width, key_width) = (self.width(), self.key_width());
        &mut self.words[number * width..][key_width..width]
    }

    #[inline(always)]
    pub(super) fn key(&self, number: usize) -> &[Word] {
        &self.words[number * self.width()..][..self.key_width()]
    }

    /// The slot of the index that holds the row which `is_wanted`, or else the free one where it
    /// belongs; and the bits that a row with this key has there beside its number.
    #[inline(always)]
    fn probe(&self, key: &[Word], is_wanted: impl Fn(usize) -> bool) -> (usize, u32) {
        let (code, mask) = (key_hash(key), (self.index.len() - 1) as u32);
        let (mut slot, tag) = (code as u32 & mask, (code >> 32) as u32 & !mask);
        loop {
            let held = self.index[slot as usize];
            if held == 0 || (held & !mask == tag && is_wanted((held & mask) as usize - 1)) {
                return (slot as usize, tag);
            }
            slot = slot.wrapping_add(RUN as u32 + 1) & mask;
        }
    }

    #[inline]
    pub(super) fn find(&self, key: &[Word]) -> Option<usize> {
        let has_key = |number| self.key(number).iter().zip(key).all(|(held, word)| held == word);
        if self.len() <= FEW {
            return (0..self.len()).rfind(|&number| has_key(number));
        }
        let (slot, _) = self.probe(key, has_key);
        (self.index[slot] as usize & (self.index.len() - 1)).checked_sub(1)
    }

    /// Gives the number of a row that is all key. If it is new, adds it and gives none.
    #[inline(always)]
    pub(super) fn find_or_push(&mut self, row: &[Word]) -> Option<usize> {
        if self.len() <= FEW || 2 * self.len() >= self.index.len() {
            return self.find(row).or_else(|| {
                self.push(row, None);
                None
            });
        }
        let (slot, tag) = self
            .probe(row, |number| self.key(number).iter().zip(row).all(|(held, word)| held == word));
        let found = (self.index[slot] as usize & (self.index.len() - 1)).checked_sub(1);
        if found.is_none() {
            self.words.append(row);
            self.len += 1;
            self.index[slot] = tag | self.len;
        }
        found
    }

    /// It changes when the rows take more memory.
    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.words.capacity() + self.index.len()
    }

    /// Adds a row at the end. Its key is new, or that of the row which it supersedes.
    #[inline]
    pub(super) fn push(&mut self, row: &[Word], superseded: Option<usize>) {
        debug_assert_eq!(row.len(), self.width());
        if let Some(number) = superseded {
            self.words[number * self.width as usize] = Word::VACANT;
        }
        self.words.append(row);
        self.len += 1;
        if self.len() <= FEW {
        } else if 2 * self.len() > self.index.len() {
            self.reindex();
        } else {
            let (slot, tag) = self.probe(&row[..self.key_width()], |held| Some(held) == superseded);
            self.index[slot] = tag | self.len;
        }
    }

    #[cold]
    fn reindex(&mut self) {
        self.index = List::default();
        self.index = List::filled((2 * self.len()).next_power_of_two().max(32), 0);
        for number in 0..self.len() {
            if self.get(number).is_some() {
                let (slot, tag) = self.probe(self.key(number), |_| false);
                self.index[slot] = tag | (number as u32 + 1);
            }
        }
    }

    /// Changes every word, in a way that keeps different ones apart.
    pub(super) fn rewrite(&mut self, change: impl FnMut(&mut Word)) {
        self.words.iter_mut().for_each(change);
        if self.len() > FEW {
            self.reindex();
        }
    }

    /// The words of the rows, and how many rows there are.
    pub(super) fn into_words(self) -> (counted::Box<[Word]>, u32) {
        if self.width == self.key_width || self.len == 1 {
            return (self.words.into_boxed_slice(), self.len);
        }
        let words: List<_> = self.iter().flatten().copied().collect();
        let count = words.count() / self.width;
        (words.into_boxed_slice(), count)
    }
}
