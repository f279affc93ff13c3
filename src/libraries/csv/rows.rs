//! Reading rows: what comes before the table, blank lines, the number of fields, and their values.

use super::options::{Case, Options};
use super::records::{Cutter, Fault, Line, Records};
use super::survey::{Evidence, Sample, Title};
use crate::kernel::term::{Atom, Cell, Error, Number, Result, atom};
use crate::system::extension::Context;
use crate::system::report::Message;
use crate::system::stream::Input;
use crate::system::syntax::read_number;

/// What one call reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// All of a file or a stream.
    File,
    /// The next record of one, and the blank lines before it.
    Record,
    /// All of a text that the program has made, whose form is not questioned.
    Text,
}

/// `'$csv_read'(+Stream, +Options, +Extent, +Before, -After, -Rows)`. Before is `start`, or the
/// After of the last call: `at(Separator, Arity, Line, HasWarned)`, where an unknown Arity is 0.
pub(super) fn read(
    cx: &mut Context,
    [stream, options, extent, before, after, rows]: [Cell; 6],
) -> Result<bool> {
    const EXTENTS: &[(&str, Extent)] =
        &[("file", Extent::File), ("record", Extent::Record), ("text", Extent::Text)];
    let options = Options::parse(cx, options)?;
    let extent = cx.choice(extent, EXTENTS).unwrap_or(Extent::File);
    let mut table = Table {
        file: cx.streams[cx.stream_arg(stream)?].file_name.clone().unwrap_or_default(),
        functor: options.functor.unwrap_or_else(|| cx.intern("row")),
        separator: options.separator.unwrap_or(','),
        matches_arity: options.match_arity.unwrap_or(extent != Extent::Record),
        arity: options.arity.unwrap_or(0),
        has_warned: extent == Extent::Text,
        room: cx.heap().room(),
        line: Line::default(),
        title: None,
        options,
        extent,
    };
    let earlier = cx.heap().as_compound(before).map(|node| cx.heap().args(node).to_vec());
    if let Some(&[separator, arity, line, has_warned]) = earlier.as_deref() {
        (table.separator, table.arity) = (cx.code_arg(separator)?, cx.count_arg(arity)?);
        table.line.number = cx.count_arg(line)?;
        table.has_warned = cx.count_arg(has_warned)? > 0;
    }
    let list = cx.with_input(stream, |cx, input| {
        match earlier {
            Some(_) => table.advance(cx, input)?,
            None => table.begin(cx, input)?,
        }
        cx.with_state(|cx, cutter| table.rows(cx, cutter, input))
    })?;
    let parts = [table.separator as usize, table.arity, table.line.number, table.has_warned.into()];
    let progress = cx.structure("at", parts.map(Cell::count))?;
    Ok(cx.unify(after, progress)? && cx.unify(rows, list)?)
}

struct Table {
    options: Options,
    extent: Extent,
    file: String,
    functor: Atom,
    separator: char,
    matches_arity: bool,
    /// 0 until it is known.
    arity: usize,
    /// There is at most one warning for a file.
    has_warned: bool,
    room: usize,
    line: Line,
    title: Option<Title>,
}

/// What comes before the table.
impl Table {
    /// Goes to the first line of the table.
    fn begin(&mut self, cx: &mut Context, input: &mut Input) -> Result<()> {
        self.line.number = input.position().line - 1;
        if self.extent != Extent::Text && input.position().bytes == 0 {
            input.guess_unicode_encoding()?;
        }
        for _ in 0..=self.options.skip_lines.unwrap_or(0) {
            self.advance(cx, input)?;
            if self.line.text.is_empty() {
                break;
            }
        }
        let stated = self.line.content().trim_matches('"').strip_prefix("sep=");
        if let Some(separator) = stated.and_then(|text| text.parse().ok()) {
            self.separator = self.options.separator.unwrap_or(separator);
            self.options.separator = Some(self.separator);
            self.advance(cx, input)?;
        }
        if let Some(comment) = self.options.comment.clone() {
            for start in [None, Some(&*comment), None] {
                let is_skipped = |line: &Line| {
                    start.map_or(line.content().is_empty(), |it| line.text.starts_with(it))
                };
                while !self.line.text.is_empty() && is_skipped(&self.line) {
                    self.advance(cx, input)?;
                }
            }
        }
        match self.extent {
            Extent::Text => Ok(()),
            _ => self.survey(cx, &Sample::new(&self.line, input)?),
        }
    }

    /// Refuses a form that would be misread in silence.
    fn survey(&mut self, cx: &mut Context, sample: &Sample) -> Result<()> {
        let line = self.line.number;
        if self.options.separator.is_none()
            && let Some(separator) = sample.other_separator(&self.options)
        {
            let decimal = if sample.has_only_decimal_commas() { " and decimal(0',)" } else { "" };
            let (name, option) = separator_words(separator);
            let text = format!(
                "the fields seem to be separated by {name}; give {option}{decimal} to read them so, \
                 or separator(0',) to split at commas all the same"
            );
            return Err(self.syntax_error(cx, "ambiguous_separator", line, &text));
        }
        self.title = sample
            .title(self.separator, &self.options)
            .filter(|_| self.options.skip_lines.is_none());
        let Some(Title { lines, evidence }) = self.title else { return Ok(()) };
        let text = format!(
            "this seems to be a title above the table; give skip_lines({lines}) to leave it out, \
             or skip_lines(0) to read it as a row"
        );
        match evidence {
            _ if self.options.match_arity == Some(false) => {}
            Evidence::FewerFields if self.matches_arity => {}
            Evidence::PaddedAndApart => {
                return Err(self.syntax_error(cx, "title_above_table", line, &text));
            }
            _ => self.warn(cx, line, &text),
        }
        Ok(())
    }
}

/// The rows.
impl Table {
    fn advance(&mut self, cx: &mut Context, input: &mut Input) -> Result<()> {
        let outcome = self.line.advance(input, self.room);
        outcome.map_err(|error| self.fault(cx, Fault::Stream(error), self.line.number))?;
        let marks = self.line.text.len() - self.line.text.trim_start_matches('\u{feff}').len();
        self.line.text.drain(..marks);
        cx.tick(1 + self.line.text.len() / 4)
    }

    /// A blank line is a row only where a row may have one field, and only before another row.
    fn rows(&mut self, cx: &mut Context, cutter: &mut Cutter, input: &mut Input) -> Result<Cell> {
        let mut records = Records::new(cutter, self.separator, &self.options, self.room);
        let (mut rows, mut fields, mut blanks) = (Vec::new(), Vec::new(), Vec::new());
        while !self.line.text.is_empty() {
            if records.is_blank(&self.line) {
                cx.heap().ensure_room(size_of_val(&blanks[..]))?;
                blanks.push(cx.atom(if self.options.strip { "" } else { self.line.content() }));
                self.advance(cx, input)?;
                continue;
            }
            let line = self.line.number;
            records.read(&mut self.line, input).map_err(|fault| self.fault(cx, fault, line))?;
            self.check_arity(cx, &records, line)?;
            for blank in blanks.drain(..).filter(|_| !self.matches_arity || self.arity == 1) {
                rows.push(cx.heap_mut().structure(self.functor, [blank])?);
            }
            fields.clear();
            for text in records.fields() {
                fields.push(self.value(cx, text, line)?);
            }
            cx.arity_arg(Cell::count(fields.len()))?;
            rows.push(cx.heap_mut().compound(self.functor, &fields)?);
            if self.extent == Extent::Record {
                break;
            }
            self.advance(cx, input)?;
        }
        cx.heap_mut().list(rows)
    }

    fn check_arity(&mut self, cx: &mut Context, records: &Records, line: usize) -> Result<()> {
        let (expected, found) = (self.arity, records.fields().len());
        if !self.matches_arity || expected == found {
            return Ok(());
        } else if expected == 0 && self.options.arity.is_none() {
            self.arity = found;
            return Ok(());
        }
        let is_padded = |field: &str| field.starts_with(' ') && field.trim_start().starts_with('"');
        let advice = match self.title {
            Some(Title { lines, .. }) if line <= lines + 1 => {
                format!("if the table starts on line {}, give skip_lines({lines})", lines + 1)
            }
            _ if records.fields().any(is_padded) => {
                "a space comes before a quote, so give strip(true)".to_owned()
            }
            _ => "give match_arity(false) to read rows of any length".to_owned(),
        };
        let noun = if found == 1 { "field" } else { "fields" };
        let text = format!("the row has {found} {noun}, but should have {expected}; {advice}");
        let domain = cx.structure("row_arity", [Cell::count(expected)])?;
        let formal = cx.structure("domain_error", [domain, Cell::count(found)])?;
        Err(self.error(cx, formal, line, &text))
    }

    fn value(&mut self, cx: &mut Context, text: &str, line: usize) -> Result<Cell> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if self.options.convert && digits.starts_with(|first: char| first.is_ascii_digit()) {
            let extended = cx.flags.extended_syntax;
            let with_comma = || number(&text.replacen(',', ".", 1), extended);
            let value = match self.options.decimal {
                Some(',') if text.contains('.') => None,
                Some(',') => with_comma(),
                _ => number(text, extended),
            };
            if let Some(value) = value {
                return cx.heap_mut().number(&value);
            } else if !self.has_warned && self.options.decimal.is_none() && with_comma().is_some() {
                let text = format!(
                    "`{text}` is read as an atom; give decimal(0',) if its comma is a decimal \
                     comma, or decimal(0'.) if not"
                );
                self.warn(cx, line, &text);
            }
        }
        Ok(match self.options.case {
            Case::Preserve => cx.atom(text),
            Case::Up => cx.atom(&text.to_uppercase()),
            Case::Down => cx.atom(&text.to_lowercase()),
        })
    }
}

/// A number as `name/2` reads it, or as a spreadsheet writes a power of ten: `3E+08`.
fn number(text: &str, extended_syntax: bool) -> Option<Number> {
    let power = || {
        let has_sign = ["E+", "E-", "e+", "e-"].iter().any(|mark| text.contains(mark));
        text.parse().ok().filter(|value: &f64| has_sign && value.is_finite()).map(Number::Float)
    };
    text.parse()
        .ok()
        .map(Number::Int)
        .or_else(|| read_number(text, extended_syntax).ok())
        .or_else(power)
}

/// The name of a separator in the plural, and the option that selects it.
fn separator_words(separator: char) -> (&'static str, &'static str) {
    match separator {
        ';' => ("semicolons", "separator(0';)"),
        '\t' => ("tabs", "separator(0'\\t)"),
        ',' => ("commas", "separator(0',)"),
        _ => ("bars", "separator(0'|)"),
    }
}

/// Errors and warnings.
impl Table {
    fn warn(&mut self, cx: &mut Context, line: usize, text: &str) {
        self.has_warned = true;
        cx.emit(&Message::warning(super::located(&self.file, line, text)));
    }

    /// The error for a fault in the record that starts on `line`.
    fn fault(&self, cx: &mut Context, fault: Fault, line: usize) -> Error {
        const IGNORE_QUOTES: &str = "give ignore_quotes(true) if quotes are plain text here";
        match fault {
            Fault::Stream(error @ Error::Representation(_)) => {
                let text = match self.line.text.starts_with("PK\x03\x04") {
                    true => "this is a workbook or an archive, not text; save the table as CSV",
                    false => {
                        "the bytes are not valid in the stream's encoding; open the file with the \
                         right one, such as encoding(iso_latin_1) or encoding(cp1252)"
                    }
                };
                let formal = cx.ball(error, None).map(|ball| cx.heap().matching(ball, atom::ERROR));
                match formal {
                    Ok(Some([formal, _])) => self.error(cx, formal, self.line.number, text),
                    _ => error,
                }
            }
            Fault::Stream(error) => error,
            Fault::UnclosedQuote => {
                let text = format!("a quoted field is never closed; {IGNORE_QUOTES}");
                self.syntax_error(cx, "unterminated_quoted_field", line, &text)
            }
            Fault::AfterQuote(next) => {
                let advice = match next {
                    ';' | '\t' | ',' | '|' => {
                        format!("give {} if that separates the fields", separator_words(next).1)
                    }
                    ' ' => "give strip(true) if that is padding".to_owned(),
                    _ => format!("write a quote inside a field twice, or {IGNORE_QUOTES}"),
                };
                let text = format!(
                    "`{}` follows the closing quote of a field; {advice}",
                    next.escape_debug()
                );
                self.syntax_error(cx, "text_after_quoted_field", self.line.number, &text)
            }
        }
    }

    fn syntax_error(&self, cx: &mut Context, name: &str, line: usize, text: &str) -> Error {
        let name = cx.atom(name);
        cx.structure("syntax_error", [name])
            .map_or_else(|error| error, |formal| self.error(cx, formal, line, text))
    }

    fn error(&self, cx: &mut Context, formal: Cell, line: usize, text: &str) -> Error {
        let place = [cx.atom(&self.file), Cell::count(line), cx.atom(text)];
        let ball =
            cx.structure("csv", place).and_then(|place| cx.structure("error", [formal, place]));
        ball.map_or_else(|error| error, Error::Ball)
    }
}
