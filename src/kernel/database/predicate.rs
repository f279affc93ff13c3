//! One name and arity in one module.

use super::{ClauseTable, Link, Policy};
use crate::kernel::compile::operand::{BuiltinId, LinkAddr, PredicateId, Purpose};
use crate::kernel::compile::{FileId, Module};
use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Functor, Record};

/// A predicate with more clauses than this is left to the database's indexes.
const MAX_COMPILED_CLAUSES: usize = 400;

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
    Interpret,
    EnterCleanup,
    CutTo,
    Scan(Purpose),
}

/// How a predicate's calls have gone since its clauses last changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CallCount {
    Calls(u32),
    /// It is worth compiling as a whole. That code is a snapshot, as the logical update view wants.
    WorthCompiling,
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
    /// The same, for one that only observes the calls. It gives way to a wrapper.
    pub(crate) observer: Option<PredicateId>,
    /// A nameless copy whose clauses its calls run, until its own change.
    pub(crate) stand_in: Option<PredicateId>,
    /// When it last gained or lost a clause.
    pub(crate) last_change: super::Generation,
    /// Change it through [`Database::watch`](super::Database::watch).
    pub(crate) is_watched: bool,
    pub(crate) multifile: bool,
    pub(crate) discontiguous: bool,
    /// The file that last gave it a clause.
    pub(crate) file: FileId,
    pub(super) calls: CallCount,
    /// It is static, and the file that is being loaded both calls it and adds to it.
    pub(super) is_growing: bool,
    /// How many of its rules have been compiled one by one.
    pub(crate) rules_compiled: usize,
    /// Boxed, since compiled code holds their addresses.
    #[expect(clippy::vec_box)]
    pub(super) links: Vec<Box<Link>>,
    /// The links of other entries that lead here.
    pub(crate) aliases: Vec<LinkAddr>,
}

impl Predicate {
    pub(super) fn new(module: Module, functor: Functor, policy: Policy) -> Self {
        let mut clauses = ClauseTable::default();
        clauses.policy = policy;
        Self {
            module,
            functor,
            definition: Definition::Undefined,
            clauses,
            meta: None,
            wrapper: None,
            observer: None,
            stand_in: None,
            last_change: super::Generation::default(),
            is_watched: false,
            multifile: false,
            discontiguous: false,
            file: FileId::NONE,
            calls: CallCount::Calls(0),
            is_growing: false,
            rules_compiled: 0,
            links: Vec::new(),
            aliases: Vec::new(),
        }
    }

    pub(super) fn without_code(&self) -> Self {
        let (clauses, meta) = (self.clauses.clone(), self.meta.clone());
        Self { clauses, meta, rules_compiled: 0, links: Vec::new(), aliases: Vec::new(), ..*self }
    }

    pub(crate) fn has_clauses(&self) -> bool {
        matches!(self.definition, Definition::Static | Definition::Dynamic)
    }

    /// May its code be made from all of its clauses at once? A change to them discards that code.
    pub(super) fn compiles_whole(&self) -> bool {
        (self.definition == Definition::Static && !self.is_growing)
            || self.calls == CallCount::WorthCompiling
    }

    /// Should its next call compile it as a whole, rather than walk its clauses?
    pub(crate) fn is_worth_compiling(&self) -> bool {
        self.compiles_whole()
            && (1..=MAX_COMPILED_CLAUSES).contains(&self.clauses.count())
            && !self.is_table_of_large_facts()
    }

    /// Compiled code copies a large term before it looks inside, and a walk does not.
    fn is_table_of_large_facts(&self) -> bool {
        let clauses = || self.clauses.slots().map(|slot| &self.clauses[slot]);
        clauses().all(|clause| !clause.is_rule())
            && clauses().filter(|clause| !clause.is_small_fact()).count() > 1
    }

    /// Notes a change to a predicate that compiles whole. Tells whether that shows it to be growing.
    pub(super) fn starts_growing(&mut self) -> bool {
        /// Up to this many are cheap to compile again.
        const FEW_CLAUSES: usize = 4;
        let starts = self.definition == Definition::Static
            && !self.is_growing
            && self.clauses.count() > FEW_CLAUSES
            && self.links.iter().any(|link| link.is_resolved());
        self.is_growing |= starts;
        starts
    }

    /// Counts a call that walks its clauses. Tells whether this has made it worth compiling.
    #[inline]
    pub(super) fn count_call(&mut self) -> bool {
        const PERIOD: u32 = 512;
        let CallCount::Calls(calls) = self.calls else {
            return false;
        };
        let calls = calls.wrapping_add(1);
        let is_worth_it = calls.is_multiple_of(PERIOD) && self.is_called_enough(calls as usize);
        self.calls = if is_worth_it { CallCount::WorthCompiling } else { CallCount::Calls(calls) };
        is_worth_it
    }

    #[cold]
    fn is_called_enough(&self, calls: usize) -> bool {
        /// This many calls cost several times as much as compiling one cell.
        const CALLS_PER_CELL: usize = 32;
        let cells = self.clauses.slots().map(|slot| self.clauses[slot].record.cells().len());
        (1..=MAX_COMPILED_CLAUSES.min(calls / CALLS_PER_CELL)).contains(&self.clauses.count())
            && (self.is_growing
                || self.clauses.policy.optimisations.has(Optimisation::DynamicCompilation))
            && calls >= CALLS_PER_CELL * cells.sum::<usize>()
    }

    /// The patterns of fresh arguments with which compiled code calls it.
    pub(crate) fn versions(&self) -> impl Iterator<Item = crate::kernel::compile::FreshArgs> {
        self.links.iter().map(|link| link.fresh)
    }
}
