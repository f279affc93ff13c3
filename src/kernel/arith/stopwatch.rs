//! The processor time of one machine, which may share its thread and move to another.

use std::cell::Cell;
use std::time::Duration;

use crate::kernel::clock::{Instant, thread_time};

/// Counts its thread's time between each `start` and `stop`, which are on one thread.
#[derive(Default)]
pub(crate) struct Stopwatch {
    before: Duration,
    /// The thread's time at `start`.
    started: Option<Duration>,
    /// The highest reading so far, since no estimate may turn the clock back.
    shown: Duration,
}

impl Stopwatch {
    pub(crate) fn start(&mut self) {
        self.started = Some(estimated_thread_time());
    }

    pub(crate) fn stop(&mut self) {
        if let Some(started) = self.started.take() {
            self.before += estimated_thread_time().saturating_sub(started);
        }
    }

    pub(crate) fn read(&mut self) -> Duration {
        let running = self.started.map(|started| thread_time().saturating_sub(started));
        self.shown = self.shown.max(self.before + running.unwrap_or_default());
        self.shown
    }
}

/// Asking the system takes longer than many an answer. So for a moment after each time that it is
/// asked, the thread is taken to have kept running.
fn estimated_thread_time() -> Duration {
    const MOMENT: Duration = Duration::from_micros(100);
    thread_local!(static ASKED: Cell<Option<(Instant, Duration)>> = const { Cell::new(None) });
    let now = Instant::now();
    match ASKED.get() {
        Some((then, time)) if now - then < MOMENT => time + (now - then),
        _ => {
            let time = thread_time();
            ASKED.set(Some((now, time)));
            time
        }
    }
}
