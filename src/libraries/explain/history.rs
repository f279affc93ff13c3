//! How the last query ended, so that `why/0` never contradicts it.

use std::fmt::Write;
use std::hash::Hasher;

use rustc_hash::FxHasher;

use crate::kernel::database::Generation;
use crate::kernel::term::{Cell, Result};
use crate::system::engine::Engine;
use crate::system::extension::{Context, State, kept};
use crate::system::syntax::{WriteOptions, write_term};

/// How much of an answer its fingerprint covers.
const FINGERPRINT_DEPTH: usize = 100;
const FINGERPRINT_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
pub(crate) enum Ending {
    /// With the [`fingerprint`] of its first answer.
    Answered(u32),
    Succeeded,
    Failed,
    Threw,
    #[default]
    Stopped,
}

#[derive(Clone, Copy, Default)]
struct LastQuery {
    ending: Ending,
    changed_program: bool,
    /// A later query, which only looked after the program, has changed it.
    is_outdated: bool,
}

#[derive(Default)]
pub(crate) struct History {
    last: LastQuery,
    /// The generation in which the open query began, and its first outcome.
    start: Generation,
    ending: Option<Ending>,
}

kept!(plain Ending, LastQuery);
kept!(History { last, start, ending });

impl State for History {}

impl History {
    pub(crate) fn begin(&mut self, engine: &Engine) {
        (self.start, self.ending) = (engine.database().generation(), None);
    }

    pub(crate) fn note(&mut self, outcome: impl FnOnce() -> Ending) {
        self.ending.get_or_insert_with(outcome);
    }

    pub(crate) fn end(&mut self, engine: &Engine, is_explained: bool) {
        let changed_program = program_has_changed(engine, self.start);
        if is_explained {
            let ending = self.ending.unwrap_or_default();
            self.last = LastQuery { ending, changed_program, is_outdated: false };
        } else {
            self.last.is_outdated |= changed_program;
        }
    }
}

/// Has a predicate of the program gained or lost a clause after that generation?
fn program_has_changed(engine: &Engine, since: Generation) -> bool {
    let database = engine.database();
    let has_changed =
        |id| database[id].last_change > since && !database.is_built_in(database[id].module);
    database.generation() > since && database.ids().any(has_changed)
}

struct Digest {
    hasher: FxHasher,
    room: usize,
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.hasher.write(text.as_bytes());
        self.room = self.room.checked_sub(text.len()).ok_or(std::fmt::Error)?;
        Ok(())
    }
}

/// The same for two lists of values that are variants.
pub(crate) fn fingerprint(engine: &Engine, values: Cell) -> u32 {
    let variables = engine.heap().variables(values).into_iter().enumerate();
    let options = WriteOptions {
        quoted: true,
        max_depth: FINGERPRINT_DEPTH,
        variable_names: variables
            .map(|(index, variable)| (variable, format!("_{index}")))
            .collect(),
        ..WriteOptions::default()
    };
    let mut digest = Digest { hasher: FxHasher::default(), room: FINGERPRINT_BYTES };
    let _ =
        write_term(&mut digest, values, engine.heap(), engine.atoms(), &engine.operators, &options);
    digest.hasher.finish() as u32
}

/// `changes` is `changed` or `unchanged`, and `since` is `reloaded` or `unchanged`.
pub(super) fn last_query(m: &mut Context, [ending, changes, since]: [Cell; 3]) -> Result<bool> {
    let last = m.states.get::<History>().map(|history| history.last).unwrap_or_default();
    let how = match last.ending {
        Ending::Answered(fingerprint) => m.structure("answer", [Cell::int(fingerprint.into())])?,
        Ending::Succeeded => m.atom("succeeded"),
        Ending::Failed => m.atom("failed"),
        Ending::Threw => m.atom("threw"),
        Ending::Stopped => m.atom("stopped"),
    };
    let own = m.atom(if last.changed_program { "changed" } else { "unchanged" });
    let later = m.atom(if last.is_outdated { "reloaded" } else { "unchanged" });
    Ok(m.unify(ending, how)? && m.unify(changes, own)? && m.unify(since, later)?)
}
