//! The tables that are being filled, and the consumers that wait for their answers.
//!
//! Incomplete tables stand on a stack in the order of their first calls. As in Tarjan's algorithm
//! for strongly connected components, each [`Run`] notes the lowest table that it has waited for.
//! One that has waited for none below its own is a *leader*: it resumes consumers until none has an
//! answer left to see, and then its table and all those above it are complete. A consumer of a
//! negation is resumed only when no other is left, if its table still has no true answer.
//!
//! Whatever runs within a run belongs to its table or a higher one. So consumers and the queues
//! grow and shrink with the stack too.

use super::cuts::{self, Cuts, Hazards, ScopeId};
use super::delays::{self, Literal};
use super::list::{List, numbers};
use super::rows::Rows;
use super::snapshot::Step;
use super::tables::TableId;
use super::terms::Word;
use crate::kernel::vm::continuation::Part;
use crate::system::extension::{Kept, counted, kept};

numbers! {
    /// A place on the stack of incomplete tables.
    Position;
    ConsumerId;
}

/// What may yet take an answer back.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Standing {
    /// Each of its proofs has delayed a literal.
    pub(super) is_conditional: bool,
    /// The cuts that would have prevented its first proof.
    pub(super) doubt: ScopeId,
}

pub(super) struct Incomplete {
    pub(super) table: TableId,
    pub(super) answers: Rows,
    /// By row. It ends with the last answer that has ever needed one.
    pub(super) standings: List<Standing>,
    /// The number of answers that are conditional.
    pub(super) conditional: u32,
    /// The answers from this one on were found by resumed consumers.
    pub(super) first_resumed: u32,
    /// An interpreter, such as the tracer's, runs its clauses.
    pub(super) is_interpreted: bool,
    /// No consumer has seen the answers from this one on.
    unseen: u32,
    /// The first of the consumers that have seen every answer.
    idle: Option<ConsumerId>,
    /// The cells of its call and answers that were read from the heap.
    cells_read: usize,
}

kept!(plain Standing, Span, Run, Task);
kept!(Incomplete {
    table,
    answers,
    standings,
    conditional,
    first_resumed,
    is_interpreted,
    unseen,
    idle,
    cells_read
});

impl Incomplete {
    #[inline]
    pub(super) fn has_true_answer(&self) -> bool {
        self.answers.len() > self.conditional as usize
    }

    /// May other clauses rely on that? While cuts are guarded, only on an answer that owes nothing
    /// to their alternatives: otherwise a loop through negation would settle on one of its models.
    #[inline]
    pub(super) fn is_surely_true(&self, cuts: &Cuts) -> bool {
        let is_firm = || self.first_resumed > 0 && self.standing(0) == Standing::default();
        self.has_true_answer() && (cuts.is_idle() || is_firm())
    }

    /// A call with no variables can have no second answer.
    #[inline]
    pub(super) fn is_proved(&self) -> bool {
        self.answers.width() == 0 && self.has_true_answer()
    }

    #[inline]
    pub(super) fn standing(&self, row: u32) -> Standing {
        self.standings.get(row as usize).copied().unwrap_or_default()
    }

    pub(super) fn standing_mut(&mut self, row: u32) -> &mut Standing {
        while self.standings.count() <= row {
            self.standings.push(Standing::default());
        }
        &mut self.standings[row as usize]
    }
}

/// A range of positions in a list.
#[derive(Clone, Copy, Default)]
pub(super) struct Span(pub(super) u32, pub(super) u32);

impl Span {
    #[inline(always)]
    pub(super) fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.0 as usize..self.1 as usize]
    }
}

/// What a consumer has beside its frames, if its clause had delayed literals or passed cuts by.
#[derive(Default)]
pub(super) struct Baggage {
    pub(super) delays: List<Literal>,
    pub(super) hazards: Hazards,
}

kept!(Baggage { delays, hazards });

impl Kept for counted::Box<Baggage> {
    fn add_roots(&self, roots: &mut crate::kernel::vm::Roots) {
        Baggage::add_roots(self, roots);
    }
}

/// The rest of a clause, which has called an incomplete table.
pub(super) struct Consumer {
    pub(super) parts: Span,
    /// They build its terms, whose first variables are those of the call.
    pub(super) steps: Span,
    pub(super) baggage: Option<counted::Box<Baggage>>,
    /// Can its frames serve several answers? They can unless it has levels or baggage.
    pub(super) is_reusable: bool,
    pub(super) source: Position,
    /// The table to which it adds answers.
    owner: Position,
    /// It has yet to see the answers from this one on, and those that are postponed.
    next_answer: u32,
    postponed: Span,
    postponed_earlier: List<Span>,
    next_idle: Option<ConsumerId>,
}

kept!(Consumer {
    parts,
    steps,
    baggage,
    is_reusable,
    source,
    owner,
    next_answer,
    postponed,
    postponed_earlier,
    next_idle
});

impl Consumer {
    /// The latest answers come first, since what follows from them is in the processor's cache. But
    /// in a moded table that could improve a value exponentially often, so there the oldest do.
    #[inline]
    fn next_row(&mut self, answers: &Rows) -> Option<u32> {
        let end = answers.len() as u32;
        if answers.width() > answers.key_width() {
            let row = (self.next_answer..end).find(|&row| answers.get(row as usize).is_some());
            self.next_answer = row.map_or(end, |row| row + 1);
            return row;
        }
        let Span(first, last) = self.postponed;
        if self.next_answer < end {
            if first < last {
                self.postponed_earlier.push(self.postponed);
            }
            self.postponed = Span(std::mem::replace(&mut self.next_answer, end), end);
        } else if first == last {
            self.postponed = self.postponed_earlier.pop()?;
        }
        self.postponed.0 += 1;
        Some(self.postponed.0 - 1)
    }
}

/// The evaluation of a call, from its start until it returns answers.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) position: Position,
    lowest: Position,
    /// The table whose clause is running.
    pub(super) owner: Position,
    /// Does its caller want to know that there is no answer?
    pub(super) is_negated: bool,
    first_consumer: ConsumerId,
    /// The consumer whose frames it has set up for several answers, if it has.
    pub(super) fed: ConsumerId,
    /// Its part of each queue starts at the first, and is done with up to the second.
    queues: [Span; 2],
    pub(super) delays: delays::Mark,
    pub(super) cuts: cuts::Mark,
}

/// A consumer, and the row of the answer to resume it with. A negation has none.
#[derive(Clone, Copy)]
pub(super) struct Task(pub(super) ConsumerId, pub(super) Option<u32>);

#[derive(Default)]
pub(super) struct Schedule {
    pub(super) stack: List<Incomplete>,
    pub(super) runs: List<Run>,
    pub(super) consumers: List<Consumer>,
    pub(super) parts: List<Part>,
    pub(super) steps: List<Step>,
    /// The consumers of answers that are not idle.
    ready: List<ConsumerId>,
    /// The consumers of negations that have not been resumed.
    negations: List<ConsumerId>,
    /// A task that has been taken from the queue, and put back.
    pub(super) returned: Option<Task>,
    /// The consumer of the last task, unless an assignment may have changed its terms since.
    pub(super) last_resumed: Option<ConsumerId>,
    /// The sum over the stack.
    pub(super) cells_read: usize,
}

kept!(Schedule {
    stack,
    runs,
    consumers,
    parts,
    steps,
    ready,
    negations,
    returned,
    last_resumed,
    cells_read
});

impl std::ops::Index<Position> for Schedule {
    type Output = Incomplete;

    #[inline(always)]
    fn index(&self, position: Position) -> &Incomplete {
        &self.stack[position.index()]
    }
}

impl std::ops::IndexMut<Position> for Schedule {
    #[inline(always)]
    fn index_mut(&mut self, position: Position) -> &mut Incomplete {
        &mut self.stack[position.index()]
    }
}

/// Steps past the head of a run's part of a queue, and drops what is done once that is most of it.
#[inline]
fn advance(queue: &mut List<ConsumerId>, Span(start, head): &mut Span) {
    *head += 1;
    if *head - *start > queue.count() - *head {
        queue.drain(*start as usize..*head as usize);
        *head = *start;
    }
}

impl Schedule {
    /// The tables on the loop that a wait for this one would close.
    pub(super) fn component(&self, position: Position) -> &[Incomplete] {
        &self.stack[position.index()..]
    }

    #[inline]
    pub(super) fn begin(
        &mut self,
        (table, answers, cells_read): (TableId, Rows, usize),
        is_negated: bool,
        (delays, cuts): (delays::Mark, cuts::Mark),
    ) -> Position {
        let position = Position(self.stack.count());
        self.stack.push(Incomplete {
            table,
            answers,
            standings: List::default(),
            conditional: 0,
            first_resumed: u32::MAX,
            is_interpreted: false,
            unseen: 0,
            idle: None,
            cells_read,
        });
        self.runs.push(Run {
            position,
            lowest: position,
            owner: position,
            is_negated,
            fed: ConsumerId::default(),
            first_consumer: ConsumerId(self.consumers.count()),
            queues: [&self.ready, &self.negations].map(|queue| Span(queue.count(), queue.count())),
            delays,
            cuts,
        });
        self.cells_read += cells_read;
        position
    }

    /// Gives a table a new answer, or a better one than the row `replaced`. Tells its row.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        owner: Position,
        answer: &[Word],
        replaced: Option<usize>,
        cells_read: usize,
    ) -> u32 {
        let table = &mut self.stack[owner.index()];
        if let Some(row) = replaced.filter(|&row| row >= table.unseen as usize) {
            let values = &answer[table.answers.key_width()..];
            table.answers.values_mut(row).copy_from_slice(values);
            return row as u32;
        }
        table.answers.push(answer, replaced);
        self.announce(owner, cells_read)
    }

    /// Wakes the consumers of a table that has got a new last row. Tells its number.
    #[inline(always)]
    pub(super) fn announce(&mut self, owner: Position, cells_read: usize) -> u32 {
        let table = &mut self.stack[owner.index()];
        table.cells_read += cells_read;
        self.cells_read += cells_read;
        while let Some(consumer) = table.idle {
            table.idle = self.consumers[consumer.index()].next_idle;
            self.ready.push(consumer);
        }
        table.answers.len() as u32 - 1
    }

    /// Has the rest of the running clause wait for the answers of `source`, or for there to be none.
    /// It has the parts and the steps from these on.
    pub(super) fn wait(
        &mut self,
        source: Position,
        is_negated: bool,
        [first_part, first_step]: [u32; 2],
        baggage: Option<counted::Box<Baggage>>,
    ) {
        let Some(run) = self.runs.last_mut() else { return };
        run.lowest = run.lowest.min(source);
        let queue = if is_negated { &mut self.negations } else { &mut self.ready };
        queue.push(ConsumerId(self.consumers.count()));
        self.consumers.push(Consumer {
            parts: Span(first_part, self.parts.count()),
            steps: Span(first_step, self.steps.count()),
            is_reusable: baggage.is_none()
                && !self.parts[first_part as usize..].iter().any(|part| part.holds_level()),
            baggage,
            source,
            owner: run.owner,
            next_answer: 0,
            postponed: Span::default(),
            postponed_earlier: List::default(),
            next_idle: None,
        });
    }

    #[inline]
    pub(super) fn is_leader(run: &Run) -> bool {
        run.lowest == run.position
    }

    /// Is this the run of a leader, with consumers that it has not looked at?
    #[inline]
    pub(super) fn may_have_task(&self, run: &Run) -> bool {
        Self::is_leader(run)
            && (run.queues[0].1 < self.ready.count() || run.queues[1].1 < self.negations.count())
    }

    /// What the innermost run is to do next, if it is a leader.
    #[inline]
    pub(super) fn next_task(&mut self, cuts: &Cuts) -> Option<Task> {
        if self.returned.is_some() {
            return self.returned.take();
        }
        let run = self.runs.last_mut().filter(|run| Self::is_leader(run))?;
        let is_needed = |owner: &Incomplete| {
            !owner.is_proved() || owner.standing(0).doubt != ScopeId::default()
        };
        while let Some(&id) = self.ready.get(run.queues[0].1 as usize) {
            let consumer = &mut self.consumers[id.index()];
            if is_needed(&self.stack[consumer.owner.index()]) {
                let source = &mut self.stack[consumer.source.index()];
                if let Some(row) = consumer.next_row(&source.answers) {
                    source.unseen = source.unseen.max(consumer.next_answer);
                    run.owner = consumer.owner;
                    return Some(Task(id, Some(row)));
                }
                consumer.next_idle = source.idle.replace(id);
            }
            advance(&mut self.ready, &mut run.queues[0]);
        }
        while let Some(&id) = self.negations.get(run.queues[1].1 as usize) {
            advance(&mut self.negations, &mut run.queues[1]);
            let &Consumer { source, owner, .. } = &self.consumers[id.index()];
            if is_needed(&self.stack[owner.index()])
                && !self.stack[source.index()].is_surely_true(cuts)
            {
                run.owner = owner;
                return Some(Task(id, None));
            }
        }
        None
    }

    /// Ends the innermost run, which is no leader, and leaves its consumers to the next.
    pub(super) fn hand_over(&mut self) {
        let Some(run) = self.runs.pop() else { return };
        for (queue, Span(start, head)) in
            [&mut self.ready, &mut self.negations].into_iter().zip(run.queues)
        {
            if start < head {
                queue.drain(start as usize..head as usize);
            }
        }
        if let Some(outer) = self.runs.last_mut() {
            outer.lowest = outer.lowest.min(run.lowest);
        }
    }

    /// Ends all but `depth` runs. `take` gets the tables that leave the stack, the highest first.
    /// Only a leader makes consumers idle, so none that goes is on the list of a lower table.
    #[inline]
    pub(super) fn remove(&mut self, depth: usize, mut take: impl FnMut(Incomplete)) {
        const KEPT_CAPACITY: usize = 256;
        let Some(&run) = self.runs.get(depth) else { return };
        self.runs.truncate(depth);
        self.returned = None;
        if let Some(&Consumer { parts, steps, .. }) = self.consumers.get(run.first_consumer.index())
        {
            self.ready.truncate(run.queues[0].0 as usize);
            self.negations.truncate(run.queues[1].0 as usize);
            self.parts.truncate(parts.0 as usize);
            self.steps.truncate(steps.0 as usize);
            self.consumers.truncate(run.first_consumer.index());
            self.last_resumed = None;
        }
        while self.stack.len() > run.position.index()
            && let Some(table) = self.stack.pop()
        {
            self.cells_read -= table.cells_read;
            take(table);
        }
        if depth == 0 && self.stack.capacity() + self.steps.capacity() > KEPT_CAPACITY {
            *self = Self::default();
        }
    }

    /// Changes every stored term.
    pub(super) fn rewrite(&mut self, mut change: impl FnMut(&mut Word)) {
        self.stack.iter_mut().for_each(|table| table.answers.rewrite(&mut change));
        for step in self.steps.iter_mut() {
            if let Step::Push(word) = step {
                change(word);
            }
        }
    }
}
