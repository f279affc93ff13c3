//! A study's conclusions, in sentences.

use super::blame::Refusal;
use super::probe::Place;
use super::study::{Agreement, Study, agreements};
use super::trial::Ending;

impl Place {
    /// As a list names it.
    pub(super) fn label(&self) -> String {
        match (&self.source, &self.predicate) {
            (Some(at), Some(predicate)) => format!("{}:{} {predicate}", at.file(), at.line()),
            (None, Some(predicate)) => format!("asserted clauses of {predicate}"),
            (_, None) => "the goal itself".to_owned(),
        }
    }
}

fn first_refusal(Refusal { place, while_loading, variable, term }: &Refusal) -> String {
    let place = match (&place.source, &place.predicate) {
        (Some(at), Some(predicate)) => format!("at {}:{} in {predicate}", at.file(), at.line()),
        (None, Some(predicate)) => format!("in an asserted clause of {predicate}"),
        (_, None) if *while_loading => "in a directive".to_owned(),
        (_, None) => "in the goal itself".to_owned(),
    };
    let when = if *while_loading { ", while loading" } else { "" };
    format!(", first {place}{when}, binding {variable} to {term}")
}

pub(super) fn verdict(study: &Study) -> String {
    match study.needed() {
        Some(true) => {
            let first = study.blame.refusal.as_ref().map(first_refusal);
            format!("This run needed the occurs check{}.", first.unwrap_or_default())
        }
        Some(false) => "This run never needed the occurs check.".to_owned(),
        None => {
            let cause = if study.on().ending == Ending::Timeout { "time" } else { "memory" };
            format!("This run had not needed the occurs check when it ran out of {cause}.")
        }
    }
}

/// What else a reader must know in order to trust the figures.
pub(super) fn notes(study: &Study) -> Vec<&'static str> {
    let differ = |(_, agreement): &(_, Agreement)| agreement.is_same() == Some(false);
    let results = study.agreements();
    let (off, on) = (study.off(), study.on());
    let both_end = off.ending.is_complete() && on.ending.is_complete();
    let seen = || study.columns.iter().map(|column| &column.seen);
    let textbook = seen().nth(2).filter(|seen| seen.ending.is_complete() && both_end);
    let refused = study.needed() == Some(true);
    let notes = [
        (
            refused && results.iter().all(|(_, agreement)| agreement.is_same() == Some(true)),
            "All the same, the results do not differ without the check.",
        ),
        (
            refused && both_end && off.inferences != on.inferences,
            "The modes did different work, so the ratio is not the cost of the check alone.",
        ),
        (
            !refused && both_end && results.iter().any(differ),
            "The results differ though no binding was refused: the program may read the flag, a clock or a file that it changes.",
        ),
        (
            textbook.is_some_and(|textbook| agreements(on, textbook).iter().any(differ)),
            "The results also differ between the two checks, so the program does not repeat itself.",
        ),
        (
            seen().all(|seen| matches!(seen.ending, Ending::Error { .. })),
            "The goal raised an error in every mode, so the verdict covers only what ran before it.",
        ),
        (
            !refused && on.counters.cycles_refused > 0,
            "The cycles were refused by unify_with_occurs_check/2, which does not depend on the flag.",
        ),
        (
            seen().any(|seen| seen.flag_overridden),
            "The program sets the flag occurs_check as it loads; each mode's own value was restored for the goal.",
        ),
        (
            seen().any(|seen| seen.flag_changed),
            "The goal sets the flag occurs_check itself, so the modes differ only until it does.",
        ),
        (
            !study.blame.is_complete && on.ending.is_complete(),
            "The profile covers only the first part of the run.",
        ),
    ];
    notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
}
