//! Arithmetic. Small integers are handled as tagged cells, then come floats; the evaluator does
//! the rest.

use super::test;
use crate::kernel::arith::Binary;
use crate::kernel::compile::Note;
use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{Label, Relation, X};
use crate::kernel::term::{BoxKind, Cell, Number, Result, Tag};
use crate::kernel::vm::Vm;
use crate::kernel::vm::dispatch::{Cpu, Flow, Mode, Semantics};

const INT_TAG: i64 = Tag::Int as i64;
const FLOAT_HEADER: Cell = Cell::header(BoxKind::Float, Cell::SIZE);

impl Cpu<'_> {
    /// The bits of the register's term, if it is a small integer: 8 times the value, plus the tag.
    #[inline(always)]
    fn tagged(&self, register: X) -> Option<i64> {
        let mut term = self.get(register);
        while !term.has(Tag::Int) {
            std::hint::cold_path();
            if !term.is_var() {
                return None;
            }
            let next = self.cell(term.untagged(Tag::Ref));
            if next == term {
                return None;
            }
            term = next;
        }
        Some(term.bits() as i64)
    }

    #[inline(always)]
    fn both_tagged(&self, left: X, right: X) -> Option<(i64, i64)> {
        let (a, b) = (self.get(left).bits() as i64, self.get(right).bits() as i64);
        // The integer tag has all three bits set.
        if a & b & INT_TAG == INT_TAG {
            return Some((a, b));
        }
        std::hint::cold_path();
        Some((self.tagged(left)?, self.tagged(right)?))
    }

    #[inline(always)]
    fn set_tagged(&mut self, to: X, bits: Option<i64>) -> Flow {
        bits.map_or(Flow::Slow, |bits| self.set(to, Cell::from_bits(bits as u64)))
    }

    /// A float, or an integer that a float holds exactly.
    #[inline(always)]
    fn real(&self, term: Cell) -> Option<f64> {
        let term = self.m.deref(term);
        if let Some(value) = term.as_int() {
            return (value.unsigned_abs() >> f64::MANTISSA_DIGITS == 0).then_some(value as f64);
        }
        (term.has(Tag::Boxed) && self.cell(term.untagged(Tag::Boxed)) == FLOAT_HEADER)
            .then(|| f64::from_bits(self.cell(term.untagged(Tag::Boxed).plus(1)).bits()))
    }

    /// Leaves to the evaluator a result that may be an error.
    #[inline(always)]
    fn set_float(&mut self, to: X, result: Option<f64>) -> Flow {
        match result {
            Some(result) if result.is_finite() && self.h <= self.m.heap_trigger => {
                self.set(to, Cell::pointing(Tag::Boxed, self.h));
                self.write(FLOAT_HEADER);
                self.write(Cell::from_bits(result.to_bits()))
            }
            _ => Flow::Slow,
        }
    }

    /// The operands are not both small integers.
    #[inline(always)]
    fn apply_to_reals(&mut self, to: X, function: Binary, left: X, right: Cell) -> Flow {
        let (Some(left), Some(right)) = (self.real(self.get(left)), self.real(right)) else {
            return Flow::Slow;
        };
        let result = match function {
            Binary::Add => left + right,
            Binary::Subtract => left - right,
            Binary::Multiply => left * right,
            Binary::Divide => left / right,
            _ => return Flow::Slow,
        };
        self.set_float(to, Some(result))
    }

    #[inline(always)]
    fn compare_reals(&self, left: X, relation: Relation, right: Cell, otherwise: Label) -> Flow {
        let order = || self.real(self.get(left))?.partial_cmp(&self.real(right)?);
        order().map_or(Flow::Slow, |order| test(relation.holds(order), otherwise))
    }
}

/// Applies a function of two small integers to their tagged forms.
#[inline(always)]
fn untagged(left: i64, right: i64, function: Binary) -> Option<i64> {
    to_tagged(function.on_small(left >> 3, right >> 3)?)
}

#[inline(always)]
fn to_tagged(value: i64) -> Option<i64> {
    Some(value.checked_mul(8)? | INT_TAG)
}

impl Vm {
    #[inline]
    fn number_in(&mut self, term: Cell) -> Result<Number> {
        self.heap().as_number(term).map_or_else(|| self.evaluate(term), Ok)
    }

    #[inline]
    fn set_number(&mut self, to: X, number: &Number) -> Result<Flow> {
        let cell = self.store.heap.number(number)?;
        Ok(self.set_result(to, cell))
    }

    #[inline]
    fn set_result(&mut self, to: X, result: Cell) -> Flow {
        self.set(to, result);
        if self.heap().top() > self.heap_trigger {
            self.request_poll();
        }
        Flow::Next
    }

    #[inline]
    fn apply(&mut self, to: X, function: Binary, left: X, right: Cell) -> Result<Flow> {
        let left = self.get(left);
        if let Some(result) = function.in_place(&mut self.store.heap, left, right) {
            return Ok(self.set_result(to, result));
        }
        let (left, right) = (self.number_in(left)?, self.number_in(right)?);
        let result = self.evaluator.binary(function, left, right, &mut self.store.heap)?;
        self.set_number(to, &result)
    }

    fn compare_values(
        &mut self,
        left: X,
        relation: Relation,
        right: Cell,
        otherwise: Label,
    ) -> Result<Flow> {
        let terms = [self.get(left), right];
        if let Some(order) = self.heap().compare_integers(terms[0], terms[1]) {
            return Ok(test(relation.holds(order), otherwise));
        }
        let (left, right) = (self.number_in(terms[0])?, self.number_in(terms[1])?);
        let holds = relation.holds(left.compare(&right));
        let is_number = |term| self.deref(term).has(Tag::Int) || self.deref(term).has(Tag::Boxed);
        if holds
            && !terms.into_iter().all(is_number)
            && let Some(&Note::Detour(label)) = self.note()
        {
            return Ok(Flow::Jump(label));
        }
        Ok(test(holds, otherwise))
    }

    pub(super) fn note(&self) -> Option<&Note> {
        self.database.code.containing(self.p)?.note(self.p)
    }
}

/// Defines an instruction from its function, and what it makes of two tagged small integers.
macro_rules! binary {
    ($($name:ident, |$this:pat_param| $function:expr, |$left:ident, $right:ident| $small:expr;)*) => {
        $(impl Semantics for $name {
            #[inline(always)]
            fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
                let Some(($left, $right)) = cpu.both_tagged(self.left, self.right) else {
                    return Flow::More;
                };
                let $this = self;
                cpu.set_tagged(self.to, $small)
            }

            #[inline(always)]
            fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
                let $this = self;
                cpu.apply_to_reals(self.to, $function, self.left, cpu.get(self.right))
            }

            fn complete(self, m: &mut Vm) -> Result<Flow> {
                let $this = self;
                m.apply(self.to, $function, self.left, m.get(self.right))
            }
        })*
    };
}

binary! {
    Add, |_| Binary::Add, |left, right| left.checked_add(right - INT_TAG);
    Subtract, |_| Binary::Subtract, |left, right| left.checked_sub(right - INT_TAG);
    Multiply, |_| Binary::Multiply, |left, right| (left >> 3).checked_mul(right - INT_TAG).map(|bits| bits | INT_TAG);
    Quotient, |_| Binary::IntDivide, |left, right| untagged(left, right, Binary::IntDivide);
    Modulo, |_| Binary::Mod, |left, right| untagged(left, right, Binary::Mod);
    ApplyBinary, |this| this.function, |left, right| untagged(left, right, this.function);
}

impl Semantics for AddConst {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let addend = self.right.bits() as i64 - INT_TAG;
        let left = cpu.tagged(self.left);
        left.map_or(Flow::More, |left| cpu.set_tagged(self.to, left.checked_add(addend)))
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.apply_to_reals(self.to, Binary::Add, self.left, self.right)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.apply(self.to, Binary::Add, self.left, self.right)
    }
}

/// Defines a division by a constant from its function, and its result for a small integer that is
/// not negative.
macro_rules! by_constant {
    ($($name:ident, $function:expr, |$left:ident, $by:ident| $result:expr;)*) => {
        $(impl Semantics for $name {
            #[inline(always)]
            fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
                let Some(bits @ 0..) = cpu.tagged(self.left) else {
                    return Flow::More;
                };
                let ($left, $by) = (bits >> 3, self.by);
                cpu.set(self.to, Cell::int($result))
            }

            #[inline(always)]
            fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
                let result = cpu.tagged(self.left).and_then(|bits| $function.on_small(bits >> 3, self.by.value));
                cpu.set_tagged(self.to, result.and_then(to_tagged))
            }

            fn complete(self, m: &mut Vm) -> Result<Flow> {
                m.apply(self.to, $function, self.left, Cell::int(self.by.value))
            }
        })*
    };
}

by_constant! {
    QuotientConst, Binary::IntDivide, |left, by| by.quotient(left);
    ModuloConst, Binary::Mod, |left, by| left - by.quotient(left) * by.value;
}

impl Semantics for Evaluate {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.set_tagged(self.to, cpu.tagged(self.from))
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let value = m.evaluate(m.get(self.from))?;
        m.set_number(self.to, &value)
    }
}

impl Semantics for ApplyUnary {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        match cpu.tagged(self.from).and_then(|bits| self.function.on_small(bits >> 3)) {
            Some(result) => cpu.set_tagged(self.to, to_tagged(result)),
            None => Flow::More,
        }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let result = || Some(self.function.as_real()?(cpu.real(cpu.get(self.from))?));
        cpu.set_float(self.to, result())
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let operand = m.number_in(m.get(self.from))?;
        let result = m.evaluator.unary(self.function, operand, &mut m.store.heap)?;
        m.set_number(self.to, &result)
    }
}

impl Semantics for IfCompare {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        match cpu.both_tagged(self.left, self.right) {
            Some((left, right)) => test(self.test.relation.holds(left.cmp(&right)), self.otherwise),
            None => Flow::More,
        }
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.compare_reals(self.left, self.test.relation, cpu.get(self.right), self.otherwise)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.compare_values(self.left, self.test.relation, m.get(self.right), self.otherwise)
    }
}

impl Semantics for IfUnequal {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        match cpu.both_tagged(self.left, self.right) {
            Some((left, right)) => test(left != right, self.otherwise),
            None => Flow::Slow,
        }
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.compare_values(self.left, Relation::UNEQUAL, m.get(self.right), self.otherwise)
    }
}

impl Semantics for IfCompareConst {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        let in_range = |left: i64| (left as u64).wrapping_sub(self.low) <= self.span;
        cpu.tagged(self.left).map_or(Flow::More, |left| test(in_range(left), self.otherwise))
    }

    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.compare_reals(self.left, self.test.relation, self.right, self.otherwise)
    }

    fn complete(self, m: &mut Vm) -> Result<Flow> {
        m.compare_values(self.left, self.test.relation, self.right, self.otherwise)
    }
}
