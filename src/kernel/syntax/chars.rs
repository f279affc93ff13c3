//! The classes of characters. Beyond ASCII, letters follow Unicode's rules for identifiers, and
//! other visible characters are symbols.

use unicode_ident::{is_xid_continue, is_xid_start};

/// White space, which includes the no-break and zero-width spaces of pasted text.
pub(crate) fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Can it continue a name or a variable? The underscore can.
pub(crate) fn is_alphanumeric(c: char) -> bool {
    is_xid_continue(c)
}

pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && is_xid_start(c))
}

pub(crate) fn starts_name(c: char) -> bool {
    is_xid_start(c) && !c.is_uppercase()
}

/// Is it one of the characters that make up names such as `=..`?
pub(crate) fn is_symbol(c: char) -> bool {
    match c {
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' => true,
        '<' | '=' | '>' | '?' | '@' | '^' | '~' | '\\' => true,
        _ if c.is_ascii() => false,
        _ => !(is_alphanumeric(c) || is_layout(c) || c.is_control() || is_curly_quote(c)),
    }
}

pub(crate) fn is_curly_quote(c: char) -> bool {
    ('\u{2018}'..='\u{201f}').contains(&c)
}
