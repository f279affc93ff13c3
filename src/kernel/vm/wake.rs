//! Interrupting a clause to run a goal: the hooks of attributed variables, or a cleanup goal.
//!
//! The live registers go in a term, held by a frame whose continuation resumes the clause.

use super::Vm;
use super::dispatch::Flow;
use super::stack::{Frame, FrameHeader};
use crate::kernel::compile::instruction::{Builtin, units_of};
use crate::kernel::compile::operand::{LinkAddr, X, Y};
use crate::kernel::compile::{CodeAddr, FreshArgs, Linker};
use crate::kernel::database::Link;
use crate::kernel::term::{Cell, Functor, atom};

/// A list of `Register-Term`.
const SAVED: Y = Y::new(0);
/// The goal leaves `true` here to resume at the first exit, and anything else for the second.
const VERDICT: Y = Y::new(1);
const EXITS: [Y; 2] = [Y::new(2), Y::new(3)];

impl Vm {
    /// A list of `Attributes-Value`, one for each attributed variable just bound.
    pub(super) fn take_woken(&mut self) -> Cell {
        let mut list = Cell::NIL;
        while let Some(var) = self.store.woken.pop() {
            let heap = &mut self.store.heap;
            let pair = heap.structure(atom::MINUS, [heap.get(var.plus(2)), Cell::var(var)]);
            list = heap.cons(pair, list);
        }
        list
    }

    /// Runs the woken goals, and then the current instruction, which is a wake point.
    pub(super) fn wake_here(&mut self) {
        let woken = self.take_woken();
        self.interrupt_here(self.routines.wake, &[woken], None);
    }

    /// Leaves the outcome of the current instruction to a predicate of the two terms and a verdict.
    pub(super) fn decide_by_goal(
        &mut self,
        link: LinkAddr,
        [left, right]: [Cell; 2],
        exits: [CodeAddr; 2],
    ) -> Flow {
        let verdict = self.store.heap.new_var();
        self.interrupt_here(link, &[left, right, verdict], Some((verdict, exits)))
    }

    /// Has the current instruction call the program's predicate, not its built-in. Tells whether it can.
    #[cold]
    pub(super) fn call_in_place_of_builtin(&mut self, functor: Functor) -> bool {
        let point = self.database.code.containing(self.p).and_then(|code| code.wake_point(self.p));
        if point.is_none() {
            return false;
        }
        self.fresh_outputs = FreshArgs::NONE;
        let (args, next) = (self.builtin_args, self.p.plus(units_of::<Builtin>()));
        let link = self.database.link(self.context, functor, FreshArgs::NONE);
        self.interrupt_here(link, &args[..functor.arity()], Some((atom::TRUE.into(), [next; 2])));
        true
    }

    /// Calls a predicate before the current instruction, which is a wake point.
    pub(super) fn interrupt_here(
        &mut self,
        link: LinkAddr,
        args: &[Cell],
        fork: Option<(Cell, [CodeAddr; 2])>,
    ) -> Flow {
        let code = self.database.code.containing(self.p);
        let point =
            code.and_then(|code| code.wake_point(self.p)).expect("the compiler recorded it");
        let registers = point.registers.clone();
        self.cp = point.continuation().unwrap_or(self.cp);
        let (verdict, exits) = fork.unwrap_or((atom::TRUE.into(), [self.p; 2]));
        self.suspend(registers.into_iter(), verdict, exits);
        self.enter(link, args)
    }

    /// Calls a predicate of one argument before the code at `entry`, which takes `arity` registers.
    pub(super) fn interrupt_entry(
        &mut self,
        link: LinkAddr,
        arg: Cell,
        entry: CodeAddr,
        arity: usize,
    ) -> Flow {
        self.suspend((0..arity).map(X::new), atom::TRUE.into(), [entry; 2]);
        self.enter(link, &[arg])
    }

    fn enter(&mut self, link: LinkAddr, args: &[Cell]) -> Flow {
        self.set_arguments(0, args.iter().copied());
        self.p = Link::at(link).target();
        Flow::Goto(self.p)
    }

    fn suspend(&mut self, registers: impl Iterator<Item = X>, verdict: Cell, exits: [CodeAddr; 2]) {
        let mut saved = Cell::NIL;
        for register in registers {
            let pair = self
                .store
                .heap
                .structure(atom::MINUS, [Cell::count(register.index()), self.get(register)]);
            saved = self.store.heap.cons(pair, saved);
        }
        let header = FrameHeader { parent: self.e, continuation: self.cp };
        (self.e, self.cp) = (Frame::push(self.stack_top(), 4, header), self.routines.resume);
        self.e.slot(SAVED).set(saved);
        self.e.slot(VERDICT).set(verdict);
        for (slot, exit) in EXITS.into_iter().zip(exits) {
            self.e.slot(slot).set(exit.to_word());
        }
        if self.memory_needs_attention() {
            self.request_poll();
        }
    }

    pub(super) fn resume(&mut self) -> Flow {
        let frame = self.e;
        let mut saved = frame.slot(SAVED).get();
        while let Some([pair, rest]) = self.heap().matching(saved, atom::DOT) {
            let pair = self.heap().node(pair);
            let register = self.heap().args(pair)[0].as_int().unwrap_or_default();
            self.set(X::new(register as usize), self.heap().args(pair)[1]);
            saved = rest;
        }
        let second = self.deref(frame.slot(VERDICT).get()) != atom::TRUE.into();
        FrameHeader { parent: self.e, continuation: self.cp } = frame.header();
        Flow::Goto(CodeAddr::from_word(frame.slot(EXITS[usize::from(second)]).get()))
    }
}
