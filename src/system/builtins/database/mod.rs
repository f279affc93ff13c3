//! Changing the program, declaring predicates, and asking about them.

mod declarations;
mod properties;

use declarations::{
    declared, dynamic_with_options, for_each_item, meta_declaration, own, redefine,
};
use properties::{predicate_properties, predicates, visible_predicates};

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Origin, strip_module};
use crate::kernel::database::ClauseRef;
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Access;
use crate::system::engine::{Builtin, Engine, builtins};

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
