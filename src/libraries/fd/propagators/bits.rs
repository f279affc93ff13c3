//! Bounds for the functions of bits. `Z` is the function of `X` and `Y`.

use super::cases;
use super::function::Function;
use crate::libraries::fd::domain::{Domain, Span};
use crate::libraries::fd::int::Int;
use crate::libraries::fd::space::{Failed, Outcome, Space};
use crate::libraries::fd::variable::Var;

const TWO: Int = Int::Small(2);

impl Space<'_> {
    /// Once its direction is known, a shift multiplies or divides by a power of two.
    pub(super) fn shift(&mut self, function: Function, [x, y, z]: [Var; 3]) -> Outcome {
        let sign = match self.bounds(y) {
            Span { low, .. } if low >= Int::ZERO => Int::ONE,
            Span { high, .. } if high <= Int::ZERO => -Int::ONE,
            _ => return Ok(()),
        };
        let multiplies = (function == Function::ShiftLeft) == (sign == Int::ONE);
        let distance = self.bounds(y).times(&sign);
        let powers = Span::new(
            TWO.modest_power(&distance.low).unwrap_or(Int::ONE),
            TWO.modest_power(&distance.high).unwrap_or(Int::Sup),
        );
        let domains = [self.domain(x), Domain::from_iter([powers]), self.domain(z)];
        let scaling = if multiplies { Function::Times } else { Function::Div };
        let [operands, powers, results] = cases::supports(scaling, &domains);
        let Span { low, high } = powers.hull().ok_or(Failed)?;
        let least = if low > Int::ONE { (low - Int::ONE).log(&TWO) + Int::ONE } else { Int::ZERO };
        self.narrow(y, &Span::new(least, high.log(&TWO)).times(&sign))?;
        self.restrict(x, &operands)?;
        self.restrict(z, &results)
    }

    /// The result needs no more bits than the operands have.
    pub(super) fn bitwise(&mut self, function: Function, [x, y, z]: [Var; 3]) -> Outcome {
        if let Some(least) = function.least_operand() {
            self.narrow(x, &Span::at_least(least))?;
            let operand = self.bounds(x);
            let most =
                if operand.is_finite() { Int::Small(operand.bits() as i64) } else { Int::Sup };
            return self.narrow(z, &Span::new(Int::ZERO, most));
        }
        let operands = [self.bounds(x), self.bounds(y)];
        let is_natural = |span: &&Span| span.low >= Int::ZERO;
        for mask in operands.iter().filter(is_natural).filter(|_| function == Function::And) {
            self.narrow(z, &Span::new(Int::ZERO, mask.high.clone()))?;
        }
        let bits = Int::Small(operands[0].bits().max(operands[1].bits()) as i64);
        let size = TWO.modest_power(&bits).filter(|_| operands.iter().all(Span::is_finite));
        let size = size.unwrap_or(Int::Sup);
        let least = if operands.iter().all(|span| is_natural(&span)) { Int::ZERO } else { -&size };
        self.narrow(z, &Span::new(least, size - Int::ONE))
    }
}
