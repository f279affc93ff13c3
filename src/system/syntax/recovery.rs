//! The surroundings of a fault, and where to go on reading after it.

use crate::kernel::syntax::chars::{is_alphanumeric, is_curly_quote};
use crate::kernel::syntax::{Token, TokenKind, Tokens};

/// How many tokens or characters past a fault a guess may look.
pub(super) const LOOKAHEAD: usize = 1000;

/// What a second look at the tokens from the start of the clause up to a fault shows.
pub(super) struct Surroundings<'t> {
    pub(super) text: &'t str,
    swi: bool,
    pub(super) first: Option<Token>,
    pub(super) previous: Option<Token>,
    /// The innermost bracket that is still open.
    pub(super) bracket: Option<Token>,
    /// The last token outside brackets that stands where a new clause would, and the one before.
    pub(super) at_margin: Option<(Token, Token)>,
    /// The first name that looks like the start of another language's comment, on the fault's line
    /// or just before the fault, and the token before it.
    pub(super) comment_mark: Option<(Option<Token>, Token)>,
    /// The first quotation that spans lines and ends where another seems to begin.
    pub(super) runaway_quote: Option<Token>,
}

impl<'t> Surroundings<'t> {
    pub(super) fn new(text: &'t str, start: usize, fault: usize, swi: bool) -> Self {
        let tokens = || Tokens::new(text, start, swi).significant();
        let first = tokens().next();
        let mut around = Self {
            text,
            swi,
            first,
            previous: None,
            bracket: None,
            at_margin: None,
            comment_mark: None,
            runaway_quote: None,
        };
        let mut brackets = Vec::new();
        for token in tokens().take_while(|token| token.span.start <= fault) {
            let is_fault = token.span.start == fault;
            if let Some(previous) = around.previous
                && text[previous.span.end..token.span.start].contains('\n')
            {
                around.comment_mark.take_if(|(_, mark)| !(is_fault && *mark == previous));
                if !is_fault && brackets.is_empty() && around.is_at_margin(token) {
                    around.at_margin = Some((previous, token));
                }
            }
            let source = around.source(token);
            if around.comment_mark.is_none()
                && (source.starts_with('#') || source.starts_with("//") || source == "--")
            {
                around.comment_mark = Some((around.previous, token));
            }
            if is_fault {
                break;
            }
            if source.contains('\n')
                && (token.span.end == fault || text[token.span.end..].starts_with(is_alphanumeric))
            {
                around.runaway_quote.get_or_insert(token);
            }
            match token.kind.nesting() {
                1 => brackets.push(token),
                -1 => drop(brackets.pop()),
                _ => {}
            }
            around.previous = Some(token);
        }
        Self { bracket: brackets.pop(), ..around }
    }

    pub(super) fn source(&self, token: Token) -> &'t str {
        &self.text[token.span.range()]
    }

    pub(super) fn tokens_from(&self, offset: usize) -> impl Iterator<Item = Token> {
        Tokens::new(self.text, offset, self.swi).significant()
    }

    /// Does `token` start a line, and is it indented no more than the clause is?
    pub(super) fn is_at_margin(&self, token: Token) -> bool {
        let margin = self.first.and_then(|first| self.indentation(first)).unwrap_or(0);
        self.indentation(token).is_some_and(|indentation| indentation <= margin)
    }

    pub(super) fn ends_line(&self, token: Token) -> bool {
        let after = self.text[token.span.end..].trim_start_matches([' ', '\t']);
        after.is_empty() || after.starts_with(['\r', '\n', '%'])
    }

    fn indentation(&self, token: Token) -> Option<usize> {
        let before = self.text[..token.span.start].trim_end_matches([' ', '\t', '\u{a0}']);
        (before.is_empty() || before.ends_with('\n')).then(|| token.span.start - before.len())
    }

    /// Is a bracket that is open at `offset` closed before the next full stop? Where that is far
    /// off it is assumed, so that a file of errors still takes linear time.
    pub(super) fn bracket_closes_after(&self, offset: usize) -> bool {
        let mut depth = 0;
        let clause = self.tokens_from(offset).take_while(|token| token.kind != TokenKind::End);
        clause.enumerate().any(|(count, token)| {
            depth += token.kind.nesting();
            depth < 0 || count > LOOKAHEAD
        })
    }
}

/// The end of the clause that goes on at `offset`. A quote that is left open hides no full stop,
/// and a quasi-quotation hides them all.
pub(super) fn clause_end(text: &str, offset: usize, swi: bool) -> usize {
    let mut in_curly_quotes = false;
    let mut tokens = Tokens::new(text, offset, swi);
    while let Some(token) = tokens.next() {
        let (start, end) = (token.span.start, token.span.end);
        let mut rest_of_line = text[end..].chars().take(LOOKAHEAD).take_while(|&c| c != '\n');
        match token.kind {
            TokenKind::End if in_curly_quotes && rest_of_line.any(is_curly_quote) => {}
            TokenKind::End => return end,
            TokenKind::OpenBrace if text[end..].starts_with('|') => {
                let after = text[end..].find("|}").map_or(text.len(), |length| end + length + 2);
                tokens = Tokens::new(text, after, swi);
            }
            TokenKind::Illegal => in_curly_quotes = text[start..].starts_with(['‘', '“', '„']),
            TokenKind::UnclosedQuote if ends_with_full_stop(&text[start + 1..end]) => return end,
            _ => {}
        }
    }
    text.len()
}

fn ends_with_full_stop(line: &str) -> bool {
    let last = Tokens::new(line, 0, false).significant().last();
    line.trim_end().ends_with('.') || last.is_some_and(|token| token.kind == TokenKind::End)
}
