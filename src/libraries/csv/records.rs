//! Cutting text into records and fields.
//!
//! `csv_core` does the cutting. It accepts any text, so it is given one field at a time, and each
//! quoted field is then checked against its source. It is given whole lines, and so the stream is
//! left just after the record.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::options::Options;
use crate::kernel::term::Error;
use crate::kernel::vm::Roots;
use crate::system::extension::{Kept, State};
use crate::system::stream::Input;

/// Stands for a separator of several bytes. UTF-8 never has this one.
const WIDE_SEPARATOR: u8 = 0xFF;
const CTRL_Z: char = '\x1a';

pub(super) enum Fault {
    Stream(Error),
    UnclosedQuote,
    /// This character follows the closing quote.
    AfterQuote(char),
}

/// A line of the text, with its ending.
#[derive(Clone, Default)]
pub(super) struct Line {
    pub(super) text: String,
    pub(super) number: usize,
}

impl Line {
    pub(super) fn content(&self) -> &str {
        self.text.trim_end_matches(['\r', '\n'])
    }

    /// Reads the next line into this one, which is empty at the end. Its ending is LF, CR LF or
    /// CR, and the last line is given one.
    pub(super) fn advance(&mut self, input: &mut Input, room: usize) -> Result<(), Error> {
        self.text.clear();
        self.number += 1;
        let find = |bytes: &[u8]| memchr::memchr2(b'\n', b'\r', bytes);
        let ending = input.take_until(&mut self.text, find, room)?;
        if ending.is_none() {
            self.text.truncate(self.text.trim_end_matches(CTRL_Z).len());
            self.text.extend(Some('\n').filter(|_| !self.text.is_empty()));
            return Ok(());
        }
        self.text.extend(input.get_char()?);
        // A fault in the next line is reported when that is read.
        if ending == Some('\r') && input.is_next('\n')? {
            self.text.extend(input.get_char()?);
        }
        Ok(())
    }
}

/// The reader that was last used, with its delimiter and whether it knows quotes. Making one takes
/// far longer than reading a row. Its size is small and fixed.
#[derive(Default)]
pub(super) struct Cutter(Option<((u8, bool), Reader)>);

impl Kept for Cutter {
    fn add_roots(&self, _: &mut Roots) {}
}

impl State for Cutter {}

pub(super) struct Records<'a> {
    reader: &'a mut Reader,
    separator: char,
    strip: bool,
    has_quotes: bool,
    /// The most bytes of one record.
    room: usize,
    /// The lines of the record, and the field that is being read.
    source: Vec<u8>,
    field: Vec<u8>,
    /// The text of the fields, and where each ends in it.
    text: String,
    ends: Vec<usize>,
}

impl<'a> Records<'a> {
    pub(super) fn new(
        cutter: &'a mut Cutter,
        separator: char,
        options: &Options,
        room: usize,
    ) -> Self {
        let delimiter = if separator.is_ascii() { separator as u8 } else { WIDE_SEPARATOR };
        let has_quotes = !options.ignore_quotes;
        let key = (delimiter, has_quotes);
        cutter.0.take_if(|(known, _)| *known != key);
        let build = || (key, ReaderBuilder::new().delimiter(delimiter).quoting(has_quotes).build());
        Self {
            reader: &mut cutter.0.get_or_insert_with(build).1,
            separator,
            strip: options.strip,
            has_quotes,
            room,
            source: Vec::new(),
            field: Vec::new(),
            text: String::new(),
            ends: Vec::new(),
        }
    }

    pub(super) fn fields(&self) -> impl ExactSizeIterator<Item = &str> {
        let start = |index: usize| index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (0..self.ends.len()).map(move |index| &self.text[start(index)..self.ends[index]])
    }

    fn is_padding(&self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t') && char::from(byte) != self.separator
    }

    pub(super) fn is_blank(&self, line: &Line) -> bool {
        line.content().bytes().all(|byte| self.is_padding(byte))
    }

    /// Reads the record that starts with `line`, which is not blank. That becomes its last line.
    pub(super) fn read(&mut self, line: &mut Line, input: &mut Input) -> Result<(), Fault> {
        self.reader.reset();
        self.source.clear();
        self.text.clear();
        self.ends.clear();
        self.append(&line.text);
        let mut at = 0;
        loop {
            while self.strip && self.is_padding(self.source[at]) {
                at += 1;
            }
            let (start, mut length) = (at, 0);
            let is_last = loop {
                let needed = length + self.source.len() - at + 1;
                self.field.resize(needed.max(self.field.len()), 0);
                let (result, taken, given) =
                    self.reader.read_field(&self.source[at..], &mut self.field[length..]);
                (at, length) = (at + taken, length + given);
                if let ReadFieldResult::Field { record_end } = result {
                    break record_end;
                }
                let room = self.room.saturating_sub(2 * self.source.len());
                line.advance(input, room).map_err(Fault::Stream)?;
                if line.text.is_empty() {
                    return Err(Fault::UnclosedQuote);
                }
                self.append(&line.text);
            };
            self.finish_field(start..at - 1, length)?;
            if is_last {
                return Ok(());
            }
        }
    }

    fn append(&mut self, line: &str) {
        if self.separator.is_ascii() {
            return self.source.extend_from_slice(line.as_bytes());
        }
        let parts: Vec<_> = line.split(self.separator).map(str::as_bytes).collect();
        self.source.extend(parts.join(&WIDE_SEPARATOR));
    }

    /// Checks and stores the field of `length` bytes that came from this part of the source.
    fn finish_field(&mut self, part: std::ops::Range<usize>, length: usize) -> Result<(), Fault> {
        let source = &self.source[part];
        let padding =
            source.iter().rev().take_while(|&&it| self.strip && self.is_padding(it)).count();
        let (source, field) = (&source[..source.len() - padding], &self.field[..length - padding]);
        if self.has_quotes && source.starts_with(b"\"") {
            // The source of a sound field has a quote at each end, and one more for each inside.
            let quotes = memchr::memchr_iter(b'"', field).count();
            if source.len() != field.len() + quotes + 2 || !source.ends_with(b"\"") {
                return Err(Fault::AfterQuote(after_closing_quote(source)));
            }
        }
        for chunk in field.utf8_chunks() {
            self.text += chunk.valid();
            self.text.extend(chunk.invalid().iter().map(|_| self.separator));
        }
        self.ends.push(self.text.len());
        Ok(())
    }
}

fn after_closing_quote(source: &[u8]) -> char {
    let inside = String::from_utf8_lossy(&source[1..]).replace("\"\"", "");
    inside.split_once('"').and_then(|(_, rest)| rest.chars().next()).unwrap_or('"')
}
