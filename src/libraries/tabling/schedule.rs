//! The tables that are being filled, and the consumers that wait for their answers.
//!
//! Incomplete tables stand on a stack in the order of their first calls. As in Tarjan's algorithm
//! for strongly connected components, each [`Run`] notes the lowest table that it has waited for.
//! One that has waited for none below its own is a *leader*: it resumes consumers until none has an
//! answer left to see, and then its table and all those above it are complete.
//!
//! Whatever runs within a run belongs to its table or a higher one. So consumers and the queue
//! grow and shrink with the stack too.

use std::ops::Range;

use smallvec::SmallVec;

use super::rows::Rows;
use super::tables::TableId;
use super::terms::Word;
use crate::kernel::term::Record;
use crate::kernel::vm::continuation::Continuation;

/// A place on the stack of incomplete tables.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position(u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ConsumerId(u32);

pub(super) struct Incomplete {
    pub(super) table: TableId,
    pub(super) answers: Rows,
    /// No consumer has seen the answers from this one on.
    unseen: u32,
    /// The first of the consumers that have seen every answer.
    idle: Option<ConsumerId>,
    /// The cells of its call and answers that were read from the heap.
    cells_read: usize,
}

impl Incomplete {
    /// A call with no variables can have no second answer.
    pub(super) fn is_proved(&self) -> bool {
        self.answers.width() == 0 && self.answers.len() > 0
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of::<Run>() + self.answers.bytes()
    }
}

/// The terms of a continuation, in which the first variables are those of the call.
pub(super) enum SavedTerms {
    Stored(Box<[Word]>),
    /// For what the store refuses: a list of the call's variables and then the terms.
    Recorded(Record),
}

pub(super) struct Consumer {
    pub(super) continuation: Continuation,
    pub(super) terms: SavedTerms,
    source: Position,
    /// The table to which it adds answers.
    owner: Position,
    /// It has yet to see the answers from this one on, and those that are postponed.
    next_answer: u32,
    postponed: SmallVec<[Range<u32>; 2]>,
    next_idle: Option<ConsumerId>,
}

impl Consumer {
    /// The latest answers come first, since what follows from them is in the processor's cache. But
    /// in a moded table that could improve a value exponentially often, so there the oldest do.
    #[inline]
    fn next_row(&mut self, answers: &Rows) -> Option<usize> {
        let end = answers.len() as u32;
        if answers.width() > answers.key_width() {
            let row = (self.next_answer..end).find(|&row| answers.get(row as usize).is_some());
            self.next_answer = row.map_or(end, |row| row + 1);
            return row.map(|row| row as usize);
        }
        let mut rows = std::mem::replace(&mut self.next_answer, end)..end;
        if rows.is_empty() {
            rows = self.postponed.pop()?;
        }
        if rows.len() > 1 {
            self.postponed.push(rows.start + 1..rows.end);
        }
        Some(rows.start as usize)
    }

    fn bytes(&self) -> usize {
        const ALLOCATIONS: usize = 48;
        let terms = match &self.terms {
            SavedTerms::Stored(words) => size_of_val(&**words),
            SavedTerms::Recorded(record) => record.bytes(),
        };
        size_of::<Self>() + ALLOCATIONS + self.continuation.bytes() + terms
    }
}

/// The evaluation of a call, from its start until it returns answers.
struct Run {
    position: Position,
    lowest: Position,
    /// The table whose clause is running.
    owner: Position,
    first_consumer: ConsumerId,
    /// Its part of the queue starts at the first, and is done with up to the second.
    queue_start: u32,
    queue_head: u32,
}

#[derive(Default)]
pub(super) struct Schedule {
    pub(super) stack: Vec<Incomplete>,
    pub(super) consumers: Vec<Consumer>,
    runs: Vec<Run>,
    /// The consumers that are not idle.
    queue: Vec<ConsumerId>,
    pub(super) bytes: usize,
    /// The sum over the stack.
    pub(super) cells_read: usize,
}

impl std::ops::Index<Position> for Schedule {
    type Output = Incomplete;

    #[inline(always)]
    fn index(&self, position: Position) -> &Incomplete {
        &self.stack[position.0 as usize]
    }
}

impl Schedule {
    /// The number of runs.
    pub(super) fn depth(&self) -> usize {
        self.runs.len()
    }

    fn run(&mut self) -> &mut Run {
        self.runs.last_mut().expect("a table is being filled")
    }

    /// The table whose clause is running.
    #[inline]
    pub(super) fn owner(&self) -> Position {
        self.runs.last().expect("a table is being filled").owner
    }

    /// The tables on the loop that a wait for this one would close.
    pub(super) fn component(&self, position: Position) -> &[Incomplete] {
        &self.stack[position.0 as usize..]
    }

    #[inline]
    pub(super) fn begin(&mut self, table: TableId, answers: Rows, cells_read: usize) -> Position {
        let (position, queued) = (Position(self.stack.len() as u32), self.queue.len() as u32);
        self.stack.push(Incomplete { table, answers, unseen: 0, idle: None, cells_read });
        self.runs.push(Run {
            position,
            lowest: position,
            owner: position,
            first_consumer: ConsumerId(self.consumers.len() as u32),
            queue_start: queued,
            queue_head: queued,
        });
        self.bytes += self[position].bytes();
        self.cells_read += cells_read;
        position
    }

    /// Gives the running clause's table a new answer, or a better one than the row `replaced`.
    #[inline]
    pub(super) fn add(&mut self, answer: &[Word], replaced: Option<usize>, cells_read: usize) {
        let owner = self.owner();
        let table = &mut self.stack[owner.0 as usize];
        let before = table.answers.bytes();
        match replaced {
            Some(row) if row >= table.unseen as usize => {
                let values = &answer[table.answers.key_width()..];
                table.answers.values_mut(row).copy_from_slice(values);
            }
            _ => table.answers.push(answer, replaced),
        }
        self.bytes = self.bytes + table.answers.bytes() - before;
        table.cells_read += cells_read;
        self.cells_read += cells_read;
        while let Some(consumer) = table.idle {
            table.idle = self.consumers[consumer.0 as usize].next_idle;
            self.queue.push(consumer);
        }
    }

    /// Has a continuation of the running clause wait for the answers of `source`.
    pub(super) fn wait(&mut self, source: Position, continuation: Continuation, terms: SavedTerms) {
        let run = self.run();
        run.lowest = run.lowest.min(source);
        let owner = run.owner;
        let (next_answer, postponed, next_idle) = (0, SmallVec::new(), None);
        let consumer =
            Consumer { continuation, terms, source, owner, next_answer, postponed, next_idle };
        self.bytes += consumer.bytes();
        self.queue.push(ConsumerId(self.consumers.len() as u32));
        self.consumers.push(consumer);
    }

    /// If the innermost run is a leader: a consumer, and the next answer that it has not seen.
    #[inline]
    pub(super) fn next_task(&mut self) -> Option<(&Consumer, &[Word])> {
        let run = self.runs.last_mut().filter(|run| run.lowest == run.position)?;
        let (id, row) = loop {
            let id = *self.queue.get(run.queue_head as usize)?;
            let consumer = &mut self.consumers[id.0 as usize];
            let is_needed = !self.stack[consumer.owner.0 as usize].is_proved();
            let source = &mut self.stack[consumer.source.0 as usize];
            if is_needed && let Some(row) = consumer.next_row(&source.answers) {
                source.unseen = source.unseen.max(consumer.next_answer);
                run.owner = consumer.owner;
                break (id, row);
            } else if is_needed {
                consumer.next_idle = source.idle.replace(id);
            }
            run.queue_head += 1;
            let done = run.queue_start as usize..run.queue_head as usize;
            if done.len() > self.queue.len() - done.end {
                self.queue.drain(done);
                run.queue_head = run.queue_start;
            }
        };
        let consumer = &self.consumers[id.0 as usize];
        Some((consumer, self[consumer.source].answers.get(row)?))
    }

    /// Ends the innermost run, which has no task left, and gives its table. If it was a leader,
    /// `complete` gets the tables that leave the stack.
    #[inline]
    pub(super) fn end(&mut self, complete: impl FnMut(Incomplete)) -> TableId {
        let run = self.runs.pop().expect("a table is being filled");
        let table = self[run.position].table;
        if run.lowest == run.position {
            self.remove(&run, complete);
        } else {
            self.queue.drain(run.queue_start as usize..run.queue_head as usize);
            let outer = self.run();
            outer.lowest = outer.lowest.min(run.lowest);
        }
        table
    }

    /// Gives up all but `depth` runs. `discard` gets the tables that leave the stack.
    pub(super) fn abandon(&mut self, depth: usize, discard: impl FnMut(Incomplete)) {
        let Some(run) = self.runs.drain(depth..).next() else {
            return;
        };
        // Only a leader makes consumers idle, so none of these is on the list of a lower table.
        self.remove(&run, discard);
    }

    #[inline]
    fn remove(&mut self, run: &Run, mut take: impl FnMut(Incomplete)) {
        const KEPT_CAPACITY: usize = 1024;
        self.queue.truncate(run.queue_start as usize);
        for consumer in self.consumers.drain(run.first_consumer.0 as usize..) {
            self.bytes -= consumer.bytes();
        }
        for table in self.stack.drain(run.position.0 as usize..) {
            self.bytes -= table.bytes();
            self.cells_read -= table.cells_read;
            take(table);
        }
        if self.runs.is_empty() && self.stack.capacity() + self.queue.capacity() > KEPT_CAPACITY {
            *self = Self::default();
        }
    }

    /// Changes every stored term.
    pub(super) fn rewrite(&mut self, mut change: impl FnMut(&mut Word)) {
        for table in &mut self.stack {
            self.bytes -= table.bytes();
            table.answers.rewrite(&mut change);
            self.bytes += table.bytes();
        }
        for consumer in &mut self.consumers {
            if let SavedTerms::Stored(words) = &mut consumer.terms {
                words.iter_mut().for_each(&mut change);
            }
        }
    }
}
