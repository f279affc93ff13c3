//! Writing messages, and gathering what `report` needs to word them.

use std::sync::Arc;

use super::Engine;
use crate::kernel::compile::Module;
use crate::kernel::database::SourceFile;
use crate::kernel::term::{Cell, Functor, Record};
use crate::kernel::vm::Parts;
use crate::system::report::{Draw, Excerpt, Location, Message, Positions, Severity, draw_plainly};
use crate::system::syntax::{ReadTerm, read_whole_term};

pub(crate) struct Reporter {
    /// The number of errors reported while loading.
    pub(crate) errors: usize,
    /// While this is set, those errors are kept here, each with its excerpt, and neither written nor counted.
    pub(crate) held: Option<Vec<(Message, Option<Excerpt>)>>,
    pub(crate) draw: Draw,
    /// Would text for `user_error` appear on a line that other output has left open?
    pub(crate) is_mid_line: fn() -> bool,
    /// The text of the running query, where the search for a clause to blame starts.
    pub(crate) query: Arc<str>,
    /// The text of the last query of the command line or the prompt, which `why/0` explains.
    pub(crate) previous_query: Option<Arc<str>>,
    pub(crate) positions: Positions,
}

impl Default for Reporter {
    fn default() -> Self {
        Self {
            errors: 0,
            query: Arc::default(),
            previous_query: None,
            held: None,
            draw: draw_plainly,
            is_mid_line: || false,
            positions: Positions::default(),
        }
    }
}

impl Engine {
    /// Writes a message about the program being loaded.
    pub(crate) fn report(&mut self, message: Message) {
        if self.reporter.held.is_some() && message.severity == Severity::Error {
            let excerpt = message.location.and_then(|location| self.excerpt(location));
            return self.reporter.held.get_or_insert_default().push((message, excerpt));
        }
        self.reporter.errors += usize::from(message.severity == Severity::Error);
        self.emit(&message);
    }

    /// Writes a message without counting it as a load error.
    pub(crate) fn emit(&mut self, message: &Message) {
        let text = self.drawn(message, self.reporter.draw);
        self.write_on_new_line(&text);
    }

    /// Writes to `user_error`, below any unfinished output on the same screen.
    pub(crate) fn write_on_new_line(&mut self, text: &str) {
        // This flushes `user_output`.
        self.streams.write_error("");
        let before = if (self.reporter.is_mid_line)() { "\n" } else { "" };
        self.streams.write_error(&format!("{before}{text}"));
    }

    fn drawn(&self, message: &Message, draw: Draw) -> String {
        draw(message, message.location.and_then(|location| self.excerpt(location)).as_ref())
    }

    /// Reads a query, or reports its syntax error as being in a file called `name`.
    pub(crate) fn read_query(&mut self, name: &str, text: &str) -> Option<ReadTerm> {
        self.reporter.query = text.into();
        let options = self.program_read_options();
        let Parts { heap, atoms, database } = self.vm.parts();
        let mut file = || database.files.register(SourceFile::from_text(name, text));
        match read_whole_term(text, heap, atoms, &self.operators, &options) {
            Ok(mut read) => {
                if let Some(objection) = read.liberties.objection.take() {
                    let file = file();
                    self.warn_about_query(*objection, file);
                }
                Some(read)
            }
            Err(error) => {
                let file = file();
                self.emit(&self.program_syntax_error(error, file));
                None
            }
        }
    }

    /// The message for the ball that ended the last query.
    pub(crate) fn describe_uncaught(&mut self, ball: &Record) -> Message {
        let ball = self.heap_mut().load(ball).unwrap_or_else(|error| self.vm.ball(error, None));
        self.describe_thrown(ball)
    }

    /// The message for the ball last thrown, with the clauses that were running then.
    pub(crate) fn describe_thrown(&mut self, ball: Cell) -> Message {
        let throw = self.trace_throw(self.scene().raiser(ball));
        let recursion =
            self.scene().is_out_of_memory(ball).then(|| self.find_recursion(&throw.sites));
        self.scene().describe_throw(ball, &throw, recursion)
    }

    /// Warns of each predicate that is called and not defined. Returns their number.
    pub(crate) fn report_undefined(&mut self) -> usize {
        let undefined = self.undefined_calls();
        for each in &undefined {
            self.emit(&self.scene().undefined_warning(each));
        }
        undefined.len()
    }
}

/// Short ways to the wordings that most callers need.
impl Engine {
    pub(crate) fn describe(&self, ball: Cell) -> Message {
        self.scene().describe_as(ball, None)
    }

    pub(crate) fn show(&self, term: Cell) -> String {
        self.scene().show(term)
    }

    pub(crate) fn show_goal(&self, goal: Cell) -> String {
        self.scene().show_goal(goal)
    }

    pub(crate) fn show_predicate(&self, module: Module, functor: Functor) -> String {
        self.scene().show_predicate(module, functor)
    }

    pub(crate) fn show_line(&self, location: Location) -> Option<String> {
        self.scene().show_line(location)
    }

    pub(crate) fn excerpt(&self, location: Location) -> Option<Excerpt> {
        self.scene().excerpt(location)
    }
}
