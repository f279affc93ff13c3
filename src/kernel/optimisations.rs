//! The optimisations that can stand alone, each with a switch for tests and measurements.
//!
//! `HERBRAND_WITHOUT=paths,screening` switches those off in every machine of the process. Answers,
//! their order and errors stay the same. `docs/optimisations.md` says what each one buys.

macro_rules! optimisations {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Optimisation { $($(#[$doc])* $variant,)* }

        const NAMES: &[&str] = &[$($name,)*];
    };
}

optimisations! {
    /// A run of instructions takes one dispatch.
    FusedRuns = "fused_runs",
    /// A predicate is compiled for each pattern of arguments that are known to be unbound.
    FreshArguments = "fresh_arguments",
    /// Tests that bind nothing reject a clause before its choice point is pushed.
    Screening = "screening",
    /// Stored clauses get hash indexes.
    Indexes = "indexes",
    /// A goal is unified with a small fact without a copy of that.
    FactsInPlace = "facts_in_place",
    /// A dynamic predicate that is called much more often than it changes is compiled.
    DynamicCompilation = "dynamic_compilation",
    /// `unify_with_occurs_check/2` is an instruction.
    InlineSoundUnification = "inline_sound_unification",
    // The schemes of the occurs check. Without ranks it is the textbook's.
    NewTerms = "new_terms",
    ShortScans = "short_scans",
    Sinking = "sinking",
    Paths = "paths",
    Speculation = "speculation",
}

/// Which of them are on. The default is all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Optimisations {
    off: u32,
}

impl Optimisations {
    /// Fails on a name that is not known, so that no measurement silently compares like with like.
    pub(crate) fn from_environment() -> std::io::Result<Self> {
        let (mut set, names) = (Self::default(), std::env::var("HERBRAND_WITHOUT"));
        match names.unwrap_or_default().split_terminator(',').find(|name| !set.switch_off(name)) {
            Some(name) => Err(std::io::Error::other(format!(
                "HERBRAND_WITHOUT: no optimisation is called {name}"
            ))),
            None => Ok(set),
        }
    }

    /// Tells whether the name is known.
    pub(crate) fn switch_off(&mut self, name: &str) -> bool {
        let position = NAMES.iter().position(|&known| known == name);
        position.inspect(|position| self.off |= 1 << position).is_some()
    }

    #[inline(always)]
    pub(crate) fn has(self, optimisation: Optimisation) -> bool {
        self.off & 1 << optimisation as u32 == 0
    }
}
