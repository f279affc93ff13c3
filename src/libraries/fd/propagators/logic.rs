//! Truth values: of membership, of other truth values, and of an order.

use crate::kernel::term::{Cell, atom};
use crate::libraries::fd::domain::{Domain, Span};
use crate::libraries::fd::propagator::{Kind, Propagator};
use crate::libraries::fd::space::{Outcome, Space, require};
use crate::libraries::fd::variable::Var;

/// Truth tables, with the value for `P` and `Q` in bit `2 * P + Q`.
pub(in crate::libraries::fd) const AND: Cell = Cell::int(0b1000);
pub(in crate::libraries::fd) const OR: Cell = Cell::int(0b1110);

impl Space<'_> {
    /// `X` is the parameter just if `Truth` is the third operand.
    #[inline(never)]
    pub(in crate::libraries::fd) fn is(&mut self, is: Propagator) -> Outcome {
        let [x, truth, Var(when_equal)] = self.first_vars(is);
        let (value, when_equal) = (self.load(self.parameter(is)), when_equal == Cell::int(1));
        if let Some(holds) = self.truth(truth) {
            self.kill(is)?;
            return if holds == when_equal { self.fix(x, value) } else { self.exclude(x, &value) };
        }
        let may_be_equal = self.contains(x, &value);
        if may_be_equal && !self.is_fixed(x) {
            return Ok(());
        }
        self.kill(is)?;
        self.decide(truth, may_be_equal == when_equal)
    }

    /// `Truth` tells whether `X` is in the parameter, a list of lower and upper bounds.
    pub(in crate::libraries::fd) fn member(&mut self, member: Propagator) -> Outcome {
        let ([x, truth], set) = (self.first_vars(member), self.load_domain(self.parameter(member)));
        if let Some(holds) = self.truth(truth) {
            self.kill(member)?;
            return self.restrict(x, &if holds { set } else { set.complement() });
        }
        let domain = self.domain(x);
        let inside = domain.meet(&set);
        if inside != domain && !inside.spans().is_empty() {
            return Ok(());
        }
        self.kill(member)?;
        self.decide(truth, inside == domain)
    }

    pub(in crate::libraries::fd) fn load_domain(&self, list: Cell) -> Domain {
        let mut bounds = self.items(list).map(|bound| self.load(bound));
        std::iter::from_fn(|| Some(Span::new(bounds.next()?, bounds.next()?))).collect()
    }

    pub(in crate::libraries::fd) fn post_member(
        &mut self,
        x: Var,
        set: &Domain,
        truth: Var,
    ) -> Outcome {
        let bounds = set.spans().iter().flat_map(|span| [&span.low, &span.high]);
        let bounds = bounds.map(|bound| self.store(bound)).collect::<Outcome<Vec<_>>>()?;
        let list = self.list(bounds)?;
        self.post(Kind::Member, list, &[x.0, truth.0])
    }

    /// `R` is what the truth table in the parameter gives for `P` and `Q`.
    #[inline(never)]
    pub(in crate::libraries::fd) fn boolean(&mut self, boolean: Propagator) -> Outcome {
        let (vars @ [p, q, r], table) = (self.first_vars(boolean), self.parameter(boolean));
        // Sets of rows of the table: for each variable, those in which it is true.
        let columns = [0b1100, 0b1010, Self::small(table)];
        let mut possible = 0b1111;
        for (var, column) in vars.into_iter().zip(columns) {
            possible &= self.truth(var).map_or(!0, |holds| if holds { column } else { !column });
        }
        for (is_same, a, b) in [(p == q, 0, 1), (p == r, 0, 2), (q == r, 1, 2)] {
            possible &= if is_same { !(columns[a] ^ columns[b]) } else { !0 };
        }
        require(possible != 0)?;
        self.keep_informed(boolean);
        let mut open = 0;
        for (var, column) in vars.into_iter().zip(columns) {
            match possible & column {
                0 => self.decide(var, false)?,
                rows if rows == possible => self.decide(var, true)?,
                _ => open += 1,
            }
        }
        if open > 0 && possible.count_ones() == 1 << open {
            self.kill(boolean)?;
        }
        Ok(())
    }

    /// The parameter is the order of `X` and `Y`. Prolog acts when that is bound first.
    pub(in crate::libraries::fd) fn order(&mut self, order: Propagator) -> Outcome {
        let [x, y] = self.first_vars(order);
        let name = if self.max(x) < self.min(y) {
            atom::LESS
        } else if self.min(x) > self.max(y) {
            atom::GREATER
        } else if x == y || self.is_fixed(x) && self.is_fixed(y) {
            atom::EQUALS
        } else {
            return Ok(());
        };
        self.kill(order)?;
        self.unify(self.parameter(order), name.into())
    }
}
