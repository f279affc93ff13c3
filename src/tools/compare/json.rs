//! The report as JSON. Programs depend on these names: add fields, but never change one.

use serde_json::{Map, Value, json};

use super::chart::Chart;
use super::options::CompareOptions;
use super::study::{Agreement, Column, Study};
use super::trial::Ending;
use super::verdict::{notes, verdict};
use crate::api::console::{CheckCounters, Place};

pub(super) fn report(options: &CompareOptions, studies: &[Study], chart: Option<&Chart>) -> String {
    let settings = json!({
        "files": options.files.iter().map(|file| file.to_string_lossy()).collect::<Vec<_>>(),
        "goal": options.goal,
        "all": options.all,
        "runs": options.runs,
        "timeout_seconds": options.timeout.as_secs_f64(),
    });
    let findings = match chart {
        None => studies.iter().map(findings).fold(json!({}), joined),
        Some(chart) => {
            let point = |study: &Study| joined(json!({ "value": study.size }), findings(study));
            let growth = chart.series.iter().map(|each| (each.mode.name(), each.exponent()));
            json!({ "sweep": {
                "variable": chart.variable,
                "points": studies.iter().map(point).collect::<Value>(),
                "growth": growth.collect::<Value>(),
            }})
        }
    };
    format!("{:#}\n", joined(settings, findings))
}

/// An object with the fields of both.
fn joined(first: Value, second: Value) -> Value {
    let fields = |value| if let Value::Object(fields) = value { fields } else { Map::new() };
    [first, second].into_iter().flat_map(fields).collect()
}

fn findings(study: &Study) -> Value {
    let modes = study.columns.iter().map(|column| (column.mode.name(), mode(study, column)));
    let agreements = study.agreements();
    let same = agreements.iter().map(|(name, agreement)| (*name, agreement.is_same()));
    let differences = agreements[1..].iter().map(|(name, agreement)| match agreement {
        Agreement::Different(Some(first)) => {
            let [off, on] = &first.texts;
            (*name, json!({ "position": first.position, "off": off, "on": on }))
        }
        _ => (*name, Value::Null),
    });
    let refusal = study.blame.refusal.as_ref().map(|refusal| {
        let binding = json!({
            "while_loading": refusal.while_loading,
            "variable": refusal.variable,
            "term": refusal.term,
        });
        joined(place(&refusal.place), binding)
    });
    let clauses =
        study.blame.costliest.iter().map(|(at, total)| joined(place(at), counters(total)));
    json!({
        "modes": modes.collect::<Value>(),
        "same": same.collect::<Value>(),
        "first_difference": differences.collect::<Value>(),
        "verdict": { "needed": study.needed(), "text": verdict(study), "first_refusal": refusal },
        "notes": notes(study),
        "costliest_clauses": clauses.collect::<Value>(),
    })
}

fn mode(study: &Study, column: &Column) -> Value {
    let (seen, ratio) = (&column.seen, study.ratio(column));
    let time = |[min, median, max]: [f64; 3]| json!({ "median": median, "min": min, "max": max, "runs": column.times.len() });
    let figures = json!({
        "outcome": seen.ending.name().replace(' ', "_"),
        "error": if let Ending::Error { text, .. } = &seen.ending { Some(text) } else { None },
        "halt_status": if let Ending::Halt(status) = seen.ending { Some(status) } else { None },
        "answers": seen.answers.count,
        "output_lines": seen.output.count,
        "seconds": column.spread().map(time),
        "ratio": ratio.as_ref().map(|ratio| ratio.value),
        "within_noise": ratio.and_then(|ratio| ratio.within_noise),
        "inferences": seen.inferences,
        "peak_memory_bytes": seen.peak_bytes,
    });
    joined(figures, counters(&seen.counters))
}

fn counters(total: &CheckCounters) -> Value {
    json!({
        "checks": total.checks,
        "cells_visited": total.cells_visited,
        "cycles_refused": total.cycles_refused,
    })
}

fn place(place: &Place) -> Value {
    let (file, line) = place.source.clone().unzip();
    json!({ "file": file, "line": line, "predicate": place.predicate })
}
