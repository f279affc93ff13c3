//! A profile as a table, and as folded stacks.

use std::cmp::Reverse;
use std::fmt::Write;

use super::tally::{Row, Subject, Tally};
use crate::system::report::printable;

const SHOWN_CALLERS: usize = 4;
/// With fewer samples than this, the report warns that its shares are rough.
const FEW_SAMPLES: u64 = 100;

/// With commas between the thousands.
fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

fn callers(subject: &Subject, row: &Row) -> String {
    let mut callers: Vec<_> = row.callers.iter().collect();
    callers.sort_by_key(|&(_, count)| Reverse(count));
    let mut texts: Vec<_> = (callers.iter().take(SHOWN_CALLERS))
        .map(|&(caller, &count)| {
            format!(
                "{} ({})",
                if caller == subject { "itself" } else { caller.text() },
                grouped(count)
            )
        })
        .collect();
    texts.extend(
        callers.get(SHOWN_CALLERS).map(|_| format!("{} more", callers.len() - SHOWN_CALLERS)),
    );
    texts.join(", ")
}

/// The `most` predicates that took the most time, or else had the most calls.
pub(super) fn table(tally: &Tally, most: usize) -> String {
    let samples: u64 = tally.rows.values().map(|row| row.samples).sum();
    // What the program has not called itself is shown only if it costs something.
    let matters = |subject: &Subject, row: &Row| match subject {
        Subject::Own(_) => true,
        Subject::Offered(_) if !row.callers.keys().all(Subject::is_group) => true,
        _ => 100 * row.samples > samples || row.calls > 1000 || row.left > 100,
    };
    let mut rows: Vec<_> =
        tally.rows.iter().filter(|(subject, row)| matters(subject, row)).collect();
    rows.sort_by_key(|(_, row)| Reverse((row.samples, row.calls)));
    let omitted = rows.len().saturating_sub(most);
    rows.truncate(most);

    let heading = ["time", "calls", "redos", "choices left"].map(str::to_owned);
    let figures = |row: &Row| {
        let share = match samples {
            0 => "-".to_owned(),
            _ => format!("{:.1}%", 100.0 * row.samples as f64 / samples as f64),
        };
        [share, grouped(row.calls), grouped(row.redos), grouped(row.left)]
    };
    let cells: Vec<_> =
        [heading].into_iter().chain(rows.iter().map(|(_, row)| figures(row))).collect();
    let widths: [usize; 4] = std::array::from_fn(|column| {
        cells.iter().map(|line| line[column].len()).max().unwrap_or(0)
    });
    let line = |cells: &[String; 4]| -> String {
        cells.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}  ")).collect()
    };

    let mut text = format!("{}predicate\n", line(&cells[0]));
    for ((subject, row), cells) in rows.iter().zip(&cells[1..]) {
        let figures = line(cells);
        let _ = writeln!(text, "{figures}{}", subject.text());
        if !subject.is_group() && !row.callers.is_empty() {
            let _ = writeln!(text, "{:1$}  from {2}", "", figures.len(), callers(subject, row));
        }
    }
    if omitted > 0 {
        let _ = writeln!(text, "{omitted} more; the option top(N) of profile/2 shows them.");
    }
    let _ = match samples {
        0 => writeln!(text, "No time was sampled."),
        1..FEW_SAMPLES => writeln!(text, "The times are rough: there were only {samples} samples."),
        _ => writeln!(text, "The times are from {} samples.", grouped(samples)),
    };
    text.lines().map(|line| format!("{}\n", printable(line))).collect()
}

/// One line for each stack: its predicates, outermost first and with `;` between, and its samples.
pub(super) fn folded_stacks(tally: &Tally) -> String {
    let line = |(stack, samples): (&Vec<Subject>, &u64)| {
        let names: Vec<_> =
            stack.iter().map(|subject| printable(subject.text()).replace(';', ",")).collect();
        format!("{} {samples}\n", names.join(";"))
    };
    tally.stacks.iter().map(line).collect()
}
