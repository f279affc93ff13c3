//! How the writer spells a name, quoted text and a float.

use std::fmt;

use crate::kernel::syntax::INFINITY;
use crate::kernel::syntax::chars::{is_alphanumeric, is_layout, is_symbol, starts_name};
use crate::kernel::syntax::quoted::ESCAPES;

/// Would `name`, written bare, read as something other than this atom?
pub(crate) fn atom_needs_quotes(name: &str) -> bool {
    match name {
        "[]" | "{}" | "!" | ";" => false,
        "" | "." => true,
        _ if name.starts_with(starts_name) => !name.chars().all(is_alphanumeric),
        _ => name.starts_with("/*") || !name.chars().all(is_symbol),
    }
}

/// Writes `text` as it must appear between two `quote`s.
pub(super) fn write_escaped(
    out: &mut dyn fmt::Write,
    text: &str,
    quote: char,
    escapes_quotes: bool,
) -> fmt::Result {
    let is_special =
        |c: char| c == quote || c == '\\' || c.is_control() || (is_layout(c) && c != ' ');
    let mut written = 0;
    for (offset, special) in text.char_indices().filter(|&(_, c)| is_special(c)) {
        out.write_str(&text[written..offset])?;
        written = offset + special.len_utf8();
        match (special, ESCAPES.iter().find(|&&(_, meaning)| meaning == special)) {
            (_, Some((letter, _))) => write!(out, "\\{letter}")?,
            ('\'', _) => out.write_str(if escapes_quotes { r"\'" } else { "''" })?,
            ('"', _) => out.write_str("\\\"")?,
            ('\0'..='\x7f', _) => write!(out, "\\{:o}\\", u32::from(special))?,
            _ => write!(out, "\\x{:x}\\", u32::from(special))?,
        }
    }
    out.write_str(&text[written..])
}

/// The shortest text that reads back as `value`.
pub(crate) fn format_float(value: f64) -> String {
    if value.is_infinite() {
        return format!("{}{INFINITY}", if value < 0.0 { "-" } else { "" });
    }
    let plain = value == 0.0 || (1e-4..1e15).contains(&value.abs());
    let mut text = if plain { value.to_string() } else { format!("{value:e}") };
    if value.is_finite() && !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}
