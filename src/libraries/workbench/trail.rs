//! The engine's own unifier, which overwrites variables on the heap and lists them on the trail.
//!
//! The equations go to it as two lists, and the trail is read back as the substitution. Its steps
//! are those that the engine counts: bindings, and the cells that occurs checks visit. It
//! cannot be stopped halfway, so the work limit does not apply.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::terms::{Equation, Symbol, Term};
use super::{Problem, Run, Settings, Stop, Substitution, union_find};
use crate::kernel::term::{self, Atom, Cell, Heap};
use crate::kernel::unify::{CheckCounters, OccursCheck};

pub(super) fn unify(run: &mut Run) -> Result<Substitution, Stop> {
    let check = if run.settings.rational_trees { OccursCheck::False } else { OccursCheck::True };
    let report = run_engine(run.problem, check)?;
    run.work.steps = report.trail.len() as u64 + report.counters.cells_visited;
    for &binding in &report.trail {
        run.note("bind", |run| run.show_equation(binding));
    }
    let mut bindings = Substitution::new(run, report.trail.iter().copied());
    if report.unified {
        return Ok(bindings);
    }
    let stop = if let Some((x, t)) = report.refused {
        bindings.bind(x, t);
        run.cycle(bindings.walk(&run.terms, [x]).cycle)
    } else {
        // The engine does not say what clashed. Huet's loop meets the same symbols first.
        let replay = union_find::close(&mut Run::new(run.problem, Settings::default()));
        let stop = replay.err().expect("the algorithms agree on a clash");
        if let Stop::Clash(s, t) = stop {
            run.note("clash", |run| run.show_equation((s, t)));
        }
        stop
    };
    if !report.trail.is_empty() {
        let variables: Vec<Term> = report.trail.iter().rev().map(|binding| binding.0).collect();
        run.note("undo", |run| run.show_terms(&variables));
    }
    Err(stop)
}

struct Report {
    unified: bool,
    /// The bindings, oldest first.
    trail: Vec<Equation>,
    /// The binding that failed the occurs check.
    refused: Option<Equation>,
    counters: CheckCounters,
}

fn run_engine(problem: &Problem, check: OccursCheck) -> term::Result<Report> {
    let store = &mut *problem.store.borrow_mut();
    let top = store.heap.top();
    let cells = to_heap(problem, &mut store.heap)?;
    let left = store.heap.list(problem.equations.iter().map(|(s, _)| cells[s.index()]))?;
    let right = store.heap.list(problem.equations.iter().map(|(_, t)| cells[t.index()]))?;

    let checkpoint = store.checkpoint();
    let unified = store.unify_with(left, right, check)?;

    let terms: FxHashMap<Cell, Term> = cells.into_iter().zip(problem.terms.all()).collect();
    let bindings = store.bindings_since(&checkpoint).into_iter();
    let mut trail: Vec<Equation> = bindings.map(|[x, t]| (terms[&x], terms[&t])).collect();
    trail.reverse();
    let refused = store.refused.take().map(|(x, t)| (terms[&x], terms[&t]));
    store.rollback(checkpoint);
    store.truncate(top);
    store.ranks.forget_all();
    Ok(Report { unified, trail, refused, counters: std::mem::take(&mut store.counters) })
}

/// A cell for each term of the problem.
fn to_heap(problem: &Problem, heap: &mut Heap) -> term::Result<Vec<Cell>> {
    // Of two variables, the engine binds the newer. So the one to stay free is made first.
    let mut variables: Vec<Term> = problem.variables().collect();
    variables.sort_by_key(|&x| Reverse(problem.seniority(x)));
    let (mut cells, mut arguments) = (vec![Cell::NIL; variables.len()], Vec::new());
    heap.ensure_room(variables.len() * Cell::SIZE)?;
    variables.iter().for_each(|x| cells[x.index()] = heap.new_var());
    for term in problem.terms.all().skip(variables.len()) {
        arguments.clear();
        arguments.extend(problem.terms.arguments(term).iter().map(|term| cells[term.index()]));
        cells.push(match problem.terms.symbol(term) {
            Symbol::Variable(x) => cells[x.index()],
            // An atom beyond the table differs from all those of the input.
            Symbol::Rigid(x) => {
                Atom::from_index((problem.atoms.capacity() + x.index()) as u32).into()
            }
            Symbol::Constant(cell) => cell,
            Symbol::Function(functor) => heap.compound(functor.name(), &arguments)?,
        });
    }
    Ok(cells)
}
