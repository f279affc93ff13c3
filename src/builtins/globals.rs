//! Destructive assignment: to arguments, and to global variables.

use crate::machine::{Builtin, Engine, builtins};
use crate::term::{Addr, Attributes, Cell, Error, Result};

pub(super) const TABLE: &[Builtin] = builtins! {
    "setarg" / 3 => |m, [position, term, value]| {
        Ok(argument_cell(m, position, term)?.map(|cell| assign(m, cell, value)).is_some())
    },
    "nb_setarg" / 3 => |m, [position, term, value]| {
        argument_cell(m, position, term)?.map_or(Ok(false), |cell| overwrite(m, cell, value))
    },
    "b_setval" / 2 => |m, [name, value]| {
        let cell = global_cell(m, name)?;
        assign(m, cell, value);
        Ok(true)
    },
    "nb_setval" / 2 => |m, [name, value]| {
        let cell = global_cell(m, name)?;
        overwrite(m, cell, value)
    },
    "b_getval" / 2 => get_value,
    "nb_getval" / 2 => get_value,
    "nb_delete" / 1 => |m, [name]| {
        m.globals.remove(&m.atom_arg(name)?);
        Ok(true)
    },
    "$globals" / 1 => |m, [list]| m.unify_list(list, m.globals.keys().map(|&name| name.into()).collect::<Vec<_>>()),
};

fn argument_cell(m: &Engine, position: Cell, term: Cell) -> Result<Option<Addr>> {
    let (position, node) = (m.count_arg(position)?, m.compound_arg(term)?);
    Ok((1..=node.arity()).contains(&position).then(|| node.args.plus(position - 1)))
}

fn global_cell(m: &mut Engine, name: Cell) -> Result<Addr> {
    let name = m.atom_arg(name)?;
    if !m.globals.contains_key(&name) {
        m.ensure_program_room(0)?;
        let pair = m.store.heap.cons(Cell::NIL, Cell::NIL);
        m.freeze_heap();
        m.globals.insert(name, pair);
    }
    Ok(m.globals[&name].addr())
}

/// `value` is dereferenced, so this cannot close a loop of references.
fn assign(m: &mut Engine, cell: Addr, value: Cell) {
    if value != Cell::var(cell) {
        m.store.assign(cell, value);
    }
}

/// Stores a copy that backtracking leaves alone.
fn overwrite(m: &mut Engine, cell: Addr, mut value: Cell) -> Result<bool> {
    if value.is_pointer() {
        m.record_buffer.store(&mut m.store.heap, value, Attributes::Keep);
        value = m.store.heap.load_cells(m.record_buffer.cells())?;
        m.freeze_heap();
    }
    m.overwrite(cell, value);
    Ok(true)
}

fn get_value(m: &mut Engine, [name, value]: [Cell; 2]) -> Result<bool> {
    let pair = m.globals.get(&m.atom_arg(name)?).ok_or(Error::Existence("variable", name))?;
    m.unify(value, m.heap().get(pair.addr()))
}
