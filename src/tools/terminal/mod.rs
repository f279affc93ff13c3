//! The terminal: single keys, where the cursor is, and reads and writes that Ctrl-C can end.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod system;

pub(super) use system::{end_input_when_idle, restore};

use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::typeahead;
use crate::api::console::{Buffering, Console, SharedPrompts};

const CTRL_C: char = '\x03';

/// The cursor is not at the start of a line.
static MID_LINE: AtomicBool = AtomicBool::new(false);
/// The machine's flag, once the prompt has taken over Ctrl-C.
static INTERRUPT: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static CTRL_C_PRESSED: AtomicBool = AtomicBool::new(false);

/// How long a read waits for a key.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    None,
    Moment,
}

pub(super) fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub(super) fn is_mid_line() -> bool {
    MID_LINE.load(Relaxed)
}

/// Connects a machine to those standard streams that are terminals.
pub(super) fn attach(console: &mut Console) {
    if io::stdin().is_terminal() {
        console.set_keyboard(read_key);
    }
    if io::stdout().is_terminal() {
        console.set_output(Screen(io::stdout()), Buffering::Line);
    }
    if io::stderr().is_terminal() {
        console.set_error_output(Screen(io::stderr()), is_mid_line);
    }
}

/// From now on, Ctrl-C stops the running query instead of the process.
pub(super) fn take_over(console: &mut Console) {
    INTERRUPT.get_or_init(|| console.interrupt_flag());
    super::prompt::interrupts::handle_ctrl_c();
    let _ = system::restore_on_termination();
    console.set_input(Keyboard(console.prompts()));
}

/// Stops the running query, or before the prompt has taken over, the process.
pub(super) fn interrupt() {
    /// What a shell reports for a process that Ctrl-C ended.
    const STATUS: i32 = 130;
    let Some(flag) = INTERRUPT.get() else { std::process::exit(STATUS) };
    MID_LINE.store(true, Relaxed);
    CTRL_C_PRESSED.store(true, Relaxed);
    forget_typed_keys();
    flag.store(true, Relaxed);
}

pub(super) fn forget_typed_keys() {
    typeahead::with(|ahead| ahead.clear());
}

/// Has Ctrl-C been pressed since the last time that this was asked?
pub(super) fn take_interrupt() -> bool {
    INTERRUPT.get().inspect(|flag| flag.store(false, Relaxed));
    CTRL_C_PRESSED.swap(false, Relaxed)
}

fn check_interrupt() -> io::Result<()> {
    let is_pending = INTERRUPT.get().is_some_and(|flag| flag.load(Relaxed));
    if is_pending && CTRL_C_PRESSED.load(Relaxed) {
        Err(io::Error::other("Ctrl-C"))
    } else {
        Ok(())
    }
}

/// Waits for a key, without echo. Ctrl-C and the end of the input give `None`.
pub(super) fn read_key() -> Option<char> {
    match typeahead::with(|ahead| ahead.take_key()).or_else(next_raw_key)? {
        CTRL_C => {
            interrupt();
            None
        }
        typeahead::END => None,
        '\r' => Some('\n'),
        key => Some(key),
    }
}

fn next_raw_key() -> Option<char> {
    crossterm::terminal::enable_raw_mode().ok()?;
    let key = system::next_key();
    let _ = crossterm::terminal::disable_raw_mode();
    key
}

/// Whole lines, as the terminal edits them.
struct Keyboard(SharedPrompts);

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let prompt = self.0.with(|prompts| prompts.next.take().unwrap_or(prompts.usual.clone()));
        let ahead = typeahead::with(|ahead| ahead.take_line(buffer.len()));
        if io::stdout().is_terminal() {
            let prompt = if is_mid_line() { "" } else { &prompt };
            let mut screen = Screen(io::stdout());
            write!(screen, "{prompt}{}", ahead.as_deref().unwrap_or_default())?;
            screen.flush()?;
        }
        let count = match ahead {
            Some(line) => line.as_bytes().read(buffer)?,
            None => system::read(buffer)?,
        };
        MID_LINE.store(!buffer[..count].ends_with(b"\n"), Relaxed);
        Ok(count)
    }
}

struct Screen<W>(W);

impl<W: Write> Write for Screen<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        check_interrupt()?;
        let count = self.0.write(bytes)?;
        MID_LINE.store(!bytes[..count].ends_with(b"\n"), Relaxed);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
