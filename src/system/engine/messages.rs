//! Writing messages, or keeping them for the embedding program.

use std::sync::Arc;

use super::Engine;
use crate::system::message::{Draw, Excerpt, Location, Message, Positions, Severity, draw_plainly};

pub(crate) struct Reporter {
    /// The number of errors reported while loading.
    pub(crate) errors: usize,
    /// While this is set, those errors are kept here, each with its excerpt, and neither written nor counted.
    pub(crate) held: Option<Vec<(Message, Option<Excerpt>)>>,
    /// Warnings are kept with them.
    pub(crate) holds_warnings: bool,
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
            holds_warnings: false,
            draw: draw_plainly,
            is_mid_line: || false,
            positions: Positions::default(),
        }
    }
}

impl Engine {
    /// Writes a message about the program being loaded.
    pub(crate) fn report(&mut self, message: Message) {
        if self.is_held(&message) {
            let excerpt = message.location.and_then(|location| self.excerpt(location));
            return self.reporter.held.get_or_insert_default().push((message, excerpt));
        }
        self.reporter.errors += usize::from(message.severity == Severity::Error);
        self.emit(&message);
    }

    /// Writes a message without counting it as a load error.
    pub(crate) fn emit(&mut self, message: &Message) {
        if self.is_held(message) && message.severity == Severity::Warning {
            return self.report(message.clone());
        }
        let text = self.drawn(message, self.reporter.draw);
        self.write_on_new_line(&text);
    }

    fn is_held(&self, message: &Message) -> bool {
        self.reporter.held.is_some()
            && (message.severity == Severity::Error || self.reporter.holds_warnings)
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

    /// `FILE:LINE`.
    pub(crate) fn show_line(&self, location: Location) -> Option<String> {
        self.excerpt(location).map(|excerpt| format!("{}:{}", excerpt.name, excerpt.line))
    }

    pub(crate) fn excerpt(&self, Location { file, span }: Location) -> Option<Excerpt> {
        Some(self.reporter.positions.excerpt(file, self.database().files.get(file)?, span))
    }
}

/// A look at an engine that can change nothing in it. Every message is worded from one.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a>(pub(crate) &'a Engine);

impl Engine {
    pub(crate) fn scene(&self) -> Scene<'_> {
        Scene(self)
    }
}

impl std::ops::Deref for Scene<'_> {
    type Target = Engine;

    fn deref(&self) -> &Engine {
        self.0
    }
}
