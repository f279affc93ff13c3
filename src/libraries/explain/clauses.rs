//! The program's clauses, static ones too, as terms for an interpreter.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Module, Origin};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::extension::Context;

/// What `goal` calls from `module`: `built_in`, `library`, `tabled`, `unknown`, or
/// `program(Home, Head)`, where `Head` is the goal as that predicate receives it.
pub(super) fn callee(m: &mut Context, [module, goal, callee]: [Cell; 3]) -> Result<bool> {
    let (module, functor) = (Module(m.atom_arg(module)?), m.callable_arg(goal)?);
    let kind = match m.lookup(module, functor).map(|id| (id, m.database()[id].module)) {
        None => m.atom("unknown"),
        Some((_, Module::SYSTEM)) => m.atom("built_in"),
        Some((_, home)) if m.database().is_built_in(home) => m.atom("library"),
        Some(_) if m.host.predicates.iter().any(|(own, _)| *own == functor) => m.atom("built_in"),
        Some((id, _)) if m.database()[id].wrapper.is_some() => m.atom("tabled"),
        Some((id, home)) => {
            let head = as_received(m, id, module, goal)?;
            m.structure("program", [home.0.into(), head])?
        }
    };
    m.unify(callee, kind)
}

/// Gives the meta-arguments of `goal` their module.
fn as_received(m: &mut Context, id: PredicateId, module: Module, goal: Cell) -> Result<Cell> {
    let Some(positions) = m.database()[id].meta.as_ref().map(|meta| meta.1.clone()) else {
        return Ok(goal);
    };
    let node = m.compound_arg(goal)?;
    let mut args = m.heap().args(node).to_vec();
    for position in positions {
        if m.heap().matching::<2>(args[position], atom::COLON).is_none() {
            args[position] = m.heap_mut().structure(atom::COLON, [module.0.into(), args[position]])?;
        }
    }
    m.heap_mut().compound(node.name(), &args)
}

/// A list of `clause(Number, Origin, Head, Body)` for the predicate of `goal`. `which` is `all`,
/// one clause's number, or `matching` for those that a call would try.
pub(super) fn stored_clauses(
    m: &mut Context,
    [module, goal, which, list]: [Cell; 4],
) -> Result<bool> {
    let Some(id) = m.lookup(Module(m.atom_arg(module)?), m.callable_arg(goal)?) else {
        return m.unify(list, Cell::NIL);
    };
    let chosen = if m.atom_text(which) == Some("matching") {
        m.matching_clauses(id, goal)
    } else {
        let all = (1..).zip(m.database()[id].clauses.slots());
        match m.count_arg(which) {
            Ok(wanted) => all.skip(wanted.saturating_sub(1)).take(1).collect(),
            Err(_) => all.collect(),
        }
    };
    let mut terms = Vec::with_capacity(chosen.len());
    for (number, slot) in chosen {
        let clause = &m.database()[id].clauses[slot];
        let (Origin { file, offset }, is_rule) = (clause.origin, clause.is_rule());
        let term = m.load_clause(id, slot)?;
        let parts = m.heap().matching(term, atom::NECK).filter(|_| is_rule);
        let [head, body] = parts.unwrap_or([term, atom::TRUE.into()]);
        let origin = [file.0, offset].map(|number| Cell::int(number.into()));
        let origin = m.heap_mut().structure(atom::MINUS, origin)?;
        terms.push(m.structure("clause", [Cell::count(number), origin, head, body])?);
    }
    m.unify_list(list, terms)
}

/// The `Origin` of a term that [`stored_clauses`] made.
pub(super) fn origin_arg(m: &Context, origin: Cell) -> Result<Origin> {
    let [file, offset] =
        m.heap().matching(origin, atom::MINUS).ok_or(Error::Type("pair", origin))?;
    Ok(Origin { file: FileId(m.count_arg(file)? as u32), offset: m.count_arg(offset)? as u32 })
}

/// What `call/1` would run for `term`.
pub(super) fn as_body(m: &mut Context, [term, body]: [Cell; 2]) -> Result<bool> {
    let converted = m.as_body(term)?;
    m.unify(body, converted)
}
