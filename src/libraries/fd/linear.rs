//! Linear constraints: their normal form, and the choice of a propagator for it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::domain::Span;
use super::int::Int;
use super::propagator::{Kind, Propagator};
use super::queue::Event;
use super::space::{Outcome, Space, require};
use super::variable::Var;
use crate::kernel::term::Cell;

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    AtMost,
    Above,
}

impl Relation {
    #[inline(always)]
    pub(super) fn from_cell(cell: Cell) -> Self {
        match cell.as_int() {
            Some(0) => Self::Equal,
            Some(1) => Self::Unequal,
            Some(2) => Self::AtMost,
            _ => Self::Above,
        }
    }

    /// Itself if `holds`, and otherwise its negation.
    #[inline(always)]
    pub(super) fn given(self, holds: bool) -> Self {
        match self {
            _ if holds => self,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtMost => Self::Above,
            Self::Above => Self::AtMost,
        }
    }

    /// Its truth for a sum whose bounds have these signs, if they decide it.
    #[inline(always)]
    pub(super) fn verdict(self, low: i64, high: i64) -> Option<bool> {
        match self {
            Self::AtMost | Self::Above => {
                (low > 0 || high <= 0).then_some((low > 0) == (self == Self::Above))
            }
            _ if low > 0 || high < 0 => Some(self == Self::Unequal),
            _ => (low == high).then_some(self == Self::Equal),
        }
    }
}

/// A constant plus multiples of variables.
#[derive(Clone, Debug)]
pub(super) struct Linear {
    pub(super) constant: Int,
    pub(super) terms: SmallVec<[(Int, Var); 4]>,
}

impl Linear {
    pub(super) fn new(constant: Int, terms: impl IntoIterator<Item = (Int, Var)>) -> Self {
        Self { constant, terms: terms.into_iter().collect() }
    }

    pub(super) fn add(&mut self, factor: &Int, other: &Self) {
        self.constant = &self.constant + factor * &other.constant;
        self.terms.extend(other.terms.iter().map(|(multiple, var)| (factor * multiple, *var)));
    }

    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant == Int::ZERO
    }

    fn divisor(&self) -> Int {
        self.terms.iter().fold(Int::ZERO, |divisor, (factor, _)| divisor.gcd(factor))
    }
}

impl Space<'_> {
    /// Leaves each open variable once, with a factor that is not zero.
    pub(super) fn simplify(&self, linear: &mut Linear) {
        const FEW: usize = 16;
        let mut later = FxHashMap::default();
        for (factor, var) in std::mem::take(&mut linear.terms) {
            if let Some(value) = self.value(var) {
                linear.constant = &linear.constant + factor * value;
                continue;
            }
            let end = linear.terms.len();
            let position = match linear.terms.iter().take(FEW).position(|term| term.1 == var) {
                Some(position) => position,
                None if end < FEW => end,
                None => *later.entry(var).or_insert(end),
            };
            match linear.terms.get_mut(position) {
                Some(term) => term.0 = &term.0 + factor,
                None => linear.terms.push((factor, var)),
            }
        }
        linear.terms.retain(|term| term.0 != Int::ZERO);
    }

    /// Posts a comparison of `linear` with zero; with `truth`, that this tells whether it holds.
    pub(super) fn post_linear(
        &mut self,
        mut linear: Linear,
        mut relation: Relation,
        mut truth: Option<Var>,
    ) -> Outcome {
        if let Some(holds) = truth.and_then(|truth| self.truth(truth)) {
            (relation, truth) = (relation.given(holds), None);
        }
        self.simplify(&mut linear);
        let divisor = linear.divisor();
        if divisor > Int::ONE {
            let rounded = linear.constant.div_ceil(&divisor);
            let is_order = matches!(relation, Relation::AtMost | Relation::Above);
            if is_order || &rounded * &divisor == linear.constant {
                linear.constant = rounded;
                linear.terms.iter_mut().for_each(|term| term.0 = term.0.div_floor(&divisor));
            } else {
                linear = Linear::new(Int::ONE, []);
            }
        }
        let constant = &linear.constant;
        match (&linear.terms[..], relation, truth) {
            ([], ..) => {
                let holds = relation.verdict(constant.signum(), constant.signum()) == Some(true);
                truth.map_or(require(holds), |truth| self.decide(truth, holds))
            }
            ([(sign, x)], Relation::Equal, None) => self.fix(*x, -(constant * sign)),
            ([(sign, x)], Relation::Unequal, None) => self.exclude(*x, &-(constant * sign)),
            ([(sign, x)], Relation::AtMost, None) => {
                self.narrow(*x, &Span::at_most(-constant).times(sign))
            }
            ([(sign, x)], Relation::Above, None) => {
                self.narrow(*x, &Span::at_least(Int::ONE - constant).times(sign))
            }
            ([(sign, x)], Relation::Equal | Relation::Unequal, Some(truth)) => {
                let value = self.store(&-(constant * sign))?;
                let when_equal = Cell::int((relation == Relation::Equal).into());
                self.post(Kind::Is, value, &[x.0, truth.0, when_equal])
            }
            ([(sign, x), (factor, y)] | [(factor, y), (sign, x)], Relation::Equal, None)
                if sign.is_unit() =>
            {
                self.post_image(*x, &-(factor * sign), *y, &-(constant * sign))
            }
            ([(sign, x), (factor, y)], Relation::Unequal, None) if *sign == -factor => {
                let offset = self.store(&-(constant * sign))?;
                self.install(Kind::Differ, Event::Fixed, offset, &[x.0, y.0]).map(drop)
            }
            _ => self.post_sum(&linear, relation, truth),
        }
    }

    /// Posts `x = factor * y + offset`.
    pub(super) fn post_image(&mut self, x: Var, factor: &Int, y: Var, offset: &Int) -> Outcome {
        if *factor == Int::ONE && *offset == Int::ZERO {
            return self.alias(x, y);
        }
        let (factor, offset) = (self.store(factor)?, self.store(offset)?);
        self.post(Kind::Image, offset, &[x.0, y.0, factor])
    }

    fn post_sum(&mut self, linear: &Linear, relation: Relation, truth: Option<Var>) -> Outcome {
        let mut operands = SmallVec::<[Cell; 16]>::new();
        operands.extend([Cell::int(relation as i64), truth.map_or(Cell::NIL, |truth| truth.0)]);
        for (factor, var) in &linear.terms {
            operands.extend([self.store(factor)?, var.0]);
        }
        let waits = relation == Relation::Unequal && truth.is_none();
        let event = if waits { Event::Fixed } else { Event::Bounds };
        let constant = self.store(&linear.constant)?;
        let propagator = self.install(Kind::WideSum, event, constant, &operands)?;
        self.schedule(propagator);
        Ok(())
    }

    /// The constraint of a linear propagator.
    pub(super) fn linear_of(&self, propagator: Propagator) -> (Linear, Relation, Option<Var>) {
        let constant = self.load(self.parameter(propagator));
        let binary = |x, factor, y| Linear::new(-&constant, [(Int::ONE, Var(x)), (factor, Var(y))]);
        match (self.kind(propagator), self.operands(propagator)) {
            (Kind::Differ, &[x, y]) => (binary(x, -Int::ONE, y), Relation::Unequal, None),
            (Kind::Image, &[x, y, factor]) => {
                (binary(x, -self.load(factor), y), Relation::Equal, None)
            }
            (_, operands) => {
                let terms = operands[2..].chunks(2).map(|term| (self.load(term[0]), Var(term[1])));
                let truth = (operands[1] != Cell::NIL).then_some(Var(operands[1]));
                (Linear::new(constant, terms), Relation::from_cell(operands[0]), truth)
            }
        }
    }

    /// Replaces a linear propagator by the best one for what is left of its constraint.
    pub(super) fn restate(&mut self, propagator: Propagator) -> Outcome {
        let (linear, relation, truth) = self.linear_of(propagator);
        self.kill(propagator)?;
        self.post_linear(linear, relation, truth)
    }
}
