//! Keeping the program under test from changing the tests, and one test from starving the next.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Module};
use crate::kernel::database::{Database, Definition, Generation};
use crate::kernel::term::{Cell, Functor, Result};
use crate::system::embedded::LibraryId;
use crate::system::extension::{Context, State, counted, kept};

kept!(plain Sealed);

/// A predicate as the files of tests left it.
#[derive(Clone, Copy, PartialEq)]
struct Sealed {
    definition: Definition,
    /// For a static one, the number of its clauses and the generation of the newest.
    clauses: Option<(usize, Option<Generation>)>,
    wrapper: Option<PredicateId>,
}

impl Sealed {
    fn of(database: &Database, id: PredicateId) -> Self {
        let (predicate, clauses) = (&database[id], &database[id].clauses);
        let newest = || clauses.slots().map(|slot| clauses[slot].added()).max();
        Self {
            definition: predicate.definition,
            clauses: (predicate.definition == Definition::Static)
                .then(|| (clauses.count(), newest())),
            wrapper: predicate.wrapper,
        }
    }
}

#[derive(Default)]
pub(super) struct Seal {
    predicates: counted::HashMap<PredicateId, Sealed>,
    /// The modules of the units.
    units: counted::HashMap<Module, ()>,
    /// Where the database stood when the running test began.
    mark: Generation,
}

kept!(Seal { predicates, units, mark });

impl State for Seal {}

/// Notes every predicate that has been loaded so far, given the modules of the units.
pub(super) fn seal(cx: &mut Context, seal: &mut Seal, [units]: [Cell; 1]) -> Result<bool> {
    for unit in cx.list_arg(units)? {
        seal.units.insert(Module(cx.atom_arg(unit)?), ());
    }
    // An abort would end the whole run, so from now on it only throws.
    let [abort, throw] =
        ["abort", "$abort_test"].map(|name| Functor::new(cx.intern_static(name), 0));
    let database = cx.database_mut();
    let [abort, throw] = [abort, throw].map(|name| database.entry(Module::SYSTEM, name));
    database.define(abort, Definition::Imported(throw));
    let is_sealed = |&id: &PredicateId| {
        database[id].definition != Definition::Undefined
            && !database.is_built_in(database[id].module)
    };
    let sealed = database.ids().filter(is_sealed);
    seal.predicates.extend(sealed.map(|id| (id, Sealed::of(database, id))));
    Ok(true)
}

/// The name of a sealed predicate that has changed, or of a new one that takes the place of
/// another for the tests. Fails if there is none.
pub(super) fn breach(cx: &mut Context, seal: &mut Seal, [name]: [Cell; 1]) -> Result<bool> {
    let database = cx.database();
    let is_breach = |&id: &PredicateId| {
        let (module, functor) = (database[id].module, database[id].functor);
        let hides = |other| other != module && database.provided(other, functor).is_some();
        match seal.predicates.get(&id) {
            Some(sealed) if sealed.clauses.is_some() => *sealed != Sealed::of(database, id),
            Some(_) => false,
            None if !seal.units.contains_key(&module) => false,
            None => match database[id].definition {
                Definition::Static | Definition::Dynamic => {
                    !cx.atoms().is_private(functor.name())
                        && (hides(Module::SYSTEM)
                            || hides(Module::USER)
                            || is_in_library(cx, functor))
                }
                Definition::Imported(source) => {
                    !database.is_built_in(database[source].module)
                        && (hides(Module::SYSTEM) || is_in_library(cx, functor))
                        && database.provided(Module::USER, functor) != Some(source)
                }
                _ => false,
            },
        }
    };
    let Some(id) = database.ids().find(is_breach) else { return Ok(false) };
    let text = cx.show_predicate(database[id].module, database[id].functor);
    let text = cx.atom(&text);
    cx.unify(name, text)
}

fn is_in_library(cx: &Context, functor: Functor) -> bool {
    LibraryId::exporting(cx.text(functor.name()), functor.arity()).is_some()
}

/// Makes a name mean in a unit what it means in the system or the library, whatever the program
/// defines, unless the unit itself has such a predicate. Fails if it means nothing there.
pub(super) fn protect(cx: &mut Context, [unit, indicator]: [Cell; 2]) -> Result<bool> {
    let (unit, functor) = (Module(cx.atom_arg(unit)?), cx.indicator_arg(indicator)?);
    let Some(original) = cx.lookup(Module::SYSTEM, functor) else { return Ok(false) };
    let database = cx.database_mut();
    let id = database.entry(unit, functor);
    if database[id].definition == Definition::Undefined {
        database.define(id, Definition::Imported(original));
    }
    Ok(true)
}

pub(super) fn mark(cx: &mut Context, seal: &mut Seal, []: [Cell; 0]) -> Result<bool> {
    seal.mark = cx.database().generation();
    Ok(true)
}

/// Has the program so little room left that the next test might not run?
pub(super) fn is_nearly_full(cx: &mut Context, []: [Cell; 0]) -> Result<bool> {
    Ok(cx.vm.program_bytes() > cx.vm.memory_limit() / 16 * 15)
}

/// Erases what has been asserted since the mark. A library's own predicate is left alone unless it
/// has been flooded, since the library may have loaded meanwhile.
pub(super) fn roll_back(cx: &mut Context, seal: &mut Seal, []: [Cell; 0]) -> Result<bool> {
    const FLOOD: usize = 1000;
    for id in cx.database().ids() {
        let predicate = &cx.database()[id];
        let is_spared =
            cx.database().is_built_in(predicate.module) && predicate.clauses.count() < FLOOD;
        if predicate.definition == Definition::Dynamic && !is_spared {
            cx.erase_clauses(id, |clause| {
                clause.added() > seal.mark && clause.origin.file == FileId::NONE
            });
        }
    }
    Ok(true)
}
