//! Opening and closing streams, and the file system.

use std::io;
use std::path::Path;

use crate::kernel::term::{Atom, Cell, Error, Result, View, atom};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{
    Buffering, Change, Content, Encoding, EofAction, Handle, Input, Kind, Mode, Newline, Output,
    Port, Stream, StreamId, io_failure,
};

pub(super) const TABLE: &[Builtin] = builtins! {
    "open" / 3 => |engine, [file, mode, stream]| open(engine, [file, mode, stream, Cell::NIL]),
    "open" / 4 => open,
    "$open_temporary" / 4 as "tmp_file_stream" / 3 => open_temporary,
    "open_string" / 2 => open_string,
    "close" / 1 => |engine, [stream]| close(engine, [stream, Cell::NIL]),
    "close" / 2 => close,
    "set_stream" / 2 => set_stream,
    "exists_file" / 1 => |engine, [file]| is_of_kind(engine, file, Kind::File),
    "exists_directory" / 1 => |engine, [file]| is_of_kind(engine, file, Kind::Directory),
    "delete_file" / 1 => delete_file,
};

pub(super) const MODES: &[(&str, Mode)] = &[
    ("read", Mode::Read),
    ("write", Mode::Write),
    ("append", Mode::Append),
    ("update", Mode::Update),
];
pub(super) const NEWLINES: &[(&str, Newline)] =
    &[("posix", Newline::Posix), ("dos", Newline::Dos), ("detect", Newline::Detect)];
pub(super) const CONTENTS: &[(&str, Content)] =
    &[("text", Content::Text), ("binary", Content::Binary)];
pub(super) const EOF_ACTIONS: &[(&str, EofAction)] =
    &[("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
const BUFFERINGS: &[(&str, Buffering)] =
    &[("full", Buffering::Full), ("line", Buffering::Line), ("false", Buffering::None)];

/// Every predicate that touches the file system gets its path here.
pub(super) fn path_arg(engine: &Engine, file: Cell) -> Result<String> {
    let name = file_name_arg(engine, file)?;
    engine.streams.check_file_access(file).map(|()| name)
}

/// The name of a file, as mere text.
pub(super) fn file_name_arg(engine: &Engine, file: Cell) -> Result<String> {
    let path = match engine.view(file) {
        View::Int(_) | View::Big(_) | View::Rational(_) | View::Float(_) => None,
        _ => engine.text_arg(file).ok(),
    };
    let path = path.filter(|path| !path.contains(char::is_control));
    Ok(path.ok_or_else(|| engine.domain_error("source_sink", file))?.into_owned())
}

pub(super) fn file_failure(error: &io::Error, refusal: &'static (&str, &str), file: Cell) -> Error {
    /// `ENFILE` and `EMFILE`, which have no `ErrorKind`.
    const TOO_MANY_FILES: [Option<i32>; 2] = [Some(23), Some(24)];
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Error::Existence(refusal.1, file),
        _ if cfg!(unix) && TOO_MANY_FILES.contains(&error.raw_os_error()) => {
            Error::Resource("open_files")
        }
        _ => Error::Permission(refusal, file),
    }
}

#[derive(Default)]
struct Options {
    content: Option<Content>,
    eof_action: Option<EofAction>,
    encoding: Option<Encoding>,
    newline: Option<Newline>,
    buffering: Option<Buffering>,
    reposition: Option<bool>,
    byte_order_mark: Option<bool>,
    aliases: Vec<Atom>,
}

impl Options {
    fn parse(engine: &Engine, list: Cell) -> Result<Self> {
        let mut options = Self::default();
        for option in engine.options_arg(list, "stream_option")? {
            let value = option.value;
            match engine.text(option.name) {
                "type" => options.content = Some(option.require(engine.choice(value, CONTENTS))?),
                "eof_action" => {
                    options.eof_action = Some(option.require(engine.choice(value, EOF_ACTIONS))?)
                }
                "encoding" => {
                    let encoding = engine.atom_text(value).and_then(Encoding::named);
                    options.encoding =
                        Some(option.require(encoding.filter(|it| it.suits_streams()))?)
                }
                "newline" => {
                    options.newline = Some(option.require(engine.choice(value, NEWLINES))?)
                }
                "buffer" => {
                    options.buffering = Some(option.require(engine.choice(value, BUFFERINGS))?)
                }
                "reposition" => options.reposition = Some(option.require(engine.as_bool(value))?),
                "bom" => options.byte_order_mark = Some(option.require(engine.as_bool(value))?),
                "alias" => options.aliases.push(option.require(value.as_atom())?),
                _ => return Err(option.invalid),
            }
        }
        Ok(options)
    }

    fn check_aliases(&self, engine: &mut Engine) -> Result<()> {
        match (self.aliases.iter()).find(|&&alias| engine.streams.aliased(alias).is_some()) {
            Some(&alias) => Err(refused_option(engine, "alias", alias.into())),
            None => Ok(()),
        }
    }

    /// An option that could have no effect on a stream of this kind, and the reason.
    fn conflict(&self, mode: Mode, content: Content) -> Option<(&'static str, &'static str)> {
        const BINARY: &str = "a binary stream holds bytes, not text";
        let has_mark = !self.encoding.unwrap_or_default().byte_order_mark().is_empty();
        let wants_mark = self.byte_order_mark == Some(true);
        Some(match content {
            Content::Binary if self.encoding.is_some_and(|it| it != Encoding::Latin1) => {
                ("encoding", BINARY)
            }
            Content::Binary if self.newline.is_some_and(|it| it != Newline::Posix) => {
                ("newline", BINARY)
            }
            Content::Binary if wants_mark => ("bom", BINARY),
            _ if mode == Mode::Read => return None,
            _ if self.newline == Some(Newline::Detect) => {
                ("newline", "only input can detect its newlines")
            }
            _ if wants_mark && !has_mark => ("bom", "this encoding has no byte-order mark"),
            _ => return None,
        })
    }

    /// Applies those options that can change while a stream is open.
    fn configure(&self, stream: &mut Stream) {
        stream.content = self.content.unwrap_or(stream.content);
        match &mut stream.port {
            Port::Input(input) => {
                input.encoding = self.encoding.unwrap_or(input.encoding);
                input.newline = self.newline.unwrap_or(input.newline);
                input.eof_action = self.eof_action.unwrap_or(input.eof_action);
            }
            Port::Output(output) => {
                output.encoding = self.encoding.unwrap_or(output.encoding);
                output.newline = self.newline.unwrap_or(output.newline);
                output.buffering = self.buffering.unwrap_or(output.buffering);
            }
        }
    }

    fn register_aliases(&self, engine: &mut Engine, id: StreamId) {
        for &alias in &self.aliases {
            engine.streams.add_alias(engine.vm.atoms_mut().pin(alias), id);
        }
    }
}

fn refused_option(engine: &mut Engine, name: &str, value: Cell) -> Error {
    Error::Permission(&("open", "source_sink"), engine.structure(name, [value]))
}

/// The permission error of `predicate` for an option that cannot take effect, with the reason.
fn useless_option(
    engine: &mut Engine,
    predicate: (&str, usize),
    option: Cell,
    reason: &str,
) -> Error {
    let parts = [engine.atom("apply"), engine.atom("stream_option"), option];
    let formal = engine.structure("permission_error", parts);
    let (name, reason) = (engine.atom(predicate.0), engine.atom(reason));
    let place = engine.heap_mut().structure(atom::SLASH, [name, Cell::count(predicate.1)]);
    let context = engine.structure("context", [place, reason]);
    Error::Ball(engine.heap_mut().structure(atom::ERROR, [formal, context]))
}

/// Checks the options for a file that is about to be opened.
fn check_options(engine: &mut Engine, list: Cell, options: &Options, mode: Mode) -> Result<()> {
    if let Some((name, reason)) = options.conflict(mode, options.content.unwrap_or(Content::Text)) {
        let is_it = |term: &Cell| {
            engine.heap().as_compound(*term).is_some_and(|node| engine.text(node.name()) == name)
        };
        let option = engine.list_arg(list)?.into_iter().rfind(is_it).unwrap_or(list);
        return Err(useless_option(engine, ("open", 4), option, reason));
    }
    options.check_aliases(engine)
}

fn is_of_kind(engine: &Engine, file: Cell, kind: Kind) -> Result<bool> {
    Ok(engine.streams.files.kind(path_arg(engine, file)?) == Some(kind))
}

fn open(engine: &mut Engine, [file, mode, term, list]: [Cell; 4]) -> Result<bool> {
    engine.bound_arg(file)?;
    engine.atom_arg(mode)?;
    let options = Options::parse(engine, list)?;
    engine.unbound_arg(term)?;
    let path = path_arg(engine, file)?;
    let mode = (engine.choice(mode, MODES)).ok_or(Error::Domain("io_mode", mode))?;
    check_options(engine, list, &options, mode)?;
    let facts = engine.streams.files.facts(Path::new(&path)).ok();
    let is_regular = facts.is_none_or(|facts| facts.kind == Kind::File);
    if options.reposition == Some(true) && (!is_regular || mode == Mode::Append) {
        return Err(refused_option(engine, "reposition", atom::TRUE.into()));
    }
    let handle = (engine.streams.files.open(Path::new(&path), mode))
        .map_err(|error| file_failure(&error, &("open", "source_sink"), file))?;
    let offset = facts.filter(|_| mode == Mode::Append).map_or(0, |facts| facts.size as usize);
    add_file(engine, Opened { path, mode, handle, is_regular, offset }, &options, term)
}

/// Opens a new temporary file whose name ends in `suffix`.
fn open_temporary(engine: &mut Engine, [suffix, list, file, term]: [Cell; 4]) -> Result<bool> {
    let (ending, options) = (path_arg(engine, suffix)?, Options::parse(engine, list)?);
    if ending.contains(std::path::is_separator) {
        return Err(Error::Domain("file_extension", suffix));
    }
    engine.unbound_arg(file)?;
    engine.unbound_arg(term)?;
    check_options(engine, list, &options, Mode::Write)?;
    let (path, handle) = (engine.streams.files.create_temporary(&ending))
        .map_err(|error| file_failure(&error, &("create", "temporary_file"), suffix))?;
    let path = path.to_string_lossy().into_owned();
    let name = engine.atom(&path);
    let opened = Opened { path, mode: Mode::Write, handle, is_regular: true, offset: 0 };
    Ok(add_file(engine, opened, &options, term)? && engine.unify(file, name)?)
}

struct Opened {
    path: String,
    mode: Mode,
    handle: Handle,
    is_regular: bool,
    /// The byte at which writing starts.
    offset: usize,
}

/// Makes a stream of an open file.
fn add_file(engine: &mut Engine, file: Opened, options: &Options, term: Cell) -> Result<bool> {
    let Opened { path, mode, handle, is_regular, offset } = file;
    let can_seek = is_regular && matches!(handle, Handle::File(_) | Handle::Bytes(_));
    if options.reposition == Some(true) && !can_seek {
        return Err(refused_option(engine, "reposition", atom::TRUE.into()));
    }
    let bytes = if let Handle::Bytes(content) = &handle { content.len() } else { 0 };
    if bytes > 0 {
        engine.ensure_program_room(bytes)?;
    }
    let port = match mode {
        Mode::Read => Input::from_handle(handle).map(Port::Input),
        _ => Output::to_handle(handle, offset).map(Port::Output),
    };
    let mut stream = Stream {
        port: port.map_err(io_failure)?,
        mode,
        content: Content::Text,
        file_name: Some(path),
        reposition: options.reposition.unwrap_or(can_seek && mode != Mode::Append),
        bytes,
    };
    options.configure(&mut stream);
    match (&mut stream.port, options.byte_order_mark) {
        _ if stream.content == Content::Binary || offset > 0 => {}
        (Port::Input(input), asked) => {
            let is_unicode = !input.encoding.byte_order_mark().is_empty();
            if asked.unwrap_or(is_regular && is_unicode) {
                input.detect_encoding()?;
            }
        }
        (Port::Output(output), Some(true)) => {
            (output.put_bytes(output.encoding.byte_order_mark())).map_err(io_failure)?;
        }
        (Port::Output(_), _) => {}
    }
    let id = engine.streams.add(stream);
    options.register_aliases(engine, id);
    let stream = engine.stream_term(id);
    engine.unify(term, stream)
}

fn open_string(engine: &mut Engine, [text, term]: [Cell; 2]) -> Result<bool> {
    let stream = Stream::from_text(engine.text_arg(text)?.into_owned());
    engine.unbound_arg(term)?;
    engine.ensure_program_room(stream.bytes)?;
    let id = engine.streams.add(stream);
    let stream = engine.stream_term(id);
    engine.unify(term, stream)
}

fn set_stream(engine: &mut Engine, [stream, option]: [Cell; 2]) -> Result<bool> {
    let id = engine.stream_arg(stream)?;
    let list = engine.heap_mut().cons(option, Cell::NIL);
    let mut options = Options::parse(engine, list)?;
    if options.reposition.or(options.byte_order_mark).is_some() {
        return Err(Error::Permission(&("modify", "stream_option"), option));
    }
    // To give a binary stream an encoding is to say that text follows.
    let value = engine.heap().as_compound(option).map(|node| engine.heap().arg(node, 0));
    if options.encoding.is_some() && value.and_then(|it| engine.atom_text(it)) != Some("octet") {
        options.content = Some(Content::Text);
    }
    let target = &engine.streams[id];
    let is_captured = matches!(&target.port, Port::Output(output) if output.limit().is_some());
    let reason = match options.conflict(target.mode, options.content.unwrap_or(target.content)) {
        _ if is_captured && options.encoding.is_some_and(|it| it != Encoding::Utf8) => {
            Some("captured output is text, and is never encoded")
        }
        conflict => conflict.map(|(_, reason)| reason),
    };
    if let Some(reason) = reason {
        return Err(useless_option(engine, ("set_stream", 2), option, reason));
    }
    options.check_aliases(engine)?;
    options.configure(&mut engine.streams[id]);
    options.register_aliases(engine, id);
    Ok(true)
}

fn close(engine: &mut Engine, [stream, options]: [Cell; 2]) -> Result<bool> {
    engine.bound_arg(stream)?;
    let mut force = false;
    for option in engine.options_arg(options, "close_option")? {
        match engine.text(option.name) {
            "force" => force = option.require(engine.as_bool(option.value))?,
            _ => return Err(option.invalid),
        }
    }
    let id = engine.stream_arg(stream)?;
    let flushed = engine.streams.flush(id);
    engine.streams.remove(id);
    if force { Ok(true) } else { flushed.map(|()| true) }
}

fn delete_file(engine: &mut Engine, [file]: [Cell; 1]) -> Result<bool> {
    (engine.streams.files.change(Change::RemoveFile(Path::new(&path_arg(engine, file)?))))
        .map_err(|error| file_failure(&error, &("delete", "file"), file))?;
    Ok(true)
}
