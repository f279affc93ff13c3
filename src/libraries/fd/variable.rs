//! A constrained variable: its state on the heap, and the ways to read and narrow its domain.
//!
//! The bounds are always members. Between them, the members are those of a word of bits, or else
//! those outside a tree of holes. Neither changes when a bound moves.
//!
//! A variable is *small* if both bounds fit a cell. The methods that take or give an `i64` are the
//! fast ones, and need a small variable unless they say otherwise.

use super::domain::{Domain, Span};
use super::holes::Holes;
use super::int::Int;
use super::queue::Event;
use super::space::{Failed, Outcome, Space, require};
use crate::kernel::term::{Cell, Tag, atom};

/// The state of a variable, which is its attribute. An integer gets one to be an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Var(pub(super) Cell);

impl Var {
    /// Sorts equal variables together.
    pub(super) fn identity(self) -> u64 {
        self.0.bits()
    }
}

/// The arguments of a state.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Min,
    Max,
    /// [`NO_HOLES`]; a word, whose bit 0 stands for `Base`; or [`Holes`].
    Members,
    Base,
    /// The events that the queue holds for it. Not trailed: it is 0 whenever Prolog runs.
    Pending,
    /// Lists of propagators, by the event that they wait for.
    OnChange,
    OnBounds,
    OnFixed,
    /// The Prolog variable.
    Term,
    /// See [`Space::is_drifting`]; or the state into which this one has been merged.
    Drift,
}

pub(super) const FIELDS: usize = Field::Drift as usize + 1;

/// The bits of a cell's integer, without its sign.
pub(super) const WORD: i64 = 60;

/// A word whose bits are all set, however far it is shifted.
const NO_HOLES: Cell = Cell::int(-1);

/// The lowest `count` bits, of at most 63.
#[inline(always)]
pub(super) fn ones(count: i64) -> u64 {
    (1 << count) - 1
}

impl Space<'_> {
    fn new_state(&mut self, min: Cell, max: Cell, term: Cell) -> Outcome<Var> {
        let (none, zero) = (Cell::NIL, Cell::int(0));
        let fields: [Cell; FIELDS] = [min, max, NO_HOLES, zero, zero, none, none, none, term, zero];
        let key = self.key();
        self.build(|heap| heap.structure(key, fields)).map(Var)
    }

    /// The state of an integer or a variable, made if need be.
    pub(super) fn variable(&mut self, term: Cell) -> Outcome<Var> {
        let term = self.heap().deref(term);
        if !term.is_var() {
            self.integer(term)?;
            return self.new_state(term, term, term);
        } else if let Some(var) = self.state_of(term) {
            return Ok(var);
        }
        let var = self.new_state(atom::MINUS.into(), atom::PLUS.into(), term)?;
        self.attach(term, var).map(|()| var)
    }

    pub(super) fn constant(&mut self, value: &Int) -> Outcome<Var> {
        let term = self.store(value)?;
        self.new_state(term, term, term)
    }

    pub(super) fn new_variable(&mut self) -> Outcome<Var> {
        let term = self.build(|heap| heap.new_var())?;
        self.variable(term)
    }

    pub(super) fn new_truth(&mut self) -> Outcome<Var> {
        let truth = self.new_variable()?;
        self.narrow(truth, &Span::between(0, 1))?;
        Ok(truth)
    }

    /// Leaves `old` with no bounds, so that no fast method uses it, and pointing to `new`.
    pub(super) fn forward(&mut self, old: Var, new: Var) -> Outcome {
        self.set(old, Field::Min, atom::MINUS.into())?;
        self.set(old, Field::Max, atom::PLUS.into())?;
        self.set(old, Field::Drift, new.0)
    }

    /// The state that has taken over from one that is listed somewhere, or else that itself.
    #[inline(always)]
    pub(super) fn current(&self, mut var: Var) -> Var {
        while self.get(var, Field::Drift).has(Tag::Structure) {
            std::hint::cold_path();
            var = Var(self.get(var, Field::Drift));
        }
        var
    }

    #[inline(always)]
    pub(super) fn is_small(&self, var: Var) -> bool {
        Cell::are_ints(self.get(var, Field::Min), self.get(var, Field::Max))
    }

    /// Of any variable: the bounds of a fixed one are the very same cell.
    #[inline(always)]
    pub(super) fn is_fixed(&self, var: Var) -> bool {
        self.get(var, Field::Min) == self.get(var, Field::Max)
    }

    #[inline(always)]
    pub(super) fn is_interval(&self, var: Var) -> bool {
        self.get(var, Field::Members) == NO_HOLES
    }

    #[inline(always)]
    pub(super) fn low(&self, var: Var) -> i64 {
        self.number(var, Field::Min)
    }

    #[inline(always)]
    pub(super) fn high(&self, var: Var) -> i64 {
        self.number(var, Field::Max)
    }

    /// Of any variable: its value, if that is known and fits a cell.
    #[inline(always)]
    pub(super) fn small_value(&self, var: Var) -> Option<i64> {
        self.get(var, Field::Min).as_int().filter(|_| self.is_fixed(var))
    }

    /// The value of a variable within `0..1`, if it is known.
    #[inline(always)]
    pub(super) fn truth(&self, var: Var) -> Option<bool> {
        self.is_fixed(var).then(|| self.low(var) == 1)
    }

    /// The word, shifted so that bit 0 stands for `value`, unless there is a tree.
    #[inline(always)]
    fn bits_from(&self, var: Var, value: i64) -> Option<u64> {
        let distance = value.wrapping_sub(self.number(var, Field::Base));
        self.get(var, Field::Members).as_int().map(|bits| bits.wrapping_shr(distance as u32) as u64)
    }

    /// The members as bits from the lower bound up, unless they need the tree or a longer word.
    #[inline(always)]
    pub(super) fn word(&self, var: Var) -> Option<u64> {
        let (low, high) = (self.low(var), self.high(var));
        let bits = self.bits_from(var, low).filter(|_| high - low < WORD)?;
        Some(bits & ones(high - low + 1))
    }

    #[inline(always)]
    pub(super) fn has(&self, var: Var, value: i64) -> bool {
        let is_within = (self.low(var) <= value) & (value <= self.high(var));
        match self.bits_from(var, value) {
            Some(bits) => is_within & (bits & 1 != 0),
            None => is_within && !self.is_in_hole(var, value),
        }
    }

    #[cold]
    fn is_in_hole(&self, var: Var, value: i64) -> bool {
        self.hole_at(var, &Int::Small(value)).is_some()
    }

    /// Moves the bounds to two members.
    #[inline(always)]
    fn move_bounds(&mut self, var: Var, low: i64, high: i64) -> Outcome {
        if low != self.low(var) {
            self.set_number(var, Field::Min, low)?;
        }
        if high != self.high(var) {
            self.set_number(var, Field::Max, high)?;
        }
        if low == high {
            self.bind(var, Cell::int(low))?;
        }
        self.announce(var, if low == high { Event::Fixed } else { Event::Bounds });
        Ok(())
    }

    /// Keeps the members from `low` to `high`.
    #[inline(always)]
    pub(super) fn clamp(&mut self, var: Var, low: i64, high: i64) -> Outcome {
        if low <= self.low(var) && high >= self.high(var) {
            return Ok(());
        }
        self.tighten(var, low.max(self.low(var)), high.min(self.high(var)))
    }

    /// As `clamp`, given bounds within the present ones, of which one at least is new.
    pub(super) fn tighten(&mut self, var: Var, low: i64, high: i64) -> Outcome {
        self.tighten_in_line(var, low, high)
    }

    #[inline(always)]
    fn tighten_in_line(&mut self, var: Var, mut low: i64, mut high: i64) -> Outcome {
        require(low <= high)?;
        if !self.is_interval(var) {
            let Some(bits) = self.bits_from(var, low) else {
                return self.narrow_among_holes(var, low, high);
            };
            let bits = bits & ones(high - low + 1);
            require(bits != 0)?;
            (low, high) = (low + i64::from(bits.trailing_zeros()), low + i64::from(bits.ilog2()));
        }
        self.move_bounds(var, low, high)
    }

    #[cold]
    fn narrow_among_holes(&mut self, var: Var, low: i64, high: i64) -> Outcome {
        self.narrow_wide(var, &Span::between(low, high))
    }

    #[inline(always)]
    pub(super) fn decide(&mut self, truth: Var, holds: bool) -> Outcome {
        self.clamp(truth, holds.into(), holds.into())
    }

    /// Replaces the [word](Self::word) `old` by a part of it.
    #[inline(always)]
    pub(super) fn shrink_word(&mut self, var: Var, old: u64, new: u64) -> Outcome {
        if new == old {
            return Ok(());
        }
        require(new != 0)?;
        let (low, first, last) = (self.low(var), new.trailing_zeros(), new.ilog2());
        if (old ^ new) & ones(last.into()) != (old & ones(first.into())) {
            self.set_number(var, Field::Members, new as i64)?;
            self.set_number(var, Field::Base, low)?;
        }
        if first == 0 && last == old.ilog2() {
            self.announce(var, Event::Change);
        } else {
            self.move_bounds(var, low + i64::from(first), low + i64::from(last))?;
        }
        Ok(())
    }

    /// Removes a value from any variable.
    #[inline(always)]
    pub(super) fn remove(&mut self, var: Var, value: i64) -> Outcome {
        if self.is_small(var) {
            self.remove_small(var, value)
        } else {
            self.remove_from_wide(var, value)
        }
    }

    #[inline(always)]
    pub(super) fn remove_small(&mut self, var: Var, value: i64) -> Outcome {
        if self.has(var, value) { self.remove_member(var, value) } else { Ok(()) }
    }

    #[inline(never)]
    fn remove_from_wide(&mut self, var: Var, value: i64) -> Outcome {
        self.exclude_wide(var, &Int::Small(value))
    }

    fn remove_member(&mut self, var: Var, value: i64) -> Outcome {
        let (low, high) = (self.low(var), self.high(var));
        if value == low || value == high {
            return self.tighten_in_line(
                var,
                low + i64::from(value == low),
                high - i64::from(value == high),
            );
        }
        let bits = match self.get(var, Field::Members).as_int() {
            Some(bits @ 0..) => bits,
            Some(_) if high - low < WORD => {
                self.set_number(var, Field::Base, low)?;
                ones(WORD) as i64
            }
            _ => return self.remove_from_wide(var, value),
        };
        let bit = 1 << (value - self.number(var, Field::Base));
        self.set_number(var, Field::Members, bits & !bit)?;
        self.announce(var, Event::Change);
        Ok(())
    }
}

/// The same for any variable.
impl Space<'_> {
    #[inline]
    pub(super) fn min(&self, var: Var) -> Int {
        Int::load(self.heap(), self.get(var, Field::Min))
    }

    #[inline]
    pub(super) fn max(&self, var: Var) -> Int {
        Int::load(self.heap(), self.get(var, Field::Max))
    }

    #[inline]
    pub(super) fn bounds(&self, var: Var) -> Span {
        Span::new(self.min(var), self.max(var))
    }

    #[inline]
    pub(super) fn value(&self, var: Var) -> Option<Int> {
        self.is_fixed(var).then(|| self.min(var))
    }

    #[inline(never)]
    fn hole_at(&self, var: Var, value: &Int) -> Option<Span> {
        Holes(self.get(var, Field::Members)).around(self.heap(), value)
    }

    #[inline(always)]
    pub(super) fn contains(&self, var: Var, value: &Int) -> bool {
        match *value {
            Int::Small(value) if self.is_small(var) => self.has(var, value),
            _ => self.bounds(var).contains(value) && self.hole_at(var, value).is_none(),
        }
    }

    #[inline]
    pub(super) fn any_word(&self, var: Var) -> Option<u64> {
        if self.is_small(var) { self.word(var) } else { None }
    }

    pub(super) fn domain(&self, var: Var) -> Domain {
        if let Some(mut bits) = self.any_word(var) {
            let runs = std::iter::from_fn(|| {
                let first = (bits != 0).then(|| i64::from(bits.trailing_zeros()))?;
                let end = first + i64::from((bits >> first).trailing_ones());
                bits &= !ones(end);
                Some(Span::between(self.low(var) + first, self.low(var) + end - 1))
            });
            return runs.collect();
        }
        let (bounds, mut spans) = (self.bounds(var), Vec::new());
        let mut low = bounds.low.clone();
        Holes(self.get(var, Field::Members)).each_within(self.heap(), &bounds, &mut |hole| {
            let low = std::mem::replace(&mut low, hole.high + Int::ONE);
            spans.push(Span::new(low, hole.low - Int::ONE));
        });
        self.note_reading(spans.len());
        spans.into_iter().chain([Span::new(low, bounds.high)]).collect()
    }

    #[inline(always)]
    pub(super) fn size(&self, var: Var) -> Int {
        match self.any_word(var) {
            Some(bits) => Int::Small(bits.count_ones().into()),
            None if self.is_interval(var) => self.max(var) - self.min(var) + Int::ONE,
            None => self.domain(var).size(),
        }
    }

    /// Keeps the members that lie in `window`.
    pub(super) fn narrow(&mut self, var: Var, window: &Span) -> Outcome {
        if !self.is_small(var) {
            return self.narrow_wide(var, window);
        }
        let saturated = |bound: &Int| bound.immediate().unwrap_or(bound.signum() * i64::MAX);
        self.clamp(var, saturated(&window.low), saturated(&window.high))
    }

    #[inline(never)]
    fn narrow_wide(&mut self, var: Var, window: &Span) -> Outcome {
        let old = self.bounds(var);
        let mut new = old.meet(window);
        require(!new.is_empty())?;
        while let Some(hole) = self.hole_at(var, &new.low) {
            new.low = hole.high + Int::ONE;
        }
        while let Some(hole) = self.hole_at(var, &new.high) {
            new.high = hole.low - Int::ONE;
        }
        require(!new.is_empty())?;
        if new == old { Ok(()) } else { self.replace_bounds(var, &new, new.bits()) }
    }

    /// Installs bounds that are members, and announces a change even if they are the old ones.
    /// `bits` is the length of the numbers in the change.
    fn replace_bounds(&mut self, var: Var, new: &Span, bits: usize) -> Outcome {
        let old = &self.bounds(var);
        if new.low != old.low {
            let low = self.store(&new.low)?;
            self.set(var, Field::Min, low)?;
        }
        if new.is_point() {
            let value = self.get(var, Field::Min);
            self.set(var, Field::Max, value)?;
            self.bind(var, value)?;
            self.announce(var, Event::Fixed);
            return Ok(());
        }
        if new.high != old.high {
            let high = self.store(&new.high)?;
            self.set(var, Field::Max, high)?;
        }
        if new.is_finite() || !self.is_drifting(var, bits)? {
            self.announce(var, if new == old { Event::Change } else { Event::Bounds });
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn fix(&mut self, var: Var, value: Int) -> Outcome {
        match value {
            Int::Small(value) if self.is_small(var) => self.clamp(var, value, value),
            _ => self.narrow(var, &Span::point(value)),
        }
    }

    #[inline(always)]
    pub(super) fn exclude(&mut self, var: Var, value: &Int) -> Outcome {
        match *value {
            Int::Small(value) => self.remove(var, value),
            _ => self.exclude_wide(var, value),
        }
    }

    #[inline(never)]
    fn exclude_wide(&mut self, var: Var, value: &Int) -> Outcome {
        let bounds = self.bounds(var);
        if !self.contains(var, value) {
            Ok(())
        } else if *value == bounds.low {
            self.narrow(var, &Span::at_least(value + Int::ONE))
        } else if *value == bounds.high {
            self.narrow(var, &Span::at_most(value - Int::ONE))
        } else if fits_word(&bounds) {
            self.restrict(var, &Domain::from_iter([Span::point(value.clone())]).complement())
        } else {
            let term = self.store(value)?;
            let old = Holes(self.get(var, Field::Members));
            let holes = self.build(|heap| old.with(heap, value, term))?;
            self.set(var, Field::Members, holes.0)?;
            self.replace_bounds(var, &bounds, value.bits())
        }
    }

    /// Keeps the members that `allowed` has too.
    pub(super) fn restrict(&mut self, var: Var, allowed: &Domain) -> Outcome {
        if let [window] = allowed.spans() {
            return self.narrow(var, window);
        } else if let Some(old) = self.any_word(var) {
            return self.shrink_word(var, old, old & word_of(allowed, &self.bounds(var)));
        }
        let old = self.domain(var);
        self.tick(allowed.spans().len())?;
        let new = old.meet(allowed);
        let bounds = new.hull().ok_or(Failed)?;
        if new == old {
            return Ok(());
        }
        let members = if new.spans().len() == 1 {
            NO_HOLES
        } else if fits_word(&bounds) {
            let base = self.store(&bounds.low)?;
            self.set(var, Field::Base, base)?;
            Cell::int(word_of(&new, &bounds) as i64)
        } else {
            self.build(|heap| Holes::of(heap, &new.holes().collect::<Vec<_>>()))?.0
        };
        self.set(var, Field::Members, members)?;
        self.replace_bounds(var, &bounds, new.spans().iter().map(Span::bits).fold(0, usize::max))
    }
}

fn fits_word(bounds: &Span) -> bool {
    let bounds = bounds.low.immediate().zip(bounds.high.immediate());
    bounds.is_some_and(|(low, high)| high - low < WORD)
}

/// The members within bounds that fit a word, as bits from the lower bound up.
fn word_of(domain: &Domain, bounds: &Span) -> u64 {
    let position = |value: &Int| (value - &bounds.low).immediate().unwrap_or_default();
    let spans = domain.spans().iter().map(|span| span.meet(bounds)).filter(|span| !span.is_empty());
    spans.fold(0, |bits, span| bits | ones(position(&span.high) + 1) & !ones(position(&span.low)))
}
