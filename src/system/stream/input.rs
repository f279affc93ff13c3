//! Buffered input. It never waits for a byte that it does not need.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::Arc;

use super::file_system::refused;
use super::{Encoding, Handle, Newline, Position, io_failure};
use crate::kernel::term::{Error, Heap, Result};

const CAPACITY: usize = 8 << 10;

/// What reading does once the end of the stream has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EofAction {
    Error,
    EofCode,
    Reset,
}

enum Source {
    File(File),
    Bytes(Cursor<Arc<[u8]>>),
    /// The standard input of the process.
    Standard,
    /// The host's. It answers `WouldBlock` if it has no input ready.
    Reader(Box<dyn Read + Send>),
}

/// How a stream stood when a read began.
pub(crate) struct ReadStart(Position, Encoding);

pub(crate) struct Input {
    source: Source,
    buffer: Vec<u8>,
    /// The part of `buffer` that is still to be taken.
    unread: std::ops::Range<usize>,
    /// Where in `buffer` the read began that may have to be undone.
    undo_from: Option<usize>,
    /// The source has said that it has no more.
    exhausted: bool,
    /// The source has said that it has none ready.
    is_starved: bool,
    /// The end itself has been read.
    past_end: bool,
    position: Position,
    pub(crate) eof_action: EofAction,
    pub(crate) encoding: Encoding,
    pub(crate) newline: Newline,
}

impl Input {
    fn new(source: Source, eof_action: EofAction) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            unread: 0..0,
            undo_from: None,
            exhausted: false,
            is_starved: false,
            past_end: false,
            position: Position::START,
            eof_action,
            encoding: Encoding::default(),
            newline: Newline::Posix,
        }
    }

    pub(crate) fn from_handle(handle: Handle) -> io::Result<Self> {
        Ok(match handle {
            Handle::File(file) => Self::new(Source::File(file), EofAction::EofCode),
            Handle::Bytes(bytes) => Self::from_bytes(bytes),
            Handle::Reader(reader) => Self::from_reader(reader, EofAction::EofCode),
            Handle::Writer(_) => return refused(),
        })
    }

    pub(crate) fn from_bytes(bytes: Arc<[u8]>) -> Self {
        Self::new(Source::Bytes(Cursor::new(bytes)), EofAction::EofCode)
    }

    pub(crate) fn from_reader(reader: Box<dyn Read + Send>, eof_action: EofAction) -> Self {
        Self::new(Source::Reader(reader), eof_action)
    }

    pub(crate) fn standard() -> Self {
        Self::new(Source::Standard, EofAction::Reset)
    }

    pub(crate) fn position(&self) -> Position {
        self.position
    }

    pub(super) fn seek(&mut self, position: Position) -> io::Result<()> {
        let target = SeekFrom::Start(position.bytes as u64);
        match &mut self.source {
            Source::File(file) => file.seek(target)?,
            Source::Bytes(bytes) => bytes.seek(target)?,
            Source::Standard | Source::Reader(_) => return Err(io::ErrorKind::NotSeekable.into()),
        };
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

    /// For data that may come from anywhere: a byte-order mark, or the zero byte beside a first
    /// character in ASCII, overrides the default encoding.
    pub(crate) fn guess_unicode_encoding(&mut self) -> Result<()> {
        if self.encoding == Encoding::default() {
            self.detect_encoding()?;
        }
        if self.position.bytes == 0 && self.encoding == Encoding::default() {
            self.encoding = match self.look(2)? {
                [1..0x80, 0] => Encoding::Utf16Le,
                [0, 1..0x80] => Encoding::Utf16Be,
                _ => self.encoding,
            };
        }
        Ok(())
    }

    /// Runs a read of several steps. If that finds no input ready, all that it took is put back,
    /// so that it can run again.
    #[inline]
    pub(crate) fn atomically<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.begin_atomic_read();
        let outcome = read(self);
        self.end_atomic_read(start);
        outcome
    }

    /// `None` if there will be nothing to undo, or if an outer read will do that.
    #[inline]
    pub(crate) fn begin_atomic_read(&mut self) -> Option<ReadStart> {
        (matches!(self.source, Source::Reader(_)) && self.undo_from.is_none()).then(|| {
            (self.undo_from, self.is_starved) = (Some(self.unread.start), false);
            ReadStart(self.position, self.encoding)
        })
    }

    #[inline]
    pub(crate) fn end_atomic_read(&mut self, start: Option<ReadStart>) {
        if let Some(ReadStart(position, encoding)) = start
            && let Some(offset) = self.undo_from.take().filter(|_| self.is_starved)
        {
            (self.unread.start, self.position, self.encoding) = (offset, position, encoding);
        }
    }

    /// The next `count` bytes; fewer only at the end.
    #[inline]
    pub(crate) fn look(&mut self, count: usize) -> Result<&[u8]> {
        while self.unread.len() < count && !self.exhausted {
            self.refill()?;
        }
        Ok(&self.buffer[self.unread.start..][..count.min(self.unread.len())])
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        let dropped = self.undo_from.as_mut().map_or(self.unread.start, std::mem::take);
        if dropped > 0 {
            self.buffer.copy_within(dropped..self.unread.end, 0);
            self.unread = self.unread.start - dropped..self.unread.end - dropped;
        }
        self.buffer.resize(self.unread.end + CAPACITY, 0);
        self.buffer.shrink_to(4 * self.buffer.len());
        let room = &mut self.buffer[self.unread.end..];
        let outcome = match &mut self.source {
            Source::File(file) => file.read(room),
            Source::Bytes(bytes) => bytes.read(room),
            Source::Standard => io::stdin().read(room),
            Source::Reader(reader) => reader.read(room),
        };
        match outcome {
            Ok(0) => self.exhausted = true,
            Ok(count) => self.unread.end += count,
            Err(error) => match (error.kind(), &self.source) {
                (io::ErrorKind::Interrupted, _) => {}
                (io::ErrorKind::WouldBlock, Source::Reader(_)) => {
                    self.is_starved = true;
                    return Err(Error::NoInput);
                }
                _ => return Err(io_failure(error)),
            },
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
        let never_waits = match &self.source {
            Source::File(file) => file.metadata().is_ok_and(|data| data.is_file()),
            Source::Bytes(_) => true,
            Source::Standard | Source::Reader(_) => false,
        };
        if never_waits {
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
            [b'\r'] | [b'\r', 0] | [0, b'\r'] => return self.decode_possible_return(),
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

    /// The same, for one unit that may be a carriage return, and so the start of a newline.
    #[cold]
    fn decode_possible_return(&mut self) -> Result<Option<(char, usize)>> {
        let (encoding, unit) = (self.encoding, self.encoding.unit());
        let character = encoding.decode(self.look(unit)?);
        if character == Some('\r') && self.newline != Newline::Posix {
            let next = &self.look(2 * unit)?[unit..];
            if next.len() == unit && encoding.decode(next) == Some('\n') {
                return Ok(Some(('\n', 2 * unit)));
            }
        }
        if character.is_none() {
            self.skip_bytes(self.unread.len().min(unit));
            return Err(io_failure(io::ErrorKind::InvalidData.into()));
        }
        Ok(character.map(|character| (character, unit)))
    }

    #[inline]
    pub(crate) fn peek_char(&mut self) -> Result<Option<char>> {
        Ok(self.decode()?.map(|(character, _)| character))
    }

    /// Does this ASCII character come next? Bytes that are no character stay in the stream.
    pub(crate) fn is_next(&mut self, character: char) -> Result<bool> {
        let encoding = self.encoding;
        let bytes = self.look(encoding.unit())?;
        Ok(!bytes.is_empty() && encoding.decode(bytes) == Some(character))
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
        self.atomically(|input| {
            let mut text = String::new();
            while let Some(next) = input.peek_char()? {
                if is_complete(&mut text, next) {
                    return Ok(text);
                }
                heap.ensure_room(4 * text.len())?;
                text.extend(input.get_char()?);
            }
            input.past_end = text.is_empty();
            Ok(text)
        })
    }

    /// Appends to `text` up to the first ASCII character that `find` points out, and gives that
    /// without taking it. `None` means the end. This is the fast way to read much.
    pub(crate) fn take_until(
        &mut self,
        text: &mut String,
        find: impl Fn(&[u8]) -> Option<usize>,
        limit: usize,
    ) -> Result<Option<char>> {
        loop {
            if self.encoding == Encoding::Utf8 && self.newline == Newline::Posix {
                let bytes = &self.buffer[self.unread.clone()];
                let bytes = &bytes[..find(bytes).unwrap_or(bytes.len())];
                let run = str::from_utf8(bytes)
                    .unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |it| it.valid()));
                text.push_str(run);
                self.position.pass_text(run);
                self.skip_bytes(run.len());
            }
            if text.len() > limit {
                return Err(Error::OUT_OF_MEMORY);
            }
            match self.peek_char()? {
                Some(next) if !next.is_ascii() || find(&[next as u8]).is_none() => {
                    text.extend(self.get_char()?);
                }
                stop => return Ok(stop),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives one byte at a time, and has none ready before each.
    struct Hesitant(std::vec::IntoIter<u8>, bool);

    impl Read for Hesitant {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1 = !self.1;
            match self.1 {
                true => Err(io::ErrorKind::WouldBlock.into()),
                false => Ok(self.0.next().map(|byte| buffer[0] = byte).map_or(0, |()| 1)),
            }
        }
    }

    #[test]
    fn a_read_that_finds_no_input_takes_nothing() {
        let reader = Hesitant(Vec::from("déjà\nvu").into_iter(), false);
        let mut input = Input::from_reader(Box::new(reader), EofAction::EofCode);
        let read_line = |input: &mut Input| {
            let mut line = String::new();
            input.take_until(&mut line, |bytes| memchr::memchr(b'\n', bytes), 100)?;
            input.get_char().map(|_| line)
        };
        for expected in ["déjà", "vu"] {
            let start = input.position();
            let line = loop {
                match input.atomically(read_line) {
                    Ok(line) => break line,
                    Err(_) => assert_eq!(input.position(), start),
                }
            };
            assert_eq!(line, expected);
        }
        assert_eq!(input.position(), Position { chars: 7, line: 2, column: 2, bytes: 9 });
    }
}
