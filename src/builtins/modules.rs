//! Declaring modules, and importing from them.

use crate::compile::{Module, strip_module};
use crate::database::{Definition, ModuleInfo};
use crate::engine::{Builtin, Engine, builtins};
use crate::term::{Cell, Error, Functor, Result};
use crate::vm::Parts;

pub(super) const TABLE: &[Builtin] = builtins! {
    "strip_module" / 3 => |m, [term, module, plain]| {
        let (found, rest) = strip_module(m.heap(), m.vm.context(), term)?;
        Ok(m.unify(module, found.0.into())? && m.unify(plain, rest)?)
    },
    "$declare_module" / 2 as "module" / 2 => declare_module,
    "$module_exports" / 3 => module_exports,
    "$import" / 3 as "use_module" / 2 => import,
    "$export" / 2 as "reexport" / 1 => |m, [module, indicator]| {
        let (module, functor) = (Module(m.atom_arg(module)?), m.indicator_arg(indicator)?);
        m.database_mut().modules.entry(module).and_modify(|info| info.exports.push(functor));
        Ok(true)
    },
    "$modules" / 1 => modules,
};

fn declare_module(m: &mut Engine, [name, exports]: [Cell; 2]) -> Result<bool> {
    let module = Module(m.atom_arg(name)?);
    let file = m.loading.current()?.file();
    let elsewhere = m.database().modules.get(&module).is_some_and(|info| info.file != file);
    if elsewhere || m.database().is_built_in(module) {
        return Err(Error::Permission(&("redefine", "module"), name));
    }
    m.declare_module(module, exports, ModuleInfo { file, ..ModuleInfo::default() })?;
    if let Some(file) = m.database_mut().files.get_mut(file) {
        file.module = Some(module);
    }
    let source = m.loading.current()?;
    source.module = module;
    source.outer_operators.get_or_insert_with(|| m.operators.clone());
    Ok(true)
}

/// The indicators and the `op/3` terms that a module exports.
fn module_exports(m: &mut Engine, [module, indicators, operators]: [Cell; 3]) -> Result<bool> {
    let module = Module(m.atom_arg(module)?);
    let Parts { heap, database, .. } = m.vm.parts();
    let Some(info) = database.modules.get(&module) else {
        return Ok(false);
    };
    let names: Vec<_> = info.exports.iter().map(|&functor| heap.indicator(functor)).collect();
    let terms =
        info.operators.iter().map(|record| heap.load(record)).collect::<Result<Vec<_>>>()?;
    Ok(m.unify_list(indicators, names)? && m.unify_list(operators, terms)?)
}

/// Makes a predicate of `from` visible in `into`, unless that has its own.
fn import(m: &mut Engine, [into, from, indicator]: [Cell; 3]) -> Result<bool> {
    let (into, from) = (Module(m.atom_arg(into)?), Module(m.atom_arg(from)?));
    let functor: Functor = m.indicator_arg(indicator)?;
    let is_library = m.database().is_built_in(from);
    if into == from || (is_library && m.database().provided(from, functor).is_none()) {
        // Other systems divide their libraries differently: any predicate that exists will do.
        return m
            .lookup(from, functor)
            .map(|_| true)
            .ok_or(Error::Existence("procedure", indicator));
    }
    let source = m
        .database()
        .provided(from, functor)
        .unwrap_or_else(|| m.database_mut().entry(from, functor));
    let entry = m.vm.own_predicate(into, functor)?;
    let is_users = |id| !m.database().is_built_in(m.database()[id].module);
    match m.database()[entry].definition {
        // What the user's modules export wins over the library.
        Definition::Imported(other) if is_library && is_users(other) => {}
        Definition::Imported(other) if other != source && is_users(other) => {
            return Err(m.vm.permission_error(&("import", "clashing_procedure"), functor));
        }
        Definition::Undefined | Definition::Imported(_) if entry != source => {
            m.database_mut().define(entry, Definition::Imported(source));
        }
        _ => {}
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
    let mut names: Vec<_> =
        all.filter(|&module| !m.database().is_built_in(module)).map(|module| module.0).collect();
    names.sort_by_key(|&name| m.text(name));
    names.dedup();
    m.unify_list(list, names.into_iter().map(Cell::from).collect::<Vec<_>>())
}
