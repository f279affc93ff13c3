//! Tabling a predicate and ceasing to, and finding and abolishing its tables.

use super::evaluation::{Names, arguments, number, start, table_arg};
use super::tables::{Merge, Tables};
use super::terms::Word;
use crate::kernel::compile::{Module, strip_module};
use crate::kernel::database::Definition;
use crate::kernel::term::{Cell, Functor, Result, atom};
use crate::system::extension::Context;

/// Sends the calls of `head` to the clause `wrapper`, in which `predicate` is to stand for their
/// tables and a goal named `worker` for their clauses. `modes` are those of the moded arguments.
pub(super) fn declare(
    m: &mut Context, tables: &mut Tables,
    [head, modes, predicate, worker, wrapper]: [Cell; 5],
) -> Result<bool> {
    let library = m.vm.context();
    let (module, head) = strip_module(m.heap(), Module::USER, head)?;
    let functor = m.callable_arg(head)?;
    let id = m.own_predicate(module, functor)?;
    let merge = |mode| match m.atom_text(mode) {
        Some("first") => Merge::First,
        Some("min") => Merge::Min,
        Some("max") => Merge::Max,
        _ => Merge::Other,
    };
    let modes: Vec<_> = m.list_arg(modes)?.into_iter().map(merge).collect();
    tables.names = Names::new(|name| m.intern_static(name));
    let declared = tables.declare(id, functor.arity(), &modes);
    m.unify(predicate, Cell::count(declared))?;

    let worker = Functor::new(m.atom_arg(worker)?, functor.arity());
    let worker = m.database_mut().entry(library, worker);
    m.database_mut().define(worker, Definition::Unwrapped(id));
    let wrapper = m.define_by(library, wrapper)?;
    m.database_mut().wrap(id, Some(wrapper));
    Ok(true)
}

pub(super) fn undeclare(m: &mut Context, tables: &mut Tables, [predicate]: [Cell; 1]) -> Result<bool> {
    let id = tables.predicates[number(predicate)].id;
    m.database_mut().wrap(id, None);
    Ok(true)
}

/// Lists `Table-Call` for the calls of a predicate, but for some that cannot unify with `pattern`.
pub(super) fn calls(m: &mut Context, tables: &mut Tables, [predicate, pattern, list]: [Cell; 3]) -> Result<bool> {
    let constant = |&arg: &Cell| {
        let arg = m.deref(arg);
        arg.as_int().map(Word::int).or(arg.as_atom().map(Word::atom))
    };
    let constants: Vec<_> = arguments(m.heap(), pattern).iter().map(constant).collect();
    let may_match = |(word, constant): (&Word, &Option<Word>)| {
        !word.is_ground() || constant.is_none_or(|constant| constant == *word)
    };
    let candidates: Vec<_> = tables
        .calls(number(predicate))
        .filter(|(_, call)| call.iter().zip(&constants).all(may_match))
        .map(|(table, call)| (table, call.to_vec()))
        .collect();
    let name = m.heap().as_callable(pattern).expect("the library passes a call").0.name();
    let mut pairs = Vec::new();
    for (table, call) in candidates {
        start(&m.vm, &mut tables.transfer);
        tables.transfer.load(&mut m.heap_mut(), &call)?;
        let call = m.heap_mut().compound(name, &tables.transfer.loaded)?;
        pairs.push(m.heap_mut().compound(atom::MINUS, &[table.to_cell(), call])?);
    }
    m.unify_list(list, pairs)
}

pub(super) fn abolish(m: &mut Context, tables: &mut Tables, [list]: [Cell; 1]) -> Result<bool> {
    for table in m.list_arg(list)? {
        tables.abolish(table_arg(m.deref(table)));
    }
    tables.tidy(&m.vm, false);
    Ok(true)
}

pub(super) fn abolish_all(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    tables.abolish_all();
    tables.tidy(&m.vm, false);
    Ok(true)
}
