//! Unification with a triangular substitution, as Norvig corrected it (1991).
//!
//! Bindings are never applied, so no term is built. The correction is to look up both sides
//! before binding either: otherwise `p(X,Y) = p(Y,X)` binds each variable to the other. A shared
//! term is still walked once for each path to it, so the time can be exponential.

use super::terms::{Equation, Term};
use super::{Run, Stop, Substitution};

pub(super) fn unify(run: &mut Run) -> Result<Substitution, Stop> {
    let mut bindings = Substitution::new(run, []);
    let mut pending = run.equations();
    while let Some((s, t)) = pending.pop() {
        run.work.spend(1)?;
        run.note("unify", |run| run.show_equation((s, t)));
        let (s, t) = (look_up(run, &bindings, s)?, look_up(run, &bindings, t)?);
        match (run.terms.is_variable(s), run.terms.is_variable(t)) {
            _ if s == t => {}
            (true, _) | (_, true) => extend(run, &mut bindings, run.oriented(s, t))?,
            (false, false) => {
                run.expect_same_symbol(s, t)?;
                pending.extend(run.terms.argument_pairs(s, t));
            }
        }
    }
    Ok(bindings)
}

fn look_up(run: &mut Run, bindings: &Substitution, mut term: Term) -> Result<Term, Stop> {
    while let Some(value) = bindings.get(term) {
        run.work.spend(1)?;
        run.note("look up", |run| run.show_equation((term, value)));
        term = value;
    }
    Ok(term)
}

fn extend(run: &mut Run, bindings: &mut Substitution, (x, t): Equation) -> Result<(), Stop> {
    let occurs = run.occurs(x, t, |variable| bindings.get(variable))?;
    bindings.bind(x, t);
    if occurs {
        return Err(run.cycle(bindings.walk(&run.terms, [x]).cycle));
    }
    run.note("extend", |run| {
        format!("with {}: {}", run.show_equation((x, t)), run.show_set(bindings.bindings()))
    });
    Ok(())
}
