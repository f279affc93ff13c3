//! Attributed variables. A library's attribute has its private module as the key, so a program's
//! module of the same name keeps its own.

use std::ops::ControlFlow;

use crate::kernel::compile::Module;
use crate::kernel::term::{Atom, Cell, Result, Seen, atom};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "attvar" / 1 [pure] => |m, [var]| Ok(m.vm.attribute_chain(var) != Cell::NIL),
    "get_attrs" / 2 => get_attrs,
    "$get_attrs" / 2 => |m, [var, chain]| {
        let found = m.vm.attribute_chain(var);
        Ok(found != Cell::NIL && m.unify(chain, found)?)
    },
    "get_attr" / 3 [pure] => |m, [var, module, value]| {
        let held = m.vm.attribute(var, key_on(m, var, m.atom_arg(module)?));
        held.map_or(Ok(false), |held| m.unify(value, held))
    },
    "put_attr" / 3 [pure] => |m, [var, module, value]| {
        m.unbound_arg(var)?;
        m.vm.set_attribute(var, m.atom_arg(module)?, Some(value));
        Ok(true)
    },
    "del_attr" / 2 [pure] => |m, [var, module]| {
        let key = key_on(m, var, m.atom_arg(module)?);
        if var.is_var() {
            m.vm.set_attribute(var, key, None);
        }
        Ok(true)
    },
    "$del_attrs" / 1 [pure] => |m, [var]| {
        m.vm.delete_attributes(var);
        Ok(true)
    },
    "term_attvars" / 2 => term_attvars,
};

/// The name under which a program sees an attribute. Those that Rust code relies on are hidden.
fn shown_name(m: &Engine, key: Atom) -> Option<&str> {
    let name = m.atoms().module_name(key);
    (!m.atoms().is_private(key) || matches!(name, "dif" | "freeze" | "when")).then_some(name)
}

/// The key that a program means by `name`: that itself, or else a library's on this variable.
fn key_on(m: &Engine, var: Cell, name: Atom) -> Atom {
    let keys = || m.vm.attributes(var).filter_map(|[key, _]| key.as_atom());
    let library = || keys().find(|&key| shown_name(m, key) == Some(m.text(name)));
    let is_declared = || m.database().modules.contains_key(&Module(name));
    keys().find(|&key| key == name).or_else(|| library().filter(|_| !is_declared())).unwrap_or(name)
}

fn get_attrs(m: &mut Engine, [var, chain]: [Cell; 2]) -> Result<bool> {
    let shown = |[key, value]: [Cell; 2]| Some((shown_name(m, key.as_atom()?)?.to_owned(), value));
    let entries: Vec<_> = m.vm.attributes(var).filter_map(shown).collect();
    let mut copy = Cell::NIL;
    for (name, value) in entries.into_iter().rev() {
        let key = m.atom(&name);
        copy = m.heap_mut().structure(atom::ATT, [key, value, copy]);
    }
    Ok(m.vm.attribute_chain(var) != Cell::NIL && m.unify(chain, copy)?)
}

/// Also those that are reached only through attributes.
fn term_attvars(m: &mut Engine, [term, list]: [Cell; 2]) -> Result<bool> {
    let (mut found, mut seen) = (Vec::new(), Seen::default());
    let mut next = m.vm.has_attributes().then_some(term);
    let mut searched = 0;
    while let Some(term) = next {
        let _ = m.heap().visit_variables(term, |var| {
            if m.vm.attribute_chain(var) != Cell::NIL && seen.insert(var.addr()) {
                found.push(var);
            }
            ControlFlow::Continue(())
        });
        // One search for each round, so that what the attributes share is visited once.
        let chains: Vec<_> =
            found[searched..].iter().map(|&var| m.vm.attribute_chain(var)).collect();
        searched = found.len();
        next = (!chains.is_empty()).then(|| m.heap_mut().list(chains)).transpose()?;
    }
    m.unify_list(list, found)
}
