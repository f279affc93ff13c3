//! The terminal, and the steps that `prolog/lib/messages.pl` needs.

use crate::kernel::term::{Cell, Result, atom};
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::report::{Message, Severity};
use crate::system::stream::StreamId;

pub(super) const TABLE: &[Builtin] = builtins! {
    "prompt" / 2 => |m, [old, new]| {
        let usual = m.streams.prompts.with(|prompts| prompts.usual.clone());
        if !m.unify_text(old, Form::Atom, &usual)? {
            return Ok(false);
        }
        let text = m.name_arg(new)?.into_owned();
        m.streams.prompts.with(|prompts| prompts.usual = text);
        Ok(true)
    },
    "prompt1" / 1 => |m, [text]| {
        let text = m.text_arg(text)?.into_owned();
        m.streams.prompts.with(|prompts| prompts.next = Some(text));
        Ok(true)
    },
    "$abort" / 0 => |m, []| {
        m.abort();
        Ok(true)
    },
    "get_single_char" / 1 => get_single_char,
    "$error_sentence" / 2 => |m, [ball, text]| {
        let sentence = m.describe(ball).text;
        m.unify_text(text, Form::Atom, &sentence)
    },
    "$print_message" / 2 as "print_message" / 2 => print_message,
};

/// At a terminal, it neither waits for Enter nor echoes.
fn get_single_char(m: &mut Engine, [code]: [Cell; 1]) -> Result<bool> {
    let read_key = m.streams.read_key;
    let input = m.streams.input(StreamId::INPUT)?;
    let key = read_key.map_or_else(|| input.get_char(), |read_key| Ok(read_key()))?;
    m.unify(code, Cell::int(key.map_or(-1, |key| u32::from(key).into())))
}

/// `content` is an error term, or the text itself.
fn print_message(m: &mut Engine, [kind, content]: [Cell; 2]) -> Result<bool> {
    let severity = if kind == atom::ERROR.into() { Severity::Error } else { Severity::Warning };
    let message = match m.atom_text(content) {
        Some(text) => Message::new(severity, text.trim_end()),
        None => Message { severity, ..m.describe(content) },
    };
    m.emit(&message.at(m.loading.location()));
    Ok(true)
}
