//! A machine as its host sees it, and loading programs into it.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::answers::Ticket;
use super::host::RustPredicate;
use super::query::Budget;
use super::{Builder, Diagnostic, Error, Query, Term};
use crate::system::engine::Engine;
use crate::system::stream::{Kind, Mode};
use crate::system::syntax::decode_source;

/// A Prolog system: a program, flags, operators and streams.
///
/// Machines share nothing. One can move to another thread, and dropping it frees all its memory.
pub struct Machine {
    pub(super) engine: Box<Engine>,
    pub(super) budget: Budget,
    pub(super) predicates: Vec<RustPredicate>,
    /// Has the open query a time limit?
    pub(super) timed: bool,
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

    /// Loads a program and runs its directives, as if it were a file of its own: a static predicate
    /// that it defines replaces an earlier one. Warnings go to the error stream.
    ///
    /// ```
    /// let mut machine = herbrand::Machine::new()?;
    /// let error = machine.consult_text("good(1).\nbad(2.").unwrap_err();
    /// assert!(error.to_string().starts_with("text 1:2:"));
    /// assert!(machine.query("good(1)").first()?.is_some());
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Load`] lists the syntax errors, the refused clauses and the exceptions of directives.
    /// A directive may also halt or be stopped, which ends the load.
    pub fn consult_text(&mut self, program: &str) -> Result<(), Error> {
        self.texts += 1;
        self.consult_as(&format!("text {}", self.texts), program)
    }

    /// Loads a file as `consult/1` does, after taking away what it defined the last time.
    ///
    /// # Errors
    /// As [`consult_text`](Self::consult_text). A file that cannot be read is an [`Error::Load`] too.
    pub fn consult_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if let Some(name) = path.to_str().filter(|_| self.engine.streams.file_access) {
            let mut loaded = self.load("consult", [name.into()]);
            if let Err(Error::Load { source, .. }) = &mut loaded {
                *source = self.why_unreadable(path);
            }
            return loaded;
        }
        let name = path.display().to_string();
        let bytes = self.read_file(path).map_err(|error| Error::unreadable_file(&name, error))?;
        let decoded = decode_source(&bytes, None).map_err(|error| {
            let cause = std::io::Error::new(std::io::ErrorKind::InvalidData, error.to_string());
            Error::unreadable_file(&name, cause)
        })?;
        if let Some(warning) = decoded.warning {
            self.engine.streams.write_error(&format!("warning: {name}: {warning}\n"));
        }
        self.consult_as(&name, &decoded.text)
    }

    /// `None` if the file can be read, with or without its extension.
    fn why_unreadable(&self, path: &Path) -> Option<std::io::Error> {
        let files = &self.engine.streams.files;
        let cause = |path: &Path| match files.kind(path) {
            // Opening a pipe again could wait for ever.
            Some(Kind::Device) => None,
            Some(Kind::Directory) => Some(std::io::ErrorKind::IsADirectory.into()),
            _ => files.open(path, Mode::Read).err(),
        };
        let causes = [path.with_added_extension("pl"), path.to_owned()].map(|path| cause(&path));
        causes.into_iter().reduce(Option::and)?
    }

    /// From the host's files, if it has given any.
    fn read_file(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        self.engine.streams.files.open(path, Mode::Read)?.read_at_most(u64::MAX)
    }

    pub(super) fn consult_as(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let loaded = self.load("$consult_text", [name.into(), Term::string(text)]);
        let files = self.engine.database().files.iter();
        let file =
            files.map(|(_, file)| file).find(|file| file.path.is_none() && file.name == name);
        let Some(module) = file.and_then(|file| file.module) else {
            return loaded;
        };
        let import =
            [self.engine.text(module.0).into(), "user".into(), "all".into(), Term::variable()];
        loaded.and(self.load("$import_from", import))
    }

    /// Runs a goal that loads, and gathers the errors that it reports.
    fn load<const N: usize>(&mut self, name: &'static str, args: [Term; N]) -> Result<(), Error> {
        self.end_query();
        self.engine.reporter.held = Some(Vec::new());
        let outcome = self.call_system(name, args);
        let held = self.engine.reporter.held.take().unwrap_or_default();
        let diagnostic = |(message, excerpt)| Diagnostic::new(message, excerpt);
        let mut error = Error::load(held.into_iter().map(diagnostic).collect());
        let Error::Load { messages, diagnostics, .. } = &mut error else { unreachable!() };
        match outcome {
            Ok(_) => {}
            Err(Error::Exception { message, diagnostic, .. }) => {
                messages.push(message);
                diagnostics.push(diagnostic);
            }
            Err(error) => return Err(error),
        }
        if messages.is_empty() { Ok(()) } else { Err(error) }
    }
}

impl std::fmt::Debug for Machine {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Machine").finish_non_exhaustive()
    }
}
