//! The ways to read: the next clause of a text, a text that is one term, and a number.

use rustc_hash::FxHashMap;

use super::SyntaxError;
use super::conversion::Converted;
use super::diagnosis::{self, Diagnosis};
use super::lenient::Liberties;
use crate::kernel::syntax::{
    DoubleQuotes, Fault, Operators, ParseOptions, Parsed, Problem, Span, Tokens, Variable,
    line_end, parse, parse_number,
};
use crate::kernel::term::{Atoms, Cell, Heap, Number};

#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    pub(crate) double_quotes: DoubleQuotes,
    /// Also accept what SWI-Prolog adds to the standard's syntax.
    pub(crate) swi: bool,
    /// The text is a program: a clause that would be refused is read if its meaning is clear.
    pub(crate) lenient: bool,
    /// The table of `char_conversion/2`, for text outside quotes. Empty while the flag is off.
    pub(crate) conversions: FxHashMap<char, char>,
}

#[derive(Debug)]
pub(crate) struct Reading {
    /// Where the next read starts. After an error, that is the likeliest start of a clause.
    pub(crate) end: usize,
    /// `None` if only layout and comments remain.
    pub(crate) result: Result<Option<ReadTerm>, SyntaxError>,
}

#[derive(Clone, Debug)]
pub(crate) struct ReadTerm {
    pub(crate) term: Cell,
    /// From the first token to the full stop.
    pub(crate) span: Span,
    /// All but `_`, in order of first occurrence.
    pub(crate) variables: Vec<Variable>,
    pub(crate) liberties: Liberties,
}

/// Reads the clause that follows the offset `start`.
pub(crate) fn read_term(
    text: &str,
    start: usize,
    heap: &mut Heap,
    atoms: &mut Atoms,
    operators: &Operators,
    options: &ReadOptions,
) -> Reading {
    let start = if start == 0 && text.starts_with("#!") { line_end(text, 0) } else { start };
    Reader { heap, atoms, operators, needs_full_stop: true }.read_converted(text, start, options)
}

/// Reads a text that holds exactly one term, with or without a full stop.
pub(crate) fn read_whole_term(
    text: &str,
    heap: &mut Heap,
    atoms: &mut Atoms,
    operators: &Operators,
    options: &ReadOptions,
) -> Result<ReadTerm, SyntaxError> {
    let mut reader = Reader { heap, atoms, operators, needs_full_stop: false };
    let Reading { end, result } = reader.read_converted(text, 0, options);
    let error = match (result?, Tokens::new(text, end, options.swi).significant().next()) {
        (Some(term), None) => return Ok(term),
        (None, _) => SyntaxError::new(Span::at(end), "unexpected_end_of_file", "a term is missing"),
        (_, Some(extra)) => SyntaxError::new(
            extra.span,
            "end_of_file_expected",
            "there is text after the full stop",
        )
        .help("only one term is read here: join goals with commas"),
    };
    Err(error)
}

/// Reads a number as `number_codes/2` does: layout may precede it, and nothing may follow.
/// `swi` is as in the options for reading.
pub(crate) fn read_number(text: &str, swi: bool) -> Result<Number, SyntaxError> {
    parse_number(text, swi).ok_or_else(|| {
        SyntaxError::new(Span::new(0, text.len()), "illegal_number", "this is not a number")
    })
}

pub(super) struct Reader<'r> {
    pub(super) heap: &'r mut Heap,
    pub(super) atoms: &'r mut Atoms,
    pub(super) operators: &'r Operators,
    pub(super) needs_full_stop: bool,
}

impl Reader<'_> {
    fn read_converted(&mut self, text: &str, start: usize, options: &ReadOptions) -> Reading {
        if options.conversions.is_empty() {
            return self.read(text, start, options);
        }
        let converted = Converted::clause(text, start, options);
        converted.restore_offsets(self.read(&converted.text, 0, options))
    }

    fn read(&mut self, text: &str, start: usize, options: &ReadOptions) -> Reading {
        let fault = match self.parse_with(self.operators, text, start, options) {
            Ok(term) => {
                let end = term.as_ref().map_or(text.len(), |term| term.span.end);
                return Reading { end, result: Ok(term) };
            }
            Err(fault) => fault,
        };
        if (options.lenient || options.swi) && fault.problem != Problem::OutOfMemory {
            return match self.read_leniently(text, start, options, fault) {
                Ok(read) => Reading { end: read.span.end, result: Ok(Some(read)) },
                Err(Diagnosis { error, resume }) => Reading { end: resume, result: Err(error) },
            };
        }
        let Diagnosis { mut error, mut resume } =
            diagnosis::diagnose(text, start, options.swi, fault);
        if fault.problem != Problem::OutOfMemory
            && let Ok(Some(term)) = self.parse_with(
                self.operators,
                text,
                start,
                &ReadOptions { swi: true, ..options.clone() },
            )
        {
            let portable = error.help.map_or(String::new(), |fix| fix + ", or ");
            error.help = Some(portable + "use --dialect=swi, which accepts this");
            resume = term.span.end;
        }
        Reading { end: resume, result: Err(error) }
    }

    pub(super) fn parse_with(
        &mut self,
        operators: &Operators,
        text: &str,
        start: usize,
        &ReadOptions { double_quotes, swi, .. }: &ReadOptions,
    ) -> Result<Option<ReadTerm>, Fault> {
        let options = ParseOptions { double_quotes, swi, needs_full_stop: self.needs_full_stop };
        let parsed = parse(text, start, self.heap, self.atoms, operators, options)?;
        Ok(parsed.map(|Parsed { term, span, variables }| ReadTerm {
            term,
            span,
            variables,
            liberties: Liberties::default(),
        }))
    }
}
