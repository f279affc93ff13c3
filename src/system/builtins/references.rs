//! References to clauses, for `prolog/lib/references.pl`.

use super::database::assert;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::strip_module;
use crate::kernel::database::{ClauseRef, Slot};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::vm::{Access, Parts};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$assert" / 2 as "assert" / 2 => |m, args| assert_named(m, args, false),
    "$assertz" / 2 as "assertz" / 2 => |m, args| assert_named(m, args, false),
    "$asserta" / 2 as "asserta" / 2 => |m, args| assert_named(m, args, true),
    "$erase" / 1 as "erase" / 1 => erase,
    "$referenced_clause" / 4 as "clause" / 3 => referenced_clause,
    "$instance" / 4 as "instance" / 2 => referenced_clause,
    "$clause_number" / 4 as "nth_clause" / 3 => clause_number,
    "$nth_clause" / 3 as "nth_clause" / 3 => nth_clause,
    "$clause_references" / 2 as "nth_clause" / 3 => clause_references,
};

fn assert_named(m: &mut Engine, [clause, reference]: [Cell; 2], at_front: bool) -> Result<bool> {
    m.unbound_arg(reference)?;
    let id = assert(m, clause, at_front)?;
    let term = m.database().newest_reference(id).to_term(m.heap_mut());
    m.unify(reference, term)
}

/// The clause that a reference names. Whatever its name would not give, a reference does not.
fn clause_arg(m: &mut Engine, term: Cell, access: Access) -> Result<(PredicateId, Slot)> {
    let reference = ClauseRef::from_term(m.heap(), term);
    let reference = reference.ok_or_else(|| m.type_error("db_reference", term))?;
    let missing = Error::Existence("db_reference", term);
    let (id, slot) = m.database().referent(reference).ok_or(missing)?;
    let (module, functor) = (m.database()[id].module, m.database()[id].functor);
    match m.vm.existing_predicate(module, functor, access)? {
        Some(named) if named == id => Ok((id, slot)),
        _ => Err(missing),
    }
}

fn erase(m: &mut Engine, [reference]: [Cell; 1]) -> Result<bool> {
    let (id, slot) = clause_arg(m, reference, Access::Modify)?;
    m.database_mut().erase_clause(id, slot);
    m.vm.compact_if_due(id);
    Ok(true)
}

fn referenced_clause(m: &mut Engine, [reference, module, head, body]: [Cell; 4]) -> Result<bool> {
    let (id, slot) = clause_arg(m, reference, m.vm.reading_access())?;
    let Parts { heap, database, .. } = m.vm.parts();
    let term = heap.load(&database[id].clauses[slot].record)?;
    let parts = m.heap().matching(term, atom::NECK).unwrap_or([term, atom::TRUE.into()]);
    let home = m.database()[id].module.0.into();
    Ok(m.unify(module, home)? && m.unify(head, parts[0])? && m.unify(body, parts[1])?)
}

/// `head` is the most general one of the clause's predicate.
fn clause_number(m: &mut Engine, [reference, module, head, number]: [Cell; 4]) -> Result<bool> {
    m.optional(number, Engine::integer_arg)?;
    let (id, slot) = clause_arg(m, reference, Access::Read)?;
    let predicate = &m.database()[id];
    let earlier = predicate.clauses.slots().take_while(|&other| other != slot).count();
    let (home, functor) = (predicate.module.0.into(), predicate.functor);
    let general = m.heap_mut().skeleton(functor.name(), functor.arity())?;
    Ok(m.unify(module, home)?
        && m.unify(head, general)?
        && m.unify(number, Cell::count(earlier + 1))?)
}

fn predicate_arg(m: &mut Engine, head: Cell) -> Result<Option<PredicateId>> {
    let (module, head) = strip_module(m.heap(), m.vm.context(), head)?;
    m.vm.existing_predicate(module, m.callable_arg(head)?, Access::Read)
}

fn nth_clause(m: &mut Engine, [head, number, reference]: [Cell; 3]) -> Result<bool> {
    let earlier = usize::try_from(m.integer_arg(number)?.saturating_sub(1)).ok();
    let found = predicate_arg(m, head)?.and_then(|id| {
        Some(m.database().reference(id, m.database()[id].clauses.slots().nth(earlier?)?))
    });
    let term = found.map(|found| found.to_term(m.heap_mut()));
    term.map_or(Ok(false), |term| m.unify(reference, term))
}

fn clause_references(m: &mut Engine, [head, list]: [Cell; 2]) -> Result<bool> {
    const CELLS_EACH: usize = 5;
    let Some(id) = predicate_arg(m, head)? else {
        return Ok(false);
    };
    let slots = m.database()[id].clauses.slots();
    let references: Vec<_> = slots.map(|slot| m.database().reference(id, slot)).collect();
    m.heap().ensure_room(references.len() * CELLS_EACH * Cell::SIZE)?;
    let terms = references.into_iter().map(|reference| reference.to_term(m.heap_mut())).collect();
    m.unify_list(list, terms)
}
