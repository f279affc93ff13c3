//! Which of the system's predicates the compiler does itself.

use rustc_hash::FxHashMap;

use crate::kernel::compile::operand::{Relation, Types};
use crate::kernel::term::{Atoms, Functor};

#[derive(Clone, Copy, Debug)]
pub(super) enum Inline {
    True,
    Fail,
    Not,
    Once,
    Ignore,
    Forall,
    Findall,
    Level,
    Unify,
    UnifySoundly,
    NotUnify,
    Is,
    Arg,
    Functor,
    Compare,
    Type(Types),
    Arithmetic(Relation),
    Standard(Relation),
}

const NAMED: &[(&str, usize, Inline)] = &[
    ("true", 0, Inline::True),
    ("fail", 0, Inline::Fail),
    ("false", 0, Inline::Fail),
    ("\\+", 1, Inline::Not),
    ("not", 1, Inline::Not),
    ("once", 1, Inline::Once),
    ("ignore", 1, Inline::Ignore),
    ("forall", 2, Inline::Forall),
    ("findall", 3, Inline::Findall),
    ("findall", 4, Inline::Findall),
    ("$level", 1, Inline::Level),
    ("=", 2, Inline::Unify),
    ("\\=", 2, Inline::NotUnify),
    ("unify_with_occurs_check", 2, Inline::UnifySoundly),
    ("is", 2, Inline::Is),
    ("arg", 3, Inline::Arg),
    ("functor", 3, Inline::Functor),
    ("compare", 3, Inline::Compare),
    ("var", 1, Inline::Type(Types::VAR)),
    ("nonvar", 1, Inline::Type(Types::VAR.complement())),
    ("atom", 1, Inline::Type(Types::ATOM)),
    ("integer", 1, Inline::Type(Types::INTEGER)),
    ("float", 1, Inline::Type(Types::FLOAT)),
    ("number", 1, Inline::Type(Types::NUMBER)),
    ("atomic", 1, Inline::Type(Types::VAR.or(Types::COMPOUND).complement())),
    ("compound", 1, Inline::Type(Types::COMPOUND)),
    ("callable", 1, Inline::Type(Types::ATOM.or(Types::COMPOUND))),
];

pub(crate) struct Inlines(FxHashMap<Functor, Inline>);

impl Inlines {
    pub(crate) fn new(atoms: &mut Atoms) -> Self {
        let comparisons = Relation::ALL.into_iter().flat_map(|relation| {
            [
                (relation.arithmetic_name(), 2, Inline::Arithmetic(relation)),
                (relation.standard_name(), 2, Inline::Standard(relation)),
            ]
        });
        let all = NAMED.iter().copied().chain(comparisons);
        Self(
            all.map(|(name, arity, kind)| (Functor::new(atoms.intern_static(name), arity), kind))
                .collect(),
        )
    }

    pub(super) fn get(&self, functor: Functor) -> Option<Inline> {
        self.0.get(&functor).copied()
    }
}
