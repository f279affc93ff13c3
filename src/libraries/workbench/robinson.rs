//! Robinson's algorithm (1965), by recursive descent, with a stack in place of the recursion.
//!
//! The substitution is always idempotent: it is applied to a term before a variable is bound to
//! that term, and then composed with the new binding. Both walk terms as trees, so the time can be
//! exponential.

use super::terms::{Equation, Term};
use super::{Run, Stop, Substitution};

pub(super) fn unify(run: &mut Run) -> Result<Substitution, Stop> {
    let mut sigma = Substitution::new(run, []);
    let mut domain = Vec::new();
    let mut pending = run.equations();
    while let Some((s, t)) = pending.pop() {
        run.work.spend(1)?;
        let (s, t) = (sigma.get(s).unwrap_or(s), sigma.get(t).unwrap_or(t));
        run.note("unify", |run| run.show_equation((s, t)));
        match (run.terms.is_variable(s), run.terms.is_variable(t)) {
            (true, true) if s == t => {}
            (true, _) | (_, true) => bind(run, &mut sigma, &mut domain, run.oriented(s, t))?,
            (false, false) => {
                run.expect_same_symbol(s, t)?;
                pending.extend(run.terms.argument_pairs(s, t));
            }
        }
    }
    Ok(sigma)
}

/// Replaces `sigma` by its composition with `{x = t sigma}`.
fn bind(
    run: &mut Run,
    sigma: &mut Substitution,
    domain: &mut Vec<Term>,
    (x, t): Equation,
) -> Result<(), Stop> {
    let applied = run.apply(|variable| sigma.get(variable), t)?;
    if applied != t {
        run.note("apply", |run| format!("{} becomes {}", run.show(t), run.show(applied)));
    }
    if run.occurs(x, applied, |_| None)? {
        return Err(run.cycle(vec![(x, applied)]));
    }
    for &y in domain.iter() {
        let value = sigma.get(y).unwrap_or(y);
        sigma.bind(y, run.apply(|variable| (variable == x).then_some(applied), value)?);
    }
    sigma.bind(x, applied);
    domain.push(x);
    run.note("compose", |run| {
        format!("with {{{}}}: {}", run.show_equation((x, applied)), run.show_set(sigma.bindings()))
    });
    Ok(())
}
