//! Frames and choice points, which share one stack. Each is known by the address of its upper
//! end, so the top of the stack is simply the greater of the two newest.
//!
//! Invariant: a `Frame` or `Choice` that the machine can reach has been written and lies in the
//! stack's region. The region has slack enough for what is pushed between two checks of the limit.

use super::Vm;
use crate::kernel::compile::CodeAddr;
use crate::kernel::compile::operand::{Live, X, Y};
use crate::kernel::term::{Addr, Cell, Region, Tag};
use crate::kernel::unify::TrailMark;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Frame(Addr);

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct FrameHeader {
    pub(super) parent: Frame,
    /// Where to return to. It also tells which slots of the parent are live.
    pub(super) continuation: CodeAddr,
}

impl Frame {
    pub(super) fn bottom(stack: &Region) -> Self {
        Self(stack.start())
    }

    #[inline(always)]
    pub(super) fn push(top: Addr, slots: usize, header: FrameHeader) -> Self {
        let frame = top.plus(slots + Y::FRAME_HEADER);
        // SAFETY: see the module's invariant.
        unsafe { frame.pointer::<FrameHeader>().sub(1).write(header) };
        Self(frame)
    }

    #[inline(always)]
    pub(super) fn end(self) -> Addr {
        self.0
    }

    #[inline(always)]
    pub(super) fn header(self) -> FrameHeader {
        // SAFETY: see the module's invariant.
        unsafe { self.0.pointer::<FrameHeader>().sub(1).read() }
    }

    #[inline(always)]
    pub(super) fn slot(self, slot: Y) -> StackCell {
        StackCell(self.0.pointer::<Cell>().wrapping_offset(slot.offset()))
    }

    /// Visits the slots that are live when the frame is resumed at `continuation`.
    pub(super) fn each_live_slot(self, continuation: CodeAddr, mut visit: impl FnMut(StackCell)) {
        // SAFETY: a continuation directly follows a `Live` operand, and keeps its code alive.
        unsafe {
            continuation
                .pointer::<Live>()
                .sub(1)
                .read_unaligned()
                .for_each(|slot| visit(self.slot(slot)))
        }
    }
}

/// A slot of a frame, or a saved argument of a choice point.
#[derive(Clone, Copy)]
pub(super) struct StackCell(*mut Cell);

impl StackCell {
    pub(super) fn at(addr: Addr) -> Self {
        Self(addr.pointer())
    }

    pub(super) fn addr(self) -> Addr {
        Addr::of(self.0)
    }

    /// Volatile, so that runs of these are not merged into wide accesses: a wide load of cells
    /// that were just stored one by one stalls the processor.
    #[inline(always)]
    pub(super) fn get(self) -> Cell {
        // SAFETY: see the module's invariant.
        unsafe { self.0.read_volatile() }
    }

    #[inline(always)]
    pub(super) fn set(self, value: Cell) {
        // SAFETY: see the module's invariant.
        unsafe { self.0.write_volatile(value) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Choice(Addr);

/// The alignment makes it a whole number of cells, whatever the size of an address.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(super) struct ChoiceHeader {
    pub(super) arity: usize,
    pub(super) frame: Frame,
    pub(super) alternative: CodeAddr,
    pub(super) continuation: CodeAddr,
    pub(super) heap_top: Addr,
    pub(super) previous: Choice,
    pub(super) trail: TrailMark,
}

const CHOICE_HEADER_CELLS: usize = size_of::<ChoiceHeader>() / Cell::SIZE;

impl Choice {
    /// Below every choice point. It has no header.
    pub(super) fn bottom(stack: &Region) -> Self {
        Self(stack.start())
    }

    /// The one that the clause of `frame` pushed for a branch, when `previous` was the newest.
    pub(super) fn of_branch(frame: Frame, previous: Self) -> Self {
        Self(frame.0.max(previous.0).plus(CHOICE_HEADER_CELLS))
    }

    #[inline(always)]
    pub(super) fn end(self) -> Addr {
        self.0
    }

    #[inline(always)]
    fn header_pointer(self) -> *mut ChoiceHeader {
        self.0.pointer::<ChoiceHeader>().wrapping_sub(1)
    }

    #[inline(always)]
    pub(super) fn header(self) -> ChoiceHeader {
        // SAFETY: see the module's invariant.
        unsafe { self.header_pointer().read() }
    }

    /// The closure is `Copy`, so it cannot borrow the machine to change it.
    #[inline(always)]
    pub(super) fn edit(self, edit: impl FnOnce(&mut ChoiceHeader) + Copy) {
        // SAFETY: see the module's invariant. The reference ends with the closure.
        edit(unsafe { &mut *self.header_pointer() });
    }

    #[inline(always)]
    pub(super) fn argument(self, position: usize) -> StackCell {
        StackCell::at(self.0.minus(CHOICE_HEADER_CELLS + 1 + position))
    }

    /// As a term, which looks like an integer. Later choice points have greater levels.
    #[inline(always)]
    pub(super) fn level(self) -> Cell {
        Cell::pointing(Tag::Int, self.0)
    }

    /// `level` must come from a choice point that still exists.
    #[inline(always)]
    pub(super) fn at_level(level: Cell) -> Self {
        Self(level.untagged(Tag::Int))
    }
}

/// A clause's choice point has room for this many arguments at least. Copying them all, live or not,
/// is quicker than counting.
const ALWAYS_COPIED: usize = 4;

/// Runs `body` for each argument of `choice`, and for each spare cell beside them.
#[inline(always)]
fn for_each_argument(choice: Choice, mut body: impl FnMut(X, StackCell)) {
    (0..ALWAYS_COPIED).for_each(|position| body(X::new(position), choice.argument(position)));
    let mut position = ALWAYS_COPIED;
    // Reading the bound anew keeps this loop from being unrolled, at the cost of many registers.
    // SAFETY: see the module's invariant.
    while position < unsafe { (&raw const (*choice.header_pointer()).arity).read_volatile() } {
        std::hint::cold_path();
        body(X::wrapping(position), choice.argument(position));
        position += 1;
    }
}

/// Writes a field at once, so that the values of a whole header never need registers together.
#[inline(always)]
fn write_now<T>(field: &mut T, value: T) {
    // SAFETY: the pointer comes from a reference, and the fields are plain data.
    unsafe { std::ptr::from_mut(field).write_volatile(value) };
}

impl Vm {
    #[inline(always)]
    pub(super) fn stack_top_with(&self, frame: Frame) -> Addr {
        frame.0.max(self.b.0)
    }

    pub(super) fn stack_top(&self) -> Addr {
        self.stack_top_with(self.e)
    }

    /// Every word of the stack, live or not.
    pub(super) fn stack_words(&self) -> &[Cell] {
        let start = self.stack.start();
        // SAFETY: the region is readable throughout.
        unsafe { std::slice::from_raw_parts(start.pointer(), self.stack_top().above(start)) }
    }

    /// Pushes a choice point, given the registers that handlers keep outside the machine.
    #[inline(always)]
    pub(super) fn push_choice_with(
        &mut self,
        frame: Frame,
        heap_top: Addr,
        arity: usize,
        alternative: CodeAddr,
    ) {
        let choice =
            self.push_header(frame, heap_top, [arity, arity.max(ALWAYS_COPIED)], alternative);
        for_each_argument(choice, |register, cell| cell.set(self.get(register)));
    }

    /// The same, for one that saves no register.
    #[inline(always)]
    pub(super) fn push_branch(&mut self, frame: Frame, heap_top: Addr, alternative: CodeAddr) {
        self.push_header(frame, heap_top, [0, 0], alternative);
    }

    #[inline(always)]
    fn push_header(
        &mut self,
        frame: Frame,
        heap_top: Addr,
        [arity, room]: [usize; 2],
        alternative: CodeAddr,
    ) -> Choice {
        let choice = Choice(self.stack_top_with(frame).plus(room + CHOICE_HEADER_CELLS));
        debug_assert!(self.stack.contains(choice.0));
        choice.edit(|header| {
            write_now(&mut header.arity, arity);
            write_now(&mut header.previous, self.b);
            write_now(&mut header.alternative, alternative);
            write_now(&mut header.frame, frame);
            write_now(&mut header.heap_top, heap_top);
            write_now(&mut header.continuation, self.cp);
            write_now(&mut header.trail, self.store.trail.mark());
        });
        (self.b, self.store.boundary) = (choice, heap_top);
        choice
    }

    pub(super) fn push_choice(&mut self, arity: usize, alternative: CodeAddr) {
        self.push_choice_with(self.e, self.heap().top(), arity, alternative);
    }

    #[inline(always)]
    pub(super) fn restore_arguments(&mut self) {
        for_each_argument(self.b, |register, cell| self.set(register, cell.get()));
    }

    /// Makes `choice` the newest choice point. None that goes may hold a cleanup goal.
    #[inline(always)]
    pub(super) fn cut_to(&mut self, choice: Choice) {
        self.b = choice;
        self.store.boundary = choice.header().heap_top.max(self.floor);
    }

    #[inline(always)]
    pub(super) fn pop_choice(&mut self) {
        self.cut_to(self.b.header().previous);
    }

    /// Returns to the state in which the newest choice point was pushed, but for the arguments.
    pub(super) fn backtrack(&mut self) {
        let ChoiceHeader { frame, alternative, continuation, heap_top, trail, .. } =
            self.b.header();
        debug_assert!(!self.would_leave_speculation());
        self.store.undo_to(trail);
        self.store.truncate(heap_top.max(self.floor));
        self.store.woken.clear();
        (self.p, self.e, self.cp) = (alternative, frame, continuation);
    }

    /// The choice points, newest first.
    pub(super) fn choices(&self) -> impl Iterator<Item = Choice> + use<> {
        let bottom = Choice::bottom(&self.stack);
        let present = move |choice: Choice| (choice != bottom).then_some(choice);
        std::iter::successors(present(self.b), move |choice| present(choice.header().previous))
    }

    /// Where a cut to `level`, which may be any term, ends. Until no cleanup goal lies above it,
    /// that is only a bound to compare with: each of those goals would repeat the search.
    pub(super) fn choice_at_or_below(&self, level: Cell) -> Choice {
        let (level, base) = (self.deref(level), self.query.base());
        let bound = level.as_int().map_or(base, |_| Choice::at_level(level).max(base));
        if bound < self.cleanup {
            return bound;
        }
        self.choices().find(|&choice| choice <= bound).unwrap_or(base)
    }
}
