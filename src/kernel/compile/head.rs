//! Turns a clause's head into goals, given what is known about the arguments.
//!
//! The goals are ordered so that a clause is rejected before it binds anything where possible:
//! naming and opening arguments first, then matching, and binding fresh arguments only after the
//! guard and the cut. Matching goes from left to right, which is the order in which goals wake.

use super::goal::{Clause, Goal, Term, Test, Var, VarSet};
use super::operand::{Relation, Types};
use crate::kernel::term::Key;

/// What is known about an argument on entry to a chain of clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Nothing,
    Fresh,
    Unbound,
    /// It is dereferenced, and has the key of each clause in the chain that has one there.
    Matched(Types),
    /// A switch found none of its keys.
    Unmatched,
}

pub(super) struct Specialised {
    pub(super) goals: Vec<Goal>,
    pub(super) var_count: usize,
    pub(super) guard: Option<Guard>,
}

/// An argument that is not fresh, or an argument of one that a switch has matched.
struct Part<'a> {
    place: Place,
    pattern: &'a Term,
}

fn parts<'a>(clause: &'a Clause, known: &[Known]) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for (position, pattern) in clause.head.iter().enumerate() {
        match (pattern, known[position]) {
            (_, Known::Fresh) | (Term::Const(_), Known::Matched(_)) => {}
            (Term::Compound(_, args), Known::Matched(_)) => {
                let field =
                    |(index, pattern)| Part { place: Place::Field(position, index), pattern };
                parts.extend(args.iter().enumerate().map(field));
            }
            _ => parts.push(Part { place: Place::Arg(position), pattern }),
        }
    }
    parts
}

/// The key that the body's first goal demands of an argument, as `p(a, X) :- X = f(_)` does. A
/// switch may use it once the head has nothing left to bind, and so no goal to wake.
pub(super) fn key_in_body(clause: &Clause, position: usize, known: &[Known]) -> Option<Key> {
    let [Goal::RunWoken, Goal::Unify(var, pattern), ..] = &clause.body[..] else {
        return None;
    };
    let applies = matches!(clause.head[position], Term::Var(arg) if arg == *var)
        && clause.prelude.is_empty()
        && Term::are_distinct_vars(parts(clause, known).iter().map(|part| part.pattern));
    pattern.key().filter(|_| applies)
}

pub(super) fn specialise(clause: &Clause, known: &[Known]) -> Specialised {
    let mut var_count = clause.var_count;
    let (mut goals, mut matching, mut outputs) = (Vec::new(), clause.prelude.clone(), Vec::new());
    let mut named = VarSet::default().with(&clause.prelude);
    let (mut places, mut opened) = (Vec::new(), Vec::<(usize, Vec<Var>)>::new());
    for Part { place, pattern } in parts(clause, known) {
        let name = match *pattern {
            Term::Var(var) if !named.contains(var) => Some(var),
            _ => None,
        };
        pattern.each_var(&mut |var| named.insert(var));
        places.extend(name.map(|var| (var, place)));
        match (place, name) {
            (Place::Field(position, index), _) => {
                let field = name.unwrap_or_else(|| {
                    var_count += 1;
                    matching.push(Goal::Unify(Var(var_count - 1), pattern.clone()));
                    Var(var_count - 1)
                });
                match opened.last_mut() {
                    Some((_, fields)) if index > 0 => fields.push(field),
                    _ => opened.push((position, vec![field])),
                }
            }
            (Place::Arg(position), Some(_)) => {
                goals.push(Goal::Unify(Var(position), pattern.clone()))
            }
            (Place::Arg(position), None) => {
                matching.push(Goal::Unify(Var(position), pattern.clone()))
            }
            (Place::Constant(_), _) => unreachable!("a part is in the head"),
        }
    }
    for (position, pattern) in
        clause.head.iter().enumerate().filter(|&(at, _)| known[at] == Known::Fresh)
    {
        let is_alone =
            |var| clause.head.iter().map(|term| term.occurrences(var)).sum::<usize>() == 1;
        match *pattern {
            Term::Var(var) if !named.contains(var) && is_alone(var) => {
                goals.push(Goal::Unify(Var(position), pattern.clone()))
            }
            _ => outputs.push(Goal::Unify(Var(position), pattern.clone())),
        }
    }
    // The last switch left `S` on its argument, which is most often the last one matched.
    goals.extend(
        opened
            .into_iter()
            .rev()
            .map(|(position, fields)| Goal::Open { term: Var(position), fields }),
    );
    let first_to_fail = matching.is_empty();
    goals.extend(matching);
    let guard = Guard::of(clause.body.first(), &places, first_to_fail.then_some(goals.len() + 1));
    let is_simple = |goal: &&Goal| {
        !matches!(
            goal,
            Goal::Call { .. } | Goal::Choice { .. } | Goal::Builtin { .. } | Goal::UnifySoundly(..)
        )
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

    /// Must `other` fail once this has passed, before its clause has done anything?
    pub(super) fn excludes(self, other: Self) -> bool {
        let operands = (self.left, self.right);
        let contradicts = (operands == (other.left, other.right)
            && self.relation.excludes(other.relation))
            || (operands == (other.right, other.left)
                && self.relation.excludes(other.relation.mirrored()));
        contradicts && other.passed_at.is_some()
    }
}
