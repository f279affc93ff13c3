//! Buffered input. It never waits for a byte that it does not need.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::{Encoding, Position, io_failure};
use crate::kernel::term::{Heap, Result};

/// What reading does once the end of the stream has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EofAction {
    Error,
    EofCode,
    Reset,
}

enum Source {
    File(File),
    Reader(Box<dyn Read + Send>),
}

pub(crate) struct Input {
    source: Source,
    buffer: Vec<u8>,
    /// The part of `buffer` that is still to be taken.
    unread: std::ops::Range<usize>,
    /// The source has said that it has no more.
    exhausted: bool,
    /// The end itself has been read.
    past_end: bool,
    position: Position,
    pub(crate) eof_action: EofAction,
    pub(crate) encoding: Encoding,
}

impl Input {
    fn new(source: Source, eof_action: EofAction) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            unread: 0..0,
            exhausted: false,
            past_end: false,
            position: Position::START,
            eof_action,
            encoding: Encoding::default(),
        }
    }

    pub(crate) fn from_file(file: File, eof_action: EofAction) -> Self {
        Self::new(Source::File(file), eof_action)
    }

    pub(crate) fn from_reader(reader: Box<dyn Read + Send>, eof_action: EofAction) -> Self {
        Self::new(Source::Reader(reader), eof_action)
    }

    pub(crate) fn position(&self) -> Position {
        self.position
    }

    pub(super) fn seek(&mut self, position: Position) -> io::Result<()> {
        let Source::File(file) = &mut self.source else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        file.seek(SeekFrom::Start(position.bytes as u64))?;
        (self.unread, self.position) = (0..0, position);
        (self.exhausted, self.past_end) = (false, false);
        Ok(())
    }

    /// Skips a byte-order mark, if there is one, and adopts its encoding.
    pub(crate) fn detect_encoding(&mut self) -> Result<()> {
        for encoding in Encoding::UNICODE {
            let mark = encoding.byte_order_mark();
            if self.look(1)?.first() == mark.first() && self.look(mark.len())? == mark {
                self.encoding = encoding;
                self.skip_bytes(mark.len());
                break;
            }
        }
        Ok(())
    }

    /// The next `count` bytes; fewer only at the end.
    #[inline]
    fn look(&mut self, count: usize) -> Result<&[u8]> {
        while self.unread.len() < count && !self.exhausted {
            self.refill().map_err(io_failure)?;
        }
        Ok(&self.buffer[self.unread.start..][..count.min(self.unread.len())])
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        const CAPACITY: usize = 8 << 10;
        self.buffer.resize(CAPACITY, 0);
        self.buffer.copy_within(self.unread.clone(), 0);
        self.unread = 0..self.unread.len();
        let room = &mut self.buffer[self.unread.end..];
        let outcome = match &mut self.source {
            Source::File(file) => file.read(room),
            Source::Reader(reader) => reader.read(room),
        };
        match outcome {
            Ok(0) => self.exhausted = true,
            Ok(count) => self.unread.end += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    #[inline]
    fn skip_bytes(&mut self, count: usize) {
        self.unread.start += count;
        self.position.bytes += count;
    }

    /// Applies the `eof_action`, and tells whether reading is allowed.
    #[inline]
    pub(crate) fn begin_read(&mut self) -> bool {
        if self.past_end && self.eof_action == EofAction::Reset {
            (self.exhausted, self.past_end) = (false, false);
        }
        !self.past_end || self.eof_action == EofAction::EofCode
    }

    pub(crate) fn is_past_end(&self) -> bool {
        self.past_end
    }

    /// Is the stream at its end, as far as can be told without waiting?
    pub(crate) fn is_known_to_end(&mut self) -> Result<bool> {
        let is_regular = |file: &File| file.metadata().is_ok_and(|data| data.is_file());
        if matches!(&self.source, Source::File(file) if is_regular(file)) {
            self.look(1)?;
        }
        Ok(self.exhausted && self.unread.is_empty())
    }

    /// Forgets what has been typed but not read.
    pub(crate) fn discard_unread(&mut self) {
        (self.unread, self.exhausted, self.past_end) = (0..0, false, false);
    }

    /// The next line with its newline, or the start of a long one.
    pub(crate) fn peek_line(&mut self) -> Result<&[u8]> {
        const LONGEST: usize = 80;
        let mut length = 1;
        while length < LONGEST && self.look(length)?.last().is_some_and(|&byte| byte != b'\n') {
            length += 1;
        }
        self.look(length)
    }

    pub(crate) fn peek_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.look(1)?.first().copied())
    }

    pub(crate) fn get_byte(&mut self) -> Result<Option<u8>> {
        let byte = self.peek_byte()?;
        self.skip_bytes(usize::from(byte.is_some()));
        self.past_end = byte.is_none();
        Ok(byte)
    }

    /// The next character and its length. Bytes that are no character are an error, once.
    #[inline]
    fn decode(&mut self) -> Result<Option<(char, usize)>> {
        let encoding = self.encoding;
        let length = match self.look(encoding.unit())? {
            [] => return Ok(None),
            &[byte] if byte.is_ascii() && encoding.unit() == 1 => {
                return Ok(Some((byte.into(), 1)));
            }
            first => encoding.length(first),
        };
        let character = encoding.decode(self.look(length)?);
        if character.is_none() {
            self.skip_bytes(encoding.unit().min(self.unread.len()));
            return Err(io_failure(io::ErrorKind::InvalidData.into()));
        }
        Ok(character.map(|character| (character, length)))
    }

    #[inline]
    pub(crate) fn peek_char(&mut self) -> Result<Option<char>> {
        Ok(self.decode()?.map(|(character, _)| character))
    }

    #[inline]
    pub(crate) fn get_char(&mut self) -> Result<Option<char>> {
        let Some((character, length)) = self.decode()? else {
            self.past_end = true;
            return Ok(None);
        };
        self.skip_bytes(length);
        self.position.pass(character);
        Ok(Some(character))
    }

    /// Takes text until `is_complete`, given the text so far and the next character, or the end.
    /// The end itself is read only if there is no text.
    pub(crate) fn take_text(
        &mut self,
        heap: &Heap,
        mut is_complete: impl FnMut(&mut String, char) -> bool,
    ) -> Result<String> {
        let mut text = String::new();
        while let Some(next) = self.peek_char()? {
            if is_complete(&mut text, next) {
                return Ok(text);
            }
            heap.ensure_room(4 * text.len())?;
            text.extend(self.get_char()?);
        }
        self.past_end = text.is_empty();
        Ok(text)
    }
}
