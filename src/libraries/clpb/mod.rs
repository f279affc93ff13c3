//! The solver of `library(clpb)`, on binary decision diagrams.
//!
//! A call loads the diagrams of the variables that it is given from the heap, works on them in a
//! table of its own, and stores the result on the heap again. So backtracking, copying and the
//! collector need nothing of it.

mod consequences;
mod diagram;
mod expression;
mod problem;
mod solutions;

use std::hash::BuildHasher;

use dashu_int::IBig;

use self::diagram::Node;
use self::problem::{Atoms, Problem};
use crate::kernel::term::{Cell, Number, Result, atom};
use crate::system::extension::{Context, Library, Predicate, State, kept, predicates};
use crate::system::report::{Message, Scene};

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, describe_error, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    for Ranks;
    "$clpb_post" / 3 as "sat" / 1 => post,
    "$clpb_truth" / 2 as "taut" / 2 => truth,
    "$clpb_count" / 2 as "sat_count" / 2 => count,
    "$clpb_draw" / 3 as "random_labeling" / 2 => draw,
    "$clpb_maximise" / 4 as "weighted_maximum" / 3 => maximise,
    "$clpb_nodes" / 2 as "sat" / 1 => nodes,
};

/// Variables are ordered by when they were first constrained.
#[derive(Default)]
struct Ranks {
    last: i64,
}

kept!(Ranks { last });

impl State for Ranks {}

fn describe_error(scene: &Scene, formal: Cell, _: Cell) -> Option<Message> {
    let [domain, culprit] = scene.parts(formal, "domain_error")?;
    let (expected, help) = match scene.atom_text(domain)? {
        "clpb_expr" => (
            "a Boolean expression",
            "use 0, 1, variables and atoms, with ~, *, +, #, ^, =:=, =\\=, =<, >=, <, > and card/2",
        ),
        "clpb_variable" => {
            ("0, 1 or a variable", "name an expression first, as in `sat(X =:= A * B)`")
        }
        _ => return None,
    };
    Some(
        Message::error(format!("expected {expected}, but found `{}`", scene.show(culprit)))
            .help(Some(help)),
    )
}

/// The problem of an expression, and its conjunction with what has been posted.
fn conjoin<'a>(
    cx: &'a mut Context,
    expression: Cell,
    component: Cell,
) -> Result<(Problem<'a>, Node)> {
    let mut problem = Problem::gather(cx, expression, component, Atoms::First)?;
    let (posted, new) = (problem.posted()?, problem.expression(expression)?);
    let root = problem.diagrams.and(posted, new)?;
    Ok((problem, root))
}

/// Stores a diagram, and gives the bindings that follow from it as `Variables-Values`.
fn commit(mut problem: Problem, root: Node, ranks: &mut Ranks, bindings: Cell) -> Result<bool> {
    let flat = problem.diagrams.flatten(root)?;
    if !problem.is_satisfiable(&flat) {
        return Ok(false);
    }
    let (pairs, rest) = problem.consequences(root, flat)?;
    problem.store(&rest, &mut ranks.last)?;
    let cx = &mut problem.diagrams.cx;
    let [variables, values] =
        [0, 1].map(|side| cx.heap_mut().list(pairs.iter().map(|pair| pair[side])));
    let both = cx.heap_mut().structure(atom::MINUS, [variables?, values?])?;
    cx.unify(bindings, both)
}

/// `component` is that of a variable which has just been bound, or `[]`.
fn post(
    cx: &mut Context,
    ranks: &mut Ranks,
    [expression, component, bindings]: [Cell; 3],
) -> Result<bool> {
    let (problem, root) = conjoin(cx, expression, component)?;
    commit(problem, root, ranks, bindings)
}

fn truth(cx: &mut Context, _: &mut Ranks, [expression, value]: [Cell; 2]) -> Result<bool> {
    let (mut problem, root) = conjoin(cx, expression, Cell::NIL)?;
    let flat = problem.diagrams.flatten(root)?;
    let is_possible = problem.is_satisfiable(&flat);
    let is_decided = !is_possible || root == problem.posted()?;
    Ok(is_decided && problem.diagrams.cx.unify(value, Cell::int(is_possible.into()))?)
}

fn count(cx: &mut Context, _: &mut Ranks, [expression, count]: [Cell; 2]) -> Result<bool> {
    let (mut problem, root) = conjoin(cx, expression, Cell::NIL)?;
    let total = problem.solutions(root, expression)?.count(&mut problem.diagrams)?;
    let total = problem.diagrams.cx.heap_mut().number(&IBig::from(total).into())?;
    problem.diagrams.cx.unify(count, total)
}

/// The variables are distinct and unbound.
fn draw(cx: &mut Context, _: &mut Ranks, [seed, variables, values]: [Cell; 3]) -> Result<bool> {
    let mut random = fastrand::Rng::with_seed(
        rustc_hash::FxBuildHasher.hash_one(integer(cx, seed)?.to_string()),
    );
    let mut problem = Problem::gather(cx, variables, Cell::NIL, Atoms::First)?;
    let root = problem.posted()?;
    let solutions = problem.solutions(root, variables)?;
    if solutions.is_empty() {
        return Ok(false);
    }
    let drawn = solutions.draw(&mut problem.diagrams, &mut random)?;
    let variables = problem.diagrams.cx.list_arg(variables)?.into_iter();
    let drawn = variables
        .map(|cell| Cell::int(drawn[solutions.depth(problem.level_of(cell))].into()))
        .collect();
    problem.diagrams.cx.unify_list(values, drawn)
}

/// Posts that the weighted sum is at its maximum. Each term is 0, 1 or a variable.
fn maximise(
    cx: &mut Context,
    ranks: &mut Ranks,
    [weights, terms, maximum, bindings]: [Cell; 4],
) -> Result<bool> {
    let pairs: Vec<_> = cx.list_arg(weights)?.into_iter().zip(cx.list_arg(terms)?).collect();
    let mut problem = Problem::gather(cx, terms, Cell::NIL, Atoms::First)?;
    let posted = problem.posted()?;
    let solutions = problem.solutions(posted, terms)?;
    if solutions.is_empty() {
        return Ok(false);
    }
    let (mut fixed, mut weights) = (IBig::ZERO, vec![IBig::ZERO; solutions.levels.len()]);
    for (weight, term) in pairs {
        let weight = integer(&problem.diagrams.cx, weight)?;
        match term.as_int() {
            Some(value) => fixed += weight * value,
            None => weights[solutions.depth(problem.level_of(term))] += weight,
        }
    }
    let (best, optimal) = solutions.best(&mut problem.diagrams, &weights)?;
    let best = problem.diagrams.cx.heap_mut().number(&(best + fixed).into())?;
    let root = problem.diagrams.and(posted, optimal)?;
    Ok(commit(problem, root, ranks, bindings)? && cx.unify(maximum, best)?)
}

/// Lists a component's nodes as `node(Leaf, Low, High)`, children first and with the atoms last in
/// the order. A child is 0, 1, or a position in the list that counts from 2.
fn nodes(cx: &mut Context, _: &mut Ranks, [component, list]: [Cell; 2]) -> Result<bool> {
    let mut problem = Problem::gather(cx, Cell::NIL, component, Atoms::Last)?;
    let root = problem.posted()?;
    let mut nodes = Vec::new();
    for node in problem.diagrams.flatten(root)?.decisions() {
        let parts = [
            problem.leaf(node.level),
            Cell::count(node.low.index()),
            Cell::count(node.high.index()),
        ];
        nodes.push(problem.diagrams.cx.structure("node", parts)?);
    }
    problem.diagrams.cx.unify_list(list, nodes)
}

fn integer(cx: &Context, term: Cell) -> Result<IBig> {
    match cx.heap().as_number(term) {
        Some(Number::Int(value)) => Ok(value.into()),
        Some(Number::Big(value)) => Ok(value),
        _ => Err(cx.type_error("integer", term)),
    }
}
