//! A closure of the host's, which a machine shares with its copies.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, TryLockError};

use super::Error;

/// An `FnMut` can be neither cloned nor run twice at once, so the machines take turns.
pub(super) struct Shared<F> {
    closure: Mutex<F>,
    /// The thread that is running it, or 0.
    runner: AtomicUsize,
}

/// Clears `runner`, even if the closure panics.
struct Turn<'a>(&'a AtomicUsize);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.store(0, Ordering::Relaxed);
    }
}

impl<F> Shared<F> {
    pub(super) fn new(closure: F) -> Self {
        Self { closure: Mutex::new(closure), runner: AtomicUsize::new(0) }
    }

    /// Waits for other threads to be done with the closure. Waiting for this one would never end.
    pub(super) fn with<T>(&self, run: impl FnOnce(&mut F) -> Result<T, Error>) -> Result<T, Error> {
        thread_local!(static MARK: u8 = const { 0 });
        let this_thread = MARK.with(|mark| std::ptr::from_ref(mark).addr());
        let mut closure = match self.closure.try_lock() {
            Ok(closure) => closure,
            Err(TryLockError::WouldBlock) if self.runner.load(Ordering::Relaxed) == this_thread => {
                return Err(Error::misuse(
                    "a Rust predicate called itself through another machine",
                ));
            }
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => {
                self.closure.lock().unwrap_or_else(PoisonError::into_inner)
            }
        };
        self.runner.store(this_thread, Ordering::Relaxed);
        let _turn = Turn(&self.runner);
        run(&mut closure)
    }
}
