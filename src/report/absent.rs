//! Well-known predicates of other systems that this one lacks.

/// What to use instead, if this is one of them.
pub(super) fn advice(_name: &str, _arity: usize) -> Option<&'static str> {
    None
}
