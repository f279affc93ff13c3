//! What the engine keeps for the loader. The work on it is done in `load/`.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flags::Dialect;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Module, Origin};
use crate::kernel::database::{Definition, ModuleInfo, SourceFile};
use crate::kernel::syntax::{DoubleQuotes, Operators, Span, Specifier};
use crate::kernel::term::{Atom, Cell, Error, Heap, Record, Result};
use crate::system::embedded::LibraryId;
use crate::system::message::Location;

#[derive(Default)]
pub(crate) struct Libraries {
    pub(crate) loaded: FxHashMap<LibraryId, Module>,
    /// The operators with which the embedded sources are written.
    pub(crate) operators: Option<Arc<Operators>>,
    pub(crate) scratch: Option<Heap>,
}

impl Libraries {
    pub(crate) fn for_copy(&self) -> Self {
        Self { loaded: self.loaded.clone(), operators: self.operators.clone(), scratch: None }
    }
}

/// A file being read.
pub(crate) struct Reader {
    pub(crate) file: FileId,
    pub(crate) offset: usize,
    /// The term last read.
    pub(crate) span: Span,
    /// The term before that one, if it was a rule or a directive.
    pub(crate) previous_rule: Option<Span>,
    pub(crate) is_rule: bool,
    /// The term last read has been reported as the rest of the rule before it.
    pub(crate) is_run_on: bool,
    /// The same will be true of the next term.
    pub(crate) expects_run_on: bool,
    /// The term last read needed operators that the program has not defined.
    pub(crate) used_latent_operators: bool,
    /// It has had its warning about syntax that is not ISO's.
    pub(crate) has_objected: bool,
    /// More of its text is to come from `user_input`.
    pub(crate) is_typed: bool,
}

/// A file being loaded, with the files that it is including.
pub(crate) struct Source {
    pub(crate) readers: Vec<Reader>,
    pub(crate) module: Module,
    /// Its `module/2` directive.
    pub(crate) header: Option<Location>,
    /// What `expects_dialect/1` has said of its syntax.
    pub(crate) expected_dialect: Option<Dialect>,
    /// It has set the flag, which then counts for more than the dialect that it expects.
    pub(crate) sets_double_quotes: bool,
    /// It has been loaded before, and `places` is where its clauses were then.
    pub(crate) is_reloaded: bool,
    pub(crate) places: Vec<Places>,
    /// The goals of `initialization/1`, each with its directive.
    pub(crate) goals: VecDeque<(Record, Location)>,
    /// What to restore at the end: a module's operators are its own.
    pub(crate) outer_operators: Option<Operators>,
    pub(crate) outer_double_quotes: DoubleQuotes,
    pub(crate) outer_style: Style,
    /// The predicate of the last clause, and all that this load has given a clause.
    pub(crate) last: Option<PredicateId>,
    pub(crate) defined: FxHashSet<PredicateId>,
    /// Those whose clauses have been found apart.
    pub(crate) scattered: FxHashSet<PredicateId>,
    pub(crate) header_options: HeaderOptions,
    /// Where to look first for the files that it loads, if it is not in a file itself.
    pub(crate) folder: Option<PathBuf>,
    /// Where to blame an error, if not on the term last read.
    pub(crate) blamed: Option<Location>,
}

impl Source {
    pub(crate) fn file(&self) -> FileId {
        self.readers[0].file
    }

    pub(crate) fn used_latent_operators(&self) -> bool {
        self.readers.last().is_some_and(|reader| reader.used_latent_operators)
    }
}

#[derive(Default)]
pub(crate) struct Loading {
    pub(crate) sources: Vec<Source>,
    pub(crate) style: Style,
    /// The module from which each file was last loaded.
    pub(crate) loaded_from: FxHashMap<FileId, Module>,
    /// The goal of `initialization(Goal, main)`.
    pub(crate) main: Option<Record>,
    /// What the last outermost file changed `double_quotes` from and to. The change holds for
    /// queries, but not for the next file.
    pub(crate) left_double_quotes: Option<(DoubleQuotes, DoubleQuotes)>,
    pub(crate) has_objected_to_query: bool,
    /// Some clause has used `=>` as an operator without declaring it.
    pub(crate) has_read_rule_arrow: bool,
    /// The module that holds the expansion hooks which sources have given to `system`, if any.
    pub(crate) system_hooks: Option<Module>,
    pub(crate) syntax: FxHashMap<Module, ModuleSyntax>,
    /// Only those that are not the default.
    pub(crate) traits: FxHashMap<PredicateId, Traits>,
    /// For each stub, the predicate whose calls it takes. See `load/callees.rs`.
    pub(crate) stubs: FxHashMap<PredicateId, PredicateId>,
    /// For the module of each stub, that predicate and the module that calls it.
    pub(crate) stub_modules: FxHashMap<Module, (PredicateId, Module)>,
    /// Each entry with a predicate that it imports and that was not defined then.
    pub(crate) early_imports: Vec<(PredicateId, PredicateId)>,
    pub(crate) texts: Texts,
    /// While this is set, loading can be undone.
    pub(crate) journal: Option<Box<Journal>>,
    /// What the libraries have yet to hear of the last undoing: the names of the sources that it
    /// concerned, and for each whether an earlier text is back.
    pub(crate) undone: Vec<(String, bool)>,
}

impl Loading {
    /// For a copy of a machine that is loading nothing.
    pub(crate) fn for_copy(&self) -> Self {
        Self {
            sources: Vec::new(),
            loaded_from: self.loaded_from.clone(),
            main: self.main.clone(),
            syntax: self.syntax.clone(),
            traits: self.traits.clone(),
            stubs: self.stubs.clone(),
            stub_modules: self.stub_modules.clone(),
            early_imports: Vec::new(),
            texts: self.texts.clone(),
            journal: None,
            undone: Vec::new(),
            ..*self
        }
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
        let goals = self.sources.iter().flat_map(|source| &source.goals).map(|(goal, _)| goal);
        let saved = self.journal.iter().flat_map(|journal| journal.predicates.values());
        let clauses = saved.flat_map(|saved| {
            let declaration = saved.meta.iter().map(|meta| &meta.0);
            saved.clauses.iter().map(|(clause, _)| clause).chain(declaration)
        });
        goals.chain(&self.main).chain(clauses)
    }

    /// The memory that the texts of the sources take.
    #[inline(always)]
    pub(crate) fn bytes(&self) -> usize {
        self.texts.bytes
    }

    #[inline]
    pub(crate) fn traits(&self, id: PredicateId) -> Traits {
        self.traits.get(&id).copied().unwrap_or_default()
    }

    /// The predicate that `id` is a stub for, or else `id` itself.
    pub(crate) fn behind_stub(&self, id: PredicateId) -> PredicateId {
        self.stubs.get(&id).copied().unwrap_or(id)
    }

    pub(crate) fn current(&mut self) -> Result<&mut Source> {
        self.sources.last_mut().ok_or(Error::Existence("source", Cell::NIL))
    }

    pub(crate) fn module(&self) -> Option<Module> {
        self.sources.last().map(|source| source.module)
    }

    /// The operators that come back as each module that is being loaded ends.
    pub(crate) fn outer_operators(&mut self) -> impl Iterator<Item = &mut Operators> {
        self.sources.iter_mut().filter_map(|source| source.outer_operators.as_mut())
    }

    /// The term being loaded.
    pub(crate) fn location(&self) -> Option<Location> {
        let source = self.sources.last()?;
        source.blamed.or(source
            .readers
            .last()
            .map(|reader| Location { file: reader.file, span: reader.span }))
    }

    /// The files being read, outermost first.
    pub(crate) fn files(&self) -> impl Iterator<Item = FileId> {
        self.sources.iter().flat_map(|source| &source.readers).map(|reader| reader.file)
    }
}

/// The warnings that `style_check/1` can turn off.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) singleton: bool,
    pub(crate) discontiguous: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { singleton: true, discontiguous: true }
    }
}

/// Where a file's clauses stood in a predicate that has others too.
pub(crate) struct Places {
    pub(crate) predicate: PredicateId,
    /// For each of them, how many of the others came before it.
    pub(crate) others_before: Vec<usize>,
}

/// What is known of a predicate beyond what the machine needs to run its clauses.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Traits {
    /// Its meta-calls are made in its caller's module.
    pub(crate) is_transparent: bool,
    /// A call of it must succeed and leave no choice point.
    pub(crate) is_det: bool,
    /// It is made of `=>` rules.
    pub(crate) is_matching: bool,
}

/// What a module has declared of its own syntax.
#[derive(Clone, Default)]
pub(crate) struct ModuleSyntax {
    pub(crate) operators: Vec<(Atom, u16, Specifier)>,
    pub(crate) double_quotes: Option<DoubleQuotes>,
}

/// How `load_files/2` has asked that a source's `module/2` directive be treated.
#[derive(Clone, Copy, Default)]
pub(crate) struct HeaderOptions {
    /// The name to use in place of the one that it gives.
    pub(crate) name: Option<Module>,
    /// The source must start with one.
    pub(crate) is_required: bool,
    /// It may take the name of another file's module.
    pub(crate) may_redefine: bool,
}

/// A program that the embedding program gives as text.
#[derive(Clone)]
pub(crate) struct Text {
    /// A text replaces an earlier one of the same name.
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
    /// Where the files that it loads or includes are looked for first.
    pub(crate) folder: Option<PathBuf>,
    /// Nobody will replace or unload it by name, so it may go once it has no clause left.
    pub(crate) is_disposable: bool,
}

/// The accounts of the source texts that are kept for messages.
#[derive(Clone, Default)]
pub(crate) struct Texts {
    pub(crate) bytes: usize,
    /// What `bytes` was after the last search for disposable texts without clauses.
    pub(crate) bytes_after_sweep: usize,
    pub(crate) disposable: FxHashSet<FileId>,
    /// The places in the table of files that hold nothing.
    pub(crate) vacant: Vec<FileId>,
    /// The one that `'$consult_staged'/0` is to load.
    pub(crate) staged: Option<Text>,
}

/// A predicate as it was before a load changed it.
pub(crate) struct SavedPredicate {
    pub(crate) definition: Definition,
    pub(crate) meta: Option<Box<(Record, Vec<usize>)>>,
    pub(crate) multifile: bool,
    pub(crate) discontiguous: bool,
    pub(crate) file: FileId,
    pub(crate) traits: Traits,
    /// Of a dynamic predicate, only those that came from a source.
    pub(crate) clauses: Vec<(Record, Origin)>,
    pub(crate) places: Places,
}

/// What it takes to undo a load. Each entry is made just before the first change to its subject.
pub(crate) struct Journal {
    pub(crate) predicates: FxHashMap<PredicateId, SavedPredicate>,
    pub(crate) modules: FxHashMap<Module, Option<ModuleInfo>>,
    /// Each with the module that it had been loaded from.
    pub(crate) files: FxHashMap<FileId, Option<(SourceFile, Option<Module>)>>,
    /// The files whose unloading the libraries have heard of.
    pub(crate) unloaded: FxHashSet<FileId>,
    pub(crate) operators: Operators,
    pub(crate) syntax: FxHashMap<Module, ModuleSyntax>,
}
