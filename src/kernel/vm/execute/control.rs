//! Frames, calls and returns.

use super::simple;
use crate::kernel::compile::instruction::{self, *};
use crate::kernel::compile::operand::LinkAddr;
use crate::kernel::database::Link;
use crate::kernel::term::{Addr, Result};
use crate::kernel::vm::dispatch::{CAREFUL, Cpu, Flow, Mode, Semantics};
use crate::kernel::vm::stack::{Frame, FrameHeader};
use crate::kernel::vm::{Outcome, Vm};

simple! {
    Allocate { slots }, cpu => {
        let header = FrameHeader { parent: cpu.e, continuation: cpu.m.cp };
        cpu.e = Frame::push(cpu.m.stack_top_with(cpu.e), slots.into(), header);
        Flow::Next
    };
    Deallocate {}, cpu => {
        FrameHeader { parent: cpu.e, continuation: cpu.m.cp } = cpu.e.header();
        Flow::Next
    };
    Jump { target }, _cpu => Flow::Jump(target);
    Fail {}, _cpu => Flow::Fail;
    CheckDepth {}, cpu => Flow::Goto(cpu.p.plus(units_of::<CheckDepth>()));
}

impl Cpu<'_> {
    #[inline(always)]
    pub(super) fn must_wake<const MODE: Mode>(&self) -> bool {
        MODE == CAREFUL && !self.m.store.woken.is_empty()
    }

    #[inline(always)]
    pub(super) fn call<const MODE: Mode>(&mut self, link: LinkAddr) -> Flow {
        if self.must_wake::<MODE>() {
            return Flow::Slow;
        }
        let is_empty;
        (self.m.fuel, is_empty) = self.m.fuel.overflowing_sub(1);
        if is_empty {
            self.m.fuel = 0;
            return Flow::Slow;
        }
        Flow::Goto(Link::at(link).target())
    }
}

impl Semantics for Call {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.m.cp = cpu.p.plus(units_of::<Self>());
        cpu.call::<MODE>(self.link)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.call(self.link)
    }
}

impl Semantics for Execute {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        // If the predicate turns out not to exist, this is the only trace of its caller.
        cpu.s = Addr::of(cpu.p.pointer::<u16>());
        cpu.call::<MODE>(self.link)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.call(self.link)
    }
}

impl Semantics for Proceed {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if cpu.must_wake::<MODE>() { Flow::Slow } else { Flow::Goto(cpu.m.cp) }
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.poll(m.routines.proceed, 0)
    }
}

impl Semantics for Return {
    /// A deep recursion can build much on its way back, without one call.
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if cpu.h > cpu.m.return_trigger || cpu.must_wake::<MODE>() {
            return Flow::Slow;
        }
        Deallocate {}.execute::<MODE>(cpu);
        Flow::Goto(cpu.m.cp)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        FrameHeader { parent: m.e, continuation: m.cp } = m.e.header();
        m.poll(m.routines.proceed, 0)
    }
}

impl Semantics for CheckMemory {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.check_memory()?;
        Ok(Flow::Next)
    }
}

impl Semantics for instruction::Builtin {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let registers = self.args;
        for (position, &register) in registers.iter().enumerate().take(self.arity.into()) {
            cpu.m.builtin_args[position] = cpu.get(register);
        }
        (cpu.m.context, cpu.m.fresh_outputs) = (self.module, self.fresh);
        cpu.m.query.builtin = Some(self.builtin);
        Flow::Pause
    }
}

impl Semantics for Resume {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        Ok(m.resume())
    }
}

impl Semantics for Succeed {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        Ok(m.finish(Outcome::Solved { more: m.b != m.query.base() }))
    }
}

impl Semantics for Exhausted {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        Ok(m.finish(Outcome::Failed))
    }
}
