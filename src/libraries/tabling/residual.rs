//! Why an answer is undefined: its delayed literals as goals, and its residual program.

use rustc_hash::FxHashSet;

use super::delays::{Condition, Literal};
use super::errors::no_table;
use super::tables::{State, Tables};
use crate::kernel::compile::Module;
use crate::kernel::term::{Atom, Cell, Result, atom};
use crate::system::extension::Context;

/// The literals that the running clause, or else the query, has delayed.
fn delayed<'a>(m: &Context, tables: &'a mut Tables) -> &'a [Literal] {
    let mark = tables.schedule.runs.last().map(|run| run.delays).unwrap_or_default();
    tables.delays.since(&m.vm, mark)
}

/// Gives how many there are. A suspension keeps that number.
pub(super) fn count(m: &mut Context, tables: &mut Tables, [count]: [Cell; 1]) -> Result<bool> {
    let delayed = delayed(m, tables).len();
    m.unify(count, Cell::count(delayed))
}

/// Those after the first `count`, each once.
fn delayed_since(m: &mut Context, tables: &mut Tables, count: Cell) -> Result<Vec<Literal>> {
    let literals = delayed(m, tables).get(m.count_arg(count)?..).unwrap_or_default();
    let mut seen = FxHashSet::default();
    m.tick(literals.len())?;
    Ok(literals.iter().copied().filter(|&literal| seen.insert(literal)).collect())
}

/// The literal as a goal that `module` can call.
fn goal(m: &mut Context, tables: &mut Tables, module: Module, literal: Literal) -> Result<Cell> {
    let (catalogue, mut transfer) = (&tables.catalogue, tables.store.transfer(&m.vm));
    if let Some(row) = literal.row().map(|row| row as usize) {
        let answer = match &catalogue[literal.table].state {
            State::Complete { answers, count, .. } => {
                let width = answers.len() / (*count).max(1) as usize;
                answers.get(row * width..(row + 1) * width)
            }
            &State::Incomplete(position) => tables.schedule[position].answers.get(row),
            State::Empty => None,
        };
        transfer.load(m, answer.ok_or_else(no_table)?)?;
        transfer.substitute();
    }
    transfer.load(m, catalogue.call(literal.table))?;
    let id = catalogue.declaration(literal.table).id;
    let (home, functor) = (m.database()[id].module, m.database()[id].functor);
    let mut goal = m.heap_mut().compound(functor.name(), transfer.loaded)?;
    if !m.database().is_built_in(home) && m.database().visible(module, functor) != Some(id) {
        goal = m.heap_mut().structure(atom::COLON, [home.0.into(), goal])?;
    }
    if literal.row().is_some() {
        Ok(goal)
    } else {
        m.heap_mut().structure(tables.names.tnot, [goal])
    }
}

/// The terms with an operator between each two, or `true` if there is none.
fn join(m: &mut Context, operator: Atom, mut terms: Vec<Cell>) -> Result<Cell> {
    let last = terms.pop().unwrap_or(atom::TRUE.into());
    terms.into_iter().try_rfold(last, |rest, term| m.heap_mut().structure(operator, [term, rest]))
}

fn conjunction(
    m: &mut Context,
    tables: &mut Tables,
    module: Module,
    literals: &[Literal],
) -> Result<Cell> {
    let goals = literals.iter().map(|&it| goal(m, tables, module, it)).collect::<Result<_>>()?;
    join(m, atom::COMMA, goals)
}

/// The conjunction of the literals that have been delayed since there were `count`.
pub(super) fn condition(
    m: &mut Context,
    tables: &mut Tables,
    [count, module, condition]: [Cell; 3],
) -> Result<bool> {
    let (literals, module) = (delayed_since(m, tables, count)?, Module(m.atom_arg(module)?));
    let goals = conjunction(m, tables, module, &literals)?;
    m.unify(condition, goals)
}

/// The bodies of the rules of an undefined answer, each once.
fn bodies(tables: &Tables, answer: Literal, row: u32) -> Vec<Vec<Literal>> {
    let all = tables.catalogue.conditions.get(&answer.table).map_or(&[][..], |all| all);
    let all = &all[all.partition_point(|condition| condition.row < row)..];
    let own = &all[..all.partition_point(|condition| condition.row == row)];
    let literals = |rule: &[Condition]| {
        let mut seen = FxHashSet::default();
        rule.iter().map(|it| it.literal).filter(|&it| seen.insert(it)).collect::<Vec<_>>()
    };
    let mut seen = FxHashSet::default();
    own.chunk_by(|_, next| !next.starts_rule)
        .map(literals)
        .filter(|body| seen.insert(body.clone()))
        .collect()
}

/// A clause for each undefined answer that those literals depend on.
pub(super) fn program(
    m: &mut Context,
    tables: &mut Tables,
    [count, module, program]: [Cell; 3],
) -> Result<bool> {
    let (mut pending, module) = (delayed_since(m, tables, count)?, Module(m.atom_arg(module)?));
    let (mut seen, mut clauses) = (FxHashSet::default(), Vec::new());
    pending.reverse();
    while let Some(literal) = pending.pop() {
        m.tick(1)?;
        match (literal.row(), &tables.catalogue[literal.table].state) {
            _ if !seen.insert(literal) => {}
            (None, &State::Complete { count, .. }) => {
                pending.extend((0..count).rev().map(|row| Literal::new(literal.table, Some(row))));
            }
            (Some(row), State::Complete { .. }) => {
                let bodies = bodies(tables, literal, row);
                pending.extend(bodies.iter().flatten().rev());
                let bodies = bodies.iter().map(|body| conjunction(m, tables, module, body));
                let bodies = bodies.collect::<Result<_>>()?;
                let clause = [goal(m, tables, module, literal)?, join(m, atom::SEMICOLON, bodies)?];
                clauses.push(m.heap_mut().structure(atom::NECK, clause)?);
            }
            _ => {}
        }
    }
    m.unify_list(program, clauses)
}
