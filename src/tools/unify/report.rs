//! What `herbrand unify` found, as text or as JSON.

use std::io::{self, Write};
use std::time::Duration;

use serde_json::{Value, json};

use super::UnifyOptions;
use crate::libraries::workbench::{
    Algorithm, Form, Occurrence, Outcome, Reason, Run, Step, Stop, Unifier, Verdict,
};

/// A row of the table of all algorithms.
pub(super) struct Measurement {
    algorithm: Algorithm,
    result: String,
    /// Steps and CPU time, if it ran.
    cost: Option<(u64, Duration)>,
}

impl Measurement {
    pub(super) fn new(algorithm: Algorithm, outcome: &Outcome, run: &Run, time: Duration) -> Self {
        let result = match outcome {
            Ok(_) => "unifiable",
            Err(Stop::Clash(..)) => "clash",
            Err(Stop::Cycle(_)) => "cycle",
            Err(Stop::WorkLimit) => "exceeded the work limit",
            Err(Stop::OutOfMemory) => "out of memory",
        };
        Self { algorithm, result: result.into(), cost: Some((run.work.steps, time)) }
    }

    pub(super) fn refused(algorithm: Algorithm, option: &str) -> Self {
        Self { algorithm, result: format!("cannot honour {option}"), cost: None }
    }
}

pub(super) struct Report {
    pub(super) verdict: Verdict,
    pub(super) notes: Option<Vec<Step>>,
    pub(super) table: Vec<Measurement>,
    pub(super) work_limit: u64,
    is_commutative: bool,
}

impl Report {
    pub(super) fn new(options: &UnifyOptions, verdict: Verdict, work_limit: u64) -> Self {
        let is_commutative = !options.commutative.is_empty();
        Self { verdict, notes: None, table: Vec::new(), work_limit, is_commutative }
    }

    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (note, number) in self.notes.iter().flatten().zip(1..) {
            writeln!(out, "{number:>3}  {note}")?;
        }
        if !self.table.is_empty() {
            self.write_table(out)?;
        }
        write!(out, "{}", self.verdict)
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut line = |name: &str, steps: &str, time: &str, result: &str| {
            writeln!(out, "{name:<14} {steps:>10} {time:>12}  {result}")
        };
        line("algorithm", "steps", "CPU time", "result")?;
        for row in &self.table {
            let (steps, time) = row.cost.map_or(("-".into(), "-".into()), |(steps, time)| {
                (steps.to_string(), format!("{:.3} ms", time.as_secs_f64() * 1e3))
            });
            line(row.algorithm.name(), &steps, &time, &row.result)?;
        }
        writeln!(out, "work limit: {} steps\n", self.work_limit)
    }

    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut object = match &self.verdict {
            Verdict::Unifiable(unifiers) => unifiers_json(unifiers, self.is_commutative),
            Verdict::NotUnifiable(reason, _) => reason_json(reason),
            Verdict::Unknown(cause) => json!({"unifiable": null, "reason": cause}),
        };
        if let Some(notes) = &self.notes {
            object["steps"] = notes.iter().map(Step::to_string).collect();
        }
        if !self.table.is_empty() {
            let rows = self.table.iter().map(|row| {
                let (steps, seconds) = row.cost.map(|(n, time)| (n, time.as_secs_f64())).unzip();
                let name = row.algorithm.name();
                json!({"name": name, "result": row.result, "steps": steps, "seconds": seconds})
            });
            object["algorithms"] = rows.collect();
            object["work_limit"] = json!(self.work_limit);
        }
        write_spaced(out, &object)?;
        writeln!(out)
    }
}

fn unifiers_json(unifiers: &[Unifier], lists_all: bool) -> Value {
    let bindings = |unifier: &Unifier| unifier.bindings.iter().cloned().collect::<Value>();
    let mut object = json!({"unifiable": true});
    object["bindings"] = bindings(&unifiers[0]);
    if lists_all {
        object["unifiers"] = unifiers.iter().map(bindings).collect();
    }
    if let Some(unifier) = unifiers.iter().find(|unifier| unifier.form != Form::Solved) {
        object["form"] = json!(if unifier.form == Form::Shared { "shared" } else { "cyclic" });
    }
    object
}

fn reason_json(reason: &Reason) -> Value {
    let mut object = json!({"unifiable": false, "reason": reason.summary()});
    match reason {
        Reason::Clash(occurrences) => {
            let place = |Occurrence { symbol, equation, side, path, .. }: &Occurrence| json!({"symbol": symbol, "equation": equation, "side": side, "path": path});
            object["clash"] = occurrences.iter().map(place).collect();
        }
        Reason::Cycle(links) => {
            object["cycle"] =
                links.iter().map(|(x, t)| json!({"variable": x, "value": t})).collect();
        }
    }
    object
}

/// JSON on one line, with a space after each comma and colon.
fn write_spaced(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    let (open, close, members): (_, _, Vec<_>) = match value {
        Value::Array(items) => ('[', ']', items.iter().map(|item| (None, item)).collect()),
        Value::Object(map) => ('{', '}', map.iter().map(|(key, item)| (Some(key), item)).collect()),
        scalar => return write!(out, "{scalar}"),
    };
    write!(out, "{open}")?;
    for (index, (key, item)) in members.into_iter().enumerate() {
        let key = key.map(|key| format!("{}: ", json!(key))).unwrap_or_default();
        write!(out, "{}{key}", if index > 0 { ", " } else { "" })?;
        write_spaced(out, item)?;
    }
    write!(out, "{close}")
}
