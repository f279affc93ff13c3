//! The `?-` prompt: line editing and history.

mod completion;
mod highlight;

use std::borrow::Cow;
use std::path::PathBuf;

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Helper};

use super::terminal;
use crate::compile::Module;
use crate::engine::Engine;
use crate::load::words;
use crate::stream::{StreamId, io_failure};
use crate::syntax::{ClauseScanner, ReadOptions};
use crate::term::Result;

const BANNER: &str = concat!(
    "Herbrand ",
    env!("CARGO_PKG_VERSION"),
    ". Type `help.` for help, and `halt.` or Ctrl-D to leave.\n"
);
const HISTORY_LENGTH: usize = 1000;

pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    /// What was entered after the query that is being answered.
    rest: String,
    has_greeted: bool,
}

impl Prompt {
    /// `None` if the terminal cannot be used.
    pub(super) fn new(engine: &mut Engine) -> Option<Self> {
        let is_coloured = terminal::takes_colour(&std::io::stdout());
        let config = Config::builder()
            .max_history_size(HISTORY_LENGTH)
            .ok()?
            .completion_type(CompletionType::List)
            .color_mode(if is_coloured { ColorMode::Enabled } else { ColorMode::Disabled });
        terminal::take_over(engine);
        let mut editor = Editor::with_config(config.build()).ok()?;
        let history = std::env::home_dir().map(|home| home.join(".herbrand_history"));
        // A history that cannot be read or written is no reason to refuse a query.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Some(Self { editor, history, rest: String::new(), has_greeted: false })
    }

    /// The text of the next query; `None` after Ctrl-D.
    pub(super) fn read_query(&mut self, engine: &mut Engine) -> Result<Option<String>> {
        while words(&self.rest).next().is_none() {
            let Some(entry) = self.read_entry(engine)? else {
                return Ok(None);
            };
            self.rest = entry + "\n";
        }
        let end = ClauseScanner::default().scan(&self.rest, &engine.read_options());
        Ok(Some(self.rest.drain(..end.unwrap_or(self.rest.len())).collect()))
    }

    fn read_entry(&mut self, engine: &mut Engine) -> Result<Option<String>> {
        terminal::take_interrupt();
        if !std::mem::replace(&mut self.has_greeted, true) {
            engine.streams.flush(StreamId::OUTPUT)?;
            engine.streams.write_output(if terminal::is_mid_line() { "\n" } else { "" })?;
            engine.streams.write_output(BANNER)?;
        }
        engine.streams.write_output("\n")?;
        // What the last query left of a typed line is not for the next one.
        engine.streams.input(StreamId::INPUT)?.discard_unread();

        let functors = engine.callable_predicates(Module::USER);
        let names = functors.iter().map(|functor| engine.text(functor.name()).to_owned());
        self.editor
            .set_helper(Some(Assistant { names: names.collect(), options: engine.read_options() }));
        let prompt = if engine.tracer.is_on { "[trace] ?- " } else { "?- " };
        let entry = loop {
            match self.editor.readline(prompt) {
                Ok(entry) if entry.trim().is_empty() => {}
                Ok(entry) => break entry,
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error))
                    if error.kind() != std::io::ErrorKind::InvalidData =>
                {
                    return Err(io_failure(error));
                }
                Err(ReadlineError::Interrupted | ReadlineError::Io(_)) => {}
                Err(error) => return Err(io_failure(std::io::Error::other(error))),
            }
        };
        terminal::take_interrupt();
        if self.editor.add_history_entry(entry.trim()).is_ok_and(|is_new| is_new) {
            let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
        }
        Ok(Some(entry))
    }
}

/// What the line editor asks about the text being typed.
struct Assistant {
    /// Of the predicates that a query can call.
    names: std::collections::BTreeSet<String>,
    options: ReadOptions,
}

impl Helper for Assistant {}

impl Validator for Assistant {
    /// Enter starts a new line until the text ends with a full stop.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let text = format!("{}\n", context.input());
        let mut rest = text.as_str();
        while let Some(end) = ClauseScanner::default().scan(rest, &self.options) {
            rest = &rest[end..];
        }
        let is_complete = words(rest).next().is_none() || text == "w\n";
        Ok(if is_complete { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

/// Shown at the start of a continuation line.
struct Reminder;

impl Hint for Reminder {
    fn display(&self) -> &str {
        "   % a query ends with a full stop"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<Reminder> {
        line.ends_with('\n').then_some(Reminder)
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(completion::complete(&line[..cursor], &self.names))
    }
}

impl Highlighter for Assistant {
    fn highlight<'a>(&self, line: &'a str, cursor: usize) -> Cow<'a, str> {
        highlight::highlight(line, cursor, self.options.swi).into()
    }

    fn highlight_hint<'a>(&self, hint: &'a str) -> Cow<'a, str> {
        highlight::highlight(hint, 0, false).into()
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        true
    }
}
