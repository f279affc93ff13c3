//! Type tests, comparison of terms, `arg/3` and `functor/3`.

use std::cmp::Ordering;

use super::{simple, test};
use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{Types, X};
use crate::kernel::term::{Cell, Error, Functor, Result, Tag, atom};
use crate::kernel::unify::OccursCheck;
use crate::kernel::vm::Vm;
use crate::kernel::vm::dispatch::{Cpu, Flow, Mode, Semantics};

simple! {
    IfType { from, types, otherwise }, cpu => test(cpu.has_type(cpu.value(from), types), otherwise);
    IfMayHaveType { from, types, otherwise }, cpu => {
        let (term, store) = (cpu.value(from), &cpu.m.store);
        let may_show = || store.has_attributes || store.occurs_check == OccursCheck::Error;
        test(term.is_var() || cpu.has_type(term, types) || may_show(), otherwise)
    };
    Decompose { name, arity, term }, cpu => {
        let term = cpu.value(term);
        let (found_name, found_arity) = if term.is_compound() {
            let node = cpu.m.heap().node(term);
            (node.name().into(), node.arity())
        } else {
            (term, 0)
        };
        cpu.set(name, found_name);
        cpu.set(arity, Cell::count(found_arity))
    };
}

impl Cpu<'_> {
    #[inline(always)]
    fn has_type(&self, term: Cell, types: Types) -> bool {
        if term.has(Tag::Boxed) {
            return types.has_box(self.cell(term.untagged(Tag::Boxed)));
        }
        types.has_tag(term.tag())
    }

    /// Are the terms identical, if their principal cells show that?
    #[inline(always)]
    fn identical(&self, left: X, right: X) -> Option<bool> {
        let (left, right) = (self.value(left), self.value(right));
        let is_decided =
            left == right || left.is_var() || !left.is_pointer() || left.tag() != right.tag();
        is_decided.then_some(left == right)
    }

    /// The order of two small integers.
    #[inline(always)]
    fn small_order(&self, left: X, right: X) -> Option<Ordering> {
        Some(self.value(left).as_int()?.cmp(&self.value(right).as_int()?))
    }
}

impl Vm {
    #[inline(never)]
    fn order_of(&self, left: X, right: X) -> Ordering {
        self.heap().compare(self.get(left), self.get(right), &self.atoms)
    }
}

/// Defines a test of the standard order from its verdict in the simple cases, and its verdict on an
/// order.
macro_rules! ordering {
    ($($name:ident, |$this:ident, $cpu:ident| $quickly:expr, |$order:ident| $holds:expr;)*) => {
        $(impl Semantics for $name {
            #[inline(always)]
            fn execute<const MODE: Mode>(&self, $cpu: &mut Cpu) -> Flow {
                let $this = self;
                $quickly.map_or(Flow::More, |holds| test(holds, self.otherwise))
            }

            #[inline(always)]
            fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
                let ($this, $order) = (self, cpu.m.order_of(self.left, self.right));
                test($holds, $this.otherwise)
            }
        })*
    };
}

ordering! {
    IfIdentical, |this, cpu| cpu.identical(this.left, this.right), |order| order.is_eq();
    IfNotIdentical, |this, cpu| cpu.identical(this.left, this.right).map(|same| !same), |order| order.is_ne();
    IfOrdered, |this, cpu| cpu.small_order(this.left, this.right).map(|order| this.relation.holds(order)),
        |order| this.relation.holds(order);
}

#[inline(always)]
fn order_atom(order: Ordering) -> Cell {
    Cell::atom(match order {
        Ordering::Less => atom::LESS,
        Ordering::Equal => atom::EQUALS,
        Ordering::Greater => atom::GREATER,
    })
}

impl Semantics for Order {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.small_order(self.left, self.right)
            .map_or(Flow::More, |order| cpu.set(self.to, order_atom(order)))
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.set(self.to, order_atom(cpu.m.order_of(self.left, self.right)))
    }
}

impl Semantics for Arg {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (position, term) = (cpu.value(self.position), cpu.value(self.term));
        if let Some(position) = position.as_int()
            && term.is_compound()
            && let Ok(index) = usize::try_from((position - 1) as u64)
            && let Some(&arg) = cpu.m.heap().args(cpu.m.heap().node(term)).get(index)
        {
            return cpu.set(self.to, arg);
        }
        Flow::Slow
    }

    /// The position is out of range, or an argument is wrong.
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let (position, term) =
            (m.heap().bound_arg(m.get(self.position))?, m.heap().bound_arg(m.get(self.term))?);
        m.heap().integer_arg(position)?;
        m.heap().compound_arg(term)?;
        m.heap().count_arg(position)?;
        Ok(Flow::Jump(self.otherwise))
    }
}

impl Semantics for Skeleton {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let (Some(name), Some(arity)) =
            (cpu.value(self.name).as_atom(), cpu.value(self.arity).as_int())
        else {
            return Flow::Slow;
        };
        if name == atom::DOT || !(1..=Self::MAX_UNCHECKED_ARITY as i64).contains(&arity) {
            return Flow::Slow;
        }
        cpu.set(self.to, Cell::pointing(Tag::Structure, cpu.h));
        cpu.write(Functor::new(name, arity as usize).cell());
        let end = cpu.h.plus(arity as usize);
        while cpu.h != end {
            cpu.write(Cell::var(cpu.h));
        }
        Flow::Next
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let (name, arity) =
            (m.heap().bound_arg(m.get(self.name))?, m.heap().bound_arg(m.get(self.arity))?);
        if name.is_compound() {
            return Err(Error::Type("atomic", name));
        }
        let term = match m.heap().arity_arg(arity)? {
            0 => name,
            arity => m.store.heap.skeleton(m.heap().atom_arg(name)?, arity)?,
        };
        m.set(self.to, term);
        m.check_memory()?;
        Ok(Flow::Next)
    }
}
