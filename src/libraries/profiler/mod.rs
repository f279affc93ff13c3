//! The profiler: it switches the machine's probes on, has a timer ask them for samples, and
//! reports what they have found. `prolog/lib/profiler.pl` has `profile/1,2`.

mod report;
mod tally;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Roots;
use crate::system::extension::{Context, Kept, Library, Predicate, State, predicates};
use tally::Tally;

pub(super) const LIBRARY: Library = Library { predicates: PREDICATES, ..Library::EMPTY };

/// The rows of a report, unless another number is asked for.
pub(crate) const USUAL_ROWS: usize = 25;
const SAMPLING_PERIOD: Duration = Duration::from_micros(500);

const PREDICATES: &[Predicate] = predicates! {
    for Profiler;
    "$start_profile" / 0 => |m, profiler, []| Ok(profiler.start(m)),
    "$finish_profile" / 3 => finish_profile,
};

/// Ticks until it is dropped.
struct Timer {
    is_stopped: Arc<AtomicBool>,
}

impl Timer {
    /// Where there are no threads, it never ticks, and the report has no times.
    fn start(ticks: Arc<AtomicU32>) -> Self {
        let is_stopped = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_stopped);
        let _ = std::thread::Builder::new().spawn(move || {
            loop {
                std::thread::sleep(SAMPLING_PERIOD);
                if flag.load(Relaxed) {
                    return;
                }
                ticks.fetch_add(1, Relaxed);
            }
        });
        Self { is_stopped }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.is_stopped.store(true, Relaxed);
    }
}

#[derive(Default)]
pub(crate) struct Profiler {
    timer: Option<Timer>,
}

impl Kept for Profiler {
    fn add_roots(&self, _: &mut Roots) {}
}

impl State for Profiler {}

pub(crate) struct Profile {
    pub(crate) table: String,
    /// In the folded form that flame-graph tools read.
    pub(crate) stacks: String,
}

impl Profiler {
    /// Gives `false` if it has started already.
    pub(crate) fn start(&mut self, m: &mut Context) -> bool {
        if self.timer.is_some() {
            return false;
        }
        let probes = m.set_probing(true);
        probes.counts.fill(0);
        probes.samples.clear();
        probes.ticks.store(0, Relaxed);
        self.timer = Some(Timer::start(Arc::clone(&probes.ticks)));
        true
    }

    pub(crate) fn finish(&mut self, m: &mut Context, rows: usize) -> Profile {
        self.timer = None;
        let probes = m.set_probing(false);
        let counts = probes.events.iter().copied().zip(probes.counts.iter().copied());
        let counts: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
        let samples = std::mem::take(&mut probes.samples);
        let tally = Tally::new(m, counts, samples);
        Profile { table: report::table(&tally, rows), stacks: report::folded_stacks(&tally) }
    }
}

/// `rows` is a number, or `usual`.
fn finish_profile(
    m: &mut Context,
    profiler: &mut Profiler,
    [rows, table, stacks]: [Cell; 3],
) -> Result<bool> {
    let profile = profiler.finish(m, m.count_arg(rows).unwrap_or(USUAL_ROWS));
    let texts = [m.heap_mut().string(&profile.table)?, m.heap_mut().string(&profile.stacks)?];
    Ok(m.unify(table, texts[0])? && m.unify(stacks, texts[1])?)
}
