//! A set of tuples in order of arrival: the calls of a predicate, or the answers of a call.

use hashbrown::HashTable;

use super::terms::{Word, hash};

/// So many rows are searched without an index.
const FEW: usize = 6;

/// Each row is a key, which no other has, and then values.
pub(super) struct Rows {
    words: Vec<Word>,
    index: HashTable<u32>,
    len: u32,
    width: u32,
    key_width: u32,
}

impl Rows {
    pub(super) fn new(key_width: usize, values: usize) -> Self {
        let (width, key_width) = ((key_width + values) as u32, key_width as u32);
        Self { words: Vec::new(), index: HashTable::new(), len: 0, width, key_width }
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

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.words) + self.index.capacity() * 6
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

    #[inline]
    pub(super) fn find(&self, key: &[Word]) -> Option<usize> {
        let has_key = |&number: &u32| {
            let held = &self.words[number as usize * self.width()..][..key.len()];
            held.iter().zip(key).all(|(held, wanted)| held == wanted)
        };
        let found = match self.len() {
            0..=FEW => (0..self.len).rfind(has_key),
            _ => self.index.find(hash(0, key), has_key).copied(),
        };
        found.map(|number| number as usize)
    }

    /// Adds a row whose key is new.
    #[inline]
    pub(super) fn push(&mut self, row: &[Word]) {
        debug_assert_eq!(row.len(), self.width());
        self.words.extend(row.iter().copied());
        self.len += 1;
        if self.len() <= FEW {
        } else if self.index.len() == self.index.capacity() {
            self.reindex();
        } else {
            let code = hash(0, &row[..self.key_width()]);
            self.index.insert_unique(code, self.len - 1, |_| unreachable!("there is room"));
        }
    }

    /// Replaces a row by one with the same key, which goes at the end.
    pub(super) fn supersede(&mut self, number: usize, row: &[Word]) {
        let start = number * self.width();
        self.words[start] = Word::VACANT;
        let code = hash(0, &row[..self.key_width()]);
        match self.index.find_mut(code, |&held| held as usize == number) {
            Some(held) => {
                *held = self.len;
                self.words.extend_from_slice(row);
                self.len += 1;
            }
            None => self.push(row),
        }
    }

    /// Reads the rows in order, which is faster than letting the index grow by itself.
    #[cold]
    fn reindex(&mut self) {
        self.index = HashTable::new();
        let mut index = HashTable::with_capacity(2 * self.len());
        for number in 0..self.len {
            if let Some(row) = self.get(number as usize) {
                let code = hash(0, &row[..self.key_width()]);
                index.insert_unique(code, number, |_| unreachable!("there is room"));
            }
        }
        self.index = index;
    }

    /// Changes every word, in a way that keeps different ones apart.
    pub(super) fn rewrite(&mut self, change: impl FnMut(&mut Word)) {
        self.words.iter_mut().for_each(change);
        if self.len() > FEW {
            self.reindex();
        }
    }

    /// The words of the rows, and how many rows there are.
    pub(super) fn into_words(mut self) -> (Box<[Word]>, usize) {
        if self.width == self.key_width || self.len == 1 {
            return (std::mem::take(&mut self.words).into(), self.len());
        }
        let words: Box<[_]> = self.iter().flatten().copied().collect();
        let count = words.len() / self.width();
        (words, count)
    }
}
