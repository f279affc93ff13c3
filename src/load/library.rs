//! Defining the system, and loading the embedded libraries on first use.
//!
//! These sources are loaded whole, without running any Prolog, so no interrupt or limit can leave
//! one half loaded. They may use only the directives that `embedded_directive` knows.

use rustc_hash::FxHashMap;

use crate::compile::operand::{BuiltinId, PredicateId, Purpose};
use crate::compile::{Module, Origin, translate_grammar_rule};
use crate::database::{Definition, ModuleInfo, Primitive};
use crate::engine::Engine;
use crate::load::embedded::{LibraryId, SYSTEM};
use crate::syntax::{Operators, ReadOptions, Specifier, read_term};
use crate::term::{Attributes, Cell, Error, Functor, Heap, Result, atom};
use crate::vm::Parts;

/// The widest `call/N`.
const MAX_CALL_ARITY: usize = 12;
/// The library is read on a heap of its own, so that it loads however full the machine's is.
const SCRATCH_HEAP: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Libraries {
    /// The library that exports each name. Read from their headers when first needed.
    exporters: FxHashMap<Functor, LibraryId>,
    loaded: FxHashMap<LibraryId, Module>,
    /// The operators with which the embedded sources are written.
    operators: Option<Operators>,
    scratch: Option<Heap>,
}

impl Engine {
    pub(crate) fn define_system(&mut self) {
        let builtins = (0..)
            .zip(&self.builtins)
            .map(|(id, builtin)| (builtin.name, builtin.arity, Definition::Builtin(BuiltinId(id))));
        let primitives = [
            ("catch", 3, Primitive::Catch),
            ("clause", 2, Primitive::Scan(Purpose::Inspect)),
            ("$clause", 2, Primitive::Scan(Purpose::InspectAny)),
            ("$clause", 3, Primitive::Scan(Purpose::Identify)),
            ("retract", 1, Primitive::Scan(Purpose::Retract)),
            ("$enter_cleanup", 1, Primitive::EnterCleanup),
            ("$cut_to", 1, Primitive::CutTo),
        ];
        let calls = (1..=MAX_CALL_ARITY).map(|arity| ("call", arity, Primitive::Call));
        let primitives = primitives
            .into_iter()
            .chain(calls)
            .map(|(name, arity, kind)| (name, arity, Definition::Primitive(kind)));
        let Parts { atoms, database, .. } = self.vm.parts();
        for (name, arity, definition) in builtins.chain(primitives) {
            let id = database.entry(Module::SYSTEM, Functor::new(atoms.intern_static(name), arity));
            debug_assert_eq!(
                database[id].definition,
                Definition::Undefined,
                "{name}/{arity} twice"
            );
            database.define(id, definition);
        }
        self.libraries.operators = Some(self.operators.clone());
        for (name, text) in SYSTEM {
            self.load_embedded(name, text, |_, _| true);
        }
    }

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
        let library = *self.library_exports().get(&functor)?;
        let module = self.load_library(library);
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

    /// Every name that a library exports.
    pub(crate) fn library_exports(&mut self) -> &FxHashMap<Functor, LibraryId> {
        if self.libraries.exporters.is_empty() {
            for library in LibraryId::all() {
                self.load_embedded(library.name(), library.text(), |engine, header| {
                    let [_, exports] =
                        engine.module_header(header).expect("a library starts with its header");
                    let (functors, _) =
                        engine.exports_arg(exports).expect("its exports are well formed");
                    for functor in functors {
                        engine.atoms_mut().pin(functor.name());
                        engine.libraries.exporters.entry(functor).or_insert(library);
                    }
                    false
                });
            }
        }
        &self.libraries.exporters
    }

    /// The predicates that the system and its libraries offer.
    pub(crate) fn offered_predicates(&mut self) -> Vec<Functor> {
        let mut functors: Vec<_> = self.library_exports().keys().copied().collect();
        let entries = self.database().ids().map(|id| &self.database()[id]);
        let system = entries.filter(|entry| {
            entry.module == Module::SYSTEM && entry.definition != Definition::Undefined
        });
        functors.extend(
            system
                .map(|entry| entry.functor)
                .filter(|functor| !self.text(functor.name()).starts_with('$')),
        );
        functors.sort_by_key(|functor| (self.text(functor.name()), functor.arity()));
        functors
    }

    pub(crate) fn load_library(&mut self, library: LibraryId) -> Module {
        if let Some(&module) = self.libraries.loaded.get(&library) {
            return module;
        }
        let module = self.load_embedded(library.name(), library.text(), |_, _| true);
        self.libraries.loaded.insert(library, module);
        module
    }

    fn module_header(&mut self, term: Cell) -> Option<[Cell; 2]> {
        let [directive] = self.heap().matching(term, atom::NECK)?;
        let name = self.atoms_mut().intern_static("module");
        self.heap().matching(directive, name)
    }

    /// The predicates and the `op/3` terms in an export list.
    pub(crate) fn exports_arg(&mut self, list: Cell) -> Result<(Vec<Functor>, Vec<Cell>)> {
        let op = self.atoms_mut().intern_static("op");
        let is_operator = |item: &Cell| self.heap().matching::<3>(*item, op).is_some();
        let (operators, indicators): (Vec<_>, Vec<_>) =
            self.list_arg(list)?.into_iter().partition(is_operator);
        let functors = indicators.into_iter().map(|indicator| self.indicator_arg(indicator));
        Ok((functors.collect::<Result<_>>()?, operators))
    }

    /// Records what a module exports.
    pub(crate) fn declare_module(
        &mut self,
        module: Module,
        exports: Cell,
        info: ModuleInfo,
    ) -> Result<()> {
        let (exports, operators) = self.exports_arg(exports)?;
        let operators = operators
            .into_iter()
            .map(|term| self.heap_mut().record(term, Attributes::Drop))
            .collect();
        self.database_mut().modules.insert(module, ModuleInfo { exports, operators, ..info });
        Ok(())
    }

    /// Loads the terms of `text` while `wanted` holds of them. Returns their module.
    fn load_embedded(
        &mut self,
        name: &str,
        text: &str,
        mut wanted: impl FnMut(&mut Self, Cell) -> bool,
    ) -> Module {
        let mut scratch = self.libraries.scratch.take().or_else(|| Heap::new(SCRATCH_HEAP).ok());
        let mut swap_heaps = |engine: &mut Self| {
            scratch.iter_mut().for_each(|heap| std::mem::swap(heap, engine.heap_mut()))
        };
        swap_heaps(self);
        let operators = self.libraries.operators.take().expect("loads do not nest");
        let mut own_operators = None;
        let (top, options) = (self.heap().top(), ReadOptions::default());
        let (mut module, mut offset) = (Module::SYSTEM, 0);
        loop {
            let table = own_operators.as_ref().unwrap_or(&operators);
            let Parts { heap, atoms, .. } = self.vm.parts();
            atoms.reads_system_text = true;
            let reading = read_term(text, offset, heap, atoms, table, &options);
            atoms.reads_system_text = false;
            offset = reading.end;
            let read = reading.result.unwrap_or_else(|error| {
                panic!("library({name}) at byte {}: {}", error.span.start, error.message)
            });
            let Some(term) = read.map(|read| read.term).filter(|&term| wanted(self, term)) else {
                break;
            };
            let loaded = self.embedded_term(&mut module, term, &mut |engine, term| {
                engine
                    .embedded_operator(own_operators.get_or_insert_with(|| operators.clone()), term)
            });
            loaded
                .unwrap_or_else(|error| panic!("library({name}) before byte {offset}: {error:?}"));
            // SAFETY: whatever is kept of the term has been recorded.
            unsafe { self.heap_mut().discard_from(top) };
        }
        // SAFETY: the term that ended the loop is not used.
        unsafe { self.heap_mut().discard_from(top) };
        swap_heaps(self);
        (self.libraries.scratch, self.libraries.operators) = (scratch, Some(operators));
        module
    }

    fn embedded_term(
        &mut self,
        module: &mut Module,
        mut term: Cell,
        define_operator: &mut dyn FnMut(&mut Self, Cell) -> Result<()>,
    ) -> Result<()> {
        if let Some([name, exports]) = self.module_header(term) {
            let name = self.text(self.atom_arg(name)?).to_owned();
            *module = Module(self.atoms_mut().library_module(&name));
            self.declare_module(
                *module,
                exports,
                ModuleInfo { is_library: true, ..ModuleInfo::default() },
            )?;
            return self
                .exports_arg(exports)?
                .1
                .into_iter()
                .try_for_each(|term| define_operator(self, term));
        } else if let Some([directive]) = self.heap().matching(term, atom::NECK) {
            return self.embedded_directive(*module, directive);
        } else if let Some([head, body]) = self.heap().matching(term, atom::GRAMMAR_ARROW) {
            let Parts { heap, atoms, .. } = self.vm.parts();
            term = translate_grammar_rule(heap, atoms, head, body)?;
        }
        let clause = self.vm.new_clause(*module, term)?;
        let id = self.database_mut().entry(clause.module, clause.functor);
        if self.database()[id].definition == Definition::Undefined {
            self.database_mut().define(id, Definition::Static);
        }
        debug_assert!(
            self.database()[id].has_clauses(),
            "{} is a built-in",
            self.text(clause.functor.name())
        );
        let record = self.heap_mut().record(clause.term, Attributes::Drop);
        self.database_mut().add_clause(id, record, Origin::default(), false);
        Ok(())
    }

    fn embedded_directive(&mut self, module: Module, directive: Cell) -> Result<()> {
        let node = self.compound_arg(directive)?;
        let arg = self.heap().arg(node, 0);
        match self.text(node.name()) {
            "meta_predicate" => {
                let functor = self.callable_arg(arg)?;
                let id = self.database_mut().entry(module, functor);
                self.vm.declare_meta(id, arg)?;
            }
            "dynamic" => {
                let (module, indicator) = crate::compile::strip_module(self.heap(), module, arg)?;
                let functor = self.indicator_arg(indicator)?;
                let id = self.database_mut().entry(module, functor);
                self.database_mut().define(id, Definition::Dynamic);
            }
            _ => return Err(Error::Domain("directive", directive)),
        }
        Ok(())
    }

    fn embedded_operator(&mut self, operators: &mut Operators, term: Cell) -> Result<()> {
        let node = self.compound_arg(term)?;
        let [priority, specifier, name] = [0, 1, 2].map(|position| self.heap().arg(node, position));
        let parsed = self.atom_text(specifier).and_then(Specifier::from_name);
        let name = self.atom_arg(name)?;
        self.atoms_mut().pin(name);
        operators.set(
            name,
            self.count_arg(priority)? as u16,
            parsed.ok_or(Error::Domain("operator_specifier", specifier))?,
        );
        Ok(())
    }
}
