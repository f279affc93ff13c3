//! What a clause or a goal may call, as far as its text tells.

use rustc_hash::FxHashSet;

use crate::compile::operand::PredicateId;
use crate::compile::{Module, Site, is_control, strip_module};
use crate::database::{ClauseCode, Definition, Primitive};
use crate::engine::Engine;
use crate::term::{Cell, Functor, View, atom};
use crate::vm::Parts;

/// A search gives up after this many goals.
const EFFORT: usize = 200_000;

/// Which goals of a body count. The closures that they pass to the library count with them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goals {
    All,
    /// Those that run before any other call.
    First,
    /// Those that run after their clause has given up its frame.
    Last,
    Calling(Functor),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Program(PredicateId),
    Library(PredicateId),
    /// In this module.
    Undefined(Module),
    /// A variable, which the goal calls.
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    /// `None` for the query or the directive.
    pub(super) clause: Option<Site>,
    pub(super) goal: Functor,
    pub(super) callee: Callee,
}

pub(super) struct Search<'a> {
    pub(super) engine: &'a mut Engine,
    effort: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(engine: &'a mut Engine) -> Self {
        Self { engine, effort: EFFORT }
    }

    /// One that gives up only on a clause that is cyclic.
    pub(super) fn exhaustive(engine: &'a mut Engine) -> Self {
        Self { effort: EFFORT + engine.database().bytes() / Cell::SIZE, engine }
    }

    /// If so, its findings are incomplete.
    pub(super) fn gave_up(&self) -> bool {
        self.effort == 0
    }

    /// These calls, and those that the `goals` of each predicate that is `entered` lead on to.
    pub(super) fn follow(
        &mut self,
        mut calls: Vec<Call>,
        goals: Goals,
        entered: fn(Callee) -> Option<PredicateId>,
    ) -> Vec<Call> {
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(call) = calls.get(next) {
            if let Some(id) = entered(call.callee).filter(|&id| seen.insert(id)) {
                calls.extend(self.in_predicate(id, goals));
            }
            next += 1;
        }
        calls
    }

    pub(super) fn in_predicate(&mut self, id: PredicateId, goals: Goals) -> Vec<Call> {
        let (mut calls, top) = (Vec::new(), self.engine.heap().top());
        let clauses = &self.engine.database()[id].clauses;
        let rules: Vec<_> = clauses.slots().filter(|&slot| clauses[slot].is_rule()).collect();
        for slot in rules {
            let Parts { heap, database, .. } = self.engine.vm.parts();
            let predicate = &database[id];
            let (clause, module) = (&predicate.clauses[slot], predicate.module);
            let site = Site { module, functor: predicate.functor, origin: clause.origin };
            // An interpreted clause has no frame at all.
            let goals = match clause.code() {
                _ if goals == Goals::First => goals,
                ClauseCode::Interpreted | ClauseCode::NotCompiled(1..) => Goals::All,
                _ => goals,
            };
            let rule = heap.load(&clause.record).ok();
            if let Some([_, body]) = rule.and_then(|rule| heap.matching(rule, atom::NECK)) {
                calls.extend(self.in_body(Some(site), module, body, goals));
            }
            // SAFETY: a call holds no term.
            unsafe { self.engine.heap_mut().discard_from(top) };
        }
        calls
    }

    pub(super) fn in_body(
        &mut self,
        clause: Option<Site>,
        module: Module,
        body: Cell,
        goals: Goals,
    ) -> Vec<Call> {
        let (engine, mut calls) = (&mut *self.engine, Vec::new());
        // Each closure, with the number of arguments that it is given and the goal that calls it.
        let mut pending = vec![(module, body, 0, goals, Functor::new(atom::CALL, 1))];
        while let Some((module, term, extra, goals, outer)) = pending.pop()
            && self.effort > 0
        {
            self.effort -= 1;
            let Ok((module, term)) = strip_module(engine.heap(), module, term) else { continue };
            let is_variable = |&(held, _): &(Functor, _)| held == Functor::new(atom::COLON, 2);
            let callable = engine.heap().as_callable(term);
            let Some((held, args)) = callable.filter(|parts| !is_variable(parts)) else {
                if (term.is_var() || callable.is_some()) && !matches!(goals, Goals::Calling(_)) {
                    calls.push(Call { clause, goal: outer, callee: Callee::Unknown });
                }
                continue;
            };
            let args = args.to_vec();
            if is_control(held) || (engine.text(held.name()), held.arity()) == ("^", 2) {
                let is_choice = matches!(held.name(), atom::SEMICOLON | atom::BAR);
                let skipped = !is_choice && (goals == Goals::Last || !is_control(held));
                let is_equation = engine.heap().matching::<2>(args[0], atom::EQUALS).is_some();
                let hides_rest = goals == Goals::First && !is_choice && !is_equation;
                let parts = args.iter().take(if hides_rest { 1 } else { args.len() });
                let parts = parts.skip(skipped.into());
                pending.extend(parts.map(|&part| (module, part, extra, goals, outer)));
                continue;
            }
            let goal = Functor::new(held.name(), (held.arity() + extra).min(Functor::MAX_ARITY));
            let callee = match engine.lookup(module, goal) {
                Some(id) if engine.database().is_built_in(engine.database()[id].module) => {
                    Callee::Library(id)
                }
                id => id.map_or(Callee::Undefined(module), Callee::Program),
            };
            let counts = match (goals, callee) {
                (Goals::Calling(wanted), _) => goal == wanted,
                // The clause runs a built-in itself.
                (Goals::Last, Callee::Library(id)) => {
                    !matches!(engine.database()[id].definition, Definition::Builtin(_))
                }
                _ => true,
            };
            calls.extend(counts.then_some(Call { clause, goal, callee }));
            let (Callee::Library(id), false) = (callee, goals == Goals::First) else { continue };
            let goals = if counts { Goals::All } else { goals };
            for (position, extra) in engine.closures(id) {
                let closure = args.get(position).copied();
                let closure = closure.unwrap_or_else(|| engine.heap_mut().new_var());
                pending.push((module, closure, extra, goals, goal));
            }
        }
        calls
    }
}

impl Engine {
    /// The positions of the arguments that a library predicate calls, and how many it adds to each.
    fn closures(&mut self, id: PredicateId) -> Vec<(usize, usize)> {
        let Parts { heap, database, .. } = self.vm.parts();
        let predicate = &database[id];
        let arity = predicate.functor.arity();
        let (declaration, positions) = match (predicate.definition, predicate.meta.as_deref()) {
            (Definition::Primitive(Primitive::Call), _) => return vec![(0, arity - 1)],
            (Definition::Primitive(Primitive::Catch), _) => return vec![(0, 0), (2, 0)],
            (_, Some(meta)) => meta,
            _ => return Vec::new(),
        };
        let (head, positions) = (heap.load(declaration).ok(), positions.clone());
        let name = predicate.functor.name();
        let is_lambda = matches!(self.text(name), ">>" | "/");
        let closure = |&position: &usize| {
            let specifier = self.heap().arg(self.heap().as_compound(head?)?, position);
            match (self.view(specifier), self.atom_text(specifier)) {
                (View::Int(extra), _) => Some((position, extra as usize)),
                (_, Some("//")) => Some((position, 2)),
                (_, name) => (name == Some("^") || is_lambda).then_some((position, 0)),
            }
        };
        positions.iter().filter_map(closure).collect()
    }
}
