//! Every reading of the time. WebAssembly has no clock of its own, and `std::time` panics there,
//! so the rest of the engine takes `Instant` from here.

#[cfg(target_arch = "wasm32")]
pub use platform::set_clock;
pub(crate) use platform::{Instant, process_time, since_epoch, sleep, thread_time};

#[cfg(not(target_arch = "wasm32"))]
mod platform {
    pub(crate) use std::time::Instant;
    use std::time::{Duration, SystemTime, UNIX_EPOCH};

    use cpu_time::{ProcessTime, ThreadTime};

    /// The time since the start of 1970.
    pub(crate) fn since_epoch() -> Duration {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
    }

    pub(crate) fn thread_time() -> Duration {
        ThreadTime::try_now().map_or(Duration::ZERO, |now| now.as_duration())
    }

    pub(crate) fn process_time() -> Duration {
        ProcessTime::try_now().map_or(Duration::ZERO, |now| now.as_duration())
    }

    /// Returns how long it slept.
    pub(crate) fn sleep(time: Duration) -> Duration {
        let start = Instant::now();
        std::thread::sleep(time);
        start.elapsed()
    }
}

#[cfg(target_arch = "wasm32")]
mod platform {
    use std::ops::{Add, Sub};
    use std::sync::OnceLock;
    use std::time::Duration;

    struct Clock {
        read: fn() -> Duration,
        first_reading: Duration,
    }

    static CLOCK: OnceLock<Clock> = OnceLock::new();

    /// Gives WebAssembly a clock: `read` returns the time since the start of 1970, and never goes
    /// back. It also seeds the random numbers. Only the first call counts, and until it is made
    /// time stands still, so that no time limit is reached.
    pub fn set_clock(read: fn() -> Duration) {
        let clock = CLOCK.get_or_init(|| Clock { read, first_reading: read() });
        fastrand::seed(clock.first_reading.as_nanos() as u64);
    }

    pub(crate) fn since_epoch() -> Duration {
        CLOCK.get().map_or(Duration::ZERO, |clock| (clock.read)())
    }

    /// The host tells no processor time, so the time that has passed stands for it.
    pub(crate) fn thread_time() -> Duration {
        let elapsed = |clock: &Clock| (clock.read)().saturating_sub(clock.first_reading);
        CLOCK.get().map_or(Duration::ZERO, elapsed)
    }

    pub(crate) use thread_time as process_time;

    /// There is no way to wait but to watch the clock.
    pub(crate) fn sleep(time: Duration) -> Duration {
        let start = Instant::now();
        while CLOCK.get().is_some() && start.elapsed() < time {}
        start.elapsed().max(time)
    }

    /// As `std::time::Instant`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub(crate) struct Instant(Duration);

    impl Instant {
        pub(crate) fn now() -> Self {
            Self(since_epoch())
        }

        pub(crate) fn elapsed(&self) -> Duration {
            Self::now() - *self
        }

        pub(crate) fn checked_add(&self, time: Duration) -> Option<Self> {
            self.0.checked_add(time).map(Self)
        }
    }

    impl Add<Duration> for Instant {
        type Output = Self;

        fn add(self, time: Duration) -> Self {
            Self(self.0.saturating_add(time))
        }
    }

    impl Sub for Instant {
        type Output = Duration;

        fn sub(self, earlier: Self) -> Duration {
            self.0.saturating_sub(earlier.0)
        }
    }
}
