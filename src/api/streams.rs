//! The host's readers and writers.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Output kept in memory. Give a machine one clone, and read from another.
///
/// ```
/// use herbrand::{Machine, SharedBuffer};
///
/// let output = SharedBuffer::default();
/// let mut machine = Machine::builder().output(output.clone()).build()?;
/// machine.query("write(hello), nl").first()?;
/// assert_eq!(output.take(), "hello\n");
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SharedBuffer(Arc<Mutex<Vec<u8>>>);

impl SharedBuffer {
    /// Removes and returns all that has been written. Bytes that are not UTF-8 become U+FFFD.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *self.bytes())).into_owned()
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for SharedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Input that arrives bit by bit. Give a machine one clone, and push text into another.
///
/// While it is empty and not closed, reading it gives [`io::ErrorKind::WouldBlock`]. That pauses a
/// [step](crate::Answers::step), and is an I/O error in a query that runs any other way.
///
/// ```
/// use herbrand::{Machine, SharedInput, Step};
///
/// let input = SharedInput::default();
/// let mut machine = Machine::builder().input(input.clone()).build()?;
/// let mut answers = machine.query("read(X)").answers();
/// input.push("hel");
/// assert_eq!(answers.step(1000)?, Step::NeedsInput);
/// input.push("lo.\n");
/// assert!(matches!(answers.step(1000)?, Step::Answer(answer) if answer.to_string() == "X = hello"));
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SharedInput(Arc<Mutex<Arrived>>);

#[derive(Debug, Default)]
struct Arrived {
    bytes: VecDeque<u8>,
    is_closed: bool,
}

impl SharedInput {
    /// Adds text after what has not been read yet. If the input was closed, this opens it again.
    pub fn push(&self, text: &str) {
        let mut arrived = self.arrived();
        arrived.bytes.extend(text.as_bytes());
        arrived.is_closed = false;
    }

    /// Makes the end of the text so far the end of the file.
    pub fn close(&self) {
        self.arrived().is_closed = true;
    }

    fn arrived(&self) -> MutexGuard<'_, Arrived> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Read for SharedInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut arrived = self.arrived();
        if arrived.bytes.is_empty() && !arrived.is_closed {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        arrived.bytes.read(buffer)
    }
}

/// Turns a stream's panics into errors: none may unwind through a running machine.
pub(super) struct Guarded<S>(pub(super) S);

fn guard<T>(operation: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    catch_unwind(AssertUnwindSafe(operation))
        .unwrap_or_else(|_| Err(io::Error::other("the stream panicked")))
}

impl<S: Read> Read for Guarded<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        guard(|| self.0.read(buffer).inspect(|&count| assert!(count <= buffer.len())))
    }
}

impl<S: Write> Write for Guarded<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        guard(|| self.0.write(bytes).inspect(|&count| assert!(count <= bytes.len())))
    }

    fn flush(&mut self) -> io::Result<()> {
        guard(|| self.0.flush())
    }
}
