//! A forest of labelled nodes, apart from how it is drawn.

use crate::kernel::term::{Cell, Error, Result};
use crate::system::extension::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The goals that remain.
    Goals,
    /// The same, at the root of a sub-search.
    SubSearch,
    /// A goal in a proof.
    Proved,
    Success,
    /// The success of a sub-search, which is no answer.
    Holds,
    Failure,
    Exception,
    Pruned,
    CutShort,
}

/// Colours as `#rrggbb`.
pub(super) struct Paint {
    pub(super) fill: &'static str,
    pub(super) border: &'static str,
}

impl Kind {
    const NAMES: &[(&str, Self)] = &[
        ("goals", Self::Goals),
        ("sub_search", Self::SubSearch),
        ("proved", Self::Proved),
        ("success", Self::Success),
        ("holds", Self::Holds),
        ("failure", Self::Failure),
        ("exception", Self::Exception),
        ("pruned", Self::Pruned),
        ("cut_short", Self::CutShort),
    ];

    pub(super) fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name)
    }

    /// Tells the kinds of leaf apart where there is no colour.
    fn sign(self) -> &'static str {
        match self {
            Self::Goals | Self::SubSearch | Self::Proved => "",
            Self::Success => "✓ ",
            Self::Holds => "□ ",
            Self::Failure => "✗ ",
            Self::Exception => "↯ ",
            Self::Pruned => "✂ ",
            Self::CutShort => "… ",
        }
    }

    /// Is the edge to it one that the search itself does not take?
    pub(super) fn is_dashed(self) -> bool {
        matches!(self, Self::SubSearch | Self::Pruned | Self::CutShort)
    }
}

pub(super) struct Node {
    pub(super) kind: Kind,
    /// What the edge from the parent stands for, and its unifier. Either may be empty.
    pub(super) edge: [String; 2],
    pub(super) text: String,
    /// A remark beside the text, or empty.
    pub(super) note: String,
    pub(super) parent: Option<usize>,
    /// Positions in [`Diagram::nodes`], all after this node's own.
    pub(super) children: Vec<usize>,
    is_in_sub_search: bool,
}

impl Node {
    pub(super) fn paint(&self) -> Paint {
        let (fill, border) = match self.kind {
            Kind::Goals | Kind::SubSearch if self.is_in_sub_search => ("#f5f0fb", "#8e6bb8"),
            Kind::Goals | Kind::SubSearch | Kind::Proved => ("#f1f6fb", "#4d7299"),
            Kind::Success => ("#dff3e1", "#2a7d3a"),
            Kind::Holds => ("#ffffff", "#8e6bb8"),
            Kind::Failure => ("#fdecea", "#c0443a"),
            Kind::Exception => ("#fde3c8", "#b85c00"),
            Kind::Pruned => ("#f3f3f3", "#8a8a8a"),
            Kind::CutShort => ("#fff8dc", "#a68400"),
        };
        Paint { fill, border }
    }
}

#[derive(Default)]
pub(super) struct Diagram {
    pub(super) nodes: Vec<Node>,
    pub(super) roots: Vec<usize>,
    /// Sentences to go below.
    pub(super) caption: Vec<String>,
}

impl Diagram {
    /// `nodes` is a list of `node(Parent, Kind, Step, Unifier, Text, Note, ...)`. A parent is the
    /// position of an earlier node, from 1, or 0 for none.
    pub(super) fn from_terms(m: &Context, nodes: Cell, caption: Cell) -> Result<Self> {
        let text = |cell: Cell| Ok(m.text(m.atom_arg(cell)?).replace(is_unprintable, "\u{fffd}"));
        let caption = m.list_arg(caption)?.into_iter().map(text).collect::<Result<_>>()?;
        let mut diagram = Self { caption, ..Self::default() };
        for term in m.list_arg(nodes)? {
            let invalid = Error::Domain("node", term);
            let &[parent, kind, step, unifier, words, note, ..] =
                m.heap().args(m.compound_arg(term)?)
            else {
                return Err(invalid);
            };
            let kind = m.choice(kind, Kind::NAMES).ok_or(invalid)?;
            let (position, mut is_in_sub_search) = (diagram.nodes.len(), kind == Kind::SubSearch);
            let parent = m.count_arg(parent)?.checked_sub(1);
            if let Some(parent) = parent {
                let parent = diagram.nodes.get_mut(parent).ok_or(invalid)?;
                parent.children.push(position);
                is_in_sub_search |= parent.is_in_sub_search;
            } else {
                diagram.roots.push(position);
            }
            diagram.nodes.push(Node {
                kind,
                edge: [text(step)?, text(unifier)?],
                text: format!("{}{}", kind.sign(), text(words)?),
                note: text(note)?,
                parent,
                children: Vec::new(),
                is_in_sub_search,
            });
        }
        Ok(diagram)
    }
}

/// Would a terminal obey it, or XML forbid it?
fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}')
}
