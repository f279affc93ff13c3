//! Capturing a continuation, which is what remains to be done after a goal, and resuming it.
//!
//! A continuation is the frames above a [`Barrier`]: a frame, or a *delimiter*, which is a choice
//! point that no capture may cross. The frames leave as [`Part`]s and their live slots as terms,
//! for the caller to keep. Choice points stay behind. So a resumption sets up each `catch/3` again,
//! and gives a new value to each *level*, the choice point to which a cut will return.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Vm;
use super::exceptions::CatchSlot;
use super::host::Request;
use super::stack::{Choice, ChoiceHeader, Frame, FrameHeader, StackCell};
use crate::kernel::compile::instruction::{self, Branch, Opcode, Save, units_of};
use crate::kernel::compile::operand::Y;
use crate::kernel::compile::{
    Assembly, CodeAddr, FUSIONS, FreshArgs, Linker, Module, Site, WAKE_FLAG, with_instructions,
};
use crate::kernel::term::{Addr, Atom, Cell, Error, Functor, Result};
use crate::kernel::unify::TrailEntry;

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
    /// To where they would have, if the choice point with this ticket of [`Vm::return_from`] still
    /// exists and nothing newer is in the way. Otherwise, to the resumption.
    Original(Cell),
    /// To the resumption. The function gets each level as it was and as it will be.
    New(&'a mut dyn FnMut(Cell, Cell) -> Option<Witness>),
}

/// The alternative of a choice point, which calls a predicate unless a cut removes it first.
#[derive(Clone, Copy)]
pub(crate) struct Witness(CodeAddr);

/// What a resumption must set up at one level.
enum Need {
    /// A `catch/3` with this caller, these terms and this variable for its exit.
    Catch(FrameHeader, [Cell; 3], Cell),
    Level(StackCell, Role),
}

/// The first instruction at `addr`, which may begin a fused run.
fn opcode_at(addr: CodeAddr) -> usize {
    // SAFETY: callers pass the start of an instruction, in code that the stack keeps.
    let opcode = usize::from(unsafe { addr.pointer::<u16>().read() } % WAKE_FLAG);
    opcode.checked_sub(Opcode::COUNT).map_or(opcode, |run| FUSIONS[run][0].opcode as usize)
}

/// The opcodes and the addresses of the instructions of a clause, from `start` on.
fn instructions(start: CodeAddr) -> impl Iterator<Item = (usize, CodeAddr)> {
    macro_rules! lengths {
        ($($(#[$doc:meta])* $name:ident { $($operands:tt)* })*) => {
            [$(units_of::<instruction::$name>(),)*]
        };
    }
    const UNITS: [usize; Opcode::COUNT] = with_instructions!(lengths);
    let mut next = start;
    std::iter::repeat_with(move || {
        let (opcode, at) = (opcode_at(next), next);
        next = at.plus(UNITS[opcode]);
        (opcode, at)
    })
}

/// # Safety
/// `addr` must be that of an instruction of this type.
unsafe fn operands<I>(addr: CodeAddr) -> I {
    unsafe { addr.plus(1).pointer::<I>().read_unaligned() }
}

/// Does backtracking to this choice point do no more than fail?
fn only_fails(choice: Choice) -> bool {
    use Opcode::{Deallocate, Fail, Load, LoadResult, Move, Pop};
    let harmless = [Pop, Load, LoadResult, Move, Deallocate].map(|opcode| opcode as usize);
    let mut opcodes = instructions(choice.header().alternative).map(|(opcode, _)| opcode);
    opcodes.find(|opcode| !harmless.contains(opcode)) == Some(Fail as usize)
}

/// Is this the choice point of a condition, whose own level the slot holds?
fn is_condition(choice: Choice, held: &Held) -> bool {
    let (header, is_held) = (choice.header(), |slot: StackCell| slot.addr() == held.slot.addr());
    if header.frame != held.frame {
        return false;
    }
    // Only a branch of the same clause can have been pushed before the slot was filled.
    let mut is_older = false;
    held.frame.each_live_slot(header.continuation, |slot| is_older |= is_held(slot));
    let start = header.continuation.pointer::<u16>().wrapping_sub(units_of::<Branch>());
    if is_older || opcode_at(CodeAddr::of(start)) != Opcode::Branch as usize {
        return false;
    }
    let body = instructions(header.continuation).take_while(|&(_, at)| at < held.resume_at);
    let saves = body.filter(|&(opcode, _)| opcode == Opcode::Save as usize);
    // SAFETY: the opcodes have been looked at.
    let mut saves = saves.map(|(_, at)| unsafe { operands::<Save>(at) });
    let level = unsafe { operands::<Branch>(CodeAddr::of(start)) }.level;
    saves.find(|save| is_held(held.frame.slot(save.to))).is_some_and(|save| level == { save.from })
}

/// Delimiters.
impl Vm {
    /// Makes the newest choice point a delimiter. Until [`Self::pop_delimiter`], no goal of the
    /// program may run without it.
    #[inline]
    pub(crate) fn push_delimiter(&mut self) {
        self.delimiters.push(self.b);
    }

    #[inline]
    pub(crate) fn pop_delimiter(&mut self) {
        self.delimiters.pop();
    }

    pub(super) fn drop_delimiters_above(&mut self, choice: Choice) {
        while self.delimiters.pop_if(|delimiter| *delimiter > choice).is_some() {
            self.ask(Request::Unwound);
        }
    }

    #[inline]
    pub(crate) fn delimiter_count(&self) -> usize {
        self.delimiters.len()
    }

    /// The first argument saved in a delimiter, counting those from the outermost.
    #[inline]
    pub(crate) fn delimiter_argument(&self, depth: usize) -> Cell {
        self.delimiters.get(depth).map_or(Cell::NIL, |choice| self.deref(choice.argument(0).get()))
    }

    /// The innermost delimiter, or else the first choice point of the query.
    #[inline]
    fn delimiter(&self) -> Choice {
        self.delimiters.last().copied().unwrap_or_else(|| self.query.base())
    }

    pub(crate) fn delimiter_level(&self) -> Cell {
        self.delimiter().level()
    }

    /// The level of the newest choice point.
    pub(crate) fn level(&self) -> Cell {
        self.b.level()
    }

    /// Removes the choice points above the innermost delimiter, unless one holds a cleanup goal.
    #[inline]
    pub(crate) fn cut_to_delimiter(&mut self) -> bool {
        let is_free = self.cleanup < self.delimiter();
        if is_free {
            self.cut_to(self.delimiter());
        }
        is_free
    }

    /// Removes the newest choice point, if it is the innermost delimiter.
    #[inline]
    pub(crate) fn remove_delimiter_choice(&mut self) {
        if self.delimiters.last() == Some(&self.b) {
            self.pop_choice();
        }
    }

    /// Every term that a choice point has saved.
    pub(crate) fn saved_arguments(&self) -> impl Iterator<Item = Cell> {
        let arguments = |choice: Choice| {
            (0..choice.header().arity).map(move |position| choice.argument(position).get())
        };
        self.choices().flat_map(arguments).map(|cell| self.deref(cell))
    }

    /// Changes a global variable that holds a small integer, as if that had been done just after the
    /// choice point at `level` was pushed. So only backtracking to that one undoes it.
    pub(crate) fn amend_global(
        &mut self,
        name: Atom,
        level: Cell,
        mut amend: impl FnMut(Cell) -> u32,
    ) {
        let newer = || self.choices().take_while(|&choice| choice > Choice::at_level(level));
        let (newer, cell) = (newer().collect::<Vec<_>>(), self.globals.get(&name));
        let (Some(oldest), Some(cell)) = (newer.last(), cell.map(|pair| pair.addr())) else {
            return;
        };
        let (mark, mut amend) = (oldest.header().trail, |old| Cell::int(amend(old).into()));
        let (trail, now) = (&mut self.store.trail, self.store.heap.get(cell));
        let (entries, mut first): (Vec<_>, _) = (trail.entries(mark, trail.mark()).collect(), None);
        trail.truncate(mark);
        for entry in entries.into_iter().rev() {
            trail.push_entry(match entry {
                TrailEntry::Assignment(addr, old) if addr == cell => {
                    first.get_or_insert(old);
                    TrailEntry::Assignment(addr, amend(old))
                }
                other => other,
            });
        }
        self.store.backdate_assignment(mark, cell, first.unwrap_or(now));
        self.store.overwrite(cell, amend(now));
        newer.iter().for_each(|choice| choice.edit(|header| header.trail = header.trail.plus(2)));
    }
}

/// Capturing.
impl Vm {
    /// The frames that wait for the running built-in, innermost first, each with where it resumes.
    fn waiting_frames(&self) -> impl Iterator<Item = FrameHeader> + use<> {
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
    fn require_sole_goal(&self) -> Result<()> {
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
        let kept = left.cuts.first().filter(|cut| cut.prunes).map(|_| left.catches.iter().min());
        let is_own = |choice: Choice| {
            let is_above = |cut: &PendingCut| cut.level == choice.header().previous.level();
            left.catches.contains(&choice)
                || (choice.header().arity == 0 && left.cuts.iter().any(is_above))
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

/// An integer in a slot, which may be a level.
struct Held {
    level: Choice,
    /// Its position among the parts.
    part: usize,
    frame: Frame,
    resume_at: CodeAddr,
    slot: StackCell,
    site: Option<Site>,
}

/// Resuming.
impl Vm {
    /// For [`Cuts::New`] the predicate has no arguments and must fail. For [`Self::push_witness`] it has one.
    pub(crate) fn new_witness(&mut self, module: Module, predicate: Functor) -> Witness {
        let link = self.database.link(module, predicate, FreshArgs::NONE);
        let pop = match predicate.arity() {
            0 => instruction::Pop {}.into(),
            _ => instruction::Trust {}.into(),
        };
        Witness(self.install(Assembly::of([pop, instruction::Execute { link }.into()])))
    }

    /// Has a failure call the predicate, before the frames that have just been resumed go on.
    pub(crate) fn push_witness(&mut self, witness: Witness, argument: Cell) {
        self.set_arguments(0, [argument]);
        self.push_choice(1, witness.0);
    }

    /// Has the running built-in, which must be the only goal of its clause, return into whole frames
    /// of a continuation. `terms` stand for those that were captured with them.
    #[inline]
    pub(crate) fn resume_frames(
        &mut self,
        parts: &[Part],
        terms: &[Cell],
        cuts: Cuts,
    ) -> Result<()> {
        self.require_sole_goal()?;
        self.heap().ensure_room(size_of_val(terms))?;
        let original = match cuts {
            Cuts::Original(ticket) => self.redeem(ticket, parts, terms),
            _ => None,
        };
        let (mut top, mut needs) = (self.stack_top(), Vec::new());
        let (mut parts, mut terms) = (parts.iter(), terms.iter());
        while let Some(&Part(Piece::Frame { resume_at, size })) = parts.next() {
            if top > self.stack_trigger {
                return Err(Error::OUT_OF_MEMORY);
            }
            let caller = FrameHeader { parent: self.e, continuation: self.cp };
            let (frame, first_need) = (Frame::push(top, size.into(), caller), needs.len());
            (self.e, self.cp, top) = (frame, resume_at, frame.end());
            let heap = &mut self.store.heap;
            frame.each_live_slot(resume_at, |mut slot| {
                let term = terms.next().map_or(Cell::NIL, |&term| heap.deref(term));
                let Some(&Part(Piece::Slot { role, is_reference })) = parts.next() else {
                    let rest =
                        CATCH_TERMS.map(|_| terms.next().map_or(Cell::NIL, |&it| heap.deref(it)));
                    slot.set(heap.new_var());
                    return needs.push((term.bits(), Need::Catch(caller, rest, slot.get())));
                };
                if is_reference && !term.is_var() {
                    slot.set(heap.new_var());
                    slot = StackCell::at(slot.get().addr());
                }
                slot.set(term);
                if let Role::Level | Role::BranchLevel = role {
                    needs.push((term.bits(), Need::Level(slot, role)));
                }
            });
            if needs.len() > first_need {
                // What lies where the frame's own branch would must not pass for that.
                let bottom = Choice::bottom(&self.stack);
                let gap = Choice::of_branch(frame, bottom);
                gap.edit(|header| header.previous = bottom);
                top = gap.end();
            }
        }
        if needs.is_empty() { Ok(()) } else { self.renew_choices(needs, cuts, original) }
    }

    /// The levels up to `original` stay as they were.
    #[inline(never)]
    fn renew_choices(
        &mut self,
        mut needs: Vec<(u64, Need)>,
        mut cuts: Cuts,
        original: Option<Choice>,
    ) -> Result<()> {
        needs.retain(|&(level, _)| original.is_none_or(|last| level > last.level().bits()));
        needs.sort_by_key(|(level, need)| (*level, matches!(need, Need::Level(..))));
        for group in needs.chunk_by(|left, right| left.0 == right.0) {
            if self.stack_top() > self.stack_trigger {
                return Err(Error::OUT_OF_MEMORY);
            }
            let mut alternative = None;
            for (_, need) in group {
                match (need, &cuts) {
                    (&Need::Catch(caller, terms, exited), _) => {
                        self.push_catch(caller, terms, exited)
                    }
                    (&Need::Level(slot, Role::Level), &Cuts::To(level)) => slot.set(level),
                    (&Need::Level(slot, role), _) => {
                        slot.set(self.b.level());
                        let branch = (role == Role::BranchLevel).then_some(self.routines.disarmed);
                        alternative = alternative.or(branch);
                    }
                }
            }
            if let Cuts::New(witness) = &mut cuts {
                let witness = witness(Cell::from_bits(group[0].0), self.b.level());
                alternative = witness.map(|witness| witness.0).or(alternative);
            }
            if let Some(alternative) = alternative {
                self.push_branch(self.e, self.heap().top(), alternative);
            }
        }
        Ok(())
    }

    fn push_catch(&mut self, caller: FrameHeader, terms: [Cell; 3], exited: Cell) {
        self.set_arguments(0, [Cell::NIL]);
        self.set(CatchSlot::Bags.register(), Cell::count(self.bags.depth()));
        self.set(CatchSlot::Exited.register(), exited);
        CATCH_TERMS.iter().zip(terms).for_each(|(slot, term)| self.set(slot.register(), term));
        self.push_choice(CatchSlot::COUNT, self.routines.catch_marker);
        self.b.edit(|it| (it.frame, it.continuation) = (caller.parent, caller.continuation));
    }

    /// The newest level that may stay as it was. None inside a `catch/3` may, which is set up anew.
    #[inline(never)]
    fn redeem(&mut self, ticket: Cell, parts: &[Part], terms: &[Cell]) -> Option<Choice> {
        let (mut levels, mut first_catch, mut position) = (Vec::new(), u64::MAX, 0);
        for part in parts {
            let level = terms.get(position).filter(|_| part.holds_level());
            match (level.map(|&level| self.deref(level).bits()), part.0) {
                (Some(level), Piece::Catch) => first_catch = first_catch.min(level),
                (level, _) => levels.extend(level),
            }
            position += part.term_count();
        }
        levels.retain(|&level| level < first_catch);
        levels.sort_unstable();
        levels.dedup();
        let (lowest, highest) = (*levels.first()?, *levels.last()?);
        let is_ticket = |choice: Choice| {
            let header = choice.header();
            (header.arity, header.alternative) == (1, self.routines.disarmed)
                && choice.argument(0).get() == ticket
        };
        let (mut found, mut oldest_cut) = (None, self.b);
        for choice in self.choices().take_while(|choice| choice.level().bits() >= lowest) {
            if found.is_none() && self.is_catch(choice) {
                return None;
            }
            found = found.or(is_ticket(choice).then_some(choice));
            levels.pop_if(|level| found.is_some() && *level == choice.level().bits());
            oldest_cut = if levels.is_empty() { oldest_cut } else { choice };
        }
        let found = found.filter(|_| levels.is_empty())?;
        let is_crossed = self.delimiter().level().bits() > lowest
            || self.bags.stack_tops.last().is_some_and(|&opened| opened >= found.end());
        // A frame that has run since may hold a level that the cuts would take away.
        let (mut is_held, doomed) = (false, lowest + 1..=self.b.level().bits());
        for FrameHeader { parent: frame, continuation } in self.waiting_frames() {
            frame.each_live_slot(continuation, |slot| {
                let term = self.deref(slot.get());
                is_held |= term.as_int().is_some() && doomed.contains(&term.bits());
            });
            if frame.end() < oldest_cut.end() {
                break;
            }
        }
        if is_crossed || is_held {
            return None;
        } else if found == self.b {
            self.pop_choice();
        }
        Some(Choice::at_level(Cell::from_bits(highest)))
    }

    /// The choice point that the current clause pushed for a branch, when `below` was the newest.
    pub(super) fn branch_above(&self, below: Choice) -> Option<Choice> {
        // In a resumed frame it may lie elsewhere.
        let own =
            Some(Choice::of_branch(self.e, below)).filter(|own| own.header().previous == below);
        own.or_else(|| self.choices().find(|choice| choice.header().previous <= below))
    }
}
