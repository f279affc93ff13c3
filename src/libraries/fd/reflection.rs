//! Domains and pending constraints as terms.

use rustc_hash::FxHashSet;

use super::domain::{Domain, Span};
use super::int::Int;
use super::linear::Relation;
use super::propagator::{Kind, Propagator};
use super::propagators::function::Function;
use super::queue::Event;
use super::space::{Outcome, Space};
use super::variable::{Field, Var};
use crate::kernel::term::{Cell, Error};

impl Space<'_> {
    /// Reads a domain as `in/2` takes it.
    pub(super) fn read_domain(&mut self, whole: Cell) -> Outcome<Domain> {
        if !self.heap().is_acyclic(whole) {
            return self.throw(Error::Type("acyclic_term", whole));
        }
        let (mut pending, mut spans, mut unions) = (vec![whole], Vec::new(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            let integer = |term| Int::of_term(self.heap(), term);
            let bound = |term, name, infinity| {
                integer(term).or((self.context.atom_text(term) == Some(name)).then_some(infinity))
            };
            let node = self.heap().as_compound(term);
            let ends =
                match node.map(|node| (self.context.text(node.name()), self.heap().args(node))) {
                    Some(("\\/", &[left, right])) => {
                        if unions.insert(self.heap().deref(term)) {
                            pending.extend([right, left]);
                        }
                        continue;
                    }
                    Some(("..", &[low, high])) => {
                        bound(low, "inf", Int::Inf).zip(bound(high, "sup", Int::Sup))
                    }
                    _ => integer(term).zip(integer(term)),
                };
            match ends {
                Some((low, high)) => spans.push(Span::new(low, high)),
                None if !self.heap().is_ground(term) => return self.throw(Error::Instantiation),
                None => return self.throw(Error::Domain("clpfd_domain", whole)),
            }
        }
        Ok(spans.into_iter().collect())
    }

    pub(super) fn bound_term(&mut self, bound: &Int) -> Outcome<Cell> {
        match bound {
            Int::Inf => Ok(self.context.atom("inf")),
            Int::Sup => Ok(self.context.atom("sup")),
            _ => self.store(bound),
        }
    }

    pub(super) fn domain_term(&mut self, domain: &Domain) -> Outcome<Cell> {
        let mut union = None;
        for span in domain.spans() {
            let ends = [self.bound_term(&span.low)?, self.bound_term(&span.high)?];
            let is_bare = span.is_point() && domain.spans().len() > 1;
            let part = if is_bare { ends[0] } else { self.term_named("..", &ends)? };
            union = Some(union.map_or(Ok(part), |union| self.term_named("\\/", &[union, part]))?);
        }
        union.map_or_else(|| self.term_named("..", &[Cell::int(1), Cell::int(0)]), Ok)
    }

    /// The state of a variable, if it has one. An integer has none, and anything else is an error.
    pub(super) fn known_state(&mut self, term: Cell) -> Outcome<Option<Var>> {
        if term.is_var() { Ok(self.state_of(term)) } else { self.integer(term).map(|_| None) }
    }

    /// The bounds of an integer or a variable, which this leaves as it is.
    pub(super) fn bounds_of(&mut self, term: Cell) -> Outcome<Span> {
        Ok(match self.known_state(term)? {
            Some(var) => self.bounds(var),
            None => Int::of_term(self.heap(), term).map_or(Span::ALL, Span::point),
        })
    }

    pub(super) fn domain_of(&mut self, term: Cell) -> Outcome<Domain> {
        match self.known_state(term)? {
            Some(var) => Ok(self.domain(var)),
            None => Ok(Domain::from_iter([self.bounds_of(term)?])),
        }
    }

    /// The propagators that still constrain a variable.
    pub(super) fn pending(&self, var: Var) -> impl Iterator<Item = Propagator> {
        let watchers = Event::ALL.into_iter().flat_map(move |event| self.watchers(var, event));
        watchers.filter(|&watcher| {
            self.kind(watcher) != Kind::Differ
                || self.first_vars::<2>(watcher).iter().all(|&var| !self.is_fixed(var))
        })
    }

    /// The list that describes those pending propagators of a variable that have not been shown.
    /// That stops them, so the caller must backtrack afterwards.
    pub(super) fn take_pending(&mut self, var: Var) -> Outcome<Cell> {
        let mut descriptions = Vec::new();
        for propagator in self.pending(var).collect::<Vec<_>>() {
            if self.kind(propagator) != Kind::Shown {
                descriptions.push(self.describe(propagator)?);
                self.convert(propagator, Kind::Shown)?;
            }
        }
        self.list(descriptions)
    }

    /// `Kind(Parameter, Operands)`, or `linear(Relation, Constant, Terms, Truth)`.
    fn describe(&mut self, propagator: Propagator) -> Outcome<Cell> {
        let (kind, parameter) = (self.kind(propagator), self.parameter(propagator));
        let parameter = match kind {
            Kind::Differ | Kind::Image | Kind::Sum | Kind::WideSum => {
                return self.describe_linear(propagator);
            }
            Kind::Member => self.domain_term(&self.load_domain(parameter))?,
            Kind::Function => {
                let (name, arity) = Function::from_cell(parameter).signature();
                let name = self.context.atom(name);
                self.term_named("/", &[name, Cell::count(arity)])?
            }
            _ => parameter,
        };
        let term = |&operand: &Cell| {
            if operand.is_compound() { self.get(Var(operand), Field::Term) } else { operand }
        };
        let operands = self.operands(propagator).iter().map(term).collect();
        let operands = self.list(operands)?;
        self.term_named(Kind::NAMES[kind as usize].0, &[parameter, operands])
    }

    fn describe_linear(&mut self, propagator: Propagator) -> Outcome<Cell> {
        let (mut linear, mut relation, mut truth) = self.linear_of(propagator);
        if let Some(holds) = truth.and_then(|truth| self.truth(truth)) {
            (relation, truth) = (relation.given(holds), None);
        }
        self.simplify(&mut linear);
        let mut terms = Vec::new();
        for (factor, var) in &linear.terms {
            let factor = self.store(factor)?;
            terms.push(self.term_named("*", &[factor, self.get(*var, Field::Term)])?);
        }
        let relation = self.context.atom(match relation {
            Relation::Equal => "#=",
            Relation::Unequal => "#\\=",
            Relation::AtMost => "#=<",
            Relation::Above => "#>",
        });
        let truth = truth.map_or(Cell::int(1), |truth| self.get(truth, Field::Term));
        let parts = [relation, self.store(&linear.constant)?, self.list(terms)?, truth];
        self.term_named("linear", &parts)
    }
}
