//! Where text can go: to a stream, or into a term such as `atom(A)`.

use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Content, Output, Port, Stream, StreamId};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$open_capture" / 2 as "with_output_to" / 2 => open_capture,
    "$captured" / 2 as "with_output_to" / 2 => captured,
};

#[derive(Clone, Copy)]
pub(super) enum Sink {
    Stream(StreamId),
    Term { form: Form, target: Cell, tail: Cell },
}

impl Engine {
    pub(super) fn sink_arg(&mut self, cell: Cell) -> Result<Sink> {
        let node = self.heap().as_compound(cell);
        let Some(node) = node.filter(|node| node.name() != atom::STREAM) else {
            return (self.output_arg(Some(cell), Some(Content::Text))).map(Sink::Stream);
        };
        let form = self.choice(node.name().into(), Form::NAMES);
        let (form, target, tail) = match (form, self.heap().args(node)) {
            (Some(form), &[target]) => (form, target, Cell::NIL),
            (Some(form @ (Form::Codes | Form::Chars)), &[target, tail]) => (form, target, tail),
            _ => return Err(Error::Domain("output_sink", cell)),
        };
        Ok(Sink::Term { form, target, tail })
    }

    pub(super) fn deliver(&mut self, sink: Sink, text: &str) -> Result<bool> {
        match sink {
            Sink::Stream(id) => {
                (self.streams.write(id, |output| output.put_str(text))).map(|()| true)
            }
            Sink::Term { form, target, tail } => {
                let term = self.make_text_with_tail(form, text, tail)?;
                self.unify(target, term)
            }
        }
    }
}

/// Checks the sink, and opens a stream that writes to memory.
fn open_capture(engine: &mut Engine, [sink, stream]: [Cell; 2]) -> Result<bool> {
    engine.sink_arg(sink)?;
    let output = Output::to_memory(engine.text_limit());
    let id = engine.streams.add(Stream::new(Port::Output(output)));
    let term = engine.stream_term(id);
    engine.unify(stream, term)
}

fn captured(engine: &mut Engine, [stream, sink]: [Cell; 2]) -> Result<bool> {
    let (id, sink) = (engine.stream_arg(stream)?, engine.sink_arg(sink)?);
    let Port::Output(output) = &mut engine.streams[id].port else {
        return Ok(false);
    };
    let text = output.take_text();
    engine.deliver(sink, &text)
}
