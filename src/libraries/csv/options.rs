//! The options of reading and writing. The first of each name counts.

use crate::kernel::term::{Atom, Cell, Result};
use crate::system::extension::Context;

#[derive(Clone, Copy)]
pub(super) enum Case {
    Preserve,
    Up,
    Down,
}

/// `None` stands for an option that was not given, where that differs from any value.
#[derive(Clone)]
pub(super) struct Options {
    pub(super) separator: Option<char>,
    pub(super) decimal: Option<char>,
    pub(super) functor: Option<Atom>,
    pub(super) arity: Option<usize>,
    pub(super) match_arity: Option<bool>,
    pub(super) convert: bool,
    pub(super) strip: bool,
    pub(super) ignore_quotes: bool,
    pub(super) case: Case,
    /// How the lines of a comment at the top begin.
    pub(super) comment: Option<String>,
    pub(super) skip_lines: Option<usize>,
}

impl Options {
    pub(super) fn parse(cx: &Context, list: Cell) -> Result<Self> {
        const CASES: &[(&str, Case)] =
            &[("preserve", Case::Preserve), ("up", Case::Up), ("down", Case::Down)];
        let mut options = Self {
            separator: None,
            decimal: None,
            functor: None,
            arity: None,
            match_arity: None,
            convert: true,
            strip: false,
            ignore_quotes: false,
            case: Case::Preserve,
            comment: None,
            skip_lines: None,
        };
        for option in cx.options_arg(list, "csv_option")?.into_iter().rev() {
            let value = option.value;
            let flag = || option.require(cx.as_bool(value));
            let count = || option.require(cx.count_arg(value).ok());
            let character =
                |suits: fn(&char) -> bool| option.require(one_character(cx, value).filter(suits));
            match cx.text(option.name) {
                "separator" => options.separator = Some(character(|it| !"\"\r\n".contains(*it))?),
                "decimal" => options.decimal = Some(character(|it| ".,".contains(*it))?),
                "functor" => options.functor = Some(option.require(cx.deref(value).as_atom())?),
                "arity" if cx.deref(value).is_var() => {}
                "arity" => options.arity = Some(count()?),
                "match_arity" => options.match_arity = Some(flag()?),
                "convert" => options.convert = flag()?,
                "strip" => options.strip = flag()?,
                "ignore_quotes" => options.ignore_quotes = flag()?,
                "case" => options.case = option.require(cx.choice(value, CASES))?,
                "skip_header" => {
                    options.comment = Some(option.require(cx.text_arg(value).ok())?.into())
                }
                "skip_lines" => options.skip_lines = Some(count()?),
                _ => return Err(option.invalid),
            }
        }
        Ok(options)
    }
}

/// A code, or a text of one character.
fn one_character(cx: &Context, value: Cell) -> Option<char> {
    cx.code_arg(value).ok().or_else(|| cx.text_arg(value).ok()?.parse().ok())
}
