//! Putting captured frames back on the stack, with the choice points that they need.

use super::{CATCH_TERMS, Cuts, Part, Piece, Role, Witness};
use crate::kernel::compile::{Assembly, FreshArgs, Linker, Module, instruction};
use crate::kernel::term::{Cell, Error, Functor, Result};
use crate::kernel::vm::Vm;
use crate::kernel::vm::exceptions::CatchSlot;
use crate::kernel::vm::stack::{Choice, Frame, FrameHeader, StackCell};

/// What a resumption must set up at one level.
enum Need {
    /// A `catch/3` with this caller, these terms and this variable for its exit.
    Catch(FrameHeader, [Cell; 3], Cell),
    Level(StackCell, Role),
}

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
    pub(in crate::kernel::vm) fn branch_above(&self, below: Choice) -> Option<Choice> {
        // In a resumed frame it may lie elsewhere.
        let own =
            Some(Choice::of_branch(self.e, below)).filter(|own| own.header().previous == below);
        own.or_else(|| self.choices().find(|choice| choice.header().previous <= below))
    }
}
