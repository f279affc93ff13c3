//! The system predicates that need no call.

use super::inline::Inline;
use super::{Lowered, Lowering, Scope};
use crate::kernel::compile::goal::{Goal, Operation, Term, Test, Var};
use crate::kernel::compile::operand::{BuiltinId, Types};
use crate::kernel::compile::{Declined, Meaning, Module};
use crate::kernel::term::{Cell, Functor, View, atom};

impl Lowering<'_, '_> {
    pub(super) fn inline(&mut self, kind: Inline, args: &[Cell], scope: Scope) -> Lowered {
        match (kind, args) {
            (Inline::True, []) => {}
            (Inline::Fail, []) => self.goals.push(Goal::Fail),
            (Inline::Not, &[goal]) => self.negation(|this| this.called(goal, scope))?,
            (Inline::Once, &[goal]) => self.once_or(goal, Some(Goal::Fail), scope)?,
            (Inline::Ignore, &[goal]) => self.once_or(goal, None, scope)?,
            (Inline::Forall, &[each, check]) => self.negation(|this| {
                this.called(each, scope)?;
                this.negation(|this| this.called(check, scope))
            })?,
            (Inline::Findall, &[template, goal, list]) => {
                self.findall(template, goal, list, Cell::NIL, scope)?
            }
            (Inline::Findall, &[template, goal, list, tail]) => {
                self.findall(template, goal, list, tail, scope)?
            }
            (Inline::Level, &[level]) => {
                let mark = self.new_var()?;
                self.goals.push(Goal::Mark(mark));
                self.unify_with(mark, level)?;
            }
            (Inline::Unify, &[left, right]) => {
                self.goals.push(Goal::RunWoken);
                let (left, right) = (self.term(left)?, self.term(right)?);
                self.unify(left, right)?;
            }
            (Inline::UnifySoundly, &[left, right]) => {
                let goal = Goal::UnifySoundly(self.operand(left)?, self.operand(right)?);
                self.goals.push(goal);
            }
            (Inline::Is, &[result, expression]) => {
                let expression = self.term(expression)?;
                let operation = self.operation(expression)?;
                self.compute_into(operation, result)?;
            }
            (Inline::Arg, [_, _, _]) if self.compiler.options.enumerating_arg => {
                let enumerating = self.compiler.atoms.intern_static("$enumerate_arg");
                self.call(Module::SYSTEM, Functor::new(enumerating, 3), args)?;
            }
            (Inline::Arg, &[position, term, arg]) => {
                let operation =
                    Operation::Arg { position: self.operand(position)?, term: self.operand(term)? };
                self.compute_into(operation, arg)?;
            }
            (Inline::Functor, &[term, name, arity]) => self.functor(term, name, arity)?,
            (Inline::Compare, &[order, left, right]) => {
                let order = self.validated("$must_be_order", order)?;
                let operation = Operation::Order(self.operand(left)?, self.operand(right)?);
                let result = self.compute(operation)?;
                self.goals.push(Goal::Unify(result, Term::Var(order)));
            }
            _ => {
                let test = self.test(kind, args)?;
                self.goals.push(Goal::Test(test));
            }
        }
        Ok(())
    }

    pub(super) fn builtin(&mut self, builtin: BuiltinId, module: Module, args: &[Cell]) -> Lowered {
        let args = args.iter().map(|&arg| self.operand(arg)).collect::<Lowered<_>>()?;
        self.goals.push(Goal::Builtin { builtin, module, args });
        Ok(())
    }

    pub(super) fn builtin_named(&mut self, name: &'static str, arity: usize) -> Lowered<BuiltinId> {
        let functor = Functor::new(self.compiler.atoms.intern_static(name), arity);
        match self.compiler.linker.meaning(Module::SYSTEM, functor) {
            Meaning::Builtin(builtin) => Ok(builtin),
            _ => Err(Declined),
        }
    }

    pub(super) fn validated(&mut self, check: &'static str, arg: Cell) -> Lowered<Var> {
        let (check, var) = (self.builtin_named(check, 1)?, self.operand(arg)?);
        self.goals.push(Goal::Validate(check, var));
        Ok(var)
    }

    fn test(&mut self, kind: Inline, args: &[Cell]) -> Lowered<Test> {
        Ok(match (kind, args) {
            (Inline::Type(types), &[term]) => Test::Type(self.operand(term)?, types),
            (Inline::Arithmetic(relation), &[left, right]) => {
                self.comparison(left, relation, right)?
            }
            (Inline::Standard(relation), &[left, right]) => {
                Test::Ordered(self.operand(left)?, relation, self.operand(right)?)
            }
            (Inline::NotUnify, &[left, right]) => {
                Test::NotUnify(self.operand(left)?, self.operand(right)?)
            }
            _ => unreachable!("{kind:?} has another arity"),
        })
    }

    pub(super) fn findall(
        &mut self,
        template: Cell,
        goal: Cell,
        list: Cell,
        tail: Cell,
        scope: Scope,
    ) -> Lowered {
        let list = match self.compiler.heap.view(tail) {
            View::Atom(atom::NIL) => self.validated("$must_be_partial_list", list)?,
            _ => self.operand(list)?,
        };
        let (open, add) =
            (self.builtin_named("$open_bag", 0)?, self.builtin_named("$add_to_bag", 1)?);
        self.builtin(open, Module::SYSTEM, &[])?;
        self.choice(
            |this, _| {
                this.called(goal, scope)?;
                this.builtin(add, Module::SYSTEM, &[template])?;
                this.goals.push(Goal::Fail);
                Ok(())
            },
            |_| Ok(()),
        )?;
        let tail = self.operand(tail)?;
        let answers = self.compute(Operation::Collect { tail })?;
        self.goals.push(Goal::Unify(answers, Term::Var(list)));
        Ok(())
    }

    pub(super) fn functor(&mut self, term: Cell, name: Cell, arity: Cell) -> Lowered {
        let term = self.operand(term)?;
        self.choice(
            |this, level| {
                let (found_name, found_arity) = (this.new_var()?, this.new_var()?);
                this.goals.extend([
                    Goal::Test(Test::Type(term, Types::VAR.complement())),
                    Goal::Cut(level),
                    Goal::Decompose { term, name: found_name, arity: found_arity },
                ]);
                this.unify_with(found_name, name)?;
                this.unify_with(found_arity, arity)
            },
            |this| {
                let operation =
                    Operation::Skeleton { name: this.operand(name)?, arity: this.operand(arity)? };
                let skeleton = this.compute(operation)?;
                this.goals.push(Goal::Unify(skeleton, Term::Var(term)));
                Ok(())
            },
        )
    }
}
