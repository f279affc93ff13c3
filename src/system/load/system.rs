//! Reading the embedded sources: the system at start-up, and a library when it is needed.
//!
//! They are loaded whole, without running any Prolog, so no interrupt or limit can leave one half
//! loaded. So their only directives are `module/2`, `meta_predicate/1`, `module_transparent/1`,
//! `dynamic/1`, `op/3`,
//! `use_module/1` and `reexport/1` of a library, `include/1` of a file of `prolog/lib` that has no
//! header, and three of their own. `import_only` keeps a library from loading on first use, and
//! `also_named(Path)` gives it another name.
//! `autoload_from(Export)` keeps that export and the later ones out of a program's imports, so that
//! they only load on first use. A new export of a released library goes there: it can then break no
//! program that has its own predicate of that name.

use std::sync::Arc;

use crate::kernel::compile::operand::{BuiltinId, Purpose};
use crate::kernel::compile::{Module, Origin, strip_module};
use crate::kernel::database::{Definition, ModuleInfo, Primitive};
use crate::kernel::syntax::{Operators, Specifier};
use crate::kernel::term::{Attributes, Cell, Error, Functor, Heap, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::embedded::{self, LibraryId, SYSTEM};
use crate::system::engine::Engine;
use crate::system::syntax::{ReadOptions, read_term, translate_grammar_rule};

/// The widest `call/N`.
const MAX_CALL_ARITY: usize = 12;
/// The library is read on a heap of its own, so that it loads however full the machine's is.
const SCRATCH_HEAP: usize = 1 << 20;

/// What the directives of an embedded source change.
struct Scope {
    module: Module,
    operators: Arc<Operators>,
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
        self.libraries.operators = Some(Arc::new(self.operators.clone()));
        for (name, text) in SYSTEM {
            self.load_embedded(name, text);
        }
    }

    pub(crate) fn load_library(&mut self, library: LibraryId) -> Module {
        if let Some(&module) = self.libraries.loaded.get(&library) {
            return module;
        }
        let module = self.load_embedded(library.name(), library.text());
        self.libraries.loaded.insert(library, module);
        module
    }

    /// Returns the module of the text.
    fn load_embedded(&mut self, name: &str, text: &str) -> Module {
        let operators = self.libraries.operators.clone().expect("the system comes first");
        let mut scope = Scope { module: Module::SYSTEM, operators };
        // A library stays loaded when the load that needed it is undone.
        let journal = self.loading.journal.take();
        self.on_scratch_heap(|engine| engine.embedded_text(&mut scope, name, text));
        self.loading.journal = journal;
        scope.module
    }

    /// Runs `work` with another heap in place of the machine's. It must keep no term that it makes.
    pub(super) fn on_scratch_heap<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut scratch = self.libraries.scratch.take().or_else(|| Heap::new(SCRATCH_HEAP).ok());
        let mut swap_heaps = |engine: &mut Self| {
            scratch.iter_mut().for_each(|heap| std::mem::swap(heap, engine.heap_mut()))
        };
        swap_heaps(self);
        let top = self.heap().top();
        let result = work(self);
        // SAFETY: `work` keeps no term.
        unsafe { self.heap_mut().discard_from(top) };
        swap_heaps(self);
        self.libraries.scratch = scratch;
        result
    }

    fn embedded_text(&mut self, scope: &mut Scope, name: &str, text: &str) {
        let (top, options, mut offset) = (self.heap().top(), ReadOptions::default(), 0);
        loop {
            let Parts { heap, atoms, .. } = self.vm.parts();
            atoms.reads_system_text = true;
            let reading = read_term(text, offset, heap, atoms, &scope.operators, &options);
            atoms.reads_system_text = false;
            offset = reading.end;
            let read = reading.result.unwrap_or_else(|error| {
                panic!("library({name}) at byte {}: {}", error.span.start, error.message)
            });
            let Some(read) = read else { return };
            self.embedded_term(scope, read.term)
                .unwrap_or_else(|error| panic!("library({name}) before byte {offset}: {error:?}"));
            // SAFETY: whatever is kept of the term has been recorded.
            unsafe { self.heap_mut().discard_from(top) };
        }
    }

    fn embedded_term(&mut self, scope: &mut Scope, mut term: Cell) -> Result<()> {
        if let Some([directive]) = self.heap().matching(term, atom::NECK) {
            return self.embedded_directive(scope, directive);
        } else if let Some([head, body]) = self.heap().matching(term, atom::GRAMMAR_ARROW) {
            let Parts { heap, atoms, .. } = self.vm.parts();
            term = translate_grammar_rule(heap, atoms, head, body)?;
        }
        self.add_embedded_clause(scope.module, term)
    }

    pub(super) fn add_embedded_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let clause = self.vm.new_clause(module, term)?;
        let id = self.database_mut().entry(clause.module, clause.functor);
        if let Definition::Undefined | Definition::Imported(_) = self.database()[id].definition {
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

    fn embedded_directive(&mut self, scope: &mut Scope, directive: Cell) -> Result<()> {
        let unknown = Error::Domain("directive", directive);
        let (functor, args) = self.heap().as_callable(directive).ok_or(unknown)?;
        let args = args.to_vec();
        match (self.text(functor.name()), &args[..]) {
            ("module", &[name, exports]) => {
                let name = self.text(self.atom_arg(name)?).to_owned();
                scope.module = Module(self.atoms_mut().library_module(&name));
                let info = ModuleInfo { is_library: true, ..ModuleInfo::default() };
                self.declare_module(scope.module, exports, info)?;
                self.embedded_operators(scope, scope.module)?;
            }
            // The index knows these.
            ("import_only", []) | ("also_named", [_]) => {}
            ("autoload_from", &[first]) => {
                let first = self.indicator_arg(first)?;
                let info = self.database_mut().modules.get_mut(&scope.module).ok_or(unknown)?;
                let position = info.exports.iter().position(|&export| export == first);
                info.autoloaded = info.exports.len() - position.ok_or(unknown)?;
            }
            ("op", [_, _, _]) => self.embedded_operator(scope, directive)?,
            ("include", &[path]) => {
                let name = self.path_arg(path)?;
                self.embedded_text(scope, &name, embedded::part(&name).ok_or(unknown)?);
            }
            (name @ ("use_module" | "reexport"), &[spec]) => {
                let is_reexport = name == "reexport";
                let name = self.heap().arg(self.compound_arg(spec)?, 0);
                let library = LibraryId::named(&self.path_arg(name)?).ok_or(unknown)?;
                self.embedded_import(scope, library, is_reexport)?;
            }
            ("meta_predicate", &[heads]) => {
                for head in self.sequence(heads) {
                    let functor = self.callable_arg(head)?;
                    let id = self.database_mut().entry(scope.module, functor);
                    self.vm.declare_meta(id, head)?;
                }
            }
            ("module_transparent", &[indicators]) => {
                for indicator in self.sequence(indicators) {
                    let functor = self.indicator_arg(indicator)?;
                    let id = self.database_mut().entry(scope.module, functor);
                    self.set_traits(id, |traits| traits.is_transparent = true);
                }
            }
            ("dynamic", &[indicators]) => {
                for indicator in self.sequence(indicators) {
                    let (module, indicator) = strip_module(self.heap(), scope.module, indicator)?;
                    let functor = self.indicator_arg(indicator)?;
                    let id = self.database_mut().entry(module, functor);
                    self.database_mut().define(id, Definition::Dynamic);
                }
            }
            _ => return Err(unknown),
        }
        Ok(())
    }

    /// The items of `A, B, C`, which are compound. `','(0, 0)` is one item.
    fn sequence(&self, mut rest: Cell) -> Vec<Cell> {
        let mut items = Vec::new();
        while let Some([first, others]) = self.heap().matching(rest, atom::COMMA)
            && self.heap().as_compound(first).is_some()
        {
            items.push(first);
            rest = others;
        }
        items.push(rest);
        items
    }

    /// Libraries must not import one another in a circle. Loading on first use has no such limit.
    fn embedded_import(
        &mut self,
        scope: &mut Scope,
        library: LibraryId,
        is_reexport: bool,
    ) -> Result<()> {
        let from = self.load_library(library);
        let ModuleInfo { exports, operators, .. } = &self.database().modules[&from];
        let (exports, operators) = (exports.clone(), operators.clone());
        for &functor in &exports {
            self.import(scope.module, from, functor)?;
        }
        if let Some(own) =
            self.database_mut().modules.get_mut(&scope.module).filter(|_| is_reexport)
        {
            exports.into_iter().for_each(|functor| own.export(functor));
            own.operators.extend(operators);
        }
        self.embedded_operators(scope, from)
    }

    /// Defines the operators that a module exports.
    fn embedded_operators(&mut self, scope: &mut Scope, module: Module) -> Result<()> {
        for record in self.database().modules[&module].operators.clone() {
            let term = self.heap_mut().load(&record)?;
            self.embedded_operator(scope, term)?;
        }
        Ok(())
    }

    fn embedded_operator(&mut self, scope: &mut Scope, term: Cell) -> Result<()> {
        let node = self.compound_arg(term)?;
        let [priority, specifier, names] = [0, 1, 2].map(|at| self.heap().arg(node, at));
        let parsed = self.atom_text(specifier).and_then(Specifier::from_name);
        let specifier = parsed.ok_or(Error::Domain("operator_specifier", specifier))?;
        let priority = self.count_arg(priority)? as u16;
        for name in self.list_arg(names).unwrap_or_else(|_| vec![names]) {
            let name = self.atom_arg(name)?;
            Arc::make_mut(&mut scope.operators).set(
                self.atoms_mut().pin(name),
                priority,
                specifier,
            );
        }
        Ok(())
    }
}
