//! Breaks text into lines, between goals rather than inside them.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// What the later lines of a text begin with.
const HANG: &str = "  ";

pub(super) fn columns(text: &str) -> usize {
    text.width()
}

/// Lines of at most `width` columns, the later ones indented. Empty text has none.
pub(super) fn hanging(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut rest, mut indent) = (text, "");
    while !rest.is_empty() {
        let (line, more) = rest.split_at(first_break(rest, width.saturating_sub(indent.len())));
        lines.push(format!("{indent}{line}"));
        (rest, indent) = (more.strip_prefix(' ').unwrap_or(more), HANG);
    }
    lines
}

/// The length of the first line, which is never empty.
fn first_break(text: &str, width: usize) -> usize {
    // The best break so far: past a third of the line, in the fewest brackets, not beside `=`, and
    // at a late comma.
    let mut best = None;
    let (mut column, mut nesting, mut previous) = (0, 0_isize, ' ');
    for (offset, character) in text.char_indices() {
        if character == ' ' && offset > 0 {
            let is_late = 3 * column >= width;
            let is_pause = matches!(previous, ',' | ':') && 3 * column >= 2 * width;
            let splits_equation = previous == '=' || text[offset..].starts_with(" = ");
            best = best.max(Some((is_late, -nesting, !splits_equation, is_pause, offset)));
        }
        column += character.width().unwrap_or(0);
        if column > width && offset > 0 {
            return best.map_or(offset, |(.., offset)| offset);
        }
        nesting += isize::from("([".contains(character)) - isize::from(")]".contains(character));
        previous = character;
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::hanging;

    #[test]
    fn a_break_comes_between_goals() {
        assert_eq!(hanging("parent(a, B), parent(B, c)", 24), ["parent(a, B),", "  parent(B, c)"]);
    }

    #[test]
    fn a_long_word_is_split_by_its_width() {
        assert_eq!(hanging("漢字漢字漢", 6), ["漢字漢", "  字漢"]);
        assert_eq!(hanging("ab", 0), ["a", "  b"]);
    }
}
