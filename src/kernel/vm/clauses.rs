//! Adding clauses, and who may see or change which predicate.

use super::Vm;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{
    FileId, MAX_REGISTER_ARITY, Module, Origin, strip_module, to_stored_body,
};
use crate::kernel::database::{Clause, Definition, is_iso};
use crate::kernel::term::{Attributes, Cell, Error, Functor, Record, Result, View, atom};

/// What a built-in wants with a predicate's clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// To read those of any predicate of the user's.
    Read,
    ReadDynamic,
    Modify,
}

/// A term taken apart as a clause.
#[derive(Clone, Copy)]
pub(crate) struct NewClause {
    pub(crate) module: Module,
    pub(crate) functor: Functor,
    /// `Head :- Body`, or the head of a fact.
    pub(crate) term: Cell,
}

impl Vm {
    pub(crate) fn permission_error(
        &mut self,
        what: &'static (&'static str, &'static str),
        functor: Functor,
    ) -> Error {
        Error::Permission(what, self.store.heap.indicator(functor))
    }

    /// What `clause/2` may see.
    pub(crate) fn reading_access(&self) -> Access {
        if self.dialect.static_clauses_visible { Access::Read } else { Access::ReadDynamic }
    }

    fn static_procedure(&mut self, functor: Functor) -> Error {
        self.permission_error(&("modify", "static_procedure"), functor)
    }

    /// The predicate that `clause/2`, `retract/1` or `abolish/1` means, if there is one.
    #[inline]
    pub(crate) fn existing_predicate(
        &mut self,
        module: Module,
        functor: Functor,
        access: Access,
    ) -> Result<Option<PredicateId>> {
        let Some(id) = self.database.visible(module, functor) else {
            return Ok(None);
        };
        let predicate = &self.database[id];
        if predicate.definition == Definition::Dynamic {
            return Ok(Some(id));
        }
        match (access, self.database.is_built_in(predicate.module)) {
            (Access::Read, false) => Ok(Some(id)),
            // The program may yet define a predicate of this name for itself.
            (Access::Modify, true) if !self.is_reserved(functor) => Ok(None),
            (Access::Modify, _) => Err(self.static_procedure(functor)),
            _ => Err(self.permission_error(&("access", "private_procedure"), functor)),
        }
    }

    fn is_reserved(&self, functor: Functor) -> bool {
        self.database.provided(Module::SYSTEM, functor).is_some()
            && is_iso(self.atoms.text(functor.name()), functor.arity())
    }

    /// The module's own entry for a predicate that the program is about to define or declare.
    pub(crate) fn own_predicate(
        &mut self,
        module: Module,
        functor: Functor,
    ) -> Result<PredicateId> {
        // Other systems keep these hooks in `system`, where no program may define anything here.
        let is_hook = |name| matches!(self.atoms.text(name), "term_expansion" | "goal_expansion");
        let module =
            if module == Module::SYSTEM && is_hook(functor.name()) { Module::USER } else { module };
        if let Some(id) = self.database.find(module, functor)
            && self.database[id].definition == Definition::Dynamic
        {
            return Ok(id);
        }
        let protected =
            self.database.is_built_in(module) && self.database.provided(module, functor).is_some();
        let defined =
            self.database.find(module, functor).is_some_and(|id| self.database[id].has_clauses());
        if protected || module == Module::SYSTEM || (!defined && self.is_reserved(functor)) {
            return Err(self.static_procedure(functor));
        }
        Ok(self.database.entry(module, functor))
    }

    /// The predicate that `assertz/1` or `retractall/1` means, made dynamic if it is new.
    #[inline]
    pub(crate) fn dynamic_predicate(
        &mut self,
        module: Module,
        functor: Functor,
    ) -> Result<PredicateId> {
        match self.database.provided(module, functor) {
            Some(id) if self.database[id].definition == Definition::Dynamic => Ok(id),
            Some(_) => Err(self.static_procedure(functor)),
            None => {
                let id = self.own_predicate(module, functor)?;
                self.database.define(id, Definition::Dynamic);
                Ok(id)
            }
        }
    }

    /// Checks a term that is to be a clause, and converts its body.
    #[inline]
    pub(crate) fn new_clause(&mut self, module: Module, term: Cell) -> Result<NewClause> {
        let (body_module, term) = strip_module(self.heap(), module, term)?;
        let Some([head, body]) = self.heap().matching(term, atom::NECK) else {
            return Ok(NewClause {
                module: body_module,
                functor: self.heap().callable_arg(term)?,
                term,
            });
        };
        let (module, head) = strip_module(self.heap(), body_module, head)?;
        let functor = self.heap().callable_arg(head)?;
        let heap = &mut self.store.heap;
        let mut body = to_stored_body(heap, body)?;
        if heap.view(body) == View::Atom(atom::TRUE) && functor != Functor::new(atom::NECK, 2) {
            return Ok(NewClause { module, functor, term: head });
        } else if module != body_module {
            body = heap.structure(atom::COLON, [body_module.0.into(), body]);
        }
        Ok(NewClause { module, functor, term: heap.structure(atom::NECK, [head, body]) })
    }

    #[inline]
    pub(crate) fn add_clause(
        &mut self,
        id: PredicateId,
        clause: NewClause,
        origin: Origin,
        at_front: bool,
    ) -> Result<()> {
        self.record_buffer.store(&mut self.store.heap, clause.term, Attributes::Drop);
        let needed = size_of::<Clause>() + self.record_buffer.bytes();
        if self.ensure_program_room(needed).is_err() {
            self.compact_all();
            self.ensure_program_room(needed)?;
        }
        if self.database[id].clauses.is_full() {
            return Err(Error::OUT_OF_MEMORY);
        }
        self.database.add_clause(id, self.record_buffer.to_record(), origin, at_front);
        Ok(())
    }

    /// Frees every erased clause that no running goal can see.
    pub(crate) fn compact_all(&mut self) {
        self.database.ids().for_each(|id| self.compact_if_erased(id));
    }

    fn compact_if_erased(&mut self, id: PredicateId) {
        if self.database[id].clauses.has_erased() {
            self.compact(id);
        }
    }

    /// Erases those clauses of a predicate for which `doomed` holds.
    pub(crate) fn erase_clauses(&mut self, id: PredicateId, doomed: impl Fn(&Clause) -> bool) {
        let clauses = &self.database[id].clauses;
        let slots: Vec<_> = clauses.slots().filter(|&slot| doomed(&clauses[slot])).collect();
        slots.into_iter().for_each(|slot| self.database.erase_clause(id, slot));
        self.compact_if_erased(id);
    }

    /// Takes away a predicate's clauses and its declarations.
    pub(crate) fn abolish(&mut self, id: PredicateId) {
        self.erase_clauses(id, |_| true);
        let predicate = &mut self.database[id];
        (predicate.meta, predicate.multifile, predicate.discontiguous, predicate.file) =
            (None, false, false, FileId::NONE);
        self.database.define(id, Definition::Undefined);
    }

    /// Carries out `meta_predicate/1` for the entry `id`.
    pub(crate) fn declare_meta(&mut self, id: PredicateId, head: Cell) -> Result<()> {
        let node = self.heap().compound_arg(head)?;
        let mut positions = Vec::new();
        for (position, &spec) in self.heap().args(node).iter().enumerate() {
            match (
                self.heap().view(spec),
                self.deref(spec).as_atom().map(|name| self.atoms.text(name)),
            ) {
                (View::Int(0..=9), _) | (_, Some(":" | "^" | "//")) => positions.push(position),
                (_, Some("+" | "-" | "?" | "*" | "@" | "++" | "--")) => {}
                _ => return Err(self.heap().domain_error("meta_argument_specifier", spec)),
            }
        }
        if node.arity() > MAX_REGISTER_ARITY {
            return Err(Error::Representation("max_arity"));
        }
        let declaration: Record = self.store.heap.record(head, Attributes::Drop);
        self.database[id].meta = Some(Box::new((declaration, positions)));
        self.database.relink(id);
        Ok(())
    }
}
