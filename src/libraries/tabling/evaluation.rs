//! The steps of a tabled call, as built-ins. `prolog/lib/tabling.pl` strings them together.
//!
//! Throughout, `variables` is the term `answer(V1, ..., Vn)` of the variables of the call.

use super::errors::{blame, check_room, loop_error};
use super::known::Known;
use super::schedule::SavedTerms;
use super::tables::{Merge, State, TableId, Tables};
use super::transfer::{Refusal, Transfer};
use crate::kernel::compile::Module;
use crate::kernel::term::{Atom, Attributes, Cell, Heap, Result, atom};
use crate::kernel::vm::Vm;
use crate::system::extension::Context;

/// The libraries that keep a count or a set across the solutions of a goal.
const AGGREGATING: [&str; 2] = ["$aggregate", "$solution_sequences"];

/// The names of the terms that the library gets.
#[derive(Clone, Copy)]
pub(super) struct Names {
    answer: Atom,
    done: Atom,
    fill: Atom,
    wait: Atom,
    read: Atom,
    clash: Atom,
    aggregating: [Module; 2],
}

impl Names {
    pub(super) fn new(mut intern: impl FnMut(&'static str) -> Atom) -> Self {
        let [answer, done, fill, wait, read, clash] =
            ["answer", "done", "fill", "wait", "read", "clash"].map(&mut intern);
        Self {
            answer,
            done,
            fill,
            wait,
            read,
            clash,
            aggregating: AGGREGATING.map(intern).map(Module),
        }
    }
}

/// Until a predicate is tabled.
impl Default for Names {
    fn default() -> Self {
        Self::new(|_| atom::NIL)
    }
}

#[inline(always)]
pub(super) fn arguments(heap: &Heap, term: Cell) -> &[Cell] {
    heap.as_callable(term).map_or(&[], |(_, args)| args)
}

#[inline(always)]
pub(super) fn number(cell: Cell) -> usize {
    cell.as_int().expect("the library passes a number") as usize
}

#[inline(always)]
pub(super) fn table_arg(cell: Cell) -> TableId {
    TableId::from_cell(cell).expect("the library passes a table")
}

#[inline(always)]
pub(super) fn start(vm: &Vm, transfer: &mut Transfer) {
    transfer.known.refresh(vm);
    transfer.start();
}

/// Finds the table of a call, and says what to do next.
pub(super) fn find(m: &mut Context, tables: &mut Tables, [predicate, call, variables, step]: [Cell; 4]) -> Result<bool> {
    let predicate = number(predicate);
    tables.follow_flag(m.vm.occurs_check());
    check_room(m, tables, |tables| tables.predicates[predicate].id)?;
    start(&m.vm, &mut tables.transfer);
    if let Err(refusal) = tables.transfer.store(&m.vm, arguments(m.heap(), call)) {
        return Err(blame(m, tables.predicates[predicate].id, refusal.into()));
    }
    let table = tables.table_for_call(predicate);
    let found = m.heap_mut().compound(tables.names.answer, &tables.transfer.variables)?;
    m.unify(variables, found)?;
    let State::Empty = tables[table].state else {
        return give_answers(m, tables, table, found, step);
    };
    let parts = Known::list(&mut m.heap_mut(), &tables.transfer.parts)?;
    let size = Cell::count(tables.transfer.cells_read);
    let fill = m.heap_mut().structure(tables.names.fill, [parts, table.to_cell(), size])?;
    m.unify(step, fill)
}

/// Starts to fill a table. The newest choice point must stay until [`leave`].
pub(super) fn enter(m: &mut Context, tables: &mut Tables, [table, size, variables]: [Cell; 3]) -> Result<bool> {
    m.push_delimiter();
    tables.transfer.known.enter(&m.vm, tables.schedule.depth());
    tables.begin(table_arg(table), arguments(m.heap(), variables).len(), number(size));
    Ok(true)
}

/// Completes what can be, and says how the caller gets its answers.
pub(super) fn leave(m: &mut Context, tables: &mut Tables, [variables, step]: [Cell; 2]) -> Result<bool> {
    m.pop_delimiter();
    let table = tables.end();
    give_answers(m, tables, table, variables, step)
}

#[inline]
fn give_answers(
    m: &mut Context,
    tables: &mut Tables,
    table: TableId,
    variables: Cell,
    step: Cell,
) -> Result<bool> {
    let next = match tables[table].state {
        State::Complete { count: 0, .. } => return Ok(false),
        State::Complete { count: 1, .. } => {
            bind_answer(m, tables, table, 0, variables)?;
            tables.names.done.into()
        }
        State::Complete { count, .. } => {
            let last = Cell::count(count as usize - 1);
            m.heap_mut().structure(tables.names.read, [table.to_cell(), last])?
        }
        State::Incomplete(position) if tables.schedule[position].is_proved() => {
            tables.names.done.into()
        }
        _ => m.heap_mut().structure(tables.names.wait, [table.to_cell()])?,
    };
    m.unify(step, next)
}

pub(super) fn answer(m: &mut Context, tables: &mut Tables, [table, row, variables]: [Cell; 3]) -> Result<bool> {
    bind_answer(m, tables, table_arg(table), number(row), variables).map(|()| true)
}

#[inline]
fn bind_answer(
    m: &mut Context,
    tables: &mut Tables,
    table: TableId,
    row: usize,
    variables: Cell,
) -> Result<()> {
    let width = arguments(m.heap(), variables).len();
    let (answers, transfer) = tables.complete_answers(table);
    start(&m.vm, transfer);
    transfer.load(&mut m.heap_mut(), &answers[row * width..][..width])?;
    bind(m, variables, &transfer.loaded)
}

/// The variables are distinct and the values new, so this cannot fail or make a cycle.
#[inline(always)]
fn bind(m: &mut Context, variables: Cell, values: &[Cell]) -> Result<()> {
    for (position, &value) in values.iter().enumerate() {
        m.unify(m.deref(arguments(m.heap(), variables)[position]), value)?;
    }
    Ok(())
}

/// Stores an answer of the running clause, with the values of its moded arguments as the list
/// `merged` has them, if given. Tells how many variables the other arguments have.
#[inline(always)]
fn store_answer(m: &mut Context, tables: &mut Tables, variables: Cell, merged: Option<Cell>) -> Result<usize> {
    let running =
        |tables: &Tables| tables.predicate(tables.schedule[tables.schedule.owner()].table).id;
    check_room(m, tables, running)?;
    start(&m.vm, &mut tables.transfer);
    let (heap, transfer) = (m.heap(), &mut tables.transfer);
    let key_width = tables.schedule[tables.schedule.owner()].answers.key_width();
    let (key, values) = arguments(heap, variables).split_at(key_width);
    let mut store = || {
        transfer.store(&m.vm, key)?;
        let count = transfer.variables.len();
        transfer.store(&m.vm, merged.map_or(values, |merged| arguments(heap, merged)))?;
        Ok(count)
    };
    store().map_err(|refusal: Refusal| blame(m, running(tables), refusal.into()))
}

/// Adds an answer and fails; or, if only the library can merge it with an earlier one, gives
/// `clash(Predicate, OldValues, NewValues)`.
pub(super) fn add(m: &mut Context, tables: &mut Tables, [variables, clash]: [Cell; 2]) -> Result<bool> {
    let key_variables = store_answer(m, tables, variables, None)?;
    let table = &tables.schedule[tables.schedule.owner()];
    let (key, new) = tables.transfer.row.split_at(table.answers.key_width());
    let found = table.answers.find(key);
    if let Some(row) = found {
        let Some(old) = table.answers.get(row).filter(|_| !new.is_empty()) else {
            return Ok(false);
        };
        let old = &old[key.len()..];
        let is_better =
            match (tables.predicate(table.table).merge, old[0].as_int(), new[0].as_int()) {
                (Merge::First, ..) => false,
                (Merge::Min, Some(old), Some(new)) => new < old,
                (Merge::Max, Some(old), Some(new)) => new > old,
                _ => {
                    let new = arguments(m.heap(), variables)[key.len()..].to_vec();
                    tables.transfer.variables.truncate(key_variables);
                    tables.transfer.load(&mut m.heap_mut(), old)?;
                    let mut heap = m.heap_mut();
                    let (old, new) =
                        (heap.list(tables.transfer.loaded.iter().copied())?, heap.list(new)?);
                    let predicate = Cell::count(tables[table.table].predicate as usize);
                    let term = heap.structure(tables.names.clash, [predicate, old, new])?;
                    return m.unify(clash, term);
                }
            };
        if !is_better {
            return Ok(false);
        }
    }
    tables.schedule.add(&tables.transfer.row, found, tables.transfer.cells_read);
    Ok(false)
}

/// Settles a clash: the arguments of `merged` become the values of the moded arguments.
pub(super) fn replace(m: &mut Context, tables: &mut Tables, [variables, merged]: [Cell; 2]) -> Result<bool> {
    store_answer(m, tables, variables, Some(merged))?;
    let Tables { transfer, schedule, .. } = tables;
    let answers = &schedule[schedule.owner()].answers;
    let found = answers.find(&transfer.row[..answers.key_width()]);
    if found.and_then(|row| answers.get(row)) != Some(&transfer.row) {
        schedule.add(&transfer.row, found, transfer.cells_read);
    }
    Ok(true)
}

/// Keeps the continuation for each answer of an incomplete table, and fails.
pub(super) fn suspend(m: &mut Context, tables: &mut Tables, [table, variables]: [Cell; 2]) -> Result<bool> {
    let State::Incomplete(source) = tables[table_arg(table)].state else {
        unreachable!("only an incomplete table is waited for");
    };
    let mut terms = vec![variables];
    let continuation = m.vm
        .capture(&mut terms, |module| tables.names.aggregating.contains(&module))
        .map_err(|obstacle| loop_error(m, tables, source, obstacle))?;
    let (heap, transfer) = (m.heap(), &mut tables.transfer);
    start(&m.vm, transfer);
    let width = arguments(heap, variables).len();
    let stored = transfer.store(&m.vm, arguments(heap, variables));
    let terms = if stored.and_then(|()| transfer.store(&m.vm, &terms[1..])).is_ok() {
        SavedTerms::Stored(transfer.row[width..].into())
    } else {
        let tuple = m.heap_mut().compound(tables.names.answer, &terms)?;
        SavedTerms::Recorded(m.heap_mut().record(tuple, Attributes::Keep))
    };
    tables.schedule.wait(source, continuation, terms);
    Ok(false)
}

/// Returns into a consumer with an answer that it has not seen. If there is none to be had,
/// fails back to the choice point of [`enter`].
pub(super) fn resume(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    let Tables { transfer, schedule, .. } = tables;
    let Some((consumer, answer)) = schedule.next_task() else {
        m.cut_to_delimiter();
        return Ok(false);
    };
    start(&m.vm, transfer);
    transfer.load(&mut m.heap_mut(), answer)?;
    match &consumer.terms {
        SavedTerms::Stored(words) => {
            transfer.substitute();
            transfer.load(&mut m.heap_mut(), words)?;
        }
        SavedTerms::Recorded(record) => {
            let tuple = m.heap_mut().load(record)?;
            bind(m, arguments(m.heap(), tuple)[0], &transfer.loaded)?;
            transfer.loaded = arguments(m.heap(), tuple)[1..].to_vec();
        }
    }
    m.reinstate(&consumer.continuation, &transfer.loaded).map(|()| true)
}
