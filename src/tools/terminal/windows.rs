//! The console on Windows, where keys are events and the line editor takes one at a time.

use std::io::{self, Read};

use crossterm::event::{self, KeyCode, KeyModifiers};

use super::{CTRL_C, Patience};
use crate::tools::typeahead;

pub(super) fn read(buffer: &mut [u8]) -> io::Result<usize> {
    let count = io::stdin().read(buffer)?;
    super::check_interrupt().map(|()| count)
}

pub(super) fn next_key() -> Option<char> {
    loop {
        let Some(key) = event::read().ok()?.as_key_press_event() else { continue };
        return Some(match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('c'), true) => CTRL_C,
            (KeyCode::Char('d' | 'z'), true) => typeahead::END,
            (KeyCode::Char(character), _) => character,
            (KeyCode::Enter, _) => '\n',
            (KeyCode::Tab, _) => '\t',
            _ => continue,
        });
    }
}

/// The editor has read nothing ahead.
pub(in crate::tools) fn end_input_when_idle(_: Patience) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The console is in raw mode only while a key is awaited.
pub(in crate::tools) fn restore() {
    let _ = crossterm::terminal::disable_raw_mode();
}

pub(super) fn restore_on_termination() -> io::Result<()> {
    Ok(())
}
