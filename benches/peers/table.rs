//! Prints measurements as a Markdown table, a row at a time, ending with the averages.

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

struct Row {
    is_fitted: bool,
    values: Vec<Result<f64, Failure>>,
}

pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

impl Table {
    pub fn begin(title: &str, columns: &[Column]) -> Self {
        println!("\n### {title}\n");
        print_row("program", "N", columns.iter().map(|column| column.title()));
        print_row("---", "---:", columns.iter().map(|_| "---:".into()));
        Self { columns: columns.to_vec(), rows: Vec::new() }
    }

    pub fn add(&mut self, job: &Job, outcome: impl Fn(System) -> Outcome) {
        let values: Vec<_> = self.columns.iter().map(|column| column.value(&outcome)).collect();
        let cells = self.columns.iter().zip(&values).map(|(column, &value)| column.show(value));
        let mark = if job.is_fitted { " †" } else { "" };
        print_row(&format!("{}{mark}", job.name), &job.size.to_string(), cells);
        self.rows.push(Row { is_fitted: job.is_fitted, values });
    }

    pub fn end(self) {
        self.summarise("**geometric mean**", geometric_mean, |_| true);
        self.summarise("**median**", median, |_| true);
        let fitted = self.rows.iter().filter(|row| row.is_fitted).count();
        if (1..self.rows.len()).contains(&fitted) {
            self.summarise("**mean of those marked †**", geometric_mean, |row| row.is_fitted);
            self.summarise("**mean of those held out**", geometric_mean, |row| !row.is_fitted);
        }
    }

    /// A column with a failure in it has no average.
    fn summarise(&self, title: &str, average: fn(Vec<f64>) -> f64, counts: fn(&Row) -> bool) {
        let cells = self.columns.iter().enumerate().map(|(index, column)| {
            let values = self.rows.iter().filter(|row| counts(row)).map(|row| row.values[index]);
            column.show(values.collect::<Result<_, _>>().map(average))
        });
        print_row(title, "", cells);
    }
}

fn geometric_mean(values: Vec<f64>) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

fn print_row(name: &str, size: &str, cells: impl Iterator<Item = String>) {
    let cells: String = cells.map(|cell| format!(" {cell:>7} |")).collect();
    println!("| {name:<18} | {size:>8} |{cells}");
}
