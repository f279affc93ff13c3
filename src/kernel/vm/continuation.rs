//! Capturing a continuation, which is what remains to be done after a goal, and resuming it.
//!
//! A continuation is the frames above a [`Barrier`]: a frame, or a *delimiter*, which is a choice
//! point that no capture may cross. The frames leave as [`Part`]s and their live slots as terms,
//! for the caller to keep. Choice points stay behind. So a resumption sets up each `catch/3` again,
//! and gives a new value to each *level*, the choice point to which a cut will return.

mod capture;
mod code;
mod delimiters;
mod resume;

use smallvec::SmallVec;

use super::exceptions::CatchSlot;
use super::stack::{Choice, Frame};
use crate::kernel::compile::{CodeAddr, Site};
use crate::kernel::term::{Addr, Cell};

pub(super) type Delimiter = Choice;

/// The place on the stack at which a continuation ends.
#[derive(Clone, Copy)]
pub(crate) struct Barrier(Addr, Frame);

/// What lies above a barrier and cannot be captured.
#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    /// A `findall/3` is collecting answers.
    Collection,
    /// A woken goal or a cleanup goal has interrupted a clause.
    Interruption,
}

/// The start of a frame, or one of its live slots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Part(Piece);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Frame {
        resume_at: CodeAddr,
        size: u16,
    },
    /// The code may follow a reference without testing for one, and may rely on there being none.
    Slot {
        role: Role,
        is_reference: bool,
    },
    /// The one slot of the frame of `catch/3`. Its terms are its level and [`CATCH_TERMS`].
    Catch,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Unbound,
    Bound,
    Level,
    /// A level that a soft cut may use, to find the choice point above it.
    BranchLevel,
}

const CATCH_TERMS: [CatchSlot; 3] = [CatchSlot::Catcher, CatchSlot::Recovery, CatchSlot::Module];

impl Part {
    /// If it starts a frame, the code that must be kept for as long as that may be resumed.
    pub(crate) fn code(self) -> Option<CodeAddr> {
        if let Piece::Frame { resume_at, .. } = self.0 { Some(resume_at) } else { None }
    }

    pub(crate) fn term_count(self) -> usize {
        match self.0 {
            Piece::Frame { .. } => 0,
            Piece::Slot { .. } => 1,
            Piece::Catch => 1 + CATCH_TERMS.len(),
        }
    }

    /// Is its first term a level?
    pub(crate) fn holds_level(self) -> bool {
        matches!(self.0, Piece::Catch | Piece::Slot { role: Role::Level | Role::BranchLevel, .. })
    }
}

/// A continuation, from its outermost frame inwards.
#[derive(Default)]
pub(crate) struct Capture {
    pub(crate) parts: SmallVec<[Part; 12]>,
    pub(crate) terms: SmallVec<[Cell; 12]>,
    /// One for each level, the oldest first.
    pub(crate) cuts: Vec<PendingCut>,
    /// Is one of its frames waiting for a goal that has a cleanup?
    pub(crate) awaits_cleanup: bool,
    /// The oldest first.
    catches: Vec<Choice>,
}

impl Capture {
    /// Has it a `catch/3`, or a level below the `newest`?
    pub(crate) fn needs_choices(&self, newest: Cell) -> bool {
        !self.catches.is_empty() || self.cuts.first().is_some_and(|cut| cut.level != newest)
    }
}

/// A cut that a continuation may make. A throw to one of its catches counts as one.
pub(crate) struct PendingCut {
    pub(crate) level: Cell,
    pub(crate) scope: CutScope,
    /// Would it remove a choice point that can do more than fail?
    pub(crate) prunes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CutScope {
    /// It commits to this clause.
    Clause(Site),
    /// It commits to a clause that the database has selected.
    StoredClause,
    /// It ends a condition that has an else-branch.
    Else,
    Other,
}

/// Where the cuts of a resumed continuation return to.
pub(crate) enum Cuts<'a> {
    /// To this level, which must be that of an existing choice point.
    To(Cell),
    /// To where they would have, if the choice point with this ticket of `return_from` still
    /// exists and nothing newer is in the way. Otherwise, to the resumption.
    Original(Cell),
    /// To the resumption. The function gets each level as it was and as it will be.
    New(&'a mut dyn FnMut(Cell, Cell) -> Option<Witness>),
}

/// The alternative of a choice point, which calls a predicate unless a cut removes it first.
#[derive(Clone, Copy)]
pub(crate) struct Witness(CodeAddr);
