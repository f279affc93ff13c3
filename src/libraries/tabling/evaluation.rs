//! Finding a call's table, filling it and reading it. `prolog/lib/tabling.pl` strings these
//! built-ins together.
//!
//! Throughout, `variables` is the term `answer(V1, ..., Vn)` of the variables of the call, and
//! `step` gets what the library is to do next.

use super::delays::{self, Literal};
use super::errors::{Through, ball, blame, loop_error, no_table, undefined_in_moded_table};
use super::rows::Rows;
use super::schedule::{Position, Run, Schedule};
use super::tables::{Arrival, Merge, State, TableId, TabledId, Tables};
use super::terms::Word;
use super::transfer::{Refusal, Store};
use crate::kernel::term::{Cell, Heap, Result, atom};
use crate::system::extension::Context;

/// Answers that are up to three constants are read in batches, which start small and grow.
const WIDEST_BATCH: usize = 3;
const FIRST_BATCH: usize = 4;
const LARGEST_BATCH: usize = 256;

#[inline(always)]
pub(super) fn arguments(heap: &Heap, term: Cell) -> &[Cell] {
    heap.as_callable(term).map_or(&[], |(_, args)| args)
}

#[inline(always)]
pub(super) fn table_arg(tables: &Tables, cell: Cell) -> Result<TableId> {
    TableId::from_cell(cell)
        .filter(|id| id.index() < tables.catalogue.tables.len())
        .ok_or_else(no_table)
}

#[inline(always)]
pub(super) fn predicate_arg(tables: &Tables, cell: Cell) -> Result<TabledId> {
    let number = cell.as_int().and_then(|number| u32::try_from(number).ok());
    number.filter(|&it| it < tables.catalogue.predicates.count()).map(TabledId).ok_or_else(no_table)
}

/// A cyclic term is an error. For a constrained one, the library gets `constrained(Ball)`.
#[cold]
fn refuse(
    m: &mut Context,
    tables: &Tables,
    predicate: TabledId,
    refusal: Refusal,
    step: Cell,
) -> Result<bool> {
    let id = tables.catalogue[predicate].declared.id;
    if let Refusal::Cyclic(_) = refusal {
        return Err(blame(m, id, refusal.into()));
    }
    let ball = ball(m, id, refusal.into())?;
    let next = m.heap_mut().structure(tables.names.constrained, [ball])?;
    m.unify(step, next)
}

/// Finds the table of a call, or of a negated one.
#[inline(always)]
pub(super) fn find(
    m: &mut Context,
    tables: &mut Tables,
    args: [Cell; 4],
    is_negated: bool,
) -> Result<bool> {
    let [predicate, call, variables, step] = args;
    let predicate = predicate_arg(tables, predicate)?;
    tables.follow_flag(m.vm.occurs_check());
    tables.take_changes(m);
    let (table, found, parts) = loop {
        let mut transfer = tables.store.transfer(&m.vm);
        if let Err(refusal) = transfer.store(&m.vm, arguments(m.heap(), call)) {
            return refuse(m, tables, predicate, refusal, step);
        }
        m.tick(transfer.cells_read)?;
        let found = m.heap_mut().compound(tables.names.answer, transfer.variables)?;
        let earlier = tables.catalogue.find(predicate, transfer.row);
        let table = match earlier.filter(|&(_, table)| tables.catalogue.is_reachable(table)) {
            Some((_, table)) if !matches!(tables.catalogue[table].state, State::Empty) => {
                break (table, found, None);
            }
            Some((_, table)) => table,
            None => tables.catalogue.add(predicate, transfer.row, earlier.map(|(row, _)| row)),
        };
        let (cells_read, count) = (transfer.cells_read, transfer.variables.len());
        let (parts, words): (Vec<_>, Vec<_>) = transfer.new_parts().iter().copied().unzip();
        let parts = m.heap_mut().compound(atom::NIL, &parts)?;
        drop(transfer);
        tables.store.known.arriving = words.into_iter().collect();
        tables.arrival = Arrival { table, variables: count, cells_read, is_negated };
        if !tables.check_room(m, 0, predicate)? {
            break (table, found, Some(parts));
        }
    };
    if m.database()[tables.catalogue[predicate].declared.id].is_watched {
        tables.depend_on_table(m, table, parts.map(|_| call))?;
    }
    m.unify(variables, found)?;
    let Some(parts) = parts else {
        return give_answers(m, tables, table, is_negated, [found, step]);
    };
    let fill = m.heap_mut().structure(tables.names.fill, [parts])?;
    m.unify(step, fill)
}

/// Starts to fill the table that has just been found. The newest choice point becomes its delimiter.
pub(super) fn enter(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    let Arrival { table, variables, cells_read, is_negated } = tables.arrival;
    let marks = (tables.delays.mark(&m.vm), tables.cuts.begin(m)?);
    m.push_delimiter();
    tables.store.known.enter(&m.vm, tables.schedule.runs.len());
    let moded = tables.catalogue.declaration(table).moded;
    let answers = Rows::new(variables - moded, moded);
    let position = tables.schedule.begin((table, answers, cells_read), is_negated, marks);
    tables.catalogue[table].state = State::Incomplete(position);
    // The frames count too, so that an endless chain of new calls ends here and is named.
    let [_, frames, _] = m.vm.stack_sizes();
    tables.check_room(m, frames, tables.catalogue[table].predicate).map(|_| true)
}

/// The clauses have all been tried. Unless there are consumers to resume first, this completes what
/// can be, and gives the caller its answers.
pub(super) fn leave(
    m: &mut Context,
    tables: &mut Tables,
    [variables, step]: [Cell; 2],
) -> Result<bool> {
    let run = *tables.schedule.runs.last().ok_or_else(no_table)?;
    let own = &mut tables.schedule[run.position];
    own.first_resumed = own.first_resumed.min(own.answers.len() as u32);
    let table = own.table;
    if tables.schedule.may_have_task(&run) {
        return m.unify(step, tables.names.serve.into());
    } else if Schedule::is_leader(&run) {
        complete(m, tables, &run)?;
    } else {
        tables.schedule.hand_over();
    }
    m.pop_delimiter();
    tables.store.known.leave(tables.schedule.runs.len());
    give_answers(m, tables, table, run.is_negated, [variables, step])
}

#[inline]
fn complete(m: &mut Context, tables: &mut Tables, run: &Run) -> Result<()> {
    if !tables.cuts.is_idle() {
        if !tables.cuts.are_sound(&run.cuts, &mut tables.schedule, run.position) {
            return Err(loop_error(m, tables, run.position, Through::Negation));
        }
        tables.cuts.truncate(&run.cuts);
    }
    if tables.delays.has_rules_since(run.delays) {
        let mut verdicts = delays::decide(m, tables, run.position, run.delays)?;
        verdicts.drain(..).for_each(|verdict| tables.catalogue.apply(verdict));
        tables.delays.truncate(run.delays);
    }
    tables.schedule.remove(tables.schedule.runs.len() - 1, |done| {
        if done.conditional == 0 {
            let (answers, count) = done.answers.into_words();
            tables.catalogue[done.table].state =
                State::Complete { answers, count, true_count: count };
        }
    });
    Ok(())
}

#[inline]
fn give_answers(
    m: &mut Context,
    tables: &mut Tables,
    table: TableId,
    is_negated: bool,
    [variables, step]: [Cell; 2],
) -> Result<bool> {
    let names = &tables.names;
    let is_true = |position| tables.schedule[position].is_surely_true(&tables.cuts);
    let next = match (&tables.catalogue[table].state, is_negated) {
        (State::Complete { count: 0, .. }, false)
        | (State::Complete { true_count: 1.., .. }, true) => {
            return Ok(false);
        }
        (State::Complete { count: 0, .. }, true) => names.done.into(),
        (State::Complete { .. }, true) => {
            tables.delays.delay(m, &[Literal::new(table, None)])?;
            names.done.into()
        }
        (State::Complete { count: 1, .. }, false) => {
            bind_answer(m, tables, table, 0, variables)?;
            tables.names.done.into()
        }
        (State::Complete { count, answers, .. }, false) => {
            let count = *count as usize;
            let name = if count > FIRST_BATCH && answers.len() <= WIDEST_BATCH * count {
                names.scan
            } else {
                names.read
            };
            m.heap_mut().structure(name, [table.to_cell(), Cell::count(count - 1)])?
        }
        (&State::Incomplete(at), true) if is_true(at) => return Ok(false),
        (&State::Incomplete(at), false) if tables.schedule[at].is_proved() && is_true(at) => {
            names.done.into()
        }
        _ => m
            .heap_mut()
            .structure(if is_negated { names.deny } else { names.wait }, [table.to_cell()])?,
    };
    m.unify(step, next)
}

pub(super) fn answer(
    m: &mut Context,
    tables: &mut Tables,
    [table, row, variables]: [Cell; 3],
) -> Result<bool> {
    let (table, row) = (table_arg(tables, table)?, row.as_int().ok_or_else(no_table)?);
    bind_answer(m, tables, table, row as u32, variables).map(|()| true)
}

#[inline(always)]
fn bind_answer(
    m: &mut Context,
    tables: &mut Tables,
    table: TableId,
    row: u32,
    variables: Cell,
) -> Result<()> {
    let State::Complete { answers, true_count, .. } = &tables.catalogue[table].state else {
        return Err(no_table());
    };
    if row >= *true_count {
        tables.delays.delay(m, &[Literal::new(table, Some(row))])?;
    }
    let width = arguments(m.heap(), variables).len();
    let answer = answers.get(row as usize * width..(row as usize + 1) * width);
    bind(m, &mut tables.store, variables, answer.ok_or_else(no_table)?)
}

/// The variables are distinct and the values new, so this cannot fail or make a cycle.
#[inline(always)]
pub(super) fn bind(
    m: &mut Context,
    store: &mut Store,
    variables: Cell,
    answer: &[Word],
) -> Result<()> {
    let Some(variables) = m.heap().as_compound(variables) else { return Ok(()) };
    let mut transfer = store.transfer(&m.vm);
    transfer.load(m, answer)?;
    for (position, &value) in transfer.loaded.iter().enumerate() {
        m.unify(m.heap().arg(variables, position), value)?;
    }
    Ok(())
}

/// Lists the values of some true answers from `row` on, and gives the row after them. They are all
/// constants, and the last answer is never among them.
pub(super) fn batch(
    m: &mut Context,
    tables: &mut Tables,
    [table, row, values, next]: [Cell; 4],
) -> Result<bool> {
    let (table, row) = (table_arg(tables, table)?, m.count_arg(row)?);
    let State::Complete { answers, count: count @ 1.., true_count } =
        &tables.catalogue[table].state
    else {
        return Err(no_table());
    };
    let (width, end) =
        ((answers.len() / *count as usize).max(1), (*true_count).min(count - 1) as usize);
    let end = end.min(row + row.clamp(FIRST_BATCH, LARGEST_BATCH));
    let words = answers.get(row * width..end * width).unwrap_or_default();
    let rows = words.iter().take_while(|word| word.as_constant().is_some()).count() / width;
    let list =
        m.heap_mut().list(words[..rows * width].iter().filter_map(|word| word.as_constant()))?;
    Ok(m.unify(values, list)? && m.unify(next, Cell::count(row + rows))?)
}

/// Adds an answer of the running clause, and fails. It succeeds if the library has more to do first:
/// with `clash(Predicate, OldValues, NewValues)`, `constrained(Ball)` or `prune(Level)`.
pub(super) fn add(
    m: &mut Context,
    tables: &mut Tables,
    [variables, step]: [Cell; 2],
) -> Result<bool> {
    let owner = tables.schedule.runs.last().ok_or_else(no_table)?.owner;
    let table = &tables.schedule[owner];
    if table.answers.width() > table.answers.key_width() {
        return add_moded(m, tables, owner, [variables, step], None);
    }
    let mut transfer = tables.store.transfer(&m.vm);
    if let Err(refusal) = transfer.store(&m.vm, arguments(m.heap(), variables)) {
        return refuse(m, tables, tables.catalogue[table.table].predicate, refusal, step);
    }
    let (cells_read, id, capacity) = (transfer.cells_read, table.table, table.answers.capacity());
    let found = tables.schedule[owner].answers.find_or_push(transfer.row);
    let row = found.map_or_else(|| tables.schedule.announce(owner, cells_read), |it| it as u32);
    drop(transfer);
    let is_plain = tables.delays.is_idle() && tables.cuts.is_idle();
    if !is_plain {
        note_proof(m, tables, row, found.is_none());
    }
    m.tick(cells_read)?;
    let has_grown = cells_read > 0 || tables.schedule[owner].answers.capacity() != capacity;
    if (found.is_none() && has_grown) || !is_plain {
        tables.check_room(m, 0, tables.catalogue[id].predicate)?;
    }
    if tables.schedule[owner].is_proved() {
        stop_at_first_proof(m, tables, step)
    } else {
        Ok(false)
    }
}

#[inline(never)]
fn note_proof(m: &Context, tables: &mut Tables, row: u32, is_first: bool) {
    if let Some(&Run { owner, delays, cuts, .. }) = tables.schedule.runs.last() {
        tables.delays.prove(&m.vm, delays, (owner, &mut tables.schedule[owner]), row, is_first);
        tables.cuts.prove(&m.vm, &cuts, (owner, &mut tables.schedule[owner]), row, is_first);
    }
}

fn stop_at_first_proof(m: &mut Context, tables: &mut Tables, step: Cell) -> Result<bool> {
    tables.schedule.runs.last().inspect(|run| tables.cuts.dismiss_witnesses(&run.cuts));
    if m.cut_to_delimiter() {
        return Ok(false);
    }
    let level = m.vm.delimiter_level();
    let next = m.heap_mut().structure(tables.names.prune, [level])?;
    m.unify(step, next)
}

/// Ends a clash: the arguments of `merged` become the values of the moded arguments.
pub(super) fn replace(
    m: &mut Context,
    tables: &mut Tables,
    [variables, merged, step]: [Cell; 3],
) -> Result<bool> {
    let owner = tables.schedule.runs.last().ok_or_else(no_table)?.owner;
    add_moded(m, tables, owner, [variables, step], Some(merged))
}

/// The values are stored only once they have won, so that a loser leaves nothing behind.
fn add_moded(
    m: &mut Context,
    tables: &mut Tables,
    owner: Position,
    [variables, step]: [Cell; 2],
    merged: Option<Cell>,
) -> Result<bool> {
    let table = &tables.schedule[owner];
    let predicate = tables.catalogue[table.table].predicate;
    let (declared, key_width) = (tables.catalogue[predicate].declared, table.answers.key_width());
    if tables
        .schedule
        .runs
        .last()
        .is_some_and(|run| !tables.delays.since(&m.vm, run.delays).is_empty())
    {
        return Err(undefined_in_moded_table(m, declared.id));
    }
    let mut transfer = tables.store.transfer(&m.vm);
    let (key, new) =
        arguments(m.heap(), variables).split_at_checked(key_width).ok_or_else(no_table)?;
    if let Err(refusal) = transfer.store(&m.vm, key) {
        return refuse(m, tables, predicate, refusal, step);
    }
    let found = table.answers.find(transfer.row);
    let old = found.and_then(|row| table.answers.get(row)).map(|row| &row[key_width..]);
    if let (Some(old), None) = (old, merged) {
        let is_better = match (declared.merge, old[0].as_int(), m.deref(new[0]).as_int()) {
            (Merge::First, ..) => false,
            (Merge::Min, Some(old), Some(new)) if tables.cuts.is_idle() => new < old,
            (Merge::Max, Some(old), Some(new)) if tables.cuts.is_idle() => new > old,
            _ => {
                let new = new.to_vec();
                transfer.load(m, old)?;
                let mut heap = m.heap_mut();
                let (old, new) = (heap.list(transfer.loaded.iter().copied())?, heap.list(new)?);
                let clash =
                    heap.structure(tables.names.clash, [Cell::count(predicate.index()), old, new])?;
                return m.unify(step, clash);
            }
        };
        if !is_better {
            return Ok(false);
        }
    }
    if let Err(refusal) = transfer.store(&m.vm, merged.map_or(new, |it| arguments(m.heap(), it))) {
        return refuse(m, tables, predicate, refusal, step);
    }
    let (cells_read, is_new) = (transfer.cells_read, old != Some(&transfer.row[key_width..]));
    if is_new && old.is_some_and(|old| old.iter().copied().any(Word::is_node)) {
        tables.sweeping.note_garbage(true);
    }
    let row = match found {
        Some(row) if !is_new => row as u32,
        _ => tables.schedule.add(owner, transfer.row, found, cells_read),
    };
    drop(transfer);
    if !tables.cuts.is_idle() {
        note_proof(m, tables, row, is_new);
    }
    m.tick(cells_read)?;
    tables.check_room(m, 0, predicate).map(|_| false)
}
