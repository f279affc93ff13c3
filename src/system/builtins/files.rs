//! Opening and closing streams, and the file system.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use crate::kernel::term::{Atom, Cell, Error, Result, View, atom};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{
    Buffering, Content, Encoding, EofAction, Input, Mode, Output, Port, Stream, StreamId,
    io_failure,
};

pub(super) const TABLE: &[Builtin] = builtins! {
    "open" / 3 => |engine, [file, mode, stream]| open(engine, [file, mode, stream, Cell::NIL]),
    "open" / 4 => open,
    "open_string" / 2 => open_string,
    "close" / 1 => |engine, [stream]| close(engine, [stream, Cell::NIL]),
    "close" / 2 => close,
    "set_stream" / 2 => set_stream,
    "exists_file" / 1 => |engine, [file]| Ok(Path::new(&path_arg(engine, file)?).is_file()),
    "exists_directory" / 1 => |engine, [file]| Ok(Path::new(&path_arg(engine, file)?).is_dir()),
    "delete_file" / 1 => delete_file,
};

pub(super) const MODES: &[(&str, Mode)] =
    &[("read", Mode::Read), ("write", Mode::Write), ("append", Mode::Append)];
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
        View::Int(_) | View::Big(_) | View::Float(_) => None,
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

    /// Applies those options that can change while a stream is open.
    fn configure(&self, stream: &mut Stream) {
        stream.content = self.content.unwrap_or(stream.content);
        match &mut stream.port {
            Port::Input(input) => {
                input.encoding = self.encoding.unwrap_or(input.encoding);
                input.eof_action = self.eof_action.unwrap_or(input.eof_action);
            }
            // Text that is captured in memory stays in UTF-8.
            Port::Output(output) if output.limit().is_some() => {}
            Port::Output(output) => {
                output.encoding = self.encoding.unwrap_or(output.encoding);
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

fn open_file(path: &str, mode: Mode) -> io::Result<File> {
    match mode {
        Mode::Read if Path::new(path).is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Mode::Read => File::open(path),
        Mode::Write => File::create(path),
        Mode::Append => File::options().append(true).create(true).open(path),
    }
}

fn open(engine: &mut Engine, [file, mode, term, options]: [Cell; 4]) -> Result<bool> {
    engine.bound_arg(file)?;
    engine.atom_arg(mode)?;
    let options = Options::parse(engine, options)?;
    engine.unbound_arg(term)?;
    let path = path_arg(engine, file)?;
    let mode = (engine.choice(mode, MODES)).ok_or(Error::Domain("io_mode", mode))?;
    options.check_aliases(engine)?;
    let is_regular = fs::metadata(&path).ok().is_none_or(|data| data.is_file());
    let can_reposition = is_regular && mode != Mode::Append;
    if options.reposition == Some(true) && !can_reposition {
        return Err(refused_option(engine, "reposition", atom::TRUE.into()));
    }
    let handle = open_file(&path, mode)
        .map_err(|error| file_failure(&error, &("open", "source_sink"), file))?;
    let mut stream = Stream {
        port: match mode {
            Mode::Read => Port::Input(Input::from_file(handle, EofAction::EofCode)),
            _ => Port::Output(Output::to_file(handle, Buffering::Full)),
        },
        mode,
        content: Content::Text,
        file_name: Some(path),
        reposition: options.reposition.unwrap_or(can_reposition),
        bytes: 0,
    };
    options.configure(&mut stream);
    let is_at_start = stream.content == Content::Text && stream.position().bytes == 0;
    match (&mut stream.port, options.byte_order_mark) {
        _ if !is_at_start => {}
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
    let options = Options::parse(engine, list)?;
    if options.reposition.or(options.byte_order_mark).is_some() {
        return Err(Error::Permission(&("modify", "stream_option"), option));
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
    fs::remove_file(path_arg(engine, file)?)
        .map_err(|error| file_failure(&error, &("delete", "file"), file))?;
    Ok(true)
}
