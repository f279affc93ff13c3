//! Figures and tables, as people read them.

/// With three significant digits, in the largest of the units that the value reaches.
fn scaled(value: f64, step: f64, units: &[&str]) -> String {
    let reached = |power: &usize| value >= step.powi(*power as i32) * 0.9995;
    let power = (1..units.len()).rfind(reached).unwrap_or(0);
    format!("{} {}", three_digits(value / step.powi(power as i32)), units[power])
}

fn three_digits(value: f64) -> String {
    let decimals = [9.995, 99.95].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$}")
}

pub(super) fn seconds(value: f64) -> String {
    scaled(value * 1e6, 1000.0, &["µs", "ms", "s"])
}

pub(super) fn bytes(value: usize) -> String {
    match value {
        0..1024 => format!("{value} B"),
        _ => scaled(value as f64 / 1024.0, 1024.0, &["KiB", "MiB", "GiB"]),
    }
}

pub(super) fn factor(value: f64) -> String {
    three_digits(value) + "x"
}

/// With commas between the thousands.
pub(super) fn count(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

/// Lines of cells, aligned to the right but for the column `left`.
pub(super) fn table(rows: &[Vec<String>], left: usize) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
    };
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let width = width(column).unwrap_or(0);
            if column == left { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        });
        text += format!("  {}", cells.collect::<Vec<_>>().join("   ")).trim_end();
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits_across_units() {
        let times = [0.0, 12.34e-6, 999.7e-6, 0.09996, 1.5, 1234.0].map(seconds);
        assert_eq!(times, ["0.00 µs", "12.3 µs", "1.00 ms", "100 ms", "1.50 s", "1234 s"]);
        assert_eq!([512, 3 << 19].map(bytes), ["512 B", "1.50 MiB"]);
        assert_eq!([0, 999, 1000, 12_003_040].map(count), ["0", "999", "1,000", "12,003,040"]);
    }
}
