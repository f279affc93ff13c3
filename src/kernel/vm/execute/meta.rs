//! Goals that are data: `call/N`, `catch/3`, cleanup, `findall/3`, and stored clauses.

use super::simple;
use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{LinkAddr, Purpose, X};
use crate::kernel::compile::{
    Control, FreshArgs, MAX_REGISTER_ARITY, Module, is_control, strip_module, to_body,
};
use crate::kernel::term::{Cell, Error, Functor, Result, Tag, atom};
use crate::kernel::vm::Vm;
use crate::kernel::vm::dispatch::{Cpu, Flow, Mode, Semantics};
use crate::kernel::vm::exceptions::{CatchSlot, CleanupSlot};
use crate::kernel::vm::host::Request;

const QUALIFIED: Functor = Functor::new(atom::COLON, 2);

simple! {
    EnterCatch { module }, cpu => {
        let bags = Cell::count(cpu.m.bags.depth());
        cpu.set(CatchSlot::Module.register(), module.0.into());
        cpu.set(CatchSlot::Bags.register(), bags);
        PutVar { to: CatchSlot::Exited.register() }.execute::<MODE>(cpu);
        cpu.m.push_choice_with(cpu.e, cpu.h, CatchSlot::COUNT, cpu.m.routines.catch_marker);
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

impl Semantics for Qualify {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let term = cpu.value(self.arg);
        if cpu.functor_of(term) == Some(QUALIFIED) {
            let inner = cpu.m.deref(cpu.cell(term.untagged(Tag::Structure).plus(2)));
            return if cpu.functor_of(inner) == Some(QUALIFIED) { Flow::Slow } else { Flow::Next };
        }
        cpu.set(self.arg, Cell::pointing(Tag::Structure, cpu.h));
        cpu.write(QUALIFIED.cell());
        cpu.write(self.module.0.into());
        cpu.write(term)
    }

    /// Of several modules, the innermost counts.
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let term = m.deref(m.get(self.arg));
        if let Ok((module, rest)) = strip_module(m.heap(), self.module, term)
            && rest != term
        {
            let qualified = m.store.heap.structure(atom::COLON, [module.0.into(), rest]);
            m.set(self.arg, qualified);
        }
        Ok(Flow::Next)
    }
}

impl Semantics for EnterCleanup {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.set_arguments(CleanupSlot::Previous as usize, [m.cleanup.level()]);
        m.push_choice(CleanupSlot::COUNT, m.routines.run_cleanup);
        m.cleanup = m.b;
        Ok(Flow::Next)
    }
}

impl Semantics for RunCleanup {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let goal = m.take_cleanup();
        m.set_arguments(0, [goal]);
        m.call(m.routines.cleanup_and_fail)
    }
}

impl Semantics for Collect {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let (tail, start) = (m.get(self.tail), m.heap().top());
        let answers = m.bags.close(&mut m.store.heap, tail)?;
        m.log_copies(start);
        m.set(self.to, answers);
        m.check_memory()?;
        Ok(Flow::Next)
    }
}

impl Semantics for Resolve {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        Ok(m.ask(Request::Resolve(self.link)))
    }
}

impl Semantics for Scan {
    #[inline]
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.database.count_call(self.predicate);
        m.start_scan(self.predicate, Purpose::Call)
    }
}

impl Semantics for ScanFor {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.scan_for(self.purpose, self.module)
    }
}

impl Semantics for Rescan {
    #[inline]
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.continue_scan(self.purpose)
    }
}

/// The links that `call/N` has used lately. A link stays right whatever happens to its predicate.
pub(in crate::kernel::vm) struct CallCache([Option<(Callee, LinkAddr)>; 256]);

pub(in crate::kernel::vm) type Callee = (Module, Functor, FreshArgs);

impl Default for CallCache {
    fn default() -> Self {
        Self([None; _])
    }
}

impl CallCache {
    #[inline(always)]
    fn entry(&mut self, (module, functor, fresh): Callee) -> &mut Option<(Callee, LinkAddr)> {
        let hash =
            functor.name().index() + 37 * functor.arity() + 9 * fresh.bits() + 5 * module.0.index();
        &mut self.0[hash % self.0.len()]
    }
}

impl Vm {
    /// Puts the closure's arguments in front of the `extra` ones, which follow it in the registers.
    #[inline(always)]
    fn spread_arguments(&mut self, closure: Cell, held: usize, extra: usize) {
        let mut shift =
            |index: usize| self.set(X::wrapping(held + index), self.get(X::wrapping(1 + index)));
        match held {
            0 => (0..extra).for_each(shift),
            1 => {}
            _ => (0..extra).rev().for_each(&mut shift),
        }
        if held > 0 {
            let args = self.heap().node(closure).args;
            (0..held)
                .for_each(|index| self.set(X::wrapping(index), self.heap().get(args.plus(index))));
        }
    }
}

impl Cpu<'_> {
    /// Of an atom or a structure.
    #[inline(always)]
    fn functor_of(&self, term: Cell) -> Option<Functor> {
        if term.has(Tag::Structure) {
            return Some(Functor::from_cell(self.cell(term.untagged(Tag::Structure))));
        }
        term.as_atom().map(|name| Functor::new(name, 0))
    }
}

impl Semantics for CallGoal {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, _: &mut Cpu) -> Flow {
        Flow::More
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (mut module, mut closure) = (self.module, cpu.value(X::new(0)));
        let mut held = cpu.functor_of(closure);
        if held == Some(QUALIFIED)
            && let Some(name) = cpu.m.deref(cpu.cell(closure.addr().plus(1))).as_atom()
        {
            (module, closure) = (Module(name), cpu.m.deref(cpu.cell(closure.addr().plus(2))));
            held = cpu.functor_of(closure);
        }
        let Some(held) =
            held.filter(|&held| held.arity() <= MAX_REGISTER_ARITY && held != QUALIFIED)
        else {
            return Flow::Slow;
        };
        let extra = usize::from(self.arity) - 1;
        let callee = (
            module,
            Functor::new(held.name(), held.arity() + extra),
            self.fresh.after_closure(held.arity()),
        );
        match *cpu.m.call_cache.entry(callee) {
            Some((known, link)) if known == callee && cpu.m.fuel > 0 => {
                cpu.m.spread_arguments(closure, held.arity(), extra);
                cpu.call::<MODE>(link)
            }
            _ => Flow::Slow,
        }
    }

    #[inline]
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let extra = usize::from(self.arity) - 1;
        let (module, closure) = strip_module(m.heap(), self.module, m.argument(0))?;
        let held = m.heap().callable_arg(closure)?;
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
        m.spread_arguments(closure, held.arity(), extra);
        m.call_by_name((module, functor, self.fresh.after_closure(held.arity())))
    }
}

impl Semantics for Interpret {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        // Once the registers have changed, the call must not be refused.
        if cpu.m.fuel > 0 { Flow::More } else { Flow::Slow }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        match cpu.m.decode_body() {
            Ok(construct) => cpu.call::<MODE>(construct),
            Err(goal) => goal.execute_more::<MODE>(cpu),
        }
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        match m.decode_body() {
            Ok(construct) => m.call(construct),
            Err(goal) => goal.complete(m),
        }
    }
}

impl Vm {
    /// Given a body, a module and a level in the registers, finds the predicate that runs this
    /// control construct, and sets its arguments. For any other goal, gives the way to call it.
    #[inline(always)]
    fn decode_body(&mut self) -> std::result::Result<LinkAddr, CallGoal> {
        loop {
            let [body, module, level] =
                [0, 1, 2].map(|position| self.deref(self.argument(position)));
            let (link, first, second, third) = match Control::of(self.heap(), body) {
                Control::And(first, second) => (self.routines.and, first, second, None),
                Control::Or(first, second) => (self.routines.or, first, second, None),
                Control::If { condition, then, otherwise, is_soft } => {
                    let links = self.routines.conditionals[usize::from(is_soft)];
                    (links[usize::from(otherwise.is_some())], condition, then, otherwise)
                }
                Control::Cut => (self.routines.cut_to, level, level, None),
                Control::In(module, inner) => {
                    self.set_arguments(0, [inner, module.0.into()]);
                    continue;
                }
                Control::Variable | Control::Goal => {
                    let module = module.as_atom().map_or(Module::USER, Module);
                    return Err(CallGoal { arity: 1, fresh: FreshArgs::NONE, module });
                }
            };
            self.set_arguments(0, [first, second, third.unwrap_or(module)]);
            self.set_arguments(2 + usize::from(third.is_some()), [module, level]);
            return Ok(link);
        }
    }

    /// Calls a goal that does not go in the registers: a control construct, or a very wide one.
    #[cold]
    fn call_whole_goal(&mut self, module: Module, closure: Cell, extra: usize) -> Result<Flow> {
        if let Some([prefix, _]) = self.heap().matching(closure, atom::COLON) {
            return Err(self.heap().type_error("atom", prefix));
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
        match self.heap().callable_arg(goal)? {
            functor if functor.arity() > MAX_REGISTER_ARITY => {
                self.set_arguments(0, [goal]);
                self.call_by_name((module, functor, FreshArgs::NONE))
            }
            _ => {
                let body = to_body(&mut self.store.heap, goal)?;
                self.interpret(body, module, self.b.level())
            }
        }
    }

    /// Runs a body without compiling it. A cut in it returns to `level`.
    pub(in crate::kernel::vm) fn interpret(
        &mut self,
        body: Cell,
        module: Module,
        level: Cell,
    ) -> Result<Flow> {
        self.set_arguments(0, [body, module.0.into(), level]);
        self.call(self.routines.body)
    }

    /// Calls a predicate whose arguments are in place.
    #[inline]
    pub(in crate::kernel::vm) fn call_by_name(&mut self, callee: Callee) -> Result<Flow> {
        let (module, functor, fresh) = callee;
        let Some(entry) = self.database.find(module, functor) else {
            return Ok(self.ask(Request::Call(callee)));
        };
        let link = self.database.link_to(entry, fresh, false);
        let link = self.probed_link(None, link);
        if functor.arity() <= MAX_REGISTER_ARITY && !is_control(functor) {
            *self.call_cache.entry(callee) = Some((callee, link));
        }
        self.call(link)
    }
}
