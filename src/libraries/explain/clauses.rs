//! The program's clauses, static ones too, as terms for an interpreter.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Control, FileId, Module, Origin};
use crate::kernel::database::Definition;
use crate::kernel::term::{Cell, Error, Functor, Result, atom};
use crate::system::extension::Context;

/// The control construct that `body` is, as a term.
fn construct(m: &mut Context, body: Cell) -> Result<Option<Cell>> {
    Ok(Some(match Control::of(m.heap(), body) {
        Control::And(first, second) => m.structure("and", [first, second])?,
        Control::Or(first, second) => m.structure("or", [first, second])?,
        Control::If { condition, then, otherwise, is_soft } => {
            let answers = m.atom(if is_soft { "each" } else { "first" });
            let otherwise = match otherwise {
                Some(branch) => m.structure("else", [branch])?,
                None => m.atom("none"),
            };
            m.structure("if", [answers, condition, then, otherwise])?
        }
        Control::Cut => m.atom("cut"),
        Control::In(module, body) => m.structure("in", [module.0.into(), body])?,
        Control::Variable | Control::Goal => return Ok(None),
    }))
}

/// Fails unless `body` is a control construct.
pub(super) fn control(m: &mut Context, [body, parts]: [Cell; 2]) -> Result<bool> {
    construct(m, body)?.map_or(Ok(false), |construct| m.unify(parts, construct))
}

/// `kind` is `true`, a control construct, or what `goal` calls from `module`: `program(Home, Head)`,
/// `tabled(Home, Head)`, `step(Callee)`, or `system(Callee, Home, Declaration)` if it may take goals.
pub(super) fn goal_kind(m: &mut Context, [goal, module, kind]: [Cell; 3]) -> Result<bool> {
    let found = match construct(m, goal)? {
        Some(construct) => construct,
        None if goal == atom::TRUE.into() => goal,
        None => callee(m, Module(m.atom_arg(module)?), goal)?,
    };
    m.unify(kind, found)
}

fn callee(m: &mut Context, module: Module, goal: Cell) -> Result<Cell> {
    let step = |m: &mut Context, callee| {
        let callee = m.atom(callee);
        m.structure("step", [callee])
    };
    // The engine raises the error for a goal such as `1:p`.
    let functor = m.heap().as_callable(goal).map(|(functor, _)| functor);
    let Some(functor) = functor.filter(|&functor| functor != Functor::new(atom::COLON, 2)) else {
        return step(m, "built_in");
    };
    let Some(id) = m.lookup(module, functor) else {
        return step(m, "unknown");
    };
    let predicate = &m.database()[id];
    let (home, is_tabled) = (predicate.module, predicate.wrapper.is_some());
    if m.database().is_built_in(home) {
        let callee = if home == Module::SYSTEM { "built_in" } else { "library" };
        if predicate.meta.is_none() && !matches!(predicate.definition, Definition::Primitive(_)) {
            return step(m, callee);
        }
        let (callee, declaration) = (m.atom(callee), m.meta_declaration(id)?.unwrap_or(Cell::NIL));
        return m.structure("system", [callee, home.0.into(), declaration]);
    } else if m.host.predicates.iter().any(|(own, _)| *own == functor) {
        return step(m, "host");
    } else if m.borrows_context(id, module) {
        return step(m, "transparent");
    }
    let head = as_received(m, id, module, goal)?;
    m.structure(if is_tabled { "tabled" } else { "program" }, [home.0.into(), head])
}

/// Gives the meta-arguments of `goal` their module.
fn as_received(m: &mut Context, id: PredicateId, module: Module, goal: Cell) -> Result<Cell> {
    let Some(positions) = m.database()[id].meta.as_ref().map(|meta| meta.1.clone()) else {
        return Ok(goal);
    };
    let node = m.compound_arg(goal)?;
    let mut args = m.heap().args(node).to_vec();
    for position in positions {
        if m.heap().matching::<2>(args[position], atom::COLON).is_none() {
            args[position] =
                m.heap_mut().structure(atom::COLON, [module.0.into(), args[position]])?;
        }
    }
    m.heap_mut().compound(node.name(), &args)
}

/// A list of `clause(Number, Origin, Head, Body)` for the predicate of `goal`. `which` is `all`,
/// one clause's number, or `matching` for those that a call would try.
pub(super) fn stored_clauses(
    m: &mut Context,
    [module, goal, which, list]: [Cell; 4],
) -> Result<bool> {
    let Some(id) = m.lookup(Module(m.atom_arg(module)?), m.callable_arg(goal)?) else {
        return m.unify(list, Cell::NIL);
    };
    let chosen = if m.atom_text(which) == Some("matching") {
        m.matching_clauses(id, goal)
    } else {
        let all = (1..).zip(m.database()[id].clauses.slots());
        match m.count_arg(which) {
            Ok(wanted) => all.skip(wanted.saturating_sub(1)).take(1).collect(),
            Err(_) => all.collect(),
        }
    };
    let mut terms = Vec::with_capacity(chosen.len());
    for (number, slot) in chosen {
        let clause = &m.database()[id].clauses[slot];
        let (Origin { file, offset }, is_rule) = (clause.origin, clause.is_rule());
        let term = m.load_clause(id, slot)?;
        let parts = m.heap().matching(term, atom::NECK).filter(|_| is_rule);
        let [head, body] = parts.unwrap_or([term, atom::TRUE.into()]);
        let body = m.as_body(body)?;
        let origin = [file.0, offset].map(|number| Cell::int(number.into()));
        let origin = m.heap_mut().structure(atom::MINUS, origin)?;
        terms.push(m.structure("clause", [Cell::count(number), origin, head, body])?);
    }
    m.unify_list(list, terms)
}

/// The `Origin` of a term that [`stored_clauses`] made.
pub(super) fn origin_arg(m: &Context, origin: Cell) -> Result<Origin> {
    let [file, offset] =
        m.heap().matching(origin, atom::MINUS).ok_or(Error::Type("pair", origin))?;
    Ok(Origin { file: FileId(m.count_arg(file)? as u32), offset: m.count_arg(offset)? as u32 })
}

/// What `call/1` would run for `term`. Fails if that would be an error of the term's.
pub(super) fn as_body(m: &mut Context, [term, body]: [Cell; 2]) -> Result<bool> {
    match m.as_body(term) {
        Ok(converted) => m.unify(body, converted),
        Err(Error::Type(..) | Error::Resource("body_size")) => Ok(false),
        Err(error) => Err(error),
    }
}
