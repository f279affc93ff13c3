//! The value of a numeric token.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::error::{Fault, Problem};
use super::lexer::{Token, TokenKind, Tokens};
use super::quoted::{Piece, piece};
use crate::kernel::term::Number;

pub(crate) const INFINITY: &str = "1.0Inf";

/// The value of a number token. A rational, such as `1r3`, is an integer token.
pub(super) fn value(text: &str, token: Token, negative: bool) -> Result<Number, Fault> {
    let literal = &text[token.span.range()];
    let number = match token.kind {
        TokenKind::Float if literal == INFINITY => Some(Number::Float(f64::INFINITY)),
        TokenKind::Float => literal.parse().ok().filter(|x: &f64| x.is_finite()).map(Number::Float),
        _ => integer(literal),
    };
    Ok(match number.ok_or(Problem::BadNumber.at(token.span))? {
        number if !negative => number,
        Number::Int(value) => Number::Int(-value),
        Number::Big(value) => Number::from(-value),
        Number::Rational(value) => Number::from_coprime(-value.numerator(), value.into_parts().1),
        Number::Float(value) => Number::Float(-value),
    })
}

/// The number that a text holds: layout may precede it, and nothing may follow.
pub(crate) fn parse_number(text: &str, swi: bool) -> Option<Number> {
    let mut tokens = Tokens::new(text, 0, swi).significant();
    let first = tokens.next()?;
    let sign = &text[first.span.range()];
    let token = if matches!(sign, "-" | "+") { tokens.next()? } else { first };
    let is_number = matches!(token.kind, TokenKind::Integer | TokenKind::Float);
    (is_number && token.span.end == text.len()).then(|| value(text, token, sign == "-").ok())?
}

fn integer(literal: &str) -> Option<Number> {
    if let Ok(value) = literal.parse() {
        return Some(Number::Int(value));
    }
    let (radix, digits) = match (literal.split_at_checked(2), literal.split_once('\'')) {
        (Some(("0'", character)), _) => {
            return match piece(character, '\'', true)? {
                (Piece::Char(character), _) => Some(Number::Int(u32::from(character).into())),
                _ => Some(Number::Int(b'\''.into())),
            };
        }
        (Some(("0b", digits)), _) => (2, digits),
        (Some(("0o", digits)), _) => (8, digits),
        (Some(("0x", digits)), _) => (16, digits),
        (_, Some((radix, digits))) => (radix.parse().ok()?, digits),
        _ if let Some((above, below)) = literal.split_once('r') => {
            let below = below.parse().ok().filter(|below: &UBig| !below.is_zero())?;
            return Some(RBig::from_parts(above.parse().ok()?, below).into());
        }
        _ => (10, literal),
    };
    IBig::from_str_radix(&digits.replace(char::is_whitespace, ""), radix).ok().map(Number::from)
}
