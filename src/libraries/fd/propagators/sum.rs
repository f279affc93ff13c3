//! A linear constraint of any length, on the bounds of its variables.
//!
//! The parameter is the constant. The operands are the relation, the truth or `[]`, and then each
//! factor with its variable. A `WideSum` becomes a `Sum` once machine integers are sure to do.

use crate::kernel::term::Cell;
use crate::libraries::fd::domain::Span;
use crate::libraries::fd::int::Int;
use crate::libraries::fd::linear::{Linear, Relation};
use crate::libraries::fd::propagator::{Cost, Kind, Propagator};
use crate::libraries::fd::space::{Outcome, Space, require};
use crate::libraries::fd::variable::Var;

/// What one pass over the terms of a sum finds.
struct Survey {
    low: i64,
    high: i64,
    /// The most that one term can vary by.
    widest: i64,
    open: usize,
}

impl Space<'_> {
    #[inline(always)]
    fn terms(&self, sum: Propagator) -> &[[Cell; 2]] {
        self.operands(sum)[2..].as_chunks().0
    }

    #[inline(always)]
    fn term(&self, sum: Propagator, index: usize) -> (i64, Var) {
        let [factor, var] = self.terms(sum)[index];
        (Self::small(factor), Var(var))
    }

    #[inline(always)]
    fn survey(&self, sum: Propagator) -> Survey {
        let constant = Self::small(self.parameter(sum));
        let mut survey = Survey { low: constant, high: constant, widest: 0, open: 0 };
        for &[factor, var] in self.terms(sum) {
            let factor = Self::small(factor);
            let (a, b) = (factor * self.low(Var(var)), factor * self.high(Var(var)));
            let (low, high) = (a.min(b), a.max(b));
            survey.low += low;
            survey.high += high;
            survey.widest = survey.widest.max(high - low);
            survey.open += usize::from(a != b);
        }
        survey
    }

    pub(in crate::libraries::fd) fn sum(&mut self, sum: Propagator) -> Outcome {
        let Survey { low, high, widest, open } = self.survey(sum);
        let [relation, truth] = self.first_vars(sum);
        let mut relation = Relation::from_cell(relation.0);
        if truth.0 != Cell::NIL {
            match (self.truth(truth), relation.verdict(low, high)) {
                (Some(holds), _) => relation = relation.given(holds),
                (None, Some(holds)) => {
                    self.kill(sum)?;
                    return self.decide(truth, holds);
                }
                (None, None) => {
                    let is_equation = matches!(relation, Relation::Equal | Relation::Unequal);
                    return if is_equation && open == 1 { self.restate(sum) } else { Ok(()) };
                }
            }
        }
        if let Some(holds) = relation.verdict(low, high) {
            if holds && open > 0 {
                self.kill(sum)?;
            }
            return require(holds);
        }
        let (rise, fall) = match relation {
            Relation::Unequal => return if open == 1 { self.restate(sum) } else { Ok(()) },
            Relation::AtMost => (-low, i64::MAX),
            Relation::Above => (i64::MAX, high - 1),
            Relation::Equal if open == 2 && self.becomes_image(sum, low)? => return Ok(()),
            Relation::Equal => (-low, high),
        };
        let (is_exact, left_open) =
            if widest > rise.min(fall) { self.prune(sum, rise, fall)? } else { (true, open) };
        if relation != Relation::Equal {
            if left_open <= 1 {
                self.kill(sum)?;
            }
            return Ok(());
        }
        if !is_exact || left_open == 2 && open > 2 {
            self.enqueue(sum, Cost::Cheap);
        }
        // Rounding alone would find a wrong parity only by creeping through the domains.
        if left_open >= 2 && !self.moves_freely(sum) {
            self.keep_informed(Propagator::NONE);
            let (mut linear, ..) = self.linear_of(sum);
            self.simplify(&mut linear);
            return self.align(&linear);
        }
        Ok(())
    }

    /// Lets no term lie more than `rise` above its least value, or `fall` below its greatest.
    /// Tells whether the new bounds are just those, and how many variables stay open.
    #[inline(always)]
    fn prune(&mut self, sum: Propagator, rise: i64, fall: i64) -> Outcome<(bool, usize)> {
        self.keep_informed(sum);
        let (mut is_exact, mut open) = (true, 0);
        for index in 0..self.terms(sum).len() {
            let (factor, var) = self.term(sum, index);
            let (low, high, size) = (self.low(var), self.high(var), factor.abs());
            if (high - low) * size > rise.min(fall) {
                let (up, down) = if factor > 0 { (rise, fall) } else { (fall, rise) };
                let (up, down) = if size == 1 { (up, down) } else { (up / size, down / size) };
                let (low, high) = (high - down.min(high - low), low + up.min(high - low));
                self.tighten(var, low, high)?;
                is_exact &= size == 1 && self.low(var) == low && self.high(var) == high;
            }
            open += usize::from(!self.is_fixed(var));
        }
        Ok((is_exact, open))
    }

    /// An equation whose last two variables differ by a constant can pass on holes too.
    fn becomes_image(&mut self, sum: Propagator, low: i64) -> Outcome<bool> {
        let terms = (0..self.terms(sum).len()).map(|index| self.term(sum, index));
        let mut open = terms.filter(|&(_, var)| !self.is_fixed(var));
        let (Some((a @ (1 | -1), x)), Some((b @ (1 | -1), y))) = (open.next(), open.next()) else {
            return Ok(false);
        };
        let least = |factor, var| if factor > 0 { self.low(var) } else { -self.high(var) };
        let constant = low - least(a, x) - least(b, y);
        self.kill(sum)?;
        self.post_image(x, &Int::Small(-a * b), y, &Int::Small(-a * constant))?;
        Ok(true)
    }

    /// Do two separate groups of the open terms each have no common divisor?
    #[inline(always)]
    fn moves_freely(&self, sum: Propagator) -> bool {
        let (mut step, mut groups) = (0, 0);
        for &[factor, _] in self.terms(sum).iter().filter(|term| !self.is_fixed(Var(term[1]))) {
            let mut factor = Self::small(factor).abs();
            while step != 0 && factor != 1 {
                (factor, step) = (step, factor % step);
            }
            (step, groups) = if factor == 1 { (0, groups + 1) } else { (factor, groups) };
            if groups == 2 {
                return true;
            }
        }
        false
    }

    /// In an equation, each term must leave a multiple of the common divisor of the others.
    #[inline(never)]
    fn align(&mut self, linear: &Linear) -> Outcome {
        let mut later = vec![Int::ZERO];
        for (factor, _) in linear.terms.iter().rev() {
            later.push(factor.gcd(&later[later.len() - 1]));
        }
        let (common, mut earlier) = (later.pop().unwrap_or(Int::ONE), Int::ZERO);
        require(linear.constant.modulo(&common) == Int::ZERO)?;
        for ((factor, var), later) in linear.terms.iter().zip(later.iter().rev()) {
            let step = earlier.gcd(later).div_floor(&common);
            if step > Int::ONE {
                let residue =
                    -linear.constant.div_floor(&common) * factor.div_floor(&common).inverse(&step);
                self.narrow(*var, &self.bounds(*var).congruent(&residue, &step))?;
            }
            earlier = earlier.gcd(factor);
        }
        Ok(())
    }

    pub(in crate::libraries::fd) fn wide_sum(&mut self, sum: Propagator) -> Outcome {
        let (mut linear, mut relation, truth) = self.linear_of(sum);
        if self.fits_machine(&linear) {
            self.convert(sum, Kind::Sum)?;
            return self.sum(sum);
        }
        let (length, holds) = (linear.terms.len(), truth.and_then(|truth| self.truth(truth)));
        self.simplify(&mut linear);
        if linear.terms.len() <= 2 && (linear.terms.len() < length || holds.is_some()) {
            return self.restate(sum);
        }
        relation = relation.given(holds.unwrap_or(true));
        let truth = truth.filter(|_| holds.is_none());
        let spans: Vec<_> =
            linear.terms.iter().map(|(factor, var)| self.bounds(*var).times(factor)).collect();
        // For each term, the bounds of the constant plus all the later terms.
        let mut later = vec![Span::point(linear.constant.clone())];
        for span in spans.iter().rev() {
            later.push(total(span, &later[later.len() - 1]));
        }
        let whole = later.pop().unwrap_or(Span::ALL);
        if let Some(holds) = relation.verdict(whole.low.signum(), whole.high.signum()) {
            self.kill(sum)?;
            return truth.map_or(require(holds), |truth| self.decide(truth, holds));
        }
        let allowed = match relation {
            _ if truth.is_some() => return Ok(()),
            Relation::Unequal => return Ok(()),
            Relation::AtMost => Span::at_most(Int::ZERO),
            Relation::Above => Span::at_least(Int::ONE),
            Relation::Equal => Span::point(Int::ZERO),
        };
        let mut earlier = Span::point(Int::ZERO);
        for (((factor, var), span), later) in
            linear.terms.iter().zip(&spans).zip(later.iter().rev())
        {
            let others = total(&earlier, later).times(&-Int::ONE);
            self.narrow(*var, &total(&allowed, &others).over(factor))?;
            earlier = total(&earlier, span);
        }
        let units = linear.terms.iter().filter(|term| term.0.is_unit()).count();
        if relation == Relation::Equal && units < 2 { self.align(&linear) } else { Ok(()) }
    }

    /// Does every partial sum fit a cell? Domains only shrink, so it then always will.
    fn fits_machine(&self, linear: &Linear) -> bool {
        let magnitude = |(factor, var): &(Int, Var)| {
            let (factor, var) =
                (factor.immediate()?, Some(*var).filter(|&var| self.is_small(var))?);
            factor.abs().checked_mul(self.low(var).abs().max(self.high(var).abs()))
        };
        let total = linear.constant.immediate().and_then(|constant| {
            let mut terms = linear.terms.iter();
            terms.try_fold(constant.abs(), |total, term| total.checked_add(magnitude(term)?))
        });
        total.is_some_and(|total| total <= Cell::MAX_INT)
    }
}

fn total(left: &Span, right: &Span) -> Span {
    Span::new(&left.low + &right.low, &left.high + &right.high)
}
