//! Declaring modules, and importing from them.

use crate::kernel::compile::{Module, strip_module};
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Parts;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::report::Message;

pub(super) const TABLE: &[Builtin] = builtins! {
    "strip_module" / 3 [pure] => |m, [term, module, plain]| {
        let (found, rest) = strip_module(m.heap(), m.vm.context(), term)?;
        Ok(m.unify(module, found.0.into())? && m.unify(plain, rest)?)
    },
    "$declare_module" / 2 as "module" / 2 => |m, [name, exports]| {
        m.enter_module(module_arg(m, name)?, exports).map(|()| true)
    },
    "$module_exports" / 2 => module_exports,
    "$import" / 3 as "use_module" / 2 => import,
    "$export" / 2 as "export" / 1 => |m, [module, item]| {
        let module = module_arg(m, module)?;
        if m.database().is_built_in(module) {
            return Err(crate::kernel::term::Error::Permission(&("modify", "module"), module.0.into()));
        }
        m.export(module, item).map(|()| true)
    },
    "$check_exports" / 0 => |m, []| m.check_exports().map(|()| true),
    "$set_source_module" / 1 => |m, [module]| {
        m.loading.current()?.module = module_arg(m, module)?;
        Ok(true)
    },
    "$set_parent_module" / 2 as "add_import_module" / 3 => |m, [module, parent]| {
        m.set_parent_module(module_arg(m, module)?, module_arg(m, parent)?).map(|()| true)
    },
    "$body_in_context" / 4 as "@" / 2 => |m, [module, goal, context, callable]| {
        let made = m.body_in_context(module_arg(m, module)?, goal, module_arg(m, context)?)?;
        m.unify(callable, made)
    },
    "$parent_module" / 2 as "import_module" / 2 => |m, [module, parent]| {
        let found = match module_arg(m, module)? {
            Module::SYSTEM => return Ok(false),
            Module::USER => Module::SYSTEM,
            module => m.database().lineage(module).nth(1).unwrap_or(Module::USER),
        };
        m.unify(parent, found.0.into())
    },
    "$clear_module" / 1 as "in_temporary_module" / 3 => |m, [module]| m.clear_module(module_arg(m, module)?).map(|()| true),
    "$modules" / 1 => modules,
};

fn module_arg(m: &Engine, name: Cell) -> Result<Module> {
    m.atom_arg(name).map(Module)
}

/// The indicators and the `op/3` terms that a module exports.
fn module_exports(m: &mut Engine, [module, list]: [Cell; 2]) -> Result<bool> {
    let module = module_arg(m, module)?;
    let Parts { heap, database, .. } = m.vm.parts();
    let Some(info) = database.modules.get(&module) else {
        return Ok(false);
    };
    let imported = &info.exports[..info.exports.len() - info.autoloaded];
    let mut items: Vec<_> = imported.iter().map(|&functor| heap.indicator(functor)).collect();
    for record in &info.operators {
        items.push(heap.load(record)?);
    }
    m.unify_list(list, items)
}

/// The item is an indicator, or `Indicator as Name`.
fn import(m: &mut Engine, [into, from, item]: [Cell; 3]) -> Result<bool> {
    let (into, from) = (module_arg(m, into)?, module_arg(m, from)?);
    let renaming = m.atoms_mut().intern_static("as");
    let renamed = m.heap().matching(item, renaming);
    let functor = m.indicator_arg(renamed.map_or(item, |[old, _]| old))?;
    let exists = match renamed {
        Some([_, name]) => m.import_as(into, from, functor, m.atom_arg(name)?)?,
        None => m.import(into, from, functor)?,
    };
    if !exists {
        let text = format!("the library has no {} to import", m.show_predicate(into, functor));
        let help = m.scene().suggest_predicate(into, functor);
        m.report(Message::warning(text).at(m.loading.location()).help(help));
    }
    Ok(true)
}

fn modules(m: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let defining =
        m.database().ids().map(|id| &m.database()[id]).filter(|predicate| predicate.has_clauses());
    let all = defining
        .map(|predicate| predicate.module)
        .chain(m.database().modules.keys().copied())
        .chain([Module::USER]);
    let mut names: Vec<_> = all
        .filter(|&module| !m.database().is_built_in(module) && !m.atoms().is_private(module.0))
        .map(|module| module.0)
        .collect();
    names.sort_by_key(|&name| m.text(name));
    names.dedup();
    m.unify_list(list, names.into_iter().map(Cell::from).collect::<Vec<_>>())
}
