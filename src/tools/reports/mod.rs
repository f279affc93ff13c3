//! Reports for other programs to read: the results of tests, and the coverage of clauses.

pub(super) mod coverage;

use std::fmt::Write;

use clap::ValueEnum;
use serde_json::{Value, json};

use crate::api::console::supervision::{CoveredClause, Entry};
use crate::system::markup::xml_text;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// JUnit XML
    Junit,
    /// The Test Anything Protocol, version 13
    Tap,
    /// One JSON object
    Json,
}

pub(super) fn render(
    format: Format,
    entries: &[Entry],
    clauses: Option<&[CoveredClause]>,
) -> String {
    match format {
        Format::Junit => junit(entries),
        Format::Tap => tap(entries),
        Format::Json => format!("{:#}\n", json(entries, clauses)),
    }
}

pub(super) fn is_failure(entry: &Entry) -> bool {
    matches!(entry.outcome, "failed" | "error")
}

/// How many have passed, failed, ended in an error and been skipped.
fn totals(entries: &[Entry]) -> [usize; 4] {
    let count = |outcome| entries.iter().filter(|entry| entry.outcome == outcome).count();
    let [passed, failed, errors] = ["passed", "failed", "error"].map(count);
    [passed, failed, errors, entries.len() - passed - failed - errors]
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

fn json(entries: &[Entry], clauses: Option<&[CoveredClause]>) -> Value {
    let [passed, failed, errors, skipped] = totals(entries);
    let test = |entry: &Entry| {
        let place = entry.place.as_ref();
        json!({
            "unit": entry.unit,
            "name": entry.name,
            "file": place.map(|at| &at.file),
            "line": place.map(|at| at.line),
            "column": place.map(|at| at.column),
            "seconds": (entry.seconds * 1e6).round() / 1e6,
            "outcome": entry.outcome,
            "message": entry.message,
            "output": entry.output,
        })
    };
    let mut report = json!({
        "version": 1,
        "passed": passed,
        "failed": failed,
        "errors": errors,
        "skipped": skipped,
        "tests": entries.iter().map(test).collect::<Value>(),
    });
    if let Some(clauses) = clauses {
        report["clauses"] = clauses.iter().map(coverage::json).collect();
    }
    report
}

fn junit(entries: &[Entry]) -> String {
    let counts = |entries: &[Entry]| {
        let [_, failures, errors, skipped] = totals(entries);
        let (tests, time) = (entries.len(), entries.iter().fold(0.0, |sum, it| sum + it.seconds));
        format!(
            r#"tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}" time="{time:.6}""#
        )
    };
    let attribute = |text: &str| xml_text(text).replace('\n', "&#10;").replace('\t', "&#9;");
    let mut xml =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", counts(entries));
    for suite in entries.chunk_by(|one, next| one.unit == next.unit) {
        let unit = attribute(&suite[0].unit);
        _ = writeln!(xml, r#"  <testsuite name="{unit}" {}>"#, counts(suite));
        for entry in suite {
            let (name, time) = (attribute(&entry.name), entry.seconds);
            let place = entry
                .place
                .as_ref()
                .map(|at| format!(r#" file="{}" line="{}""#, attribute(&at.file), at.line));
            let place = place.unwrap_or_default();
            _ = writeln!(
                xml,
                r#"    <testcase classname="{unit}" name="{name}"{place} time="{time:.6}">"#
            );
            let element = match entry.outcome {
                "passed" => None,
                "failed" => Some("failure"),
                "error" => Some("error"),
                _ => Some("skipped"),
            };
            if let Some(element) = element {
                let (summary, text) =
                    (attribute(first_line(&entry.message)), xml_text(&entry.message));
                _ = writeln!(xml, r#"      <{element} message="{summary}">{text}</{element}>"#);
            }
            if !entry.output.is_empty() {
                let output = xml_text(&entry.output.replace("\r\n", "\n"));
                _ = writeln!(xml, "      <system-out>{output}</system-out>");
            }
            xml += "    </testcase>\n";
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

/// Would some reader of TAP or YAML take it for the end of a line, or refuse it?
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

fn tap(entries: &[Entry]) -> String {
    let one_line =
        |text: &str| text.replace('\\', "\\\\").replace('#', "\\#").replace(is_unsafe, " ");
    // A string of JSON is one of YAML, if these characters are escaped too.
    let quoted = |text: &str| {
        let escape =
            |it: char| if is_unsafe(it) { format!("\\u{:04x}", u32::from(it)) } else { it.into() };
        Value::from(text).to_string().chars().map(escape).collect::<String>()
    };
    let mut tap = format!("TAP version 13\n1..{}\n", entries.len());
    for (number, entry) in (1..).zip(entries) {
        let status = if is_failure(entry) { "not ok" } else { "ok" };
        let directive = match entry.outcome {
            "skipped" | "blocked" => " # SKIP",
            "fixme" => " # TODO",
            _ => "",
        };
        let name = one_line(&format!("{}: {}", entry.unit, entry.name));
        _ = writeln!(
            tap,
            "{status} {number} - {name}{directive}\n  ---\n  outcome: {}",
            entry.outcome
        );
        if let Some(at) = &entry.place {
            _ = writeln!(tap, "  file: {}\n  line: {}", quoted(&at.file), at.line);
        }
        _ = writeln!(tap, "  seconds: {:.6}", entry.seconds);
        for (key, text) in [("message", &entry.message), ("output", &entry.output)] {
            if !text.is_empty() {
                _ = writeln!(tap, "  {key}: {}", quoted(text));
            }
        }
        tap += "  ...\n";
    }
    tap
}
