//! Finding a character of UTF-8 text by its position, in constant time.
//!
//! A long atom or string that is not all ASCII is stored with *marks*: its length in characters,
//! and then the byte offset of every 64th of them.

/// The characters from one mark to the next.
const STRIDE: usize = 64;
/// Text of more bytes than this has marks, unless it is ASCII.
pub(super) const MAX_UNMARKED: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    text: &'a str,
    chars: usize,
    offsets: &'a [u64],
}

impl<'a> Text<'a> {
    /// Text of a known length, without marks.
    #[inline]
    pub(super) fn unmarked(text: &'a str, chars: usize) -> Self {
        Self { text, chars, offsets: &[] }
    }

    pub(super) fn marked(text: &'a str, marks: &'a [u64]) -> Self {
        Self { text, chars: marks[0] as usize, offsets: &marks[1..] }
    }

    /// Any text, at the cost of a scan.
    pub(crate) fn scanned(text: &'a str) -> Self {
        Self::unmarked(text, text.chars().count())
    }

    pub(crate) fn as_str(self) -> &'a str {
        self.text
    }

    pub(crate) fn char_count(self) -> usize {
        self.chars
    }

    /// The byte offset after `position` characters, or the end of the text.
    #[inline]
    pub(crate) fn offset(self, position: usize) -> usize {
        if position >= self.chars {
            return self.text.len();
        } else if self.chars == self.text.len() {
            return position;
        }
        let mark = self.offsets.get(position / STRIDE);
        let (start, rest) = mark.map_or((0, position), |&at| (at as usize, position % STRIDE));
        start + bytes_of_chars(&self.text[start..], rest)
    }
}

pub(super) fn marks(text: &str) -> Vec<u64> {
    let chars = text.chars().count();
    let mut marks = vec![chars as u64];
    let mut reached = 0;
    for _ in 0..chars.div_ceil(STRIDE) {
        marks.push(reached as u64);
        reached += bytes_of_chars(&text[reached..], STRIDE);
    }
    marks
}

/// The bytes that the first `count` characters take, or all of the text.
#[inline]
pub(crate) fn bytes_of_chars(text: &str, mut count: usize) -> usize {
    // A character takes a byte at least, so no stride overshoots, and counting one is fast.
    let mut reached = 0;
    while count > 0 && reached < text.len() {
        let next = text.ceil_char_boundary(reached.saturating_add(count));
        let stride = &text[reached..next];
        count -= if stride.is_ascii() { stride.len() } else { stride.chars().count() };
        reached = next;
    }
    reached
}
