//! The Prolog flags.

/// What calling an undefined predicate does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Flags {
    pub(crate) unknown: Unknown,
    /// May `clause/2` see static predicates?
    pub(crate) static_clauses_visible: bool,
}
