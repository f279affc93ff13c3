//! The errors of tabled calls, which name the tabled predicates.

use super::schedule::Position;
use super::tables::Tables;
use crate::kernel::compile::Module;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::extension::Context;

/// What a loop of tabled calls may not pass through.
#[derive(Clone, Copy)]
pub(super) enum Through {
    Negation,
    Aggregation,
    Cleanup,
    Coroutine,
    Limit,
}

pub(super) fn indicator(m: &mut Context, id: PredicateId) -> Result<Cell> {
    let (module, functor) = (m.database()[id].module, m.database()[id].functor);
    let indicator = m.heap_mut().indicator(functor)?;
    if module == Module::USER || m.database().is_built_in(module) {
        return Ok(indicator);
    }
    m.heap_mut().structure(atom::COLON, [module.0.into(), indicator])
}

/// The ball for `error`, as raised by a tabled predicate.
#[cold]
pub(super) fn ball(m: &mut Context, id: PredicateId, error: Error) -> Result<Cell> {
    let functor = m.database()[id].functor;
    let name = m.atoms().text(functor.name()).to_owned();
    m.ball(error, Some((&name, functor.arity())))
}

fn thrown(ball: Result<Cell>) -> Error {
    ball.map_or_else(|error| error, Error::Ball)
}

#[cold]
pub(super) fn blame(m: &mut Context, id: PredicateId, error: Error) -> Error {
    thrown(ball(m, id, error))
}

/// The library has called a step of evaluation out of turn.
#[cold]
pub(super) fn no_table() -> Error {
    Error::Existence("table", Cell::NIL)
}

/// `permission_error(loop_through, Obstacle, Predicates)`, for the tables from `source` up.
#[cold]
pub(super) fn loop_error(
    m: &mut Context,
    tables: &Tables,
    source: Position,
    through: Through,
) -> Error {
    let what = match through {
        Through::Negation => &("loop_through", "negation"),
        Through::Aggregation => &("loop_through", "aggregation"),
        Through::Cleanup => &("loop_through", "cleanup"),
        Through::Coroutine => &("loop_through", "coroutine"),
        Through::Limit => &("loop_through", "limit"),
    };
    let (members, mut seen) = (tables.schedule.component(source), rustc_hash::FxHashSet::default());
    let ids = members.iter().map(|member| tables.catalogue.declaration(member.table).id);
    let ids: Vec<_> = ids.filter(|&id| seen.insert(id)).collect();
    let indicators: Result<Vec<_>> = ids.iter().map(|&id| indicator(m, id)).collect();
    let list = indicators.and_then(|indicators| m.heap_mut().list(indicators));
    let first = tables.catalogue.declaration(tables.schedule[source].table).id;
    thrown(list.and_then(|list| ball(m, first, Error::Permission(what, list))))
}

/// `permission_error(merge, undefined_answer, Predicate)`.
#[cold]
pub(super) fn undefined_in_moded_table(m: &mut Context, id: PredicateId) -> Error {
    let error = indicator(m, id).map(|it| Error::Permission(&("merge", "undefined_answer"), it));
    thrown(error.and_then(|error| ball(m, id, error)))
}

/// `error(resource_error(memory), context(Predicate, table_space))`.
#[cold]
pub(super) fn out_of_table_space(m: &mut Context, id: PredicateId) -> Error {
    let mut build = || {
        let (context, memory) = ([indicator(m, id)?, m.atom("table_space")], m.atom("memory"));
        let error = [m.structure("resource_error", [memory])?, m.structure("context", context)?];
        m.heap_mut().structure(atom::ERROR, error)
    };
    thrown(build())
}
