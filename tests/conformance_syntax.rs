//! Runs every row of Ulrich Neumerkel's ISO syntax conformity table through the binary.
//!
//! The table is other people's data, so it is read from `../shared`. One process runs all rows,
//! with `conformance_syntax.pl` as the driver.

mod support;

use std::fmt::Write;

use support::{herbrand, output, project, shared};

/// The rows that do not pass, each with the standard's reason.
const EXCEPTIONS: &[(u32, &str)] = &[];

struct Row {
    number: u32,
    /// Goals to run first, one a clause.
    setup: String,
    input: String,
    expected: String,
}

fn parse_table(table: &str) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for entry in table.split("TEST: ").skip(1) {
        let field = |label: &str| {
            let (_, value) = entry.split_once(label)?;
            let text =
                value.strip_prefix("<string>").and_then(|text| text.split("</string>").next());
            Some(text.unwrap_or(value.trim()).to_owned())
        };
        let input = field("Input  : ").expect("an input");
        // An input that starts with an empty comment continues the row before.
        let setup = match rows.last() {
            Some(last) if input.trim_start().starts_with("/**/") => {
                format!("{}\n{}", last.setup, last.input)
            }
            _ => field("Init   : ").unwrap_or_default(),
        };
        let number = entry.lines().next().and_then(|line| line.parse().ok()).expect("a number");
        rows.push(Row { number, setup, input, expected: field("Output : ").expect("an output") });
    }
    rows
}

/// What the driver reports for a row.
#[derive(Debug)]
struct Outcome<'t> {
    output: &'t str,
    /// `succeeds`, `fails`, `waits`, `syntax_err`, or the first argument of an error.
    status: &'t str,
    bindings: &'t str,
}

impl Outcome<'_> {
    fn matches(&self, expected: &str) -> bool {
        let succeeds = self.status == "succeeds";
        match expected {
            "syntax err./waits" => matches!(self.status, "syntax_err" | "waits"),
            "syntax err./succ." => matches!(self.status, "syntax_err" | "succeeds"),
            "syntax/repr. err." => self.status == "syntax_err" || self.matches("rep._e."),
            "rep._e." => self.status.starts_with("representation_error("),
            _ if expected.contains(" or") => {
                expected.split(" or").any(|choice| self.matches(choice.trim()))
            }
            _ if expected.starts_with('<') => self.status == expected.trim_matches(['<', '/', '>']),
            _ if expected.starts_with("p._e.") => self.status == permission_error(expected),
            // The table cuts long answers short after a comma.
            _ if expected.ends_with(',') => succeeds && self.bindings.starts_with(expected.trim()),
            _ if expected.starts_with(' ') => {
                succeeds && binding_set(self.bindings) == binding_set(expected)
            }
            _ => succeeds && number_variables(self.output) == number_variables(expected),
        }
    }
}

/// Spells out an abbreviation such as `p._e.(c.,o.,'|')`.
fn permission_error(abbreviation: &str) -> String {
    let words = [
        (" ", ""),
        ("p._e.", "permission_error"),
        (",op,", ",o.,"),
        ("m.", "modify"),
        ("c.", "create"),
        ("o.", "operator"),
    ];
    words.iter().fold(abbreviation.to_owned(), |text, (short, long)| text.replace(short, long))
}

/// The table's answers differ in order, in spacing and in whether they bracket an operator.
fn binding_set(answer: &str) -> Vec<(&str, &str)> {
    let bindings =
        answer.trim_end_matches('.').split(", ").filter_map(|binding| binding.split_once('='));
    let mut set: Vec<_> =
        bindings.map(|(name, value)| (name.trim(), value.trim_matches([' ', '(', ')']))).collect();
    set.sort_unstable();
    set
}

/// Renames `_123` and its like by order of first appearance.
fn number_variables(text: &str) -> String {
    let mut seen = Vec::new();
    let mut parts = text.split('_');
    let mut renamed = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = part.split_at(part.bytes().take_while(u8::is_ascii_digit).count());
        seen.push(name);
        write!(renamed, "_{}{rest}", seen.iter().take_while(|other| **other != name).count())
            .unwrap();
    }
    renamed
}

fn run_table(collect_at_every_chance: bool) {
    let Some(table) = shared("conformance/syntax.txt") else {
        return;
    };
    let table = std::fs::read_to_string(table).unwrap();
    let rows = parse_table(&table);
    assert!(rows.len() > 250, "only {} rows were found", rows.len());

    let folder = tempfile::tempdir().unwrap();
    for (index, row) in rows.iter().enumerate() {
        std::fs::write(folder.path().join(format!("setup{index}")), &row.setup).unwrap();
        std::fs::write(
            folder.path().join(format!("input{index}")),
            format!("{}\nunread.\n", row.input),
        )
        .unwrap();
    }
    let driver = project("tests/conformance_syntax.pl");
    let mut command = herbrand(&[&driver], &format!("run_rows({})", rows.len()));
    command.current_dir(folder.path());
    if collect_at_every_chance {
        command.env("HERBRAND_GC_STRESS", "1");
    }
    let report = output(&mut command);
    assert_eq!(report.lines().count(), rows.len(), "{report}");
    let mut surprises = String::new();
    for (row, line) in rows.iter().zip(report.lines()) {
        let [output, status, bindings] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("row {} gave {line}", row.number);
        };
        let outcome = Outcome { output, status, bindings };
        let excepted = EXCEPTIONS.iter().any(|&(number, _)| number == row.number);
        if outcome.matches(&row.expected) == excepted {
            let verdict = if excepted { "is listed but passes" } else { "fails" };
            let Row { number, input, expected, .. } = row;
            writeln!(
                surprises,
                "row {number} {verdict}: {input:?} expects {expected:?}, got {outcome:?}"
            )
            .unwrap();
        }
    }
    assert!(surprises.is_empty(), "{surprises}");
}

#[test]
fn the_syntax_table_passes() {
    run_table(false);
}

#[test]
fn the_syntax_table_passes_when_collecting_at_every_chance() {
    run_table(true);
}
