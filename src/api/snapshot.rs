//! Making machines by copying: from a snapshot of a loaded one, and from one that has only started.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::{fmt, io};

use super::host::RustPredicate;
use super::query::Budget;
use super::{Builder, Error, Machine};
use crate::system::builtins::TABLES;
use crate::system::engine::Engine;

/// A machine's program as it was at one moment, from which any thread can build further machines
/// without reading it again. [`Machine::snapshot`] takes one. It is cheap to clone.
///
/// | A new machine has | It does not have |
/// | --- | --- |
/// | the clauses, modules, operators, flags and global variables, as its own | the open streams |
/// | the declarations of tables | the answers in tables |
/// | the same Rust predicates | the state of the random numbers and of the tracer |
///
/// The machines share each Rust predicate's closure, so threads take turns to run it. To give a
/// machine a closure of its own, [define](Machine::define) the predicate again there.
///
/// ```
/// let mut machine = herbrand::Machine::new()?;
/// machine.consult_text("double(X, Y) :- Y is 2 * X.")?;
/// let snapshot = machine.snapshot()?;
/// let worker = std::thread::spawn(move || {
///     snapshot.builder().build()?.query("double(21, Y)").first()?.unwrap().get::<i32>("Y")
/// });
/// assert_eq!(worker.join().unwrap()?, 42);
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone)]
pub struct Snapshot(pub(super) Arc<Contents>);

pub(super) struct Contents {
    /// It never runs.
    engine: Mutex<Box<Engine>>,
    pub(super) memory_limit: usize,
    pub(super) budget: Budget,
    pub(super) predicates: Vec<RustPredicate>,
    pub(super) texts: usize,
}

impl Contents {
    pub(super) fn engine(&self) -> MutexGuard<'_, Box<Engine>> {
        self.engine.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Snapshot {
    /// Starts to set up a machine with this program. Its settings are at first those of the
    /// original, except that its three standard streams are the process's.
    pub fn builder(&self) -> Builder {
        Builder::from_snapshot(self)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Snapshot").finish_non_exhaustive()
    }
}

impl Machine {
    /// Copies the program as it is now. Later changes to this machine do not show in the snapshot.
    ///
    /// # Errors
    /// [`Error::Io`] if the system refuses the memory.
    pub fn snapshot(&mut self) -> Result<Snapshot, Error> {
        self.end_query();
        let vm = &self.engine.vm;
        // Only the global variables need room on its heap, but the program counts against the limit.
        let needed = 2 * vm.stack_sizes()[0] + vm.program_bytes() + Builder::MEMORY_LIMITS.start();
        Ok(Snapshot(Arc::new(Contents {
            memory_limit: vm.memory_limit(),
            engine: Mutex::new(self.engine.copy(needed)?),
            budget: self.budget,
            predicates: self.predicates.clone(),
            texts: self.texts,
        })))
    }
}

/// An engine with the system's predicates alone. Reading those takes far longer than copying them,
/// so a process that makes a second engine keeps one to copy.
pub(super) fn new_engine(memory_limit: usize) -> io::Result<Box<Engine>> {
    static HAS_MADE_ONE: AtomicBool = AtomicBool::new(false);
    static ORIGINAL: OnceLock<Option<Mutex<Box<Engine>>>> = OnceLock::new();
    let start = |bytes| {
        let tables = [TABLES, &[super::host::TABLE, super::solutions::TABLE]].concat();
        Engine::new(bytes, &tables, crate::libraries::ALL)
    };
    if HAS_MADE_ONE.load(Ordering::Relaxed)
        && let Some(original) =
            ORIGINAL.get_or_init(|| start(*Builder::MEMORY_LIMITS.start()).ok().map(Mutex::new))
    {
        return original.lock().unwrap_or_else(PoisonError::into_inner).copy(memory_limit);
    }
    start(memory_limit).inspect(|_| HAS_MADE_ONE.store(true, Ordering::Relaxed))
}
