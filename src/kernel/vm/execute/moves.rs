//! Moving terms between registers, frames and the heap.
//!
//! What goes on the heap is dereferenced first. A reference to a bound variable would keep a chain
//! of them alive, and would let `setarg/3` on one term change another.

use super::simple;
use crate::kernel::compile::instruction::*;
use crate::kernel::term::{Cell, Record, Result, Tag};
use crate::kernel::vm::Vm;
use crate::kernel::vm::dispatch::{Cpu, Flow, Mode, Semantics};

simple! {
    Move { to, from }, cpu => cpu.set(to, cpu.get(from));
    Load { to, from }, cpu => cpu.set(to, cpu.e.slot(from).get());
    LoadResult { to, from }, cpu => cpu.set(to, cpu.cell(cpu.e.slot(from).get().untagged(Tag::Ref)));
    Save { to, from }, cpu => {
        cpu.e.slot(to).set(cpu.get(from));
        Flow::Next
    };
    PutConst { to, value }, cpu => cpu.set(to, value);
    PutVar { to }, cpu => WriteVar { to }.execute::<MODE>(cpu);
    PutBuilt { to, term }, cpu => cpu.set(to, term.relative_to(cpu.h));

    WriteConst { value }, cpu => cpu.write(value);
    WriteValue { from }, cpu => cpu.write(cpu.value(from));
    WriteSlot { from }, cpu => cpu.write(cpu.m.deref(cpu.e.slot(from).get()));
    WriteResult { from }, cpu => cpu.write(cpu.m.deref(cpu.cell(cpu.e.slot(from).get().untagged(Tag::Ref))));
    WriteNearby { term }, cpu => cpu.write(term.relative_to(cpu.h));
    WriteVar { to }, cpu => {
        cpu.set(to, Cell::var(cpu.h));
        cpu.write(Cell::var(cpu.h))
    };

    Open { from }, cpu => {
        let term = cpu.get(from);
        cpu.s = term.addr().plus(usize::from(term.has(Tag::Structure)));
        Flow::Next
    };
    ReadPair { to, second }, cpu => {
        cpu.set(second, cpu.cell(cpu.s.plus(1)));
        cpu.set(to, cpu.cell(cpu.s))
    };
    Read { to, position }, cpu => cpu.set(to, cpu.cell(cpu.s.plus(position.into())));
}

impl Semantics for Instantiate {
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        // SAFETY: the running code owns the record.
        let record: &Record = unsafe { &*{ self.record }.0.pointer() };
        let tuple = m.store.heap.load(record)?;
        m.s = m.heap().node(tuple).args;
        m.check_memory()?;
        Ok(Flow::Next)
    }
}
