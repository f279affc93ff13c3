//! Lasting names for clauses.

use super::{Database, Generation, Slot};
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::term::{Cell, Heap, atom};

/// Names one clause for ever: no later clause takes over the name of an erased one.
#[derive(Clone, Copy)]
pub(crate) struct ClauseRef {
    predicate: i64,
    added: i64,
}

impl ClauseRef {
    pub(crate) fn to_term(self, heap: &mut Heap) -> Cell {
        heap.structure(atom::CLAUSE_REFERENCE, [self.predicate, self.added].map(Cell::int))
    }

    /// A program can make up such a term, so it need name no clause.
    pub(crate) fn from_term(heap: &Heap, term: Cell) -> Option<Self> {
        let [predicate, added] = heap.matching(term, atom::CLAUSE_REFERENCE)?;
        Some(Self { predicate: predicate.as_int()?, added: added.as_int()? })
    }
}

impl Database {
    pub(crate) fn reference(&self, id: PredicateId, slot: Slot) -> ClauseRef {
        ClauseRef { predicate: id.0.into(), added: self[id].clauses[slot].added().0 }
    }

    /// The reference of the clause that has just been added to this predicate.
    pub(crate) fn newest_reference(&self, id: PredicateId) -> ClauseRef {
        ClauseRef { predicate: id.0.into(), added: self.generation.0 }
    }

    /// The clause that a reference names, unless it has been erased.
    pub(crate) fn referent(&self, reference: ClauseRef) -> Option<(PredicateId, Slot)> {
        let id = u32::try_from(reference.predicate).ok()?;
        let clauses = &self.predicates.get(id as usize)?.clauses;
        let slot = clauses.added_in(Generation(reference.added))?;
        (!clauses[slot].is_erased()).then_some((PredicateId(id), slot))
    }
}
