//! The predicates whose calls need more than their clauses: those declared by
//! `module_transparent/1` or `det/1`.
//!
//! A call of one is linked to a *stub*, a predicate of one clause in a module of the system's own,
//! which passes the call to `prolog/lib/contexts.pl` or `prolog/lib/determinism.pl`. No other call
//! pays anything, and neither does the call of a transparent predicate from its own module.

use crate::kernel::compile::Module;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::Definition;
use crate::kernel::term::{Atom, Cell, Functor, Result, atom};
use crate::system::engine::Engine;
use crate::system::engine::loading::Traits;

impl Engine {
    /// What a goal in `module` is to be linked to.
    pub(crate) fn callee(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        let id = self.lookup(module, functor)?;
        let context = self.borrows_context(id, module).then_some(module);
        if context.is_none() && !self.loading.traits(id).is_det {
            return Some(id);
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
        let stubs: Vec<_> = self.loading.stubs.extract_if(|_, behind| *behind == id).collect();
        stubs.into_iter().for_each(|(stub, _)| self.vm.abolish(stub));
        self.database_mut().relink(id);
    }

    /// The name of the global variable that tells whether a call of a `det` predicate is being
    /// checked. It is also the module of the stubs.
    pub(crate) fn stub_module(&mut self, id: PredicateId, context: Option<Module>) -> Module {
        let title = format!("stub {:?}", (id.0, context.map(|module| module.0.index())));
        let module = Module(self.atoms_mut().library_module(&title));
        self.database_mut().modules.entry(module).or_default().is_library = true;
        module
    }

    fn stub(&mut self, id: PredicateId, context: Option<Module>) -> Result<PredicateId> {
        let predicate = &self.database()[id];
        let (home, functor, meta) = (predicate.module, predicate.functor, predicate.meta.clone());
        // The predicate's own link leads to the stub, so this is the way to its clauses.
        let inner = predicate.wrapper.map_or(Definition::Unwrapped(id), Definition::Imported);
        let (module, unchecked) =
            (self.stub_module(id, context), self.atoms_mut().intern_static("$unchecked"));
        let database = self.database_mut();
        let [stub, bypass] = [functor.name(), unchecked]
            .map(|name| database.entry(module, Functor::new(name, functor.arity())));
        database[stub].meta = meta;
        database.define(bypass, inner);
        if self.loading.stubs.insert(stub, id).is_some() {
            return Ok(stub);
        }
        let args: Vec<_> = (0..functor.arity()).map(|_| self.heap_mut().new_var()).collect();
        let head = self.goal_of(functor.name(), &args)?;
        let mut body = match context {
            Some(caller) => {
                self.system_term("$run_transparent", [home.0.into(), head, caller.0.into()])
            }
            None => self.goal_of(unchecked, &args)?,
        };
        if self.loading.traits(id).is_det {
            let key = self.stub_module(id, None).0.into();
            let (name, get) =
                (self.predicate_term(id), self.structure("b_getval", [key, atom::TRUE.into()]));
            let checked = self.system_term("$checked_call", [key, body, name]);
            let nested = self.heap_mut().structure(atom::ARROW, [get, body]);
            body = self.heap_mut().structure(atom::SEMICOLON, [nested, checked]);
        }
        let clause = self.heap_mut().structure(atom::NECK, [head, body]);
        self.add_embedded_clause(module, clause).map(|()| stub)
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

    /// A goal that calls what `goal` means in `module`, but with the meta-calls made in `context`.
    pub(crate) fn goal_in_context(
        &mut self,
        module: Module,
        goal: Cell,
        context: Module,
    ) -> Result<Cell> {
        let functor = self.callable_arg(goal)?;
        let qualify = |engine: &mut Self, module: Module, term| {
            engine.heap_mut().structure(atom::COLON, [module.0.into(), term])
        };
        let Some(id) = self.lookup(module, functor) else {
            let is_there = self.lookup(context, functor).is_some();
            return Ok(qualify(self, if is_there { context } else { module }, goal));
        };
        let home = self.database()[id].module;
        if self.lookup(context, functor) == Some(id) {
            return Ok(qualify(self, context, goal));
        } else if self.borrows_context(id, context) {
            return Ok(
                self.system_term("$run_transparent", [home.0.into(), goal, context.0.into()])
            );
        }
        let positions = self.database()[id].meta.as_ref().map(|meta| meta.1.clone());
        let mut args = self.heap().as_callable(goal).map_or(Vec::new(), |(_, args)| args.to_vec());
        for position in positions.unwrap_or_default() {
            args[position] = qualify(self, context, args[position]);
        }
        let goal = self.goal_of(functor.name(), &args)?;
        Ok(qualify(self, module, goal))
    }
}
