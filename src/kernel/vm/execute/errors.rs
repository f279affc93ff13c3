//! The errors of instructions, which are those of the goals that they were compiled from.

use crate::kernel::compile::Note;
use crate::kernel::compile::instruction::Instruction;
use crate::kernel::compile::operand::{Purpose, Relation};
use crate::kernel::term::Error;
use crate::kernel::vm::Vm;

impl Vm {
    /// Throws the error of the current instruction.
    #[cold]
    pub(in crate::kernel::vm) fn throw_from_instruction(
        &mut self,
        error: Error,
        instruction: Instruction,
    ) {
        use Instruction::*;
        let context = match instruction {
            Evaluate(_) | Add(_) | AddConst(_) | Subtract(_) | Multiply(_) | Quotient(_)
            | Modulo(_) | QuotientConst(_) | ModuloConst(_) | ApplyUnary(_) | ApplyBinary(_) => {
                return self.throw_from_expression(error);
            }
            IfCompare(this) => (this.test.written.arithmetic_name(), 2),
            IfCompareConst(this) => (this.test.written.arithmetic_name(), 2),
            IfUnequal(_) => (Relation::UNEQUAL.arithmetic_name(), 2),
            Arg(_) => ("arg", 3),
            Skeleton(_) => ("functor", 3),
            Collect(_) => ("findall", 3),
            CallGoal(this) => ("call", this.arity.into()),
            Interpret(_) => ("call", 1),
            ScanFor(this) => match this.purpose {
                Purpose::Retract => ("retract", 1),
                Purpose::Identify => ("clause", 3),
                _ => ("clause", 2),
            },
            _ => return self.throw(error, None),
        };
        self.throw(error, Some(context));
    }

    /// An operand further left may have an error too, which comes first.
    fn throw_from_expression(&mut self, error: Error) {
        let Some(Note::Step { comparison, earlier }) = self.note() else {
            return self.throw(error, Some(("is", 2)));
        };
        let name = comparison.map_or("is", Relation::arithmetic_name);
        let earlier: Vec<_> = earlier.iter().map(|&register| self.get(register)).collect();
        let first = earlier.into_iter().find_map(|term| self.evaluate(term).err());
        self.throw(first.unwrap_or(error), Some((name, 2)));
    }
}
