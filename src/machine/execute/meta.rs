//! Goals that are data: `call/N`, `catch/3`, cleanup, `findall/3`, and stored clauses.

use super::simple;
use crate::compile::instruction::*;
use crate::compile::operand::{LinkAddr, Purpose};
use crate::compile::{FreshArgs, MAX_REGISTER_ARITY, Module, is_control, strip_module, to_body};
use crate::machine::Engine;
use crate::machine::dispatch::{Cpu, Flow, Mode, Semantics};
use crate::machine::exceptions::{CatchSlot, CleanupSlot};
use crate::term::{Cell, Error, Functor, Result, Tag, atom};

const QUALIFIED: Functor = Functor::new(atom::COLON, 2);

simple! {
    Qualify { arg, module }, cpu => {
        let term = cpu.value(arg);
        if term.has(Tag::Structure) && cpu.cell(term.addr()) == QUALIFIED.cell() {
            return Flow::Next;
        }
        cpu.set(arg, Cell::pointing(Tag::Structure, cpu.h));
        cpu.write(QUALIFIED.cell());
        cpu.write(module.0.into());
        cpu.write(term)
    };
    EnterCatch { module }, cpu => {
        let bags = Cell::count(cpu.m.bags.depth());
        cpu.set(CatchSlot::Module.register(), module.0.into());
        cpu.set(CatchSlot::Bags.register(), bags);
        PutVar { to: CatchSlot::Exited.register() }.execute::<MODE>(cpu);
        cpu.m.push_choice_with(cpu.e, cpu.h, CatchSlot::COUNT, cpu.m.fixtures.catch_marker);
        Flow::Next
    };
    ExitCatch {}, cpu => {
        let (exited, newest) = (cpu.m.argument(0), cpu.m.b);
        if cpu.m.is_catch(newest) && CatchSlot::Exited.of(newest) == exited {
            cpu.m.pop_choice();
            return Flow::Next;
        }
        cpu.bind::<MODE>(exited.addr(), Cell::NIL, Flow::Next)
    };
}

impl Semantics for EnterCleanup {
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        m.set_arguments(CleanupSlot::Previous as usize, [m.cleanup.level()]);
        m.push_choice(CleanupSlot::COUNT, m.fixtures.run_cleanup);
        m.cleanup = m.b;
        Ok(Flow::Next)
    }
}

impl Semantics for RunCleanup {
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        let goal = m.take_cleanup();
        m.set_arguments(0, [goal]);
        m.call(m.fixtures.cleanup_and_fail)
    }
}

impl Semantics for Collect {
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        let tail = m.get(self.tail);
        let answers = m.bags.close(&mut m.store.heap, tail)?;
        m.set(self.to, answers);
        m.account();
        Ok(Flow::Next)
    }

    fn context(self, _: &Engine) -> Option<(&'static str, usize)> {
        Some(("findall", 3))
    }
}

impl Semantics for Resolve {
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        m.resolve(self.link)
    }
}

impl Semantics for Scan {
    #[inline]
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        m.start_scan(self.predicate, Purpose::Call)
    }
}

impl Semantics for ScanFor {
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        m.scan_for(self.purpose, self.module)
    }

    fn context(self, _: &Engine) -> Option<(&'static str, usize)> {
        Some(if { self.purpose } == Purpose::Retract { ("retract", 1) } else { ("clause", 2) })
    }
}

impl Semantics for Rescan {
    #[inline]
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        m.continue_scan(self.purpose)
    }
}

impl Semantics for CallGoal {
    #[inline]
    fn complete(self, m: &mut Engine) -> Result<Flow> {
        let extra = usize::from(self.arity) - 1;
        let (module, closure) = strip_module(m.heap(), self.module, m.argument(0))?;
        let held = m.callable_arg(closure)?;
        if held.arity() + extra > Functor::MAX_ARITY {
            return Err(Error::Representation("max_arity"));
        }
        let functor = Functor::new(held.name(), held.arity() + extra);
        if is_control(functor)
            || functor == QUALIFIED
            || held == QUALIFIED
            || functor.arity() > MAX_REGISTER_ARITY
        {
            return m.call_whole_goal(module, closure, extra);
        }
        // The extra arguments move up or down, to follow the closure's own.
        m.x.copy_within(1..=extra, held.arity());
        if let Some(node) = m.heap().as_compound(closure) {
            for position in 0..node.arity() {
                m.set_arguments(position, [m.heap().args(node)[position]]);
            }
        }
        m.call_by_name(module, functor, self.fresh.after_closure(held.arity()))
    }

    fn context(self, _: &Engine) -> Option<(&'static str, usize)> {
        Some(("call", self.arity.into()))
    }
}

impl Engine {
    /// Calls a goal that does not go in the registers: a control construct, or a very wide one.
    #[cold]
    fn call_whole_goal(&mut self, module: Module, closure: Cell, extra: usize) -> Result<Flow> {
        if let Some([prefix, _]) = self.heap().matching(closure, atom::COLON) {
            return Err(self.type_error("atom", prefix));
        }
        let mut goal = closure;
        if let Some((held, args)) = self.heap().as_callable(closure).filter(|_| extra > 0) {
            let args: Vec<_> = args
                .iter()
                .copied()
                .chain((1..=extra).map(|position| self.argument(position)))
                .collect();
            goal = self.store.heap.compound(held.name(), &args)?;
        }
        match self.callable_arg(goal)? {
            functor if functor.arity() > MAX_REGISTER_ARITY => {
                self.set_arguments(0, [goal]);
                self.call_by_name(module, functor, FreshArgs::NONE)
            }
            _ => {
                let body = to_body(&mut self.store.heap, goal)?;
                self.interpret(body, module, self.b.level())
            }
        }
    }

    /// Runs a body without compiling it. A cut in it returns to `level`.
    pub(in crate::machine) fn interpret(
        &mut self,
        body: Cell,
        module: Module,
        level: Cell,
    ) -> Result<Flow> {
        self.set_arguments(0, [body, module.0.into(), level]);
        self.call(self.fixtures.interpret)
    }

    /// Calls a predicate whose arguments are in place.
    #[inline]
    pub(in crate::machine) fn call_by_name(
        &mut self,
        module: Module,
        functor: Functor,
        fresh: FreshArgs,
    ) -> Result<Flow> {
        match self.link_by_name(module, functor, fresh) {
            Some(link) => self.call(link),
            None => self.unknown_procedure(module, functor),
        }
    }

    /// Makes no entry for a name that means nothing, since a program can think up any number.
    #[inline]
    fn link_by_name(
        &mut self,
        module: Module,
        functor: Functor,
        fresh: FreshArgs,
    ) -> Option<LinkAddr> {
        let entry = match self.database.find(module, functor) {
            Some(entry) => entry,
            None => {
                self.lookup(module, functor)?;
                self.database.entry(module, functor)
            }
        };
        Some(self.database.link_to(entry, fresh, false))
    }
}
