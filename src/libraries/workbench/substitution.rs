//! Substitutions, and the two operations that walk a term as a tree: applying one, and the
//! textbook occurs check.

use super::terms::{Equation, Part, Term, Terms, Walk};
use super::{Run, Stop};

/// A value for some of the variables. A value may mention other bound variables.
#[derive(Clone)]
pub(crate) struct Substitution(Vec<Option<Term>>);

impl Substitution {
    pub(super) fn new(run: &Run, bindings: impl IntoIterator<Item = Equation>) -> Self {
        let mut substitution = Self(vec![None; run.problem.variables().len()]);
        bindings.into_iter().for_each(|(variable, value)| substitution.bind(variable, value));
        substitution
    }

    /// The value of `term`, if it is a bound variable.
    pub(super) fn get(&self, term: Term) -> Option<Term> {
        *self.0.get(term.index())?
    }

    pub(super) fn bind(&mut self, variable: Term, value: Term) {
        self.0[variable.index()] = Some(value);
    }

    pub(super) fn bindings(&self) -> impl Iterator<Item = Equation> {
        self.0.iter().enumerate().filter_map(|(index, value)| Some((Term::at(index), (*value)?)))
    }

    pub(super) fn walk(&self, terms: &Terms, roots: impl IntoIterator<Item = Term>) -> Walk {
        terms.walk(roots, |variable| self.0[variable.index()].as_slice())
    }
}

impl Run<'_> {
    /// Replaces, all at once, each variable of `term` that has a value.
    pub(super) fn apply(
        &mut self,
        value_of: impl Fn(Term) -> Option<Term>,
        term: Term,
    ) -> Result<Term, Stop> {
        self.work.spend(1)?;
        if self.terms.arguments(term).is_empty() {
            return Ok(value_of(term).unwrap_or(term));
        }
        self.terms.build(term, |terms, term, arguments| {
            arguments.extend(terms.arguments(term));
            self.work.spend(terms.arguments(term).len())?;
            Ok(value_of(term).map_or(Part::Like(term), Part::Existing))
        })
    }

    /// Does `variable` occur in `term`, or in the value of a variable that does?
    pub(super) fn occurs(
        &mut self,
        variable: Term,
        term: Term,
        value_of: impl Fn(Term) -> Option<Term>,
    ) -> Result<bool, Stop> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if term == variable {
                return Ok(true);
            }
            let waiting = pending.len();
            pending.extend(value_of(term));
            pending.extend(self.terms.arguments(term));
            self.work.spend(pending.len() - waiting)?;
        }
        Ok(false)
    }
}
