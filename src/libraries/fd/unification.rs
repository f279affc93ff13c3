//! What follows when Prolog binds a constrained variable.
//!
//! The binding comes first and its hook later, so for a while a state may not know of its value.
//! Propagation goes on with the state, and the hook then reconciles the two.

use super::propagator::Kind;
use super::queue::Event;
use super::space::{Outcome, Space};
use super::variable::{Field, Var};
use crate::kernel::term::Cell;

impl Space<'_> {
    /// Makes two variables one. Their states merge when the hook runs.
    pub(super) fn alias(&mut self, left: Var, right: Var) -> Outcome {
        match (self.value(left), self.value(right)) {
            (Some(value), _) => self.fix(right, value),
            (_, Some(value)) => self.fix(left, value),
            _ => self.unify(self.get(left, Field::Term), self.get(right, Field::Term)),
        }
    }

    /// The hook: the variable of `var` has been bound to `term`.
    pub(super) fn bound(&mut self, var: Var, term: Cell) -> Outcome {
        if !term.is_var() {
            let value = self.integer(term)?;
            return self.fix(var, value);
        } else if self.is_fixed(var) {
            return self.unify(term, self.get(var, Field::Min));
        }
        match self.state_of(term) {
            Some(other) if other != var => self.merge(var, other),
            _ => self.attach(term, var),
        }
    }

    /// Hands the domain and the propagators of `old` over to `new`.
    fn merge(&mut self, old: Var, new: Var) -> Outcome {
        self.restrict(new, &self.domain(old))?;
        if let Some(value) = self.value(new) {
            return self.fix(old, value);
        }
        for event in Event::ALL {
            for propagator in self.watchers(old, event) {
                self.tick(self.operands(propagator).len())?;
                let operands = self.operands(propagator);
                let (has_old, has_new) = (operands.contains(&old.0), operands.contains(&new.0));
                if !has_old {
                    continue;
                }
                self.replace_operand(propagator, old, new)?;
                match self.kind(propagator) {
                    Kind::Differ | Kind::Image | Kind::Sum | Kind::WideSum if has_new => {
                        self.restate(propagator)?;
                    }
                    _ => {
                        if !has_new {
                            self.watch(new, event, propagator)?;
                        }
                        self.schedule(propagator);
                    }
                }
            }
        }
        self.forward(old, new)
    }
}
