//! What the start of a file shows about its form: another separator, or a title above the table.

use super::options::Options;
use super::records::{Cutter, Line, Records};
use crate::kernel::term::Result;
use crate::system::stream::Input;

const SAMPLE_BYTES: usize = 16 << 10;
const MOST_RECORDS: usize = 100;
const MOST_TITLE_RECORDS: usize = 12;

/// The first lines of the table. The last may be cut short.
pub(super) struct Sample {
    text: String,
    first_line: usize,
    is_whole: bool,
}

struct Record {
    line: usize,
    fields: Vec<String>,
}

/// Lines above the table that are no part of it.
#[derive(Clone, Copy)]
pub(super) struct Title {
    /// How many lines of the file come before the table.
    pub(super) lines: usize,
    pub(super) evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// The first line has fewer fields than the table.
    FewerFields,
    /// It has only its first field filled, as a spreadsheet saves a title.
    Padded,
    /// The same, and an empty row sets it apart.
    PaddedAndApart,
}

impl Sample {
    /// Looks at `first` and at what follows it, and takes nothing from the stream.
    pub(super) fn new(first: &Line, input: &mut Input) -> Result<Self> {
        let encoding = input.encoding;
        let bytes = input.look(SAMPLE_BYTES)?;
        let rest = encoding.decode_all(bytes).unwrap_or_else(Into::into);
        let is_whole = bytes.len() < SAMPLE_BYTES;
        Ok(Self { text: format!("{}{rest}", first.text), first_line: first.number, is_whole })
    }

    /// `None` if the quotes are wrong for this separator.
    fn records(&self, separator: char, options: &Options) -> Option<Vec<Record>> {
        let mut input = Input::from_bytes(self.text.as_bytes().into());
        let mut cutter = Cutter::default();
        let mut records = Records::new(&mut cutter, separator, options, usize::MAX);
        let mut line = Line { number: self.first_line - 1, ..Line::default() };
        let mut found = Vec::new();
        while found.len() < MOST_RECORDS {
            line.advance(&mut input, usize::MAX).ok()?;
            if line.text.is_empty() {
                break;
            } else if !records.is_blank(&line) {
                let number = line.number;
                let outcome = records.read(&mut line, &mut input);
                if !self.is_whole && input.is_known_to_end().ok()? {
                    break;
                }
                outcome.ok()?;
                found.push(Record {
                    line: number,
                    fields: records.fields().map(Into::into).collect(),
                });
            }
        }
        Some(found)
    }

    /// A separator that makes an even table of text in which commas make none.
    pub(super) fn other_separator(&self, options: &Options) -> Option<char> {
        let width = |records: &[Record]| {
            let first = records.first()?.fields.len();
            records.iter().all(|record| record.fields.len() == first).then_some(first)
        };
        let by_commas = self.records(',', options).and_then(|records| width(&records));
        if by_commas.is_some_and(|width| width > 1) && !self.has_only_decimal_commas() {
            return None;
        }
        [';', '\t', '|'].into_iter().filter(|&it| self.text.contains(it)).find(|&separator| {
            self.records(separator, options).is_some_and(|records| {
                // One line with one semicolon may well be a sentence.
                width(&records).is_some_and(|width| width > 1 && width * records.len() > 2)
            })
        })
    }

    /// Has it commas, and does each stand between two digits?
    pub(super) fn has_only_decimal_commas(&self) -> bool {
        let bytes = self.text.as_bytes();
        let is_digit = |at: usize| bytes.get(at).is_none_or(u8::is_ascii_digit);
        self.text.contains(',')
            && memchr::memchr_iter(b',', bytes)
                .all(|at| at > 0 && is_digit(at - 1) && is_digit(at + 1))
    }

    pub(super) fn title(&self, separator: char, options: &Options) -> Option<Title> {
        let records = self.records(separator, options)?;
        let width = records.iter().map(|record| record.fields.len()).max()?;
        let filled = |record: &Record| record.fields.iter().filter(|it| !it.is_empty()).count();
        let (first, top) = (&records[0], &records[..records.len().min(MOST_TITLE_RECORDS)]);
        if first.fields.len() < width {
            let start = top.iter().position(|record| record.fields.len() == width)?;
            let even = records[start..].iter().take_while(|it| it.fields.len() == width).count();
            let lines = records[start].line - 1;
            return (even > start.min(2))
                .then_some(Title { lines, evidence: Evidence::FewerFields });
        }
        let start = top.iter().position(|record| filled(record) > 1)?;
        let is_name = |field: &String| field.starts_with(|first: char| !first.is_ascii_digit());
        let is_title = start > 0 && !first.fields[0].is_empty() && start + 1 < records.len();
        let evidence = match top[..start].iter().any(|record| filled(record) == 0) {
            _ if !is_title || !records[start].fields.iter().all(is_name) => return None,
            true => Evidence::PaddedAndApart,
            false if width > 2 => Evidence::Padded,
            false => return None,
        };
        Some(Title { lines: records[start].line - 1, evidence })
    }
}
