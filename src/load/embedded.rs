//! The Prolog sources that are embedded in the binary.

/// Names under which other systems offer what is built in here, or loads on first use.
const ALIASES: &[&str] = &["apply_macros", "arithmetic", "os", "system"];

/// Loaded at start-up, into the module `system`.
pub(crate) const SYSTEM: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/system.rs"));

/// Modules that load on first use, each with the name by which `library(Name)` finds it.
pub(crate) const LIBRARIES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lib.rs"));

/// A position in [`LIBRARIES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LibraryId(usize);

impl LibraryId {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..LIBRARIES.len()).map(Self)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::all().find(|library| library.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        LIBRARIES[self.0].0
    }

    pub(crate) fn text(self) -> &'static str {
        LIBRARIES[self.0].1
    }
}

pub(crate) fn is_alias(name: &str) -> bool {
    ALIASES.contains(&name)
}
