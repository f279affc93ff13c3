//! What the library needs of Rust.

use std::io::IsTerminal;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::strip_module;
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Parts;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Buffering, Output, Port, Stream, StreamId};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$home_module" / 2 => home_module,
    "$how_defined" / 3 => how_defined,
    "$library_clauses" / 2 => library_clauses,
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

/// For the predicate that a goal calls: the module that has its clauses, or `[]` unless running
/// the program's clauses is all that it does; and its `meta_predicate` declaration, or `[]`.
fn how_defined(m: &mut Engine, [goal, home, declaration]: [Cell; 3]) -> Result<bool> {
    let Some(id) = callee(m, goal)? else {
        return Ok(m.unify(home, Cell::NIL)? && m.unify(declaration, Cell::NIL)?);
    };
    let functor = m.database()[id].functor;
    let is_hosts = m.host.predicates.iter().any(|(own, _)| *own == functor);
    let is_transparent = m.borrows_context(id, strip_module(m.heap(), m.vm.context(), goal)?.0);
    let Parts { heap, database, .. } = m.vm.parts();
    let predicate = &database[id];
    let is_plain = predicate.has_clauses()
        && predicate.wrapper.is_none()
        && !is_transparent
        && !database.is_built_in(predicate.module)
        && !is_hosts;
    let module = if is_plain { predicate.module.0.into() } else { Cell::NIL };
    let head = predicate.meta.as_ref().map_or(Ok(Cell::NIL), |meta| heap.load(&meta.0))?;
    Ok(m.unify(home, module)? && m.unify(declaration, head)?)
}

/// The clauses of the predicate that a goal calls, which `clause/2` refuses for the library's.
fn library_clauses(m: &mut Engine, [goal, list]: [Cell; 2]) -> Result<bool> {
    let Some(id) = callee(m, goal)? else {
        return Ok(false);
    };
    let Parts { heap, database, .. } = m.vm.parts();
    let clauses = &database[id].clauses;
    let terms =
        clauses.slots().map(|slot| heap.load(&clauses[slot].record)).collect::<Result<_>>()?;
    m.unify_list(list, terms)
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
