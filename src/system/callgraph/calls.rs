//! What a clause or a goal may call, as far as its text tells.

use rustc_hash::FxHashSet;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, Site, is_control, strip_module};
use crate::kernel::database::{ClauseCode, Definition, Primitive};
use crate::kernel::term::{Cell, Functor, View, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::syntax::translate_grammar_body;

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
    /// The closures given to the program's own meta-predicates count too.
    is_exhaustive: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(engine: &'a mut Engine) -> Self {
        Self { engine, effort: EFFORT, is_exhaustive: false }
    }

    /// One that gives up only on a clause that is cyclic.
    pub(super) fn exhaustive(engine: &'a mut Engine) -> Self {
        Self {
            effort: EFFORT + engine.database().bytes() / Cell::SIZE,
            engine,
            is_exhaustive: true,
        }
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
        let mut pending = vec![(module, body, 0_usize, goals, Functor::new(atom::CALL, 1))];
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
                // In a lambda, `X^Body` takes an argument.
                let extra = extra.saturating_sub(usize::from(!is_control(held)));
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
            let id = match callee {
                Callee::Library(id) if goals != Goals::First => id,
                Callee::Program(id) if self.is_exhaustive => id,
                _ => continue,
            };
            let goals = if counts { Goals::All } else { goals };
            let closures = engine.closures(id, args).into_iter();
            pending.extend(closures.map(|(closure, extra)| (module, closure, extra, goals, goal)));
        }
        calls
    }
}

impl Engine {
    /// What a predicate calls if it is given these first arguments, and how many it adds to each.
    fn closures(&mut self, id: PredicateId, mut args: Vec<Cell>) -> Vec<(Cell, usize)> {
        let Parts { heap, atoms, database } = self.vm.parts();
        let predicate = &database[id];
        let arity = predicate.functor.arity();
        args.resize_with(arity, || heap.new_var());
        let name =
            database.is_built_in(predicate.module).then(|| atoms.text(predicate.functor.name()));
        let (declaration, positions) = match (predicate.definition, name, predicate.meta.as_deref())
        {
            (Definition::Primitive(Primitive::Call), ..) | (_, Some("\\"), _) => {
                return vec![(args[0], arity - 1)];
            }
            (Definition::Primitive(Primitive::Catch), ..) => {
                return vec![(args[0], 0), (args[2], 0)];
            }
            (_, Some("/" | "+\\"), _) => return vec![(args[1], arity - 2)],
            (_, Some(">>"), _) => {
                let parameters =
                    heap.matching(args[0], atom::SLASH).map_or(args[0], |[_, list]| list);
                let mut left = arity - 2;
                heap.walk_list(parameters, |_| left = left.saturating_sub(1));
                return vec![(args[1], left)];
            }
            (.., Some(meta)) => meta,
            _ => return Vec::new(),
        };
        let head = heap.load(declaration).ok();
        let closure = |&position: &usize| {
            let (specifier, closure) =
                (heap.arg(heap.as_compound(head?)?, position), args[position]);
            match heap.view(specifier) {
                View::Int(extra) => Some((closure, extra as usize)),
                View::Atom(atom::DOUBLE_SLASH) if heap.deref(closure).is_var() => {
                    Some((closure, 2))
                }
                View::Atom(atom::DOUBLE_SLASH) => {
                    let (start, end) = (heap.new_var(), heap.new_var());
                    Some((translate_grammar_body(heap, atoms, closure, start, end).ok()?, 0))
                }
                View::Atom(name) if atoms.text(name) == "^" => Some((closure, 0)),
                _ => None,
            }
        };
        positions.iter().filter_map(closure).collect()
    }
}
