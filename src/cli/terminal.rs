//! The terminal: single keys, where the cursor is, and reads and writes that Ctrl-C can end.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::engine::Engine;
use crate::stream::{Buffering, SharedPrompts};

const CTRL_C: char = '\x03';
const CTRL_D: char = '\x04';
const ESCAPE: u8 = 0x1b;

/// The cursor is not at the start of a line.
static MID_LINE: AtomicBool = AtomicBool::new(false);
/// The machine's flag, once the prompt has taken over Ctrl-C.
static INTERRUPT: OnceLock<Arc<AtomicBool>> = OnceLock::new();
static CTRL_C_PRESSED: AtomicBool = AtomicBool::new(false);

pub(super) fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub(super) fn is_mid_line() -> bool {
    MID_LINE.load(Relaxed)
}

/// Connects a machine to those standard streams that are terminals.
pub(super) fn attach(engine: &mut Engine) {
    if io::stdin().is_terminal() {
        engine.streams.read_key = Some(read_key);
    }
    if io::stdout().is_terminal() {
        engine.streams.set_user_output(Box::new(Screen(io::stdout())), Buffering::Line);
    }
    if io::stderr().is_terminal() {
        engine.streams.set_user_error(Box::new(Screen(io::stderr())));
        engine.reporter.is_mid_line = is_mid_line;
    }
}

/// From now on, Ctrl-C stops the running query instead of the process.
pub(super) fn take_over(engine: &mut Engine) {
    INTERRUPT.get_or_init(|| engine.vm.interrupt_flag().clone());
    // Without a handler the prompt still works, and Ctrl-C ends the process.
    let _ = ctrlc::set_handler(interrupt);
    let _ = system::restore_on_termination();
    engine.streams.set_user_input(Box::new(Keyboard(engine.streams.prompts.clone())));
}

fn interrupt() {
    /// What a shell reports for a process that Ctrl-C ended.
    const STATUS: i32 = 130;
    let Some(flag) = INTERRUPT.get() else { std::process::exit(STATUS) };
    MID_LINE.store(true, Relaxed);
    CTRL_C_PRESSED.store(true, Relaxed);
    flag.store(true, Relaxed);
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
    crossterm::terminal::enable_raw_mode().ok()?;
    let key = next_key();
    let _ = crossterm::terminal::disable_raw_mode();
    match key? {
        CTRL_C => {
            interrupt();
            None
        }
        CTRL_D => None,
        '\r' => Some('\n'),
        key => Some(key),
    }
}

fn next_key() -> Option<char> {
    let mut bytes = [0; 8];
    system::read(&mut bytes[..1]).ok().filter(|&count| count == 1)?;
    // The rest of a character, or of the sequence that stands for a key such as an arrow.
    let length = match bytes[0] {
        ESCAPE if system::has_input() => bytes.len(),
        first => (first.leading_ones() as usize).max(1),
    };
    if length > 1 {
        system::read(&mut bytes[1..length]).ok()?;
    }
    String::from_utf8_lossy(&bytes).chars().next()
}

/// Whole lines, as the terminal edits them.
struct Keyboard(SharedPrompts);

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let prompt = self.0.with(|prompts| prompts.next.take().unwrap_or(prompts.usual.clone()));
        if !is_mid_line() && io::stdout().is_terminal() {
            let mut screen = Screen(io::stdout());
            screen.write_all(prompt.as_bytes()).and_then(|()| screen.flush())?;
        }
        let count = system::read(buffer)?;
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

#[cfg(unix)]
mod system {
    use std::io;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGQUIT, SIGTERM};

    /// Waits a moment at most.
    pub(super) fn has_input() -> bool {
        const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 30_000_000 };
        let stdin = io::stdin();
        poll(&mut [PollFd::new(&stdin, PollFlags::IN)], Some(&MOMENT)).is_ok_and(|ready| ready > 0)
    }

    /// Reads no further than it is asked to, since the line editor has a reader of its own.
    pub(super) fn read(buffer: &mut [u8]) -> io::Result<usize> {
        while !has_input() {
            super::check_interrupt()?;
        }
        Ok(rustix::io::read(io::stdin(), buffer)?)
    }

    /// Has a signal that ends the process put the terminal's settings back first.
    pub(super) fn restore_on_termination() -> io::Result<()> {
        let settings = tcgetattr(io::stdin())?;
        let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGQUIT])?;
        let watch = move || {
            for signal in &mut signals {
                let _ = tcsetattr(io::stdin(), OptionalActions::Now, &settings);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        };
        std::thread::Builder::new().spawn(watch).map(drop)
    }
}

#[cfg(not(unix))]
mod system {
    use std::io::{self, Read};

    pub(super) fn has_input() -> bool {
        false
    }

    pub(super) fn read(buffer: &mut [u8]) -> io::Result<usize> {
        let count = io::stdin().read(buffer)?;
        super::check_interrupt().map(|()| count)
    }

    pub(super) fn restore_on_termination() -> io::Result<()> {
        Ok(())
    }
}
