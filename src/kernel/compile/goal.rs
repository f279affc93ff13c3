//! The compiler's internal form of a clause. Its terms are small and its nesting is shallow, so
//! the passes may recurse on it.

use smallvec::SmallVec;

use super::operand::{BuiltinId, Comparison, Divisor, Relation, Types};
use super::{Module, Site};
use crate::kernel::arith::{Binary, Unary};
use crate::kernel::term::{Cell, Functor, Key, Record};

/// A variable of a clause. The arguments come first, then the level that a cut returns to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Var(pub(super) usize);

#[derive(Clone, Debug)]
pub(super) enum Term {
    Var(Var),
    /// An atom or a small integer.
    Const(Cell),
    /// The header and words of a float, big integer or string.
    Boxed(Vec<Cell>),
    Compound(Functor, Vec<Term>),
}

#[derive(Clone, Debug)]
pub(super) enum Goal {
    Unify(Var, Term),
    UnifySoundly(Var, Var),
    /// Gives new variables the arguments of a term that is known to be compound.
    Open {
        term: Var,
        fields: Vec<Var>,
    },
    /// Gives new variables the arguments of a copy of a recorded tuple.
    Instantiate {
        tuple: Record,
        fields: Vec<Var>,
    },
    Test(Test),
    /// Gives a new variable a value.
    Compute(Var, Operation, Setting),
    Decompose {
        term: Var,
        name: Var,
        arity: Var,
    },
    Builtin {
        builtin: BuiltinId,
        module: Module,
        args: Vec<Var>,
    },
    /// A built-in that only looks at its argument, and accepts any unbound one.
    Validate(BuiltinId, Var),
    Call {
        module: Module,
        functor: Functor,
        args: Vec<Term>,
    },
    /// Gives a new variable the current choice point.
    Mark(Var),
    Cut(Var),
    SoftCut(Var),
    /// Follows a comparison that excludes the later clauses.
    Commit(Var),
    /// The goals that earlier bindings have woken run here. Any goal but a unification implies this.
    RunWoken,
    Fail,
    /// A disjunction. It is flat, so that its length costs no depth.
    Choice {
        arms: Vec<Arm>,
        last: Vec<Goal>,
    },
}

/// A branch that has an alternative. A cut to `level` makes it an if-then.
#[derive(Clone, Debug)]
pub(super) struct Arm {
    pub(super) level: Var,
    pub(super) goals: Vec<Goal>,
}

/// Where an operation stands in an expression: see [`Note::Step`](super::Note::Step).
#[derive(Clone, Debug, Default)]
pub(super) struct Setting {
    pub(super) comparison: Option<Relation>,
    pub(super) earlier: Vec<Var>,
}

/// A goal that binds nothing.
#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    Type(Var, Types),
    Ordered(Var, Relation, Var),
    Compare(Var, Comparison, Var),
    CompareConst(Var, Comparison, i64),
    NotUnify(Var, Var),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Evaluate(Var),
    Unary(Unary, Var),
    Binary(Binary, Var, Var),
    AddConst(Var, i64),
    QuotientConst(Var, Divisor),
    ModuloConst(Var, Divisor),
    Arg { position: Var, term: Var },
    Skeleton { name: Var, arity: Var },
    Order(Var, Var),
    Collect { tail: Var },
}

pub(super) struct Clause {
    pub(super) head: Vec<Term>,
    /// For each argument, what a switch may assume of it.
    pub(super) keys: Vec<Option<Key>>,
    /// See [`Source::horizon`](super::Source::horizon).
    pub(super) horizon: Option<[usize; 2]>,
    /// Goals that build the parts of the head too large to write inline.
    pub(super) prelude: Vec<Goal>,
    pub(super) body: Vec<Goal>,
    pub(super) var_count: usize,
    pub(super) goal_count: usize,
    /// The most arguments that the clause gets or passes.
    pub(super) widest: usize,
    /// The positions of the arguments that its expansions test for integers.
    pub(super) tested: Vec<usize>,
    pub(super) site: Site,
}

impl Clause {
    pub(super) fn level(&self) -> Var {
        Var(self.head.len())
    }
}

impl Term {
    /// None, unless it is compound.
    pub(super) fn fields(&self) -> &[Self] {
        if let Self::Compound(_, args) = self { args } else { &[] }
    }

    /// Visits every occurrence.
    pub(super) fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Var(var) => visit(*var),
            _ => self.fields().iter().for_each(|field| field.each_var(visit)),
        }
    }

    pub(super) fn occurrences(&self, var: Var) -> usize {
        let mut count = 0;
        self.each_var(&mut |other| count += usize::from(other == var));
        count
    }

    /// What a switch may assume of it.
    pub(super) fn key(&self) -> Option<Key> {
        match *self {
            Self::Const(value) => Some(Key(value)),
            Self::Compound(functor, _) => Some(Key(functor.cell())),
            Self::Boxed(ref cells) => Some(Key::of_box(cells)),
            Self::Var(_) => None,
        }
    }

    /// If so, matching them binds nothing.
    pub(super) fn are_distinct_vars<'a>(terms: impl IntoIterator<Item = &'a Self>) -> bool {
        let mut seen = VarSet::default();
        terms.into_iter().all(|term| match *term {
            Self::Var(var) if !seen.contains(var) => {
                seen.insert(var);
                true
            }
            _ => false,
        })
    }

    /// The list may be partial.
    pub(super) fn is_list_of_constants(&self) -> bool {
        match self {
            Self::Compound(Functor::LIST, pair) => {
                matches!(pair[0], Self::Const(_)) && pair[1].is_list_of_constants()
            }
            Self::Compound(..) => false,
            _ => true,
        }
    }

    pub(super) fn has_box(&self) -> bool {
        matches!(self, Self::Boxed(_)) || self.fields().iter().any(Self::has_box)
    }
}

impl Test {
    pub(super) fn negated(self) -> Option<Self> {
        Some(match self {
            Self::Type(var, types) => Self::Type(var, types.complement()),
            Self::Ordered(left, relation, right) => Self::Ordered(left, relation.negated(), right),
            Self::Compare(left, test, right) => {
                Self::Compare(left, test.map(Relation::negated), right)
            }
            Self::CompareConst(left, test, right) => {
                Self::CompareConst(left, test.map(Relation::negated), right)
            }
            Self::NotUnify(..) => return None,
        })
    }

    /// A test of one variable names it twice.
    pub(super) fn operands(self) -> [Var; 2] {
        match self {
            Self::Type(var, _) | Self::CompareConst(var, ..) => [var, var],
            Self::Ordered(left, _, right)
            | Self::Compare(left, _, right)
            | Self::NotUnify(left, right) => [left, right],
        }
    }
}

impl Operation {
    /// An operation on one variable names it twice.
    pub(super) fn operands(self) -> [Var; 2] {
        match self {
            Self::Evaluate(var)
            | Self::Unary(_, var)
            | Self::AddConst(var, _)
            | Self::QuotientConst(var, _)
            | Self::ModuloConst(var, _)
            | Self::Collect { tail: var } => [var, var],
            Self::Binary(_, first, second)
            | Self::Arg { position: first, term: second }
            | Self::Skeleton { name: first, arity: second }
            | Self::Order(first, second) => [first, second],
        }
    }
}

impl Goal {
    pub(super) fn add_vars(&self, set: &mut VarSet) {
        match self {
            Self::Unify(var, term) => {
                set.insert(*var);
                term.each_var(&mut |var| set.insert(var));
            }
            Self::Open { term, fields } => set.extend(fields.iter().chain([term])),
            Self::Instantiate { fields: vars, .. } | Self::Builtin { args: vars, .. } => {
                set.extend(vars)
            }
            Self::UnifySoundly(left, right) => set.extend([left, right]),
            Self::Test(test) => set.extend(&test.operands()),
            Self::Compute(result, operation, _) => {
                set.extend(operation.operands().iter().chain([result]))
            }
            Self::Decompose { term, name, arity } => set.extend([term, name, arity]),
            Self::Call { args, .. } => {
                args.iter().for_each(|arg| arg.each_var(&mut |var| set.insert(var)))
            }
            Self::Validate(_, var)
            | Self::Mark(var)
            | Self::Cut(var)
            | Self::SoftCut(var)
            | Self::Commit(var) => set.insert(*var),
            Self::RunWoken | Self::Fail => {}
            Self::Choice { arms, last } => {
                arms.iter()
                    .flat_map(|arm| &arm.goals)
                    .chain(last)
                    .for_each(|goal| goal.add_vars(set));
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct VarSet(SmallVec<[u64; 2]>);

impl VarSet {
    /// The variables of `goals`, with those of `self`.
    pub(super) fn with(&self, goals: &[Goal]) -> Self {
        let mut set = self.clone();
        goals.iter().for_each(|goal| goal.add_vars(&mut set));
        set
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.0.resize(set.0.len().max(other.0.len()), 0);
        set.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
        set
    }

    pub(super) fn contains(&self, var: Var) -> bool {
        self.0.get(var.0 / 64).is_some_and(|word| word >> (var.0 % 64) & 1 != 0)
    }

    pub(super) fn insert(&mut self, var: Var) {
        if self.0.len() <= var.0 / 64 {
            self.0.resize(var.0 / 64 + 1, 0);
        }
        self.0[var.0 / 64] |= 1 << (var.0 % 64);
    }

    pub(super) fn extend<'a>(&mut self, vars: impl IntoIterator<Item = &'a Var>) {
        vars.into_iter().for_each(|&var| self.insert(var));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Var> {
        self.0.iter().enumerate().flat_map(|(position, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Var(position * 64 + rest.trailing_zeros() as usize))
        })
    }
}
