//! Control constructs become choices and cuts.

use super::{Lowered, Lowering, MAX_GOALS, MAX_NESTING, Scope};
use crate::kernel::compile::body::{Control, has_variable_goal};
use crate::kernel::compile::goal::{Arm, Goal, Var, VarSet};
use crate::kernel::compile::{Declined, MAX_REGISTER_ARITY, Meaning, Module};
use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Cell, Functor, atom};

impl Lowering<'_, '_> {
    pub(super) fn sequence(
        &mut self,
        fill: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered<Vec<Goal>> {
        let (outer, known) = (std::mem::take(&mut self.goals), self.integers.known.len());
        fill(self)?;
        self.integers.known.truncate(known);
        Ok(std::mem::replace(&mut self.goals, outer))
    }

    /// `first` gets the level below the choice point.
    pub(super) fn choice(
        &mut self,
        first: impl FnOnce(&mut Self, Var) -> Lowered,
        second: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let level = self.new_var()?;
        let goals = self.sequence(|this| first(this, level))?;
        let last = self.sequence(second)?;
        self.goals.push(Goal::Choice { arms: vec![Arm { level, goals }], last });
        Ok(())
    }

    pub(super) fn body(&mut self, body: Cell, scope: Scope) -> Lowered {
        let scope = Scope { depth: scope.depth + 1, ..scope };
        let mut pending = vec![(scope.module, body)];
        while let Some((module, goal)) = pending.pop() {
            self.goal_count += 1;
            if scope.depth > MAX_NESTING || self.goal_count > MAX_GOALS {
                return Err(Declined);
            }
            let scope = Scope { module, ..scope };
            match Control::of(self.compiler.heap, goal) {
                Control::And(first, second) => pending.extend([(module, second), (module, first)]),
                Control::In(module, goal) => pending.push((module, goal)),
                Control::Cut => self.goals.push(Goal::Cut(scope.cut)),
                Control::Or(..) | Control::If { .. } => self.disjunction(goal, scope)?,
                Control::Variable | Control::Goal => self.goal(goal, scope)?,
            }
        }
        Ok(())
    }

    /// A body whose cuts stay inside it.
    pub(super) fn opaque(&mut self, body: Cell, scope: Scope) -> Lowered {
        let cut = self.new_var()?;
        let goals = self.sequence(|this| this.body(body, Scope { cut, ..scope }))?;
        if VarSet::default().with(&goals).contains(cut) {
            self.goals.push(Goal::Mark(cut));
        }
        self.goals.extend(goals);
        Ok(())
    }

    /// `call/1` of a term, inlined if its shape as a body is already certain.
    pub(super) fn called(&mut self, goal: Cell, scope: Scope) -> Lowered {
        match has_variable_goal(self.compiler.heap, goal) {
            Ok(false) => self.opaque(goal, scope),
            _ => self.call(scope.module, Functor::new(atom::CALL, 1), &[goal]),
        }
    }

    pub(super) fn negation(&mut self, goal: impl FnOnce(&mut Self) -> Lowered) -> Lowered {
        let goals = self.sequence(goal)?;
        if let [Goal::Test(test)] = goals[..]
            && let Some(opposite) = test.negated()
        {
            self.goals.push(Goal::Test(opposite));
            return Ok(());
        }
        let level = self.new_var()?;
        let goals = goals.into_iter().chain([Goal::Cut(level), Goal::Fail]).collect();
        self.goals.push(Goal::Choice { arms: vec![Arm { level, goals }], last: Vec::new() });
        Ok(())
    }

    /// A disjunction or a conditional, and those that its last branch continues with.
    fn disjunction(&mut self, mut rest: Cell, scope: Scope) -> Lowered {
        let (mut arms, mut shared, start) = (Vec::new(), VarSet::default(), self.temporaries.len());
        loop {
            let (condition, branch);
            (condition, branch, rest) = match Control::of(self.compiler.heap, rest) {
                Control::Or(left, right) => (None, left, right),
                Control::If { condition, then, otherwise, is_soft } => {
                    (Some((condition, is_soft)), then, otherwise.unwrap_or(atom::FAIL.into()))
                }
                _ => break,
            };
            // The arms share their temporaries, so a long chain needs no more than a short one.
            shared.extend(&self.temporaries[start..]);
            self.spare.extend(self.temporaries.drain(start..));
            let level = self.new_var()?;
            let goals = self.sequence(|this| {
                if let Some((condition, is_soft)) = condition {
                    this.opaque(condition, scope)?;
                    this.goals.push(if is_soft { Goal::SoftCut(level) } else { Goal::Cut(level) });
                }
                this.body(branch, scope)
            })?;
            arms.push(Arm { level, goals });
        }
        let last = self.sequence(|this| this.body(rest, scope))?;
        self.temporaries.extend(self.spare.extract_if(.., |var| shared.contains(*var)));
        self.goals.push(Goal::Choice { arms, last });
        Ok(())
    }

    pub(super) fn once_or(&mut self, goal: Cell, otherwise: Option<Goal>, scope: Scope) -> Lowered {
        self.choice(
            |this, level| this.called(goal, scope).map(|()| this.goals.push(Goal::Cut(level))),
            |this| {
                this.goals.extend(otherwise);
                Ok(())
            },
        )
    }

    pub(super) fn call(&mut self, module: Module, functor: Functor, args: &[Cell]) -> Lowered {
        self.widest = self.widest.max(args.len());
        let args = args.iter().map(|&arg| self.term(arg)).collect::<Lowered<_>>()?;
        self.goals.push(Goal::Call { module, functor, args });
        Ok(())
    }

    pub(super) fn goal(&mut self, goal: Cell, scope: Scope) -> Lowered {
        let callable = self.compiler.heap.as_callable(goal);
        let Some((functor, args)) = callable.filter(|(functor, args)| {
            args.len() <= MAX_REGISTER_ARITY && *functor != Functor::new(atom::COLON, 2)
        }) else {
            return self.call(scope.module, Functor::new(atom::CALL, 1), &[goal]);
        };
        if let Some([module, goal]) = self.compiler.heap.matching(goal, atom::UNEXPANDED) {
            let (functor, args) = self.compiler.heap.as_callable(goal).ok_or(Declined)?;
            let args = args.to_vec();
            return self.call(Module(module.as_atom().ok_or(Declined)?), functor, &args);
        }
        let args = args.to_vec();
        let inlines_built_ins = self.compiler.options.has(Optimisation::InlineSoundUnification);
        match (
            self.compiler.linker.meaning(scope.module, functor),
            self.compiler.inlines.get(functor),
        ) {
            (Meaning::System, Some(kind)) => self.inline(kind, &args, scope),
            (Meaning::Builtin(_), Some(kind)) if inlines_built_ins => {
                self.inline(kind, &args, scope)
            }
            (Meaning::Builtin(builtin), _) => self.builtin(builtin, scope.module, &args),
            _ => match self.expansion(goal, functor, scope.module) {
                Some(body) => self.body(body, Scope { module: Module::SYSTEM, ..scope }),
                None => self.call(scope.module, functor, &args),
            },
        }
    }
}
