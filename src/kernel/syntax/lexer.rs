//! Cuts text into tokens. A token is only a kind and a span, and every byte belongs to one, so the
//! reader, error recovery and the highlighter all share this lexer.

use logos::Logos;

use super::chars::{is_alphanumeric, is_layout, is_symbol, starts_name, starts_variable};
use super::quoted::{self, Ending, Piece};
use super::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
}

/// The extra tells whether to accept SWI-Prolog's additions.
type Lexer<'t> = logos::Lexer<'t, TokenKind>;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = bool)]
pub(crate) enum TokenKind {
    #[regex(r"[ \t\n\r\x0b\x0c]+")]
    Layout,
    #[token("%", line_comment)]
    #[token("/*", block_comment)]
    Comment,
    #[regex(r"[a-z][a-zA-Z0-9_]*", |lexer| word(lexer, TokenKind::Name))]
    #[regex(r"[#$&*+\-.:<=>?@^~\\][#$&*+\-./:<=>?@^~\\]*", symbols)]
    #[regex(r"/([#$&+\-./:<=>?@^~\\][#$&*+\-./:<=>?@^~\\]*)?", symbols)]
    #[regex(r"[^\x00-\x7f]", beyond_ascii)]
    #[regex("[!;]")]
    Name,
    #[token("'", |lexer| quotation(lexer, '\'', TokenKind::QuotedName))]
    QuotedName,
    #[regex(r"[A-Z_][a-zA-Z0-9_]*", |lexer| word(lexer, TokenKind::Variable))]
    Variable,
    #[regex("[0-9]+", after_digits)]
    #[regex("0b[01]+", |lexer| digit_groups(lexer, 2))]
    #[regex("0o[0-7]+", |lexer| digit_groups(lexer, 8))]
    #[regex("0x[0-9a-fA-F]+", |lexer| digit_groups(lexer, 16))]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+", after_fraction)]
    Float,
    #[token("\"", |lexer| quotation(lexer, '"', TokenKind::DoubleQuoted))]
    DoubleQuoted,
    #[token("`", |lexer| quotation(lexer, '`', TokenKind::BackQuoted))]
    BackQuoted,
    #[token("(")]
    Open,
    /// A `(` that touches the name before it.
    OpenCall,
    #[token(")")]
    Close,
    #[token("[")]
    OpenList,
    #[token("]")]
    CloseList,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    /// The full stop of a clause.
    End,
    /// Quoted text that the end of its line cuts short.
    UnclosedQuote,
    /// Quoted text that more input could close.
    UnfinishedQuote,
    UnfinishedComment,
    Illegal,
}

impl TokenKind {
    /// Does it only separate other tokens?
    pub(crate) fn is_blank(self) -> bool {
        matches!(self, Self::Layout | Self::Comment)
    }

    /// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
    pub(crate) fn nesting(self) -> isize {
        match self {
            Self::Open | Self::OpenCall | Self::OpenList | Self::OpenBrace => 1,
            Self::Close | Self::CloseList | Self::CloseBrace => -1,
            _ => 0,
        }
    }
}

fn bump_while(lexer: &mut Lexer, accept: impl Fn(char) -> bool) {
    let rest = lexer.remainder();
    lexer.bump(rest.len() - rest.trim_start_matches(accept).len());
}

/// Carries a token that the patterns matched as far as ASCII goes over the characters beyond.
fn extend(lexer: &mut Lexer, accept: impl Fn(char) -> bool) {
    if lexer.remainder().as_bytes().first().is_some_and(|byte| !byte.is_ascii()) {
        bump_while(lexer, accept);
    }
}

fn word(lexer: &mut Lexer, kind: TokenKind) -> TokenKind {
    extend(lexer, is_alphanumeric);
    kind
}

fn symbols(lexer: &mut Lexer) -> TokenKind {
    extend(lexer, is_symbol);
    let ends_clause = |rest: &str| rest.chars().next().is_none_or(|c| c == '%' || is_layout(c));
    if lexer.slice() == "." && ends_clause(lexer.remainder()) {
        TokenKind::End
    } else {
        TokenKind::Name
    }
}

fn beyond_ascii(lexer: &mut Lexer) -> TokenKind {
    let (kind, continues): (_, fn(char) -> bool) = match lexer.slice().chars().next() {
        Some(first) if is_layout(first) => (TokenKind::Layout, is_layout),
        Some(first) if starts_variable(first) => (TokenKind::Variable, is_alphanumeric),
        Some(first) if starts_name(first) => (TokenKind::Name, is_alphanumeric),
        Some(first) if is_symbol(first) => (TokenKind::Name, is_symbol),
        _ => return TokenKind::Illegal,
    };
    bump_while(lexer, continues);
    kind
}

fn line_comment(lexer: &mut Lexer) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer) -> TokenKind {
    let (kind, length) = match lexer.remainder().find("*/") {
        Some(length) => (TokenKind::Comment, length + 2),
        None => (TokenKind::UnfinishedComment, lexer.remainder().len()),
    };
    lexer.bump(length);
    kind
}

fn quotation(lexer: &mut Lexer, quote: char, kind: TokenKind) -> TokenKind {
    let (ending, length) = quoted::measure(lexer.remainder(), quote, lexer.extras);
    lexer.bump(length);
    match ending {
        Ending::Closed => kind,
        Ending::EndOfLine => TokenKind::UnclosedQuote,
        Ending::EndOfText => TokenKind::UnfinishedQuote,
    }
}

/// Takes `prefix` and the digits after it, if there are any.
fn digits_after(lexer: &mut Lexer, prefix: &str, radix: u32) -> bool {
    let is_digit = |c: char| c.is_digit(radix);
    let found =
        lexer.remainder().strip_prefix(prefix).is_some_and(|rest| rest.starts_with(is_digit));
    if found {
        lexer.bump(prefix.len());
        bump_while(lexer, is_digit);
    }
    found
}

/// In SWI-Prolog's syntax an integer goes on after `_` and any layout.
fn digit_groups(lexer: &mut Lexer, radix: u32) {
    while let Some(rest) = lexer.remainder().strip_prefix('_').filter(|_| lexer.extras)
        && let gap = &lexer.remainder()[..1 + rest.len() - rest.trim_start().len()]
        && digits_after(lexer, gap, radix)
    {}
}

/// So does a decimal one of up to three digits, after each space that three more follow.
fn spaced_groups(lexer: &mut Lexer) {
    let is_group = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count() == 3;
    if lexer.slice().len() <= 3 {
        while lexer.remainder().strip_prefix(' ').is_some_and(is_group) {
            lexer.bump(4);
        }
    }
}

fn exponent(lexer: &mut Lexer) -> bool {
    ["e", "E", "e+", "E+", "e-", "E-"].iter().any(|marker| digits_after(lexer, marker, 10))
}

fn after_fraction(lexer: &mut Lexer) {
    let suffix = lexer.remainder().strip_prefix("Inf");
    if lexer.slice() == "1.0" && suffix.is_some_and(|rest| !rest.starts_with(is_alphanumeric)) {
        lexer.bump("Inf".len());
    } else {
        exponent(lexer);
    }
}

/// Whatever does not complete a longer number, as in `0'` before a newline, starts the next token.
fn after_digits(lexer: &mut Lexer) -> TokenKind {
    let swi = lexer.extras;
    match lexer.remainder().strip_prefix('\'') {
        Some(character) if lexer.slice() == "0" => match quoted::piece(character, '\'', swi) {
            Some((Piece::Char(_), length)) => lexer.bump(1 + length),
            Some((Piece::ClosingQuote, _)) if swi => lexer.bump(2),
            _ => {}
        },
        _ if !swi => {}
        Some(_) => {
            if let Ok(radix @ 2..=36) = lexer.slice().parse()
                && digits_after(lexer, "'", radix)
            {
                digit_groups(lexer, radix);
            }
        }
        None if exponent(lexer) => return TokenKind::Float,
        None if digits_after(lexer, "r", 10) => {}
        None => {
            spaced_groups(lexer);
            digit_groups(lexer, 10);
        }
    }
    TokenKind::Integer
}

pub(crate) struct Tokens<'t> {
    lexer: Lexer<'t>,
    after_name: bool,
}

impl<'t> Tokens<'t> {
    pub(crate) fn new(text: &'t str, start: usize, swi: bool) -> Self {
        let mut lexer = Lexer::with_extras(text, swi);
        lexer.bump(start);
        Self { lexer, after_name: false }
    }

    /// Leaves out layout and comments.
    pub(crate) fn significant(self) -> impl Iterator<Item = Token> {
        self.filter(|token| !token.kind.is_blank())
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        use TokenKind::{CloseBrace, CloseList, Illegal, Name, Open, OpenCall, QuotedName};
        let kind = match self.lexer.next()?.unwrap_or(Illegal) {
            Open if self.after_name => OpenCall,
            kind => kind,
        };
        self.after_name = matches!(kind, Name | QuotedName | CloseList | CloseBrace);
        let range = self.lexer.span();
        Some(Token { kind, span: Span::new(range.start, range.end) })
    }
}

/// The tokens of `text`, with its layout and comments. `swi` is as in the options for reading.
pub(crate) fn tokens(text: &str, swi: bool) -> impl Iterator<Item = Token> {
    Tokens::new(text, 0, swi)
}
