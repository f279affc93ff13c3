//! What a run answered and printed, in bounded memory and apart from the names of variables.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::naming::KEPT_BYTES;

/// How many entries keep their text.
pub(super) const KEPT_ENTRIES: usize = 10_000;

/// A sequence of answers or of lines.
#[derive(Default)]
pub(crate) struct Transcript {
    pub(crate) count: u64,
    digest: DefaultHasher,
    kept: Vec<(u64, String)>,
}

/// The first entries in which two transcripts differ.
pub(crate) struct Difference {
    /// Counting from 1.
    pub(crate) position: usize,
    /// `None` where a transcript has ended.
    pub(crate) texts: [Option<String>; 2],
}

impl Transcript {
    pub(super) fn push(&mut self, fingerprint: u64, text: impl FnOnce() -> String) {
        self.count += 1;
        self.digest.write_u64(fingerprint);
        if self.kept.len() < KEPT_ENTRIES {
            self.kept.push((fingerprint, text()));
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.kept.iter().map(|(_, text)| text.as_str())
    }

    pub(super) fn same_as(&self, other: &Self) -> bool {
        self.digest.finish() == other.digest.finish()
    }

    /// Looks only among the entries that were kept.
    pub(super) fn first_difference(&self, other: &Self) -> Option<Difference> {
        let entries = |index: usize| [self, other].map(|each| each.kept.get(index));
        let index = (0..self.kept.len().max(other.kept.len())).find(|&index| {
            let [left, right] = entries(index).map(|entry| entry.map(|entry| entry.0));
            left != right
        })?;
        let texts = entries(index).map(|entry| entry.map(|entry| entry.1.clone()));
        Some(Difference { position: index + 1, texts })
    }
}

/// An output stream that makes a transcript of its lines. Clones share it.
#[derive(Clone, Default)]
pub(super) struct Capture(Arc<Mutex<Lines>>);

#[derive(Default)]
struct Lines {
    finished: Transcript,
    line: Line,
}

/// A line whose variables, such as `_123`, are hashed by their order of appearance.
#[derive(Default)]
struct Line {
    hasher: DefaultHasher,
    text: Vec<u8>,
    previous: u8,
    /// The number so far, after an underscore that began a word.
    number: Option<u64>,
    variables: FxHashMap<u64, usize>,
}

impl Line {
    fn push(&mut self, byte: u8) {
        const MOST_VARIABLES: usize = 1 << 20;
        let in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        if self.text.len() <= KEPT_BYTES {
            self.text.push(byte);
        }
        if let (Some(number), b'0'..=b'9') = (self.number, byte) {
            self.number = Some(number.wrapping_mul(10).wrapping_add(u64::from(byte - b'0')));
        } else {
            match self.number.filter(|_| self.previous != b'_') {
                Some(number) if in_word(byte) => self.hasher.write_u64(number),
                Some(number) => {
                    if self.variables.len() == MOST_VARIABLES {
                        self.variables.clear();
                    }
                    let next = self.variables.len();
                    self.hasher.write_usize(*self.variables.entry(number).or_insert(next));
                }
                None => {}
            }
            self.number = (byte == b'_' && !in_word(self.previous)).then_some(0);
            self.hasher.write_u8(byte);
        }
        self.previous = byte;
    }
}

impl Lines {
    fn end_line(&mut self, terminator: u8) {
        self.line.push(terminator);
        let Line { hasher, mut text, .. } = std::mem::take(&mut self.line);
        let more = if text.pop() == Some(terminator) { "" } else { "..." };
        self.finished.push(hasher.finish(), || format!("{}{more}", String::from_utf8_lossy(&text)));
    }
}

impl Capture {
    fn lines(&self) -> MutexGuard<'_, Lines> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A last line without a newline counts only if the run is `complete`.
    pub(super) fn finish(&self, complete: bool) -> Transcript {
        let mut lines = std::mem::take(&mut *self.lines());
        if complete && !lines.line.text.is_empty() {
            lines.end_line(0);
        }
        lines.finished
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut lines = self.lines();
        for &byte in bytes {
            if byte == b'\n' { lines.end_line(byte) } else { lines.line.push(byte) }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
