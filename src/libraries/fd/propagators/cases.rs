//! Bounds for products, quotients, remainders and powers.
//!
//! Each splits into cases by the signs of `X`, `Y` and `Z`. Within a case a rule narrows their
//! magnitudes, where the function is monotonic. A value is supported if some case keeps it.

use smallvec::SmallVec;

use super::function::Function;
use crate::libraries::fd::domain::{Domain, Span};
use crate::libraries::fd::int::Int;

const ONE: Int = Int::ONE;

/// Narrows `X`, `Y` and `Z`, or finds that nothing is left.
type Rule = fn(&mut [Span; 3]) -> Option<()>;

/// A sign, and the values that a variable may have once it is multiplied by that.
type Part = (i64, Span);

const ANY: Part = (1, Span::ALL);

const fn from(sign: i64, least: i64) -> Part {
    (sign, Span::at_least(Int::Small(least)))
}

const fn only(value: i64) -> Part {
    (1, Span::between(value, value))
}

fn each_case(function: Function, mut case: impl FnMut([Part; 3], &[Rule])) {
    for (a, b) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
        match function {
            Function::Times => case([from(a, 1), from(b, 1), from(a * b, 1)], &[product]),
            Function::Quotient => case([from(a, 0), from(b, 1), from(a * b, 0)], &[quotient]),
            Function::Div if a == b => case([from(a, 0), from(b, 1), from(1, 0)], &[quotient]),
            Function::Div => case([from(a, 1), from(b, 1), from(-1, 1)], &[quotient_rounded_up]),
            Function::Rem => case([from(a, 0), from(b, 1), from(a, 0)], &[remainder]),
            Function::Mod if a == b => case([(b, Span::ALL), from(b, 1), from(b, 0)], &[remainder]),
            _ => {}
        }
    }
    if function == Function::Times {
        case([only(0), ANY, only(0)], &[]);
        case([ANY, only(0), only(0)], &[]);
    } else if function == Function::Power {
        case([ANY, only(0), only(1)], &[]);
        case([only(0), from(1, 1), only(0)], &[]);
        case([only(1), ANY, only(1)], &[]);
        case([only(-1), ANY, only(1)], &[exponent_parity::<0>]);
        case([only(-1), ANY, only(-1)], &[exponent_parity::<1>]);
        case([from(1, 2), from(1, 1), from(1, 2)], &[power]);
        case([from(-1, 2), from(1, 1), from(1, 2)], &[exponent_parity::<0>, power]);
        case([from(-1, 2), from(1, 1), from(-1, 2)], &[exponent_parity::<1>, power]);
    }
}

/// For each of `X`, `Y` and `Z`, a set that holds all its supported values.
pub(super) fn supports(function: Function, [x, y, z]: &[Domain; 3]) -> [Domain; 3] {
    let mut found: [SmallVec<[Span; 4]>; 3] = Default::default();
    let is_monotonic = matches!(function, Function::Quotient | Function::Div)
        && y.hull().is_some_and(|divisor| divisor.is_point());
    if !is_monotonic {
        gather(function, [x, y, z], &mut found);
        return found.map(|spans| coarse(&Domain::from_iter(spans)));
    }
    // Division by a constant maps spans to spans, so the holes carry over.
    for span in x.spans() {
        gather(function, [&Domain::from_iter([span.clone()]), y, z], &mut found);
    }
    let z: Domain = found[2].drain(..).collect::<Domain>().meet(z);
    found[0].clear();
    for span in z.spans() {
        gather(function, [x, y, &Domain::from_iter([span.clone()])], &mut found);
    }
    found.map(Domain::from_iter)
}

/// Fills all holes but one around zero. The seams between cases are not worth their cost.
fn coarse(domain: &Domain) -> Domain {
    match domain.hull_within(&Span::between(0, 0)) {
        Some(_) => domain.hull().into_iter().collect(),
        None => [Span::at_most(-ONE), Span::at_least(ONE)]
            .iter()
            .filter_map(|side| domain.hull_within(side))
            .collect(),
    }
}

fn gather(function: Function, domains: [&Domain; 3], found: &mut [SmallVec<[Span; 4]>; 3]) {
    each_case(function, |parts, rules| {
        let signed = |index: usize, span: &Span| span.times(&Int::Small(parts[index].0));
        let magnitudes = |index: usize| {
            let members = domains[index].hull_within(&signed(index, &parts[index].1))?;
            Some(signed(index, &members))
        };
        let narrowed = || {
            let mut spans = [magnitudes(0)?, magnitudes(1)?, magnitudes(2)?];
            rules.iter().try_for_each(|rule| rule(&mut spans))?;
            let members = |index: usize| domains[index].hull_within(&signed(index, &spans[index]));
            Some([members(0)?, members(1)?, members(2)?])
        };
        found
            .iter_mut()
            .zip(narrowed().into_iter().flatten())
            .for_each(|(all, span)| all.push(span));
    });
}

fn product([x, y, z]: &mut [Span; 3]) -> Option<()> {
    z.keep(&x.low * &y.low, &x.high * &y.high)?;
    x.keep(z.low.div_ceil(&y.high), z.high.div_floor(&y.low))?;
    y.keep(z.low.div_ceil(&x.high), z.high.div_floor(&x.low))
}

fn quotient([x, y, z]: &mut [Span; 3]) -> Option<()> {
    z.keep(x.low.div_floor(&y.high), x.high.div_floor(&y.low))?;
    let most = if z.low == Int::ZERO { Int::Sup } else { x.high.div_floor(&z.low) };
    y.keep(x.low.div_floor(&(&z.high + ONE)) + ONE, most)?;
    x.keep(&z.low * &y.low, (&z.high + ONE) * &y.high - ONE)
}

/// `Z - 1` is then the quotient of `X - 1`.
fn quotient_rounded_up(spans: &mut [Span; 3]) -> Option<()> {
    let shift = |[x, _, z]: &mut [Span; 3], by: Int| (*x, *z) = (x.plus(&by), z.plus(&by));
    shift(spans, -ONE);
    quotient(spans)?;
    shift(spans, ONE);
    Some(())
}

/// Here `X` may have either sign.
fn remainder([x, y, z]: &mut [Span; 3]) -> Option<()> {
    z.keep(Int::ZERO, &y.high - ONE)?;
    y.keep(&z.low + ONE, Int::Sup)?;
    if x.low >= Int::ZERO {
        z.keep(Int::ZERO, x.high.clone())?;
        x.keep(z.low.clone(), Int::Sup)?;
    }
    // If X and Z differ, they differ by a multiple of Y.
    if x.low > z.high {
        y.keep(ONE, &x.high - &z.low)?;
        x.keep(&y.low + &z.low, Int::Sup)?;
    } else if x.high < z.low {
        y.keep(ONE, &z.high - &x.low)?;
        x.keep(Int::Inf, &z.high - &y.low)?;
    }
    if y.is_point() {
        // The steps from a bound of X to the nearest value whose remainder is in range.
        let steps = |bound: &Int, distance: Int| {
            let is_good = !bound.is_finite() || z.contains(&bound.modulo(&y.low));
            if is_good { Int::ZERO } else { distance.modulo(&y.low) }
        };
        x.keep(
            &x.low + steps(&x.low, &z.low - &x.low),
            &x.high - steps(&x.high, &x.high - &z.high),
        )?;
    }
    let times = x.low.div_floor(&y.low);
    let corners = [(&x.low, &y.high), (&x.high, &y.low), (&x.high, &y.high)];
    if x.is_finite() && corners.iter().all(|(x, y)| x.div_floor(y) == times) {
        let taken = y.times(&times);
        z.keep(&x.low - &taken.high, &x.high - &taken.low)?;
        x.keep(&z.low + &taken.low, &z.high + &taken.high)?;
        if times != Int::ZERO {
            let divisors = Span::new(&x.low - &z.high, &x.high - &z.low).over(&times);
            y.keep(divisors.low, divisors.high)?;
        }
    }
    Some(())
}

fn exponent_parity<const PARITY: i64>([_, y, _]: &mut [Span; 3]) -> Option<()> {
    *y = y.congruent(&Int::Small(PARITY), &Int::Small(2));
    (!y.is_empty()).then_some(())
}

fn power([x, y, z]: &mut [Span; 3]) -> Option<()> {
    let below = &z.low - ONE;
    x.keep(below.root(&y.high) + ONE, z.high.root(&y.low))?;
    y.keep(below.log(&x.high) + ONE, z.high.log(&x.low))?;
    let least = x.low.modest_power(&y.low).unwrap_or_else(|| x.low.clone());
    z.keep(least, x.high.modest_power(&y.high).unwrap_or(Int::Sup))
}
