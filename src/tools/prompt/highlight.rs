//! Colours for the query being typed, and the partner of the bracket at the cursor.

use crate::kernel::syntax::TokenKind::{self, *};
use crate::kernel::syntax::tokens;

const VARIABLE: &str = "36";
const NUMBER: &str = "35";
const QUOTED: &str = "32";
const COMMENT: &str = "2";
const WRONG: &str = "31";
const PARTNER: &str = "1;4";

fn closer(kind: TokenKind) -> Option<TokenKind> {
    match kind {
        Open | OpenCall => Some(Close),
        OpenList => Some(CloseList),
        OpenBrace => Some(CloseBrace),
        _ => None,
    }
}

pub(super) fn highlight(line: &str, cursor: usize, swi: bool) -> String {
    let mut pieces: Vec<(&str, Option<&str>)> = Vec::new();
    // Each open bracket's closer, its place in `pieces`, and whether the cursor is on it.
    let mut open = Vec::new();
    for token in tokens(line, swi) {
        let mut style = match token.kind {
            Variable => Some(VARIABLE),
            Integer | Float => Some(NUMBER),
            QuotedName | DoubleQuoted | BackQuoted | UnclosedQuote | UnfinishedQuote => {
                Some(QUOTED)
            }
            Comment | UnfinishedComment => Some(COMMENT),
            Illegal => Some(WRONG),
            _ => None,
        };
        if let Some(closer) = closer(token.kind) {
            open.push((closer, pieces.len(), token.span.start == cursor));
        } else if matches!(token.kind, Close | CloseList | CloseBrace) {
            match open.pop_if(|(closer, ..)| *closer == token.kind) {
                Some((_, _, true)) => style = Some(PARTNER),
                Some((_, partner, _)) if token.span.end == cursor || token.span.start == cursor => {
                    pieces[partner].1 = Some(PARTNER);
                }
                Some(_) => {}
                None => style = Some(WRONG),
            }
        }
        pieces.push((&line[token.span.range()], style));
    }
    let styled = |(text, style): (&str, Option<&str>)| {
        style.map_or_else(|| text.to_owned(), |style| format!("\x1b[{style}m{text}\x1b[0m"))
    };
    pieces.into_iter().map(styled).collect()
}

#[cfg(test)]
mod tests {
    fn marked(line: &str, cursor: usize) -> String {
        super::highlight(line, cursor, false).replace("\x1b[0m", ">").replace("\x1b[", "<")
    }

    #[test]
    fn tokens_are_coloured_and_brackets_matched() {
        assert_eq!(marked("f(X, ')', [1])", 14), "f<1;4m(><36mX>, <32m')'>, [<35m1>])");
        assert_eq!(marked("f([a])", 2), "f([a<1;4m]>)");
        assert_eq!(marked("f(a] % b", 0), "f(a<31m]> <2m% b>");
    }
}
