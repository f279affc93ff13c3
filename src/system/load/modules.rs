//! Modules: their exports, their imports, and the modules that they see.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Module, strip_module};
use crate::kernel::database::{Definition, ModuleInfo};
use crate::kernel::syntax::{Operators, Span, tokens};
use crate::kernel::term::{Atom, Attributes, Cell, Error, Functor, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::report::{Location, Message, alternatives, similar};

impl Engine {
    /// Replaces what is known of a module.
    pub(super) fn declare_module(
        &mut self,
        module: Module,
        exports: Cell,
        info: ModuleInfo,
    ) -> Result<()> {
        let exports = self.list_arg(exports)?;
        self.replace_module(module, Some(info));
        exports.into_iter().try_for_each(|item| self.export(module, item))
    }

    /// Carries out the `module/2` directive of the current source.
    pub(crate) fn enter_module(&mut self, module: Module, exports: Cell) -> Result<()> {
        let source = self.loading.current()?;
        let (file, options) = (source.file(), source.header_options);
        let module = options.name.unwrap_or(module);
        let known = self.database().modules.get(&module).map(|info| info.file);
        let rival = known.filter(|other| ![file, FileId::NONE].contains(other));
        let is_kept =
            |rival| !options.may_redefine || self.loading.files().any(|open| open == rival);
        if rival.is_some_and(is_kept) || self.database().is_built_in(module) {
            return Err(Error::Permission(&("redefine", "module"), module.0.into()));
        } else if let Some(rival) = rival {
            self.forget_source(rival);
        }
        self.loading.syntax.remove(&module);
        self.declare_module(module, exports, ModuleInfo { file, ..ModuleInfo::default() })?;
        if let Some(file) = self.database_mut().files.get_mut(file) {
            file.module = Some(module);
        }
        let header = self.loading.location();
        let source = self.loading.current()?;
        (source.module, source.header) = (module, header);
        source.outer_operators.get_or_insert_with(|| self.operators.clone());
        Ok(())
    }

    /// Adds an indicator or an `op/3` term to what a module exports.
    pub(crate) fn export(&mut self, module: Module, item: Cell) -> Result<()> {
        let (_, item) = strip_module(self.heap(), module, item)?;
        let op = self.atoms_mut().intern_static("op");
        if self.heap().matching::<3>(item, op).is_some() {
            let record = self.heap_mut().record(item, Attributes::Drop);
            self.database_mut().modules.entry(module).or_default().operators.push(record);
        } else {
            let (_, functor) = self.qualified_indicator(module, item)?;
            self.database_mut().modules.entry(module).or_default().export(functor);
        }
        Ok(())
    }

    /// `Name/Arity` or `Name//Arity`, where the whole or the name may have a module.
    pub(crate) fn qualified_indicator(
        &mut self,
        module: Module,
        spec: Cell,
    ) -> Result<(Module, Functor)> {
        let (mut module, mut spec) = strip_module(self.heap(), module, spec)?;
        for slash in [atom::SLASH, atom::DOUBLE_SLASH] {
            if let Some([name, arity]) = self.heap().matching(spec, slash) {
                let plain;
                (module, plain) = strip_module(self.heap(), module, name)?;
                spec = self.heap_mut().structure(slash, [plain, arity]);
            }
        }
        Ok((module, self.indicator_arg(spec)?))
    }

    /// Does the module keep this name to itself, or lack it? Only a library can.
    fn withholds(&self, module: Module, functor: Functor) -> bool {
        let is_exported = |info: &ModuleInfo| info.exports.contains(&functor);
        self.database().is_built_in(module)
            && !(self.database().modules.get(&module).is_some_and(is_exported)
                && self.database().provided(module, functor).is_some())
    }

    /// Makes a predicate of `from` visible in `into`, unless that has its own. Fails if there is none.
    pub(crate) fn import(&mut self, into: Module, from: Module, functor: Functor) -> Result<bool> {
        if into == from {
            return Ok(true);
        } else if self.withholds(from, functor) {
            // Other systems divide their libraries differently: any predicate that exists will do.
            return Ok(self.lookup(Module::SYSTEM, functor).is_some());
        }
        let database = self.database_mut();
        let source =
            database.provided(from, functor).unwrap_or_else(|| database.entry(from, functor));
        let entry = self.vm.own_predicate(into, functor)?;
        self.link_import(entry, source)?;
        Ok(true)
    }

    /// Has `entry` stand for `source`, unless it has a better meaning already.
    fn link_import(&mut self, entry: PredicateId, source: PredicateId) -> Result<()> {
        let database = self.database();
        let is_users = |id| !database.is_built_in(database[id].module);
        let (source, old) = (self.origin_of(source), database[entry].definition);
        let is_early = |id| database[id].definition == Definition::Undefined;
        let is_taken = match old {
            Definition::Imported(other) => match self.origin_of(other) {
                other if other == source || !is_users(other) => false,
                // What the user's modules export wins over the library.
                _ if !is_users(source) => true,
                // In a cycle of imports, either may yet turn out to be the other.
                other if is_early(source) || is_early(other) => true,
                _ => {
                    let functor = database[entry].functor;
                    return Err(self
                        .vm
                        .permission_error(&("import", "clashing_procedure"), functor));
                }
            },
            definition => definition != Definition::Undefined,
        };
        let is_open = is_users(source) && !database[entry].has_clauses() && entry != source;
        if is_open && (is_taken || is_early(source)) && !self.loading.sources.is_empty() {
            self.loading.early_imports.push((entry, source));
        }
        if !is_taken && entry != source {
            self.save_predicate(entry);
            self.database_mut().define(entry, Definition::Imported(source));
        }
        Ok(())
    }

    /// The entry at the end of a chain of imports. Each import is made to the end of its chain, so
    /// no chain is a cycle.
    fn origin_of(&self, mut id: PredicateId) -> PredicateId {
        while let Definition::Imported(source) = self.database()[id].definition {
            id = source;
        }
        id
    }

    /// Makes again the imports whose predicates were not defined at the time.
    pub(super) fn check_early_imports(&mut self) {
        for (entry, source) in std::mem::take(&mut self.loading.early_imports) {
            if let Err(error) = self.link_import(entry, source) {
                let ball = self.vm.ball(error, Some(("use_module", 1)));
                self.report(self.describe(ball).at(self.loading.location()));
            }
        }
        if self.loading.sources.len() == 1 {
            self.loading.early_imports.clear();
        }
    }

    /// The current operators, with those that `module` has declared for itself.
    pub(crate) fn operators_of(&self, module: Module) -> Operators {
        let mut operators = self.operators.clone();
        let own = self.loading.syntax.get(&module).map_or(&[][..], |syntax| &syntax.operators);
        own.iter()
            .for_each(|&(name, priority, specifier)| operators.set(name, priority, specifier));
        operators
    }

    /// Imports under another name, by way of a clause `Name(...) :- From:Old(...)` that stands in
    /// a library module of its own.
    pub(crate) fn import_as(
        &mut self,
        into: Module,
        from: Module,
        old: Functor,
        name: Atom,
    ) -> Result<bool> {
        let from = if self.withholds(from, old) { Module::SYSTEM } else { from };
        let original = self.lookup(from, old);
        if original.is_none() && from == Module::SYSTEM {
            return Ok(false);
        }
        let title = format!("as {:?}", (from.0.index(), old.name().index(), old.arity()));
        let home = Module(self.atoms_mut().library_module(&title));
        let new = Functor::new(name, old.arity());
        if self.database().provided(home, new).is_none() {
            let info = self.database_mut().modules.entry(home).or_default();
            info.is_library = true;
            info.export(new);
            let args: Vec<_> = (0..old.arity()).map(|_| self.heap_mut().new_var()).collect();
            let (head, goal) = (self.goal_of(name, &args)?, self.goal_of(old.name(), &args)?);
            let Parts { heap, database, .. } = self.vm.parts();
            let body = heap.structure(atom::COLON, [from.0.into(), goal]);
            let clause = heap.structure(atom::NECK, [head, body]);
            let meta = original.and_then(|id| database[id].meta.clone());
            let id = database.entry(home, new);
            database[id].meta = meta;
            self.add_embedded_clause(home, clause)?;
        }
        self.import(into, home, new)
    }

    /// Has `module` see the predicates of `parent`.
    pub(crate) fn set_parent_module(&mut self, module: Module, parent: Module) -> Result<()> {
        let database = self.database_mut();
        if database.is_built_in(module) || database.lineage(parent).any(|other| other == module) {
            return Err(Error::Permission(&("modify", "module"), module.0.into()));
        }
        database.modules.entry(module).or_default().parent = Some(parent);
        for id in database.ids() {
            if database[id].module == module {
                database.relink(id);
            }
        }
        Ok(())
    }

    /// Takes away a module of the program's, with all its predicates and imports.
    pub(crate) fn clear_module(&mut self, module: Module) -> Result<()> {
        if module == Module::USER || self.database().is_built_in(module) {
            return Err(Error::Permission(&("modify", "module"), module.0.into()));
        }
        for id in self.database().ids() {
            if self.database()[id].module == module {
                self.abolish(id);
            }
        }
        self.replace_module(module, None);
        self.loading.syntax.remove(&module);
        self.states.tell(|state| state.program_reloaded());
        Ok(())
    }

    /// Warns of each export of the current source that nothing defines.
    pub(crate) fn check_exports(&mut self) -> Result<()> {
        let source = self.loading.current()?;
        let (file, Some(header)) = (source.file(), source.header) else { return Ok(()) };
        let Some(module) = self.database().files.get(file).and_then(|file| file.module) else {
            return Ok(());
        };
        for functor in self.database().modules[&module].exports.clone() {
            if self.database().visible(module, functor).is_some() {
                continue;
            }
            let name = self.show_predicate(Module::USER, functor);
            let near = self.definitions_like(module, functor);
            let near: Vec<_> =
                near.into_iter().map(|own| self.show_predicate(Module::USER, own)).collect();
            let help = alternatives(&near)
                .unwrap_or_else(|| "define it, declare it dynamic, or take it off the list".into());
            let text = format!(
                "the module `{}` exports {name}, which is not defined",
                self.text(module.0)
            );
            let place = self.mention(header, self.text(functor.name()));
            self.report(Message::warning(text).at(place).help(Some(help)));
        }
        Ok(())
    }

    /// The module's own predicates of this name, or of nearly this name.
    fn definitions_like(&self, module: Module, wanted: Functor) -> Vec<Functor> {
        let entries = self.database().ids().map(|id| &self.database()[id]);
        let own = entries.filter(|entry| entry.module == module && entry.has_clauses());
        let (mut namesakes, others): (Vec<_>, Vec<_>) =
            own.map(|entry| entry.functor).partition(|own| own.name() == wanted.name());
        let named = others.into_iter().map(|own| (self.text(own.name()), own));
        namesakes.extend(similar(self.text(wanted.name()), named));
        namesakes
    }

    /// The last token of a term that is `name`, or else the whole term.
    fn mention(&self, term: Location, name: &str) -> Location {
        let text =
            self.database().files.get(term.file).and_then(|file| file.text.get(term.span.range()));
        let found = text.and_then(|text| {
            tokens(text, true).filter(|token| &text[token.span.range()] == name).last()
        });
        let start = term.span.start;
        let span = found.map(|token| Span::new(start + token.span.start, start + token.span.end));
        Location { span: span.unwrap_or(term.span), ..term }
    }
}
