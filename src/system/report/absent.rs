//! Well-known predicates and libraries of other systems that this one lacks.

/// Its table has the names in the first column, each in backquotes, and the advice in the second.
const PAGE: &str = include_str!("../../../docs/absent.md");

/// What to use instead, if this is one of those predicates.
pub(super) fn advice(name: &str, arity: usize) -> Option<String> {
    advice_for(|entry| {
        entry.rsplit_once('/').is_some_and(|(listed, arities)| {
            listed == name && arities.split(',').any(|listed| listed.parse() == Ok(arity))
        })
    })
}

/// What to use instead, if this is one of those libraries.
pub(super) fn library_advice(name: &str) -> Option<String> {
    let wanted = format!("library({name})");
    advice_for(|entry| entry == wanted)
}

fn advice_for(is_wanted: impl Fn(&str) -> bool) -> Option<String> {
    let mut rows = PAGE.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let (_, advice) = rows.find(|(entries, _)| entries.split("` `").any(&is_wanted))?;
    Some(format!("it is absent from Herbrand. {}", advice.trim_end_matches(" |")))
}
