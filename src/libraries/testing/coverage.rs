//! Counting how often each clause is entered, and how often it is left by success.
//!
//! The calls of each static predicate go to a nameless copy, whose bodies begin and end with a
//! counting goal. The predicate's own clauses stay as they are, for `clause/2` and `listing/1`.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Origin};
use crate::kernel::database::Definition;
use crate::kernel::term::{Attributes, Cell, Functor, Result, atom};
use crate::system::extension::{Context, State, counted, kept};

#[derive(Clone, Copy)]
pub(crate) struct ClauseCount {
    pub(crate) predicate: PredicateId,
    pub(crate) origin: Origin,
    /// How often its head has unified with a call.
    pub(crate) entries: u64,
    pub(crate) exits: u64,
}

kept!(plain ClauseCount);

pub(crate) struct Coverage {
    pub(crate) clauses: counted::Vec<ClauseCount>,
}

kept!(Coverage { clauses });

impl Default for Coverage {
    fn default() -> Self {
        Self { clauses: counted::Vec::new_in(counted::Counted) }
    }
}

impl State for Coverage {}

/// Starts to count for the static predicates of the program's files, but not those of units.
pub(super) fn start(cx: &mut Context, coverage: &mut Coverage, []: [Cell; 0]) -> Result<bool> {
    let test = Functor::new(cx.intern_static("$test"), 4);
    let [entered, exited] =
        ["$clause_entered", "$clause_exited"].map(|name| cx.intern_static(name));
    for id in cx.database().ids() {
        let (database, predicate) = (cx.database(), &cx.database()[id]);
        let slots: Vec<_> = predicate.clauses.slots().collect();
        if predicate.definition != Definition::Static
            || database.is_built_in(predicate.module)
            || database.find(predicate.module, test).is_some()
            || cx.atoms().is_private(predicate.functor.name())
            || slots.iter().any(|&slot| predicate.clauses[slot].origin.file == FileId::NONE)
        {
            continue;
        }
        let copy = cx.database_mut().add_stand_in(id);
        for slot in slots {
            let stored = &cx.database()[id].clauses[slot];
            let (origin, is_rule) = (stored.origin, stored.is_rule());
            let clause = cx.load_clause(id, slot)?;
            let parts = cx.heap().matching(clause, atom::NECK).filter(|_| is_rule);
            let [head, body] = parts.unwrap_or([clause, atom::TRUE.into()]);
            // Clauses that come from one term, by expansion, count as one.
            let place = |it: Origin| (it.file, it.offset);
            if coverage
                .clauses
                .last()
                .is_none_or(|it| it.predicate != id || place(it.origin) != place(origin))
            {
                coverage.clauses.push(ClauseCount { predicate: id, origin, entries: 0, exits: 0 });
            }
            let (number, mut heap) = (Cell::count(coverage.clauses.len() - 1), cx.heap_mut());
            let (first, last) =
                (heap.structure(entered, [number])?, heap.structure(exited, [number])?);
            let rest = heap.structure(atom::COMMA, [body, last])?;
            let body = heap.structure(atom::COMMA, [first, rest])?;
            let clause = heap.structure(atom::NECK, [head, body])?;
            let record = heap.record(clause, Attributes::Drop);
            cx.ensure_program_room(record.bytes())?;
            cx.database_mut().add_clause(copy, record, origin, false);
        }
    }
    Ok(true)
}

pub(super) fn entered(
    cx: &mut Context,
    coverage: &mut Coverage,
    [number]: [Cell; 1],
) -> Result<bool> {
    coverage.clauses.get_mut(cx.count_arg(number)?).into_iter().for_each(|it| it.entries += 1);
    Ok(true)
}

pub(super) fn exited(
    cx: &mut Context,
    coverage: &mut Coverage,
    [number]: [Cell; 1],
) -> Result<bool> {
    coverage.clauses.get_mut(cx.count_arg(number)?).into_iter().for_each(|it| it.exits += 1);
    Ok(true)
}
