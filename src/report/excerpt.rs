//! The piece of source that a message shows. Finding it takes the same time in any size of file.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Location;
use crate::compile::FileId;
use crate::engine::Engine;
use crate::syntax::{Span, line_column};

/// The bytes between two remembered positions.
const STRIDE: usize = 1024;
/// The most bytes shown on either side of the start of the mark.
const REACH: usize = 100;

pub(crate) struct Excerpt {
    pub(crate) name: String,
    pub(crate) line: usize,
    pub(crate) column: usize,
    /// The line, with `...` for the far parts of a long one.
    pub(crate) source: String,
    /// The bytes of `source` to point at.
    pub(crate) marked: Range<usize>,
}

impl Excerpt {
    /// The surroundings of `span`, which starts at this line and column of `text`.
    pub(crate) fn new(name: &str, text: &str, span: Span, (line, column): (usize, usize)) -> Self {
        let start = text.floor_char_boundary(span.start);
        let first = text.floor_char_boundary(start.saturating_sub(REACH));
        let mut source = match text[first..start].rsplit_once('\n') {
            Some((_, before)) => before.to_owned(),
            None if first == 0 => text[..start].to_owned(),
            None => format!("...{}", &text[first..start]),
        };
        let last = text.floor_char_boundary(start + REACH);
        let (after, cut) = match text[start..last].split_once('\n') {
            Some((after, _)) => (after.trim_end(), ""),
            None => (&text[start..last], if last < text.len() { "..." } else { "" }),
        };
        let length = after.floor_char_boundary(span.end.saturating_sub(start));
        let marked = source.len()..source.len() + length;
        source.extend([after, cut]);
        Self { name: name.to_owned(), line, column, source, marked }
    }
}

#[derive(Clone, Copy)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

    /// Where `text` ends if it starts here.
    fn after(self, text: &str) -> Self {
        match line_column(text, text.len()) {
            (1, column) => Self { column: self.column + column - 1, ..self },
            (line, column) => Self { line: self.line + line - 1, column },
        }
    }
}

/// For each file that has had a message: its text then, and the position at each stride.
#[derive(Default)]
pub(super) struct Positions(FxHashMap<FileId, (Arc<str>, Vec<Position>)>);

impl Positions {
    fn find(&mut self, file: FileId, text: &Arc<str>, offset: usize) -> Position {
        let (known, positions) = self.0.entry(file).or_default();
        if positions.is_empty() || !Arc::ptr_eq(known, text) {
            (*known, *positions) = (text.clone(), vec![Position::START]);
        }
        let start = |stride: usize| text.floor_char_boundary(stride * STRIDE);
        let last = offset / STRIDE;
        for stride in positions.len() - 1..last {
            positions.push(positions[stride].after(&text[start(stride)..start(stride + 1)]));
        }
        positions[last].after(&text[start(last)..offset])
    }
}

impl Engine {
    pub(crate) fn excerpt(&mut self, location: Location) -> Option<Excerpt> {
        let file = self.vm.database().files.get(location.file)?;
        let text = &file.text;
        let start = text.floor_char_boundary(location.span.start);
        let Position { line, column } = self.reporter.positions.find(location.file, text, start);
        Some(Excerpt::new(&file.name, text, location.span, (line, column)))
    }

    /// `FILE:LINE`.
    pub(crate) fn show_line(&mut self, location: Location) -> Option<String> {
        self.excerpt(location).map(|excerpt| format!("{}:{}", excerpt.name, excerpt.line))
    }
}
