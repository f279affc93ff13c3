//! The tables that steer the reader: operators and character conversions.

use std::collections::BTreeSet;

use crate::kernel::compile::{Module, strip_module};
use crate::kernel::syntax::{Operators, Specifier};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "op" / 3 => |engine, args| op(engine, args, false),
    "$declare_operators" / 3 as "op" / 3 => |engine, args| op(engine, args, true),
    "$operators" / 2 as "current_op" / 3 => operators,
    "char_conversion" / 2 => char_conversion,
    "$char_conversions" / 3 as "current_char_conversion" / 2 => char_conversions,
};

fn priority_arg(engine: &Engine, cell: Cell) -> Result<u16> {
    let priority = cell.as_int().filter(|value| (0..=1200).contains(value));
    (priority.map(|value| value as u16)).ok_or(engine.domain_error("operator_priority", cell))
}

fn specifier_arg(engine: &Engine, cell: Cell) -> Result<Specifier> {
    let specifier = engine.atom_text(cell).and_then(Specifier::from_name);
    specifier.ok_or(engine.domain_error("operator_specifier", cell))
}

/// A directive, and any goal in the SWI dialect, may make a name both infix and postfix.
fn op(
    engine: &mut Engine,
    [priority, specifier, names]: [Cell; 3],
    is_directive: bool,
) -> Result<bool> {
    engine.bound_arg(specifier)?;
    engine.integer_arg(priority)?;
    engine.atom_arg(specifier)?;
    // `user:` makes it outlast the modules that are being loaded.
    let qualified = engine.heap().matching(names, atom::COLON);
    let is_global = qualified
        .is_some_and(|[module, _]| matches!(engine.atom_text(module), Some("user" | "system")));
    let owner =
        qualified.and_then(|[module, _]| module.as_atom()).map(Module).or(engine.loading.module());
    let owner = owner.filter(|&module| !is_global && module != Module::USER);
    let names = qualified.map_or(names, |[_, names]| names);
    let cells = match names.as_atom() {
        Some(name) if name != atom::NIL => vec![names],
        _ => engine.list_arg(names)?,
    };
    let names = cells.iter().map(|&name| engine.atom_arg(name));
    let names = names.collect::<Result<Vec<_>>>()?;
    let priority = priority_arg(engine, priority)?;
    let specifier = specifier_arg(engine, specifier)?;
    for &name in &names {
        Operators::check(name, priority, specifier)?;
        if priority == 0
            || engine.flags.extended_syntax
            || !engine.operators.clashes(name, specifier)
        {
            continue;
        } else if !is_directive {
            return Err(Error::Permission(&("create", "operator"), name.into()));
        }
        engine.object_to_directive(format!(
            "`{}` is to be both infix and postfix",
            engine.text(name)
        ));
    }
    for name in names {
        engine.atoms_mut().pin(name);
        if let Some(module) = owner {
            engine.atoms_mut().pin(module.0);
            let own = &mut engine.loading.syntax.entry(module).or_default().operators;
            own.retain(|&(other, _, kind)| (other, kind) != (name, specifier));
            own.push((name, priority, specifier));
        }
        let outer = engine.loading.outer_operators().filter(|_| is_global);
        outer.chain([&mut engine.operators]).for_each(|table| table.set(name, priority, specifier));
    }
    Ok(true)
}

/// The definitions that match `op(Priority, Specifier, Name)`.
fn operators(engine: &mut Engine, [pattern, found]: [Cell; 2]) -> Result<bool> {
    let functor = engine.atoms_mut().intern("op");
    let Some([priority, specifier, name]) = engine.heap().matching(pattern, functor) else {
        return Ok(false);
    };
    engine.optional(priority, priority_arg)?;
    engine.optional(specifier, specifier_arg)?;
    let (module, plain) = strip_module(engine.heap(), Module::USER, name)?;
    let prefix = (plain != name).then_some(module);
    let wanted = engine.optional(plain, Engine::atom_arg)?;
    let own = prefix.map(|module| engine.operators_of(module));
    let definitions = (own.as_ref().unwrap_or(&engine.operators).iter())
        .filter(|&(name, _)| wanted.is_none_or(|wanted| wanted == name))
        .map(|(name, operator)| {
            let priority = Cell::int(operator.priority.into());
            let specifier = engine.vm.atoms_mut().intern(operator.specifier.name()).into();
            let heap = engine.vm.heap_mut();
            let name = prefix.map_or(name.into(), |module| {
                heap.structure(atom::COLON, [module.0.into(), name.into()])
            });
            heap.structure(functor, [priority, specifier, name])
        });
    let definitions = definitions.collect();
    let matches = engine.matches_among(pattern, definitions)?;
    engine.unify(found, matches)
}

fn char_conversion(engine: &mut Engine, [from, to]: [Cell; 2]) -> Result<bool> {
    engine.bound_arg(from).and(engine.bound_arg(to))?;
    let characters = engine.as_char(from).zip(engine.as_char(to));
    match characters.ok_or(Error::Representation("character"))? {
        (from, to) if from == to => engine.flags.conversions.remove(&from),
        (from, to) => engine.flags.conversions.insert(from, to),
    };
    Ok(true)
}

/// The pairs that match `From-To`. Of the characters that stay as they are, only those of ASCII
/// are listed unasked.
fn char_conversions(engine: &mut Engine, [from, to, found]: [Cell; 3]) -> Result<bool> {
    let mut characters: BTreeSet<char> = ('\0'..='\x7f').collect();
    characters.extend(engine.flags.conversions.keys());
    characters.extend(engine.optional(from, Engine::char_arg)?);
    characters.extend(engine.optional(to, Engine::char_arg)?);
    let pairs = characters.into_iter().map(|from| {
        let to = *engine.flags.conversions.get(&from).unwrap_or(&from);
        let pair = [from, to].map(|character| engine.atoms_mut().intern_char(character).into());
        engine.heap_mut().structure(atom::MINUS, pair)
    });
    let pairs = pairs.collect();
    let pattern = engine.heap_mut().structure(atom::MINUS, [from, to]);
    let matches = engine.matches_among(pattern, pairs)?;
    engine.unify(found, matches)
}
