//! Prints measurements as a Markdown table, a row at a time, ending with the geometric means.

use crate::groups::Job;
use crate::measure::{Failure, Outcome};
use crate::system::System;

#[derive(Clone, Copy)]
pub enum Column {
    Time(System),
    Memory(System),
    /// The first system's time over the second's.
    TimeRatio(System, System),
    MemoryRatio(System, System),
}

impl Column {
    pub fn systems(self) -> [System; 2] {
        match self {
            Self::Time(system) | Self::Memory(system) => [system; 2],
            Self::TimeRatio(a, b) | Self::MemoryRatio(a, b) => [a, b],
        }
    }

    fn title(self) -> String {
        let [a, b] = self.systems().map(System::title);
        match self {
            Self::Time(_) => format!("{a} (ms)"),
            Self::Memory(_) => format!("{a} (MB)"),
            Self::TimeRatio(..) => format!("time, {a} / {b}"),
            Self::MemoryRatio(..) => format!("memory, {a} / {b}"),
        }
    }

    fn value(self, outcome: impl Fn(System) -> Outcome) -> Result<f64, Failure> {
        let [a, b] = self.systems().map(outcome);
        Ok(match self {
            Self::Time(_) => a?.seconds * 1000.0,
            Self::Memory(_) => a?.megabytes,
            Self::TimeRatio(..) => a?.seconds / b?.seconds,
            Self::MemoryRatio(..) => a?.megabytes / b?.megabytes,
        })
    }

    fn show(self, value: Result<f64, Failure>) -> String {
        match (self, value) {
            (Self::Time(_) | Self::Memory(_), Ok(amount)) => format!("{amount:.1}"),
            (_, Ok(ratio)) => format!("{ratio:.2}"),
            (Self::Time(_), Err(Failure::Error)) => "error".into(),
            (Self::Time(_), Err(Failure::Timeout)) => "timeout".into(),
            (Self::Time(_), Err(Failure::WrongOutput)) => "outputs differ".into(),
            (_, Err(_)) => "-".into(),
        }
    }
}

pub struct Table {
    /// Each column with its values so far.
    columns: Vec<(Column, Vec<Result<f64, Failure>>)>,
}

impl Table {
    pub fn begin(title: &str, columns: &[Column]) -> Self {
        println!("\n### {title}\n");
        print_row("program", "N", columns.iter().map(|column| column.title()));
        print_row("---", "---:", columns.iter().map(|_| "---:".into()));
        Self { columns: columns.iter().map(|&column| (column, Vec::new())).collect() }
    }

    pub fn add(&mut self, job: &Job, outcome: impl Fn(System) -> Outcome) {
        let cells = self.columns.iter_mut().map(|(column, values)| {
            let value = column.value(&outcome);
            values.push(value);
            column.show(value)
        });
        print_row(&job.name, &job.size.to_string(), cells);
    }

    /// A column with a failure in it has no mean.
    pub fn end(self) {
        let means = self.columns.iter().map(|(column, values)| {
            let logarithms: Result<f64, Failure> = values.iter().map(|v| v.map(f64::ln)).sum();
            column.show(logarithms.map(|sum| (sum / values.len() as f64).exp()))
        });
        print_row("**geometric mean**", "", means);
    }
}

fn print_row(name: &str, size: &str, cells: impl Iterator<Item = String>) {
    let cells: String = cells.map(|cell| format!(" {cell:>7} |")).collect();
    println!("| {name:<18} | {size:>8} |{cells}");
}
