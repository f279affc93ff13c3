//! The predicates whose calls need more than their clauses: those declared by
//! `module_transparent/1` or `det/1`.
//!
//! A call of one is linked to a *stub*, a predicate of one clause in a module of the system's own.
//! For `det/1` the stub passes the call to `prolog/lib/determinism.pl`. For a transparent predicate
//! there is a stub for each calling module, which runs a copy of the clauses with that module put
//! into their meta-calls. A dynamic predicate is not copied: `prolog/lib/contexts.pl` interprets it.
//! No other call pays anything, and neither does the call of a transparent predicate from its own module.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, is_control};
use crate::kernel::database::Definition;
use crate::kernel::term::{Atom, Cell, Functor, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::engine::loading::Traits;

const STUB: &str = "$stub";
/// What a stub calls to run the clauses.
const INNER: &str = "$clauses";

impl Engine {
    /// What a goal in `module` is to be linked to.
    pub(crate) fn callee(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        let (id, caller) = match self.loading.stub_modules.get(&module) {
            Some(&(id, caller)) if self.text(functor.name()) == STUB => (id, caller),
            _ => (self.lookup(module, functor)?, module),
        };
        let context = self.borrows_context(id, caller).then_some(caller);
        if context.is_none() && !self.loading.traits(id).is_det {
            return Some(id).filter(|&id| self.database()[id].definition != Definition::Undefined);
        }
        self.on_scratch_heap(|engine| engine.stub(id, context)).ok().or(Some(id))
    }

    /// Do the meta-calls of this predicate go to `caller`, and not to its own module?
    pub(crate) fn borrows_context(&self, id: PredicateId, caller: Module) -> bool {
        let predicate = &self.database()[id];
        self.loading.traits(id).is_transparent
            && caller != predicate.module
            && predicate.wrapper.is_none()
            && predicate.meta.as_ref().is_none_or(|meta| meta.1.is_empty())
    }

    pub(crate) fn set_traits(&mut self, id: PredicateId, change: impl FnOnce(&mut Traits)) {
        self.save_predicate(id);
        let old = self.loading.traits(id);
        let mut new = old;
        change(&mut new);
        if new == old {
            return;
        }
        self.loading.traits.remove(&id);
        self.loading.traits.extend((new != Traits::default()).then_some((id, new)));
        self.drop_stubs(|behind| behind == id);
        self.database_mut().relink(id);
    }

    /// Has the stubs of some predicates made again at their next calls.
    pub(crate) fn drop_stubs(&mut self, is_stale: impl Fn(PredicateId) -> bool) {
        let stale: Vec<_> = self.loading.stubs.extract_if(|_, behind| is_stale(*behind)).collect();
        for (stub, _) in stale {
            let (module, arity) =
                (self.database()[stub].module, self.database()[stub].functor.arity());
            let inner = self.stub_entry(module, INNER, arity);
            self.vm.abolish(stub);
            self.vm.abolish(inner);
        }
    }

    /// The module of a stub. Without a context, its name is also that of the global variable which
    /// tells whether a call of a `det` predicate is being checked.
    pub(crate) fn stub_module(&mut self, id: PredicateId, context: Option<Module>) -> Module {
        let caller = context.unwrap_or(self.database()[id].module);
        let title = format!("stub {:?}", (id.0, self.atoms_mut().pin(caller.0).index()));
        let module = Module(self.atoms_mut().library_module(&title));
        self.database_mut().modules.entry(module).or_default().is_library = true;
        self.loading.stub_modules.insert(module, (id, caller));
        module
    }

    fn stub_entry(&mut self, module: Module, name: &'static str, arity: usize) -> PredicateId {
        let functor = Functor::new(self.atoms_mut().intern_static(name), arity);
        self.database_mut().entry(module, functor)
    }

    /// `goal` with another name, which is one of the system's own.
    fn renamed(&mut self, goal: Cell, name: &'static str) -> Result<Cell> {
        let args = self.heap().as_callable(goal).map_or(Vec::new(), |(_, args)| args.to_vec());
        let name = self.atoms_mut().intern_static(name);
        self.goal_of(name, &args)
    }

    fn stub(&mut self, id: PredicateId, context: Option<Module>) -> Result<PredicateId> {
        let predicate = &self.database()[id];
        let (home, functor, meta) = (predicate.module, predicate.functor, predicate.meta.clone());
        // The predicate's own link leads to the stub, so this is the way to its clauses.
        let bypass = predicate.wrapper.map_or(Definition::Unwrapped(id), Definition::Imported);
        let module = self.stub_module(id, context);
        let [stub, inner] =
            [STUB, INNER].map(|name| self.stub_entry(module, name, functor.arity()));
        self.database_mut()[stub].meta = meta;
        if context.is_none() {
            self.database_mut().define(inner, bypass);
        }
        if self.loading.stubs.insert(stub, id).is_some() {
            return Ok(stub);
        }
        let args: Vec<_> = (0..functor.arity()).map(|_| self.heap_mut().new_var()).collect();
        let goal = self.goal_of(functor.name(), &args)?;
        let mut body = match context {
            Some(caller) if !self.copy_clauses(id, module, caller) => {
                self.system_term("$run_transparent", [home.0.into(), goal, caller.0.into()])
            }
            _ => self.renamed(goal, INNER)?,
        };
        if self.loading.traits(id).is_det {
            let key = self.stub_module(id, None).0.into();
            let (name, get) =
                (self.predicate_term(id), self.structure("b_getval", [key, atom::TRUE.into()]));
            let checked = self.system_term("$checked_call", [key, body, name]);
            let nested = self.heap_mut().structure(atom::ARROW, [get, body]);
            body = self.heap_mut().structure(atom::SEMICOLON, [nested, checked]);
        }
        let head = self.renamed(goal, STUB)?;
        let clause = self.heap_mut().structure(atom::NECK, [head, body]);
        self.add_embedded_clause(module, clause).map(|()| stub)
    }

    /// Gives the module of a stub the clauses of a static predicate, as they run in `context`.
    /// Tells whether it could.
    fn copy_clauses(&mut self, id: PredicateId, module: Module, context: Module) -> bool {
        let predicate = &self.database()[id];
        let (home, slots): (_, Vec<_>) = (predicate.module, predicate.clauses.slots().collect());
        let is_static = predicate.definition == Definition::Static && !slots.is_empty();
        let copy = |slot| {
            let top = self.heap().top();
            let Parts { heap, database, .. } = self.vm.parts();
            let clause = heap.load(&database[id].clauses[slot].record)?;
            let [head, body] =
                heap.matching(clause, atom::NECK).unwrap_or([clause, atom::TRUE.into()]);
            let sides = [self.renamed(head, INNER)?, self.body_in_context(home, body, context)?];
            let clause = self.heap_mut().structure(atom::NECK, sides);
            self.add_embedded_clause(module, clause)?;
            // SAFETY: the clause has been recorded.
            unsafe { self.heap_mut().discard_from(top) };
            Result::Ok(())
        };
        is_static && slots.into_iter().try_for_each(copy).is_ok()
    }

    /// `Name/Arity`, with the module unless that is `user`.
    pub(super) fn predicate_term(&mut self, id: PredicateId) -> Cell {
        let (module, functor) = (self.database()[id].module, self.database()[id].functor);
        let indicator = self.heap_mut().indicator(functor);
        match module {
            Module::USER => indicator,
            _ => self.heap_mut().structure(atom::COLON, [module.0.into(), indicator]),
        }
    }

    /// The atom `name` if there are no arguments, and otherwise a compound term.
    pub(super) fn goal_of(&mut self, name: Atom, args: &[Cell]) -> Result<Cell> {
        if args.is_empty() { Ok(name.into()) } else { self.heap_mut().compound(name, args) }
    }

    /// A body whose goals are those that `body` has in `module`, but which makes its meta-calls
    /// in `context`.
    pub(crate) fn body_in_context(
        &mut self,
        module: Module,
        body: Cell,
        context: Module,
    ) -> Result<Cell> {
        // A control construct comes up twice: before its parts, and after them.
        let (mut pending, mut made) = (vec![(body, false)], Vec::new());
        while let Some((part, is_ready)) = pending.pop() {
            self.heap().ensure_room(size_of_val(&pending[..]))?;
            let is_construct =
                |functor| is_control(functor) || functor == Functor::new(atom::NOT, 1);
            match self.heap().as_callable(part).filter(|&(functor, _)| is_construct(functor)) {
                None => made.push(self.goal_in_context(module, self.deref(part), context)?),
                Some((functor, _)) if is_ready => {
                    let parts = made.split_off(made.len() - functor.arity());
                    made.push(self.heap_mut().compound(functor.name(), &parts)?);
                }
                Some((_, parts)) => {
                    pending.push((part, true));
                    pending.extend(parts.iter().rev().map(|&inner| (inner, false)));
                }
            }
        }
        Ok(made[0])
    }

    fn goal_in_context(&mut self, module: Module, goal: Cell, context: Module) -> Result<Cell> {
        let qualify = |engine: &mut Self, module: Module, term| {
            engine.heap_mut().structure(atom::COLON, [module.0.into(), term])
        };
        if goal.is_var() {
            return Ok(qualify(self, context, goal));
        } else if matches!(goal.as_atom(), Some(atom::CUT | atom::TRUE))
            || self.heap().matching::<2>(goal, atom::COLON).is_some()
        {
            return Ok(goal);
        }
        let functor = self.callable_arg(goal)?;
        let (found, there) =
            (self.lookup(module, functor), self.database().visible(context, functor));
        let Some(id) = found else {
            return Ok(qualify(self, if there.is_some() { context } else { module }, goal));
        };
        let predicate = &self.database()[id];
        if self.borrows_context(id, context) {
            let (home, stub) = (self.stub_module(id, Some(context)), self.renamed(goal, STUB)?);
            return Ok(qualify(self, home, stub));
        } else if there == found && (!predicate.has_clauses() || predicate.module == context) {
            // A built-in takes the module of its call for its context.
            return Ok(qualify(self, context, goal));
        }
        let positions = predicate.meta.as_ref().map(|meta| meta.1.clone());
        let mut args = self.heap().as_callable(goal).map_or(Vec::new(), |(_, args)| args.to_vec());
        for position in positions.unwrap_or_default() {
            if self.heap().matching::<2>(args[position], atom::COLON).is_none() {
                args[position] = qualify(self, context, args[position]);
            }
        }
        let goal = self.goal_of(functor.name(), &args)?;
        Ok(qualify(self, module, goal))
    }
}
