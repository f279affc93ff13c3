//! The piece of source that a message shows. Finding it takes the same time in any size of file.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::printable;
use crate::kernel::compile::FileId;
use crate::kernel::database::SourceFile;
use crate::kernel::syntax::{Span, line_column};

/// The bytes between two remembered positions.
const STRIDE: usize = 1024;
/// The most bytes shown on either side of the start of the mark.
const REACH: usize = 100;

#[derive(Clone, Debug)]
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
        let source = match text[first..start].rsplit_once('\n') {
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
        let [before, mark, after] = [&*source, &after[..length], &after[length..]].map(printable);
        let marked = before.len()..before.len() + mark.len();
        let source = [&before, &mark, &after, cut].concat();
        Self { name: printable(name), line, column, source, marked }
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
pub(crate) struct Positions(RefCell<FxHashMap<FileId, Strides>>);

type Strides = (Arc<str>, Vec<Position>);

impl Positions {
    pub(crate) fn excerpt(&self, id: FileId, file: &SourceFile, span: Span) -> Excerpt {
        let start = file.text.floor_char_boundary(span.start);
        let Position { line, column } = self.find(id, &file.text, start);
        Excerpt::new(&file.name, &file.text, span, (line, column))
    }

    fn find(&self, file: FileId, text: &Arc<str>, offset: usize) -> Position {
        let mut files = self.0.borrow_mut();
        let (known, positions) = files.entry(file).or_default();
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
