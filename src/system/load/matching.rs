//! Rules written `Head, Guard => Body`, which match their goal without binding it, and commit.
//!
//! Each becomes a plain clause that tests the arguments one level at a time, since `subsumes_term/2`
//! would take time in the size of the goal. A last clause throws the error for a goal with no rule.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, Origin, strip_module};
use crate::kernel::database::ClauseRef;
use crate::kernel::term::{Attributes, Cell, Error, Functor, Result, atom};
use crate::kernel::vm::NewClause;
use crate::system::engine::Engine;

/// The goals that match a rule's head and the start of its guard.
#[derive(Default)]
struct Matcher {
    /// The variables that those goals have bound so far.
    seen: FxHashSet<Cell>,
    /// Each variable that has been bound and not yet tested, with its pattern.
    pending: VecDeque<(Cell, Cell)>,
    goals: Vec<Cell>,
}

impl Matcher {
    /// A term like `pattern` whose arguments are new variables, each to be tested later.
    fn shape(&mut self, engine: &mut Engine, pattern: Cell) -> Result<Cell> {
        let name = engine.callable_arg(pattern)?.name();
        let mut args =
            engine.heap().as_callable(pattern).map_or(Vec::new(), |(_, args)| args.to_vec());
        engine.heap().ensure_room(args.len() * Cell::SIZE)?;
        for arg in &mut args {
            *arg = engine.deref(*arg);
            if !(arg.is_var() && self.seen.insert(*arg)) {
                let variable = engine.heap_mut().new_var();
                self.pending.push_back((variable, std::mem::replace(arg, variable)));
            }
        }
        engine.goal_of(name, &args)
    }

    fn test_pending(&mut self, engine: &mut Engine) -> Result<()> {
        while let Some((variable, pattern)) = self.pending.pop_front() {
            engine.heap().ensure_room(size_of_val(&self.goals[..]))?;
            if pattern.is_compound() {
                let shape = self.shape(engine, pattern)?;
                self.goals.push(engine.structure("nonvar", [variable]));
                self.goals.push(engine.heap_mut().structure(atom::EQUALS, [variable, shape]));
            } else {
                self.goals.push(engine.structure("==", [variable, pattern]));
            }
        }
        Ok(())
    }
}

impl Engine {
    /// The module and the two sides of a term that is to be added as a `=>` rule. Such terms are
    /// facts to a program that has made `=>` an operator or a predicate itself, and to an ISO one.
    pub(crate) fn as_matching_rule(
        &self,
        module: Module,
        term: Cell,
    ) -> Option<(Module, [Cell; 2])> {
        let (module, term) = strip_module(self.heap(), module, term).ok()?;
        let node = self.heap().as_compound(term).filter(|node| node.arity() == 2)?;
        let arrow = Some(node.name()).filter(|&name| self.text(name) == "=>")?;
        let own = self.loading.syntax.get(&module).map_or(&[][..], |syntax| &syntax.operators);
        let is_programs = self.operators.infix(arrow).is_some()
            || own.iter().any(|&(name, priority, _)| name == arrow && priority > 0);
        let is_rule = self.loading.has_read_rule_arrow || self.program_read_options().swi;
        (is_rule && !is_programs).then_some((module, self.heap().matching(term, arrow)?))
    }

    /// The plain clause for a rule.
    pub(super) fn translate_matching_rule(
        &mut self,
        module: Module,
        [left, body]: [Cell; 2],
    ) -> Result<NewClause> {
        let split = |engine: &Self, goal| match engine.heap().matching(goal, atom::COMMA) {
            Some([first, rest]) => (first, Some(rest)),
            None => (engine.deref(goal), None),
        };
        if !self.heap().is_acyclic(left) {
            return Err(Error::Representation("acyclic_term"));
        }
        let (pattern, mut guard) = split(self, left);
        let (home, pattern) = strip_module(self.heap(), module, pattern)?;
        let mut matcher = Matcher::default();
        let head = matcher.shape(self, pattern)?;
        let arguments = self.heap().variables(head);
        matcher.test_pending(self)?;
        // At the start of a guard, `Argument = Pattern` matches as the head does.
        while let Some((first, rest)) = guard.map(|goal| split(self, goal))
            && let Some([a, b]) = self.heap().matching(first, atom::EQUALS)
            && let Some(test) = [(a, b), (b, a)]
                .into_iter()
                .find(|(argument, pattern)| arguments.contains(argument) && !pattern.is_var())
        {
            matcher.pending.push_back(test);
            matcher.test_pending(self)?;
            guard = rest;
        }
        matcher.goals.extend(guard.filter(|&goal| goal != atom::TRUE.into()));
        matcher.goals.push(atom::CUT.into());
        let heap = self.heap_mut();
        heap.ensure_room(3 * size_of_val(&matcher.goals[..]))?;
        let goals = matcher.goals.into_iter().rev();
        let body = goals.fold(body, |rest, goal| heap.structure(atom::COMMA, [goal, rest]));
        let head = heap.structure(atom::COLON, [home.0.into(), head]);
        let clause = heap.structure(atom::NECK, [head, body]);
        self.vm.new_clause(module, clause)
    }

    /// Does the predicate have `=>` rules, so that it can take no other clause?
    #[inline]
    pub(crate) fn has_matching_rules(&self, id: PredicateId) -> bool {
        !self.loading.traits.is_empty()
            && self.loading.traits(id).is_matching
            && self.database()[id].clauses.count() > 0
    }

    /// Adds a translated rule, and keeps the clause that throws behind it.
    pub(super) fn add_matching_rule(
        &mut self,
        id: PredicateId,
        rule: NewClause,
        origin: Origin,
        at_front: bool,
    ) -> Result<ClauseRef> {
        let unmatched = self.unmatched_clause(rule.module, rule.functor)?;
        let record = self.heap_mut().record(unmatched.term, Attributes::Drop);
        let clauses = &self.database()[id].clauses;
        let is_unmatched = |&slot: &_| clauses[slot].record.cells() == record.cells();
        let old =
            clauses.newest().filter(is_unmatched).or_else(|| clauses.slots().find(is_unmatched));
        self.set_traits(id, |traits| traits.is_matching = true);
        old.into_iter().for_each(|slot| self.database_mut().erase_clause(id, slot));
        let added = self.vm.add_clause(id, rule, origin, at_front);
        let reference = added.map(|()| self.database().newest_reference(id));
        self.database_mut().add_clause(id, record, origin, false);
        self.vm.compact_if_due(id);
        reference
    }

    fn unmatched_clause(&mut self, module: Module, functor: Functor) -> Result<NewClause> {
        let args: Vec<_> = (0..functor.arity()).map(|_| self.heap_mut().new_var()).collect();
        let (head, kind) = (self.goal_of(functor.name(), &args)?, self.atom("matching_rule"));
        let formal = self.structure("existence_error", [kind, head]);
        let context = self.heap_mut().indicator(functor);
        let ball = self.heap_mut().structure(atom::ERROR, [formal, context]);
        let body = self.structure("throw", [ball]);
        Ok(NewClause { module, functor, term: self.heap_mut().structure(atom::NECK, [head, body]) })
    }

    /// Asserts a term that has been taken for a fact of `=>/2`, if it is a rule instead.
    #[cold]
    pub(crate) fn assert_matching_rule(
        &mut self,
        fact: NewClause,
        at_front: bool,
    ) -> Result<Option<ClauseRef>> {
        let has_facts = self.database().provided(fact.module, fact.functor).is_some();
        let Some((module, sides)) =
            self.as_matching_rule(fact.module, fact.term).filter(|_| !has_facts)
        else {
            return Ok(None);
        };
        let rule = self.translate_matching_rule(module, sides)?;
        let id = self.vm.dynamic_predicate(rule.module, rule.functor)?;
        if self.database()[id].clauses.count() > 0 && !self.has_matching_rules(id) {
            return Err(self.vm.permission_error(&("mix", "matching_rules"), rule.functor));
        }
        self.add_matching_rule(id, rule, Origin::default(), at_front).map(Some)
    }
}
