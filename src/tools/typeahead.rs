//! Text that was pasted, or typed ahead, behind a query. It goes to whoever reads next: the
//! program, the question for more answers, or the prompt.

use std::sync::{Mutex, PoisonError};

/// Ctrl-D, which stays in its place in the text.
pub(super) const END: char = '\x04';

#[derive(Default)]
pub(super) struct Typeahead(String);

/// There is one terminal, so there is one of these.
pub(super) fn with<T>(action: impl FnOnce(&mut Typeahead) -> T) -> T {
    static SHARED: Mutex<Typeahead> = Mutex::new(Typeahead(String::new()));
    action(&mut SHARED.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Typeahead {
    pub(super) fn push(&mut self, character: char) {
        self.0.push(character);
    }

    pub(super) fn erase_last(&mut self) {
        if !self.0.ends_with('\n') {
            self.0.pop();
        }
    }

    pub(super) fn put_back(&mut self, text: &str) {
        self.0.insert_str(0, text);
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// A line of at most `room` bytes, as a terminal would hand it over: empty for Ctrl-D.
    pub(super) fn take_line(&mut self, room: usize) -> Option<String> {
        let end = self.0.find(['\n', END]).map_or(self.0.len(), |last| last + 1);
        let line: String = self.0.drain(..self.0.floor_char_boundary(end.min(room))).collect();
        (!line.is_empty()).then(|| line.trim_end_matches(END).to_owned())
    }

    /// A key, which may have a line to itself. Clauses are left for a reader of lines.
    pub(super) fn take_key(&mut self) -> Option<char> {
        let mut characters = self.0.chars();
        let key = characters.next()?;
        let rest = characters.as_str();
        let is_clause = |line: &str| line.len() > 1 && line.trim_end().ends_with('.');
        self.0 = match rest.strip_prefix('\n') {
            Some(rest) if key != '\n' => rest,
            _ if key != ';' && self.0.lines().any(is_clause) => return None,
            _ => rest,
        }
        .to_owned();
        Some(key)
    }
}

#[cfg(test)]
mod tests {
    use super::Typeahead;

    #[test]
    fn lines_come_one_by_one_and_ctrl_d_is_an_empty_one() {
        let mut ahead = Typeahead("a.\n\x04b\x04\u{e9}\u{e9}".to_owned());
        let lines: Vec<_> = std::iter::from_fn(|| ahead.take_line(3)).collect();
        assert_eq!(lines, ["a.\n", "", "b", "\u{e9}", "\u{e9}"]);
    }

    #[test]
    fn a_query_is_never_taken_for_keys() {
        let keys = |text: &str| {
            let mut ahead = Typeahead(text.to_owned());
            std::iter::from_fn(|| ahead.take_key()).collect::<String>()
        };
        assert_eq!(keys(";\n;;a\nappend(X,\nY, Z).\n"), ";;;a");
        assert_eq!(keys("cs\n"), "cs");
        assert_eq!(keys("abort.\n"), "");
    }
}
