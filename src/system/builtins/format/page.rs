//! Text under construction, with column stops.

use crate::kernel::term::{Error, Result};
use crate::system::stream::Position;

pub(super) struct Page {
    text: String,
    position: Position,
    /// The column of the last stop that this text has set on this line, or 0.
    last_stop: usize,
    /// Where padding may go since the last stop, and its character.
    fills: Vec<(usize, char)>,
    limit: usize,
}

impl Page {
    pub(super) fn new(column: usize, limit: usize) -> Self {
        Self {
            text: String::with_capacity(64),
            position: Position { column, ..Position::START },
            last_stop: 0,
            fills: Vec::new(),
            limit,
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn column(&self) -> usize {
        self.position.column
    }

    fn ensure_room(&self, bytes: usize) -> Result<()> {
        match self.text.len().saturating_add(bytes) > self.limit {
            true => Err(Error::OUT_OF_MEMORY),
            false => Ok(()),
        }
    }

    pub(super) fn push(&mut self, text: &str) -> Result<()> {
        self.ensure_room(text.len())?;
        self.text.push_str(text);
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            self.position.column += text.len();
            return Ok(());
        }
        let line = self.position.line;
        text.chars().for_each(|character| self.position.pass(character));
        if self.position.line > line {
            self.last_stop = 0;
            self.fills.clear();
        }
        Ok(())
    }

    pub(super) fn repeat(&mut self, character: char, count: usize) -> Result<()> {
        self.ensure_room(count.saturating_mul(character.len_utf8()))?;
        let mut bytes = [0; 4];
        let text = character.encode_utf8(&mut bytes);
        (0..count).try_for_each(|_| self.push(text))
    }

    pub(super) fn add_fill(&mut self, character: char) {
        self.fills.push((self.text.len(), character));
    }

    pub(super) fn stop_after(&mut self, width: usize) -> Result<()> {
        self.stop_at(self.last_stop.saturating_add(width))
    }

    /// Pads up to `column`, evenly among the fills, with what is left over going to the last ones.
    pub(super) fn stop_at(&mut self, column: usize) -> Result<()> {
        let padding = column.saturating_sub(self.column());
        self.ensure_room(padding.saturating_mul(char::MAX.len_utf8()))?;
        if self.fills.is_empty() {
            self.add_fill(' ');
        }
        let (share, left_over) = (padding / self.fills.len(), padding % self.fills.len());
        for (index, (offset, character)) in self.fills.drain(..).rev().enumerate() {
            let count = share + usize::from(index < left_over);
            self.text.insert_str(offset, &character.to_string().repeat(count));
        }
        self.position.column += padding;
        self.last_stop = self.column();
        Ok(())
    }
}
