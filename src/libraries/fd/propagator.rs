//! A propagator on the heap: a header, one parameter, and then its operands.
//!
//! It narrows the domains of its variables, and must fail once they are all fixed at values that
//! break its constraint. Backtracking undoes whatever it does, its own death included.

use smallvec::SmallVec;

use super::int::Int;
use super::queue::Event;
use super::space::{Outcome, Space};
use super::variable::Var;
use crate::kernel::term::{Cell, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Propagator(pub(super) Cell);

impl Propagator {
    pub(super) const NONE: Self = Self(Cell::NIL);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cost {
    Instant,
    Cheap,
    Costly,
}

/// Declares each kind: its name for Prolog, the event that wakes it, its cost and its code.
macro_rules! kinds {
    ($($kind:ident $name:literal $event:ident $cost:ident $run:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kind { $($kind,)* }

        impl Kind {
            pub(super) const NAMES: &[(&str, Self)] = &[$(($name, Self::$kind),)*];

            #[inline(always)]
            fn from_code(code: i64) -> Self {
                match code {
                    $(_ if code == Self::$kind as i64 => Self::$kind,)*
                    _ => Self::Dead,
                }
            }

            fn event(self) -> Event {
                match self { $(Self::$kind => Event::$event,)* }
            }

            #[inline(always)]
            fn cost(self) -> Cost {
                match self { $(Self::$kind => Cost::$cost,)* }
            }
        }

        impl Space<'_> {
            pub(super) fn run(&mut self, propagator: Propagator) -> Outcome {
                self.keep_informed(Propagator::NONE);
                match self.kind(propagator) { $(Kind::$kind => self.$run(propagator),)* }
            }

            /// Tells a propagator that `var` has changed.
            #[inline(always)]
            pub(super) fn wake(&mut self, propagator: Propagator, var: Var) -> Outcome {
                match self.kind(propagator) {
                    $(Kind::$kind => self.wake_as(Kind::$kind, Self::$run, propagator, var),)*
                }
            }
        }
    };
}

kinds! {
    Dead "dead" Fixed Instant rest,
    Shown "shown" Fixed Instant rest,
    Differ "differ" Fixed Instant differ,
    Image "image" Change Instant image,
    Is "is" Change Instant is,
    Member "member" Change Cheap member,
    Boolean "boolean" Fixed Instant boolean,
    Order "order" Bounds Cheap order,
    Sum "sum" Bounds Cheap sum,
    WideSum "sum" Bounds Cheap wide_sum,
    Function "function" Change Cheap function,
    Different "all_different" Fixed Instant different,
    Distinct "all_distinct" Change Costly distinct,
    Cardinality "global_cardinality" Change Costly cardinality,
    Circuit "circuit" Change Costly circuit,
    Element "element" Change Costly element,
    Table "tuples_in" Change Costly table,
    Apart "apart" Bounds Instant apart,
    Cumulative "cumulative" Bounds Costly cumulative,
}

const HEADER: usize = 0;
const PARAMETER: usize = 1;
const OPERANDS: usize = 2;

/// In the header, beside the kind. Not trailed: it is clear whenever Prolog runs.
const QUEUED: i64 = 1 << 8;

pub(super) type Vars = SmallVec<[Var; 16]>;

impl Space<'_> {
    /// Makes a propagator that watches the variables among its operands, and schedules it.
    pub(super) fn post(&mut self, kind: Kind, parameter: Cell, operands: &[Cell]) -> Outcome {
        let propagator = self.install(kind, kind.event(), parameter, operands)?;
        self.schedule(propagator);
        Ok(())
    }

    pub(super) fn install(
        &mut self,
        kind: Kind,
        event: Event,
        parameter: Cell,
        operands: &[Cell],
    ) -> Outcome<Propagator> {
        let mut slots = SmallVec::<[Cell; 16]>::from_slice(&[Cell::int(kind as i64), parameter]);
        slots.extend_from_slice(operands);
        let propagator = Propagator(self.build(|heap| heap.compound(atom::BRACES, &slots))?);
        for &operand in operands {
            if operand.is_compound() && !self.is_fixed(Var(operand)) {
                self.watch(Var(operand), event, propagator)?;
            }
        }
        Ok(propagator)
    }

    pub(super) fn schedule(&mut self, propagator: Propagator) {
        self.enqueue(propagator, self.kind(propagator).cost());
    }

    #[inline(always)]
    fn wake_as(
        &mut self,
        kind: Kind,
        run: impl FnOnce(&mut Self, Propagator) -> Outcome,
        propagator: Propagator,
        var: Var,
    ) -> Outcome {
        match kind {
            Kind::Dead | Kind::Shown => Ok(()),
            Kind::Different => self.spread(propagator, var),
            _ if kind.cost() == Cost::Instant => {
                self.keep_informed(Propagator::NONE);
                run(self, propagator)
            }
            _ => {
                self.enqueue(propagator, kind.cost());
                Ok(())
            }
        }
    }

    fn rest(&mut self, _: Propagator) -> Outcome {
        Ok(())
    }

    /// The running propagator need not hear of the changes that it makes from here on.
    #[inline(always)]
    pub(super) fn keep_informed(&mut self, propagator: Propagator) {
        self.queues.cause = propagator;
    }

    #[inline(always)]
    fn header(&self, propagator: Propagator) -> i64 {
        Self::small(self.slots(propagator)[HEADER])
    }

    #[inline(always)]
    pub(super) fn kind(&self, propagator: Propagator) -> Kind {
        Kind::from_code(self.header(propagator) & !QUEUED)
    }

    /// Tells whether the mark is new.
    #[inline(always)]
    pub(super) fn mark_queued(&mut self, propagator: Propagator, is_queued: bool) -> bool {
        let old = self.header(propagator);
        let new = if is_queued { old | QUEUED } else { old & !QUEUED };
        self.note_slot(propagator, HEADER, new);
        new != old
    }

    #[inline(always)]
    pub(super) fn convert(&mut self, propagator: Propagator, kind: Kind) -> Outcome {
        // The trail must not keep the mark of the queue.
        let was_queued = self.mark_queued(propagator, false);
        self.set_slot(propagator, HEADER, Cell::int(kind as i64))?;
        self.mark_queued(propagator, was_queued);
        Ok(())
    }

    /// Retires a propagator whose constraint holds, or has passed to another.
    #[inline(always)]
    pub(super) fn kill(&mut self, propagator: Propagator) -> Outcome {
        self.convert(propagator, Kind::Dead)
    }

    #[inline(always)]
    pub(super) fn parameter(&self, propagator: Propagator) -> Cell {
        self.slots(propagator)[PARAMETER]
    }

    pub(super) fn set_parameter(&mut self, propagator: Propagator, parameter: Cell) -> Outcome {
        self.set_slot(propagator, PARAMETER, parameter)
    }

    /// Each is the state of a variable, or else is atomic.
    #[inline(always)]
    pub(super) fn operands(&self, propagator: Propagator) -> &[Cell] {
        &self.slots(propagator)[OPERANDS..]
    }

    #[inline(always)]
    pub(super) fn first_vars<const N: usize>(&self, propagator: Propagator) -> [Var; N] {
        let operands = &self.operands(propagator)[..N];
        std::array::from_fn(|index| Var(operands[index]))
    }

    pub(super) fn vars(&self, propagator: Propagator) -> Vars {
        self.operands(propagator).iter().copied().map(Var).collect()
    }

    pub(super) fn replace_operand(
        &mut self,
        propagator: Propagator,
        old: Var,
        new: Var,
    ) -> Outcome {
        for index in OPERANDS..self.slots(propagator).len() {
            if self.slots(propagator)[index] == old.0 {
                self.set_slot(propagator, index, new.0)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load(&self, cell: Cell) -> Int {
        Int::load(self.heap(), cell)
    }
}
