//! Running propagators to their fixed point.
//!
//! A variable that changes joins a queue. When its turn comes, the instant propagators that watch
//! it run at once, and the others join one of two further queues, by their cost.

use super::Solver;
use super::propagator::{Cost, Propagator};
use super::space::{Outcome, Space};
use super::variable::{Field, Var};
use crate::kernel::term::{Cell, atom};
use crate::system::extension::{counted, kept};

/// Each event includes those before it, as its bits do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    Change = 0b001,
    Bounds = 0b011,
    Fixed = 0b111,
}

impl Event {
    pub(super) const ALL: [Self; 3] = [Self::Fixed, Self::Bounds, Self::Change];

    const fn is_among(self, pending: i64) -> bool {
        pending & self as i64 == self as i64
    }

    pub(super) const fn watchers(self) -> Field {
        match self {
            Self::Change => Field::OnChange,
            Self::Bounds => Field::OnBounds,
            Self::Fixed => Field::OnFixed,
        }
    }
}

/// Among pending events: the variable has changed again since it joined the queue.
const AGAIN: i64 = 0b1000;

/// The work after which propagation pauses, so that the machine can poll and collect.
const SLICE: usize = 1 << 14;

/// First in, first out.
struct Queue<'a, T> {
    items: &'a mut counted::Vec<T>,
    /// The number of items that have left.
    start: usize,
}

impl<T: Copy> Queue<'_, T> {
    #[inline(always)]
    fn push(&mut self, item: T) {
        if self.items.len() == self.items.capacity() {
            self.drop_departed();
        }
        self.items.push(item);
    }

    #[cold]
    fn drop_departed(&mut self) {
        const LEAST_ROOM: usize = 256;
        self.items.drain(..std::mem::take(&mut self.start));
        self.items.reserve(self.items.len().max(LEAST_ROOM));
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<T> {
        self.items.get(self.start).copied().inspect(|_| self.start += 1)
    }

    fn len(&self) -> usize {
        self.items.len() - self.start
    }
}

#[derive(Default)]
pub(super) struct Rounds {
    /// Counts the calls from Prolog that begin propagation.
    count: i64,
    /// The variables that have changed in this round and in many before it.
    worn: usize,
}

kept!(Rounds { count, worn });

pub(super) struct Queues<'a> {
    /// Each with the propagator that need not hear of the change.
    changed: Queue<'a, (Var, Propagator)>,
    cheap: Queue<'a, Propagator>,
    costly: Queue<'a, Propagator>,
    /// The running propagator, if a second run would find nothing more.
    pub(super) cause: Propagator,
    rounds: &'a mut Rounds,
}

impl<'a> Queues<'a> {
    #[inline(always)]
    pub(super) fn new(Solver { changed, cheap, costly, rounds, .. }: &'a mut Solver) -> Self {
        Self {
            changed: Queue { items: changed.lend(), start: 0 },
            cheap: Queue { items: cheap.lend(), start: 0 },
            costly: Queue { items: costly.lend(), start: 0 },
            cause: Propagator::NONE,
            rounds,
        }
    }

    pub(super) fn begin_round(&mut self) {
        *self.rounds = Rounds { count: self.rounds.count + 1, worn: 0 };
    }
}

impl Space<'_> {
    #[inline(always)]
    pub(super) fn announce(&mut self, var: Var, event: Event) {
        let is_watched =
            |by: Event| event as i64 >= by as i64 && self.get(var, by.watchers()) != Cell::NIL;
        if is_watched(Event::Fixed) || is_watched(Event::Bounds) || is_watched(Event::Change) {
            let pending = self.number(var, Field::Pending);
            let again = if pending == 0 { 0 } else { AGAIN };
            self.note(var, Field::Pending, pending | again | event as i64);
            if pending == 0 {
                let queues = &mut self.queues;
                queues.changed.push((var, queues.cause));
            }
        }
    }

    /// Has an infinite domain changed so often that it may never stop, as under `X #> Y, Y #> X`?
    /// Its propagators then sleep on. That loses pruning and nothing else: each still wakes when a
    /// variable is fixed. Long numbers count for more, as they may be doubling.
    ///
    /// Variables that have changed in many rounds share a small allowance in each. Otherwise a
    /// recursion with `N #> 0, N #= M + 1` would move the bounds of all its levels at every level.
    pub(super) fn is_drifting(&mut self, var: Var, bits: usize) -> Outcome<bool> {
        const MOST_CHANGES: i64 = 100;
        const MANY_ROUNDS: i64 = 7;
        const ALLOWANCE: usize = 16;
        if self.number(var, Field::Pending) != 0 {
            return Ok(false);
        }
        let drift = self.number(var, Field::Drift);
        let (count, rounds) = (drift / (MANY_ROUNDS + 1), drift % (MANY_ROUNDS + 1));
        let start = self.queues.rounds.count * (MOST_CHANGES + 1);
        let changes = (count - start).max(0);
        if changes == 0 && rounds == MANY_ROUNDS {
            self.queues.rounds.worn += 1;
            if self.queues.rounds.worn > ALLOWANCE {
                return Ok(true);
            }
        }
        let count = start + (changes + 1 + bits as i64 / 256).min(MOST_CHANGES);
        let rounds = (rounds + i64::from(changes == 0)).min(MANY_ROUNDS);
        self.set(var, Field::Drift, Cell::int(count * (MANY_ROUNDS + 1) + rounds))?;
        Ok(changes >= MOST_CHANGES)
    }

    #[inline(always)]
    pub(super) fn enqueue(&mut self, propagator: Propagator, cost: Cost) {
        if self.mark_queued(propagator, true) {
            let queues = &mut self.queues;
            let queue = if cost == Cost::Costly { &mut queues.costly } else { &mut queues.cheap };
            queue.push(propagator);
        }
    }

    /// Runs the queues for a slice of time. Tells whether they are empty.
    pub(super) fn propagate(&mut self) -> Outcome<bool> {
        let (mut work, mut room) = (0, self.heap().room());
        while work < SLICE || work < 8 * self.backlog() {
            let before = work;
            if let Some((var, cause)) = self.queues.changed.pop() {
                let pending = self.number(var, Field::Pending);
                self.note(var, Field::Pending, 0);
                let informed = if pending & AGAIN == 0 { cause } else { Propagator::NONE };
                if Event::Fixed.is_among(pending) {
                    work += self.notify(var, Event::Fixed, informed)?;
                }
                if Event::Bounds.is_among(pending) {
                    work += self.notify(var, Event::Bounds, informed)?;
                }
                work += self.notify(var, Event::Change, informed)?;
            } else if let Some(propagator) = self.queues.cheap.pop() {
                // Long numbers take time, and show in the memory that they take.
                work += self.run_queued(propagator)? + (room - self.heap().room()) / 256;
                room = self.heap().room();
            } else if let Some(propagator) = self.queues.costly.pop() {
                // It counts its own steps.
                work += self.run_queued(propagator)?.saturating_pow(2).min(SLICE);
                continue;
            } else {
                return Ok(true);
            }
            self.tick(work - before)?;
        }
        Ok(false)
    }

    fn backlog(&self) -> usize {
        let queues = &self.queues;
        queues.changed.len() + queues.cheap.len() + queues.costly.len()
    }

    /// Gives the size of the propagator.
    #[inline(always)]
    fn run_queued(&mut self, propagator: Propagator) -> Outcome<usize> {
        self.mark_queued(propagator, false);
        self.run(propagator)?;
        Ok(self.slots(propagator).len())
    }

    /// Takes an entry from the queues: a variable with its events, or a propagator.
    fn dequeue(&mut self) -> Option<[Cell; 2]> {
        if let Some((var, _)) = self.queues.changed.pop() {
            let events = self.get(var, Field::Pending);
            self.note(var, Field::Pending, 0);
            return Some([var.0, events]);
        }
        let propagator = self.queues.cheap.pop().or_else(|| self.queues.costly.pop())?;
        self.mark_queued(propagator, false);
        Some([propagator.0, Cell::int(0)])
    }

    pub(super) fn abandon(&mut self) {
        while self.dequeue().is_some() {}
    }

    /// Moves what the queues hold to a list, which the collector can see.
    pub(super) fn suspend(&mut self) -> Outcome<Cell> {
        let mut list = Cell::NIL;
        while let Some(entry) = self.dequeue() {
            let entry = self.build(|heap| heap.structure(atom::MINUS, entry))?;
            list = self.build(|heap| heap.cons(entry, list))?;
        }
        Ok(list)
    }

    pub(super) fn resume(&mut self, list: Cell) {
        let entries: Vec<_> = self.items(list).collect();
        for entry in entries.into_iter().rev() {
            let Some([entry, events]) = self.heap().matching(entry, atom::MINUS) else { continue };
            let events = events.as_int().unwrap_or_default();
            match Event::ALL.into_iter().find(|event| event.is_among(events)) {
                Some(event) => self.announce(Var(entry), event),
                None => self.schedule(Propagator(entry)),
            }
        }
    }
}
