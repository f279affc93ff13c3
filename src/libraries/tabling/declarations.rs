//! Tabling a predicate and ceasing to, and finding and abolishing its tables.

use super::evaluation::{arguments, predicate_arg, table_arg};
use super::names::Names;
use super::tables::{Declaration, Merge, TableId, Tables};
use super::terms::{Shape, Terms, Word};
use crate::kernel::compile::{Module, strip_module};
use crate::kernel::database::Definition;
use crate::kernel::term::{Cell, Error, Functor, Result, atom};
use crate::system::extension::Context;

/// Sends the calls of `head` to the clause `wrapper`, in which `predicate` is to stand for their
/// tables and a goal named `worker` for their clauses. `modes` are those of the moded arguments.
pub(super) fn declare(m: &mut Context, tables: &mut Tables, args: [Cell; 6]) -> Result<bool> {
    let [head, modes, is_incremental, predicate, worker, wrapper] = args;
    let library = m.vm.context();
    let (module, head) = strip_module(m.heap(), Module::USER, head)?;
    let functor = m.callable_arg(head)?;
    let (id, worker) = (m.own_predicate(module, functor)?, m.atom_arg(worker)?);
    let modes = m.list_arg(modes)?;
    let merge = match modes.first().filter(|_| modes.len() == 1).and_then(|&it| m.atom_text(it)) {
        Some("first") => Merge::First,
        Some("min") => Merge::Min,
        Some("max") => Merge::Max,
        _ => Merge::Other,
    };
    tables.names = Names::new(|name| m.intern_static(name));
    let declared = Declaration { id, worker, moded: modes.len(), merge };
    let number = tables.catalogue.declare(declared, functor.arity());
    m.unify(predicate, Cell::count(number.index()))?;

    let worker = m.database_mut().entry(library, Functor::new(worker, functor.arity()));
    m.database_mut().define(worker, Definition::Unwrapped(id));
    let wrapper = m.define_by(library, wrapper)?;
    m.database_mut().wrap(id, Some(wrapper));
    if m.as_bool(is_incremental) == Some(true) {
        m.database_mut().watch(id);
    }
    Ok(true)
}

/// The number for the tables of a predicate of the library itself, which has no wrapper. Those
/// tables are incremental, so that they pass on the changes to what their goals call.
pub(super) fn own(
    m: &mut Context,
    tables: &mut Tables,
    [head, predicate]: [Cell; 2],
) -> Result<bool> {
    let functor = m.callable_arg(head)?;
    let id =
        m.database().visible(m.vm.context(), functor).ok_or(Error::Existence("procedure", head))?;
    let number = tables.catalogue.numbers.get(&id).copied().unwrap_or_else(|| {
        tables.names = Names::new(|name| m.intern_static(name));
        m.database_mut().watch(id);
        let declared = Declaration { id, worker: functor.name(), moded: 0, merge: Merge::Other };
        tables.catalogue.declare(declared, functor.arity())
    });
    m.unify(predicate, Cell::count(number.index()))
}

pub(super) fn undeclare(
    m: &mut Context,
    tables: &mut Tables,
    [predicate]: [Cell; 1],
) -> Result<bool> {
    let predicate = predicate_arg(tables, predicate)?;
    let (id, database) = (tables.catalogue[predicate].declared.id, m.database_mut());
    database.wrap(id, None);
    database[id].is_watched &= database[id].definition == Definition::Dynamic;
    tables.abolish(tables.catalogue.tables_of(predicate).collect());
    tables.tidy(&m.vm);
    Ok(true)
}

/// The predicate and the call for a tabled goal that has no modes.
pub(super) fn callee(
    m: &mut Context,
    tables: &mut Tables,
    [goal, predicate, call]: [Cell; 3],
) -> Result<bool> {
    let Ok((module, head)) = strip_module(m.heap(), Module::USER, goal) else { return Ok(false) };
    let id =
        m.heap().as_callable(head).and_then(|(functor, _)| m.database().visible(module, functor));
    let id = id.filter(|&id| m.database()[id].wrapper.is_some());
    let number = id.and_then(|id| tables.catalogue.numbers.get(&id).copied());
    let Some(number) = number.filter(|&it| tables.catalogue[it].declared.moded == 0) else {
        return Ok(false);
    };
    let mut args = smallvec::SmallVec::<[_; 8]>::from(arguments(m.heap(), head));
    let meta = m.database()[tables.catalogue[number].declared.id].meta.as_ref();
    for position in meta.map(|meta| meta.1.clone()).unwrap_or_default() {
        let (home, plain) = strip_module(m.heap(), module, args[position])?;
        args[position] = m.heap_mut().structure(atom::COLON, [home.0.into(), plain])?;
    }
    let goal = m.heap_mut().compound(tables.catalogue[number].declared.worker, &args)?;
    Ok(m.unify(predicate, Cell::count(number.index()))? && m.unify(call, goal)?)
}

/// Whether two rows of terms unify, unless only binding their variables would tell.
fn unifies(terms: &Terms, pattern: &[Word], call: &[Word]) -> Option<bool> {
    const MOST_PAIRS: usize = 1000;
    let (mut pending, mut seen, mut is_certain) = (Vec::new(), [0_u64; 2], true);
    pending.extend(pattern.iter().copied().zip(call.iter().copied()));
    for _ in 0..MOST_PAIRS {
        let Some((left, right)) = pending.pop() else { return is_certain.then_some(true) };
        let mut has_variable = false;
        for (word, seen) in [left, right].into_iter().zip(&mut seen) {
            if let Shape::Variable(number) = word.shape() {
                is_certain &= *seen >> (number % 64) & 1 == 0;
                (*seen, has_variable) = (*seen | 1 << (number % 64), true);
            }
        }
        match (terms.parts(left), terms.parts(right)) {
            _ if has_variable || (left == right && left.is_ground()) => {}
            _ if left.is_ground() && right.is_ground() => return Some(false),
            (Some((name, left)), Some((other, right))) if name == other => {
                pending.extend(left.iter().copied().zip(right.iter().copied()));
            }
            _ => return Some(false),
        }
    }
    None
}

/// Lists the tables of a predicate whose calls unify with `pattern`, and those whose calls may.
pub(super) fn calls(m: &mut Context, tables: &mut Tables, args: [Cell; 4]) -> Result<bool> {
    let [predicate, pattern, certain, possible] = args;
    let predicate = predicate_arg(tables, predicate)?;
    tables.take_changes(m);
    tables.sweeping.note_litter();
    let (mut transfer, mut lists) = (tables.store.transfer(&m.vm), [Vec::new(), Vec::new()]);
    let is_stored = transfer.store(&m.vm, arguments(m.heap(), pattern)).is_ok();
    for table in tables.catalogue.tables_of(predicate) {
        m.tick(4)?;
        match is_stored
            .then(|| unifies(transfer.terms, transfer.row, tables.catalogue.call(table)))
            .flatten()
        {
            Some(false) => {}
            verdict => lists[usize::from(verdict.is_none())].push(table.to_cell()),
        }
    }
    let [certain_tables, possible_tables] = lists;
    Ok(m.unify_list(certain, certain_tables)? && m.unify_list(possible, possible_tables)?)
}

/// Unifies the arguments of `call` with those of a table's call. It fails if the table has gone.
pub(super) fn call_of(
    m: &mut Context,
    tables: &mut Tables,
    [predicate, table, call]: [Cell; 3],
) -> Result<bool> {
    let (predicate, catalogue) = (predicate_arg(tables, predicate)?, &tables.catalogue);
    let table = table_arg(tables, table).ok();
    let Some(table) =
        table.filter(|&it| catalogue.is_current(it) && catalogue[it].predicate == predicate)
    else {
        return Ok(false);
    };
    let mut transfer = tables.store.transfer(&m.vm);
    transfer.load(m, catalogue.call(table))?;
    let name = m.callable_arg(call)?.name();
    let found = m.heap_mut().compound(name, transfer.loaded)?;
    m.unify(call, found)
}

/// The table of a variant of `call`.
pub(super) fn table_of(
    m: &mut Context,
    tables: &mut Tables,
    [predicate, call, table]: [Cell; 3],
) -> Result<bool> {
    let predicate = predicate_arg(tables, predicate)?;
    tables.take_changes(m);
    tables.sweeping.note_litter();
    let mut transfer = tables.store.transfer(&m.vm);
    let stored = transfer.store(&m.vm, arguments(m.heap(), call));
    m.tick(transfer.cells_read)?;
    match stored.ok().and_then(|()| tables.catalogue.find(predicate, transfer.row)) {
        Some((_, found)) if tables.catalogue.is_current(found) => m.unify(table, found.to_cell()),
        _ => Ok(false),
    }
}

pub(super) fn abolish(m: &mut Context, tables: &mut Tables, [list]: [Cell; 1]) -> Result<bool> {
    let items = m.list_arg(list)?;
    let listed = items.iter().filter_map(|&table| table_arg(tables, m.deref(table)).ok());
    tables.abolish(listed.collect::<super::list::List<TableId>>());
    tables.tidy(&m.vm);
    Ok(true)
}

pub(super) fn abolish_all(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    tables.abolish_all();
    tables.tidy(&m.vm);
    Ok(true)
}
