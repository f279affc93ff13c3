//! Buffered output, to a file, to a writer of the host's, or to memory.

use std::fmt;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use super::diversion::Diversion;
use super::file_system::refused;
use super::{Encoding, Handle, Newline, Position};

const CAPACITY: usize = 8 << 10;

/// When output is flushed, besides when the buffer is full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Buffering {
    Full,
    /// After each predicate that ends a line.
    Line,
    /// After each predicate.
    None,
}

enum Sink {
    File(File),
    Writer(Box<dyn Write + Send>),
    /// The buffer keeps everything, up to this many bytes.
    Memory(usize),
}

pub(crate) struct Output {
    sink: Sink,
    /// While this is set, it gets the output in place of the sink.
    pub(super) diversion: Option<Diversion>,
    buffer: Vec<u8>,
    pub(crate) buffering: Buffering,
    position: Position,
    /// The line that was current at the last flush.
    flushed_line: usize,
    pub(crate) encoding: Encoding,
    pub(crate) newline: Newline,
    /// The last character was a carriage return. It is kept up only for DOS newlines.
    after_return: bool,
}

impl Output {
    fn new(sink: Sink, buffering: Buffering) -> Self {
        Self {
            sink,
            diversion: None,
            buffer: Vec::new(),
            buffering,
            position: Position::START,
            flushed_line: Position::START.line,
            encoding: Encoding::default(),
            newline: Newline::Posix,
            after_return: false,
        }
    }

    /// Writes to a file that is open at the byte `offset`.
    pub(crate) fn to_handle(handle: Handle, offset: usize) -> io::Result<Self> {
        let sink = match handle {
            Handle::File(file) => Sink::File(file),
            Handle::Writer(writer) => Sink::Writer(writer),
            Handle::Bytes(_) | Handle::Reader(_) => return refused(),
        };
        let mut output = Self::new(sink, Buffering::Full);
        output.position.bytes = offset;
        Ok(output)
    }

    pub(crate) fn to_writer(writer: Box<dyn Write + Send>, buffering: Buffering) -> Self {
        Self::new(Sink::Writer(writer), buffering)
    }

    /// Keeps what is written, and refuses more than `limit` bytes.
    pub(crate) fn to_memory(limit: usize) -> Self {
        Self::new(Sink::Memory(limit), Buffering::Full)
    }

    /// The most that it takes, if it writes to memory.
    pub(crate) fn limit(&self) -> Option<usize> {
        match self.sink {
            Sink::Memory(limit) => Some(limit),
            _ => None,
        }
    }

    /// What has been written to memory. Bytes that are not UTF-8 stand for themselves.
    pub(crate) fn take_text(&mut self) -> String {
        String::from_utf8(std::mem::take(&mut self.buffer))
            .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())
    }

    pub(crate) fn position(&self) -> Position {
        self.position
    }

    pub(super) fn seek(&mut self, position: Position) -> io::Result<()> {
        self.flush()?;
        let Sink::File(file) = &mut self.sink else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        file.seek(SeekFrom::Start(position.bytes as u64))?;
        self.position = position;
        Ok(())
    }

    /// Makes the present position the end of the file.
    pub(crate) fn truncate(&mut self) -> io::Result<()> {
        self.flush()?;
        match &mut self.sink {
            Sink::File(file) => file.set_len(self.position.bytes as u64),
            _ => Err(io::ErrorKind::NotSeekable.into()),
        }
    }

    /// Puts a carriage return before each newline that has none.
    #[cold]
    fn encode_for_dos(&mut self, text: &str) -> Option<()> {
        text.chars().try_for_each(|character| {
            let after_return = std::mem::replace(&mut self.after_return, character == '\r');
            if character == '\n' && !after_return {
                self.encoding.encode("\r", &mut self.buffer)?;
            }
            self.encoding.encode(character.encode_utf8(&mut [0; 4]), &mut self.buffer)
        })
    }

    #[inline]
    pub(crate) fn put_str(&mut self, text: &str) -> io::Result<()> {
        let before = self.buffer.len();
        let encoded = match self.newline {
            Newline::Dos => self.encode_for_dos(text),
            _ => self.encoding.encode(text, &mut self.buffer),
        };
        if encoded.is_none() {
            self.buffer.truncate(before);
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.position.bytes += self.buffer.len() - before;
        for character in text.chars() {
            self.position.pass(character);
        }
        self.make_room()
    }

    pub(crate) fn put_char(&mut self, character: char) -> io::Result<()> {
        self.put_str(character.encode_utf8(&mut [0; 4]))
    }

    pub(crate) fn put_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.buffer.extend_from_slice(bytes);
        self.position.bytes += bytes.len();
        self.make_room()
    }

    /// Lets code that writes to a [`fmt::Write`] write here, and keeps the cause of a failure.
    /// Now and then it asks whether to `give_up`, which cuts the text short.
    pub(crate) fn put_formatted(
        &mut self,
        write: impl FnOnce(&mut dyn fmt::Write) -> fmt::Result,
        give_up: &dyn Fn() -> bool,
    ) -> io::Result<()> {
        let mut adapter = Adapter { output: self, give_up, pieces: 0, outcome: Ok(()) };
        let _ = write(&mut adapter);
        adapter.outcome
    }

    #[inline]
    fn make_room(&mut self) -> io::Result<()> {
        match self.sink {
            Sink::Memory(limit) if self.buffer.len() > limit => {
                Err(io::ErrorKind::OutOfMemory.into())
            }
            _ if self.buffer.len() >= CAPACITY => self.flush(),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn flush_if_due(&mut self) -> io::Result<()> {
        match self.buffering {
            Buffering::Full => Ok(()),
            Buffering::Line if self.position.line == self.flushed_line => Ok(()),
            Buffering::Line | Buffering::None => self.flush(),
        }
    }

    /// What could not be written is dropped, so that one failure is reported once.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        let writer: &mut dyn Write = match &mut self.sink {
            _ if self.buffer.is_empty() => return Ok(()),
            Sink::Memory(_) => return Ok(()),
            _ if let Some(diversion) = &mut self.diversion => diversion,
            Sink::File(file) => file,
            Sink::Writer(writer) => writer,
        };
        let outcome = writer.write_all(&self.buffer).and_then(|()| writer.flush());
        self.buffer.clear();
        self.flushed_line = self.position.line;
        outcome
    }
}

struct Adapter<'a> {
    output: &'a mut Output,
    give_up: &'a dyn Fn() -> bool,
    pieces: usize,
    outcome: io::Result<()>,
}

impl fmt::Write for Adapter<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        const PATIENCE: usize = 1 << 16;
        self.pieces += 1;
        self.outcome = self.output.put_str(text);
        match self.outcome.is_err() || (self.pieces.is_multiple_of(PATIENCE) && (self.give_up)()) {
            true => Err(fmt::Error),
            false => Ok(()),
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let _ = self.flush();
    }
}
