//! Input and output of characters, codes, bytes and lines.

use std::io::IsTerminal;

use crate::kernel::arith::to_big;
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::builtins::text::{Form, code_of};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Content, Encoding, Input, StreamId};

use Advance::{Get, Peek};

pub(super) const TABLE: &[Builtin] = builtins! {
    "get_char" / 1 => |engine, [item]| next_char(engine, None, item, Get),
    "get_char" / 2 => |engine, [stream, item]| next_char(engine, Some(stream), item, Get),
    "peek_char" / 1 => |engine, [item]| next_char(engine, None, item, Peek),
    "peek_char" / 2 => |engine, [stream, item]| next_char(engine, Some(stream), item, Peek),
    "get_code" / 1 => |engine, [item]| next_code(engine, None, item, Get),
    "get_code" / 2 => |engine, [stream, item]| next_code(engine, Some(stream), item, Get),
    "peek_code" / 1 => |engine, [item]| next_code(engine, None, item, Peek),
    "peek_code" / 2 => |engine, [stream, item]| next_code(engine, Some(stream), item, Peek),
    "get_byte" / 1 => |engine, [item]| next_byte(engine, None, item, Get),
    "get_byte" / 2 => |engine, [stream, item]| next_byte(engine, Some(stream), item, Get),
    "peek_byte" / 1 => |engine, [item]| next_byte(engine, None, item, Peek),
    "peek_byte" / 2 => |engine, [stream, item]| next_byte(engine, Some(stream), item, Peek),
    "get0" / 1 => |engine, [item]| next_code(engine, None, item, Get),
    "get0" / 2 => |engine, [stream, item]| next_code(engine, Some(stream), item, Get),
    "get" / 1 => |engine, [item]| get_visible(engine, None, item),
    "get" / 2 => |engine, [stream, item]| get_visible(engine, Some(stream), item),
    "skip" / 1 => |engine, [item]| skip(engine, None, item),
    "skip" / 2 => |engine, [stream, item]| skip(engine, Some(stream), item),
    "put_char" / 1 => |engine, [item]| put(engine, None, engine.char_arg(item)?),
    "put_char" / 2 => |engine, [stream, item]| put(engine, Some(stream), engine.char_arg(item)?),
    "put_code" / 1 => |engine, [item]| put(engine, None, engine.code_arg(item)?),
    "put_code" / 2 => |engine, [stream, item]| put(engine, Some(stream), engine.code_arg(item)?),
    "put" / 1 => |engine, [item]| put_any(engine, None, item),
    "put" / 2 => |engine, [stream, item]| put_any(engine, Some(stream), item),
    "put_byte" / 1 => |engine, [item]| put_byte(engine, None, item),
    "put_byte" / 2 => |engine, [stream, item]| put_byte(engine, Some(stream), item),
    "nl" / 0 => |engine, []| put(engine, None, '\n'),
    "nl" / 1 => |engine, [stream]| put(engine, Some(stream), '\n'),
    "tab" / 1 => |engine, [count]| tab(engine, None, count),
    "tab" / 2 => |engine, [stream, count]| tab(engine, Some(stream), count),
    "$set_style" / 1 as "ansi_format" / 3 => set_style,
    "$read_line_to_string" / 2 as "read_line_to_string" / 2 => |engine, args| read_line(engine, args, Form::String),
    "$read_line_to_codes" / 2 as "read_line_to_codes" / 2 => |engine, args| read_line(engine, args, Form::Codes),
    "$read_rest" / 3 as "read_stream_to_codes" / 2 => read_rest,
    "read_string" / 3 => read_string,
    "read_string" / 5 => read_field,
};

const END: Cell = Cell::int(-1);

#[derive(Clone, Copy)]
enum Advance {
    Get,
    Peek,
}

fn read_char(engine: &mut Engine, stream: Option<Cell>, advance: Advance) -> Result<Option<char>> {
    let id = engine.input_arg(stream, Content::Text)?;
    let input = engine.streams.input(id)?;
    match advance {
        Get => input.get_char(),
        Peek => input.peek_char(),
    }
}

fn next_char(
    engine: &mut Engine,
    stream: Option<Cell>,
    item: Cell,
    advance: Advance,
) -> Result<bool> {
    if !item.is_var() && item != atom::END_OF_FILE.into() && engine.as_char(item).is_none() {
        return Err(Error::Type("in_character", item));
    }
    let character = read_char(engine, stream, advance)?;
    let name = character.map_or(atom::END_OF_FILE, |found| engine.atoms_mut().intern_char(found));
    engine.unify(item, name.into())
}

fn next_code(
    engine: &mut Engine,
    stream: Option<Cell>,
    item: Cell,
    advance: Advance,
) -> Result<bool> {
    if !item.is_var() && item != END && engine.code_arg(item).is_err() {
        engine.integer_arg(item)?;
        return Err(Error::Representation("in_character_code"));
    }
    let character = read_char(engine, stream, advance)?;
    engine.unify(item, character.map_or(END, code_of))
}

fn as_byte(cell: Cell) -> Option<u8> {
    cell.as_int()?.try_into().ok()
}

fn next_byte(
    engine: &mut Engine,
    stream: Option<Cell>,
    item: Cell,
    advance: Advance,
) -> Result<bool> {
    if !item.is_var() && item != END && as_byte(item).is_none() {
        return Err(Error::Type("in_byte", item));
    }
    let id = engine.input_arg(stream, Content::Binary)?;
    let input = engine.streams.input(id)?;
    let byte = match advance {
        Get => input.get_byte()?,
        Peek => input.peek_byte()?,
    };
    engine.unify(item, byte.map_or(END, |byte| Cell::int(byte.into())))
}

/// Reads up to and including the first character that is `wanted`.
fn find_char(
    engine: &mut Engine,
    stream: Option<Cell>,
    wanted: impl Fn(char) -> bool,
) -> Result<Option<char>> {
    loop {
        match read_char(engine, stream, Get)? {
            Some(character) if !wanted(character) => {}
            found => return Ok(found),
        }
    }
}

fn get_visible(engine: &mut Engine, stream: Option<Cell>, item: Cell) -> Result<bool> {
    let found = find_char(engine, stream, |character| character > ' ')?;
    engine.unify(item, found.map_or(END, code_of))
}

/// A character, or an expression such as `"a"` for its code, as Edinburgh Prolog has it.
fn edinburgh_char(engine: &mut Engine, item: Cell) -> Result<char> {
    if let Some(character) = engine.as_char(item) {
        return Ok(character);
    }
    let code = engine.evaluate(item)?;
    let code = engine.heap_mut().number(&code)?;
    engine.code_arg(code)
}

fn skip(engine: &mut Engine, stream: Option<Cell>, item: Cell) -> Result<bool> {
    let wanted = edinburgh_char(engine, item)?;
    find_char(engine, stream, |character| character == wanted).map(|_| true)
}

fn put(engine: &mut Engine, stream: Option<Cell>, character: char) -> Result<bool> {
    let id = engine.output_arg(stream, Some(Content::Text))?;
    (engine.streams).write(id, |output| output.put_char(character))?;
    Ok(true)
}

fn put_any(engine: &mut Engine, stream: Option<Cell>, item: Cell) -> Result<bool> {
    let character = edinburgh_char(engine, item)?;
    put(engine, stream, character)
}

fn put_byte(engine: &mut Engine, stream: Option<Cell>, item: Cell) -> Result<bool> {
    let byte = as_byte(item).ok_or_else(|| engine.type_error("byte", item))?;
    let id = engine.output_arg(stream, Some(Content::Binary))?;
    (engine.streams).write(id, |output| output.put_bytes(&[byte]))?;
    Ok(true)
}

fn tab(engine: &mut Engine, stream: Option<Cell>, count: Cell) -> Result<bool> {
    let id = engine.output_arg(stream, Some(Content::Text))?;
    let count = to_big(engine.evaluate(count)?, engine.heap_mut())?;
    let count = usize::try_from(count.max(0.into())).unwrap_or(usize::MAX);
    engine.heap().ensure_room(count)?;
    (engine.streams).write(id, |output| output.put_str(&" ".repeat(count)))?;
    Ok(true)
}

/// Sends an SGR code, which takes no column, if the output is the user's terminal.
fn set_style(engine: &mut Engine, [code]: [Cell; 1]) -> Result<bool> {
    let sequence = format!("\x1b[{}m", engine.count_arg(code)?);
    let streams = &mut engine.streams;
    if streams.current_output == StreamId::OUTPUT
        && streams.read_key.is_some()
        && std::io::stdout().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    {
        streams.write(StreamId::OUTPUT, |output| output.put_bytes(sequence.as_bytes()))?;
    }
    Ok(true)
}

/// Runs a read of text as one step. The bytes of a binary stream stand for the first characters.
fn read_text<T>(
    engine: &mut Engine,
    stream: Cell,
    read: impl FnOnce(&mut Input, usize) -> Result<T>,
) -> Result<T> {
    let id = engine.readable_input(Some(stream), None)?;
    let (is_binary, room) = (engine.streams[id].content == Content::Binary, engine.heap().room());
    let input = engine.streams.input(id)?;
    let encoding = input.encoding;
    if is_binary {
        input.encoding = Encoding::Latin1;
    }
    let outcome = input.atomically(|input| read(input, room));
    input.encoding = encoding;
    outcome
}

/// Reads up to one of `separators`, and that too. `None` in its place means the end, which itself
/// is read only if there is no text. The text may take `room` bytes.
fn read_until(input: &mut Input, separators: &str, room: usize) -> Result<(String, Option<char>)> {
    let mut text = String::new();
    if let &[separator] = separators.as_bytes() {
        input.take_until(&mut text, |bytes| memchr::memchr(separator, bytes), room)?;
    }
    while input.peek_char()?.is_some_and(|next| !separators.contains(next)) {
        text.extend(input.get_char()?);
        if text.len() > room {
            return Err(Error::OUT_OF_MEMORY);
        }
    }
    let is_read = text.is_empty() || input.peek_char()?.is_some();
    Ok((text, if is_read { input.get_char()? } else { None }))
}

/// Reads all that is left, and the end.
fn read_all(input: &mut Input, room: usize) -> Result<String> {
    let mut text = String::new();
    input.take_until(&mut text, |_| None, room)?;
    input.get_char()?;
    Ok(text)
}

fn read_rest(engine: &mut Engine, [stream, codes, tail]: [Cell; 3]) -> Result<bool> {
    let text = read_text(engine, stream, read_all)?;
    let list = engine.make_text_with_tail(Form::Codes, &text, tail)?;
    engine.unify(codes, list)
}

fn read_line(engine: &mut Engine, [stream, line]: [Cell; 2], form: Form) -> Result<bool> {
    match read_text(engine, stream, |input, room| read_until(input, "\n", room))? {
        (text, None) if text.is_empty() => engine.unify(line, atom::END_OF_FILE.into()),
        (text, _) => engine.unify_text(line, form, text.strip_suffix('\r').unwrap_or(&text)),
    }
}

fn read_string(engine: &mut Engine, [stream, length, string]: [Cell; 3]) -> Result<bool> {
    let wanted = engine.optional(length, Engine::count_arg)?;
    let text = read_text(engine, stream, |input, room| {
        let Some(wanted) = wanted else { return read_all(input, room) };
        let mut text = String::new();
        for _ in 0..wanted {
            match input.get_char()? {
                Some(_) if text.len() > room => return Err(Error::OUT_OF_MEMORY),
                Some(character) => text.push(character),
                None => break,
            }
        }
        Ok(text)
    })?;
    Ok((wanted.is_some() || engine.unify(length, Cell::count(text.chars().count()))?)
        && engine.unify_text(string, Form::String, &text)?)
}

fn read_field(
    engine: &mut Engine,
    [stream, separators, pad, separator, string]: [Cell; 5],
) -> Result<bool> {
    let separators = engine.text_arg(separators)?.into_owned();
    let pad: Vec<char> = engine.text_arg(pad)?.chars().collect();
    let (text, found) = read_text(engine, stream, |input, room| {
        while input.peek_char()?.is_some_and(|next| pad.contains(&next)) {
            input.get_char()?;
        }
        read_until(input, &separators, room)
    })?;
    Ok(engine.unify(separator, found.map_or(END, code_of))?
        && engine.unify_text(string, Form::String, text.trim_end_matches(&*pad))?)
}
