//! `char_conversion/2`: the reader parses a converted copy of the clause.

use super::reader::{ReadOptions, Reading};
use super::scanner::ClauseScanner;
use crate::kernel::syntax::chars::is_layout;
use crate::kernel::syntax::{Span, TokenKind, Tokens};

pub(super) struct Converted {
    pub(super) text: String,
    /// For each byte of `text`, and for its end, the offset in the original.
    origins: Vec<usize>,
}

impl Converted {
    /// Converts `text` from `start` to the end of the clause, apart from what is quoted.
    pub(super) fn clause(text: &str, start: usize, options: &ReadOptions) -> Self {
        let mut converted = Self { text: String::new(), origins: Vec::new() };
        let mut scanner = ClauseScanner::default();
        let mut end = start;
        for token in Tokens::new(text, start, options.swi || options.lenient) {
            let source = &text[token.span.range()];
            let quoted = match token.kind {
                TokenKind::QuotedName | TokenKind::DoubleQuoted | TokenKind::BackQuoted => true,
                kind => kind == TokenKind::Integer && source.starts_with("0'"),
            };
            for (offset, original) in source.char_indices() {
                let replacement = options.conversions.get(&original).filter(|_| !quoted);
                converted.text.push(*replacement.unwrap_or(&original));
                converted.origins.resize(converted.text.len(), token.span.start + offset);
            }
            end = token.span.end;
            if converted.text.ends_with(is_layout)
                && scanner.scan(&converted.text, options).is_some()
            {
                break;
            }
        }
        converted.origins.push(end);
        converted
    }

    /// Makes a reading of the copy refer to the original.
    pub(super) fn restore_offsets(&self, mut reading: Reading) -> Reading {
        let restore =
            |span: &mut Span| *span = Span::new(self.origins[span.start], self.origins[span.end]);
        match &mut reading.result {
            Ok(Some(term)) => {
                restore(&mut term.span);
                term.variables.iter_mut().for_each(|variable| restore(&mut variable.span));
                term.liberties.open_quote.iter_mut().for_each(restore);
                term.liberties.objection.iter_mut().for_each(|error| restore(&mut error.span));
            }
            Ok(None) => {}
            Err(error) => restore(&mut error.span),
        }
        Reading { end: self.origins[reading.end], ..reading }
    }
}
