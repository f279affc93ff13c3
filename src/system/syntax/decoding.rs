//! Turns the bytes of a source file, however it was saved, into text with plain newlines.

use std::borrow::Cow;
use std::fmt;

use super::encoding::Encoding;
use crate::kernel::syntax::{TokenKind, Tokens};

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

/// A byte-order mark decides the encoding; failing that, the file's directives, then `declared`.
/// With none of these, the file is UTF-8 if it can be, and otherwise Windows-1252.
///
/// A directive holds up to the next one, and the first also for the text before it.
pub(crate) fn decode_source(bytes: &[u8], declared: Option<&str>) -> Result<Decoded, DecodeError> {
    let marked = Encoding::UNICODE.into_iter().find_map(|encoding| {
        Some(vec![(Some(encoding), bytes.strip_prefix(encoding.byte_order_mark())?)])
    });
    let sections = match marked {
        Some(whole) => whole,
        None if looks_binary(bytes) && declared.is_none() => return Err(DecodeError::Binary),
        None => sections(bytes, declared)?,
    };
    let (mut text, mut warning) = (Cow::Borrowed(""), None);
    for (stated, bytes) in sections {
        let decoded = stated.unwrap_or_default().decode_all(bytes).or_else(|sound| {
            let line = 1 + with_plain_lines(&format!("{text}{sound}")).matches('\n').count();
            if !super::encoding::HAS_TABLES || stated.is_some() {
                let encoding = stated.unwrap_or_default().name();
                return Err(DecodeError::Malformed { encoding, line });
            }
            warning.get_or_insert(format!(
                "line {line} is not valid UTF-8, so the file is read as Windows-1252"
            ));
            Ok(encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0)
        });
        text += decoded?;
    }
    Ok(Decoded { text: with_plain_lines(&text), warning })
}

/// A part of a file, with its encoding if that is stated.
type Section<'b> = (Option<Encoding>, &'b [u8]);

fn sections<'b>(bytes: &'b [u8], declared: Option<&str>) -> Result<Vec<Section<'b>>, DecodeError> {
    let mut directives = directives(bytes).into_iter();
    let first = directives.next().map(|(_, name)| name);
    let mut encoding = first.as_deref().or(declared).map(by_name).transpose()?.flatten();
    let (mut sections, mut start) = (Vec::new(), 0);
    for (offset, name) in directives {
        sections.push((encoding, &bytes[start..offset]));
        (encoding, start) = (by_name(&name)?, offset);
    }
    sections.push((encoding, &bytes[start..]));
    Ok(sections)
}

/// Text has no NUL and hardly any other control characters.
fn looks_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(8192)];
    let is_odd = |byte: &&u8| matches!(byte, 1..=6 | 14..=25 | 28..=31);
    sample.contains(&0) || sample.iter().filter(is_odd).count() > 2 + sample.len() / 32
}

/// The offset and the `E` of each clause that starts with `:- encoding(E)`.
fn directives(bytes: &[u8]) -> Vec<(usize, String)> {
    const NAME: &str = "encoding";
    // Most files are spared the search.
    if !bytes.utf8_chunks().any(|chunk| chunk.valid().contains(NAME)) {
        return Vec::new();
    }
    // A letter stands in for each byte whose meaning is not known yet.
    let text: String =
        bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { 'x' }).collect();
    let start = if text.starts_with("#!") { text.find(['\n', '\r']).unwrap_or(0) } else { 0 };
    let (mut found, mut words, mut offset) = (Vec::new(), Vec::new(), start);
    for token in Tokens::new(&text, start, true).significant() {
        if token.kind == TokenKind::End {
            if let [":-" | "?-", NAME, "(", name, ")"] = words[..] {
                found.push((offset, str::trim_matches(name, '\'').to_owned()));
            }
            words.clear();
        } else if words.len() < 5 {
            offset = token.span.start;
            words.push(&text[token.span.range()]);
        }
    }
    found
}

/// `None` leaves the choice open.
fn by_name(name: &str) -> Result<Option<Encoding>, DecodeError> {
    match Encoding::named(name) {
        Some(_) if matches!(name, "text" | "default") => Ok(None),
        None => Err(DecodeError::UnknownEncoding(name.to_owned())),
        known => Ok(known),
    }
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
