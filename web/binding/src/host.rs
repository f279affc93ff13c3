//! What the module imports from JavaScript: a clock, and a way to send bytes.

use std::io::{self, Write};
use std::sync::Once;
use std::time::Duration;

#[link(wasm_import_module = "herbrand")]
unsafe extern "C" {
    /// Milliseconds since the start of 1970.
    pub safe fn now() -> f64;
    fn send(channel: u32, bytes: *const u8, length: usize);
}

#[derive(Clone, Copy)]
pub enum Channel {
    Output,
    Error,
    Reply,
    /// The message of a panic, after which the module traps.
    Panic,
}

impl Channel {
    pub fn send(self, bytes: &[u8]) {
        // SAFETY: the host only reads these bytes, and does so before it returns.
        unsafe { send(self as u32, bytes.as_ptr(), bytes.len()) }
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.send(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives the engine the host's clock, and the host the message of any panic.
pub fn connect() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        herbrand::set_clock(|| Duration::from_secs_f64(now() / 1000.0));
        std::panic::set_hook(Box::new(|panic| Channel::Panic.send(panic.to_string().as_bytes())));
    });
}
