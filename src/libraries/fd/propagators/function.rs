//! `Z` is a function of `X` and `Y` that is not linear. A function of one operand has it twice.

use super::cases;
use crate::kernel::term::Cell;
use crate::libraries::fd::domain::{Domain, Span};
use crate::libraries::fd::int::Int;
use crate::libraries::fd::linear::{Linear, Relation};
use crate::libraries::fd::propagator::{Kind, Propagator};
use crate::libraries::fd::space::{Failed, Outcome, Space};
use crate::libraries::fd::variable::Var;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::libraries::fd) enum Function {
    Times,
    Power,
    Quotient,
    Div,
    Mod,
    Rem,
    Min,
    Max,
    Abs,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Msb,
    Lsb,
    Popcount,
}

impl Function {
    /// Each with its name and arity, in order.
    const ALL: [(Self, &str, usize); 17] = [
        (Self::Times, "*", 2),
        (Self::Power, "^", 2),
        (Self::Quotient, "//", 2),
        (Self::Div, "div", 2),
        (Self::Mod, "mod", 2),
        (Self::Rem, "rem", 2),
        (Self::Min, "min", 2),
        (Self::Max, "max", 2),
        (Self::Abs, "abs", 1),
        (Self::And, "/\\", 2),
        (Self::Or, "\\/", 2),
        (Self::Xor, "xor", 2),
        (Self::ShiftLeft, "<<", 2),
        (Self::ShiftRight, ">>", 2),
        (Self::Msb, "msb", 1),
        (Self::Lsb, "lsb", 1),
        (Self::Popcount, "popcount", 1),
    ];

    pub(in crate::libraries::fd) fn named(name: &str, arity: usize) -> Option<Self> {
        Self::ALL.iter().find(|entry| (entry.1, entry.2) == (name, arity)).map(|entry| entry.0)
    }

    pub(in crate::libraries::fd) fn from_cell(cell: Cell) -> Self {
        Self::ALL[cell.as_int().unwrap_or_default() as usize].0
    }

    pub(in crate::libraries::fd) fn signature(self) -> (&'static str, usize) {
        (Self::ALL[self as usize].1, Self::ALL[self as usize].2)
    }

    pub(in crate::libraries::fd) fn divides(self) -> bool {
        matches!(self, Self::Quotient | Self::Div | Self::Mod | Self::Rem)
    }

    /// The least operand for which a function of bits is defined.
    pub(in crate::libraries::fd) fn least_operand(self) -> Option<Int> {
        match self {
            Self::Msb | Self::Lsb => Some(Int::ONE),
            Self::Popcount => Some(Int::ZERO),
            _ => None,
        }
    }

    pub(in crate::libraries::fd) fn is_defined(self, x: &Int, y: &Int) -> bool {
        match self {
            Self::Power => y.signum() >= 0 || x.is_unit(),
            _ if self.divides() => y.signum() != 0,
            _ => self.least_operand().is_none_or(|least| *x >= least),
        }
    }
}

impl Space<'_> {
    /// Fails where the function is undefined.
    pub(in crate::libraries::fd) fn apply(
        &mut self,
        function: Function,
        x: &Int,
        y: &Int,
    ) -> Outcome<Int> {
        Ok(match function {
            _ if !function.is_defined(x, y) => return Err(Failed),
            Function::Times => x * y,
            Function::Power if x.is_unit() => {
                if y.modulo(&Int::Small(2)) == Int::ZERO {
                    Int::ONE
                } else {
                    x.clone()
                }
            }
            Function::Div => x.div_floor(y),
            Function::Mod => x.modulo(y),
            Function::Quotient => x.div_towards_zero(y),
            Function::Rem => x - x.div_towards_zero(y) * y,
            Function::Min => x.min(y).clone(),
            Function::Max => x.max(y).clone(),
            Function::Abs => x.abs(),
            _ => {
                let (name, arity) = function.signature();
                let operands = [self.store(x)?, self.store(y)?];
                let term = self.term_named(name, &operands[..arity])?;
                self.evaluate(term)?
            }
        })
    }

    pub(in crate::libraries::fd) fn post_function(
        &mut self,
        function: Function,
        vars: [Var; 3],
    ) -> Outcome {
        self.post(Kind::Function, Cell::int(function as i64), &vars.map(|var| var.0))
    }

    pub(in crate::libraries::fd) fn function(&mut self, propagator: Propagator) -> Outcome {
        let function = Function::from_cell(self.parameter(propagator));
        let vars @ [x, y, z] = self.first_vars(propagator);
        let is_natural = |var| self.is_small(var) && self.low(var) >= 0;
        let are_natural = vars.into_iter().all(is_natural);
        match function {
            Function::Times if x == y => {
                self.kill(propagator)?;
                let two = self.constant(&Int::Small(2))?;
                self.post_function(Function::Power, [x, two, z])
            }
            Function::Times if self.is_fixed(x) || self.is_fixed(y) => {
                let (known, other) = if self.is_fixed(x) { (x, y) } else { (y, x) };
                self.kill(propagator)?;
                let product = Linear::new(Int::ZERO, [(self.min(known), other), (-Int::ONE, z)]);
                self.post_linear(product, Relation::Equal, None)
            }
            // X * Y is X just if X is 0 or Y is 1.
            Function::Times if z == x || z == y => {
                let other = if z == x { y } else { x };
                match (self.contains(z, &Int::ZERO), self.contains(other, &Int::ONE)) {
                    (false, _) => self.fix(other, Int::ONE),
                    (_, false) => self.fix(z, Int::ZERO),
                    _ => Ok(()),
                }
            }
            Function::Times if are_natural => self.natural_product(vars),
            Function::Power if are_natural && self.small_value(y) == Some(2) => {
                self.natural_square(propagator, x, z)
            }
            Function::Power | Function::Quotient | Function::Div
                if self.small_value(y) == Some(1) =>
            {
                self.kill(propagator)?;
                self.alias(x, z)
            }
            _ if self.is_fixed(x) && self.is_fixed(y) => {
                // A power that is out of range need not be computed, and may be too long to be.
                if function == Function::Power {
                    self.by_cases(function, vars)?;
                }
                let value = self.apply(function, &self.min(x), &self.min(y))?;
                self.fix(z, value)
            }
            Function::Min | Function::Max => self.extremum(propagator, function, vars),
            Function::Abs => self.absolute(propagator, x, z),
            _ if function.divides() && x == y => {
                self.kill(propagator)?;
                self.remove(y, 0)?;
                self.fix(
                    z,
                    Int::Small(matches!(function, Function::Quotient | Function::Div).into()),
                )
            }
            Function::Power | Function::Quotient | Function::Div
                if self.is_fixed(y) && self.is_fixed(z) =>
            {
                self.kill(propagator)?;
                self.by_cases(function, vars)
            }
            Function::Mod | Function::Rem
                if let Some(taken) = self.sure_multiple(function, x, y) =>
            {
                self.kill(propagator)?;
                let difference = Linear::new(taken, [(Int::ONE, z), (-Int::ONE, x)]);
                self.post_linear(difference, Relation::Equal, None)
            }
            Function::Times | Function::Power => self.by_cases(function, vars),
            _ if function.divides() => self.by_cases(function, vars),
            Function::ShiftLeft | Function::ShiftRight => self.shift(function, vars),
            _ => self.bitwise(function, vars),
        }
    }

    /// What a remainder takes from `x`, if that is the same for all its values.
    fn sure_multiple(&self, function: Function, x: Var, y: Var) -> Option<Int> {
        let divisor = self.value(y).filter(|divisor| *divisor != Int::ZERO)?;
        let divide = if function == Function::Mod { Int::div_floor } else { Int::div_towards_zero };
        let times = divide(&self.min(x), &divisor);
        (times == divide(&self.max(x), &divisor)).then(|| times * divisor)
    }

    fn natural_product(&mut self, [x, y, z]: [Var; 3]) -> Outcome {
        let low = self.low(x).saturating_mul(self.low(y));
        self.clamp(z, low, self.high(x).saturating_mul(self.high(y)))?;
        for (factor, other) in [(x, y), (y, x)] {
            let low = (self.low(z) + self.high(other) - 1).checked_div(self.high(other));
            let high = self.high(z).checked_div(self.low(other));
            self.clamp(factor, low.unwrap_or(0), high.unwrap_or(i64::MAX))?;
        }
        Ok(())
    }

    fn natural_square(&mut self, propagator: Propagator, x: Var, z: Var) -> Outcome {
        let squares =
            |space: &Self| [space.low(x), space.high(x)].map(|end| end.saturating_mul(end));
        let [low, high] = squares(self);
        if low < self.low(z) || high > self.high(z) {
            let least = if self.low(z) == 0 { 0 } else { square_root(self.low(z) - 1) + 1 };
            self.clamp(x, least, square_root(self.high(z)))?;
        }
        if self.is_interval(z) && x != z {
            self.keep_informed(propagator);
        }
        let [low, high] = squares(self);
        self.clamp(z, low, high)
    }

    fn by_cases(&mut self, function: Function, vars: [Var; 3]) -> Outcome {
        let supported = cases::supports(function, &vars.map(|var| self.domain(var)));
        vars.into_iter().zip(&supported).try_for_each(|(var, domain)| self.restrict(var, domain))
    }

    fn absolute(&mut self, propagator: Propagator, x: Var, z: Var) -> Outcome {
        let mirrored = |domain: Domain| domain.union(&domain.map(|span| span.times(&-Int::ONE)));
        self.narrow(z, &Span::at_least(Int::ZERO))?;
        if x == z || self.min(x) >= Int::ZERO || self.max(x) <= Int::ZERO {
            let sign = Int::Small(if self.min(x) >= Int::ZERO { 1 } else { -1 });
            self.kill(propagator)?;
            return self.post_image(z, &sign, x, &Int::ZERO);
        }
        self.keep_informed(propagator);
        self.restrict(z, &mirrored(self.domain(x)))?;
        self.restrict(x, &mirrored(self.domain(z)))?;
        if self.is_fixed(z) {
            self.kill(propagator)?;
        }
        Ok(())
    }

    /// Reasons about a maximum. For a minimum, all signs are reversed.
    fn extremum(&mut self, propagator: Propagator, function: Function, vars: [Var; 3]) -> Outcome {
        let (sign, [x, y, z]) = (Int::Small(if function == Function::Max { 1 } else { -1 }), vars);
        let [x_span, y_span, z_span] = vars.map(|var| self.bounds(var).times(&sign));
        let domains = vars.map(|var| self.domain(var));
        for (winner, loser, winning, losing, rival) in
            [(x, y, &x_span, &y_span, &domains[1]), (y, x, &y_span, &x_span, &domains[0])]
        {
            if z == winner
                || winner == loser
                || losing.high <= winning.low
                || rival.meet(&domains[2]).spans().is_empty()
            {
                self.kill(propagator)?;
                let excess = Linear::new(Int::ZERO, [(sign.clone(), loser), (-&sign, winner)]);
                self.post_linear(excess, Relation::AtMost, None)?;
                return self.alias(z, winner);
            }
        }
        self.restrict(z, &domains[0].union(&domains[1]))?;
        self.narrow(z, &Span::at_least(x_span.low.max(y_span.low)).times(&sign))?;
        let below = Span::at_most(z_span.high).times(&sign);
        self.narrow(x, &below)?;
        self.narrow(y, &below)
    }
}

/// Rounded down. A float is the faster, and is exact while it has bits to spare.
#[inline(always)]
fn square_root(natural: i64) -> i64 {
    if natural < 1 << 50 { (natural as f64).sqrt() as i64 } else { natural.isqrt() }
}
