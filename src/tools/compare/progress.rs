//! The progress bar. It shows only on a terminal, and only once the runs have taken a while.

use std::io::{self, Write};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::api::compare::Watcher;
use crate::api::console::Draw;
use crate::tools::draw::draw;

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(200);

pub(super) struct Progress {
    bar: ProgressBar,
    /// Dropping the sender ends the thread that draws.
    drawer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("[{bar:24}] {pos}/{len} {elapsed} {wide_msg}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
        bar.set_style(style);
        let (sender, receiver) = channel();
        let drawn = bar.clone();
        let redraw = move || {
            let wait = |time| receiver.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if wait(DELAY) {
                drawn.set_draw_target(ProgressDrawTarget::stderr());
                while wait(TICK) {
                    drawn.tick();
                }
            }
        };
        let drawer = std::thread::Builder::new().spawn(redraw).ok().map(|thread| (sender, thread));
        Self { bar, drawer }
    }
}

impl Watcher for Progress {
    fn begin(&self, steps: u64) {
        self.bar.set_length(steps);
    }

    fn step(&self, activity: &str) {
        self.bar.set_message(activity.to_owned());
        self.bar.inc(1);
    }

    /// Standard error, kept clear of the bar.
    fn messages(&self) -> (Box<dyn Write + Send>, Draw) {
        (Box::new(AboveBar(self.bar.clone())), draw)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.drawer.take() {
            drop(sender);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}

struct AboveBar(ProgressBar);

impl Write for AboveBar {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.suspend(|| io::stderr().write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
