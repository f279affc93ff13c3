//! Linear constraints on two variables, which see the holes of domains.

use crate::libraries::fd::int::Int;
use crate::libraries::fd::propagator::Propagator;
use crate::libraries::fd::space::{Outcome, Space};
use crate::libraries::fd::variable::Var;

impl Space<'_> {
    /// `X =\= Y + Parameter`. It stays alive, which is cheaper than dying.
    #[inline(never)]
    pub(in crate::libraries::fd) fn differ(&mut self, differ: Propagator) -> Outcome {
        let ([x, y], offset) = (self.first_vars(differ), self.load(self.parameter(differ)));
        match (self.value(x), self.value(y)) {
            (_, Some(value)) => self.exclude(x, &(value + offset)),
            (Some(value), _) => self.exclude(y, &(value - offset)),
            _ => Ok(()),
        }
    }

    /// `X =:= Factor * Y + Parameter`, where the factor is the third operand.
    #[inline(never)]
    pub(in crate::libraries::fd) fn image(&mut self, image: Propagator) -> Outcome {
        let ([x, y, Var(factor)], offset) = (self.first_vars(image), self.parameter(image));
        self.keep_informed(image);
        if let (Some(sign @ (1 | -1)), Some(offset)) = (factor.as_int(), offset.as_int())
            && self.is_small(x)
            && self.is_small(y)
        {
            let ends = [self.low(y), self.high(y)].map(|end| sign * end + offset);
            let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            if let (Some(x_bits), Some(y_bits)) = (self.word(x), self.word(y)) {
                let mirror = |bits: u64| {
                    if sign > 0 { bits } else { bits.reverse_bits() >> (63 - (high - low)) }
                };
                let distance = low - self.low(x);
                let both = x_bits & shift(mirror(y_bits), distance);
                self.shrink_word(x, x_bits, both)?;
                return self.shrink_word(y, y_bits, mirror(shift(both, -distance)));
            } else if self.is_interval(x) && self.is_interval(y) || low == high || self.is_fixed(x)
            {
                self.clamp(x, low, high)?;
                let ends = [self.low(x), self.high(x)].map(|end| sign * (end - offset));
                return self.clamp(y, ends[0].min(ends[1]), ends[0].max(ends[1]));
            }
        }
        self.wide_image(x, &self.load(factor), y, &self.load(offset))
    }

    #[inline(never)]
    fn wide_image(&mut self, x: Var, factor: &Int, y: Var, offset: &Int) -> Outcome {
        if self.is_interval(x) && self.is_interval(y) {
            self.narrow(y, &self.bounds(x).plus(&-offset).over(factor))?;
            return self.narrow(x, &self.bounds(y).times(factor).plus(offset));
        }
        self.restrict(y, &self.domain(x).map(|span| span.plus(&-offset).over(factor)))?;
        self.restrict(x, &self.domain(y).map(|span| span.times(factor).plus(offset)))
    }
}

/// To the left, or to the right for a negative distance.
#[inline(always)]
fn shift(bits: u64, distance: i64) -> u64 {
    match distance {
        0..64 => bits << distance,
        -63..0 => bits >> -distance,
        _ => 0,
    }
}
