//! Modules: their exports, their imports, and the modules that they see.

use crate::kernel::compile::{FileId, Module, strip_module};
use crate::kernel::database::{Definition, ModuleInfo};
use crate::kernel::syntax::{Span, tokens};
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
        self.database_mut().modules.insert(module, info);
        exports.into_iter().try_for_each(|item| self.export(module, item))
    }

    /// Carries out the `module/2` directive of the current source.
    pub(crate) fn enter_module(&mut self, module: Module, exports: Cell) -> Result<()> {
        let (file, known) = (self.loading.current()?.file(), self.database().modules.get(&module));
        let is_elsewhere = known.is_some_and(|info| ![file, FileId::NONE].contains(&info.file));
        if is_elsewhere || self.database().is_built_in(module) {
            return Err(Error::Permission(&("redefine", "module"), module.0.into()));
        }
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
        let database = self.database();
        let is_users = |id| !database.is_built_in(database[id].module);
        match database[entry].definition {
            // What the user's modules export wins over the library.
            Definition::Imported(other) if !is_users(source) && is_users(other) => {}
            Definition::Imported(other) if other != source && is_users(other) => {
                return Err(self.vm.permission_error(&("import", "clashing_procedure"), functor));
            }
            Definition::Undefined | Definition::Imported(_) if entry != source => {
                self.database_mut().define(entry, Definition::Imported(source));
            }
            _ => {}
        }
        Ok(true)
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
            let Parts { heap, database, .. } = self.vm.parts();
            let info = database.modules.entry(home).or_default();
            info.is_library = true;
            info.export(new);
            let named = |heap: &mut crate::kernel::term::Heap, name: Atom, args: &[Cell]| match args
            {
                [] => Ok(name.into()),
                _ => heap.compound(name, args),
            };
            let args: Vec<_> = (0..old.arity()).map(|_| heap.new_var()).collect();
            let (head, goal) = (named(heap, name, &args)?, named(heap, old.name(), &args)?);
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
