//! Turns the bytes of a source file, however it was saved, into text with plain newlines.

use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::lexer::Tokens;
use super::span::line_column;

#[derive(Debug)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Says so if the encoding is a guess.
    pub(crate) warning: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum DecodeError {
    Binary,
    UnknownEncoding(String),
    /// The file names its encoding, by a mark or a directive, and breaks its rules on this line.
    Malformed {
        encoding: &'static str,
        line: usize,
    },
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binary => write!(f, "this is a binary file, not Prolog text"),
            Self::UnknownEncoding(name) => {
                write!(f, "the encoding `{name}` is unknown: try utf8 or iso_latin_1")
            }
            Self::Malformed { encoding, line } => write!(f, "line {line} is not valid {encoding}"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// A byte-order mark decides the encoding; failing that, a directive in the file, then `declared`.
/// With none of these, the file is UTF-8 if it can be, and otherwise Windows-1252.
pub(crate) fn decode_source(bytes: &[u8], declared: Option<&str>) -> Result<Decoded, DecodeError> {
    let (stated, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None if looks_binary(bytes) && declared.is_none() => return Err(DecodeError::Binary),
        None => {
            let name = directive(bytes);
            (name.as_deref().or(declared).map(by_name).transpose()?.flatten(), bytes)
        }
    };
    let encoding = stated.unwrap_or(UTF_8);
    let (mut text, malformed) = encoding.decode_without_bom_handling(bytes);
    let mut warning = None;
    if malformed {
        let (line, _) = line_column(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
        if stated.is_some() {
            return Err(DecodeError::Malformed { encoding: encoding.name(), line });
        }
        text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
        warning =
            Some(format!("line {line} is not valid UTF-8, so the file is read as Windows-1252"));
    }
    Ok(Decoded { text: with_plain_lines(&text), warning })
}

/// Text has no NUL and hardly any other control characters.
fn looks_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(8192)];
    let is_odd = |byte: &&u8| matches!(byte, 1..=6 | 14..=25 | 28..=31);
    sample.contains(&0) || sample.iter().filter(is_odd).count() > 2 + sample.len() / 32
}

/// The `E` of the first line that starts with `:- encoding(E)`.
fn directive(bytes: &[u8]) -> Option<String> {
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
    lines.filter(|line| line.trim_ascii_start().starts_with(b":-")).find_map(|line| {
        let line = String::from_utf8_lossy(line);
        let tokens = Tokens::new(&line, 0, false).significant().take(5);
        match tokens.map(|token| &line[token.span.range()]).collect::<Vec<_>>()[..] {
            [":-", "encoding", "(", name, ")"] => Some(name.trim_matches('\'').to_owned()),
            _ => None,
        }
    })
}

/// Takes SWI-Prolog's names and those of the web. `None` leaves the choice open.
fn by_name(name: &str) -> Result<Option<&'static Encoding>, DecodeError> {
    let encoding = match name {
        "text" | "default" => return Ok(None),
        "iso_latin_1" | "octet" => Some(WINDOWS_1252),
        "unicode_be" | "utf16be" => Some(UTF_16BE),
        "unicode_le" | "utf16le" => Some(UTF_16LE),
        _ => Encoding::for_label_no_replacement(name.replace('_', "-").as_bytes()),
    };
    encoding.map(Some).ok_or_else(|| DecodeError::UnknownEncoding(name.to_owned()))
}

/// Makes each CRLF and CR a newline, and drops the Ctrl-Z with which DOS ended files.
fn with_plain_lines(text: &str) -> String {
    const CTRL_Z: char = '\x1a';
    let text =
        text.trim_end().strip_suffix(CTRL_Z).map_or(text, |text| text.trim_end_matches(CTRL_Z));
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}
