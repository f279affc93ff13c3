//! Tests, arithmetic and the other goals that map to one instruction.

use super::{Future, Generator};
use crate::kernel::arith::Binary;
use crate::kernel::compile::Note;
use crate::kernel::compile::assemble::Item;
use crate::kernel::compile::goal::{Operation, Setting, Test, Var, VarSet};
use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{Comparison, Label, Relation, X};
use crate::kernel::term::Cell;

impl Generator<'_> {
    pub(super) fn test(&mut self, test: Test, live: &VarSet) {
        if let Test::Type(var, types) = test
            && let Some(known) = self.state.types_of(var)
        {
            if known.excludes(types) {
                return self.fail();
            } else if known.excludes(types.complement()) {
                return;
            }
        }
        let [left, right] = test.operands().map(|var| self.fetch(var));
        let otherwise = self.otherwise();
        match test {
            Test::Type(_, types) => self.emit(IfType { from: left, types, otherwise }),
            Test::Ordered(_, Relation::EQUAL, _) => {
                self.emit(IfIdentical { left, right, otherwise })
            }
            Test::Ordered(_, Relation::UNEQUAL, _) => {
                self.emit(IfNotIdentical { left, right, otherwise })
            }
            Test::Ordered(_, relation, _) => {
                self.emit(IfOrdered { left, right, relation, otherwise })
            }
            Test::Compare(
                _,
                Comparison { relation: Relation::UNEQUAL, written: Relation::UNEQUAL },
                _,
            ) => self.emit(IfUnequal { left, right, otherwise }),
            Test::Compare(_, test, _) => self.emit(IfCompare { left, right, test, otherwise }),
            Test::CompareConst(_, test, bound) => {
                self.emit(compare_const(left, test, bound, otherwise))
            }
            Test::NotUnify(..) => {
                // Attributed variables make the machine call a goal to decide this.
                self.wake_point(live);
                self.emit(IfNotUnify { left, right, otherwise });
            }
        }
    }

    pub(super) fn compute(
        &mut self,
        result: Var,
        operation: Operation,
        setting: &Setting,
        future: Future,
    ) {
        let operands = operation.operands();
        let [left, right] = operands.map(|var| self.fetch(var));
        let earlier: Box<_> = setting.earlier.iter().map(|&var| self.fetch(var)).collect();
        if setting.comparison.is_some() || !earlier.is_empty() {
            self.assembly
                .items
                .push(Item::Note(Note::Step { comparison: setting.comparison, earlier }));
        }
        self.release(future.live);
        let to = self.place_result(result, future);
        let otherwise =
            if let Operation::Arg { .. } = operation { self.otherwise() } else { Label::BACKTRACK };
        self.emit(match operation {
            Operation::Evaluate(_) => Instruction::from(Evaluate { to, from: left }),
            Operation::Unary(function, _) => ApplyUnary { to, from: left, function }.into(),
            Operation::Binary(function, ..) => binary(function, to, left, right),
            Operation::AddConst(_, addend) => {
                AddConst { to, left, right: Cell::int(addend) }.into()
            }
            Operation::QuotientConst(_, by) => QuotientConst { to, left, by }.into(),
            Operation::ModuloConst(_, by) => ModuloConst { to, left, by }.into(),
            Operation::Arg { .. } => Arg { to, position: left, term: right, otherwise }.into(),
            Operation::Skeleton { .. } => Skeleton { to, name: left, arity: right }.into(),
            Operation::Order(..) => Order { to, left, right }.into(),
            Operation::Collect { .. } => Collect { to, tail: left }.into(),
        });
        match operation {
            Operation::Skeleton { .. } => self.take_cells(Skeleton::MAX_UNCHECKED_ARITY + 1),
            Operation::Collect { tail } => self.state[tail].fresh = false,
            _ => {}
        }
    }

    pub(super) fn decompose(&mut self, term: Var, name: Var, arity: Var, future: Future) {
        let term = self.fetch(term);
        self.release(future.live);
        let (name, arity) = (self.place_result(name, future), self.place_result(arity, future));
        self.emit(Decompose { name, arity, term });
    }
}

impl Skeleton {
    /// The machine checks its memory before making a wider term.
    pub(crate) const MAX_UNCHECKED_ARITY: usize = 16;
}

fn binary(function: Binary, to: X, left: X, right: X) -> Instruction {
    match function {
        Binary::Add => Add { to, left, right }.into(),
        Binary::Subtract => Subtract { to, left, right }.into(),
        Binary::Multiply => Multiply { to, left, right }.into(),
        Binary::IntDivide => Quotient { to, left, right }.into(),
        Binary::Mod => Modulo { to, left, right }.into(),
        _ => ApplyBinary { to, left, right, function }.into(),
    }
}

/// Any comparison with a constant is one range of cells, if the range may wrap round.
fn compare_const(left: X, test: Comparison, bound: i64, otherwise: Label) -> IfCompareConst {
    let right = Cell::int(bound);
    // Integer cells are 8 apart, and none is `i64::MIN`.
    let (bottom, top, at) = (i64::MIN as u64, i64::MAX as u64, right.bits());
    let (low, high) = match test.relation {
        Relation::LESS => (bottom, at - 1),
        Relation::AT_MOST => (bottom, at),
        Relation::EQUAL => (at, at),
        Relation::AT_LEAST => (at, top),
        Relation::GREATER => (at.wrapping_add(1), bottom),
        _ => (at.wrapping_add(1), at - 1),
    };
    IfCompareConst { left, otherwise, low, span: high.wrapping_sub(low), test, right }
}
