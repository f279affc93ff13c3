//! Loading programs into a machine, replacing them and unloading them.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;

use super::query::Budget;
use super::{Diagnostic, Error, Machine, Severity, Term};
use crate::system::engine::loading::Text;
use crate::system::report::Message;
use crate::system::stream::{Kind, Mode};
use crate::system::syntax::decode_source;

/// What becomes of the warnings of a load.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Warnings {
    Written,
    Returned,
}

impl Machine {
    /// Loads a text under a name, in place of any that had this name, and returns its warnings.
    ///
    /// It is all or nothing. After any error the clauses, declarations, modules and operators are
    /// as they were. What a directive has asserted, written or set stays.
    ///
    /// ```
    /// let mut machine = herbrand::Machine::new()?;
    /// machine.load("prices", "price(tea, 2).")?;
    /// machine.load("prices", "price(tea, 3).")?;
    /// assert!(machine.load("prices", "price(tea, 4). price(jam").is_err());
    /// assert_eq!(machine.query("price(tea, P)").first()?.unwrap().to_string(), "P = 3");
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Load`], whose [diagnostics](Error::diagnostics) include the warnings. A directive may
    /// also halt or be stopped.
    pub fn load(&mut self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.load_whole(named(name, text))
    }

    /// As [`load`](Self::load), with the text of a file. The files that it includes or loads are
    /// looked for beside it.
    ///
    /// # Errors
    /// As `load`. If the file cannot be read, the [`Error::Load`] has the cause as its `source`.
    pub fn load_file(
        &mut self,
        name: &str,
        path: impl AsRef<Path>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let (text, warning) = self.read_source(path.as_ref())?;
        let warning = warning.map(|text| Diagnostic::new(Message::warning(text), None));
        let warnings = self.load_whole(Text { name: name.to_owned(), ..text })?;
        Ok(warning.into_iter().chain(warnings).collect())
    }

    /// As [`load`](Self::load), but in spite of errors it loads what it can, as the command does.
    ///
    /// # Errors
    /// As `load`. The old text is gone, and the good clauses of the new one are in its place.
    pub fn consult_named(&mut self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.consult(named(name, text), Warnings::Returned)
    }

    /// Takes away the text of this name with all that it defines, and tells whether there was one.
    ///
    /// # Errors
    /// Only if the machine's limits or an [`Interrupter`](crate::Interrupter) stop it.
    pub fn unload(&mut self, name: &str) -> Result<bool, Error> {
        Ok(self.call_system("$unload_text", [name.into()])?.is_some())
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
        let text = Text { is_disposable: true, ..named(&format!("text {}", self.texts), program) };
        self.consult(text, Warnings::Written).map(drop)
    }

    /// Loads a file as `consult/1` does, after taking away what it defined the last time.
    ///
    /// # Errors
    /// As [`consult_text`](Self::consult_text). A file that cannot be read is an [`Error::Load`] too.
    pub fn consult_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if let Some(name) = path.to_str().filter(|_| self.engine.streams.file_access) {
            let mut loaded = self.run_loader("consult", [name.into()], Warnings::Written);
            if let Err(Error::Load { source, .. }) = &mut loaded {
                *source = self.why_unreadable(path);
            }
            return loaded.map(drop);
        }
        let (text, warning) = self.read_source(path)?;
        if let Some(warning) = warning {
            self.engine.streams.write_error(&format!("warning: {warning}\n"));
        }
        self.consult(text, Warnings::Written).map(drop)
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

    /// The text of a file, named by its path, and any doubt about its encoding.
    fn read_source(&self, path: &Path) -> Result<(Text, Option<String>), Error> {
        let name = path.display().to_string();
        let unreadable = |cause| Error::unreadable_file(&name, cause);
        // No longer text would fit, and a device may have no end.
        let limit = self.engine.vm.memory_limit();
        let file = self.engine.streams.files.open(path, Mode::Read).map_err(unreadable)?;
        let bytes = file.read_at_most(limit as u64 + 1).map_err(unreadable)?;
        if bytes.len() > limit {
            let cause = "it is larger than the memory limit";
            return Err(unreadable(io::Error::new(io::ErrorKind::FileTooLarge, cause)));
        }
        let decoded = decode_source(&bytes, None).map_err(|error| {
            unreadable(io::Error::new(io::ErrorKind::InvalidData, error.to_string()))
        })?;
        let text =
            Text { folder: path.parent().map(Path::to_owned), ..named(&name, &decoded.text) };
        Ok((text, decoded.warning.map(|warning| format!("{name}: {warning}"))))
    }

    fn load_whole(&mut self, text: Text) -> Result<Vec<Diagnostic>, Error> {
        self.end_query();
        self.engine.begin_undoable_load();
        // A directive may call a Rust predicate that panics.
        let outcome = catch_unwind(AssertUnwindSafe(|| self.consult(text, Warnings::Returned)));
        if matches!(outcome, Ok(Ok(_))) {
            self.engine.keep_load();
        } else {
            self.engine.undo_load();
            self.run_quietly("$announce_undoing", Budget::default());
        }
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }

    pub(super) fn consult(
        &mut self,
        text: Text,
        warnings: Warnings,
    ) -> Result<Vec<Diagnostic>, Error> {
        self.end_query();
        self.engine.loading.texts.staged = Some(text);
        let outcome = self.run_loader("$consult_staged", [], warnings);
        self.engine.loading.texts.staged = None;
        outcome
    }

    /// Runs a goal that loads, and gathers the messages that it reports.
    fn run_loader<const N: usize>(
        &mut self,
        name: &'static str,
        args: [Term; N],
        warnings: Warnings,
    ) -> Result<Vec<Diagnostic>, Error> {
        self.end_query();
        self.engine.reporter.held = Some(Vec::new());
        self.engine.reporter.holds_warnings = warnings == Warnings::Returned;
        let outcome = self.call_system(name, args);
        let held = self.engine.reporter.held.take().unwrap_or_default().into_iter();
        let mut diagnostics: Vec<_> =
            held.map(|(message, at)| Diagnostic::new(message, at)).collect();
        let errors = diagnostics.iter().filter(|each| each.severity() == Severity::Error);
        let mut messages: Vec<_> = errors.map(ToString::to_string).collect();
        match outcome {
            Ok(_) => {}
            Err(Error::Exception { message, diagnostic, .. }) => {
                messages.push(message);
                diagnostics.push(diagnostic);
            }
            Err(error) => return Err(error),
        }
        match messages.is_empty() {
            true => Ok(diagnostics),
            false => Err(Error::Load { messages, diagnostics, source: None }),
        }
    }
}

pub(super) fn named(name: &str, text: &str) -> Text {
    Text { name: name.to_owned(), text: text.into(), folder: None, is_disposable: false }
}
