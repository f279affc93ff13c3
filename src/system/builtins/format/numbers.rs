//! Numbers with a chosen number of digits.

use dashu_int::{IBig, UBig};

use crate::kernel::term::{Heap, Rational, Result};

/// No float has a nonzero digit further than this from its point or from its first digit.
const EXACT_DIGITS: usize = 1100;

fn zeros(count: usize) -> String {
    "0".repeat(count)
}

/// `~Nf` of a float.
pub(super) fn fixed(value: f64, digits: usize) -> String {
    let exact = digits.min(EXACT_DIGITS);
    format!("{value:.exact$}{}", zeros(digits - exact))
}

/// `~Nf` of an integer.
pub(super) fn with_zeros(value: &IBig, digits: usize) -> String {
    let point = if digits > 0 { "." } else { "" };
    format!("{value}{point}{}", zeros(digits))
}

/// `~Nf` of a rational. Every digit is exact but the last, where a half goes away from zero.
pub(super) fn rounded(value: &Rational, digits: usize, heap: &Heap) -> Result<String> {
    // Nothing can interrupt the division, so it is limited like arithmetic of that size.
    heap.ensure_room(digits.saturating_mul(32))?;
    Ok(scaled(&(&**value * UBig::from(10_u8).pow(digits)).round(), digits, false))
}

/// The mantissa, with `digits` decimals, and the exponent.
fn scientific(value: f64, digits: usize) -> (String, i64) {
    let exact = digits.min(EXACT_DIGITS);
    let text = format!("{value:.exact$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned() + &zeros(digits - exact), exponent.parse().unwrap_or(0))
}

/// `~Ne`, as C's `%e`.
pub(super) fn exponential(value: f64, digits: usize) -> String {
    let (mantissa, exponent) = scientific(value, digits);
    format!("{mantissa}e{exponent:+03}")
}

/// `~Ng`, as C's `%g`.
pub(super) fn general(value: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, EXACT_DIGITS) as i64 - 1;
    let trimmed = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    };
    match scientific(value, decimals as usize) {
        (_, exponent) if (-4..=decimals).contains(&exponent) => {
            trimmed(fixed(value, (decimals - exponent) as usize))
        }
        (mantissa, exponent) => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

/// `~Nd` and `~ND`: a point before the last `decimals` digits, and perhaps commas.
pub(super) fn scaled(value: &IBig, decimals: usize, grouped: bool) -> String {
    let text = value.to_string();
    if decimals == 0 && !grouped {
        return text;
    }
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let digits = zeros((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut result = sign.to_owned();
    result += &in_groups(whole, if grouped { 3 } else { 0 }, ',');
    if decimals > 0 {
        result.extend([".", fraction]);
    }
    result
}

/// `~NI`: an underscore between groups of `size` digits.
pub(super) fn underscored(value: &IBig, size: usize) -> String {
    let text = value.to_string();
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    sign.to_owned() + &in_groups(digits, size, '_')
}

/// Groups are counted from the right. A `size` of 0 makes none.
fn in_groups(digits: &str, size: usize, separator: char) -> String {
    let mut result = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(size) {
            result.push(separator);
        }
        result.push(digit);
    }
    result
}
