//! The report as text.

use super::chart::Chart;
use super::study::{Agreement, Column, Study};
use super::transcript::KEPT_ENTRIES;
use super::trial::{Ending, Mode};
use super::units::{bytes, count, factor, seconds, table};
use super::{Comparison, Report};

const NONE: &str = "-";

pub(super) fn report(report: &Report) -> String {
    let Report { options, studies } = report;
    let runs = match options.runs {
        1 => "one run".to_owned(),
        runs => format!("the median of {runs} interleaved runs"),
    };
    let answers = if options.all { "all answers" } else { "first answer" };
    let mut sections =
        vec![format!("Goal: {} ({answers}; CPU time is {runs})\n", options.goal.trim())];
    let study = report.main_study();
    if let Some(chart) = report.chart() {
        sections.extend([growth_table(options, &chart, studies), chart.text()]);
        sections.push(format!("At {} = {}:\n", chart.variable, size(study)));
    }
    sections.extend([figures(options, study), results(study)]);
    let notes = study.notes().into_iter().map(|note| format!("Note: {note}\n"));
    sections.push(format!("Verdict: {}\n{}", study.verdict(), notes.collect::<String>()));
    sections.push(costliest(study));
    sections.join("\n")
}

fn size(study: &Study) -> String {
    count(study.size.unwrap_or_default())
}

fn heading(mode: Mode) -> String {
    if mode == Mode::Textbook { mode.name().to_owned() } else { format!("check {}", mode.name()) }
}

fn time(options: &Comparison, column: &Column) -> String {
    match (column.seconds(), &column.seen.ending) {
        (Some(median), _) => seconds(median),
        (None, Ending::Timeout) => format!("over {} s", options.timeout.as_secs_f64()),
        (None, _) => NONE.to_owned(),
    }
}

fn ratio(study: &Study, column: &Column) -> String {
    study.ratio(column).map_or(NONE.to_owned(), |ratio| {
        let remark = match ratio.within_noise {
            Some(true) => " (within noise)",
            Some(false) => "",
            None => " (noise unknown)",
        };
        factor(ratio.value) + remark
    })
}

fn figures(options: &Comparison, study: &Study) -> String {
    let row = |label: &str, cell: &dyn Fn(&Column) -> String| {
        [label.to_owned()].into_iter().chain(study.columns.iter().map(cell)).collect()
    };
    let spread = |[least, _, most]: [f64; 3]| format!("{} to {}", seconds(least), seconds(most));
    let rows = [
        row("", &|column| heading(column.mode)),
        row("outcome", &|column| match column.seen.ending {
            Ending::Halt(status) => format!("halt({status})"),
            ref ending => ending.name().to_owned(),
        }),
        row("answers", &|column| count(column.seen.answers.count)),
        row("time", &|column| time(options, column)),
        row("spread", &|column| column.spread().map_or(NONE.to_owned(), spread)),
        row("ratio", &|column| ratio(study, column)),
        row("inferences", &|column| count(column.seen.inferences)),
        row("peak memory", &|column| bytes(column.seen.peak_bytes)),
        row("checks run", &|column| count(column.seen.counters.checks)),
        row("cells visited", &|column| count(column.seen.counters.cells_visited)),
        row("cycles refused", &|column| count(column.seen.counters.cycles_refused)),
    ];
    table(&rows, 0)
}

fn results(study: &Study) -> String {
    let mut text = String::new();
    let side = |mode: Mode, entry: &str| format!("  {:<10} {entry}\n", heading(mode) + ":");
    for (name, agreement) in study.agreements() {
        let entry = if name == "output" { "line" } else { "answer" };
        text += &format!("{}{}: ", name[..1].to_uppercase(), &name[1..]);
        text += &match agreement {
            Agreement::Same => "the same\n".to_owned(),
            Agreement::Unknown => "unknown, as a run was cut short\n".to_owned(),
            Agreement::Different(None) if name == "outcome" => "different\n".to_owned(),
            Agreement::Different(None) => {
                format!("different, after {entry} {}\n", count(KEPT_ENTRIES as u64))
            }
            Agreement::Different(Some(difference)) => {
                let [off, on] =
                    difference.texts.map(|text| text.unwrap_or(format!("(no {entry})")));
                let sides = side(Mode::Off, &off) + &side(Mode::On, &on);
                format!("different, first in {entry} {}\n{sides}", difference.position)
            }
        };
        for column in study.columns.iter().filter(|_| name == "outcome") {
            if let Ending::Error { text: error, .. } = &column.seen.ending {
                text += &side(column.mode, error);
            }
        }
    }
    text
}

fn costliest(study: &Study) -> String {
    if study.blame.costliest.is_empty() {
        return "No binding had to be checked.\n".to_owned();
    }
    let headings = ["cells visited", "checks", "refused", "clause"].map(str::to_owned).to_vec();
    let rows = study.blame.costliest.iter().map(|(place, total)| {
        let figures = [total.cells_visited, total.checks, total.cycles_refused].map(count);
        figures.into_iter().chain([place.label()]).collect()
    });
    let rows: Vec<_> = [headings].into_iter().chain(rows).collect();
    format!("Checking costs most in:\n{}", table(&rows, 3))
}

fn growth_table(options: &Comparison, chart: &Chart, studies: &[Study]) -> String {
    let headings = [chart.variable, "mode", "time", "ratio", "cells visited", "refused", "outcome"];
    let mut rows = vec![headings.map(str::to_owned).to_vec()];
    for study in studies {
        let differ = study.agreements().iter().any(|(_, each)| each.is_same() == Some(false));
        rows.extend(study.columns.iter().map(|column| {
            let remark = if differ && column.mode == Mode::On { ", results differ" } else { "" };
            vec![
                if column.mode == Mode::Off { size(study) } else { String::new() },
                column.mode.name().to_owned(),
                time(options, column),
                ratio(study, column),
                count(column.seen.counters.cells_visited),
                count(column.seen.counters.cycles_refused),
                format!("{}{remark}", column.seen.ending.name()),
            ]
        }));
    }
    table(&rows, headings.len() - 1)
}
