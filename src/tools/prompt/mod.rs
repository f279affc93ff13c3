//! The `?-` prompt: line editing and history.

mod completion;
mod highlight;
pub(super) mod interrupts;
mod overrun;

use std::borrow::Cow;
use std::path::PathBuf;

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Event, EventHandler, Helper};

use super::{terminal, typeahead};
use crate::api::console::{Console, Fault, words};
use crate::system::syntax::{ClauseScanner, ReadOptions};
use overrun::Overrun;

const BANNER: &str = concat!(
    "Herbrand ",
    env!("CARGO_PKG_VERSION"),
    ". Type `help.` for help, and `halt.` or Ctrl-D to leave.\n"
);
const HISTORY_LENGTH: usize = 1000;

pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    has_greeted: bool,
}

impl Prompt {
    /// `None` if the terminal cannot be used.
    pub(super) fn new(console: &mut Console) -> Option<Self> {
        let is_coloured = terminal::takes_colour(&std::io::stdout());
        let config = Config::builder()
            .max_history_size(HISTORY_LENGTH)
            .ok()?
            .completion_type(CompletionType::List)
            .color_mode(if is_coloured { ColorMode::Enabled } else { ColorMode::Disabled });
        terminal::take_over(console);
        let mut editor = Editor::with_config(config.build()).ok()?;
        let history = std::env::home_dir().map(|home| home.join(".herbrand_history"));
        // A history that cannot be read or written is no reason to refuse a query.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Some(Self { editor, history, has_greeted: false })
    }

    /// The text of the next query; `None` after Ctrl-D.
    pub(super) fn read_query(&mut self, console: &mut Console) -> Result<Option<String>, Fault> {
        let options = console.read_options();
        loop {
            let Some(mut entry) = self.read_entry(console)? else {
                return Ok(None);
            };
            entry.push('\n');
            let rest = entry.split_off(clause_length(&entry, &options).unwrap_or(entry.len()));
            let (line, later) = rest.split_once('\n').unwrap_or_default();
            let rest = if is_blank_line(line) { later } else { &rest };
            if !rest.trim().is_empty() {
                typeahead::with(|ahead| ahead.put_back(rest.trim_start_matches(' ')));
            }
            if !is_blank(&entry) {
                return Ok(Some(entry));
            }
        }
    }

    fn read_entry(&mut self, console: &mut Console) -> Result<Option<String>, Fault> {
        terminal::take_interrupt();
        if !std::mem::replace(&mut self.has_greeted, true) {
            console.flush()?;
            console.write(if terminal::is_mid_line() { "\n" } else { "" })?;
            console.write(BANNER)?;
        }
        console.write("\n")?;
        // What the last query left of a typed line is not for the next one.
        console.discard_unread()?;

        let (names, options) = (console.predicate_names(), console.read_options());
        self.editor.set_helper(Some(Assistant { names, options: console.read_options() }));
        let prompt = if console.is_tracing() { "[trace] ?- " } else { "?- " };
        let mut entry = String::new();
        while let Some(line) = typeahead::with(|ahead| ahead.take_line(usize::MAX)) {
            if line.is_empty() {
                return Ok(None);
            }
            entry += &line;
            if entry.trim().is_empty() {
                entry.clear();
            } else if line.ends_with('\n') && is_complete(&entry, &options) {
                console.write(&format!("{prompt}{entry}"))?;
                return Ok(Some(self.remember(entry)));
            }
        }
        let overrun = Overrun::new(options);
        self.editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(overrun.clone())));
        let entry = loop {
            let start = std::mem::take(&mut entry);
            let edited = self.editor.readline_with_initial(prompt, (&start, ""));
            match overrun.take_entry().map_or(edited, Ok) {
                Ok(entry) if entry.trim().is_empty() => {}
                Ok(entry) => break entry,
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error))
                    if error.kind() != std::io::ErrorKind::InvalidData =>
                {
                    return Err(error.into());
                }
                Err(ReadlineError::Interrupted | ReadlineError::Io(_)) => {}
                Err(error) => return Err(std::io::Error::other(error).into()),
            }
        };
        terminal::take_interrupt();
        Ok(Some(self.remember(entry)))
    }

    fn remember(&mut self, entry: String) -> String {
        if self.editor.add_history_entry(entry.trim()).is_ok_and(|is_new| is_new) {
            let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
        }
        entry
    }
}

fn is_blank(text: &str) -> bool {
    words(text).next().is_none()
}

fn clause_length(text: &str, options: &ReadOptions) -> Option<usize> {
    ClauseScanner::default().scan(text, options)
}

/// Does Enter end this entry? It does once a line ends with a full stop. Any later lines were
/// pasted, and need not be Prolog.
fn is_complete(entry: &str, options: &ReadOptions) -> bool {
    let text = format!("{entry}\n");
    let mut rest = text.as_str();
    while let Some(end) = clause_length(rest, options) {
        rest = &rest[end..];
        if rest.lines().next().is_some_and(is_blank_line) {
            return true;
        }
    }
    is_blank(rest) || entry.trim_end() == "w"
}

/// Has it nothing to read, not even the start of a comment that may go on?
fn is_blank_line(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with('%')
}

/// What the line editor asks about the text being typed.
struct Assistant {
    /// Of the predicates that a query can call.
    names: std::collections::BTreeSet<String>,
    options: ReadOptions,
}

impl Helper for Assistant {}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match is_complete(context.input(), &self.options) {
            true => ValidationResult::Valid(None),
            false => ValidationResult::Incomplete,
        })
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
        (line.ends_with('\n') && !is_complete(line, &self.options)).then_some(Reminder)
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
