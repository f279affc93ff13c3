//! JSON text to terms and back, for `prolog/lib/json.pl`. An object is `json([Name=Value, ...])`.

mod read;
mod write;

use crate::kernel::term::{Cell, Result};
use crate::system::extension::{Context, Library, Predicate, predicates};
use crate::system::report::{Message, Scene};

/// How deep arrays and objects may lie inside one another.
const MAX_DEPTH: usize = 512;

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, describe_error, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    "$json_read" / 5 as "json_read" / 3 => read::read,
    "$json_text" / 4 as "json_write" / 3 => write::text,
};

/// The terms that stand for `null`, `true` and `false`.
type Constants = [(&'static str, Cell); 3];

fn constants_arg(cx: &Context, term: Cell) -> Result<Constants> {
    let node = cx.compound_arg(term)?;
    let value = |index| cx.heap().arg(node, index);
    Ok([("null", value(0)), ("true", value(1)), ("false", value(2))])
}

/// The sentence for each `syntax_error(json(Name))`.
const SENTENCES: &[(&str, &str)] = &[
    ("unexpected_end_of_file", "the text ends before the value does"),
    ("illegal_json", "expected an object, an array, a string, a number, `true`, `false` or `null`"),
    ("illegal_array", "expected `,` or `]`"),
    ("illegal_object", "expected `,` or `}`"),
    ("name_expected", "expected a name in double quotes"),
    ("colon_expected", "expected `:` after the name"),
    ("single_quotes", "a string must be in double quotes"),
    ("trailing_comma", "a comma must be followed by another item"),
    ("illegal_number", "this is not a number, or is too large for a float"),
    ("unterminated_string", "this string does not end on its line"),
    ("control_character", "a control character in a string must be written as an escape"),
    ("illegal_string_escape", "this is no escape; write a backslash as `\\\\`"),
    ("lone_surrogate", "this `\\u` escape is only half of a surrogate pair"),
    ("illegal_comment", "this is no comment, or one that is never closed"),
    (
        "illegal_encoding",
        "the bytes are not valid in the stream's encoding; open the file with the right one, such as encoding(iso_latin_1)",
    ),
    ("text_after_value", "more text follows the value"),
    ("too_deep", "arrays and objects may be nested only 512 deep"),
];

/// The context is `file(Name, Line, Column, Count)`, or the same with `stream`.
fn describe_error(scene: &Scene, formal: Cell, context: Cell) -> Option<Message> {
    let argument =
        |term, name| Some(scene.heap().matching::<1>(term, scene.atoms().find(name)?)?[0]);
    let name = scene.atom_text(argument(argument(formal, "syntax_error")?, "json")?)?;
    let (_, sentence) = SENTENCES.iter().find(|entry| entry.0 == name)?;
    let (functor, &[source, line, column, _]) = scene.heap().as_callable(context)? else {
        return None;
    };
    let file = scene.atom_text(source).filter(|_| scene.text(functor.name()) == "file");
    let file = file.map(|file| format!(" of `{file}`")).unwrap_or_default();
    let (line, column) = (scene.count_arg(line).ok()?, scene.count_arg(column).ok()? + 1);
    Some(Message::error(format!(
        "JSON syntax error at line {line}, column {column}{file}: {sentence}"
    )))
}
