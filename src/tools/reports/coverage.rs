//! Which clauses have been entered, and which have been left by success. Each function takes the
//! clauses in the order of their places.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::{Value, json};

use crate::api::console::printable;
use crate::api::console::supervision::CoveredClause;

fn by_file(clauses: &[CoveredClause]) -> impl Iterator<Item = (&str, &[CoveredClause])> {
    let files = clauses.chunk_by(|one, next| one.place.file == next.place.file);
    files.map(|clauses| (&*clauses[0].place.file, clauses))
}

/// How many have been entered, and how many have succeeded.
fn totals(clauses: &[CoveredClause]) -> [usize; 2] {
    let entered = clauses.iter().filter(|clause| clause.entries > 0).count();
    [entered, clauses.iter().filter(|clause| clause.exits > 0).count()]
}

/// A row for each file, and then one for each clause that has never succeeded.
pub(in crate::tools) fn table(clauses: &[CoveredClause]) -> String {
    let width =
        by_file(clauses).map(|(file, _)| file.chars().count()).fold("file".len(), usize::max);
    let mut table = format!("{:width$}  clauses       entered     succeeded\n", "file");
    for (file, clauses) in by_file(clauses) {
        let all = clauses.len();
        let [entered, succeeded] =
            totals(clauses).map(|count| format!("{count} ({}%)", 100 * count / all));
        _ = writeln!(table, "{file:width$}  {all:>7}  {entered:>12}  {succeeded:>12}");
    }
    for CoveredClause { place, predicate, entries, .. } in clauses.iter().filter(|it| it.exits == 0)
    {
        let fault =
            if *entries == 0 { "was never entered" } else { "was entered, but never succeeded" };
        _ = writeln!(
            table,
            "{}:{}:{}: this clause of {predicate} {fault}",
            place.file, place.line, place.column
        );
    }
    printable(&table)
}

pub(super) fn json(clause: &CoveredClause) -> Value {
    let CoveredClause { place, predicate, entries, exits } = clause;
    json!({
        "file": place.file,
        "line": place.line,
        "column": place.column,
        "predicate": predicate,
        "entered": entries,
        "succeeded": exits,
    })
}

/// A predicate is a function, the entries of a clause are the count of its first line, and its
/// successes are that of a branch.
pub(in crate::tools) fn lcov(clauses: &[CoveredClause]) -> String {
    let mut lcov = String::new();
    for (file, clauses) in by_file(clauses) {
        _ = writeln!(lcov, "TN:\nSF:{}", file.replace(char::is_control, "?"));
        let (mut predicates, mut lines) = (BTreeMap::new(), BTreeMap::new());
        for clause in clauses {
            let name = clause.predicate.replace(|it: char| it == ',' || it.is_control(), "_");
            predicates.entry(name).or_insert((clause.place.line, 0)).1 += clause.entries;
            // A line with several clauses is covered only if they all are.
            let count = lines.entry(clause.place.line).or_insert(clause.entries);
            *count = clause.entries.min(*count);
        }
        predicates.iter().for_each(|(name, (line, _))| _ = writeln!(lcov, "FN:{line},{name}"));
        predicates.iter().for_each(|(name, (_, count))| _ = writeln!(lcov, "FNDA:{count},{name}"));
        let called = predicates.values().filter(|(_, count)| *count > 0).count();
        _ = writeln!(lcov, "FNF:{}\nFNH:{called}", predicates.len());
        for (number, clause) in clauses.iter().enumerate() {
            let taken = if clause.entries == 0 { "-".to_owned() } else { clause.exits.to_string() };
            _ = writeln!(lcov, "BRDA:{},{number},0,{taken}", clause.place.line);
        }
        _ = writeln!(lcov, "BRF:{}\nBRH:{}", clauses.len(), totals(clauses)[1]);
        lines.iter().for_each(|(line, count)| _ = writeln!(lcov, "DA:{line},{count}"));
        let reached = lines.values().filter(|&&count| count > 0).count();
        _ = writeln!(lcov, "LF:{}\nLH:{reached}\nend_of_record", lines.len());
    }
    lcov
}
