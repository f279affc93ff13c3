//! Huet's almost linear algorithm (1976).
//!
//! Terms that must be equal are put in one class, whose *schema* is a member that is no variable,
//! if there is one. Two classes are joined before their schemas' arguments are, so the loop ends
//! even on cycles. One search for a cycle at the end replaces all the occurs checks.

use super::partition::Partition;
use super::terms::Term;
use super::{Run, Stop, Substitution};

pub(super) fn unify(run: &mut Run) -> Result<Substitution, Stop> {
    let solution = close(run)?;
    if !run.settings.rational_trees {
        let walk = solution.walk(&run.terms, run.problem.variables());
        run.work.spend(walk.postorder.len())?;
        if !walk.cycle.is_empty() {
            return Err(run.cycle(walk.cycle));
        }
        run.note("acyclic", |_| "no class contains itself".into());
    }
    Ok(solution)
}

/// Makes the classes, and binds each variable to the schema of its own.
pub(super) fn close(run: &mut Run) -> Result<Substitution, Stop> {
    let mut schemas: Vec<Term> = run.terms.all().collect();
    run.classes = Partition::new(schemas.len());
    let mut pending = run.equations();
    while let Some(equation) = pending.pop() {
        run.work.spend(1)?;
        let (a, b) = (run.classes.find(equation.0), run.classes.find(equation.1));
        if a == b {
            run.note("find", |run| format!("{}: one class already", run.show_equation(equation)));
            continue;
        }
        let (s, t) = (schemas[a.index()], schemas[b.index()]);
        if !run.terms.is_variable(s) && !run.terms.is_variable(t) {
            run.expect_same_symbol(s, t)?;
            pending.extend(run.terms.argument_pairs(s, t));
        }
        let schema = if run.terms.is_variable(s) { run.oriented(s, t).1 } else { s };
        let (root, _) = run.classes.union(a, b);
        schemas[root.index()] = schema;
        run.note("union", |run| {
            let (left, right) = (run.show(equation.0), run.show(equation.1));
            format!("the classes of {left} and {right}, with schema {}", run.show(schema))
        });
    }
    let bindings = run.problem.variables().map(|x| (x, schemas[run.classes.find(x).index()]));
    let bindings: Vec<_> = bindings.filter(|(x, schema)| x != schema).collect();
    Ok(Substitution::new(run, bindings))
}
