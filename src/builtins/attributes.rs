//! Attributed variables. The attributes are a chain `att(Module, Value, Rest)` that ends in `[]`.

use std::ops::ControlFlow;

use crate::machine::{Builtin, Engine, builtins};
use crate::term::{Cell, Result, Seen};

pub(super) const TABLE: &[Builtin] = builtins! {
    "attvar" / 1 => |m, [var]| Ok(attributes(m, var) != Cell::NIL),
    "get_attrs" / 2 => |m, [var, chain]| Ok(attributes(m, var) != Cell::NIL && m.unify(chain, attributes(m, var))?),
    "get_attr" / 3 => get_attr,
    "put_attr" / 3 => put_attr,
    "del_attr" / 2 => del_attr,
    "term_attvars" / 2 => term_attvars,
};

fn attributes(m: &Engine, var: Cell) -> Cell {
    let slot = var.is_var().then(|| m.heap().attribute_slot(var.addr())).flatten();
    slot.map_or(Cell::NIL, |slot| m.heap().get(slot))
}

/// Each module and its value. The bound guards against a chain that `setarg/3` has made cyclic.
fn entries(m: &Engine, var: Cell) -> impl Iterator<Item = [Cell; 2]> {
    const MAX_MODULES: usize = 4096;
    let link = |chain: Cell| m.heap().as_compound(chain).filter(|node| node.arity() == 3);
    let links =
        std::iter::successors(link(attributes(m, var)), move |&node| link(m.heap().arg(node, 2)));
    links.take(MAX_MODULES).map(|node| [m.heap().arg(node, 0), m.heap().arg(node, 1)])
}

fn set_entries(m: &mut Engine, var: Cell, entries: &[[Cell; 2]]) {
    let chain = entries
        .iter()
        .rev()
        .fold(Cell::NIL, |rest, &[module, value]| m.structure("att", [module, value, rest]));
    if let Some(slot) = m.heap().attribute_slot(var.addr()) {
        m.store.assign(slot, chain);
    } else {
        let attributed = m.store.heap.new_attributed_var(chain);
        m.store.bind::<true>(var.addr(), attributed);
        m.store.has_attributes = true;
    }
}

fn get_attr(m: &mut Engine, [var, module, value]: [Cell; 3]) -> Result<bool> {
    m.atom_arg(module)?;
    let found = entries(m, var).find(|entry| entry[0] == module);
    found.map_or(Ok(false), |[_, held]| m.unify(value, held))
}

fn put_attr(m: &mut Engine, [var, module, value]: [Cell; 3]) -> Result<bool> {
    m.unbound_arg(var)?;
    m.atom_arg(module)?;
    let mut all: Vec<_> = entries(m, var).collect();
    match all.iter_mut().find(|entry| entry[0] == module) {
        Some(entry) => entry[1] = value,
        None => all.push([module, value]),
    }
    set_entries(m, var, &all);
    Ok(true)
}

fn del_attr(m: &mut Engine, [var, module]: [Cell; 2]) -> Result<bool> {
    m.atom_arg(module)?;
    if attributes(m, var) != Cell::NIL {
        let others: Vec<_> = entries(m, var).filter(|entry| entry[0] != module).collect();
        set_entries(m, var, &others);
    }
    Ok(true)
}

/// Also those that are reached only through attributes.
fn term_attvars(m: &mut Engine, [term, list]: [Cell; 2]) -> Result<bool> {
    let (mut found, mut seen) = (Vec::new(), Seen::default());
    let mut next = m.store.has_attributes.then_some(term);
    let mut searched = 0;
    while let Some(term) = next {
        let _ = m.heap().visit_variables(term, |var| {
            if attributes(m, var) != Cell::NIL && seen.insert(var.addr()) {
                found.push(var);
            }
            ControlFlow::Continue(())
        });
        // One search for each round, so that what the attributes share is visited once.
        let chains: Vec<_> = found[searched..].iter().map(|&var| attributes(m, var)).collect();
        searched = found.len();
        next = (!chains.is_empty()).then(|| m.store.heap.list(chains)).transpose()?;
    }
    m.unify_list(list, found)
}
