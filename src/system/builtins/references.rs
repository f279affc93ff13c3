//! References to clauses, for `prolog/lib/references.pl`.

use rustc_hash::FxHashMap;

use super::database::{Asserted, assert};
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::strip_module;
use crate::kernel::database::{ClauseRef, Slot};
use crate::kernel::syntax::{TokenKind, Tokens};
use crate::kernel::term::{Cell, Error, Heap, Result, atom};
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
    "$listed_clause" / 3 as "listing" / 1 => listed_clause,
};

fn assert_named(m: &mut Engine, [clause, reference]: [Cell; 2], at_front: bool) -> Result<bool> {
    m.unbound_arg(reference)?;
    let added = match assert(m, clause, at_front)? {
        Asserted::Newest(id) => m.database().newest_reference(id),
        Asserted::Rule(reference) => reference,
    };
    let term = added.to_term(m.heap_mut());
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

/// The clause referred to, and `Name = Variable` for each variable that its source names.
fn listed_clause(m: &mut Engine, [reference, clause, names]: [Cell; 3]) -> Result<bool> {
    let (id, slot) = clause_arg(m, reference, Access::Read)?;
    let Parts { heap, atoms, database } = m.vm.parts();
    let stored = &database[id].clauses[slot];
    let term = heap.load(&stored.record)?;
    let source = database.files.get(stored.origin.file).filter(|_| heap.is_acyclic(term));
    let named = source
        .and_then(|file| written_names(heap, term, &file.text, stored.origin.offset as usize));
    let named = named.unwrap_or_default();
    heap.ensure_room(3 * Cell::SIZE * named.len())?;
    let equation =
        |(name, variable)| heap.structure(atom::EQUALS, [atoms.intern(name).into(), variable]);
    let equations = named.into_iter().map(equation).collect();
    Ok(m.unify(clause, term)? && m.unify_list(names, equations)?)
}

/// The variables of a clause by their names in the text at `start`, if that has the same variables
/// in the same order. After an expansion it seldom has.
fn written_names<'t>(
    heap: &Heap,
    clause: Cell,
    text: &'t str,
    start: usize,
) -> Option<FxHashMap<&'t str, Cell>> {
    let tokens = Tokens::new(text, start, true).take_while(|token| token.kind != TokenKind::End);
    let mut written = tokens.filter(|token| token.kind == TokenKind::Variable);
    let (mut names, mut variables) = (FxHashMap::default(), FxHashMap::default());
    let mut pending = vec![clause];
    while let Some(cell) = pending.pop().map(|cell| heap.deref(cell)) {
        pending.extend(heap.as_callable(cell).map_or(&[][..], |(_, args)| args).iter().rev());
        if cell.is_var() {
            let name = &text[written.next()?.span.range()];
            let is_consistent = match names.insert(cell, name) {
                Some(earlier) => earlier == name && name != "_",
                None => name == "_" || variables.insert(name, cell).is_none(),
            };
            is_consistent.then_some(())?;
        }
    }
    written.next().is_none().then_some(variables)
}
