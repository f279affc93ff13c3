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

pub(crate) struct Predicate {
    pub(crate) module: Module,
    pub(crate) functor: Functor,
    /// Change it through [`Database::define`](super::Database::define).
    pub(crate) definition: Definition,
    pub(crate) clauses: ClauseTable,
    /// The `meta_predicate/1` declaration, and the positions that it makes module-sensitive.
    pub(crate) meta: Option<Box<(Record, Vec<usize>)>>,
    pub(crate) multifile: bool,
    pub(crate) discontiguous: bool,
    /// The file that last gave it a clause.
    pub(crate) file: FileId,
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
            multifile: false,
            discontiguous: false,
            file: FileId::NONE,
            links: Vec::new(),
            aliases: Vec::new(),
        }
    }

    pub(crate) fn has_clauses(&self) -> bool {
        matches!(self.definition, Definition::Static | Definition::Dynamic)
    }

    /// The patterns of fresh arguments with which compiled code calls it.
    pub(crate) fn versions(&self) -> impl Iterator<Item = crate::compile::FreshArgs> {
        self.links.iter().map(|link| link.fresh)
    }
}
