//! Copying frames off the stack, and leaving them.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::code::{Held, is_condition, only_fails, opcode_at};
use super::{Barrier, CATCH_TERMS, Capture, CutScope, Obstacle, Part, PendingCut, Piece, Role};
use crate::kernel::compile::instruction::{self, Opcode, units_of};
use crate::kernel::compile::operand::Y;
use crate::kernel::compile::{Module, Site};
use crate::kernel::term::{Cell, Error, Functor, Result};
use crate::kernel::vm::Vm;
use crate::kernel::vm::exceptions::CatchSlot;
use crate::kernel::vm::stack::{Choice, ChoiceHeader, FrameHeader};

impl Vm {
    /// The frames that wait for the running built-in, innermost first, each with where it resumes.
    pub(super) fn waiting_frames(&self) -> impl Iterator<Item = FrameHeader> + use<> {
        let (first, end) =
            (FrameHeader { parent: self.e, continuation: self.cp }, self.delimiter());
        std::iter::successors(Some(first), |waiting| Some(waiting.parent.header()))
            .take_while(move |waiting| waiting.parent.end() > end.end())
    }

    pub(crate) fn delimiter_barrier(&self) -> Barrier {
        Barrier(self.delimiter().end(), self.e)
    }

    /// The next frame outside `inner` whose only live slot holds a term with this functor, as a
    /// barrier, and that term. The search ends at a delimiter.
    pub(crate) fn marked_frame(
        &self,
        mark: Functor,
        inner: Option<Barrier>,
    ) -> Option<(Barrier, Cell)> {
        let first = FrameHeader { parent: self.e, continuation: self.cp };
        let mut waiting = inner.map_or(first, |barrier| barrier.1.header());
        while waiting.parent.end() > self.delimiter().end() {
            let (frame, mut live) = (waiting.parent, (0, Cell::NIL));
            frame.each_live_slot(waiting.continuation, |slot| live = (live.0 + 1, slot.get()));
            let term = self.heap().as_compound(live.1).filter(|term| term.functor == mark);
            if let (1, Some(term)) = (live.0, term) {
                return Some((Barrier(frame.end(), frame), term.term()));
            }
            waiting = frame.header();
        }
        None
    }

    /// Only in a clause that has no frame and no other goal do `e` and `cp` say all that remains.
    #[inline]
    pub(super) fn require_sole_goal(&self) -> Result<()> {
        let next = opcode_at(self.p.plus(units_of::<instruction::Builtin>()));
        let error = Error::Permission(&("capture", "continuation"), Cell::NIL);
        if next == Opcode::Proceed as usize { Ok(()) } else { Err(error) }
    }

    /// Copies what remains to be done after the running built-in, which must be the only goal of its
    /// clause. `visit` sees the clause of each frame.
    pub(crate) fn capture(
        &self,
        barrier: Barrier,
        capture: &mut Capture,
        mut visit: impl FnMut(Site),
    ) -> std::result::Result<(), Obstacle> {
        if self.bags.stack_tops.last().is_some_and(|&opened| opened >= barrier.0) {
            return Err(Obstacle::Collection);
        }
        self.require_sole_goal().map_err(|_| Obstacle::Interruption)?;
        let mut frames = SmallVec::<[_; 8]>::new();
        for waiting in self.waiting_frames().take_while(|it| it.parent.end() > barrier.0) {
            let code = self.database.code.containing(waiting.continuation);
            let code = code.filter(|_| waiting.continuation != self.routines.resume);
            let code = code.ok_or(Obstacle::Interruption)?;
            let site = code.site(waiting.continuation).inspect(|&site| visit(site));
            frames.push((waiting, code.widest_frame() as u16, site));
        }
        frames.reverse();

        // The code of `catch/3` belongs to no clause.
        let mut catches = FxHashMap::default();
        if self.cleanup.end() > barrier.0 || frames.iter().any(|(.., site)| site.is_none()) {
            for choice in self.choices().take_while(|choice| choice.end() > barrier.0) {
                let header = choice.header();
                if self.is_catch(choice) {
                    catches.insert(CatchSlot::Exited.of(choice), choice);
                } else if header.alternative == self.routines.run_cleanup {
                    let caller = frames.binary_search_by_key(&header.frame, |it| it.0.parent);
                    capture.awaits_cleanup |= caller.is_ok();
                }
            }
        }
        let (mut held, range) = (Vec::new(), self.delimiter()..=self.b);
        for &(FrameHeader { parent: frame, continuation: resume_at }, size, site) in &frames {
            capture.parts.push(Part(Piece::Frame { resume_at, size }));
            frame.each_live_slot(resume_at, |slot| {
                let (term, part) = (self.deref(slot.get()), capture.parts.len());
                if let Some(&choice) = site.is_none().then(|| catches.get(&slot.get())).flatten() {
                    held.push(Held { level: choice, part, frame, resume_at, slot, site });
                    capture.catches.push(choice);
                    capture.parts.push(Part(Piece::Catch));
                    capture.terms.push(choice.level());
                    return capture.terms.extend(CATCH_TERMS.map(|it| self.deref(it.of(choice))));
                }
                let level = term.as_int().map(|_| Choice::at_level(term));
                let level = level.filter(|level| range.contains(level));
                held.extend(level.map(|level| Held { level, part, frame, resume_at, slot, site }));
                let role = if term.is_var() { Role::Unbound } else { Role::Bound };
                capture.parts.push(Part(Piece::Slot { role, is_reference: slot.get().is_var() }));
                capture.terms.push(term);
            });
        }
        if !held.is_empty() {
            capture.catches.sort_unstable();
            self.find_cuts(held, capture);
        }
        Ok(())
    }

    /// A level looks like any integer, but for being the very address of a choice point.
    fn find_cuts(&self, mut held: Vec<Held>, capture: &mut Capture) {
        held.sort_by_key(|held| held.level);
        let (mut held, mut above, mut prunes) = (&held[..], None::<Choice>, false);
        for choice in self.choices() {
            let (older, rest) = held.split_at(held.partition_point(|held| held.level < choice));
            let holders = &rest[..rest.partition_point(|held| held.level == choice)];
            let may_be_branch = above.is_some_and(|above| above.header().arity == 0);
            for holder in holders {
                if let Piece::Slot { role, .. } = &mut capture.parts[holder.part].0 {
                    *role = if may_be_branch { Role::BranchLevel } else { Role::Level };
                }
            }
            if !holders.is_empty() {
                let scope = above.map_or(CutScope::Other, |above| self.cut_scope(holders, above));
                capture.cuts.push(PendingCut { level: choice.level(), scope, prunes });
            }
            if older.is_empty() {
                break;
            }
            (held, above, prunes) = (older, Some(choice), prunes || !only_fails(choice));
        }
        capture.cuts.reverse();
    }

    /// `above` is the oldest choice point that the cut would remove.
    fn cut_scope(&self, holders: &[Held], above: Choice) -> CutScope {
        let header = above.header();
        match holders[0].site {
            _ if holders.iter().any(|held| is_condition(above, held)) => {
                if only_fails(above) {
                    CutScope::Other
                } else {
                    CutScope::Else
                }
            }
            Some(site) if site.module != Module::SYSTEM => CutScope::Clause(site),
            Some(_) if self.routines.rescan.contains(&header.alternative) => CutScope::StoredClause,
            _ => CutScope::Other,
        }
    }

    /// Has the running built-in return from the frame `barrier`, leaving the continuation that it has
    /// just captured. If cuts in that have choice points to remove, a `ticket` lets them.
    pub(crate) fn return_from(&mut self, barrier: Barrier, left: &Capture, ticket: Option<Cell>) {
        for &catch in &left.catches {
            self.store.bind::<true>(CatchSlot::Exited.of(catch).addr(), Cell::NIL);
        }
        let kept = left.cuts.first().filter(|cut| cut.prunes).map(|_| left.catches.first());
        let is_own = |choice: Choice| {
            let ChoiceHeader { arity, previous, .. } = choice.header();
            let cut = left.cuts.binary_search_by_key(&previous, |cut| Choice::at_level(cut.level));
            left.catches.binary_search(&choice).is_ok() || (arity == 0 && cut.is_ok())
        };
        while kept.is_none_or(|catch| catch.is_some_and(|&catch| self.b >= catch))
            && self.b.end() > barrier.0
            && only_fails(self.b)
            && is_own(self.b)
        {
            self.pop_choice();
        }
        FrameHeader { parent: self.e, continuation: self.cp } = barrier.1.header();
        if let Some(ticket) = ticket.filter(|_| kept.is_some()) {
            self.push_ticket(ticket);
        }
    }

    /// The choice point goes where the last one was, if the frames since have left room. Otherwise a
    /// loop of shifts would climb the stack.
    fn push_ticket(&mut self, ticket: Cell) {
        const ROOM: usize = 2 * size_of::<ChoiceHeader>() / Cell::SIZE + 2;
        let (newest, waiting) = (self.b.header(), (self.e, self.cp));
        let newer = self.waiting_frames().take_while(|it| it.parent.end() > self.b.end());
        let has_room = newer.take(4).last().is_some_and(|FrameHeader { parent, continuation }| {
            let size = self.database.code.containing(continuation).map(|code| code.widest_frame());
            parent.header().parent.end() < self.b.end()
                && size.is_some_and(|size| {
                    parent.end() >= self.b.end().plus(ROOM + Y::FRAME_HEADER + size)
                })
        });
        if has_room {
            (self.e, self.cp) = (newest.frame, newest.continuation);
        }
        self.set_arguments(0, [ticket]);
        self.push_choice(1, self.routines.disarmed);
        (self.e, self.cp) = waiting;
    }

    /// A summary of what the code of these parts may take for granted about their terms.
    pub(crate) fn fingerprint(&self, parts: &[Part], mut terms: &[Cell]) -> u32 {
        let mut hash = parts.first().map_or(0, |part| FxBuildHasher.hash_one(part));
        for part in parts {
            let (own, rest) = terms.split_at(part.term_count().min(terms.len()));
            terms = rest;
            if let Some(term) = own.first().map(|&term| self.deref(term))
                && !matches!(part.0, Piece::Slot { role: Role::Unbound, .. })
            {
                let functor = self.heap().as_compound(term).map(|node| node.functor);
                hash = FxBuildHasher.hash_one((hash, term.tag() as u8, functor));
            }
        }
        hash as u32
    }
}
