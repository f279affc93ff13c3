//! Suspending a clause that calls an incomplete table, and resuming it.

use super::cuts::Hazards;
use super::delays::Literal;
use super::dependencies::head_and_body;
use super::errors::{Through, loop_error, no_table};
use super::evaluation::{arguments, bind, table_arg};
use super::schedule::{Baggage, Position, Run, Task};
use super::snapshot;
use super::tables::{Denial, State, TabledId, Tables};
use crate::kernel::database::{Database, Terms};
use crate::kernel::term::{Cell, Functor, Record, Result, atom};
use crate::kernel::vm::continuation::{Capture, CutScope, Cuts, Obstacle, PendingCut};
use crate::system::extension::{Context, counted};

/// Keeps the continuation for each answer of an incomplete table, and fails. Without the term of
/// the call's variables, it is kept for the table to have no answer.
pub(super) fn suspend(
    m: &mut Context,
    tables: &mut Tables,
    table: Cell,
    variables: Option<Cell>,
) -> Result<bool> {
    let table = table_arg(tables, table)?;
    let (&State::Incomplete(source), Some(&run)) =
        (&tables.catalogue[table].state, tables.schedule.runs.last())
    else {
        return Err(no_table());
    };
    let (mut capture, mut barred) = (Capture::default(), None);
    let captured = m.vm.capture(m.vm.delimiter_barrier(), &mut capture, |site| {
        barred = barred.or(tables.names.obstacle(site.module));
    });
    let through = match captured {
        Err(Obstacle::Collection) => Some(Through::Aggregation),
        Err(Obstacle::Interruption) => Some(Through::Coroutine),
        Ok(()) if barred.is_some() => barred,
        Ok(()) if capture.awaits_cleanup => Some(Through::Cleanup),
        // An else-branch would take the suspension for a failure.
        Ok(()) => {
            capture.cuts.iter().any(|cut| cut.scope == CutScope::Else).then_some(Through::Negation)
        }
    };
    if let Some(through) = through {
        return Err(loop_error(m, tables, source, through));
    }
    m.tick(capture.parts.len())?;
    let is_plain = capture.cuts.is_empty() && tables.cuts.is_idle() && tables.delays.is_idle();
    let baggage = if is_plain { None } else { pack(m, tables, (&run, source), &capture.cuts)? };

    let first = [tables.schedule.parts.count(), tables.schedule.steps.count()];
    let (stored, mut transfer) = (tables.store.terms.size(), tables.store.transfer(&m.vm));
    for &var in variables.map_or(&[][..], |variables| arguments(m.heap(), variables)) {
        transfer.variable(m.deref(var));
    }
    snapshot::take(&m.vm, &mut transfer, &capture.terms, &mut tables.schedule.steps);
    let cells_read = transfer.cells_read + tables.schedule.steps.len() - first[1] as usize;
    drop(transfer);
    tables.schedule.parts.append(&capture.parts);
    tables.schedule.wait(source, variables.is_none(), first, baggage);
    if tables.store.terms.size() > stored {
        tables.sweeping.note_litter();
    }
    m.tick(cells_read)?;
    tables.check_room(m, 0, tables.catalogue[table].predicate).map(|_| false)
}

/// Guards the cuts that would remove alternatives, and gathers what the consumer must take with it.
#[inline(never)]
fn pack(
    m: &mut Context,
    tables: &mut Tables,
    (run, source): (&Run, Position),
    cuts: &[PendingCut],
) -> Result<Option<counted::Box<Baggage>>> {
    let mut hazards = tables.cuts.inherit(&m.vm, &run.cuts, cuts.iter().map(|cut| cut.level));
    for cut in cuts.iter().filter(|cut| cut.prunes) {
        m.tick(cuts.len())?;
        let is_lenient = may_start_left_recursion(m, tables, run, cut);
        // A clause that calls its own table would loop in Prolog before it came to the cut.
        if !is_lenient || source != run.owner {
            tables.cuts.guard(m, &mut hazards, cut.level, is_lenient)?;
        }
    }
    let delays = tables.delays.since(&m.vm, run.delays);
    let is_empty = delays.is_empty() && hazards.is_empty();
    let baggage = Baggage { delays: delays.iter().copied().collect(), hazards };
    Ok((!is_empty).then(|| counted::Box::new_in(baggage, counted::Counted)))
}

/// Does the cut commit to a clause of the running table, as in a left-recursive grammar? That needs a
/// call with variables, and a predicate that does not use the cut to fail.
fn may_start_left_recursion(m: &Context, tables: &mut Tables, run: &Run, cut: &PendingCut) -> bool {
    let owner = &tables.schedule[run.owner];
    let predicate = tables.catalogue[owner.table].predicate;
    let own = &m.database()[tables.catalogue[predicate].declared.id];
    let is_own = match cut.scope {
        _ if owner.is_interpreted => true,
        CutScope::Clause(site) => (site.module, site.functor) == (own.module, own.functor),
        CutScope::StoredClause => cut.level == m.vm.delimiter_level() && !own.is_worth_compiling(),
        CutScope::Else | CutScope::Other => false,
    };
    is_own && owner.answers.width() > 0 && !denies(m.database(), tables, predicate)
}

fn denies(database: &Database, tables: &mut Tables, predicate: TabledId) -> bool {
    let tabled = &mut tables.catalogue.predicates[predicate.index()];
    let (clauses, now) = (&database[tabled.declared.id].clauses, database.generation());
    let known = tabled.denies.filter(|&Denial(then, _)| then == now);
    let find = || Denial(now, clauses.slots().any(|slot| cuts_and_fails(&clauses[slot].record)));
    tabled.denies.insert(known.unwrap_or_else(find)).1
}

/// Has the body `!, fail` in it?
fn cuts_and_fails(clause: &Record) -> bool {
    let mut pending = Vec::from_iter(head_and_body(clause).1);
    // A body that is shared or cyclic is not followed for ever.
    for _ in 0..4 * clause.cells().len() {
        let Some(goal) = pending.pop() else { break };
        let Some((functor, &[first, second])) = goal.is_compound().then(|| clause.parts(goal))
        else {
            continue;
        };
        if first == atom::CUT.into() && matches!(second.as_atom(), Some(atom::FAIL | atom::FALSE)) {
            return true;
        } else if let atom::COMMA | atom::SEMICOLON | atom::ARROW | atom::COLON = functor.name() {
            pending.extend([first, second]);
        }
    }
    false
}

/// Returns into a consumer, with an answer that it has not seen. The newest choice point becomes the
/// delimiter. If there is nothing to resume, this removes that and succeeds.
pub(super) fn resume(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    m.pop_delimiter();
    m.push_delimiter();
    let Tables { schedule, store, cuts, delays, .. } = tables;
    schedule.runs.last_mut().map(|run| cuts.end_task(&mut run.cuts)).ok_or_else(no_table)?;
    let Some(task @ Task(id, row)) = schedule.next_task(cuts) else {
        m.remove_delimiter_choice();
        return Ok(true);
    };
    let (is_repeated, consumer) =
        (schedule.last_resumed.replace(id) == Some(id), &schedule.consumers[id.index()]);
    if is_repeated && consumer.is_reusable && cuts.is_idle() {
        return start_feeding(m, tables, task);
    }
    let source = &schedule.stack[consumer.source.index()];
    let mut transfer = store.transfer(&m.vm);
    if let Some(row) = row {
        transfer.load(m, source.answers.get(row as usize).ok_or_else(no_table)?)?;
        transfer.substitute();
    }
    snapshot::restore(m, &mut transfer, consumer.steps.of(&schedule.steps))?;
    let parts = consumer.parts.of(&schedule.parts);

    let baggage = consumer.baggage.as_deref();
    if let Some(baggage) = baggage.filter(|baggage| !baggage.delays.is_empty()) {
        delays.delay(m, &baggage.delays)?;
    }
    if row.is_none_or(|row| source.standing(row).is_conditional) {
        delays.delay(m, &[Literal::new(source.table, row)])?;
    }
    if cuts.is_idle() {
        return m.resume_frames(parts, transfer.loaded, Cuts::New(&mut |_, _| None)).map(|()| true);
    }
    let none = Hazards::default();
    let hazards = baggage.map_or(&none, |baggage| &baggage.hazards);
    cuts.resume(m, &mut schedule.runs.last_mut().ok_or_else(no_table)?.cuts, hazards)?;
    let witness = *tables.witness.get_or_insert_with(|| {
        m.new_witness(m.vm.context(), Functor::new(tables.names.witness, 0))
    });
    let is_independent = row.is_some_and(|row| row < source.first_resumed);
    let mut watch = |old, new| cuts.watch(hazards, [old, new], is_independent).then_some(witness);
    m.resume_frames(parts, transfer.loaded, Cuts::New(&mut watch)).map(|()| true)
}

/// A consumer that is resumed twice in a row is likely to be again. So this sets up its frames with
/// the call's variables unbound, and fails into `feed/1`, which binds them to one answer after another.
#[inline(never)]
fn start_feeding(m: &mut Context, tables: &mut Tables, task: Task) -> Result<bool> {
    let feed = Functor::new(tables.names.feed, 1);
    let feeder = *tables.feeder.get_or_insert_with(|| m.new_witness(m.vm.context(), feed));
    let (schedule, mut transfer) = (&mut tables.schedule, tables.store.transfer(&m.vm));
    schedule.returned = Some(task);
    let consumer = &schedule.consumers[task.0.index()];
    for _ in 0..schedule[consumer.source].answers.width() {
        transfer.variables.push(m.heap_mut().new_var()?);
    }
    let variables = m.heap_mut().compound(tables.names.answer, transfer.variables)?;
    snapshot::restore(m, &mut transfer, consumer.steps.of(&schedule.steps))?;
    let parts = consumer.parts.of(&schedule.parts);
    m.resume_frames(parts, transfer.loaded, Cuts::New(&mut |_, _| None))?;
    m.push_witness(feeder, variables);
    schedule.runs.last_mut().ok_or_else(no_table)?.fed = task.0;
    Ok(false)
}

/// Gives the consumer that is being fed its next answer, if that is the next task. Otherwise it
/// fails back to the delimiter.
pub(super) fn feed(m: &mut Context, tables: &mut Tables, [variables]: [Cell; 1]) -> Result<bool> {
    let Tables { schedule, store, cuts, delays, .. } = tables;
    let fed = schedule.runs.last().ok_or_else(no_table)?.fed;
    match schedule.next_task(cuts) {
        Some(Task(id, Some(row)))
            if id == fed && schedule.last_resumed == Some(id) && cuts.is_idle() =>
        {
            let source = &schedule[schedule.consumers[id.index()].source];
            if source.standing(row).is_conditional {
                delays.delay(m, &[Literal::new(source.table, Some(row))])?;
            }
            bind(m, store, variables, source.answers.get(row as usize).ok_or_else(no_table)?)?;
            Ok(true)
        }
        other => {
            schedule.returned = other;
            m.cut_to_delimiter();
            Ok(false)
        }
    }
}

/// A witness has been backtracked into, so its cut has not been reached.
pub(super) fn witness(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    tables.cuts.hear_witness(&tables.schedule.runs.last().ok_or_else(no_table)?.cuts, m.vm.level());
    Ok(false)
}

/// An interpreter runs the clauses of the running table. Its cuts are not the predicate's own, and
/// the calls that it makes of dynamic predicates are not observed.
pub(super) fn interpreted(m: &mut Context, tables: &mut Tables, []: [Cell; 0]) -> Result<bool> {
    let owner = tables.schedule.runs.last().ok_or_else(no_table)?.owner;
    tables.schedule[owner].is_interpreted = true;
    tables.depend_on_any_change(&m.vm);
    Ok(true)
}
