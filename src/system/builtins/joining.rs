//! Joining texts, and splitting them at separators.

use compact_str::{CompactString, ToCompactString};

use crate::kernel::term::{Cell, Error, ListEnd, Result, Tag, View};
use crate::kernel::vm::Parts;
use crate::system::builtins::text::{Form, SHORT_TEXT};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$atom_concat" / 3 as "atom_concat" / 3 [pure] => |engine, args| concat(engine, args, Form::Atom),
    "$string_concat" / 3 as "string_concat" / 3 => |engine, args| concat(engine, args, Form::String),
    "$text_concat" / 3 as "text_concat" / 3 => text_concat,
    "atomic_list_concat" / 2 [pure] => atomic_list_concat,
    "atomic_list_concat" / 3 [pure] => atomic_list_concat_with,
    "split_string" / 4 => split_string,
};

/// Any two of the arguments give the third.
fn concat(engine: &mut Engine, [front, back, whole]: [Cell; 3], form: Form) -> Result<bool> {
    let text = |cell| engine.optional(cell, |engine, cell| engine.text_for(form, cell));
    let (unknown, found) = match (text(front)?, text(back)?, text(whole)?) {
        (Some(front), Some(back), Some(whole)) => {
            return Ok(whole.strip_prefix(&*front) == Some(&back));
        }
        (Some(front), Some(back), None) => {
            engine.heap().ensure_room(2 * (front.len() + back.len()))?;
            (whole, Some(CompactString::from(front) + &*back))
        }
        (Some(front), None, Some(whole)) => (back, whole.strip_prefix(&*front).map(Into::into)),
        (None, Some(back), Some(whole)) => (front, whole.strip_suffix(&*back).map(Into::into)),
        _ => return Err(Error::Instantiation),
    };
    found.map_or(Ok(false), |text| engine.unify_text(unknown, form, &text))
}

/// The result is a string if any argument is one, else a list if any is, else an atom.
fn text_concat(engine: &mut Engine, args: [Cell; 3]) -> Result<bool> {
    let is_string = |&cell: &Cell| matches!(engine.view(cell), View::String(_));
    let list = args.iter().find(|cell| cell.has(Tag::List));
    let form = match list.map(|&list| engine.heap().arg(engine.heap().node(list), 0)) {
        _ if args.iter().any(is_string) => Form::String,
        Some(first) if first.as_int().is_some() => Form::Codes,
        Some(_) => Form::Chars,
        None => Form::Atom,
    };
    let mut args = args;
    for arg in &mut args {
        if engine.heap().as_number(*arg).is_some() {
            let digits = engine.text_arg(*arg)?.into_owned();
            *arg = engine.make_text(form, &digits)?;
        }
    }
    concat(engine, args, form)
}

/// The joined text of a list, or `None` if it is not instantiated enough.
fn joined(engine: &Engine, list: Cell, separator: &str) -> Result<Option<String>> {
    let (mut text, mut complete, mut fault) = (String::with_capacity(SHORT_TEXT), true, None);
    let (limit, mut before) = (engine.text_limit(), "");
    let end = engine.heap().walk_list(list, |item| {
        if text.len() > limit {
            return fault = Some(Error::OUT_OF_MEMORY);
        }
        text.push_str(std::mem::replace(&mut before, separator));
        match item.as_int() {
            Some(value) => text.push_str(&value.to_compact_string()),
            None if item.is_var() => complete = false,
            None => match engine.atomic_text(item) {
                Some(part) => text.push_str(&part),
                None => fault = fault.or(Some(Error::Type("atomic", item))),
            },
        }
    });
    match (end, fault) {
        (ListEnd::Other(_), _) => Err(Error::Type("list", list)),
        (_, Some(error)) => Err(error),
        _ => Ok((complete && end == ListEnd::Nil).then_some(text)),
    }
}

fn atomic_arg(engine: &Engine, cell: Cell) -> Result<CompactString> {
    let text = engine.atomic_text(cell).map(CompactString::from);
    text.ok_or_else(|| engine.type_error("atomic", cell))
}

fn match_joined(engine: &mut Engine, whole: Cell, text: &str) -> Result<bool> {
    match whole.is_var() {
        true => engine.unify_text(whole, Form::Atom, text),
        false => Ok(atomic_arg(engine, whole)? == text),
    }
}

fn atomic_list_concat(engine: &mut Engine, [list, whole]: [Cell; 2]) -> Result<bool> {
    let text = joined(engine, list, "")?.ok_or(Error::Instantiation)?;
    match_joined(engine, whole, &text)
}

fn atomic_list_concat_with(engine: &mut Engine, [list, between, whole]: [Cell; 3]) -> Result<bool> {
    let separator = atomic_arg(engine, between)?;
    if let Some(text) = joined(engine, list, &separator)? {
        return match_joined(engine, whole, &text);
    }
    let text = atomic_arg(engine, whole)?;
    if separator.is_empty() {
        return Err(Error::Domain("non_empty_atom", between));
    }
    let Parts { heap, atoms, .. } = engine.vm.parts();
    let atom = |part| atoms.intern(part).into();
    let parts = match separator.parse::<char>() {
        // The search for a `char` is made for long texts.
        Ok(character) => heap.list(text.split([character]).map(atom))?,
        Err(_) => heap.list(text.split(&*separator).map(atom))?,
    };
    engine.unify(list, parts)
}

/// Padding is skipped before a separator is sought, so separators that also pad act as one. But a
/// separator straight after one that does not pad ends an empty part.
fn split_string(engine: &mut Engine, [text, separators, pad, list]: [Cell; 4]) -> Result<bool> {
    let text = engine.text_arg(text)?.into_owned();
    let separators: Vec<char> = engine.text_arg(separators)?.chars().collect();
    let pad: Vec<char> = engine.text_arg(pad)?.chars().collect();
    let mut parts = Vec::new();
    let mut rest = Some(text.trim_start_matches(&*pad).trim_end_matches(&*pad));
    while let Some(text) = rest {
        let split = text.split_once(&*separators);
        let part = split.map_or(text, |(part, _)| part);
        parts.push(engine.heap_mut().string(part.trim_end_matches(&*pad))?);
        rest = split.map(|(_, rest)| {
            let is_empty = rest.starts_with(&*separators) && !text[part.len()..].starts_with(&*pad);
            if is_empty { rest } else { rest.trim_start_matches(&*pad) }
        });
    }
    engine.unify_list(list, parts)
}
