//! A diagram as indented text that fits a given width.
//!
//! A step that is the only one from its node is not indented. A subtree for which too little
//! of the width is left continues below, from the margin.

use std::collections::VecDeque;

use super::diagram::{Diagram, Kind, Node};
use super::wrap::{columns, hanging};

/// Between a text and its note.
const GAP: usize = 3;

struct Line<'d> {
    text: String,
    /// To be set in a column with the other notes of its tree.
    note: &'d str,
}

/// A node to draw, with what its first line and all its other lines begin with.
struct Task {
    node: usize,
    first: String,
    margin: String,
}

struct Outline<'d> {
    diagram: &'d Diagram,
    width: usize,
    lines: Vec<Line<'d>>,
    /// The nodes whose children are yet to be drawn below, and how many there have been.
    postponed: VecDeque<(usize, usize)>,
    parts: usize,
}

pub(super) fn draw(diagram: &Diagram, width: usize) -> String {
    let mut outline =
        Outline { diagram, width, lines: Vec::new(), postponed: VecDeque::new(), parts: 0 };
    let mut blocks = Vec::new();
    for &root in &diagram.roots {
        blocks.push(outline.tree(root, ""));
        while let Some((part, node)) = outline.postponed.pop_front() {
            blocks.push(outline.tree(node, &format!("[{part}] ")));
        }
    }
    let caption = diagram.caption.iter().flat_map(|sentence| hanging(sentence, width));
    blocks.push(caption.map(|line| line + "\n").collect());
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

impl<'d> Outline<'d> {
    fn tree(&mut self, root: usize, heading: &str) -> String {
        let mut tasks = Vec::new();
        self.node(&self.diagram.nodes[root], heading, "");
        self.descend(root, "", &mut tasks);
        while let Some(Task { node: position, first, margin }) = tasks.pop() {
            let node = &self.diagram.nodes[position];
            let edge = node.edge.join("  ");
            if edge.trim().is_empty() {
                self.node(node, &first, &margin);
            } else {
                let rest = format!("{margin:0$}", first.chars().count());
                if columns(&first) + columns(&edge) <= self.width {
                    self.put(edge.trim(), &first, &rest);
                } else {
                    self.put(&node.edge[0], &first, &rest);
                    let rest = format!("{margin:0$}", columns(&rest).max(columns(&margin) + 2));
                    self.put(&node.edge[1], &rest, &rest);
                }
                self.node(node, &margin, &margin);
            }
            self.descend(position, &margin, &mut tasks);
        }
        self.take_text()
    }

    fn descend(&mut self, position: usize, margin: &str, tasks: &mut Vec<Task>) {
        let nodes = &self.diagram.nodes;
        let children = &nodes[position].children;
        if let &[node] = &children[..]
            && !matches!(nodes[node].kind, Kind::SubSearch | Kind::Proved)
            && nodes[position].kind != Kind::Proved
        {
            let arrow = if nodes[node].edge.iter().all(String::is_empty) { "" } else { "↓ " };
            return tasks.push(Task {
                node,
                first: format!("{margin}{arrow}"),
                margin: margin.into(),
            });
        }
        let goes_deeper = children.iter().any(|&child| !nodes[child].children.is_empty());
        if goes_deeper && 2 * columns(margin) >= self.width {
            self.parts += 1;
            self.postponed.push_back((self.parts, position));
            return self.put(&format!("⋮ see [{}] below", self.parts), margin, margin);
        }
        for (from_end, &node) in children.iter().rev().enumerate() {
            let (fork, stem) = match (from_end, nodes[node].kind) {
                (0, Kind::SubSearch) => ("└╌ ", "   "),
                (0, _) => ("└─ ", "   "),
                (_, Kind::SubSearch) => ("├╌ ", "┆  "),
                _ => ("├─ ", "│  "),
            };
            tasks.push(Task {
                node,
                first: [margin, fork].concat(),
                margin: [margin, stem].concat(),
            });
        }
    }

    fn node(&mut self, node: &'d Node, first: &str, margin: &str) {
        self.put(&node.text, first, margin);
        match self.lines.last_mut() {
            Some(last) if columns(&last.text) + GAP + columns(&node.note) <= self.width => {
                last.note = &node.note;
            }
            _ => {
                let stem = if node.children.is_empty() { "  " } else { "│ " };
                let margin = [margin, stem].concat();
                self.put(&node.note, &margin, &margin);
            }
        }
    }

    fn put(&mut self, text: &str, first: &str, margin: &str) {
        let lines = hanging(text, self.width.saturating_sub(columns(first)));
        let starts = std::iter::once(first).chain(std::iter::repeat(margin));
        self.lines.extend(
            starts.zip(lines).map(|(start, line)| Line { text: [start, &line].concat(), note: "" }),
        );
    }

    fn take_text(&mut self) -> String {
        let noted = || self.lines.iter().filter(|line| !line.note.is_empty());
        let widest_text = noted().map(|line| columns(&line.text)).max().unwrap_or(0);
        let widest_note = noted().map(|line| columns(line.note)).max().unwrap_or(0);
        let column = (widest_text + GAP).min(self.width.saturating_sub(widest_note));
        let finish = |Line { text, note }: Line| match note {
            "" => text + "\n",
            _ => format!("{text}{:1$}{note}\n", "", column.saturating_sub(columns(&text)).max(GAP)),
        };
        self.lines.drain(..).map(finish).collect()
    }
}
