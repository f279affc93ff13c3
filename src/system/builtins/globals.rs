//! Destructive assignment: to arguments, and to global variables.

use crate::kernel::term::{Cell, Error, Result};
use crate::kernel::vm::Lasting::{self, ForGood, UntilBacktracking};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "setarg" / 3 => |m, args| set_argument(m, args, UntilBacktracking),
    "nb_setarg" / 3 => |m, args| set_argument(m, args, ForGood),
    // For the libraries' own structures, which make no cycles: `setarg/3` without the occurs check.
    "$assign" / 3 => |m, [position, term, value]| {
        let node = m.compound_arg(term)?;
        let index = m.count_arg(position)?.checked_sub(1).filter(|&index| index < node.arity());
        Ok(index.map(|index| m.vm.assign_argument(node, index, value)).is_some())
    },
    "b_setval" / 2 => |m, args| set_value(m, args, UntilBacktracking),
    "nb_setval" / 2 => |m, args| set_value(m, args, ForGood),
    "b_getval" / 2 [pure] => get_value,
    "nb_getval" / 2 [pure] => get_value,
    "nb_delete" / 1 => |m, [name]| {
        m.vm.delete_global(m.atom_arg(name)?);
        Ok(true)
    },
    "$globals" / 1 => |m, [list]| {
        let names = m.vm.global_names().filter(|&name| !m.atoms().is_private(name));
        m.unify_list(list, names.map(Cell::from).collect())
    },
};

#[inline]
fn set_argument(
    m: &mut Engine,
    [position, term, value]: [Cell; 3],
    lasting: Lasting,
) -> Result<bool> {
    let (position, node) = (m.count_arg(position)?, m.compound_arg(term)?);
    m.states.tell(|state| state.assigning(&m.vm, node, position));
    Ok((1..=node.arity()).contains(&position)
        && m.vm.set_argument(node, position - 1, value, lasting)?)
}

#[inline]
fn set_value(m: &mut Engine, [name, value]: [Cell; 2], lasting: Lasting) -> Result<bool> {
    m.vm.set_global(m.atom_arg(name)?, value, lasting).map(|()| true)
}

fn get_value(m: &mut Engine, [name, value]: [Cell; 2]) -> Result<bool> {
    let held = m.vm.global(m.atom_arg(name)?).ok_or(Error::Existence("variable", name))?;
    m.unify(value, held)
}
