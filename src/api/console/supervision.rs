//! What the command needs to limit a program, to test it and to check it.

use std::sync::Arc;

use super::{Console, Draw, Excerpt, Message};
use crate::kernel::clock::Instant;
use crate::kernel::term::Cell;
use crate::system::stream::ReadOnly;

/// An argument of one of the system's own goals.
#[derive(Clone, Copy)]
pub(crate) enum Argument<'a> {
    Atom(&'a str),
    Seconds(f64),
}

/// One test, one case of it, or a fault of the whole run.
pub(crate) struct Entry {
    pub(crate) unit: String,
    pub(crate) name: String,
    pub(crate) place: Option<Place>,
    pub(crate) seconds: f64,
    /// `passed`, `failed`, `skipped`, `blocked`, `fixme` or `error`.
    pub(crate) outcome: &'static str,
    pub(crate) message: String,
    pub(crate) output: String,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl From<Excerpt> for Place {
    fn from(at: Excerpt) -> Self {
        Self { file: at.name, line: at.line, column: at.column }
    }
}

pub(crate) struct CoveredClause {
    pub(crate) place: Place,
    pub(crate) predicate: String,
    pub(crate) entries: u64,
    pub(crate) exits: u64,
}

impl Console {
    /// Opens a query of a predicate that has a private name.
    pub(crate) fn open_system_goal<const N: usize>(
        &mut self,
        name: &'static str,
        arguments: [Argument; N],
    ) {
        let engine = &mut *self.engine;
        let arguments = arguments.map(|argument| match argument {
            Argument::Atom(text) => engine.atom(text),
            Argument::Seconds(seconds) => engine.heap_mut().float(seconds),
        });
        let name = engine.atoms_mut().intern_static(name);
        let goal = if N > 0 { engine.heap_mut().compound(name, &arguments).ok() } else { None };
        let goal = goal.unwrap_or(name.into());
        engine.vm.open_query(goal, Cell::NIL);
    }

    /// Stops the open query at the deadline.
    pub(crate) fn limit_time(&mut self, deadline: Option<Instant>) {
        self.engine.vm.limit_query(None, deadline);
    }

    /// Closes the query, and stops its cleanup goals at the deadline.
    pub(crate) fn close_query_by(&mut self, deadline: Option<Instant>) {
        self.engine.close_query_by(deadline);
        self.engine.streams.end_diversion();
    }

    /// Lets this one file be loaded even if the program has no file access.
    pub(crate) fn grant_source(&mut self, name: Option<&str>) {
        self.engine.streams.granted_source = name.map(str::to_owned);
    }

    pub(crate) fn forbid_changes_to_files(&mut self) {
        let streams = &mut self.engine.streams;
        streams.files = Arc::new(ReadOnly(streams.files.clone()));
    }

    /// Gives the errors and the warnings about loading since the last call. From the first call
    /// on, they are not written.
    pub(crate) fn take_messages(&mut self) -> Vec<(Message, Option<Place>)> {
        self.engine.reporter.holds_warnings = true;
        let held = self.engine.reporter.held.replace(Vec::new()).unwrap_or_default();
        held.into_iter().map(|(message, excerpt)| (message, excerpt.map(Place::from))).collect()
    }

    pub(crate) fn set_draw(&mut self, draw: Draw) {
        self.engine.reporter.draw = draw;
    }
}

#[cfg(not(no_libraries))]
mod results {
    use super::{Console, CoveredClause, Entry, Place};
    use crate::libraries::testing::{Coverage, Log, Verdict};
    use crate::system::builtins::arguments::name_of;
    use crate::system::report::Location;

    impl Console {
        fn place_of(&self, location: Location) -> Option<Place> {
            self.engine.excerpt(location).map(Place::from)
        }

        pub(crate) fn test_log(&self) -> Vec<Entry> {
            let results = self.engine.states.get::<Log>().into_iter().flat_map(|log| &log.results);
            let entries = results.cloned().map(|result| Entry {
                unit: result.unit,
                name: result.name,
                place: result.location.and_then(|location| self.place_of(location)),
                seconds: result.seconds,
                outcome: name_of(result.verdict, Verdict::NAMES),
                message: result.message,
                output: result.output,
            });
            entries.collect()
        }

        pub(crate) fn covered_clauses(&self) -> Vec<CoveredClause> {
            let coverage = self.engine.states.get::<Coverage>();
            let clauses = coverage.into_iter().flat_map(|it| &it.clauses).filter_map(|count| {
                let predicate = &self.engine.database()[count.predicate];
                Some(CoveredClause {
                    place: self.place_of(count.origin.into())?,
                    predicate: self.engine.show_predicate(predicate.module, predicate.functor),
                    entries: count.entries,
                    exits: count.exits,
                })
            });
            clauses.collect()
        }
    }
}

#[cfg(no_libraries)]
impl Console {
    pub(crate) fn test_log(&self) -> Vec<Entry> {
        Vec::new()
    }

    pub(crate) fn covered_clauses(&self) -> Vec<CoveredClause> {
        Vec::new()
    }
}
