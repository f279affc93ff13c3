//! Tells a stream or the prompt whether its buffer holds a whole clause yet.

use super::reader::ReadOptions;
use crate::kernel::syntax::quoted::{self, Ending};
use crate::kernel::syntax::{TokenKind, Tokens};

#[derive(Clone, Copy, Debug, Default)]
enum Place {
    #[default]
    BetweenTokens,
    InComment,
    InQuotes(char),
}

/// Remembers how far it has looked, so that feeding it line by line takes linear time.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClauseScanner {
    /// More input cannot change the tokens before this offset.
    scanned: usize,
    place: Place,
}

impl ClauseScanner {
    /// The length of the first clause of `text`, or `None` if only more input can tell. A quote
    /// left open at the end of a line also ends the clause: in a lenient reading, only if that line
    /// ends with a full stop. `text` may only grow between calls.
    pub(crate) fn scan(&mut self, text: &str, options: &ReadOptions) -> Option<usize> {
        let (start, swi) = (self.scanned, options.swi || options.lenient);
        let left_open = |start: usize, end: usize| {
            let mut breaks = text[start..end].match_indices('\n').map(|(at, _)| start + at);
            let is_stop =
                |&at: &usize| text[..at].trim_end_matches([' ', '\t', '\r']).ends_with('.');
            if options.swi { None } else { breaks.find(is_stop) }
        };
        let start = match self.place {
            Place::BetweenTokens => start,
            Place::InComment => match text[start..].find("*/") {
                Some(length) => start + length + 2,
                None => return self.wait(text, start, self.place),
            },
            Place::InQuotes(quote) => match quoted::measure(&text[start..], quote, swi) {
                (_, length) if let end @ Some(_) = left_open(start, start + length) => return end,
                (Ending::Closed, length) => start + length,
                (Ending::EndOfLine, length) => return Some(start + length),
                (Ending::EndOfText, _) => return self.wait(text, start, self.place),
            },
        };
        for token in Tokens::new(text, start, swi) {
            let (start, end) = (token.span.start, token.span.end);
            match token.kind {
                TokenKind::End if end < text.len() => return Some(end),
                TokenKind::UnclosedQuote => return Some(end),
                TokenKind::Layout => *self = Self { scanned: end, place: Place::BetweenTokens },
                TokenKind::UnfinishedComment => return self.wait(text, start, Place::InComment),
                TokenKind::QuotedName
                | TokenKind::DoubleQuoted
                | TokenKind::BackQuoted
                | TokenKind::UnfinishedQuote
                    if let end @ Some(_) = left_open(start, end) =>
                {
                    return end;
                }
                TokenKind::UnfinishedQuote => {
                    return self.wait(text, start, Place::InQuotes(text.as_bytes()[start].into()));
                }
                _ => {}
            }
        }
        None
    }

    /// Passes over the whole lines of the unfinished token that covers `text` from `start` on.
    fn wait(&mut self, text: &str, start: usize, place: Place) -> Option<usize> {
        if let Some(length) = text[start..].rfind('\n') {
            *self = Self { scanned: start + length + 1, place };
        }
        None
    }
}
