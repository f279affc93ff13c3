//! Copying a continuation off the stack, and resuming it.
//!
//! A *delimiter* is a choice point, and a continuation is the frames above the innermost one. The
//! lowest of those must end by failing. The live slots leave as terms, for the caller to keep.
//! Choice points stay behind, with two exceptions: a `catch/3` is set up again, and each level
//! that a slot holds gets a new choice point, so that a cut prunes only what followed the resumption.

use super::Vm;
use super::exceptions::CatchSlot;
use super::host::Request;
use super::stack::{Choice, Frame, FrameHeader, StackCell};
use crate::kernel::compile::instruction::{Builtin, Opcode, units_of};
use crate::kernel::compile::{CodeAddr, Module, Site};
use crate::kernel::term::{Cell, Error, Result, atom};

pub(super) struct Delimiter {
    choice: Choice,
    /// The number of `findall/3` calls that were running.
    bags: usize,
}

/// What lies between the delimiter and here that needs all the solutions of the current goal now.
#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    /// An else-branch would take the suspension for a failure.
    Negation,
    Aggregation,
    Cleanup,
    /// A goal has interrupted a clause.
    Coroutine,
}

struct SavedFrame {
    resume_at: CodeAddr,
    slots: usize,
}

struct SavedSlot {
    /// The code may follow a reference without testing for one, and may rely on there being none.
    is_reference: bool,
    /// The position among the choice points of the one above the level that it held.
    level: Option<u32>,
}

enum SavedChoice {
    Level,
    /// A `catch/3`, called from the frame at this position. Its arguments follow the slots' terms.
    Catch(usize),
}

const CATCH_TERMS: [CatchSlot; 4] =
    [CatchSlot::Catcher, CatchSlot::Recovery, CatchSlot::Module, CatchSlot::Exited];

/// Each part is listed from the bottom of the stack up.
pub(crate) struct Continuation {
    frames: Box<[SavedFrame]>,
    slots: Box<[SavedSlot]>,
    choices: Box<[SavedChoice]>,
}

impl Continuation {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.slots) + size_of_val(&*self.choices)
    }

    /// The code that must be kept for as long as it may be resumed.
    pub(crate) fn code(&self) -> impl Iterator<Item = CodeAddr> {
        self.frames.iter().map(|frame| frame.resume_at)
    }
}

impl Vm {
    /// Makes the newest choice point a delimiter. Only a throw or the query's end may remove it
    /// before [`Self::pop_delimiter`].
    #[inline]
    pub(crate) fn push_delimiter(&mut self) {
        self.delimiters.push(Delimiter { choice: self.b, bags: self.bags.depth() });
    }

    #[inline]
    pub(crate) fn pop_delimiter(&mut self) {
        self.delimiters.pop();
    }

    pub(super) fn drop_delimiters_above(&mut self, choice: Choice) {
        while self.delimiters.pop_if(|delimiter| delimiter.choice > choice).is_some() {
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
        self.delimiters[depth].choice.argument(0).get()
    }

    /// Removes the choice points above the innermost delimiter. None may hold a cleanup goal.
    #[inline]
    pub(crate) fn cut_to_delimiter(&mut self) {
        let choice = self.delimiters.last().expect("there is a delimiter").choice;
        assert!(self.cleanup < choice);
        self.cut_to(choice);
    }

    /// The choice point that the current clause pushed for a branch, when `below` was the newest.
    pub(super) fn branch_above(&self, below: Choice) -> Option<Choice> {
        // A resumed continuation has other choice points, which must be searched.
        let own = self.delimiters.is_empty().then(|| Choice::of_branch(self.e, below));
        own.or_else(|| self.choices().find(|choice| choice.header().previous <= below))
    }

    /// Every term that a choice point has saved.
    pub(crate) fn saved_arguments(&self) -> impl Iterator<Item = Cell> {
        let arguments = |choice: Choice| {
            (0..choice.header().arity).map(move |position| choice.argument(position).get())
        };
        self.choices().flat_map(arguments).map(|cell| self.deref(cell))
    }

    /// Only in a clause that has no frame and no other goal do `e` and `cp` say all that remains.
    fn assert_sole_goal(&self) {
        // SAFETY: the current instruction is a built-in, which is never the last of its code.
        let next = unsafe { self.p.plus(units_of::<Builtin>()).pointer::<u16>().read() };
        assert!(next == Opcode::Proceed as u16, "the built-in is the only goal of its clause");
    }

    /// Copies what remains to be done after the running built-in, and adds its terms to `terms`.
    /// No frame may belong to a module that `aggregates`.
    pub(crate) fn capture(
        &self,
        terms: &mut Vec<Cell>,
        aggregates: impl Fn(Module) -> bool,
    ) -> std::result::Result<Continuation, Obstacle> {
        self.assert_sole_goal();
        let &Delimiter { choice: base, bags } =
            self.delimiters.last().expect("there is a delimiter");
        if self.bags.depth() > bags {
            return Err(Obstacle::Aggregation);
        }
        let (mut chain, mut frames, mut denials) = (Vec::new(), Vec::new(), Vec::new());
        // The oldest choice point that may matter.
        let mut oldest = self.b;
        let (mut frame, mut resume_at) = (self.e, self.cp);
        while frame.end() > base.end() {
            if resume_at == self.fixtures.resume {
                return Err(Obstacle::Coroutine);
            }
            let code = self.database.code.containing(resume_at).expect("a frame keeps its code");
            let site = code.site(resume_at);
            if code.is_denial
                || site.is_some_and(|site| self.interprets_denial(site, frame, resume_at))
            {
                denials.push(frame);
            }
            match site {
                Some(site) if aggregates(site.module) => return Err(Obstacle::Aggregation),
                Some(_) => {}
                // The code of `catch/3` belongs to no clause.
                None => oldest = base,
            }
            chain.push(frame);
            frames.push(SavedFrame { resume_at, slots: code.widest_frame() });
            FrameHeader { parent: frame, continuation: resume_at } = frame.header();
        }
        if self.cleanup > base {
            return Err(Obstacle::Cleanup);
        }
        chain.reverse();
        frames.reverse();

        let (first, mut slots, mut levels) = (terms.len(), Vec::new(), Vec::new());
        for (frame, saved) in chain.iter().zip(&frames) {
            let first_level = levels.len();
            frame.each_live_slot(saved.resume_at, |slot| {
                let term = self.deref(slot.get());
                let level = term.as_int().map(|_| Choice::at_level(term));
                if let Some(level) = level.filter(|level| (base..=self.b).contains(level)) {
                    levels.push((level, slots.len()));
                    oldest = oldest.min(level);
                }
                slots.push(SavedSlot { is_reference: slot.get().is_var(), level: None });
                terms.push(term);
            });
            // The cut would remove a choice point that is older than the frame.
            if denials.pop_if(|denial| *denial == *frame).is_some()
                && let Some(older) = self.choices().find(|choice| choice.end() < frame.end())
                && levels[first_level..].iter().any(|&(level, _)| level < older)
            {
                return Err(Obstacle::Negation);
            }
        }
        levels.sort_unstable();

        let mut standing: Vec<_> = self.choices().take_while(|&choice| choice >= oldest).collect();
        let mut choices = Vec::new();
        while let Some(choice) = standing.pop() {
            let header = choice.header();
            if choice > oldest && self.is_else_branch(header.alternative) {
                return Err(Obstacle::Negation);
            } else if self.is_catch(choice)
                && self.deref(CatchSlot::Exited.of(choice)).is_var()
                && let Ok(caller) = chain.binary_search(&header.frame)
            {
                choices.push(SavedChoice::Catch(caller));
                terms.extend(CATCH_TERMS.map(|slot| self.deref(slot.of(choice))));
            }
            // A level looks like any integer, but for being the very address of a choice point.
            let held = &levels[levels.partition_point(|&(level, _)| level < choice)..];
            let held = &held[..held.partition_point(|&(level, _)| level == choice)];
            for &(_, slot) in held {
                (slots[slot].level, terms[first + slot]) = (Some(choices.len() as u32), Cell::NIL);
            }
            if !held.is_empty() {
                choices.push(SavedChoice::Level);
            }
        }
        Ok(Continuation { frames: frames.into(), slots: slots.into(), choices: choices.into() })
    }

    /// Is this a frame of the interpreter, whose remaining goals end in `!, fail`?
    fn interprets_denial(&self, site: Site, frame: Frame, resume_at: CodeAddr) -> bool {
        let mut denies = false;
        if (site.module, site.functor) == self.linked_name(self.fixtures.interpret) {
            frame.each_live_slot(resume_at, |slot| {
                let (mut before, mut last) = (Cell::NIL, slot.get());
                while let Some([first, rest]) = self.heap().matching(last, atom::COMMA) {
                    (before, last) = (first, rest);
                }
                denies |= self.deref(before) == atom::CUT.into()
                    && matches!(self.deref(last).as_atom(), Some(atom::FAIL | atom::FALSE));
            });
        }
        denies
    }

    fn is_else_branch(&self, alternative: CodeAddr) -> bool {
        self.database.code.containing(alternative).is_some_and(|code| code.is_else(alternative))
    }

    /// Has the running built-in return into a continuation, given copies of its terms.
    #[inline]
    pub(crate) fn reinstate(&mut self, continuation: &Continuation, terms: &[Cell]) -> Result<()> {
        self.assert_sole_goal();
        let (values, catch_terms) = terms.split_at(continuation.slots.len());
        self.heap().ensure_room(size_of_val(values))?;
        let mut slots = continuation.slots.iter().zip(values);
        let (mut chain, mut levels) = (Vec::new(), Vec::new());
        for saved in &continuation.frames {
            if self.stack_top() > self.stack_trigger {
                return Err(Error::OUT_OF_MEMORY);
            }
            let header = FrameHeader { parent: self.e, continuation: self.cp };
            let frame = Frame::push(self.stack_top(), saved.slots, header);
            (self.e, self.cp) = (frame, saved.resume_at);
            frame.each_live_slot(saved.resume_at, |mut slot| {
                let (saved, &term) = slots.next().expect("the same slots are live");
                let term = self.deref(term);
                if saved.is_reference && !term.is_var() {
                    let home = self.store.heap.new_var();
                    slot.set(home);
                    slot = StackCell::at(home.addr());
                }
                slot.set(term);
                levels.extend(saved.level.map(|position| (position as usize, slot)));
            });
            if !continuation.choices.is_empty() {
                chain.push((frame, saved.resume_at));
            }
        }

        let (mut catch_terms, mut below) = (catch_terms.iter(), Vec::new());
        for choice in &continuation.choices {
            if self.stack_top() > self.stack_trigger {
                return Err(Error::OUT_OF_MEMORY);
            }
            below.push(self.b);
            let &SavedChoice::Catch(caller) = choice else {
                self.push_choice(0, self.fixtures.disarmed);
                continue;
            };
            self.set_arguments(0, [Cell::NIL]);
            self.set(CatchSlot::Bags.register(), Cell::count(self.bags.depth()));
            for (slot, &term) in CATCH_TERMS.into_iter().zip(&mut catch_terms) {
                self.set(slot.register(), self.deref(term));
            }
            self.push_choice(CatchSlot::COUNT, self.fixtures.catch_marker);
            self.b.edit(|header| (header.frame, header.continuation) = chain[caller]);
        }
        levels.into_iter().for_each(|(position, slot)| slot.set(below[position].level()));
        Ok(())
    }
}
