//! A diagram in Graphviz's language.

use std::fmt::Write;

use super::diagram::{Diagram, Paint};
use super::wrap::hanging;
use crate::system::markup::dot_text;

const COLUMNS: usize = 44;

/// One string with the lines of all these texts.
fn label<'t>(texts: impl IntoIterator<Item = &'t String>, width: usize) -> String {
    let lines = texts.into_iter().flat_map(|text| hanging(text, width));
    format!("\"{}\"", dot_text(&lines.collect::<Vec<_>>().join("\n")))
}

pub(super) fn draw(diagram: &Diagram) -> String {
    let caption = label(&diagram.caption, 2 * COLUMNS);
    let mut dot = format!(
        "digraph explanation {{
  graph [ordering=out, fontname=monospace, fontsize=11, label={caption}];
  node [shape=box, style=\"rounded,filled\", fontname=monospace, fontsize=12];
  edge [arrowhead=none, fontname=monospace, fontsize=10];\n"
    );
    for (position, node) in diagram.nodes.iter().enumerate() {
        let (text, Paint { fill, border }) =
            (label([&node.text, &node.note], COLUMNS), node.paint());
        let _ = writeln!(
            dot,
            "  n{position} [label={text}, fillcolor=\"{fill}\", color=\"{border}\"];"
        );
        for &below in &node.children {
            let child = &diagram.nodes[below];
            let style = if child.kind.is_dashed() { ", style=dashed" } else { "" };
            let _ = writeln!(
                dot,
                "  n{position} -> n{below} [label={}{style}];",
                label(&child.edge, COLUMNS)
            );
        }
    }
    dot + "}\n"
}
