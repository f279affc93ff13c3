//! The open streams of one machine, their aliases, and the current input and output.

mod diversion;
mod file_system;
mod input;
mod output;
mod position;
mod prompts;
mod system_files;

pub(crate) use crate::system::syntax::Encoding;
#[cfg(feature = "cli")]
pub(crate) use file_system::ReadOnly;
pub(crate) use file_system::{Access, Change, Facts, FileSystem, Handle, Kind};
pub(crate) use input::{EofAction, Input};
pub(crate) use output::{Buffering, Output};
pub(crate) use position::Position;
pub(crate) use prompts::SharedPrompts;

use std::io::{self, IsTerminal, Read, Write};
use std::sync::Arc;

use crate::kernel::term::{Atom, Cell, Error, Result, atom};

/// Identifies a stream. The number of a closed stream is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StreamId(pub(crate) usize);

impl StreamId {
    pub(crate) const INPUT: Self = Self(0);
    pub(crate) const OUTPUT: Self = Self(1);
    pub(crate) const ERROR: Self = Self(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Read,
    Write,
    Append,
    /// Writes from the start of the file, and keeps what it does not write over.
    Update,
}

/// How the lines of a text stream end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Newline {
    /// Nothing is translated.
    Posix,
    /// A newline is written as CR LF, and CR LF is read as a newline.
    Dos,
    /// For input only, where it is the same as `Dos`.
    Detect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Text,
    Binary,
}

pub(crate) enum Port {
    Input(Input),
    Output(Output),
}

pub(crate) struct Stream {
    pub(crate) port: Port,
    pub(crate) mode: Mode,
    pub(crate) content: Content,
    pub(crate) file_name: Option<String>,
    pub(crate) reposition: bool,
    /// For one that reads from memory, what it holds. The system limits how many files are open.
    pub(crate) bytes: usize,
}

impl Stream {
    /// A text stream that is not a file.
    pub(crate) fn new(port: Port) -> Self {
        Self {
            mode: match port {
                Port::Input(_) => Mode::Read,
                Port::Output(_) => Mode::Append,
            },
            port,
            content: Content::Text,
            file_name: None,
            reposition: false,
            bytes: 0,
        }
    }

    pub(crate) fn from_text(text: String) -> Self {
        const BUFFER_BYTES: usize = 9 << 10;
        let bytes = text.len() + BUFFER_BYTES;
        let input = Input::from_bytes(text.into_bytes().into());
        Self { bytes, ..Self::new(Port::Input(input)) }
    }

    fn standard_output(writer: Box<dyn Write + Send>, buffering: Buffering) -> Self {
        Self::new(Port::Output(Output::to_writer(writer, buffering)))
    }

    pub(crate) fn position(&self) -> Position {
        match &self.port {
            Port::Input(input) => input.position(),
            Port::Output(output) => output.position(),
        }
    }

    pub(crate) fn seek(&mut self, position: Position) -> io::Result<()> {
        match &mut self.port {
            Port::Input(input) => input.seek(position),
            Port::Output(output) => output.seek(position),
        }
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        match &mut self.port {
            Port::Input(_) => Ok(()),
            Port::Output(output) => output.flush(),
        }
    }
}

pub(crate) struct Streams {
    /// In the order of their numbers.
    open: Vec<(StreamId, Stream)>,
    next_id: usize,
    bytes: usize,
    /// The atoms are pinned.
    aliases: Vec<(Atom, StreamId)>,
    unreported: Option<io::Error>,
    pub(crate) current_input: StreamId,
    pub(crate) current_output: StreamId,
    /// May Prolog code touch the file system?
    pub(crate) file_access: bool,
    pub(crate) files: Arc<dyn FileSystem>,
    /// The host is loading this file, which needs no file access.
    pub(crate) granted_source: Option<String>,
    /// Waits for one key, if `user_input` is a terminal. It gives `None` for Ctrl-C or Ctrl-D.
    pub(crate) read_key: Option<fn() -> Option<char>>,
    pub(crate) prompts: SharedPrompts,
}

impl Default for Streams {
    fn default() -> Self {
        let buffering = if io::stdout().is_terminal() { Buffering::Line } else { Buffering::Full };
        Self {
            open: vec![
                (StreamId::INPUT, Stream::new(Port::Input(Input::standard()))),
                (StreamId::OUTPUT, Stream::standard_output(Box::new(io::stdout()), buffering)),
                (StreamId::ERROR, Stream::standard_output(Box::new(io::stderr()), Buffering::None)),
            ],
            next_id: StreamId::ERROR.0 + 1,
            bytes: 0,
            aliases: vec![
                (atom::USER_INPUT, StreamId::INPUT),
                (atom::USER_OUTPUT, StreamId::OUTPUT),
                (atom::USER_ERROR, StreamId::ERROR),
            ],
            unreported: None,
            current_input: StreamId::INPUT,
            current_output: StreamId::OUTPUT,
            file_access: true,
            files: match cfg!(all(target_family = "wasm", target_os = "unknown")) {
                true => Arc::new(file_system::NoFiles),
                false => Arc::new(system_files::SystemFiles),
            },
            granted_source: None,
            read_key: None,
            prompts: SharedPrompts::default(),
        }
    }
}

/// The standard streams, as the host sees them.
impl Streams {
    /// The standard streams, and the same files. A handle that the program has kept will name no stream.
    pub(crate) fn for_copy(&self) -> Self {
        let (next_id, file_access, files) = (self.next_id, self.file_access, self.files.clone());
        Self { next_id, file_access, files, ..Self::default() }
    }

    pub(crate) fn set_user_input(&mut self, reader: Box<dyn Read + Send>) {
        self[StreamId::INPUT] =
            Stream::new(Port::Input(Input::from_reader(reader, EofAction::Reset)));
    }

    pub(crate) fn set_user_output(&mut self, writer: Box<dyn Write + Send>, buffering: Buffering) {
        self[StreamId::OUTPUT] = Stream::standard_output(writer, buffering);
    }

    pub(crate) fn set_user_error(&mut self, writer: Box<dyn Write + Send>) {
        self[StreamId::ERROR] = Stream::standard_output(writer, Buffering::None);
    }

    pub(crate) fn write_output(&mut self, text: &str) -> Result<()> {
        self.write(StreamId::OUTPUT, |output| output.put_str(text))
    }

    /// Writes a message. If that fails, there is nowhere left to say so.
    pub(crate) fn write_error(&mut self, text: &str) {
        // A failure of `user_output` is kept for the next `flush_all` to report.
        if let Err(error) = self[StreamId::OUTPUT].flush() {
            self.unreported = Some(error);
        }
        let _ = self.write(StreamId::ERROR, |output| output.put_str(text));
    }

    /// Flushes every stream, and reports the first failure.
    pub(crate) fn flush_all(&mut self) -> io::Result<()> {
        let outcomes = self.open.iter_mut().map(|(_, stream)| stream.flush());
        outcomes.fold(self.unreported.take().map_or(Ok(()), Err), io::Result::and)
    }

    /// Refuses the file named by `culprit` if file access is off.
    pub(crate) fn check_file_access(&self, culprit: Cell) -> Result<()> {
        match self.file_access {
            true => Ok(()),
            false => Err(Error::Permission(&("open", "source_sink"), culprit)),
        }
    }

    /// The same for a source that is to be loaded from `path`, where the extension is optional.
    pub(crate) fn check_source_access(&self, path: &str, culprit: Cell) -> Result<()> {
        let extension = self.granted_source.as_ref().and_then(|name| path.strip_prefix(name));
        match extension {
            Some("" | ".pl" | ".prolog") => Ok(()),
            _ => self.check_file_access(culprit),
        }
    }
}

impl Streams {
    pub(crate) fn add(&mut self, stream: Stream) -> StreamId {
        let id = StreamId(self.next_id);
        self.next_id += 1;
        self.bytes += stream.bytes;
        self.open.push((id, stream));
        id
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Forgets a stream and its aliases. A standard stream stays open.
    pub(crate) fn remove(&mut self, id: StreamId) -> Option<Stream> {
        if id <= StreamId::ERROR {
            return None;
        }
        self.aliases.retain(|alias| alias.1 != id);
        if self.current_input == id {
            self.current_input = StreamId::INPUT;
        }
        if self.current_output == id {
            self.current_output = StreamId::OUTPUT;
        }
        let (_, stream) = self.open.remove(self.place_of(id)?);
        self.bytes -= stream.bytes;
        Some(stream)
    }

    #[inline]
    fn place_of(&self, id: StreamId) -> Option<usize> {
        // The stream in use is nearly always a standard one or the newest.
        let guess = id.0.min(self.open.len() - 1);
        match self.open[guess].0 == id {
            true => Some(guess),
            false => self.open.binary_search_by_key(&id, |entry| entry.0).ok(),
        }
    }

    pub(crate) fn is_open(&self, id: StreamId) -> bool {
        self.place_of(id).is_some()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = StreamId> {
        self.open.iter().map(|entry| entry.0)
    }

    /// `name` must be pinned, and not be an alias yet.
    pub(crate) fn add_alias(&mut self, name: Atom, id: StreamId) {
        self.aliases.push((name, id));
    }

    pub(crate) fn aliased(&self, name: Atom) -> Option<StreamId> {
        let alias = self.aliases.iter().find(|alias| alias.0 == name)?;
        Some(alias.1)
    }

    pub(crate) fn aliases_of(&self, id: StreamId) -> impl Iterator<Item = Atom> {
        let own = self.aliases.iter().filter(move |alias| alias.1 == id);
        own.map(|alias| alias.0)
    }

    /// An input stream, ready to be read: a question on `user_output` appears before the wait.
    pub(crate) fn input(&mut self, id: StreamId) -> Result<&mut Input> {
        if id == StreamId::INPUT {
            self.flush(StreamId::OUTPUT)?;
        }
        match &mut self[id].port {
            Port::Input(input) => Ok(input),
            Port::Output(_) => unreachable!("the caller checks the direction"),
        }
    }

    /// Lets `write` put anything to an output stream, then flushes it as its buffering asks.
    #[inline]
    pub(crate) fn write(
        &mut self,
        id: StreamId,
        write: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> Result<()> {
        // Flushing first keeps the two in order. If that fails, the message is still written.
        let flushed = match id {
            StreamId::ERROR => self.flush(StreamId::OUTPUT),
            _ => Ok(()),
        };
        let Port::Output(output) = &mut self[id].port else {
            unreachable!("the caller checks the direction");
        };
        let outcome = write(output).and_then(|()| output.flush_if_due());
        outcome.map_err(|error| write_failure(id, error)).and(flushed)
    }

    pub(crate) fn flush(&mut self, id: StreamId) -> Result<()> {
        self[id].flush().map_err(|error| write_failure(id, error))
    }
}

impl std::ops::Index<StreamId> for Streams {
    type Output = Stream;

    fn index(&self, id: StreamId) -> &Stream {
        &self.open[self.place_of(id).expect("the stream is open")].1
    }
}

impl std::ops::IndexMut<StreamId> for Streams {
    fn index_mut(&mut self, id: StreamId) -> &mut Stream {
        let place = self.place_of(id).expect("the stream is open");
        &mut self.open[place].1
    }
}

#[cold]
fn write_failure(id: StreamId, error: io::Error) -> Error {
    /// What a shell reports for a process that a closed pipe ended.
    const CLOSED_PIPE_STATUS: i32 = 141;
    match error.kind() {
        io::ErrorKind::BrokenPipe if id <= StreamId::ERROR => Error::Halt(CLOSED_PIPE_STATUS),
        _ => io_failure(error),
    }
}

/// The Prolog error for a failed read or write.
#[cold]
pub(crate) fn io_failure(error: io::Error) -> Error {
    use io::ErrorKind::{FileTooLarge, InvalidData, OutOfMemory, QuotaExceeded, StorageFull};
    match error.kind() {
        StorageFull | QuotaExceeded | FileTooLarge => Error::Resource("disk_space"),
        OutOfMemory => Error::OUT_OF_MEMORY,
        InvalidData => Error::Representation("character"),
        _ => Error::Formal(atom::SYSTEM_ERROR.into()),
    }
}
