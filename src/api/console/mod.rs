//! What the `herbrand` command needs beyond the public interface. It is the command's only way to
//! the engine, and it hands out no cell of the heap.
//!
//! This file has messages, the standard streams and running a program. `queries` adds the prompt's
//! queries.

mod queries;
pub(crate) mod supervision;

pub(crate) use queries::Kept;

pub(crate) use super::diagnostic::draw;
pub(crate) use super::prompt_text::{Length, Text as Answer};
pub(crate) use crate::kernel::unify::CheckCounters;
pub(crate) use crate::kernel::vm::{DEFAULT_MEMORY_LIMIT, Outcome};
pub(crate) use crate::system::load::words;
pub(crate) use crate::system::report::{Draw, Excerpt, Message, printable};
pub(crate) use crate::system::stream::{Buffering, SharedPrompts};

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Builder, Machine};
use crate::kernel::term::{self, Cell, Record};
use crate::system::engine::Engine;
use crate::system::stream::{StreamId, io_failure};

/// A machine whose queries are opened, run and closed step by step, and whose errors are written
/// to `user_error`.
pub(crate) struct Console {
    engine: Box<Engine>,
    /// Of the variables whose values the open query gives.
    names: Vec<String>,
}

/// A failure of the command's own reading or writing.
pub(crate) struct Fault(term::Error);

impl Fault {
    pub(crate) fn halt(status: i32) -> Self {
        Self(term::Error::Halt(status))
    }
}

impl From<term::Error> for Fault {
    fn from(error: term::Error) -> Self {
        Self(error)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self(io_failure(error))
    }
}

/// Running a program.
impl Console {
    pub(crate) fn new(Machine { mut engine, .. }: Machine, draw: Draw) -> Self {
        engine.reporter.draw = draw;
        Self { engine, names: Vec::new() }
    }

    /// A way to set up more machines like this one.
    pub(crate) fn into_builder(self) -> impl Fn() -> Builder + Send + Sync + 'static {
        let (dialect, bytes) = (self.engine.flags.dialect, self.engine.vm.memory_limit());
        let file_access = self.engine.streams.file_access;
        move || Machine::builder().dialect(dialect).memory_limit(bytes).file_access(file_access)
    }

    /// The flag `argv`.
    pub(crate) fn set_arguments(&mut self, arguments: Vec<String>) {
        self.engine.flags.argv = arguments;
    }

    /// Opens the query that consults a file.
    pub(crate) fn open_file(&mut self, name: &str) {
        let name = self.engine.atom(name);
        let goal = self.engine.system_term("$consult_file", [name]);
        self.engine.vm.open_query(goal, Cell::NIL);
    }

    /// Runs the goals of `at_halt/1`. Each reports its own failure.
    pub(crate) fn run_halt_goals(&mut self) {
        let goal = self.engine.atoms_mut().intern_static("$run_halt_goals");
        self.close_query();
        self.engine.vm.open_query(goal.into(), Cell::NIL);
        self.next_answer();
        self.close_query();
    }

    /// Opens the query of a `-g` option, or reports its syntax error and gives `false`.
    pub(crate) fn open_goal(&mut self, text: &str) -> bool {
        let Some(query) = self.engine.read_query("<goal>", text) else {
            return false;
        };
        let goal = self.engine.wrap_query(query.term).unwrap_or(query.term);
        self.engine.vm.open_query(goal, Cell::NIL);
        true
    }

    pub(crate) fn has_main(&self) -> bool {
        self.engine.loading.main.is_some()
    }

    /// Opens the goal of `initialization(Goal, main)`, if there is one, and gives its text.
    pub(crate) fn open_main(&mut self) -> Option<String> {
        let engine = &mut *self.engine;
        let record = engine.loading.main.take()?;
        let goal = engine.heap_mut().load(&record).ok()?;
        let (name, text) = (engine.show_goal(goal), engine.show(goal));
        // `main` may stand for `main/1`.
        engine.reporter.query =
            if name == "main" { format!("{text} ; {text}(_)") } else { text }.into();
        let goal = engine.system_term("$run_main", [goal]);
        engine.vm.open_query(goal, Cell::NIL);
        Some(name)
    }

    pub(crate) fn next_answer(&mut self) -> Outcome {
        self.engine.next_answer()
    }

    pub(crate) fn close_query(&mut self) {
        self.engine.close_query();
    }

    /// Setting this stops the running query.
    pub(crate) fn interrupt_flag(&self) -> Arc<AtomicBool> {
        self.engine.vm.interrupt_flag().clone()
    }
}

/// Messages.
impl Console {
    pub(crate) fn emit(&mut self, message: &Message) {
        self.engine.emit(message);
    }

    /// The same, but an error counts as one of loading.
    pub(crate) fn report(&mut self, message: Message) {
        self.engine.report(message);
    }

    pub(crate) fn has_load_errors(&self) -> bool {
        self.engine.reporter.errors > 0
    }

    pub(crate) fn forget_load_errors(&mut self) {
        self.engine.reporter.errors = 0;
    }

    /// The message for the ball that ended the last query.
    pub(crate) fn describe_uncaught(&mut self, ball: &Record) -> Message {
        self.engine.describe_uncaught(ball)
    }

    /// The message for a fault, or else the status with which it ends the process.
    pub(crate) fn describe_fault(&mut self, Fault(error): Fault) -> Result<Message, i32> {
        if let term::Error::Halt(status) = error {
            return Err(status);
        }
        let ball = self.engine.vm.ball(error, None);
        Ok(self.engine.describe(ball))
    }
}

/// The standard streams.
impl Console {
    pub(crate) fn set_input(&mut self, reader: impl Read + Send + 'static) {
        self.engine.streams.set_user_input(Box::new(reader));
    }

    /// How `get_single_char/1` and the tracer wait for a key.
    pub(crate) fn set_keyboard(&mut self, read_key: fn() -> Option<char>) {
        self.engine.streams.read_key = Some(read_key);
    }

    pub(crate) fn set_output(&mut self, writer: impl Write + Send + 'static, buffering: Buffering) {
        self.engine.streams.set_user_output(Box::new(writer), buffering);
    }

    /// `is_mid_line` tells whether other output has left open the line on which a message would start.
    pub(crate) fn set_error_output(
        &mut self,
        writer: impl Write + Send + 'static,
        is_mid_line: fn() -> bool,
    ) {
        self.engine.streams.set_user_error(Box::new(writer));
        self.engine.reporter.is_mid_line = is_mid_line;
    }

    pub(crate) fn prompts(&self) -> SharedPrompts {
        self.engine.streams.prompts.clone()
    }

    pub(crate) fn write(&mut self, text: &str) -> Result<(), Fault> {
        Ok(self.engine.streams.write_output(text)?)
    }

    /// Flushes `user_output`.
    pub(crate) fn flush(&mut self) -> Result<(), Fault> {
        Ok(self.engine.streams.flush(StreamId::OUTPUT)?)
    }

    pub(crate) fn flush_all(&mut self) -> io::Result<()> {
        self.engine.streams.flush_all()
    }

    /// Is `user_output` in the middle of a line?
    pub(crate) fn is_mid_line(&self) -> bool {
        self.engine.streams[StreamId::OUTPUT].position().column > 0
    }

    /// The text of the next clause of `user_input`.
    pub(crate) fn read_clause(&mut self) -> Result<String, Fault> {
        Ok(self.engine.read_typed_clause()?)
    }

    /// Forgets what `user_input` has been given and has not read.
    pub(crate) fn discard_unread(&mut self) -> Result<(), Fault> {
        self.engine.streams.input(StreamId::INPUT)?.discard_unread();
        Ok(())
    }
}
