//! Declaring predicates.

use super::is_unprotected;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, is_control, strip_module};
use crate::kernel::database::Definition;
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::message::Message;

/// Runs `action` on each item of a list or a comma sequence.
pub(super) fn for_each_item(
    m: &mut Engine,
    items: Cell,
    mut action: impl FnMut(&mut Engine, Module, Cell) -> Result<()>,
) -> Result<bool> {
    const MAX_NODES: usize = 1 << 22;
    if !m.heap().tree_size_at_most(items, MAX_NODES) {
        return Err(Error::Type("predicate_indicator", items));
    }
    let mut pending = vec![(m.vm.context(), items)];
    while let Some((module, item)) = pending.pop() {
        let (module, item) = strip_module(m.heap(), module, item)?;
        match m.heap().matching(item, atom::COMMA).or(m.heap().matching(item, atom::DOT)) {
            Some([first, rest]) => pending.extend([(module, rest), (module, first)]),
            None if item == Cell::NIL => {}
            None => action(m, module, item)?,
        }
    }
    Ok(true)
}

/// The module's own entry for the predicate that a declaration names.
pub(super) fn own(m: &mut Engine, module: Module, spec: Cell) -> Result<PredicateId> {
    let (module, functor) = m.qualified_indicator(module, spec)?;
    let id = m.vm.own_predicate(module, functor)?;
    m.save_predicate(id);
    Ok(id)
}

/// The same, and from now on calling it is no error.
pub(super) fn declared(m: &mut Engine, module: Module, spec: Cell) -> Result<PredicateId> {
    let id = own(m, module, spec)?;
    if !m.database()[id].has_clauses() {
        m.database_mut().define(id, Definition::Static);
    }
    Ok(id)
}

/// Gives a module its own predicate, with no clauses yet, under a name that the standard reserves.
pub(super) fn redefine(m: &mut Engine, [head]: [Cell; 1]) -> Result<bool> {
    let (module, head) = strip_module(m.heap(), m.vm.context(), head)?;
    let functor = m.callable_arg(head)?;
    let is_syntax = is_control(functor)
        || matches!(functor.name(), atom::CUT | atom::COLON | atom::TRUE | atom::CALL | atom::NOT);
    if let Err(refusal) = m.vm.own_predicate(module, functor) {
        if is_syntax || m.database().is_built_in(module) {
            return Err(refusal);
        }
        let id = m.database_mut().entry(module, functor);
        m.save_predicate(id);
        m.database_mut().define(id, Definition::Static);
    }
    Ok(true)
}

/// The `meta_predicate` declaration that holds for a goal, though its clauses may be yet to come.
pub(super) fn meta_declaration(m: &mut Engine, [goal, declaration]: [Cell; 2]) -> Result<bool> {
    let (module, goal) = strip_module(m.heap(), m.vm.context(), goal)?;
    let (database, functor) = (m.database(), m.callable_arg(goal)?);
    let entry = database.find(module, functor).map(|id| match database[id].definition {
        Definition::Imported(source) => source,
        _ => id,
    });
    let id = entry.filter(|&id| database[id].meta.is_some()).or_else(|| m.lookup(module, functor));
    let Parts { heap, database, .. } = m.vm.parts();
    let Some(meta) = id.and_then(|id| database[id].meta.as_ref()) else { return Ok(false) };
    let head = heap.load(&meta.0)?;
    m.unify(declaration, head)
}

/// `Specs`, or `Specs as Options`.
pub(super) fn dynamic_with_options(m: &mut Engine, module: Module, item: Cell) -> Result<()> {
    let name = m.atoms_mut().intern_static("as");
    let Some([specs, options]) = m.heap().matching(item, name) else {
        return dynamic(m, module, item);
    };
    let specs = m.heap_mut().structure(atom::COLON, [module.0.into(), specs]);
    for_each_item(m, specs, dynamic)?;
    for_each_item(m, options, |m, _, option| dynamic_option(m, specs, option)).map(drop)
}

/// An option is `Name`, which stands for `Name(true)`, or `Name(Value)`.
fn dynamic_option(m: &mut Engine, specs: Cell, option: Cell) -> Result<()> {
    let name = m.callable_arg(option)?.name();
    let is_on = m.heap().matching(option, name).is_none_or(|[value]| value != atom::FALSE.into());
    let declare: fn(&mut Engine, Module, Cell) -> Result<()> = match m.text(name) {
        "multifile" if is_on => |m, module, spec| {
            declared(m, module, spec).map(|id| m.database_mut()[id].multifile = true)
        },
        "discontiguous" if is_on => |m, module, spec| {
            declared(m, module, spec).map(|id| m.database_mut()[id].discontiguous = true)
        },
        "incremental" if is_on => {
            |m, module, spec| declared(m, module, spec).map(|id| m.database_mut().watch(id))
        }
        // These are about threads, saved states, and how finely changes are followed.
        "thread" | "local" | "shared" | "private" | "volatile" | "abstract" | "opaque" => {
            return Ok(());
        }
        _ if !is_on => return Ok(()),
        _ => {
            let text = format!(
                "dynamic/1 does not have the option `{}`, so it is ignored",
                m.show(option)
            );
            m.emit(&Message::warning(text).at(m.loading.location()));
            return Ok(());
        }
    };
    for_each_item(m, specs, declare).map(drop)
}

fn dynamic(m: &mut Engine, module: Module, spec: Cell) -> Result<()> {
    let id = declared(m, module, spec)?;
    let predicate = &m.database()[id];
    let is_static = predicate.definition == Definition::Static && predicate.clauses.count() > 0;
    let is_being_loaded = m.loading.files().any(|file| file == predicate.file);
    if is_static && !is_being_loaded && !is_unprotected(m, id) {
        return Err(m.vm.permission_error(&("modify", "static_procedure"), predicate.functor));
    }
    m.drop_stubs(|behind| behind == id);
    m.database_mut().define(id, Definition::Dynamic);
    Ok(())
}
