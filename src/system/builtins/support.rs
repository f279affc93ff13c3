//! What the library needs of Rust.

use std::io::IsTerminal;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::strip_module;
use crate::kernel::term::{Cell, Result};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Buffering, Output, Port, Stream, StreamId};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$home_module" / 2 => home_module,
    "$null_stream" / 1 as "open_null_stream" / 1 => null_stream,
    "$has_keyboard" / 0 => |m, []| Ok(m.streams.read_key.is_some()),
    "$clear_screen" / 0 as "tty_clear" / 0 => clear_screen,
};

fn callee(m: &mut Engine, goal: Cell) -> Result<Option<PredicateId>> {
    let (module, goal) = strip_module(m.heap(), m.vm.context(), goal)?;
    Ok(m.lookup(module, m.callable_arg(goal)?))
}

/// The module whose predicate a goal would call. Fails if there is none.
fn home_module(m: &mut Engine, [goal, home]: [Cell; 2]) -> Result<bool> {
    match callee(m, goal)? {
        Some(id) => m.unify(home, m.database()[id].module.0.into()),
        None => Ok(false),
    }
}

fn null_stream(m: &mut Engine, [stream]: [Cell; 1]) -> Result<bool> {
    m.unbound_arg(stream)?;
    let output = Output::to_writer(Box::new(std::io::sink()), Buffering::Full);
    let id = m.streams.add(Stream::new(Port::Output(output)));
    let term = m.stream_term(id);
    m.unify(stream, term)
}

fn clear_screen(m: &mut Engine, []: [Cell; 0]) -> Result<bool> {
    if m.streams.read_key.is_some() && std::io::stdout().is_terminal() {
        m.streams.write(StreamId::OUTPUT, |output| output.put_bytes(b"\x1b[H\x1b[2J"))?;
        m.streams.flush(StreamId::OUTPUT)?;
    }
    Ok(true)
}
