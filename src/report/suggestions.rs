//! What the user probably meant by a name that does not exist.

use super::absent;
use crate::compile::Module;
use crate::engine::Engine;
use crate::load::embedded::LibraryId;
use crate::term::Functor;

const MOST_SUGGESTIONS: usize = 3;

/// The candidates whose names are nearest to `name`, if they are within a few slips of the finger.
pub(crate) fn similar<'a, T>(
    name: &str,
    candidates: impl IntoIterator<Item = (&'a str, T)>,
) -> Vec<T> {
    const LONGEST: usize = 100;
    let folded = name.to_lowercase();
    let allowed = match name.chars().count() {
        0..=2 => 0,
        3..=5 => 1,
        6..=LONGEST => 2,
        _ => return Vec::new(),
    };
    let mut near: Vec<_> = (candidates.into_iter())
        .filter(|(other, _)| *other != name && other.len().abs_diff(name.len()) <= 2 * allowed)
        .map(|(other, item)| (strsim::osa_distance(&folded, &other.to_lowercase()), item))
        .collect();
    let least = near.iter().map(|(distance, _)| *distance).fold(allowed, usize::min);
    near.retain(|(distance, _)| *distance == least);
    near.into_iter().map(|(_, item)| item).take(MOST_SUGGESTIONS).collect()
}

/// "did you mean `a`, `b` or `c`?"
pub(crate) fn alternatives(names: &[impl AsRef<str>]) -> Option<String> {
    let quoted: Vec<_> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match quoted.split_last()? {
        (only, []) => Some(format!("did you mean {only}?")),
        (last, others) => Some(format!("did you mean {} or {last}?", others.join(", "))),
    }
}

pub(super) fn for_library(name: &str) -> String {
    if let Some(advice) = absent::library_advice(name) {
        return advice;
    }
    let names = || LibraryId::all().map(LibraryId::name);
    alternatives(&similar(name, names().map(|name| (name, name))))
        .unwrap_or_else(|| format!("the libraries are {}", names().collect::<Vec<_>>().join(", ")))
}

impl Engine {
    /// The predicates that a goal in `module` could call, the program's own first.
    pub(crate) fn callable_predicates(&mut self, module: Module) -> Vec<Functor> {
        let entries = self.database().ids().map(|id| &self.database()[id]);
        let mut functors: Vec<_> = entries
            .filter(|entry| entry.module == module || entry.module == Module::USER)
            .filter(|entry| self.database().provided(entry.module, entry.functor).is_some())
            .map(|entry| entry.functor)
            .collect();
        let offered = self.offered_predicates().into_iter();
        functors.extend(offered.filter(|functor| {
            let library = LibraryId::exporting(self.text(functor.name()), functor.arity());
            !library.is_some_and(LibraryId::is_import_only)
        }));
        let mut seen = rustc_hash::FxHashSet::default();
        functors.retain(|&functor| seen.insert(functor));
        functors
    }

    /// The help for a call of a predicate that `module` does not have.
    pub(crate) fn suggest_predicate(&mut self, module: Module, wanted: Functor) -> Option<String> {
        let mut entries = self.database().ids().map(|id| &self.database()[id]);
        let elsewhere = entries.find(|entry| {
            entry.functor == wanted
                && entry.has_clauses()
                && !self.database().is_built_in(entry.module)
        });
        if let Some(home) = elsewhere.map(|entry| entry.module) {
            let info = self.database().modules.get(&home);
            let state = match info.is_some_and(|info| info.exports.contains(&wanted)) {
                true => "so import it with use_module/1",
                false => "but does not export it",
            };
            return Some(format!("the module `{}` defines it, {state}", self.text(home.0)));
        }
        let library = LibraryId::exporting(self.text(wanted.name()), wanted.arity());
        if let Some(library) = library.filter(|library| library.is_import_only()) {
            return Some(library.import_advice());
        } else if let help @ Some(_) = self.rule_taken_for_fact(module, wanted) {
            return help;
        }
        let name = self.text(wanted.name()).to_owned();
        if let help @ Some(_) = absent::advice(&name, wanted.arity()) {
            return help;
        }
        if matches!((&*name, wanted.arity()), (":-" | "-->", 2) | (":-", 1)) {
            return Some("clauses and directives go in a file, or after `[user].`".into());
        } else if matches!((&*name, wanted.arity()), ("exit" | "quit", 0)) {
            return Some("`halt.` leaves Herbrand".into());
        }
        let known = self.callable_predicates(module);
        let namesakes = known.iter().copied().filter(|other| other.name() == wanted.name());
        let mut found: Vec<_> = namesakes.collect();
        found.sort_by_key(|other| other.arity().abs_diff(wanted.arity()));
        found.truncate(MOST_SUGGESTIONS);
        // Beside another arity of the same name, only the program's own names are worth a mention.
        let is_rival = |other: Functor| {
            other.arity() == wanted.arity()
                && (found.is_empty() || self.database().provided(module, other).is_some())
        };
        let named = || known.iter().map(|&other| (self.text(other.name()), other));
        let rivals = similar(&name, named().filter(|&(_, other)| is_rival(other)));
        found.extend(rivals);
        if found.is_empty() {
            found = similar(&name, named());
        }
        let names: Vec<_> =
            found.into_iter().map(|other| self.show_predicate(Module::USER, other)).collect();
        alternatives(&names)
    }
}
