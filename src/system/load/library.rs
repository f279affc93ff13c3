//! Finding a predicate in the library, which is loaded on first use.

use crate::kernel::compile::Module;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::Definition;
use crate::kernel::term::Functor;
use crate::system::embedded::{self, LibraryId};
use crate::system::engine::Engine;

impl Engine {
    /// The predicate that a goal in `module` calls. This may load a library.
    pub(crate) fn lookup(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        let own = self
            .database()
            .provided(module, functor)
            .or_else(|| self.in_namesake_library(module, functor));
        own.or_else(|| self.database().visible(module, functor)).or_else(|| self.autoload(functor))
    }

    /// The library predicate of this name, loaded if need be.
    fn autoload(&mut self, functor: Functor) -> Option<PredicateId> {
        let library = LibraryId::exporting(self.text(functor.name()), functor.arity());
        let module = self.load_library(library.filter(|library| !library.is_import_only())?);
        self.database().provided(module, functor)
    }

    /// What `lists:append/3` and the like mean, unless the user has a module of that name. A
    /// program gets only the exports; the system, which writes `'$lists':helper`, gets everything.
    pub(crate) fn in_namesake_library(
        &mut self,
        module: Module,
        functor: Functor,
    ) -> Option<PredicateId> {
        let library = LibraryId::named(self.atoms().module_name(module.0))
            .filter(|_| !self.database().modules.contains_key(&module))?;
        let home = self.load_library(library);
        let is_offered = |id: &PredicateId| {
            home == module
                || self.database()[*id].definition == Definition::Dynamic
                || self.database().modules[&home].exports.contains(&functor)
        };
        self.database().provided(home, functor).filter(is_offered)
    }

    /// The predicates that the system and its libraries offer.
    pub(crate) fn offered_predicates(&mut self) -> Vec<Functor> {
        let atoms = self.atoms_mut();
        let exported =
            embedded::exports().map(|(name, arity)| Functor::new(atoms.intern_static(name), arity));
        let mut functors: Vec<_> = exported.collect();
        let entries = self.database().ids().map(|id| &self.database()[id]);
        let system = entries.filter(|entry| {
            entry.module == Module::SYSTEM && entry.definition != Definition::Undefined
        });
        functors.extend(system.map(|entry| entry.functor));
        functors.retain(|functor| !self.atoms().is_private(functor.name()));
        functors.sort_by_key(|functor| (self.text(functor.name()), functor.arity()));
        functors.dedup();
        functors
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// This also shows that every library loads.
    #[test]
    fn the_index_agrees_with_the_reader() {
        let mut engine = Engine::new(1 << 24, crate::system::builtins::TABLES, &[]).unwrap();
        let (mut read, mut reexported) = (Vec::new(), Vec::new());
        for library in LibraryId::all() {
            let module = engine.load_library(library);
            let is_reexport = library.text().contains(":- reexport(");
            for functor in &engine.database().modules[&module].exports {
                let export = (engine.text(functor.name()).to_owned(), functor.arity());
                if is_reexport { reexported.push(export) } else { read.push(export) }
            }
        }
        let indexed: Vec<_> =
            embedded::exports().map(|(name, arity)| (name.to_owned(), arity)).collect();
        for export @ (name, arity) in read.iter().chain(&reexported) {
            assert!(LibraryId::exporting(name, *arity).is_some(), "{export:?} is not indexed");
        }
        for export in indexed {
            assert!(
                read.contains(&export) || reexported.contains(&export),
                "{export:?} is misread"
            );
        }
    }
}
