//! Keeping for a while what is written to `user_output` and `user_error`, in the order of writing.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Port, StreamId, Streams};

/// What comes after so many bytes is only counted.
const MOST_KEPT: usize = 16 << 10;

#[derive(Default)]
struct Kept {
    bytes: Vec<u8>,
    dropped: usize,
}

#[derive(Clone, Default)]
pub(super) struct Diversion(Arc<Mutex<Kept>>);

impl Write for Diversion {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let count = bytes.len().min(MOST_KEPT - kept.bytes.len());
        kept.bytes.extend_from_slice(&bytes[..count]);
        kept.dropped = kept.dropped.saturating_add(bytes.len() - count);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Streams {
    /// Gives the earlier diversion.
    fn set_diversion(&mut self, diversion: Option<&Diversion>) -> Option<Diversion> {
        let mut earlier = None;
        for id in [StreamId::OUTPUT, StreamId::ERROR] {
            if let Err(error) = self[id].flush() {
                self.unreported = Some(error);
            }
            if let Port::Output(output) = &mut self[id].port {
                earlier = std::mem::replace(&mut output.diversion, diversion.cloned());
            }
        }
        earlier
    }

    pub(crate) fn divert_output(&mut self) {
        self.set_diversion(Some(&Diversion::default()));
    }

    /// Gives what has been written since [`Self::divert_output`].
    pub(crate) fn end_diversion(&mut self) -> String {
        let Some(Diversion(kept)) = self.set_diversion(None) else { return String::new() };
        let kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
        let text = String::from_utf8_lossy(&kept.bytes);
        match kept.dropped {
            0 => text.into_owned(),
            count => format!("{text}\n[{count} more bytes are left out]\n"),
        }
    }
}
