//! Any text as a part of an XML or Graphviz document, where it must stay text.

/// Would a terminal obey it, or XML forbid it? Tabs and line feeds are harmless to both.
fn is_forbidden(character: char) -> bool {
    (character.is_control() && !matches!(character, '\t' | '\n'))
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// Replaces the characters for which `escape` has a spelling, and the forbidden ones by U+FFFD.
fn escaped(text: &str, escape: impl Fn(char) -> Option<&'static str>) -> String {
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        match escape(character) {
            Some(spelling) => result.push_str(spelling),
            None if is_forbidden(character) => result.push(char::REPLACEMENT_CHARACTER),
            None => result.push(character),
        }
    }
    result
}

/// For the content of an element of SVG or other XML, or for an attribute in double quotes.
pub(crate) fn xml_text(text: &str) -> String {
    escaped(text, |character| match character {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        _ => None,
    })
}

/// For a label in double quotes. Graphviz reads entities there, as well as escapes.
pub(crate) fn dot_text(text: &str) -> String {
    escaped(text, |character| match character {
        '&' => Some("&amp;"),
        '\\' => Some(r"\\"),
        '"' => Some("\\\""),
        '\n' => Some(r"\n"),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::{dot_text, xml_text};

    const HOSTILE: &str = "</a>&lt;\"\\\n\u{1}\u{ffff}é";

    #[test]
    fn xml_has_no_markup_and_no_forbidden_character() {
        assert_eq!(xml_text(HOSTILE), "&lt;/a&gt;&amp;lt;&quot;\\\n\u{fffd}\u{fffd}é");
    }

    #[test]
    fn a_label_cannot_end_its_string_or_spell_an_entity() {
        assert_eq!(dot_text(HOSTILE), "</a>&amp;lt;\\\"\\\\\\n\u{fffd}\u{fffd}é");
    }
}
