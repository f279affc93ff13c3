//! Asking which predicates there are, and what they are like.

use std::slice;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, strip_module};
use crate::kernel::database::{Definition, is_iso};
use crate::kernel::syntax::line_column;
use crate::kernel::term::{Cell, Functor, Result, View, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;

/// The predicates that `module` has, as `Name/Arity`, narrowed by a bound name and arity. Beside
/// the user's, a name finds what is imported from the library, and in the SWI dialect the built-ins.
pub(super) fn predicates(m: &mut Engine, [module, name, arity, list]: [Cell; 4]) -> Result<bool> {
    let module = Module(m.atom_arg(module)?);
    let is_swi = m.flags.dialect == crate::system::engine::flags::Dialect::Swi;
    let counts = |m: &Engine, id: PredicateId| match m.database()[id].module {
        _ if m.atoms().is_private(m.database()[id].functor.name()) => false,
        Module::SYSTEM => is_swi && !name.is_var(),
        home if m.database().is_built_in(home) => is_swi || !name.is_var(),
        _ => true,
    };
    let mut functors = Vec::new();
    if let (View::Atom(name), View::Int(arity)) = (m.view(name), m.view(arity)) {
        let arity = usize::try_from(arity).ok().filter(|&arity| arity <= Functor::MAX_ARITY);
        functors.extend(arity.map(|arity| Functor::new(name, arity)).filter(|&functor| {
            m.database().visible(module, functor).is_some_and(|id| counts(m, id))
                || m.in_namesake_library(module, functor).is_some()
        }));
    } else {
        let database = m.database();
        let is_here = |home, functor| {
            home == module
                || (home == Module::SYSTEM && database.provided(module, functor).is_none())
        };
        let entries = database.ids().map(|id| &database[id]).filter(|entry| {
            (name.is_var() || name == entry.functor.name().into())
                && is_here(entry.module, entry.functor)
                && database.provided(entry.module, entry.functor).is_some_and(|id| counts(m, id))
        });
        functors.extend(entries.map(|entry| entry.functor));
    }
    unify_indicators(m, list, functors)
}

fn unify_indicators(m: &mut Engine, list: Cell, functors: Vec<Functor>) -> Result<bool> {
    let indicators: Vec<_> =
        functors.into_iter().map(|functor| m.heap_mut().indicator(functor)).collect();
    m.unify_list(list, indicators)
}

const PROPERTIES: &[&str] = &[
    "defined",
    "visible",
    "dynamic",
    "static",
    "built_in",
    "system",
    "foreign",
    "library",
    "iso",
    "multifile",
    "discontiguous",
    "tabled",
    "incremental",
    "exported",
    "transparent",
    "det",
    "ssu",
    "interpreted",
    "number_of_clauses",
    "number_of_rules",
    "imported_from",
    "implementation_module",
    "meta_predicate",
    "file",
    "line_count",
];

/// Those with the name of `wanted`, or all if that is unbound. An unknown predicate has none.
pub(super) fn predicate_properties(
    m: &mut Engine,
    [head, wanted, list]: [Cell; 3],
) -> Result<bool> {
    let (module, head) = strip_module(m.heap(), m.vm.context(), head)?;
    let Some(id) = m.lookup(module, m.callable_arg(head)?) else {
        return m.unify(list, Cell::NIL);
    };
    let wanted = m.heap().as_callable(wanted).map(|(functor, _)| functor.name());
    let names = match wanted.map(|name| m.text(name)) {
        Some(wanted) => PROPERTIES.iter().find(|&&name| name == wanted).map(slice::from_ref),
        None => Some(PROPERTIES),
    };
    let mut properties = Vec::new();
    for name in names.unwrap_or_default() {
        properties.extend(property(m, module, id, name)?);
    }
    m.unify_list(list, properties)
}

/// Is it defined by clauses of the program's own?
fn is_interpreted(m: &Engine, id: PredicateId) -> bool {
    m.database()[id].has_clauses() && !m.database().is_built_in(m.database()[id].module)
}

/// The property of this name, if the predicate has it when seen from `module`.
fn property(m: &mut Engine, module: Module, id: PredicateId, name: &str) -> Result<Option<Cell>> {
    let (database, predicate) = (m.database(), &m.database()[id]);
    let (home, functor) = (predicate.module, predicate.functor);
    let holds = match name {
        "defined" | "visible" => true,
        "dynamic" => predicate.definition == Definition::Dynamic,
        "static" => predicate.definition != Definition::Dynamic,
        "built_in" | "system" => home == Module::SYSTEM,
        "foreign" => !predicate.has_clauses(),
        "library" => home != Module::SYSTEM && database.is_built_in(home),
        "iso" => home == Module::SYSTEM && is_iso(m.text(functor.name()), functor.arity()),
        "interpreted" => is_interpreted(m, id),
        "transparent" => m.loading.traits(id).is_transparent,
        "det" => m.loading.traits(id).is_det,
        "ssu" => m.has_matching_rules(id),
        "multifile" => predicate.multifile,
        "discontiguous" => predicate.discontiguous,
        "tabled" => predicate.wrapper.is_some(),
        "incremental" => predicate.is_watched,
        "exported" => database.modules.get(&home).is_some_and(|own| own.exports.contains(&functor)),
        _ => {
            let value = property_value(m, module, id, name)?;
            return Ok(value.map(|value| m.structure(name, [value])));
        }
    };
    Ok(holds.then(|| m.atom(name)))
}

fn property_value(
    m: &mut Engine,
    module: Module,
    id: PredicateId,
    name: &str,
) -> Result<Option<Cell>> {
    let is_interpreted = is_interpreted(m, id);
    let Parts { heap, atoms, database } = m.vm.parts();
    let predicate = &database[id];
    let (home, clauses) = (predicate.module, &predicate.clauses);
    let origin = clauses.slots().next().map(|slot| clauses[slot].origin).unwrap_or_default();
    Ok(match (name, database.files.get(origin.file), &predicate.meta) {
        ("number_of_clauses", ..) if is_interpreted => Some(Cell::count(clauses.count())),
        ("number_of_rules", ..) if is_interpreted => {
            Some(Cell::count(clauses.slots().filter(|&slot| clauses[slot].is_rule()).count()))
        }
        ("imported_from", ..) if home != module && home != Module::SYSTEM => {
            let name = atoms.module_name(home.0).to_owned();
            Some(atoms.intern(&name).into())
        }
        ("implementation_module", ..) => {
            let name = atoms.module_name(home.0).to_owned();
            Some(atoms.intern(&name).into())
        }
        ("meta_predicate", _, Some(meta)) => Some(heap.load(&meta.0)?),
        ("meta_predicate", ..) if home == Module::SYSTEM => {
            let (name, arity) = (predicate.functor.name(), predicate.functor.arity());
            let (any, goal) = (atoms.intern("?").into(), Cell::int(0));
            let first = match (atoms.text(name), arity) {
                ("catch", 3) => return Ok(Some(heap.structure(name, [goal, any, goal]))),
                ("call", _) => Cell::count(arity - 1),
                ("assert" | "asserta" | "assertz" | "retract" | "abolish" | "dynamic", 1)
                | ("clause", 2) => atom::COLON.into(),
                _ => return Ok(None),
            };
            let marks: Vec<_> =
                [first].into_iter().chain(std::iter::repeat_n(any, arity - 1)).collect();
            Some(heap.compound(name, &marks)?)
        }
        ("file", Some(file), _) => Some(atoms.intern(&file.name).into()),
        ("line_count", Some(file), _) => {
            Some(Cell::count(line_column(&file.text, origin.offset as usize).0))
        }
        _ => None,
    })
}

pub(super) fn visible_predicates(m: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let functors = m.offered_predicates();
    unify_indicators(m, list, functors)
}
