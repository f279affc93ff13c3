//! Turns a clause's head into goals, given what is known about the arguments.
//!
//! The goals are ordered so that a clause is rejected before it binds anything where possible:
//! naming and opening arguments first, then matching, and binding fresh arguments only after the
//! guard and the cut.

use super::goal::{Clause, Goal, Term, Test, Var, VarSet};
use super::operand::Relation;

/// What is known about an argument on entry to a chain of clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Nothing,
    Fresh,
    Unbound,
    /// It is dereferenced, and has the key of each clause in the chain that has one there.
    Matched,
    /// A switch found none of its keys.
    Unmatched,
}

pub(super) struct Specialised {
    pub(super) goals: Vec<Goal>,
    pub(super) var_count: usize,
    pub(super) guard: Option<Guard>,
}

pub(super) fn specialise(clause: &Clause, known: &[Known]) -> Specialised {
    let mut var_count = clause.var_count;
    let (mut goals, mut matching, mut outputs) = (Vec::new(), clause.prelude.clone(), Vec::new());
    let mut named = VarSet::default().with(&clause.prelude);
    let mut places = Vec::new();
    let mut opened = Vec::new();
    for (position, pattern) in clause.head.iter().enumerate() {
        let arg = Var(position);
        let repeated =
            |var| clause.head.iter().map(|term| term.occurrences(var)).sum::<usize>() > 1;
        match (pattern, known[position]) {
            (&Term::Var(var), knowledge)
                if !named.contains(var) && (knowledge != Known::Fresh || !repeated(var)) =>
            {
                named.insert(var);
                places.push((var, Place::Arg(position)));
                goals.push(Goal::Unify(arg, pattern.clone()));
            }
            (_, Known::Fresh) => outputs.push(Goal::Unify(arg, pattern.clone())),
            (Term::Const(_), Known::Matched) => {}
            (Term::Compound(_, args), Known::Matched) => opened.push((position, args)),
            _ => matching.push(Goal::Unify(arg, pattern.clone())),
        }
    }
    // The last switch left `S` on its argument, which is most often the last one matched.
    for (position, args) in opened.into_iter().rev() {
        let field = |(index, pattern): (usize, &Term)| match *pattern {
            Term::Var(var) if !named.contains(var) => {
                named.insert(var);
                places.push((var, Place::Field(position, index)));
                var
            }
            _ => {
                var_count += 1;
                matching.push(Goal::Unify(Var(var_count - 1), pattern.clone()));
                Var(var_count - 1)
            }
        };
        goals.push(Goal::Open {
            term: Var(position),
            fields: args.iter().enumerate().map(field).collect(),
        });
    }
    let first_to_fail = matching.is_empty();
    goals.extend(matching);
    let guard = Guard::of(clause.body.first(), &places, first_to_fail.then_some(goals.len() + 1));
    let is_simple = |goal: &&Goal| {
        !matches!(goal, Goal::Call { .. } | Goal::Choice { .. } | Goal::Builtin { .. })
    };
    let (neck, rest) = clause.body.split_at(clause.body.iter().take_while(is_simple).count());
    goals.extend(neck.iter().cloned().chain(outputs).chain(rest.iter().cloned()));
    Specialised { goals, var_count, guard }
}

/// A part of the call, named in the same way for every clause of a chain.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Arg(usize),
    Field(usize, usize),
    Constant(i64),
}

/// An arithmetic comparison that starts a body.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    left: Place,
    relation: Relation,
    right: Place,
    /// The position of the goal after it, if nothing before it can bind a variable.
    pub(super) passed_at: Option<usize>,
}

impl Guard {
    fn of(goal: Option<&Goal>, places: &[(Var, Place)], passed_at: Option<usize>) -> Option<Self> {
        let place = |var| places.iter().find(|&&(other, _)| other == var).map(|&(_, place)| place);
        let (left, relation, right) = match *goal? {
            Goal::Test(Test::Compare(left, test, right)) => (left, test.relation, place(right)?),
            Goal::Test(Test::CompareConst(left, test, bound)) => {
                (left, test.relation, Place::Constant(bound))
            }
            _ => return None,
        };
        Some(Self { left: place(left)?, relation, right, passed_at })
    }

    /// Must `other` fail once this has passed?
    pub(super) fn excludes(self, other: Self) -> bool {
        let operands = (self.left, self.right);
        (operands == (other.left, other.right) && self.relation.excludes(other.relation))
            || (operands == (other.right, other.left)
                && self.relation.excludes(other.relation.mirrored()))
    }
}
