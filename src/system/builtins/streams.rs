//! Naming, choosing and inspecting streams.

use super::files::{CONTENTS, EOF_ACTIONS, MODES, NEWLINES};
use crate::kernel::term::{Atom, Cell, Error, Result, atom};
use crate::system::builtins::arguments::{BOOLEANS, name_of};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Content, Input, Mode, Port, Position, StreamId, io_failure};

pub(super) const TABLE: &[Builtin] = builtins! {
    "current_input" / 1 => |engine, [stream]| is_current(engine, stream, engine.streams.current_input),
    "current_output" / 1 => |engine, [stream]| is_current(engine, stream, engine.streams.current_output),
    "set_input" / 1 => set_input,
    "set_output" / 1 => set_output,
    "flush_output" / 0 => |engine, []| flush_output(engine, None),
    "flush_output" / 1 => |engine, [stream]| flush_output(engine, Some(stream)),
    "ttyflush" / 0 => |engine, []| flush_output(engine, Some(atom::USER_OUTPUT.into())),
    "at_end_of_stream" / 0 => |engine, []| at_end_of_stream(engine, None),
    "at_end_of_stream" / 1 => |engine, [stream]| at_end_of_stream(engine, Some(stream)),
    "is_stream" / 1 => |engine, [stream]| Ok(engine.stream_arg(stream).is_ok()),
    "$stream_properties" / 3 as "stream_property" / 2 => stream_properties,
    "set_stream_position" / 2 => set_stream_position,
    "$set_end_of_stream" / 1 as "set_end_of_stream" / 1 => set_end_of_stream,
    "line_count" / 2 => |engine, args| measure(engine, args, |position| position.line),
    "line_position" / 2 => |engine, args| measure(engine, args, |position| position.column),
};

const POSITION: &str = "$stream_position";

/// A stream argument of `None` stands for the current input or output.
impl Engine {
    pub(super) fn stream_term(&mut self, id: StreamId) -> Cell {
        self.heap_mut().structure(atom::STREAM, [Cell::count(id.0)])
    }

    /// The stream that a stream term names, whether or not it is still open.
    fn as_stream(&self, cell: Cell) -> Option<StreamId> {
        let [number] = self.heap().matching(cell, atom::STREAM)?;
        number.as_int()?.try_into().ok().map(StreamId)
    }

    fn stream_named(&self, alias: Atom) -> Option<StreamId> {
        self.streams.aliased(alias).or_else(|| match self.text(alias) {
            "current_input" => Some(self.streams.current_input),
            "current_output" => Some(self.streams.current_output),
            _ => None,
        })
    }

    /// An open stream, given by its term or by an alias.
    pub(crate) fn stream_arg(&self, cell: Cell) -> Result<StreamId> {
        let found = match (self.deref(cell).as_atom(), self.as_stream(cell)) {
            (Some(alias), _) => self.stream_named(alias),
            (_, Some(id)) => self.streams.is_open(id).then_some(id),
            _ => return Err(self.domain_error("stream_or_alias", cell)),
        };
        found.ok_or(Error::Existence("stream", cell))
    }

    #[cold]
    fn refusal(
        &mut self,
        reason: &'static (&'static str, &'static str),
        given: Option<Cell>,
        id: StreamId,
    ) -> Error {
        Error::Permission(reason, given.unwrap_or_else(|| self.stream_term(id)))
    }

    /// An input stream, of the given content if that matters.
    #[inline]
    fn input_id(&mut self, given: Option<Cell>, content: Option<Content>) -> Result<StreamId> {
        let id = match given {
            None => self.streams.current_input,
            Some(cell) if cell == atom::USER.into() => StreamId::INPUT,
            Some(cell) => self.stream_arg(cell)?,
        };
        let stream = &self.streams[id];
        let reason = match (stream.content, content) {
            _ if stream.mode != Mode::Read => &("input", "stream"),
            (Content::Binary, Some(Content::Text)) => &("input", "binary_stream"),
            (Content::Text, Some(Content::Binary)) => &("input", "text_stream"),
            _ => return Ok(id),
        };
        Err(self.refusal(reason, given, id))
    }

    /// An input stream that may be read now.
    #[inline]
    pub(crate) fn input_arg(&mut self, given: Option<Cell>, content: Content) -> Result<StreamId> {
        self.readable_input(given, Some(content))
    }

    /// The same, of the given content only if that matters.
    #[inline]
    pub(super) fn readable_input(
        &mut self,
        given: Option<Cell>,
        content: Option<Content>,
    ) -> Result<StreamId> {
        let id = self.input_id(given, content)?;
        match self.streams.input(id)?.begin_read() {
            true => Ok(id),
            false => Err(self.refusal(&("input", "past_end_of_stream"), given, id)),
        }
    }

    /// An output stream, of the given content if that matters.
    #[inline]
    pub(crate) fn output_arg(
        &mut self,
        given: Option<Cell>,
        content: Option<Content>,
    ) -> Result<StreamId> {
        let id = match given {
            None => self.streams.current_output,
            Some(cell) if cell == atom::USER.into() => StreamId::OUTPUT,
            Some(cell) => self.stream_arg(cell)?,
        };
        let stream = &self.streams[id];
        let reason = match (stream.content, content) {
            _ if stream.mode == Mode::Read => &("output", "stream"),
            (Content::Binary, Some(Content::Text)) => &("output", "binary_stream"),
            (Content::Text, Some(Content::Binary)) => &("output", "text_stream"),
            _ => return Ok(id),
        };
        Err(self.refusal(reason, given, id))
    }

    pub(super) fn position_term(&mut self, position: Position) -> Cell {
        let parts = [position.chars, position.line, position.column, position.bytes];
        self.structure(POSITION, parts.map(Cell::count))
    }
}

/// A stream term, not an alias, of an open stream.
fn open_stream_arg(engine: &Engine, cell: Cell) -> Result<StreamId> {
    let id = engine.as_stream(cell).filter(|&id| engine.streams.is_open(id));
    id.ok_or(Error::Domain("stream", cell))
}

fn is_current(engine: &mut Engine, stream: Cell, current: StreamId) -> Result<bool> {
    if !stream.is_var() {
        return Ok(open_stream_arg(engine, stream)? == current);
    }
    let current = engine.stream_term(current);
    engine.unify(stream, current)
}

fn set_input(engine: &mut Engine, [stream]: [Cell; 1]) -> Result<bool> {
    engine.streams.current_input = engine.input_id(Some(stream), None)?;
    Ok(true)
}

fn set_output(engine: &mut Engine, [stream]: [Cell; 1]) -> Result<bool> {
    engine.streams.current_output = engine.output_arg(Some(stream), None)?;
    Ok(true)
}

fn flush_output(engine: &mut Engine, stream: Option<Cell>) -> Result<bool> {
    let id = engine.output_arg(stream, None)?;
    engine.streams.flush(id).map(|()| true)
}

fn at_end_of_stream(engine: &mut Engine, stream: Option<Cell>) -> Result<bool> {
    let id = stream.map_or(Ok(engine.streams.current_input), |cell| engine.stream_arg(cell))?;
    Ok(engine.streams[id].mode == Mode::Read && engine.streams.input(id)?.peek_byte()?.is_none())
}

fn measure(
    engine: &mut Engine,
    [stream, value]: [Cell; 2],
    part: fn(Position) -> usize,
) -> Result<bool> {
    let position = engine.streams[engine.stream_arg(stream)?].position();
    engine.unify(value, Cell::count(part(position)))
}

fn set_stream_position(engine: &mut Engine, [stream, position]: [Cell; 2]) -> Result<bool> {
    engine.bound_arg(position)?;
    let id = engine.stream_arg(stream)?;
    let name = engine.atoms_mut().intern(POSITION);
    let parts = engine.heap().matching(position, name);
    let parts = parts.map(|parts| {
        parts.map(|part| engine.count_arg(part).ok().filter(|_| part.as_int().is_some()))
    });
    let Some([Some(chars), Some(line), Some(column), Some(bytes)]) = parts else {
        return Err(Error::Domain("stream_position", position));
    };
    if !engine.streams[id].reposition {
        return Err(Error::Permission(&("reposition", "stream"), stream));
    }
    let position = Position { chars, line, column, bytes };
    engine.streams[id].seek(position).map_err(io_failure)?;
    Ok(true)
}

fn set_end_of_stream(engine: &mut Engine, [stream]: [Cell; 1]) -> Result<bool> {
    let id = engine.output_arg(Some(stream), None)?;
    engine.streams.flush(id)?;
    let is_cut = match &mut engine.streams[id].port {
        Port::Output(output) => output.truncate().is_ok(),
        Port::Input(_) => false,
    };
    is_cut.then_some(true).ok_or(Error::Permission(&("truncate", "stream"), stream))
}

const PROPERTIES: &[(&str, usize)] = &[
    ("input", 0),
    ("output", 0),
    ("file_name", 1),
    ("mode", 1),
    ("alias", 1),
    ("position", 1),
    ("end_of_stream", 1),
    ("eof_action", 1),
    ("reposition", 1),
    ("type", 1),
    ("encoding", 1),
    ("newline", 1),
];

fn end_of_stream(input: &mut Input) -> Result<&'static str> {
    Ok(match input.is_past_end() {
        true => "past",
        false if input.is_known_to_end()? => "at",
        false => "not",
    })
}

fn properties_of(engine: &mut Engine, id: StreamId) -> Result<Vec<Cell>> {
    let stream = &mut engine.streams[id];
    let (direction, encoding, newline, eof_action, end) = match &mut stream.port {
        Port::Input(input) => {
            let action = name_of(input.eof_action, EOF_ACTIONS);
            ("input", input.encoding, input.newline, action, Some(end_of_stream(input)?))
        }
        Port::Output(output) => ("output", output.encoding, output.newline, "reset", None),
    };
    let named = [
        ("file_name", stream.file_name.as_deref()),
        ("mode", Some(name_of(stream.mode, MODES))),
        ("end_of_stream", end),
        ("eof_action", Some(eof_action)),
        ("reposition", Some(name_of(stream.reposition, BOOLEANS))),
        ("type", Some(name_of(stream.content, CONTENTS))),
        ("encoding", (stream.content == Content::Text).then(|| encoding.name())),
        ("newline", (stream.content == Content::Text).then(|| name_of(newline, NEWLINES))),
    ];
    let mut values: Vec<(&str, Cell)> = (named.into_iter())
        .filter_map(|(name, value)| Some((name, engine.vm.atoms_mut().intern(value?).into())))
        .collect();
    let position = stream.position();
    values.extend(engine.streams.aliases_of(id).map(|alias| ("alias", alias.into())));
    values.push(("position", engine.position_term(position)));
    let mut properties = vec![engine.atom(direction)];
    properties.extend(values.into_iter().map(|(name, value)| engine.structure(name, [value])));
    Ok(properties)
}

/// The pairs that match `Stream-Property`.
fn stream_properties(engine: &mut Engine, [stream, property, pairs]: [Cell; 3]) -> Result<bool> {
    let ids = match stream.as_atom().and_then(|alias| engine.stream_named(alias)) {
        _ if stream.is_var() => engine.streams.ids().collect(),
        Some(id) => vec![id],
        None => vec![open_stream_arg(engine, stream)?],
    };
    let is_known = engine.heap().as_callable(property).is_some_and(|(functor, _)| {
        PROPERTIES.contains(&(engine.text(functor.name()), functor.arity()))
    });
    if !is_known && !property.is_var() {
        return Err(Error::Domain("stream_property", property));
    }
    let mut candidates = Vec::new();
    for id in ids {
        engine.heap().ensure_room(0)?;
        let term = if stream.is_var() { engine.stream_term(id) } else { stream };
        for property in properties_of(engine, id)? {
            candidates.push(engine.heap_mut().structure(atom::MINUS, [term, property]));
        }
    }
    let pattern = engine.heap_mut().structure(atom::MINUS, [stream, property]);
    let matches = engine.matches_among(pattern, candidates)?;
    engine.unify(pairs, matches)
}
