//! The machine's counts and samples, added up under the names that a programmer knows.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::kernel::compile::Module;
use crate::kernel::database::Definition;
use crate::kernel::vm::probes::{Event, Name};
use crate::system::extension::Context;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    /// A predicate of the program.
    Own(String),
    /// One that the system or a library offers.
    Offered(String),
    /// All the inner predicates of a library.
    Library(String),
    /// Those of the system.
    System,
    /// Stands for the caller of a goal that was built at run time.
    MetaCall,
}

impl Subject {
    pub(super) fn text(&self) -> &str {
        match self {
            Self::Own(text) | Self::Offered(text) | Self::Library(text) => text,
            Self::System => "(system)",
            Self::MetaCall => "call/N",
        }
    }

    pub(super) fn is_group(&self) -> bool {
        matches!(self, Self::Library(_) | Self::System)
    }

    fn of(m: &mut Context, (module, functor): Name) -> Self {
        let Some(id) = m.lookup(module, functor) else {
            return Self::Own(m.show_predicate(module, functor));
        };
        let (database, predicate) = (m.database(), &m.database()[id]);
        let (home, library) = (predicate.module, m.atoms().module_name(predicate.module.0));
        let wraps = |other| [database[other].wrapper, database[other].observer].contains(&Some(id));
        let is_machinery = m.atoms().is_private(functor.name())
            || matches!(predicate.definition, Definition::Unwrapped(_) | Definition::Primitive(_))
            || database.ids().any(wraps);
        let is_exported =
            database.modules.get(&home).is_some_and(|module| module.exports.contains(&functor));
        let indicator = m.show_predicate(home, predicate.functor);
        match database.is_built_in(home) {
            _ if is_machinery => Self::System,
            false => Self::Own(indicator),
            true if home == Module::SYSTEM || is_exported => Self::Offered(indicator),
            true if library == "profiler" => Self::System,
            true => Self::Library(format!("library({library})")),
        }
    }
}

#[derive(Default)]
pub(super) struct Row {
    pub(super) calls: u64,
    pub(super) redos: u64,
    /// The choice points that remained when it exited.
    pub(super) left: u64,
    /// The samples in which it was the running predicate.
    pub(super) samples: u64,
    pub(super) callers: BTreeMap<Subject, u64>,
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) rows: BTreeMap<Subject, Row>,
    /// The samples of each stack, outermost first.
    pub(super) stacks: BTreeMap<Vec<Subject>, u64>,
}

impl Tally {
    pub(super) fn new(
        m: &mut Context,
        counts: Vec<(Event, u64)>,
        samples: FxHashMap<Vec<Name>, u64>,
    ) -> Self {
        let mut known = FxHashMap::default();
        let mut subject = |name| known.entry(name).or_insert_with(|| Subject::of(m, name)).clone();
        let mut tally = Self::default();
        for (event, count) in counts {
            match event {
                Event::Call { caller, callee } => {
                    let caller = caller.map_or(Subject::MetaCall, &mut subject);
                    let row = tally.row(subject(callee));
                    row.calls += count;
                    *row.callers.entry(caller).or_default() += count;
                }
                Event::Leave(name) => tally.row(subject(name)).left += count,
                Event::Redo(name) => tally.row(subject(name)).redos += count,
            }
        }
        for (stack, count) in samples {
            let mut stack = stack.into_iter().map(&mut subject);
            let Some(running) = stack.next() else { continue };
            // What started the goal is no part of it.
            let waiting = stack.rev().skip_while(|subject| !matches!(subject, Subject::Own(_)));
            let mut stack: Vec<_> = waiting.filter(|subject| *subject != Subject::System).collect();
            stack.push(running.clone());
            stack.dedup();
            tally.row(running).samples += count;
            *tally.stacks.entry(stack).or_default() += count;
        }
        tally
    }

    fn row(&mut self, subject: Subject) -> &mut Row {
        self.rows.entry(subject).or_default()
    }
}
