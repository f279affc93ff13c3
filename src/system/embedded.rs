//! The Prolog sources that are embedded in the binary, and the index that `build.rs` makes of them.

/// Names under which other systems offer what is built in here, or loads on first use.
const ALIASES: &[&str] =
    &["apply_macros", "dialect", "help", "make", "os", "pldoc", "prolog_stack", "system"];

/// A file of `prolog/lib` that has a module header.
struct Library {
    /// As `library(Name)` finds it.
    name: &'static str,
    text: &'static str,
    /// Its exports are not loaded on first use.
    is_import_only: bool,
    /// The names of the operators that it exports, with spaces between.
    operators: &'static str,
}

/// It holds no pointer, so that the system has nothing to relocate at start-up.
struct Export {
    /// Where its name starts and ends in `NAMES`.
    name: [u32; 2],
    arity: u16,
    library: u16,
}

// `SYSTEM`: the files that load at start-up. `PARTS`: those that a library includes. `LIBRARIES`.
// `SYNONYMS`: each other name of a library, with its own.
// `EXPORTS`, in order of name and arity, then with the libraries that load on first use ahead.
include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

impl Export {
    fn key(&self) -> (&'static str, usize) {
        (&NAMES[self.name[0] as usize..self.name[1] as usize], self.arity.into())
    }
}

/// The name and arity of everything that a library exports.
pub(crate) fn exports() -> impl Iterator<Item = (&'static str, usize)> {
    EXPORTS.iter().map(Export::key)
}

/// A position in `LIBRARIES`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LibraryId(usize);

impl LibraryId {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..LIBRARIES.len()).map(Self)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let find = |name| LIBRARIES.binary_search_by_key(&name, |library| library.name).ok();
        let synonym = || SYNONYMS.iter().find(|synonym| synonym.0 == name);
        find(name).or_else(|| find(synonym()?.1)).map(Self)
    }

    pub(crate) fn exporting(name: &str, arity: usize) -> Option<Self> {
        let first = EXPORTS.get(EXPORTS.partition_point(|export| export.key() < (name, arity)))?;
        (first.key() == (name, arity)).then_some(Self(first.library.into()))
    }

    /// The library that a program must import to have this operator.
    pub(crate) fn exporting_operator(name: &str) -> Option<Self> {
        let has_it = |id: &Self| LIBRARIES[id.0].operators.split(' ').any(|own| own == name);
        Self::all().filter(|library| library.is_import_only()).find(has_it)
    }

    pub(crate) fn name(self) -> &'static str {
        LIBRARIES[self.0].name
    }

    pub(crate) fn text(self) -> &'static str {
        LIBRARIES[self.0].text
    }

    pub(crate) fn is_import_only(self) -> bool {
        LIBRARIES[self.0].is_import_only
    }

    /// What to tell someone who uses it without importing it.
    pub(crate) fn import_advice(self) -> String {
        format!(
            "add the line `:- use_module(library({})).` before its first use, or run that as a query",
            self.name()
        )
    }
}

pub(crate) fn part(name: &str) -> Option<&'static str> {
    PARTS.iter().find(|part| part.0 == name).map(|part| part.1)
}

pub(crate) fn is_alias(name: &str) -> bool {
    ALIASES.contains(&name)
}
