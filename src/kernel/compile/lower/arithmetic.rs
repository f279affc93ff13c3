//! Expressions become operations on variables, so that no term is built.

use super::{Lowered, Lowering};
use crate::kernel::arith::{Binary, Unary};
use crate::kernel::compile::goal::{Operation, Term, Test, Var};
use crate::kernel::compile::operand::{Comparison, Divisor, Relation};
use crate::kernel::term::{Cell, atom};

impl Lowering<'_, '_> {
    /// The operation at the root of an expression, on variables that hold its operands.
    pub(super) fn operation(&mut self, expression: Term) -> Lowered<Operation> {
        if let Term::Compound(functor, args) = &expression {
            let name = self.compiler.atoms.text(functor.name());
            let addend = match (functor.name(), &args[..]) {
                (atom::PLUS, [_, Term::Const(right)]) => right.as_int(),
                (atom::MINUS, [_, Term::Const(right)]) => {
                    right.as_int().and_then(|value| Cell::try_int(-value)?.as_int())
                }
                _ => None,
            };
            match (&args[..], addend, Unary::from_name(name), Binary::from_name(name)) {
                ([left, _], Some(addend), ..) if addend != 0 => {
                    return Ok(Operation::AddConst(self.value(left.clone())?, addend));
                }
                ([arg], _, Some(function), _) => {
                    return Ok(Operation::Unary(function, self.value(arg.clone())?));
                }
                (
                    [left, Term::Const(right)],
                    _,
                    _,
                    Some(function @ (Binary::IntDivide | Binary::Mod)),
                ) if let Some(by) = right.as_int().and_then(Divisor::new) => {
                    let divide = if function == Binary::Mod {
                        Operation::ModuloConst
                    } else {
                        Operation::QuotientConst
                    };
                    return Ok(divide(self.value(left.clone())?, by));
                }
                ([left, right], _, _, Some(function)) => {
                    let [left, right] = self.values(left.clone(), right.clone())?;
                    return Ok(Operation::Binary(function, left, right));
                }
                _ => {}
            }
        }
        Ok(Operation::Evaluate(self.held(expression)?))
    }

    /// A variable that holds the value of the expression, or something that evaluates to it.
    pub(super) fn value(&mut self, expression: Term) -> Lowered<Var> {
        match self.operation(expression)? {
            Operation::Evaluate(var) => Ok(var),
            operation => self.compute(operation),
        }
    }

    fn values(&mut self, left: Term, right: Term) -> Lowered<[Var; 2]> {
        let is_integer = matches!(left, Term::Const(cell) if cell.as_int().is_some());
        let (left, is_evaluated) = match self.operation(left)? {
            Operation::Evaluate(var) => (var, is_integer),
            operation => (self.compute(operation)?, true),
        };
        let waiting = self.setting.earlier.len();
        self.setting.earlier.extend((!is_evaluated).then_some(left));
        let right = self.value(right)?;
        self.setting.earlier.truncate(waiting);
        Ok([left, right])
    }

    pub(super) fn comparison(
        &mut self,
        left: Cell,
        relation: Relation,
        right: Cell,
    ) -> Lowered<Test> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        let test = Comparison::of(relation);
        let constant =
            |term: &Term| if let Term::Const(cell) = term { cell.as_int() } else { None };
        self.setting.comparison = Some(relation);
        let test = match (constant(&left), constant(&right)) {
            (_, Some(bound)) => Test::CompareConst(self.value(left)?, test, bound),
            (Some(bound), _) => {
                Test::CompareConst(self.value(right)?, test.map(Relation::mirrored), bound)
            }
            _ => {
                let [left, right] = self.values(left, right)?;
                Test::Compare(left, test, right)
            }
        };
        self.setting.comparison = None;
        Ok(test)
    }
}
