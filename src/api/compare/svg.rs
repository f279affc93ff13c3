//! A sweep's chart as a picture: time against size, both on logarithmic scales.

use super::chart::{Chart, Point, Series};
use super::trial::Mode;
use super::units::count;
use crate::system::markup::xml_text;

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 460.0;
/// The edges of the plot.
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 28.0;
const TOP: f64 = 84.0;
const BOTTOM: f64 = HEIGHT - 60.0;

/// The colour, the width of the line and the label. The lines often coincide, so the first is wider.
fn style(mode: Mode) -> (&'static str, f64, &'static str) {
    match mode {
        Mode::Off => ("#9a9a9a", 5.0, "check off"),
        Mode::On => ("#0072b2", 2.0, "check on"),
        Mode::Textbook => ("#d55e00", 2.0, "textbook"),
    }
}

fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    let words = xml_text(&words.replace(char::is_control, " "));
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{words}</text>"#)
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str, width: f64, dashed: bool) -> String {
    let dashes = if dashed { r#" stroke-dasharray="5 4""# } else { "" };
    let ends = format!(r#"x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}""#);
    format!(r#"<line {ends} stroke="{colour}" stroke-width="{width}"{dashes}/>"#)
}

/// Such as `10 ms`.
fn decade_label(power: i32) -> String {
    let (unit, digits) = match power {
        ..-3 => ("µs", power + 6),
        -3..0 => ("ms", power + 3),
        0.. => ("s", power),
    };
    format!("{} {unit}", 10_f64.powi(digits))
}

impl Chart<'_> {
    fn x(&self, size: u64) -> f64 {
        const MARGIN: f64 = 44.0;
        let points = &self.series[0].points;
        let log = |size: u64| (size as f64).ln();
        let (first, last) = (log(points[0].size), log(points[points.len() - 1].size));
        let fraction = if last > first { (log(size) - first) / (last - first) } else { 0.5 };
        LEFT + MARGIN + fraction * (RIGHT - LEFT - 2.0 * MARGIN)
    }

    fn y(&self, power: f64) -> f64 {
        let (low, high) = self.decades();
        BOTTOM - (power - f64::from(low)) / f64::from(high - low) * (BOTTOM - TOP)
    }

    fn axes(&self) -> Vec<String> {
        const GRID: &str = "#e2e2e2";
        const DIGIT_WIDTH: f64 = 8.0;
        let (low, high) = self.decades();
        let mut parts = Vec::new();
        for power in low..=high {
            let y = self.y(power.into());
            parts.push(line([LEFT, y], [RIGHT, y], GRID, 1.0, false));
            parts.push(text(LEFT - 8.0, y + 4.0, r#"text-anchor="end""#, &decade_label(power)));
        }
        let mut taken = f64::MIN;
        for point in &self.series[0].points {
            let (x, label) = (self.x(point.size), count(point.size));
            parts.push(line([x, TOP], [x, BOTTOM], GRID, 1.0, false));
            let half = DIGIT_WIDTH * (label.len() + 1) as f64 / 2.0;
            if x - half > taken {
                parts.push(text(x, BOTTOM + 20.0, r#"text-anchor="middle""#, &label));
                taken = x + half;
            }
        }
        let across = format!("{} (log scale)", self.variable);
        parts.push(text(LEFT.midpoint(RIGHT), HEIGHT - 16.0, r#"text-anchor="middle""#, &across));
        let upright = r#"text-anchor="middle" transform="rotate(-90)""#;
        parts.push(text(-TOP.midpoint(BOTTOM), 22.0, upright, "CPU time (log scale)"));
        parts
    }

    /// A run that was cut short is a hollow point at the end of a dashed line.
    fn curve(&self, series: &Series) -> Vec<String> {
        let (colour, width, _) = style(series.mode);
        let at = |point: &Point| [self.x(point.size), self.y(point.seconds.log10())];
        let lines = series.points.windows(2).map(|pair| {
            let dashed = pair.iter().any(|point| point.cut_short.is_some());
            line(at(&pair[0]), at(&pair[1]), colour, width, dashed)
        });
        let marks = series.points.iter().map(|point| {
            let ([x, y], radius) = (at(point), 2.5 + width / 2.0);
            let fill = if point.cut_short.is_some() { "white" } else { colour };
            let paint = format!(r#"fill="{fill}" stroke="{colour}" stroke-width="2""#);
            let attributes = format!(r#"text-anchor="middle" font-size="11" fill="{colour}""#);
            let reason = point.cut_short.map(|reason| text(x, y - 10.0, &attributes, reason));
            let circle = format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" {paint}/>"#);
            circle + &reason.unwrap_or_default()
        });
        lines.chain(marks).collect()
    }

    pub(super) fn svg(&self) -> String {
        const TITLE_CHARS: usize = 40;
        let size = format!(r#"width="{WIDTH}" height="{HEIGHT}""#);
        let font = r##"font-family="sans-serif" font-size="13" fill="#222""##;
        let namespace = r#"xmlns="http://www.w3.org/2000/svg""#;
        let more = if self.goal.chars().count() > TITLE_CHARS { "..." } else { "" };
        let title = format!("The cost of the occurs check in {:.TITLE_CHARS$}{more}", self.goal);
        let mut parts = vec![
            format!(r#"<svg {namespace} {size} viewBox="0 0 {WIDTH} {HEIGHT}" {font}>"#),
            format!(r#"<rect {size} fill="white"/>"#),
            text(LEFT, 28.0, r#"font-size="16""#, &title),
        ];
        parts.extend(self.axes());
        for (index, series) in self.series.iter().enumerate() {
            let (colour, width, label) = style(series.mode);
            let x = LEFT + index as f64 * (RIGHT - LEFT) / 3.0;
            let growth = self.growth(series).map(|growth| format!(" ({growth})"));
            parts.push(line([x, 52.0], [x + 26.0, 52.0], colour, width, false));
            parts.push(text(x + 34.0, 56.0, "", &format!("{label}{}", growth.unwrap_or_default())));
            parts.extend(self.curve(series));
        }
        parts.join("\n") + "\n</svg>\n"
    }
}
