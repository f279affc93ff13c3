//! The built-ins on which `prolog/lib/clpfd.pl` rests.

use super::domain::Span;
use super::expression::Comparison;
use super::int::Int;
use super::propagator::Kind;
use super::space::{Failed, Outcome, Space};
use super::variable::{Field, Var};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::extension::{Context, Predicate, predicates};

pub(super) const PREDICATES: &[Predicate] = predicates! {
    "$fd_equal" / 2 as "#=" / 2 => |m, sides| compare(m, Comparison::EQUAL, sides),
    "$fd_unequal" / 2 as "#\\=" / 2 => |m, sides| compare(m, Comparison::UNEQUAL, sides),
    "$fd_at_most" / 2 as "#=<" / 2 => |m, sides| compare(m, Comparison::AT_MOST, sides),
    "$fd_at_least" / 2 as "#>=" / 2 => |m, sides| compare(m, Comparison::AT_LEAST, sides),
    "$fd_less" / 2 as "#<" / 2 => |m, sides| compare(m, Comparison::LESS, sides),
    "$fd_greater" / 2 as "#>" / 2 => |m, sides| compare(m, Comparison::GREATER, sides),
    "$fd_in" / 2 as "in" / 2 => |m, [term, domain]| within(m, &[term], domain),
    "$fd_ins" / 2 as "ins" / 2 => |m, [list, domain]| within(m, &m.list_arg(list)?, domain),
    "$fd_reify" / 2 as "#<==>" / 2 => reify,
    "$fd_either" / 2 as "#\\/" / 2 => either,
    "$fd_reify_in" / 3 as "in" / 2 => reify_in,
    "$fd_post" / 3 => post,
    "$fd_bound" / 2 as "=" / 2 => |m, [var, term]| Space::solve(m, |s| s.bound(Var(var), term)),
    "$fd_resume" / 2 => resume,
    "$fd_states" / 2 => |m, [list, states]| give(m, states, |s| s.states(list)),
    "$fd_choose" / 3 => |m, [states, selection, choice]| give(m, choice, |s| s.choose(states, selection)),
    "$fd_variable" / 2 => |m, [state, x]| give(m, x, |s| Ok(s.get(s.current(Var(state)), Field::Term))),
    "$fd_take" / 4 => |m, args| branch(m, args, |s, var, value| s.fix(var, value)),
    "$fd_refuse" / 4 => |m, args| branch(m, args, |s, var, value| s.exclude(var, &value)),
    "$fd_var" / 1 => |m, [term]| Space::enter(m, |s| s.state_of(term).map(drop).ok_or(Failed)),
    "$fd_inf" / 2 as "fd_inf" / 2 => |m, [x, low]| tell(m, low, |s| Ok(s.bounds_of(x)?.low)),
    "$fd_sup" / 2 as "fd_sup" / 2 => |m, [x, high]| tell(m, high, |s| Ok(s.bounds_of(x)?.high)),
    "$fd_size" / 2 as "fd_size" / 2 => |m, [x, n]| tell(m, n, |s| Ok(s.domain_of(x)?.size())),
    "$fd_degree" / 2 as "fd_degree" / 2 => degree,
    "$fd_dom" / 2 as "fd_dom" / 2 => domain,
    "$fd_take_pending" / 3 => take_pending,
};

fn compare(m: &mut Context, comparison: Comparison, sides: [Cell; 2]) -> Result<bool> {
    Space::solve(m, |space| space.compare(comparison, sides))
}

fn within(m: &mut Context, terms: &[Cell], domain: Cell) -> Result<bool> {
    Space::solve(m, |space| {
        let domain = space.read_domain(domain)?;
        let vars = terms.iter().map(|&term| space.variable(term)).collect::<Outcome<Vec<_>>>()?;
        vars.into_iter().try_for_each(|var| space.restrict(var, &domain))
    })
}

fn truth_of(space: &mut Space, term: Cell) -> Outcome<Var> {
    let truth = space.variable(term)?;
    space.narrow(truth, &Span::between(0, 1)).map(|()| truth)
}

/// A comparison with its sides, if the term is one.
fn comparison_arg(m: &Context, term: Cell) -> Option<(Comparison, [Cell; 2])> {
    let node = m.heap().as_compound(term).filter(|node| node.arity() == 2)?;
    let comparison = m.choice(node.name().into(), Comparison::NAMES)?;
    Some((comparison, [0, 1].map(|index| m.heap().arg(node, index))))
}

fn reify(m: &mut Context, [term, truth]: [Cell; 2]) -> Result<bool> {
    let (comparison, sides) = comparison_arg(m, term).ok_or(Error::Type("comparison", term))?;
    Space::solve(m, |space| {
        let truth = truth_of(space, truth)?;
        space.reify(comparison, sides, truth)
    })
}

fn either(m: &mut Context, terms: [Cell; 2]) -> Result<bool> {
    let [first, second] =
        terms.map(|term| comparison_arg(m, term).ok_or(Error::Type("comparison", term)));
    let comparisons = [first?, second?];
    Space::solve(m, |space| space.either(comparisons))
}

fn reify_in(m: &mut Context, [term, domain, truth]: [Cell; 3]) -> Result<bool> {
    Space::solve(m, |space| {
        let (set, var) = (space.read_domain(domain)?, space.variable(term)?);
        let truth = truth_of(space, truth)?;
        space.post_member(var, &set, truth)
    })
}

/// Posts a propagator by name. Prolog has seen to what the comment on its code assumes.
fn post(m: &mut Context, [name, parameter, operands]: [Cell; 3]) -> Result<bool> {
    let (kind, terms) = (m.choice(name, Kind::NAMES), m.list_arg(operands)?);
    Space::solve(m, |space| {
        let operand = |term| match kind {
            Some(Kind::Boolean) => truth_of(space, term).map(|var| var.0),
            _ => space.variable(term).map(|var| var.0),
        };
        let operands = terms.into_iter().map(operand).collect::<Outcome<Vec<_>>>()?;
        space.post(kind.ok_or(Failed)?, parameter, &operands)
    })
}

/// Runs another slice of paused propagation, and gives what is left of it.
fn resume(m: &mut Context, [backlog, left]: [Cell; 2]) -> Result<bool> {
    Space::enter(m, |space| {
        space.resume(backlog);
        space.propagate()?;
        let backlog = space.suspend()?;
        space.unify(left, backlog)
    })
}

#[inline(always)]
fn give(
    m: &mut Context,
    output: Cell,
    make: impl FnOnce(&mut Space) -> Outcome<Cell>,
) -> Result<bool> {
    Space::enter(m, |space| {
        let result = make(space)?;
        space.unify(output, result)
    })
}

/// Narrows the chosen variable by its least value, or for the order 1 by its greatest, and gives
/// the next choice. If goals have been woken, which must run first, it gives `again` instead.
#[inline(always)]
fn branch(
    m: &mut Context,
    [choice, selection, order, next]: [Cell; 4],
    narrow: impl FnOnce(&mut Space, Var, Int) -> Outcome,
) -> Result<bool> {
    give(m, next, |space| {
        let [chosen, open] = space.pair(choice).ok_or(Failed)?;
        let var = space.current(Var(chosen));
        let value = if order == Cell::int(0) { space.min(var) } else { space.max(var) };
        space.propagate_after(|space| narrow(space, var, value))?;
        if space.context.vm.has_woken() {
            Ok(space.context.atom("again"))
        } else {
            space.choose(open, selection)
        }
    })
}

fn tell(
    m: &mut Context,
    answer: Cell,
    ask: impl FnOnce(&mut Space) -> Outcome<Int>,
) -> Result<bool> {
    Space::enter(m, |space| {
        let value = ask(space)?;
        let term = space.bound_term(&value)?;
        space.unify(answer, term)
    })
}

fn degree(m: &mut Context, [term, degree]: [Cell; 2]) -> Result<bool> {
    tell(m, degree, |space| {
        let count = space.known_state(term)?.map_or(0, |var| space.pending(var).count());
        Ok(Int::Small(count as i64))
    })
}

fn domain(m: &mut Context, [term, answer]: [Cell; 2]) -> Result<bool> {
    Space::enter(m, |space| {
        let domain = space.domain_of(term)?;
        let domain = space.domain_term(&domain)?;
        space.unify(answer, domain)
    })
}

/// Also tells whether any goal, of these or of earlier ones, has shown the variable.
fn take_pending(m: &mut Context, [term, answer, is_shown]: [Cell; 3]) -> Result<bool> {
    Space::enter(m, |space| {
        let var = space.state_of(term).ok_or(Failed)?;
        let truth = if space.pending(var).next().is_some() { atom::TRUE } else { atom::FALSE };
        let descriptions = space.take_pending(var)?;
        space.unify(answer, descriptions)?;
        space.unify(is_shown, truth.into())
    })
}
