//! A machine as its host sees it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::answers::Ticket;
use super::host::RustPredicate;
use super::query::Budget;
use super::{Builder, Error, Query};
use crate::system::engine::Engine;

/// A Prolog system: a program, flags, operators and streams.
///
/// Machines share nothing. One can move to another thread, and dropping it frees all its memory.
pub struct Machine {
    pub(super) engine: Box<Engine>,
    pub(super) budget: Budget,
    pub(super) predicates: Vec<RustPredicate>,
    /// Has the open query a time limit?
    pub(super) timed: bool,
    /// Has it ended with `halt/1`?
    pub(super) has_halted: bool,
    /// Set while the open query is detached.
    pub(super) detached: Option<Ticket>,
    /// The size of the idle heap at which to collect it.
    pub(super) collection_due: usize,
    /// How many texts have been consulted.
    pub(super) texts: usize,
}

/// Stops a machine's query from any thread.
///
/// ```
/// use herbrand::{Error, Machine};
///
/// let mut machine = Machine::new()?;
/// let interrupter = machine.interrupter();
/// let mut answers = machine.query("repeat, catch(fail, _, true)").answers();
/// std::thread::spawn(move || interrupter.interrupt());
/// assert!(matches!(answers.next(), Some(Err(Error::Interrupted))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the open query, or the load in progress, with [`Error::Interrupted`]. No `catch/3` sees
    /// this. If there is neither, it has no effect. It does not wake a machine that waits for input.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Machine {
    /// A machine with the default settings.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn new() -> Result<Self, Error> {
        Self::builder().build()
    }

    /// Starts to set up a machine with other settings.
    pub fn builder() -> Builder {
        Builder::new()
    }

    /// Prepares to run a goal in the module `user`. Its full stop is optional.
    ///
    /// Never paste a user's text into the goal: [bind](Query::bind) it to a variable.
    pub fn query(&mut self, goal: &str) -> Query<'_> {
        Query::new(self, goal)
    }

    /// A handle with which to stop this machine's queries, now and later.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.engine.vm.interrupt_flag().clone())
    }
}

impl std::fmt::Debug for Machine {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Machine").finish_non_exhaustive()
    }
}
