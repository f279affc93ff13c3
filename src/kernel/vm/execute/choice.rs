//! Choice points and cuts.

use super::simple;
use crate::kernel::compile::instruction::*;
use crate::kernel::term::{Error, Result};
use crate::kernel::vm::Vm;
use crate::kernel::vm::dispatch::{Cpu, Flow, Mode, Semantics};
use crate::kernel::vm::stack::Choice;

simple! {
    Try { arity, level, alternative }, cpu => {
        cpu.set(level, cpu.m.b.level());
        cpu.m.push_choice_with(cpu.e, cpu.h, arity.into(), cpu.p.jump(alternative));
        Flow::Next
    };
    Retry { level, alternative }, cpu => {
        cpu.m.b.edit(|header| header.alternative = cpu.p.jump(alternative));
        cpu.m.restore_arguments();
        cpu.set(level, cpu.m.b.header().previous.level())
    };
    Trust {}, cpu => {
        cpu.m.restore_arguments();
        Pop {}.execute::<MODE>(cpu)
    };
    Pop {}, cpu => {
        cpu.m.pop_choice();
        Flow::Next
    };
    Mark { level }, cpu => cpu.set(level, cpu.m.b.level());
}

impl Semantics for Branch {
    /// A deep recursion can push choice points on its way back, without one call.
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if cpu.m.b.end() > cpu.m.stack_trigger {
            return Flow::Slow;
        }
        // Like a return address, this tells the collector which slots the choice point needs.
        cpu.m.cp = cpu.p.plus(units_of::<Self>());
        let previous = cpu.m.b;
        cpu.m.push_branch(cpu.e, cpu.h, cpu.p.jump(self.alternative));
        cpu.set(self.level, previous.level())
    }

    fn complete(self, _: &mut Vm) -> Result<Flow> {
        Err(Error::OUT_OF_MEMORY)
    }
}

impl Semantics for Cut {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let choice = Choice::at_level(cpu.get(self.level));
        if choice < cpu.m.cleanup {
            return Flow::Slow;
        }
        cpu.m.cut_to(choice);
        Flow::Next
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let goal = m.take_cleanup();
        Ok(m.interrupt_here(m.routines.cleanup, &[goal], None))
    }
}

impl Semantics for CutTo {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let choice = m.choice_at_or_below(m.argument(0));
        if choice < m.cleanup {
            let goal = m.take_cleanup();
            return Ok(m.interrupt_entry(m.routines.cleanup, goal, m.p, 1));
        }
        m.cut_to(choice);
        Ok(Flow::Next)
    }
}

impl Semantics for SoftCut {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        match m.branch_above(Choice::at_level(m.get(self.level))) {
            Some(choice) if choice == m.b => m.pop_choice(),
            Some(choice) => choice.edit(|header| header.alternative = m.routines.disarmed),
            None => {}
        }
        Ok(Flow::Next)
    }
}
