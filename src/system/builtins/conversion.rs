//! Conversions between atoms, strings, numbers and lists of characters.

use compact_str::{CompactString, ToCompactString};

use crate::kernel::term::{Cell, Error, Number, Result, View};
use crate::kernel::vm::Parts;
use crate::system::builtins::text::{Form, code_of};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::syntax::{SyntaxError, format_float, read_number};

pub(super) const TABLE: &[Builtin] = builtins! {
    "char_code" / 2 [pure] => char_code,
    "atom_chars" / 2 [pure] => |engine, args| spell(engine, args, Form::Atom, Form::Chars),
    "atom_codes" / 2 [pure] => |engine, args| spell(engine, args, Form::Atom, Form::Codes),
    "string_chars" / 2 [pure] => |engine, args| spell(engine, args, Form::String, Form::Chars),
    "string_codes" / 2 [pure] => |engine, args| spell(engine, args, Form::String, Form::Codes),
    "number_chars" / 2 => |engine, args| spell_number(engine, args, Form::Chars),
    "number_codes" / 2 [pure] => |engine, args| spell_number(engine, args, Form::Codes),
    "name" / 2 => name,
    "atom_number" / 2 [pure] => atom_number,
    "number_string" / 2 => number_string,
    "atom_string" / 2 [pure] => atom_string,
    "string_to_atom" / 2 => |engine, args| convert(engine, args, Form::String, Form::Atom),
    "text_to_string" / 2 => |engine, args| map_text(engine, args, Form::String, str::to_owned),
    "upcase_atom" / 2 => |engine, args| map_text(engine, args, Form::Atom, str::to_uppercase),
    "downcase_atom" / 2 => |engine, args| map_text(engine, args, Form::Atom, str::to_lowercase),
    "string_upper" / 2 => |engine, args| map_text(engine, args, Form::String, str::to_uppercase),
    "string_lower" / 2 => |engine, args| map_text(engine, args, Form::String, str::to_lowercase),
    "normalize_space" / 2 => normalize_space,
};

fn char_code(engine: &mut Engine, [character, code]: [Cell; 2]) -> Result<bool> {
    let from_character = engine.optional(character, Engine::char_arg)?;
    match (from_character, engine.optional(code, Engine::code_arg)?) {
        (Some(known), _) => engine.unify(code, code_of(known)),
        (None, known) => {
            let name = engine.atoms_mut().intern_char(known.ok_or(Error::Instantiation)?);
            engine.unify(character, name.into())
        }
    }
}

/// Relates a whole text to the list of its characters.
fn spell(
    engine: &mut Engine,
    [whole, list]: [Cell; 2],
    form: Form,
    list_form: Form,
) -> Result<bool> {
    let text = engine.optional(whole, |engine, whole| engine.text_for(form, whole))?;
    let text = text.map(CompactString::from);
    let spelled = match form {
        Form::String if text.is_none() => Some(engine.text_arg(list)?.into_owned()),
        _ => engine.spelled_arg(list_form, list)?,
    };
    match (text, spelled) {
        (Some(text), Some(spelled)) => Ok(text == *spelled),
        (Some(text), None) => engine.unify_text(list, list_form, &text),
        (None, Some(spelled)) => engine.unify_text(whole, form, &spelled),
        (None, None) => Err(Error::Instantiation),
    }
}

fn unify_number_text(engine: &mut Engine, number: Cell, text: Cell, form: Form) -> Result<bool> {
    engine.number_arg(number)?;
    let digits = match engine.view(number) {
        View::Int(value) => value.to_compact_string(),
        // This spells infinity so that it reads back.
        View::Float(value) => format_float(value).into(),
        _ => engine.text_arg(number)?.into(),
    };
    engine.unify_text(text, form, &digits)
}

/// Plain integers, by far the commonest numbers, need no lexer.
fn parse_number(engine: &Engine, text: &str) -> std::result::Result<Number, SyntaxError> {
    text.parse().map(Number::Int).or_else(|_| read_number(text, engine.flags.extended_syntax))
}

fn spell_number(engine: &mut Engine, [number, list]: [Cell; 2], form: Form) -> Result<bool> {
    engine.optional(number, Engine::number_arg)?;
    match engine.spelled_arg(form, list)?.as_deref().map(|text| parse_number(engine, text)) {
        Some(Ok(value)) => engine.unify_number(number, &value),
        Some(Err(error)) => {
            let Parts { heap, atoms, .. } = engine.vm.parts();
            Err(error.to_error(heap, atoms))
        }
        None => unify_number_text(engine, number, list, form),
    }
}

/// The number that `text` is, with no layout or comment in it.
fn bare_number(engine: &Engine, text: &str) -> Option<Number> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let starts_well = digits.starts_with(|first: char| first.is_ascii_digit());
    starts_well.then(|| parse_number(engine, text).ok())?
}

fn name(engine: &mut Engine, [term, codes]: [Cell; 2]) -> Result<bool> {
    if !term.is_var() {
        let text = engine.atomic_text(term).ok_or(Error::Type("atomic", term))?;
        let text = text.into_owned();
        return match engine.spelled_arg(Form::Codes, codes)? {
            Some(spelled) => Ok(spelled == text),
            None => engine.unify_text(codes, Form::Codes, &text),
        };
    }
    let text = (engine.spelled_arg(Form::Codes, codes)?).ok_or(Error::Instantiation)?;
    match bare_number(engine, &text) {
        Some(number) => engine.unify_number(term, &number),
        None => engine.unify_text(term, Form::Atom, &text),
    }
}

fn atom_number(engine: &mut Engine, [text, number]: [Cell; 2]) -> Result<bool> {
    let value = match engine.view(text) {
        View::Var(_) => return unify_number_text(engine, number, text, Form::Atom),
        _ => bare_number(engine, &engine.name_arg(text)?),
    };
    value.map_or(Ok(false), |value| engine.unify_number(number, &value))
}

fn number_string(engine: &mut Engine, [number, text]: [Cell; 2]) -> Result<bool> {
    if text.is_var() {
        return unify_number_text(engine, number, text, Form::String);
    }
    let value = bare_number(engine, engine.text_arg(text)?.trim());
    value.map_or(Ok(false), |value| engine.unify_number(number, &value))
}

/// Makes whichever argument is unbound from the other.
fn convert(
    engine: &mut Engine,
    [left, right]: [Cell; 2],
    left_form: Form,
    right_form: Form,
) -> Result<bool> {
    let (known, other, form) = match left.is_var() {
        true => (right, left, left_form),
        false => (left, right, right_form),
    };
    let text = CompactString::from(engine.text_arg(known)?);
    match other.is_var() {
        true => engine.unify_text(other, form, &text),
        false => Ok(engine.text_arg(other)? == *text),
    }
}

fn atom_string(engine: &mut Engine, [name, string]: [Cell; 2]) -> Result<bool> {
    match name {
        Cell::NIL if !engine.flags.lenient_text => engine.match_text(string, Form::String, "[]"),
        _ => convert(engine, [name, string], Form::Atom, Form::String),
    }
}

fn map_text(
    engine: &mut Engine,
    [text, result]: [Cell; 2],
    form: Form,
    map: fn(&str) -> String,
) -> Result<bool> {
    let mapped = match form {
        Form::Atom => engine.atomic_text(text),
        _ => None,
    };
    let mapped = map(&mapped.map_or_else(|| engine.text_arg(text), Ok)?);
    engine.match_text(result, form, &mapped)
}

fn normalize_space(engine: &mut Engine, [sink, text]: [Cell; 2]) -> Result<bool> {
    let sink = engine.sink_arg(sink)?;
    let text = engine.text_arg(text)?;
    let words: Vec<&str> = text.split_whitespace().collect();
    let normal = words.join(" ");
    engine.deliver(sink, &normal)
}
