//! The terminal on Unix. Nothing here reads further than it is asked to, since the line editor has
//! a reader of its own.

use std::io;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;

use rustix::event::{FdSetElement, Timespec, fd_set_insert, fd_set_num_elements, select};
use rustix::termios::{OptionalActions, SpecialCodeIndex, Termios, isatty, tcgetattr, tcsetattr};
use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

use super::Patience;

/// Waits a moment at most. On macOS, `poll` does not work on a terminal, and `select` does.
fn has_input() -> bool {
    const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 30_000_000 };
    let stdin = io::stdin().as_raw_fd();
    let mut set = vec![FdSetElement::default(); fd_set_num_elements(1, stdin + 1)];
    fd_set_insert(&mut set, stdin);
    // SAFETY: the set holds only standard input, which stays open.
    match unsafe { select(stdin + 1, Some(&mut set), None, None, Some(&MOMENT)) } {
        Ok(ready) => ready > 0,
        // The read that follows reports any other failure.
        Err(error) => error != rustix::io::Errno::INTR,
    }
}

pub(super) fn read(buffer: &mut [u8]) -> io::Result<usize> {
    while !has_input() {
        super::check_interrupt()?;
    }
    Ok(rustix::io::read(io::stdin(), buffer)?)
}

/// The terminal is in raw mode.
pub(super) fn next_key() -> Option<char> {
    const ESCAPE: u8 = 0x1b;
    let mut bytes = [0; 8];
    read(&mut bytes[..1]).ok().filter(|&count| count == 1)?;
    // The rest of a character, or of the sequence that stands for a key such as an arrow.
    let length = match bytes[0] {
        ESCAPE if has_input() => bytes.len(),
        first => (first.leading_ones() as usize).max(1),
    };
    if length > 1 {
        read(&mut bytes[1..length]).ok()?;
    }
    String::from_utf8_lossy(&bytes).chars().next()
}

/// Has a read in raw mode give nothing when no key comes. Leaving raw mode undoes this.
pub(in crate::tools) fn end_input_when_idle(patience: Patience) -> io::Result<()> {
    let mut settings = tcgetattr(io::stdin())?;
    settings.special_codes[SpecialCodeIndex::VMIN] = 0;
    // In tenths of a second.
    settings.special_codes[SpecialCodeIndex::VTIME] = match patience {
        Patience::None => 0,
        Patience::Moment => 1,
    };
    Ok(tcsetattr(io::stdin(), OptionalActions::Now, &settings)?)
}

/// The terminal's settings from before the prompt changed them.
static SETTINGS: OnceLock<Termios> = OnceLock::new();

/// Puts the terminal back as it was, for a process that ends while the line editor may be active.
pub(in crate::tools) fn restore() {
    const BRACKETED_PASTE_OFF: &[u8] = b"\x1b[?2004l";
    let Some(settings) = SETTINGS.get() else { return };
    let _ = tcsetattr(io::stdin(), OptionalActions::Now, settings);
    if isatty(io::stdout()) {
        // This takes no lock, which the interrupted thread might hold.
        let _ = rustix::io::write(io::stdout(), BRACKETED_PASTE_OFF);
    }
}

/// Has a signal that ends the process restore the terminal first.
pub(super) fn restore_on_termination() -> io::Result<()> {
    let settings = tcgetattr(io::stdin())?;
    SETTINGS.get_or_init(|| settings);
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT])?;
    let watch = move || {
        for signal in &mut signals {
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}
