//! What each instruction does, one family a file.

mod arithmetic;
mod choice;
mod control;
mod errors;
mod inspect;
mod meta;
mod moves;
mod unify;

pub(super) use meta::{CallCache, Callee};

use super::dispatch::{CAREFUL, Cpu, Flow, Mode, RANKED};
use crate::kernel::compile::operand::{Label, X};
use crate::kernel::term::{Addr, Cell};

impl Cpu<'_> {
    #[inline(always)]
    fn get(&self, register: X) -> Cell {
        self.m.get(register)
    }

    #[inline(always)]
    fn set(&mut self, register: X, value: Cell) -> Flow {
        self.m.set(register, value);
        self.result = value;
        Flow::Next
    }

    /// The register's term, dereferenced.
    #[inline(always)]
    fn value(&self, register: X) -> Cell {
        self.m.deref(self.get(register))
    }

    #[inline(always)]
    fn cell(&self, addr: Addr) -> Cell {
        self.m.heap().get(addr)
    }

    /// Adds a cell to the heap. The compiler bounds how much is added between two polls.
    #[inline(always)]
    fn write(&mut self, cell: Cell) -> Flow {
        self.m.store.heap.set(self.h, cell);
        self.h = self.h.plus(1);
        Flow::Next
    }

    /// Binds `var` with no occurs check and goes on to `then`, if this mode can. An instruction that
    /// may bind a compound term so is plain only up to `CHECKED`.
    #[inline(always)]
    fn bind<const MODE: Mode>(&mut self, var: Addr, value: Cell, then: Flow) -> Flow {
        let store = &mut self.m.store;
        if MODE == CAREFUL {
            store.heap.set_top(self.h);
            store.bind::<true>(var, value);
        } else if MODE == RANKED && store.ranks.is_ranked(var) && value.is_pointer() {
            return Flow::Slow;
        } else {
            store.bind::<false>(var, value);
        }
        then
    }
}

#[inline(always)]
fn test(passed: bool, otherwise: Label) -> Flow {
    if passed { Flow::Next } else { Flow::Jump(otherwise) }
}

#[inline(always)]
fn succeed_if(succeeded: bool) -> Flow {
    if succeeded { Flow::Next } else { Flow::Fail }
}

/// Defines instructions that never need completing: `Name { operands }, cpu => flow;`.
/// One that is plain only up to a mode says so after its operands.
macro_rules! simple {
    ($($name:ident $operands:tt $(up to $mode:ident)?, $cpu:ident => $body:expr;)*) => {
        $(impl Semantics for $name {
            $(const PLAIN_UP_TO: Mode = $mode;)?

            #[inline(always)]
            fn execute<const MODE: Mode>(&self, $cpu: &mut Cpu) -> Flow {
                let $name $operands = *self;
                $body
            }
        })*
    };
}
use simple;
