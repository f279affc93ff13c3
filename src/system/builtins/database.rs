//! Changing the program, declaring predicates, and asking about them.

use std::slice;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, Origin, is_control, strip_module};
use crate::kernel::database::{ClauseRef, Definition, is_iso};
use crate::kernel::syntax::line_column;
use crate::kernel::term::{Cell, Error, Functor, Result, View, atom};
use crate::kernel::vm::Access;
use crate::kernel::vm::Parts;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::message::Message;

pub(super) const TABLE: &[Builtin] = builtins! {
    "assert" / 1 => |m, [clause]| assert(m, clause, false).map(|_| true),
    "assertz" / 1 => |m, [clause]| assert(m, clause, false).map(|_| true),
    "asserta" / 1 => |m, [clause]| assert(m, clause, true).map(|_| true),
    "abolish" / 1 => abolish,
    "$retract_small_facts" / 1 as "retractall" / 1 => |m, [head]| {
        let (module, head) = strip_module(m.heap(), m.vm.context(), head)?;
        let id = m.vm.dynamic_predicate(module, m.callable_arg(head)?)?;
        Ok(m.vm.retract_small_facts(id, head))
    },
    "dynamic" / 1 => |m, [specs]| for_each_item(m, specs, dynamic_with_options),
    "discontiguous" / 1 => |m, [specs]| {
        for_each_item(m, specs, |m, module, spec| declared(m, module, spec).map(|id| m.database_mut()[id].discontiguous = true))
    },
    "multifile" / 1 => |m, [specs]| {
        for_each_item(m, specs, |m, module, spec| declared(m, module, spec).map(|id| m.database_mut()[id].multifile = true))
    },
    "meta_predicate" / 1 => |m, [heads]| for_each_item(m, heads, |m, module, head| {
        let id = m.vm.own_predicate(module, m.callable_arg(head)?)?;
        m.save_predicate(id);
        if head.as_atom().is_some() { Ok(()) } else { m.vm.declare_meta(id, head) }
    }),
    "$declare_transparent" / 1 as "module_transparent" / 1 => |m, [specs]| {
        for_each_item(m, specs, |m, module, spec| own(m, module, spec).map(|id| m.set_traits(id, |traits| traits.is_transparent = true)))
    },
    "$declare_det" / 2 as "det" / 1 => |m, [spec, key]| {
        let id = own(m, m.vm.context(), spec)?;
        m.set_traits(id, |traits| traits.is_det = true);
        let module = m.stub_module(id, None);
        m.unify(key, module.0.into())
    },
    "$redefine" / 1 as "redefine_system_predicate" / 1 => redefine,
    "$meta_declaration" / 2 => meta_declaration,
    "$predicates" / 4 as "current_predicate" / 1 => predicates,
    "$predicate_properties" / 3 as "predicate_property" / 2 => predicate_properties,
    "$visible_predicates" / 1 => visible_predicates,
};

/// Where an asserted clause has gone.
pub(super) enum Asserted {
    /// It is the newest of this predicate.
    Newest(PredicateId),
    Rule(ClauseRef),
}

#[inline]
pub(super) fn assert(m: &mut Engine, term: Cell, at_front: bool) -> Result<Asserted> {
    let clause = m.vm.new_clause(m.vm.context(), term)?;
    if clause.functor.arity() == 2
        && m.text(clause.functor.name()) == "=>"
        && let Some(reference) = m.assert_matching_rule(clause, at_front)?
    {
        return Ok(Asserted::Rule(reference));
    }
    let id = m.vm.dynamic_predicate(clause.module, clause.functor)?;
    if !m.loading.traits.is_empty() && m.loading.traits(id).is_matching {
        if m.has_matching_rules(id) {
            return Err(m.vm.permission_error(&("mix", "matching_rules"), clause.functor));
        }
        m.set_traits(id, |traits| traits.is_matching = false);
    }
    m.vm.add_clause(id, clause, Origin::default(), at_front).map(|()| Asserted::Newest(id))
}

/// May the predicate be abolished or made dynamic even if it is static?
fn is_unprotected(m: &Engine, id: PredicateId) -> bool {
    m.vm.dialect().static_clauses_visible && !m.database().is_built_in(m.database()[id].module)
}

fn abolish(m: &mut Engine, [spec]: [Cell; 1]) -> Result<bool> {
    let (module, functor) = m.qualified_indicator(m.vm.context(), spec)?;
    let id = match m.database().visible(module, functor) {
        Some(id) if is_unprotected(m, id) => Some(id),
        _ => m.vm.existing_predicate(module, functor, Access::Modify)?,
    };
    if let Some(id) = id {
        m.abolish(id);
    }
    Ok(true)
}

/// Runs `action` on each item of a list or a comma sequence.
fn for_each_item(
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
fn own(m: &mut Engine, module: Module, spec: Cell) -> Result<PredicateId> {
    let (module, functor) = m.qualified_indicator(module, spec)?;
    let id = m.vm.own_predicate(module, functor)?;
    m.save_predicate(id);
    Ok(id)
}

/// The same, and from now on calling it is no error.
fn declared(m: &mut Engine, module: Module, spec: Cell) -> Result<PredicateId> {
    let id = own(m, module, spec)?;
    if !m.database()[id].has_clauses() {
        m.database_mut().define(id, Definition::Static);
    }
    Ok(id)
}

/// Gives a module its own predicate, with no clauses yet, under a name that the standard reserves.
fn redefine(m: &mut Engine, [head]: [Cell; 1]) -> Result<bool> {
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
fn meta_declaration(m: &mut Engine, [goal, declaration]: [Cell; 2]) -> Result<bool> {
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
fn dynamic_with_options(m: &mut Engine, module: Module, item: Cell) -> Result<()> {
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

/// The predicates that `module` has, as `Name/Arity`, narrowed by a bound name and arity. Beside
/// the user's, a name finds what is imported from the library, and in the SWI dialect the built-ins.
fn predicates(m: &mut Engine, [module, name, arity, list]: [Cell; 4]) -> Result<bool> {
    let module = Module(m.atom_arg(module)?);
    let is_swi = m.flags.dialect == crate::Dialect::Swi;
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
fn predicate_properties(m: &mut Engine, [head, wanted, list]: [Cell; 3]) -> Result<bool> {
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

fn visible_predicates(m: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let functors = m.offered_predicates();
    unify_indicators(m, list, functors)
}
