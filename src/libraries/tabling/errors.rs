//! The errors of tabled calls, which name the tabled predicates, and the memory limit.

use super::schedule::Position;
use super::tables::Tables;
use crate::kernel::compile::Module;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::vm::continuation::Obstacle;
use crate::system::extension::Context;

/// Rows and nodes are numbered in 32 bits.
const MOST_BYTES: u64 = 16 << 30;

fn indicator(m: &mut Context, id: PredicateId) -> Result<Cell> {
    let (module, functor) = (m.database()[id].module, m.database()[id].functor);
    let indicator = m.heap_mut().indicator(functor)?;
    match module {
        Module::USER => Ok(indicator),
        _ => m.heap_mut().structure(atom::COLON, [module.0.into(), indicator]),
    }
}

/// `error`, as raised by a tabled predicate.
#[cold]
pub(super) fn blame(m: &mut Context, id: PredicateId, error: Error) -> Error {
    let functor = m.database()[id].functor;
    let name = m.atoms().text(functor.name()).to_owned();
    m.ball(error, Some((&name, functor.arity()))).map_or_else(|error| error, Error::Ball)
}

/// `permission_error(loop_through, Obstacle, Predicates)`.
#[cold]
pub(super) fn loop_error(
    m: &mut Context,
    tables: &Tables,
    source: Position,
    obstacle: Obstacle,
) -> Error {
    let what = match obstacle {
        Obstacle::Negation => &("loop_through", "negation"),
        Obstacle::Aggregation => &("loop_through", "aggregation"),
        Obstacle::Cleanup => &("loop_through", "cleanup"),
        Obstacle::Coroutine => &("loop_through", "coroutine"),
    };
    let mut ids = Vec::new();
    for incomplete in tables.schedule.component(source) {
        let id = tables.predicate(incomplete.table).id;
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    let indicators: Result<Vec<_>> = ids.iter().map(|&id| indicator(m, id)).collect();
    match indicators.and_then(|indicators| m.heap_mut().list(indicators)) {
        Ok(list) => blame(m, ids[0], Error::Permission(what, list)),
        Err(error) => error,
    }
}

/// Frees what is due, and fails if the tables are too large. It may renumber every stored term.
#[inline]
pub(super) fn check_room(m: &mut Context, tables: &mut Tables, culprit: impl Fn(&Tables) -> PredicateId) -> Result<()> {
    if tables.size() < tables.checkpoint && !is_swollen(m, tables) {
        return Ok(());
    }
    let culprit = culprit(tables);
    make_room(m, tables, culprit)
}

/// Sharing lets `nat(s(N)) :- nat(N)` take quadratic time in linear space, and so run for days.
/// So the incomplete tables must also fit as they would be without it.
#[inline]
fn is_swollen(m: &Context, tables: &Tables) -> bool {
    tables.schedule.cells_read > m.heap().limit_bytes() / Cell::SIZE
}

#[cold]
fn make_room(m: &mut Context, tables: &mut Tables, culprit: PredicateId) -> Result<()> {
    // The frames count too, so that an endless chain of new calls ends here and is named.
    let [_, frames, _] = m.vm.stack_sizes();
    for urgent in [false, true] {
        tables.tidy(&m.vm, urgent);
        let bytes = tables.size();
        if m.ensure_program_room(frames).is_ok() && !is_swollen(m, tables) && (bytes as u64) < MOST_BYTES {
            tables.checkpoint = bytes + (m.heap().limit_bytes() / 64).min(1 << 16);
            return Ok(());
        }
    }
    tables.sweep_from(0);
    let (culprit, space) = (indicator(m, culprit)?, m.atom("table_space"));
    let memory = m.atom("memory");
    let error = [m.structure("resource_error", [memory])?, m.structure("context", [culprit, space])?];
    Err(Error::Ball(m.heap_mut().structure(atom::ERROR, error)?))
}
