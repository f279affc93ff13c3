//! Lengths and parts of texts. `prolog/system/text.pl` enumerates parts with these primitives,
//! carrying a byte offset beside each position so that no step rescans the text.

use std::ops::Range;

use crate::kernel::term::{Cell, Result, Text, View, bytes_of_chars};
use crate::system::builtins::text::{Form, code_of};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "atom_length" / 2 [pure] => |engine, args| text_length(engine, args, Form::Atom),
    "string_length" / 2 => |engine, args| text_length(engine, args, Form::String),
    "string_code" / 3 => string_code,
    "$sub_atom" / 6 as "sub_atom" / 5 [pure] => |engine, args| sub_text(engine, args, Form::Atom),
    "$sub_string" / 6 as "sub_string" / 5 => |engine, args| sub_text(engine, args, Form::String),
    "$text_search" / 5 => search,
    "$text_skip" / 4 => skip,
    "$text_slice" / 4 => slice,
};

fn text_length(engine: &mut Engine, [text, length]: [Cell; 2], form: Form) -> Result<bool> {
    let count = positions(engine, text, &engine.text_for(form, text)?).char_count();
    engine.optional(length, Engine::count_arg)?;
    engine.unify(length, Cell::count(count))
}

/// `text`, which came from `cell`, for access by position.
#[inline]
fn positions<'a>(engine: &'a Engine, cell: Cell, text: &'a str) -> Text<'a> {
    match engine.view(cell) {
        View::Atom(name) if !text.is_empty() => engine.atoms().positions(name),
        View::String(string) => engine.heap().string_positions(string),
        _ => Text::scanned(text),
    }
}

/// The bytes of a part of a text.
fn part(text: Text, before: usize, length: usize) -> Range<usize> {
    text.offset(before)..text.offset(before + length)
}

fn string_code(engine: &mut Engine, [index, string, code]: [Cell; 3]) -> Result<bool> {
    let (index, text) = (engine.count_arg(index)?, engine.text_arg(string)?);
    let start = index.checked_sub(1).map(|before| positions(engine, string, &text).offset(before));
    let character = start.and_then(|start| text[start..].chars().next());
    character.map_or(Ok(false), |character| engine.unify(code, code_of(character)))
}

/// Answers at once if the arguments fix the part, and `plan` is `[]`. Otherwise `plan` is
/// `search(Text, Part, LastPosition)` or `slices(Text, Length)`.
fn sub_text(engine: &mut Engine, args: [Cell; 6], form: Form) -> Result<bool> {
    let [whole, before, length, after, sub, plan] = args;
    let text = engine.text_for(form, whole)?;
    let text = positions(engine, whole, &text);
    let total = text.char_count();
    let wanted = engine.optional(sub, |engine, sub| engine.text_for(form, sub))?;
    let count = |cell| engine.optional(cell, Engine::count_arg);
    let (known_before, given_length, known_after) = (count(before)?, count(length)?, count(after)?);
    let known_length = (wanted.as_ref())
        .map_or(given_length, |wanted| Some(positions(engine, sub, wanted).char_count()));
    let known = [known_before, known_length, known_after];
    let used = known.iter().flatten().fold(0, |sum: usize, &n| sum.saturating_add(n));
    let Some(spare) = total.checked_sub(used) else {
        return Ok(false);
    };
    let counts = known.map(|count| count.unwrap_or(spare));
    match known.iter().flatten().count() {
        0 | 1 if spare > 0 && wanted.is_some() => {
            let search = [
                indexable(engine, form, whole)?,
                indexable(engine, form, sub)?,
                Cell::count(spare),
            ];
            let search = engine.structure("search", search);
            return Ok(engine.unify(length, Cell::count(used))? && engine.unify(plan, search)?);
        }
        0 | 1 if spare > 0 => {
            let slices = [indexable(engine, form, whole)?, Cell::count(total)];
            let slices = engine.structure("slices", slices);
            return engine.unify(plan, slices);
        }
        3 if spare > 0 => return Ok(false),
        _ => {}
    }
    let found = part(text, counts[0], counts[1]);
    let mut holds = match wanted {
        Some(wanted) => wanted == text.as_str()[found],
        None => {
            let found = engine.make_part(form, whole, found)?;
            engine.unify(sub, found)?
        }
    };
    for (cell, count) in [before, length, after].into_iter().zip(counts) {
        holds = holds && engine.unify(cell, Cell::count(count))?;
    }
    Ok(holds && engine.unify(plan, Cell::NIL)?)
}

/// The same text as an atom or a string, whose bytes can be reached in constant time.
fn indexable(engine: &mut Engine, form: Form, text: Cell) -> Result<Cell> {
    if let (Form::Atom, View::Atom(_)) | (Form::String, View::String(_)) = (form, engine.view(text))
    {
        return Ok(text);
    }
    let text = engine.text_for(form, text)?.into_owned();
    engine.make_text(form, &text)
}

/// The rest of an atom or a string, from a byte offset.
fn rest_of(engine: &Engine, text: Cell, start: Cell) -> Result<(usize, &str)> {
    let text = match engine.view(text) {
        View::String(string) => engine.heap().string_text(string),
        _ => engine.text(engine.atom_arg(text)?),
    };
    let start = engine.count_arg(start)?.min(text.len());
    Ok((start, text.get(start..).unwrap_or_default()))
}

/// For a short pattern, setting up the standard library's search costs more than it saves.
fn find(text: &str, pattern: &str) -> Option<usize> {
    const SHORT: usize = 16;
    match pattern.as_bytes() {
        bytes @ [first, ..] if bytes.len() <= SHORT => {
            let mut windows = text.as_bytes().windows(bytes.len());
            windows.position(|window| window[0] == *first && window.iter().eq(bytes))
        }
        _ => text.find(pattern),
    }
}

/// Finds `sub` from `start` on: how many characters lie before it, and the offset just after its
/// first character.
fn search(engine: &mut Engine, [text, sub, start, skipped, next]: [Cell; 5]) -> Result<bool> {
    let (start, rest) = rest_of(engine, text, start)?;
    let Some(at) = find(rest, rest_of(engine, sub, Cell::count(0))?.1) else {
        return Ok(false);
    };
    let (count, resume) = (rest[..at].chars().count(), start + at + bytes_of_chars(&rest[at..], 1));
    Ok(engine.unify(skipped, Cell::count(count))? && engine.unify(next, Cell::count(resume))?)
}

fn skip(engine: &mut Engine, [text, start, count, end]: [Cell; 4]) -> Result<bool> {
    let (start, rest) = rest_of(engine, text, start)?;
    let count = engine.count_arg(count)?;
    let reached = match start {
        0 => positions(engine, text, rest).offset(count),
        _ => start + bytes_of_chars(rest, count),
    };
    engine.unify(end, Cell::count(reached))
}

/// The part has the same form as the text.
fn slice(engine: &mut Engine, [text, start, length, sub]: [Cell; 4]) -> Result<bool> {
    let (start, rest) = rest_of(engine, text, start)?;
    let end = start + bytes_of_chars(rest, engine.count_arg(length)?);
    let form = if text.as_atom().is_some() { Form::Atom } else { Form::String };
    let found = engine.make_part(form, text, start..end)?;
    engine.unify(sub, found)
}
