//! A diagram as a picture.
//!
//! Each node is a card: the label of its edge, and under that its box. Cards stand in ranks and
//! edges run between the ranks, so nothing overlaps. The font is monospaced, so widths are known.
//! A tree grows downwards, unless it would be much wider than a screen and is smaller sideways.

use std::fmt::Write;

use super::diagram::{Diagram, Node, Paint};
use super::layout::{Extent, place};
use super::wrap::{columns, hanging};
use crate::system::markup::xml_text;

const SCREEN_WIDTH: f64 = 1800.0;
const COLUMNS: usize = 40;
const MARGIN: f64 = 16.0;
/// Inside a box.
const PADDING: Size = Size { width: 8.0, height: 4.0 };
const BETWEEN_CARDS: f64 = 14.0;
const BETWEEN_RANKS: f64 = 28.0;
/// The line from a label down to its box.
const STEM: f64 = 7.0;

const STYLE: &str = "text{font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;white-space:pre}\
.text{font-size:13px;fill:#1a1a1a}.note{font-size:11px;fill:#555}\
.unifier{font-size:11px;fill:#0b5394}path{fill:none;stroke:#777}.dashed{stroke-dasharray:4 3}";

#[derive(Clone, Copy, Default)]
struct Size {
    width: f64,
    height: f64,
}

#[derive(Clone, Copy, Default)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Clone, Copy)]
struct Font {
    class: &'static str,
    size: f64,
}

const TEXT: Font = Font { class: "text", size: 13.0 };
const NOTE: Font = Font { class: "note", size: 11.0 };
const UNIFIER: Font = Font { class: "unifier", size: 11.0 };

impl Font {
    fn line_height(self) -> f64 {
        self.size + 3.0
    }

    fn width_of(self, line: &str) -> f64 {
        0.605 * self.size * columns(line) as f64
    }
}

struct Paragraph {
    lines: Vec<(Font, String)>,
    size: Size,
}

impl Paragraph {
    fn new<'t>(texts: impl IntoIterator<Item = (Font, &'t String)>, width: usize) -> Self {
        let wrap = |(font, text): (Font, &String)| {
            hanging(text, width).into_iter().map(move |line| (font, line))
        };
        let lines: Vec<_> = texts.into_iter().flat_map(wrap).collect();
        let width = lines.iter().map(|(font, line)| font.width_of(line)).fold(0.0, f64::max);
        let height = lines.iter().map(|(font, _)| font.line_height()).sum();
        Self { lines, size: Size { width, height } }
    }

    /// `at` is the middle of the top edge if `is_centred`, and otherwise its left end.
    fn draw(&self, svg: &mut String, mut at: Point, is_centred: bool) {
        for (font, line) in &self.lines {
            let line = if is_centred { line.trim_start() } else { line };
            let x = at.x - if is_centred { font.width_of(line) / 2.0 } else { 0.0 };
            let (y, class) = (at.y + font.size - 1.0, font.class);
            let line = xml_text(line);
            let _ = writeln!(svg, r#"<text x="{x:.0}" y="{y:.0}" class="{class}">{line}</text>"#);
            at.y += font.line_height();
        }
    }
}

struct Card {
    label: Paragraph,
    content: Paragraph,
    /// Of the box.
    size: Size,
}

impl Card {
    fn new(node: &Node) -> Self {
        let label = Paragraph::new([NOTE, UNIFIER].into_iter().zip(&node.edge), COLUMNS);
        let content = Paragraph::new([(TEXT, &node.text), (NOTE, &node.note)], COLUMNS);
        let size = Size {
            width: content.size.width + 2.0 * PADDING.width,
            height: content.size.height + 2.0 * PADDING.height,
        };
        Self { label, content, size }
    }

    fn width(&self) -> f64 {
        self.size.width.max(self.label.size.width)
    }

    /// From the top of the label to the top of the box.
    fn headroom(&self, growth: Growth) -> f64 {
        match growth {
            _ if self.label.lines.is_empty() => 0.0,
            Growth::Down => self.label.size.height + STEM + 2.0,
            Growth::Sideways => self.label.size.height + 2.0,
        }
    }

    fn extent(&self, growth: Growth) -> Extent {
        let (half, above) = match growth {
            Growth::Down => (self.width() / 2.0, 0.0),
            Growth::Sideways => (self.size.height / 2.0, self.headroom(growth)),
        };
        Extent { before: half + above, after: half + BETWEEN_CARDS }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Growth {
    Down,
    Sideways,
}

/// Where a card stands.
#[derive(Clone, Copy, Default)]
struct Spot {
    /// Where its edge arrives.
    entry: Point,
    /// The coordinate at which its rank ends.
    rank_end: f64,
}

struct Plan {
    growth: Growth,
    spots: Vec<Spot>,
    /// Without the margin.
    size: Size,
}

impl Plan {
    /// The trees stand one below another.
    fn new(diagram: &Diagram, cards: &[Card], growth: Growth) -> Self {
        let children: Vec<_> = diagram.nodes.iter().map(|node| &node.children[..]).collect();
        let extents: Vec<_> = cards.iter().map(|card| card.extent(growth)).collect();
        let places = place(&children, &extents);
        let mut plan =
            Self { growth, spots: vec![Spot::default(); cards.len()], size: Size::default() };
        let mut nodes: Vec<usize> = (0..cards.len()).collect();
        nodes.sort_by_key(|&node| (places[node].root, places[node].rank));
        for tree in nodes.chunk_by(|&one, &other| places[one].root == places[other].root) {
            let least = tree.iter().map(|&node| places[node].offset - extents[node].before);
            let least = least.fold(0.0, f64::min);
            let (top, mut start, mut breadth) = (plan.size.height, 0.0, 0.0_f64);
            for rank in tree.chunk_by(|&one, &other| places[one].rank == places[other].rank) {
                let most = |measure: fn(&Card) -> f64| {
                    rank.iter().map(|&node| measure(&cards[node])).fold(0.0, f64::max)
                };
                // The boxes of a rank start level.
                let boxes = top + start + most(|card| card.headroom(Growth::Down));
                let end = match growth {
                    Growth::Down => boxes - top + most(|card| card.size.height),
                    Growth::Sideways => start + most(Card::width),
                };
                for &node in rank {
                    let across = places[node].offset - least;
                    breadth = breadth.max(across + extents[node].after - BETWEEN_CARDS);
                    plan.spots[node] = match growth {
                        Growth::Down => Spot {
                            entry: Point { x: across, y: boxes - cards[node].headroom(growth) },
                            rank_end: top + end,
                        },
                        Growth::Sideways => {
                            Spot { entry: Point { x: start, y: top + across }, rank_end: end }
                        }
                    };
                }
                start = end + BETWEEN_RANKS;
            }
            let (width, height) = match growth {
                Growth::Down => (breadth, start),
                Growth::Sideways => (start - BETWEEN_RANKS, breadth + BETWEEN_RANKS),
            };
            plan.size = Size { width: plan.size.width.max(width), height: top + height };
        }
        plan
    }

    fn best(diagram: &Diagram, cards: &[Card]) -> Self {
        let down = Self::new(diagram, cards, Growth::Down);
        if down.size.width <= SCREEN_WIDTH {
            return down;
        }
        let sideways = Self::new(diagram, cards, Growth::Sideways);
        if sideways.size.width < down.size.width { sideways } else { down }
    }

    /// The top left corner of a node's box.
    fn corner(&self, node: usize, card: &Card) -> Point {
        let Point { x, y } = self.spots[node].entry;
        match self.growth {
            Growth::Down => {
                Point { x: x - card.size.width / 2.0, y: y + card.headroom(self.growth) }
            }
            Growth::Sideways => Point { x, y: y - card.size.height / 2.0 },
        }
    }

    /// The outline of the edge from a box to the card of a child.
    fn edge(&self, cards: &[Card], parent: usize, child: usize) -> String {
        let (Spot { entry: from, rank_end }, to) = (self.spots[parent], self.spots[child].entry);
        let bend = rank_end + BETWEEN_RANKS / 2.0;
        if self.growth == Growth::Sideways {
            let start = from.x + cards[parent].size.width;
            return format!("M{start:.0} {:.0}H{bend:.0}V{:.0}H{:.0}", from.y, to.y, to.x);
        }
        let start = self.corner(parent, &cards[parent]).y + cards[parent].size.height;
        let mut path = format!("M{:.0} {start:.0}V{bend:.0}H{:.0}V{:.0}", from.x, to.x, to.y);
        if !cards[child].label.lines.is_empty() {
            let _ = write!(path, "M{:.0} {:.0}v-{STEM}", to.x, self.corner(child, &cards[child]).y);
        }
        path
    }
}

pub(super) fn draw(diagram: &Diagram) -> String {
    let cards: Vec<_> = diagram.nodes.iter().map(Card::new).collect();
    let plan = Plan::best(diagram, &cards);
    let caption =
        Paragraph::new(diagram.caption.iter().map(|sentence| (NOTE, sentence)), 2 * COLUMNS);
    let width = (plan.size.width.max(caption.size.width) + 2.0 * MARGIN).ceil();
    let height = (plan.size.height + caption.size.height + 2.0 * MARGIN).ceil();
    // Half a pixel puts the lines on the pixels.
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" xml:space="preserve">
<style>{STYLE}</style>
<rect width="{width}" height="{height}" fill="#fff"/>
<g transform="translate({MARGIN}.5 {MARGIN}.5)">
"##
    );
    let is_down = plan.growth == Growth::Down;
    for (position, (node, card)) in diagram.nodes.iter().zip(&cards).enumerate() {
        let (kind, id, parent) =
            (node.kind.name(), position + 1, node.parent.map_or(0, |it| it + 1));
        let _ = writeln!(svg, r#"<g class="node {kind}" data-id="{id}" data-parent="{parent}">"#);
        if let Some(parent) = node.parent {
            let class = if node.kind.is_dashed() { r#" class="dashed""# } else { "" };
            let _ = writeln!(svg, r#"<path d="{}"{class}/>"#, plan.edge(&cards, parent, position));
        }
        let (Point { x, y }, Size { width, height }) = (plan.corner(position, card), card.size);
        let Paint { fill, border } = node.paint();
        let label = Point { x: plan.spots[position].entry.x, y: y - card.headroom(plan.growth) };
        card.label.draw(&mut svg, label, is_down);
        let _ = writeln!(
            svg,
            r#"<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" rx="5" fill="{fill}" stroke="{border}"/>"#
        );
        card.content.draw(&mut svg, Point { x: x + PADDING.width, y: y + PADDING.height }, false);
        svg += "</g>\n";
    }
    caption.draw(&mut svg, Point { x: 0.0, y: plan.size.height }, false);
    svg + "</g>\n</svg>\n"
}
