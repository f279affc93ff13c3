//! The program: modules, predicates, their clauses, and the code compiled from them.
//!
//! Compiled calls go through [`Link`]s. Changing a predicate resets the links that lead to it, so
//! that the next call compiles it again; the old code lives on until no frame refers to it.

mod clause;
mod clauses;
mod code_store;
mod cursor;
mod fact;
mod files;
mod goal;
mod index;
mod iso;
mod link;
mod place;
mod predicate;
mod reference;
mod terms;

pub(crate) use clause::{Clause, ClauseCode, Generation};
pub(crate) use clauses::{ClauseTable, Policy};
pub(crate) use code_store::CodeStore;
pub(crate) use cursor::{Cursor, Slot};
pub(crate) use files::{Files, SourceFile};
pub(crate) use goal::Goal;
pub(crate) use iso::is_iso;
pub(crate) use link::Link;
pub(crate) use predicate::{Definition, Predicate, Primitive};
pub(crate) use reference::ClauseRef;
pub(crate) use terms::Terms;

use rustc_hash::{FxHashMap, FxHashSet};

use self::predicate::CallCount;
use crate::kernel::compile::operand::{BuiltinId, LinkAddr, PredicateId};
use crate::kernel::compile::{
    FileId, FreshArgs, Linker, MAX_REGISTER_ARITY, Meaning, Module, Origin,
};
use crate::kernel::term::{Atom, Functor, Record};

/// The most patterns of fresh arguments for which one predicate is compiled.
const MAX_VERSIONS: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct ModuleInfo {
    /// Part of the embedded library, which never sees the user's definitions.
    pub(crate) is_library: bool,
    pub(crate) file: FileId,
    pub(crate) exports: Vec<Functor>,
    /// The number of exports, at the end, that are left out when a program imports them all.
    pub(crate) autoloaded: usize,
    /// The `op/3` terms in the export list.
    pub(crate) operators: Vec<Record>,
    /// A module whose predicates it sees, ahead of those of the system and of `user`.
    pub(crate) parent: Option<Module>,
}

impl ModuleInfo {
    pub(crate) fn export(&mut self, functor: Functor) {
        if !self.exports.contains(&functor) {
            self.exports.push(functor);
        }
    }
}

/// A clause that a watched predicate has gained or lost; or with none, that it is now watched.
pub(crate) struct Change(pub(crate) PredicateId, pub(crate) Option<Record>);

#[derive(Default)]
pub(crate) struct Database {
    predicates: Vec<Predicate>,
    by_name: FxHashMap<(Module, Functor), PredicateId>,
    pub(crate) modules: FxHashMap<Module, ModuleInfo>,
    pub(crate) files: Files,
    pub(in crate::kernel) code: CodeStore,
    generation: Generation,
    policy: Policy,
    /// The memory that clauses and entries hold.
    bytes: usize,
    /// Names that the user's code has taken from a module that it does not import them from.
    borrowed: FxHashSet<Functor>,
    /// For each built-in, its name if the program has defined a predicate of that name.
    shadowed: Vec<Option<Functor>>,
    /// The predicates that have been found to be growing since a file last ended.
    growing: Vec<PredicateId>,
    /// The host takes these at each poll.
    pub(crate) changes: Vec<Change>,
    pub(crate) clauses_compiled: u64,
    /// How many have been given code of their own.
    pub(crate) asserted_rules_compiled: usize,
}

impl std::ops::Index<PredicateId> for Database {
    type Output = Predicate;

    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }
}

impl std::ops::IndexMut<PredicateId> for Database {
    fn index_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.predicates[id.0 as usize]
    }
}

/// Names.
impl Database {
    pub(crate) fn ids(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..self.predicates.len() as u32).map(PredicateId)
    }

    #[inline]
    pub(crate) fn find(&self, module: Module, functor: Functor) -> Option<PredicateId> {
        self.by_name.get(&(module, functor)).copied()
    }

    /// The module's own entry for this name, made undefined if there was none.
    pub(crate) fn entry(&mut self, module: Module, functor: Functor) -> PredicateId {
        *self.by_name.entry((module, functor)).or_insert_with(|| {
            // With its name, a link, and the slack of the tables.
            self.bytes += 2 * size_of::<Predicate>();
            self.predicates.push(Predicate::new(module, functor, self.policy));
            PredicateId(self.predicates.len() as u32 - 1)
        })
    }

    /// The predicate that the module defines or imports under this name.
    #[inline]
    pub(crate) fn provided(&self, module: Module, functor: Functor) -> Option<PredicateId> {
        let id = self.find(module, functor)?;
        let id = if let Definition::Imported(source) = self[id].definition { source } else { id };
        (!matches!(self[id].definition, Definition::Undefined | Definition::Imported(_)))
            .then_some(id)
    }

    /// The predicate that a goal in `module` calls, short of loading a library.
    pub(crate) fn visible(&self, module: Module, functor: Functor) -> Option<PredicateId> {
        self.provided(module, functor)
            .or_else(|| {
                self.lineage(module).skip(1).find_map(|parent| self.provided(parent, functor))
            })
            .or_else(|| self.provided(Module::SYSTEM, functor))
            .or_else(|| self.provided(Module::USER, functor).filter(|_| !self.is_built_in(module)))
    }

    /// The module, its parent, and so on.
    pub(crate) fn lineage(&self, module: Module) -> impl Iterator<Item = Module> {
        std::iter::successors(Some(module), |module| self.modules.get(module)?.parent)
    }

    /// Is this the system or one of its libraries?
    pub(crate) fn is_built_in(&self, module: Module) -> bool {
        module == Module::SYSTEM || self.modules.get(&module).is_some_and(|info| info.is_library)
    }

    /// The name of a built-in that means something else in `module`. Only a clause that was running
    /// when it came to do so still has the built-in in its code.
    #[inline]
    pub(crate) fn shadowing(&self, builtin: BuiltinId, module: Module) -> Option<Functor> {
        let functor = (*self.shadowed.get(usize::from(builtin.0))?)?;
        (self[self.visible(module, functor)?].module != Module::SYSTEM).then_some(functor)
    }

    /// Notes that code in `module` depends on there being no nearer definition of `functor`.
    pub(crate) fn note_borrowed(&mut self, module: Module, functor: Functor) {
        if !self.is_built_in(module) {
            self.borrowed.insert(functor);
        }
    }

    /// Shows `mark` every atom that the program mentions.
    pub(crate) fn each_atom(&self, mut mark: impl FnMut(Atom)) {
        let operators = self.modules.values().flat_map(|info| &info.operators);
        let clauses = self.predicates.iter().flat_map(|predicate| predicate.clauses.stored());
        let clauses = clauses.map(|clause| &clause.record);
        let declarations =
            self.predicates.iter().filter_map(|predicate| Some(&predicate.meta.as_ref()?.0));
        let cells = operators.chain(declarations).chain(clauses).flat_map(Record::cells);
        cells.filter_map(|cell| cell.named_atom()).chain(self.code.atoms()).for_each(&mut mark);
        let exports = self.modules.values().flat_map(|info| &info.exports);
        exports
            .map(|functor| functor.name())
            .chain(
                self.modules.keys().flat_map(|&module| self.lineage(module)).map(|module| module.0),
            )
            .for_each(&mut mark);
        self.by_name.keys().flat_map(|(module, functor)| [module.0, functor.name()]).for_each(mark);
    }
}

/// Changes.
impl Database {
    /// The same program for another machine, as if nothing had been called yet.
    pub(in crate::kernel) fn without_code(&self) -> Self {
        Self {
            predicates: self.predicates.iter().map(Predicate::without_code).collect(),
            by_name: self.by_name.clone(),
            modules: self.modules.clone(),
            files: self.files.clone(),
            code: CodeStore::default(),
            borrowed: self.borrowed.clone(),
            shadowed: self.shadowed.clone(),
            growing: self.growing.clone(),
            changes: Vec::new(),
            clauses_compiled: 0,
            asserted_rules_compiled: 0,
            ..*self
        }
    }

    pub(crate) fn generation(&self) -> Generation {
        self.generation
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes + self.code.bytes()
    }

    /// How often a clause has been looked at without being tried: in a walk, or for an index.
    pub(crate) fn clauses_passed(&self) -> u64 {
        self.predicates.iter().map(|predicate| predicate.clauses.overhead()).sum()
    }

    pub(crate) fn define(&mut self, id: PredicateId, definition: Definition) {
        if std::mem::replace(&mut self[id].definition, definition) == definition {
            return;
        }
        let (module, functor) = (self[id].module, self[id].functor);
        if let Some(system) =
            self.find(Module::SYSTEM, functor).filter(|_| module != Module::SYSTEM)
            && let Definition::Builtin(BuiltinId(index)) = self[system].definition
        {
            self.shadowed.resize(self.shadowed.len().max(usize::from(index) + 1), None);
            self.shadowed[usize::from(index)] = Some(functor);
        }
        if self.borrowed.contains(&self[id].functor) && !self.is_built_in(self[id].module) {
            self.borrowed.clear();
            for other in self.ids() {
                if !self.is_built_in(self[other].module) {
                    self.forget_code(other);
                }
            }
        }
        self.relink(id);
    }

    /// A new policy discards all code, which was compiled for the old one.
    pub(crate) fn set_policy(&mut self, policy: Policy) {
        if std::mem::replace(&mut self.policy, policy) != policy {
            for id in self.ids() {
                self[id].clauses.policy = policy;
                self.forget_code(id);
            }
        }
    }

    pub(in crate::kernel) fn forget_code(&mut self, id: PredicateId) {
        self.relink(id);
        self.predicates[id.0 as usize].clauses.forget_code(|start| self.code.retire(start));
    }

    /// Sends the calls of a predicate to another of the same arity, or with `None`, to itself again.
    pub(crate) fn wrap(&mut self, id: PredicateId, wrapper: Option<PredicateId>) {
        assert!(
            wrapper.is_none_or(|other| self[other].functor.arity() == self[id].functor.arity())
        );
        self[id].wrapper = wrapper;
        self.relink(id);
    }

    /// Gives a static predicate a [stand-in](Predicate::stand_in), which has no clauses yet.
    pub(crate) fn add_stand_in(&mut self, id: PredicateId) -> PredicateId {
        let copy = PredicateId(self.predicates.len() as u32);
        self.predicates.push(Predicate::new(self[id].module, self[id].functor, self.policy));
        self[id].stand_in = Some(copy);
        self.relink(id);
        copy
    }

    /// Has every change to a predicate's clauses logged from now on.
    pub(crate) fn watch(&mut self, id: PredicateId) {
        self[id].is_watched = true;
        self.changes.push(Change(id, None));
    }

    #[inline]
    pub(crate) fn add_clause(
        &mut self,
        id: PredicateId,
        record: Record,
        origin: Origin,
        at_front: bool,
    ) {
        if self[id].is_watched {
            self.changes.push(Change(id, Some(record.clone())));
        }
        let generation = self.generation.advance();
        let clause = Clause::new(record, origin, generation, at_front);
        self.bytes += clause.bytes();
        self[id].clauses.add(clause);
        self.clauses_changed(id);
    }

    #[inline]
    pub(crate) fn erase_clause(&mut self, id: PredicateId, slot: Slot) {
        if self[id].is_watched {
            self.changes.push(Change(id, Some(self[id].clauses[slot].record.clone())));
        }
        let generation = self.generation.advance();
        self[id].clauses.erase(slot, generation);
        self.clauses_changed(id);
    }

    fn clauses_changed(&mut self, id: PredicateId) {
        self[id].last_change = self.generation;
        if self[id].compiles_whole() {
            self[id].stand_in = None;
            if self[id].starts_growing() {
                self.growing.push(id);
            }
            self.relink(id);
        }
        self[id].calls = CallCount::Calls(0);
    }

    /// A file has ended, so each static predicate is again worth compiling at its next call.
    pub(crate) fn finish_growing(&mut self) {
        while let Some(id) = self.growing.pop() {
            self[id].is_growing = false;
            self.relink(id);
        }
    }

    /// Counts a call that walks the clauses. After many without a change, they are compiled.
    #[inline]
    pub(crate) fn count_call(&mut self, id: PredicateId) {
        if self[id].count_call() {
            self.relink(id);
        }
    }

    /// Frees the erased clauses that none of the `cursors` can see, and adjusts those.
    pub(crate) fn compact(&mut self, id: PredicateId, cursors: &mut [Cursor], cost: usize) {
        self.predicates[id.0 as usize].clauses.compact(cursors, cost, |clause| {
            self.bytes -= clause.bytes();
            if let ClauseCode::Compiled(start) = clause.code() {
                self.code.retire(start);
            }
        });
    }
}

/// Links.
impl Database {
    /// The link for calls of the entry `id`. If `qualified`, its meta-arguments have their modules.
    #[inline]
    pub(crate) fn link_to(
        &mut self,
        id: PredicateId,
        fresh: FreshArgs,
        qualified: bool,
    ) -> LinkAddr {
        let links = &self[id].links;
        match links.iter().find(|link| link.fresh == fresh && link.qualified == qualified) {
            Some(link) => link.addr(),
            None => self.add_link(id, fresh, qualified),
        }
    }

    /// The entry and the version that a link stands for. Any address may be asked about.
    pub(crate) fn linked(&self, addr: LinkAddr) -> Option<(PredicateId, FreshArgs)> {
        let mut links = self.predicates.iter().flat_map(|predicate| &predicate.links);
        links.find(|link| link.addr() == addr).map(|link| (link.predicate, link.fresh))
    }

    fn add_link(&mut self, id: PredicateId, fresh: FreshArgs, qualified: bool) -> LinkAddr {
        if fresh != FreshArgs::NONE && self[id].links.len() >= MAX_VERSIONS {
            return self.link_to(id, FreshArgs::NONE, qualified);
        }
        let arity = self[id].functor.arity();
        let link =
            Link::new(id, fresh, qualified, if arity > MAX_REGISTER_ARITY { 1 } else { arity });
        let addr = link.addr();
        self[id].links.push(link);
        addr
    }

    /// Makes the next call of this predicate, by whatever route, look at its definition again.
    pub(crate) fn relink(&mut self, id: PredicateId) {
        let predicate = &mut self.predicates[id.0 as usize];
        let aliases = predicate.aliases.drain(..).map(Link::at);
        for link in predicate.links.iter().map(|link| &**link).chain(aliases) {
            if let Some(start) = link.reset() {
                self.code.retire(start);
            }
        }
    }
}

impl Linker for Database {
    fn meaning(&mut self, module: Module, functor: Functor) -> Meaning {
        match self.visible(module, functor).filter(|&id| self[id].module == Module::SYSTEM) {
            Some(id) => {
                self.note_borrowed(module, functor);
                if let Definition::Builtin(builtin) = self[id].definition {
                    Meaning::Builtin(builtin)
                } else {
                    Meaning::System
                }
            }
            None => Meaning::Other,
        }
    }

    fn library_of(&mut self, module: Module, functor: Functor) -> Option<Module> {
        let home = self[self.visible(module, functor)?].module;
        self.note_borrowed(module, functor);
        self.is_built_in(home).then_some(home)
    }

    fn is_users(&self, module: Module, functor: Functor) -> bool {
        self.visible(module, functor).is_some_and(|id| !self.is_built_in(self[id].module))
    }

    fn link(&mut self, module: Module, functor: Functor, fresh: FreshArgs) -> LinkAddr {
        let id = self.entry(module, functor);
        self.link_to(id, fresh, false)
    }
}
