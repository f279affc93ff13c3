//! One name and arity in one module.

use super::{ClauseTable, Link};
use crate::compile::operand::{BuiltinId, LinkAddr, PredicateId, Purpose};
use crate::compile::{FileId, Module};
use crate::term::{Functor, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Definition {
    /// The module only mentions the name.
    Undefined,
    Static,
    Dynamic,
    Imported(PredicateId),
    /// Runs the clauses of another predicate, past its wrapper.
    Unwrapped(PredicateId),
    Builtin(BuiltinId),
    Primitive(Primitive),
}

/// A predicate that the machine implements with instructions of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Call,
    Catch,
    EnterCleanup,
    CutTo,
    Scan(Purpose),
}

/// How a predicate's calls have gone since its clauses last changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Steadiness {
    Calls(u32),
    /// It is worth compiling as a whole. That code is a snapshot, as the logical update view wants.
    Steady,
}

pub(crate) struct Predicate {
    pub(crate) module: Module,
    pub(crate) functor: Functor,
    /// Change it through [`Database::define`](super::Database::define).
    pub(crate) definition: Definition,
    pub(crate) clauses: ClauseTable,
    /// The `meta_predicate/1` declaration, and the positions that it makes module-sensitive.
    pub(crate) meta: Option<Box<(Record, Vec<usize>)>>,
    /// The predicate that takes its calls. Change it through [`Database::wrap`](super::Database::wrap).
    pub(crate) wrapper: Option<PredicateId>,
    pub(crate) multifile: bool,
    pub(crate) discontiguous: bool,
    /// The file that last gave it a clause.
    pub(crate) file: FileId,
    pub(super) steadiness: Steadiness,
    /// How many of its rules have been compiled one by one.
    pub(crate) rules_compiled: usize,
    /// Boxed, since compiled code holds their addresses.
    #[expect(clippy::vec_box)]
    pub(super) links: Vec<Box<Link>>,
    /// The links of other entries that lead here.
    pub(crate) aliases: Vec<LinkAddr>,
}

impl Predicate {
    pub(super) fn new(module: Module, functor: Functor) -> Self {
        Self {
            module,
            functor,
            definition: Definition::Undefined,
            clauses: ClauseTable::default(),
            meta: None,
            wrapper: None,
            multifile: false,
            discontiguous: false,
            file: FileId::NONE,
            steadiness: Steadiness::Calls(0),
            rules_compiled: 0,
            links: Vec::new(),
            aliases: Vec::new(),
        }
    }

    pub(crate) fn has_clauses(&self) -> bool {
        matches!(self.definition, Definition::Static | Definition::Dynamic)
    }

    /// May its code be made from all of its clauses at once? A change to them discards that code.
    pub(crate) fn compiles_whole(&self) -> bool {
        self.definition == Definition::Static || self.steadiness == Steadiness::Steady
    }

    /// Counts a call that walks its clauses. Tells whether this has made it steady.
    #[inline]
    pub(super) fn count_call(&mut self) -> bool {
        const PERIOD: u32 = 1024;
        /// With more, the database's indexes are as good as compiled switches.
        const MAX_CLAUSES: usize = 32;
        /// So many calls cost several times as much as compiling one cell.
        const CALLS_PER_CELL: usize = 64;
        let Steadiness::Calls(calls) = &mut self.steadiness else {
            return false;
        };
        *calls = calls.wrapping_add(1);
        let clauses = &self.clauses;
        let cells =
            || clauses.slots().map(|slot| clauses[slot].record.cells().len()).sum::<usize>();
        let steady = calls.is_multiple_of(PERIOD)
            && (1..=MAX_CLAUSES).contains(&clauses.count())
            && *calls as usize >= CALLS_PER_CELL * cells();
        if steady {
            self.steadiness = Steadiness::Steady;
        }
        steady
    }

    /// The patterns of fresh arguments with which compiled code calls it.
    pub(crate) fn versions(&self) -> impl Iterator<Item = crate::compile::FreshArgs> {
        self.links.iter().map(|link| link.fresh)
    }
}
