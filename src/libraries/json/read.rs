//! Reading one JSON value, as RFC 8259 defines it, and with comments. It reads no further than
//! the value.

use super::{Constants, MAX_DEPTH, constants_arg};
use crate::kernel::term::{Atom, Cell, Error, Number, Result, atom};
use crate::system::builtins::text::Form;
use crate::system::extension::Context;
use crate::system::stream::{Input, Position};

/// `'$json_read'(+Stream, +Constants, +Form, +Extent, -Term)`. Extent is a pair. Its first part
/// is `whole` if nothing may follow the value, and its second `optional` to fail if there is none.
pub(super) fn read(
    cx: &mut Context,
    [stream, constants, form, extent, term]: [Cell; 5],
) -> Result<bool> {
    let (constants, form) = (constants_arg(cx, constants)?, cx.choice(form, Form::NAMES));
    let extent = cx.compound_arg(extent)?;
    let is = |index, name| cx.atom_text(cx.heap().arg(extent, index)) == Some(name);
    let (is_whole, is_optional) = (is(0, "whole"), is(1, "optional"));
    let value = cx.with_input(stream, |cx, input| {
        let (object, form) = (cx.intern("json"), form.unwrap_or(Form::Atom));
        let (text, items) = (String::new(), Vec::new());
        let mut reader =
            Reader { cx: cx.reborrow(), input, stream, constants, form, object, text, items };
        let value = reader.document(is_optional, is_whole);
        value.map_err(|error| match error {
            Error::Representation("character") => reader.here("illegal_encoding"),
            _ => error,
        })
    })?;
    value.map_or(Ok(false), |value| cx.unify(term, value))
}

struct Reader<'a> {
    cx: Context<'a>,
    input: &'a mut Input,
    stream: Cell,
    constants: Constants,
    form: Form,
    /// The name `json`.
    object: Atom,
    /// The string, number or word that is being read.
    text: String,
    /// The items so far of each array and object that is open.
    items: Vec<Cell>,
}

impl Reader<'_> {
    fn document(&mut self, is_optional: bool, is_whole: bool) -> Result<Option<Cell>> {
        if self.input.position().bytes == 0 {
            self.input.guess_unicode_encoding()?;
        }
        if self.next_token()?.is_none() && is_optional {
            return Ok(None);
        }
        let value = self.value(0)?;
        match is_whole && self.next_token()?.is_some() {
            true => Err(self.here("text_after_value")),
            false => Ok(Some(value)),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Cell> {
        self.cx.tick(8)?;
        match self.next_token()? {
            Some('[' | '{') if depth == MAX_DEPTH => Err(self.here("too_deep")),
            Some('[') => self.sequence(']', "illegal_array", |reader| reader.value(depth + 1)),
            Some('{') => {
                let pairs =
                    self.sequence('}', "illegal_object", |reader| reader.pair(depth + 1))?;
                self.cx.heap_mut().structure(self.object, [pairs])
            }
            Some('"') => self.string(self.form),
            Some('-' | '0'..='9') => self.number(),
            Some('t' | 'f' | 'n') => self.constant(),
            _ => Err(self.unexpected("illegal_json")),
        }
    }

    /// The list of the items between an opening bracket and `closer`.
    fn sequence(
        &mut self,
        closer: char,
        fault: &str,
        item: impl Fn(&mut Self) -> Result<Cell>,
    ) -> Result<Cell> {
        let first = self.items.len();
        self.input.get_char()?;
        while self.next_token()? != Some(closer) {
            if self.items.len() > first {
                let comma = self.input.position();
                self.expect(',', fault)?;
                if self.next_token()? == Some(closer) {
                    return Err(self.error("trailing_comma", comma));
                }
            }
            let item = item(self)?;
            self.cx.heap().ensure_room(size_of_val(&self.items[..]))?;
            self.items.push(item);
        }
        self.input.get_char()?;
        self.cx.heap_mut().list(self.items.drain(first..))
    }

    fn pair(&mut self, depth: usize) -> Result<Cell> {
        if self.next_token()? != Some('"') {
            return Err(self.unexpected("name_expected"));
        }
        let name = self.string(Form::Atom)?;
        self.expect(':', "colon_expected")?;
        let value = self.value(depth)?;
        self.cx.heap_mut().structure(atom::EQUALS, [name, value])
    }

    fn constant(&mut self) -> Result<Cell> {
        let start = self.word()?;
        let found = self.constants.iter().find(|constant| constant.0 == self.text);
        found.map(|constant| constant.1).ok_or_else(|| self.error("illegal_json", start))
    }

    fn number(&mut self) -> Result<Cell> {
        let start = self.word()?;
        let digits = self.text.strip_prefix('-').unwrap_or(&self.text);
        let rest = digits.trim_start_matches(|next: char| next.is_ascii_digit());
        let whole = &digits[..digits.len() - rest.len()];
        let starts_with_digit = |text: &str| text.starts_with(|first: char| first.is_ascii_digit());
        let value = match rest {
            _ if whole.is_empty() || (whole.starts_with('0') && whole != "0") => None,
            "" => (self.text.parse().ok().map(Number::Int))
                .or_else(|| self.text.parse::<dashu_int::IBig>().ok().map(Number::from)),
            _ if !rest.strip_prefix('.').is_none_or(starts_with_digit) => None,
            _ => self.text.parse().ok().filter(|value: &f64| value.is_finite()).map(Number::Float),
        };
        let value = value.ok_or_else(|| self.error("illegal_number", start))?;
        self.cx.heap_mut().number(&value)
    }

    /// Reads the characters of a number or a constant, and gives the place where they start.
    fn word(&mut self) -> Result<Position> {
        let start = self.input.position();
        let ends = |byte: &u8| !byte.is_ascii_alphanumeric() && !b"+-.".contains(byte);
        self.text.clear();
        self.input.take_until(
            &mut self.text,
            |bytes| bytes.iter().position(ends),
            self.cx.heap().room(),
        )?;
        Ok(start)
    }

    fn string(&mut self, form: Form) -> Result<Cell> {
        let (start, room) = (self.input.position(), self.cx.heap().room());
        let is_special = |byte: &u8| matches!(byte, b'"' | b'\\' | ..b' ');
        self.input.get_char()?;
        self.text.clear();
        loop {
            match self.input.take_until(
                &mut self.text,
                |bytes| bytes.iter().position(is_special),
                room,
            )? {
                Some('"') => break,
                Some('\\') => {
                    let character = self.escape()?;
                    self.text.push(character);
                }
                None | Some('\n' | '\r') => return Err(self.error("unterminated_string", start)),
                Some(_) => return Err(self.here("control_character")),
            }
        }
        self.input.get_char()?;
        self.cx.tick(self.text.len() / 8)?;
        self.cx.make_text(form, &self.text)
    }

    fn escape(&mut self) -> Result<char> {
        let start = self.input.position();
        let first = self.escaped_unit()?;
        let second = match first {
            0xD800..0xDC00 if self.input.peek_char()? == Some('\\') => Some(self.escaped_unit()?),
            _ => None,
        };
        let character = char::decode_utf16([first].into_iter().chain(second)).next();
        character.and_then(|it| it.ok()).ok_or_else(|| self.error("lone_surrogate", start))
    }

    /// The unit of UTF-16 that a backslash and what follows it stand for.
    fn escaped_unit(&mut self) -> Result<u16> {
        let start = self.input.position();
        self.input.get_char()?;
        let unit = match self.input.get_char()? {
            Some(plain @ ('"' | '\\' | '/')) => Some(plain as u16),
            Some('b') => Some(0x08),
            Some('t') => Some(0x09),
            Some('n') => Some(0x0A),
            Some('f') => Some(0x0C),
            Some('r') => Some(0x0D),
            Some('u') => (0..4).try_fold(Some(0), |unit: Option<u16>, _| {
                let digit = self.input.get_char()?.and_then(|digit| digit.to_digit(16));
                Result::Ok(unit.zip(digit).map(|(unit, digit)| 16 * unit + digit as u16))
            })?,
            _ => None,
        };
        unit.ok_or_else(|| self.error("illegal_string_escape", start))
    }

    /// Skips layout and comments, and gives the next character without taking it.
    fn next_token(&mut self) -> Result<Option<char>> {
        loop {
            match self.input.peek_char()? {
                Some(' ' | '\t' | '\n' | '\r') => _ = self.input.get_char()?,
                Some('/') => self.comment()?,
                next => return Ok(next),
            }
            self.cx.tick(1)?;
        }
    }

    fn comment(&mut self) -> Result<()> {
        let start = self.input.position();
        self.input.get_char()?;
        let (kind, mut last) = (self.input.get_char()?, None);
        loop {
            self.cx.tick(1)?;
            match (kind, last, self.input.get_char()?) {
                (Some('/'), _, None | Some('\n' | '\r')) | (Some('*'), Some('*'), Some('/')) => {
                    return Ok(());
                }
                (Some('/' | '*'), _, next @ Some(_)) => last = next,
                _ => return Err(self.error("illegal_comment", start)),
            }
        }
    }

    fn expect(&mut self, wanted: char, fault: &str) -> Result<()> {
        match self.next_token()? == Some(wanted) {
            true => self.input.get_char().map(drop),
            false => Err(self.unexpected(fault)),
        }
    }

    /// The error for the next character, which is `fault` unless something more exact applies.
    fn unexpected(&mut self, fault: &str) -> Error {
        match self.input.peek_char() {
            Ok(None) => self.here("unexpected_end_of_file"),
            Ok(Some('\'')) => self.here("single_quotes"),
            _ => self.here(fault),
        }
    }

    fn here(&mut self, fault: &str) -> Error {
        self.error(fault, self.input.position())
    }

    #[cold]
    fn error(&mut self, fault: &str, at: Position) -> Error {
        let (cx, stream) = (&mut self.cx, self.stream);
        let mut build = || {
            let file = cx.stream_arg(stream).ok().and_then(|id| cx.streams[id].file_name.clone());
            let (kind, source) = file.map_or(("stream", stream), |name| ("file", cx.atom(&name)));
            let [line, column, chars] = [at.line, at.column, at.chars].map(Cell::count);
            let (place, name) =
                (cx.structure(kind, [source, line, column, chars])?, cx.atom(fault));
            let cause = cx.structure("json", [name])?;
            let formal = cx.structure("syntax_error", [cause])?;
            cx.structure("error", [formal, place])
        };
        build().map_or_else(|error| error, Error::Ball)
    }
}
