//! How far a stream has got.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) chars: usize,
    /// Counts from 1.
    pub(crate) line: usize,
    /// Counts from 0.
    pub(crate) column: usize,
    pub(crate) bytes: usize,
}

impl Position {
    pub(crate) const START: Self = Self { chars: 0, line: 1, column: 0, bytes: 0 };

    /// Moves past a character. The caller counts the bytes, which depend on the encoding.
    #[inline]
    pub(crate) fn pass(&mut self, character: char) {
        const TAB_WIDTH: usize = 8;
        self.chars += 1;
        self.line += usize::from(character == '\n');
        self.column = match character {
            '\n' | '\r' => 0,
            '\t' => (self.column + 1).next_multiple_of(TAB_WIDTH),
            _ => self.column + 1,
        };
    }

    /// Moves past every character of a text.
    pub(crate) fn pass_text(&mut self, text: &str) {
        let (lines, rest) = text.split_at(text.rfind('\n').map_or(0, |newline| newline + 1));
        if !lines.is_empty() {
            self.chars += lines.chars().count();
            self.line += memchr::memchr_iter(b'\n', lines.as_bytes()).count();
            self.column = 0;
        }
        rest.chars().for_each(|character| self.pass(character));
    }
}
