//! The report as JSON. Programs depend on these names: add fields, but never change one.

use serde_json::{Map, Value, json};

use super::options::CompareOptions;
use crate::api::compare::{Agreement, Column, Ending, Place, Report, Study};
use crate::api::console::CheckCounters;

pub(super) fn report(options: &CompareOptions, report: &Report) -> String {
    let studies = report.studies();
    let settings = json!({
        "files": options.files.iter().map(|file| file.to_string_lossy()).collect::<Vec<_>>(),
        "goal": options.goal,
        "all": options.all,
        "runs": options.runs,
        "timeout_seconds": options.timeout.as_secs_f64(),
    });
    let findings = match &options.sweep {
        None => studies.iter().map(findings).fold(json!({}), joined),
        Some(sweep) => {
            let point = |study: &Study| joined(json!({ "value": study.size() }), findings(study));
            json!({ "sweep": {
                "variable": sweep.variable,
                "points": studies.iter().map(point).collect::<Value>(),
                "growth": report.growth().into_iter().collect::<Value>(),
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
    let modes = study.columns().iter().map(|column| (column.mode(), mode(study, column)));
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
        "verdict": { "needed": study.needed(), "text": study.verdict(), "first_refusal": refusal },
        "notes": study.notes(),
        "costliest_clauses": clauses.collect::<Value>(),
    })
}

fn mode(study: &Study, column: &Column) -> Value {
    let (seen, ratio) = (&column.seen, study.ratio(column));
    let time = |[min, median, max]: [f64; 3]| json!({ "median": median, "min": min, "max": max, "runs": column.times.len() });
    let figures = json!({
        "outcome": column.outcome().replace(' ', "_"),
        "error": if let Ending::Error { text, .. } = &seen.ending { Some(text) } else { None },
        "halt_status": if let Ending::Halt(status) = seen.ending { Some(status) } else { None },
        "answers": seen.answers.count,
        "output_lines": seen.output.count,
        "seconds": column.spread().map(time),
        "ratio": ratio.as_ref().map(|ratio| ratio.value),
        "within_noise": ratio.and_then(|ratio| ratio.within_noise),
        "inferences": column.inferences(),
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
    let (file, line) = place.source.as_ref().map(|at| (at.file(), at.line())).unzip();
    json!({ "file": file, "line": line, "predicate": place.predicate })
}
