//! The atoms that the built-ins and `prolog/lib/tabling.pl` have in common.

use super::errors::Through;
use crate::kernel::compile::Module;
use crate::kernel::term::{Atom, atom};
use crate::system::extension::kept;

macro_rules! names {
    ($($field:ident = $text:literal,)*) => {
        /// None of them is ever freed.
        #[derive(Clone, Copy)]
        pub(super) struct Names {
            $(pub(super) $field: Atom,)*
        }

        impl Names {
            pub(super) fn new(mut intern: impl FnMut(&'static str) -> Atom) -> Self {
                Self { $($field: intern($text),)* }
            }
        }
    };
}

names! {
    answer = "answer",
    clash = "clash",
    constrained = "constrained",
    deny = "deny",
    done = "done",
    feed = "feed",
    fill = "fill",
    prune = "prune",
    read = "read",
    scan = "scan",
    serve = "serve",
    tnot = "tnot",
    wait = "wait",
    witness = "witness",
    aggregate = "$aggregate",
    sequences = "$solution_sequences",
    time = "$time",
}

kept!(plain Names);

impl Names {
    /// Some libraries keep a count, a set or a limit across the solutions of a goal.
    #[inline]
    pub(super) fn obstacle(&self, Module(library): Module) -> Option<Through> {
        if library == self.aggregate || library == self.sequences {
            Some(Through::Aggregation)
        } else {
            (library == self.time).then_some(Through::Limit)
        }
    }
}

/// Until a predicate is tabled.
impl Default for Names {
    fn default() -> Self {
        Self::new(|_| atom::NIL)
    }
}
