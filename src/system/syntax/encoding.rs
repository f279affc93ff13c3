//! The encodings of source files and of text streams, and their names. A stream works one character
//! at a time, so that its byte positions stay exact.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

/// A table of the Encoding Standard.
type Table = &'static encoding_rs::Encoding;

/// To use one table is to link them all, which would be a tenth of a WebAssembly module. So there
/// the only encodings are those of Unicode, ASCII and Latin-1.
pub(super) const HAS_TABLES: bool = !cfg!(target_arch = "wasm32");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Utf8,
    Ascii,
    Latin1,
    Utf16Le,
    Utf16Be,
    /// One byte a character.
    CodePage(Table),
    /// A part of ISO 8859 that is this code page, but with control characters from 0x80 to 0x9F.
    IsoPart(Table),
    /// Such as Shift JIS. Only a whole text can be decoded, so no stream has one.
    Multibyte(Table),
}

impl Encoding {
    /// The first name of each is the one that is shown.
    const NAMES: &[(&str, Self)] = &[
        ("utf8", Self::Utf8),
        ("text", Self::Utf8),
        ("default", Self::Utf8),
        ("ascii", Self::Ascii),
        ("iso_latin_1", Self::Latin1),
        ("octet", Self::Latin1),
        ("utf16le", Self::Utf16Le),
        ("unicode_le", Self::Utf16Le),
        ("utf16be", Self::Utf16Be),
        ("unicode_be", Self::Utf16Be),
        ("iso_8859_9", Self::IsoPart(WINDOWS_1254)),
        ("iso_8859_11", Self::IsoPart(WINDOWS_874)),
    ];

    pub(crate) const UNICODE: [Self; 3] = [Self::Utf8, Self::Utf16Le, Self::Utf16Be];

    /// Takes SWI-Prolog's names and those of the web.
    pub(crate) fn named(name: &str) -> Option<Self> {
        if let Some(&(_, encoding)) = Self::NAMES.iter().find(|(known, _)| *known == name) {
            return (HAS_TABLES || !matches!(encoding, Self::IsoPart(_))).then_some(encoding);
        }
        if !HAS_TABLES {
            let same =
                |encoding: &Self| name.replace('-', "").eq_ignore_ascii_case(encoding.name());
            return Self::UNICODE.into_iter().find(same);
        }
        let label = name.to_ascii_lowercase();
        let table = [label.replace('_', "-"), label.clone()]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))?;
        // The web reads ASCII and three parts of ISO 8859 as the code pages that extend them.
        let is_extended = [(WINDOWS_1252, "1252"), (WINDOWS_1254, "1254"), (WINDOWS_874, "874")]
            .iter()
            .any(|&(page, number)| page == table && !label.contains(number));
        Some(match table {
            _ if table == UTF_8 => Self::Utf8,
            _ if table == UTF_16LE => Self::Utf16Le,
            _ if table == UTF_16BE => Self::Utf16Be,
            _ if label.contains("ascii") || label.starts_with("ansi") => Self::Ascii,
            _ if is_extended && table == WINDOWS_1252 => Self::Latin1,
            _ if is_extended => Self::IsoPart(table),
            _ if table.is_single_byte() => Self::CodePage(table),
            _ => Self::Multibyte(table),
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::CodePage(table) | Self::Multibyte(table) => table.name(),
            _ => Self::NAMES.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0),
        }
    }

    pub(crate) fn suits_streams(self) -> bool {
        !matches!(self, Self::Multibyte(_))
    }

    pub(crate) fn byte_order_mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xEF\xBB\xBF",
            Self::Utf16Le => b"\xFF\xFE",
            Self::Utf16Be => b"\xFE\xFF",
            _ => b"",
        }
    }

    /// The fewest bytes in a character.
    pub(crate) fn unit(self) -> usize {
        1 + usize::from(matches!(self, Self::Utf16Le | Self::Utf16Be))
    }

    /// The length of the character whose first unit starts `bytes`.
    pub(crate) fn length(self, bytes: &[u8]) -> usize {
        match (self, bytes) {
            (Self::Utf8, [first @ 0xC2..=0xF4, ..]) => first.leading_ones() as usize,
            (Self::Utf16Le, [_, 0xD8..=0xDB, ..]) | (Self::Utf16Be, [0xD8..=0xDB, ..]) => 4,
            _ => self.unit(),
        }
    }

    /// The character that is exactly `bytes`.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<char> {
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let units = bytes.as_chunks().0.iter().copied().map(unit);
            char::decode_utf16(units).next()?.ok()
        };
        match self {
            Self::Utf8 => str::from_utf8(bytes).ok()?.chars().next(),
            Self::Ascii => Some(char::from(bytes[0])).filter(char::is_ascii),
            Self::Latin1 => Some(bytes[0].into()),
            Self::Utf16Le => utf16(u16::from_le_bytes),
            Self::Utf16Be => utf16(u16::from_be_bytes),
            _ if !HAS_TABLES => None,
            Self::IsoPart(_) if bytes[0] < 0xA0 => Some(bytes[0].into()),
            Self::CodePage(table) | Self::IsoPart(table) | Self::Multibyte(table) => {
                table.decode_without_bom_handling_and_without_replacement(bytes)?.chars().next()
            }
        }
    }

    /// All of `bytes` as text, or else the text before the first fault.
    pub(crate) fn decode_all(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
            let text: String = characters.map_while(Result::ok).collect();
            if 2 * text.encode_utf16().count() == bytes.len() { Ok(text.into()) } else { Err(text) }
        };
        let table = match self {
            Self::Utf8 => {
                let sound = |end| String::from_utf8_lossy(&bytes[..end]).into_owned();
                let text = str::from_utf8(bytes);
                return text.map(Cow::from).map_err(|fault| sound(fault.valid_up_to()));
            }
            Self::Utf16Le => return utf16(u16::from_le_bytes),
            Self::Utf16Be => return utf16(u16::from_be_bytes),
            Self::CodePage(table) | Self::Multibyte(table) if HAS_TABLES => table,
            _ => {
                let text: String = bytes.chunks(1).map_while(|byte| self.decode(byte)).collect();
                return if text.chars().count() == bytes.len() {
                    Ok(text.into())
                } else {
                    Err(text)
                };
            }
        };
        match table.decode_without_bom_handling(bytes) {
            (text, false) => Ok(text),
            (text, true) => {
                Err(text.chars().take_while(|&each| each != char::REPLACEMENT_CHARACTER).collect())
            }
        }
    }

    /// Appends `text`, as far as this encoding has its characters.
    #[inline]
    pub(crate) fn encode(self, text: &str, bytes: &mut Vec<u8>) -> Option<()> {
        match self {
            Self::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Self::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Self::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Self::Ascii if !text.is_ascii() => return None,
            _ => {
                for character in text.chars() {
                    bytes.push(self.byte_for(character)?);
                }
            }
        }
        Some(())
    }

    fn byte_for(self, character: char) -> Option<u8> {
        let likely = u8::try_from(character).ok();
        likely.into_iter().chain(0x80..=0xFF).find(|&byte| self.decode(&[byte]) == Some(character))
    }
}
