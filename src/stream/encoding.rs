//! The encodings of text streams, one character at a time so that byte positions stay exact.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    #[default]
    Utf8,
    Ascii,
    Latin1,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// The first name of each is the one that is shown.
    pub(crate) const NAMES: &[(&str, Self)] = &[
        ("utf8", Self::Utf8),
        ("UTF-8", Self::Utf8),
        ("text", Self::Utf8),
        ("ascii", Self::Ascii),
        ("iso_latin_1", Self::Latin1),
        ("octet", Self::Latin1),
        ("utf16le", Self::Utf16Le),
        ("unicode_le", Self::Utf16Le),
        ("utf16be", Self::Utf16Be),
        ("unicode_be", Self::Utf16Be),
    ];

    pub(super) const UNICODE: [Self; 3] = [Self::Utf8, Self::Utf16Le, Self::Utf16Be];

    pub(crate) fn byte_order_mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xEF\xBB\xBF",
            Self::Utf16Le => b"\xFF\xFE",
            Self::Utf16Be => b"\xFE\xFF",
            Self::Ascii | Self::Latin1 => b"",
        }
    }

    /// The fewest bytes in a character.
    pub(super) fn unit(self) -> usize {
        1 + usize::from(matches!(self, Self::Utf16Le | Self::Utf16Be))
    }

    /// The length of the character whose first unit starts `bytes`.
    pub(super) fn length(self, bytes: &[u8]) -> usize {
        match (self, bytes) {
            (Self::Utf8, [first @ 0xC2..=0xF4, ..]) => first.leading_ones() as usize,
            (Self::Utf16Le, [_, 0xD8..=0xDB, ..]) | (Self::Utf16Be, [0xD8..=0xDB, ..]) => 4,
            _ => self.unit(),
        }
    }

    /// The character that is exactly `bytes`.
    pub(super) fn decode(self, bytes: &[u8]) -> Option<char> {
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
        }
    }

    /// Appends `text`, as far as this encoding has its characters.
    #[inline]
    pub(super) fn encode(self, text: &str, bytes: &mut Vec<u8>) -> Option<()> {
        match self {
            Self::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Self::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Self::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Self::Ascii if !text.is_ascii() => return None,
            Self::Ascii | Self::Latin1 => {
                for character in text.chars() {
                    bytes.push(character.try_into().ok()?);
                }
            }
        }
        Some(())
    }
}
