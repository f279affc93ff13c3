//! Text between quotes: where it ends, and what its escapes mean.

use std::borrow::Cow;

use super::error::{Fault, Problem};
use super::span::Span;

/// The letters that may follow a backslash, and the characters that they stand for.
pub(crate) const ESCAPES: [(char, char); 8] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
    ('\\', '\\'),
];

/// One step through quoted text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Char(char),
    /// A backslash that joins two lines.
    Nothing,
    ClosingQuote,
    /// A tab, a newline or the like, which the standard allows only as an escape.
    Control(char),
    BadEscape,
}

/// The first piece of `text`, and its length.
pub(crate) fn piece(text: &str, quote: char, swi: bool) -> Option<(Piece, usize)> {
    let mut chars = text.chars();
    let first = chars.next()?;
    Some(match first {
        '\\' => {
            let (piece, length) = escape(chars.as_str(), swi);
            (piece, 1 + length)
        }
        _ if first == quote && chars.next() == Some(quote) => (Piece::Char(quote), 2),
        _ if first == quote => (Piece::ClosingQuote, 1),
        _ if first.is_ascii_control() && !swi => (Piece::Control(first), 1),
        _ => (Piece::Char(first), first.len_utf8()),
    })
}

/// Reads what follows a backslash.
fn escape(text: &str, swi: bool) -> (Piece, usize) {
    let Some(first) = text.chars().next() else {
        return (Piece::BadEscape, 0);
    };
    let digits = |from: usize, radix| {
        from + text[from..].bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count()
    };
    let code = |digits, radix| {
        let code = u32::from_str_radix(digits, radix).ok();
        code.and_then(char::from_u32).map_or(Piece::BadEscape, Piece::Char)
    };
    match first {
        '\'' | '"' | '`' => (Piece::Char(first), 1),
        '\n' => (Piece::Nothing, 1),
        '\r' if text.starts_with("\r\n") => (Piece::Nothing, 2),
        '0'..='7' | 'x' => {
            let (start, radix) = if first == 'x' { (1, 16) } else { (0, 8) };
            let end = digits(start, radix);
            let closed = text[end..].starts_with('\\');
            let piece =
                if closed || swi { code(&text[start..end], radix) } else { Piece::BadEscape };
            (piece, end + usize::from(closed))
        }
        'e' if swi => (Piece::Char('\x1b'), 1),
        's' if swi => (Piece::Char(' '), 1),
        'c' if swi => (Piece::Nothing, text.len() - text[1..].trim_start().len()),
        'u' | 'U' if swi => {
            let end = if first == 'u' { 5 } else { 9 };
            if digits(1, 16) < end { (Piece::BadEscape, 1) } else { (code(&text[1..end], 16), end) }
        }
        _ => {
            let known = ESCAPES.iter().find(|&&(letter, _)| letter == first);
            (known.map_or(Piece::BadEscape, |&(_, meaning)| Piece::Char(meaning)), first.len_utf8())
        }
    }
}

/// Why quoted text stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Closed,
    EndOfLine,
    EndOfText,
}

/// Measures the quoted text that starts `text`, just after its opening quote.
pub(crate) fn measure(text: &str, quote: char, swi: bool) -> (Ending, usize) {
    let mut length = 0;
    loop {
        length += text[length..].bytes().take_while(|&byte| is_plain(byte, quote)).count();
        match piece(&text[length..], quote, swi) {
            None => return (Ending::EndOfText, length),
            Some((Piece::ClosingQuote, _)) => return (Ending::Closed, length + 1),
            Some((Piece::Control('\n'), _)) => return (Ending::EndOfLine, length),
            Some((_, step)) => length += step,
        }
    }
}

fn is_plain(byte: u8, quote: char) -> bool {
    byte != quote as u8 && byte != b'\\' && !byte.is_ascii_control()
}

/// The characters that the closed, quoted token at `span` stands for.
pub(crate) fn unquote(text: &str, span: Span, swi: bool) -> Result<Cow<'_, str>, Fault> {
    let quote = char::from(text.as_bytes()[span.start]);
    let (mut offset, end) = (span.start + 1, span.end - 1);
    if text[offset..end].bytes().all(|byte| is_plain(byte, quote)) {
        return Ok(Cow::Borrowed(&text[offset..end]));
    }
    let mut characters = String::with_capacity(end - offset);
    while let Some((piece, length)) = piece(&text[offset..end], quote, swi) {
        let span = Span::new(offset, offset + length);
        match piece {
            Piece::Char(character) => characters.push(character),
            Piece::Nothing | Piece::ClosingQuote => {}
            Piece::Control(_) => return Err(Problem::ControlInQuotes.at(span)),
            Piece::BadEscape => return Err(Problem::BadEscape.at(span)),
        }
        offset = span.end;
    }
    Ok(Cow::Owned(characters))
}
