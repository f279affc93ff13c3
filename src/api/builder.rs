//! The settings of a new machine.

use std::io::{self, Read, Write};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use super::files::HostFiles;
use super::host::RustPredicate;
use super::query::Budget;
use super::snapshot::new_engine;
use super::streams::Guarded;
use super::{Error, Machine, Snapshot};
use crate::kernel::term::Cell;
use crate::kernel::unify::{Budgets, CheckMethod, OccursCheck};
use crate::kernel::vm::{DEFAULT_MEMORY_LIMIT, MAX_MEMORY_LIMIT};
use crate::system::engine::flags::Dialect;
use crate::system::stream::{Buffering, Streams};

/// Sets up a [`Machine`].
///
/// ```
/// use herbrand::{Machine, OccursCheck};
///
/// let mut machine = Machine::builder()
///     .occurs_check(OccursCheck::True)
///     .memory_limit(64 << 20)
///     .file_access(false)
///     .input(&b"hello."[..])
///     .build()?;
/// assert!(machine.query("X = f(X)").first()?.is_none());
/// assert!(machine.query("read(hello)").first()?.is_some());
/// assert!(machine.query("open(notes, write, _)").first().is_err());
/// # Ok::<(), herbrand::Error>(())
/// ```
#[must_use]
pub struct Builder {
    /// The program to start with.
    snapshot: Option<Snapshot>,
    occurs_check: OccursCheck,
    dialect: Dialect,
    memory_limit: usize,
    streams: Streams,
    budget: Budget,
    method: CheckMethod,
    check_budgets: Option<Budgets>,
    gc_stress: bool,
    switched_off: Vec<String>,
}

impl Builder {
    pub(super) const MEMORY_LIMITS: RangeInclusive<usize> = 1 << 20..=MAX_MEMORY_LIMIT;

    pub(super) fn new() -> Self {
        Self {
            snapshot: None,
            occurs_check: OccursCheck::default(),
            dialect: Dialect::default(),
            memory_limit: DEFAULT_MEMORY_LIMIT,
            streams: Streams::default(),
            budget: Budget::default(),
            method: CheckMethod::default(),
            check_budgets: None,
            gc_stress: false,
            switched_off: Vec::new(),
        }
    }

    pub(super) fn from_snapshot(snapshot: &Snapshot) -> Self {
        let engine = snapshot.0.engine();
        Self {
            snapshot: Some(snapshot.clone()),
            occurs_check: engine.vm.occurs_check(),
            dialect: engine.flags.dialect,
            memory_limit: snapshot.0.memory_limit,
            streams: engine.streams.for_copy(),
            budget: snapshot.0.budget,
            ..Self::new()
        }
    }

    /// The first value of the flag `occurs_check`. The default is [`OccursCheck::False`].
    pub fn occurs_check(self, occurs_check: OccursCheck) -> Self {
        Self { occurs_check, ..self }
    }

    /// The default is [`Dialect::Iso`].
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// The bytes that the stacks may hold, and separately the clauses and atoms: from 1 MiB to
    /// 1 TiB. The default is 1 GiB. Going beyond it throws `resource_error(memory)`. On wasm32 the
    /// most is 256 MiB, and the default 64 MiB.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The [inference limit](crate::Query::inference_limit) of each load, and of each query that
    /// does not set its own.
    pub fn inference_limit(mut self, inferences: u64) -> Self {
        self.budget.inferences = Some(inferences);
        self
    }

    /// The [time limit](crate::Query::time_limit) of each load, and of each query that does not
    /// set its own.
    pub fn time_limit(mut self, time: Duration) -> Self {
        self.budget.time = Some(time);
        self
    }

    /// With `false`, Prolog code can neither open, load, list nor delete files, nor read the
    /// environment: it gets a permission error. The library and [`Machine::consult_file`] still
    /// work. The default is `true`.
    pub fn file_access(mut self, allowed: bool) -> Self {
        self.streams.file_access = allowed;
        self
    }

    /// Puts the host's files in place of the file system, for `consult/1`, `use_module/1`,
    /// `include/1`, `open/4` and [`Machine::consult_file`] alike. They can only be read, there are
    /// no directories to list, and the environment is empty.
    ///
    /// `read` gives the content of a file, or [`NotFound`](io::ErrorKind::NotFound). It gets a path
    /// such as `rules/base.pl`, which is never absolute and holds no `.` or `..`. It may be asked
    /// for a file several times, and for names that are only tried, such as one without `.pl`.
    ///
    /// ```
    /// use std::io::ErrorKind;
    ///
    /// let builder = herbrand::Machine::builder().files(|path| match path {
    ///     "colours.pl" => Ok(b"colour(red).".to_vec()),
    ///     _ => Err(ErrorKind::NotFound.into()),
    /// });
    /// assert!(builder.build()?.query("consult(colours), colour(red)").first()?.is_some());
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    pub fn files<F>(mut self, read: F) -> Self
    where
        F: Fn(&str) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    {
        self.streams.files = Arc::new(HostFiles(read));
        self
    }

    /// The stream `user_input`, as UTF-8. The default is the process's standard input.
    pub fn input(mut self, reader: impl Read + Send + 'static) -> Self {
        self.streams.set_user_input(Box::new(Guarded(reader)));
        self
    }

    /// The stream `user_output`. The default is the process's standard output. It is buffered, and
    /// flushed whenever the machine returns to Rust.
    pub fn output(mut self, writer: impl Write + Send + 'static) -> Self {
        self.streams.set_user_output(Box::new(Guarded(writer)), Buffering::Full);
        self
    }

    /// The stream `user_error`, which also gets warnings. The default is the process's standard error.
    pub fn error_output(mut self, writer: impl Write + Send + 'static) -> Self {
        self.streams.set_user_error(Box::new(Guarded(writer)));
        self
    }

    /// For tests and benchmarks, and not stable: checks with a full scan at every binding.
    #[doc(hidden)]
    pub fn textbook_check(self, textbook: bool) -> Self {
        Self { method: if textbook { CheckMethod::Textbook } else { CheckMethod::Ranks }, ..self }
    }

    /// For tests, and not stable: has the occurs check treat small terms as it does large ones, in
    /// ways that the seed chooses.
    #[doc(hidden)]
    pub fn small_check_budgets(self, seed: u64) -> Self {
        Self { check_budgets: Some(Budgets::small(seed)), ..self }
    }

    /// For tests, and not stable: switches off the optimisation of this name.
    #[doc(hidden)]
    pub fn without_optimisation(mut self, name: &str) -> Self {
        self.switched_off.push(name.to_owned());
        self
    }

    /// For tests, and not stable: collects garbage at every chance.
    #[doc(hidden)]
    pub fn gc_stress(self, gc_stress: bool) -> Self {
        Self { gc_stress, ..self }
    }

    /// Makes the machine.
    ///
    /// # Errors
    /// [`Error::InvalidMemoryLimit`], or [`Error::Io`] if the system refuses the address space.
    pub fn build(self) -> Result<Machine, Error> {
        if !Self::MEMORY_LIMITS.contains(&self.memory_limit) {
            return Err(Error::InvalidMemoryLimit(self.memory_limit));
        }
        let whole_cells = self.memory_limit / Cell::SIZE * Cell::SIZE;
        let (mut engine, predicates, texts) = match &self.snapshot {
            Some(Snapshot(from)) => {
                (from.engine().copy(whole_cells)?, from.predicates.clone(), from.texts)
            }
            None => (new_engine(whole_cells)?, Vec::new(), 0),
        };
        engine.host.predicates = predicates.iter().map(RustPredicate::for_engine).collect();
        // A program may have changed some of its dialect's flags.
        if self.snapshot.is_none() || engine.flags.dialect != self.dialect {
            engine.set_dialect(self.dialect);
        }
        engine.streams = self.streams;
        *engine.vm.occurs_check_mut() = self.occurs_check;
        engine.vm.set_check_method(self.method);
        if let Some(budgets) = self.check_budgets {
            engine.vm.set_check_budgets(budgets);
        }
        if let Some(name) = self.switched_off.iter().find(|name| !engine.vm.switch_off(name)) {
            return Err(Error::misuse(format!("there is no optimisation called {name}")));
        }
        if self.gc_stress {
            engine.vm.collect_at_every_chance();
        }
        Ok(Machine {
            engine,
            budget: self.budget,
            predicates,
            timed: false,
            has_halted: false,
            detached: None,
            collection_due: super::memory::SMALL_HEAP,
            texts,
        })
    }
}

impl std::fmt::Debug for Builder {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Builder")
            .field("occurs_check", &self.occurs_check)
            .field("dialect", &self.dialect)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
