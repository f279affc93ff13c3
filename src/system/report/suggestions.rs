//! What the user probably meant by a name that does not exist.

use super::{Scene, absent};
use crate::kernel::compile::Module;
use crate::kernel::term::Functor;
use crate::system::embedded::{self, LibraryId};

const MOST_SUGGESTIONS: usize = 3;

/// Other languages' functions on a list, and the predicates that do their work.
const FOREIGN_FUNCTIONS: &[(&str, &str)] = &[
    ("len", "length"),
    ("size", "length"),
    ("sum", "sum_list"),
    ("max", "max_list"),
    ("min", "min_list"),
    ("maximum", "max_list"),
    ("minimum", "min_list"),
];

/// The advice for goals that other languages have, by name and arity.
const FOREIGN_GOALS: &[(&str, usize, &str)] = &[
    (
        "-",
        2,
        "a name cannot hold a hyphen, so write `_` for it; and arithmetic is done by `Result is A - B`",
    ),
    ("+", 2, "arithmetic is done by `Result is A + B`"),
    ("*", 2, "arithmetic is done by `Result is A * B`"),
    (
        "return",
        1,
        "a predicate gives its result in an argument: add one to the head, and bind it with `=` or `is`",
    ),
    ("println", 1, "did you mean `writeln/1`?"),
    ("putStrLn", 1, "did you mean `writeln/1`?"),
    ("printf", 2, "did you mean `format/2`? Its directives start with `~`, as in `~w`"),
    ("len", 2, "did you mean `length/2`?"),
    ("map", 3, "did you mean `maplist/3`?"),
    ("filter", 3, "did you mean `include/3`?"),
    ("elem", 2, "did you mean `member/2`?"),
    ("range", 3, "did you mean `between/3` or `numlist/3`?"),
    ("zip", 3, "did you mean `pairs_keys_values/3`? It takes the pairs first"),
];

/// A predicate by its name, which has no atom yet if it is in a library that has not been loaded.
pub(crate) struct Known<'a> {
    pub(crate) name: &'a str,
    arity: usize,
    /// The program defines or imports it.
    is_own: bool,
}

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

impl Scene<'_> {
    /// The predicates that a goal in `module` could call, the program's own first.
    pub(crate) fn callable_predicates(&self, module: Module) -> Vec<Known<'_>> {
        let database = self.database();
        let defined_in = |homes: [Module; 2], is_own| {
            let entries = database.ids().map(|id| &database[id]);
            let defined = entries.filter(move |entry| {
                homes.contains(&entry.module)
                    && database.provided(entry.module, entry.functor).is_some()
                    && !self.atoms().is_private(entry.functor.name())
            });
            defined.map(move |entry| Known {
                name: self.text(entry.functor.name()),
                arity: entry.functor.arity(),
                is_own,
            })
        };
        let exported = embedded::exports().filter(|&(name, arity)| {
            !name.starts_with('$')
                && !LibraryId::exporting(name, arity).is_some_and(LibraryId::is_import_only)
        });
        let mut offered: Vec<_> =
            exported.map(|(name, arity)| Known { name, arity, is_own: false }).collect();
        offered.extend(defined_in([Module::SYSTEM; 2], false));
        offered.sort_by_key(|known| (known.name, known.arity));
        let mut seen = rustc_hash::FxHashSet::default();
        let all = defined_in([module, Module::USER], true).chain(offered);
        all.filter(|known| seen.insert((known.name, known.arity))).collect()
    }

    /// The help for an unknown function that is a predicate with one more argument.
    pub(super) fn predicate_for_function(&self, function: Functor) -> Option<String> {
        let (written, arity) = (self.text(function.name()), function.arity());
        let database = self.database();
        let exists = |name: &&str| {
            let mut entries = database.ids().map(|id| &database[id]);
            LibraryId::exporting(name, arity + 1).is_some()
                || entries.any(|entry| {
                    entry.functor.arity() == arity + 1
                        && self.text(entry.functor.name()) == *name
                        && database.provided(entry.module, entry.functor).is_some()
                })
        };
        let usual =
            FOREIGN_FUNCTIONS.iter().find(|row| row.0 == written && arity == 1).map(|row| row.1);
        let name = [written].into_iter().chain(usual).find(exists)?;
        let inputs = if arity == 1 { "Input" } else { "..." };
        Some(format!(
            "{name}/{} is a predicate, which gives its result in an argument: call `{name}({inputs}, Result)` as a goal of its own",
            arity + 1
        ))
    }

    /// The help for a call of a predicate that `module` does not have.
    pub(crate) fn suggest_predicate(&self, module: Module, wanted: Functor) -> Option<String> {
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
        let foreign = FOREIGN_GOALS.iter().find(|row| (row.0, row.1) == (&*name, wanted.arity()));
        if let Some(row) =
            foreign.filter(|_| !known.iter().any(|own| own.is_own && own.name == name))
        {
            return Some(row.2.to_owned());
        }
        // The library's `main/0` reports itself as missing if the program has no `main/1`.
        let is_namesake = |other: &&Known| other.name == name && other.arity != wanted.arity();
        let mut found: Vec<_> = known.iter().filter(is_namesake).collect();
        found.sort_by_key(|other| other.arity.abs_diff(wanted.arity()));
        found.truncate(MOST_SUGGESTIONS);
        // Beside another arity of the same name, only the program's own names are worth a mention.
        let is_rival =
            |other: &Known| other.arity == wanted.arity() && (found.is_empty() || other.is_own);
        let named = || known.iter().map(|other| (other.name, other));
        let rivals = similar(&name, named().filter(|&(_, other)| is_rival(other)));
        found.extend(rivals);
        if found.is_empty() {
            found = similar(&name, named());
        }
        let show = |&&Known { name, arity, .. }| match self.atoms().find(name) {
            Some(atom) => self.show_predicate(Module::USER, Functor::new(atom, arity)),
            None => format!("{name}/{arity}"),
        };
        alternatives(&found.iter().map(show).collect::<Vec<_>>())
    }
}
