//! What must hold of the reader on any bytes at all. The fuzzer and the tests both check it.

use super::{
    ClauseScanner, ReadOptions, ReadTerm, WriteOptions, decode_source, read_number, read_term,
    read_whole_term, write_term,
};
use crate::kernel::syntax::{DoubleQuotes, Operators, Specifier, tokens};
use crate::kernel::term::{Atoms, Heap};

/// Panics if reading `bytes` panics, stalls, misplaces a span, or gives a term that does not
/// survive being written and read again.
pub fn check_reader(bytes: &[u8]) {
    let Ok(decoded) = decode_source(bytes, None) else {
        return;
    };
    let text = &decoded.text;
    let _ = (read_number(text, false), read_number(text, true));
    let mut atoms = Atoms::default();
    let mut operators = Operators::standard(&mut atoms);
    for (specifier, name) in [(Specifier::Fy, "p"), (Specifier::Yf, "p"), (Specifier::Xf, "e")] {
        operators.set(atoms.intern_static(name), 200, specifier);
    }
    let mut session = Session { heap: Heap::new(1 << 20).expect("a small heap"), atoms, operators };
    for (swi, lenient) in [(false, false), (false, true), (true, false), (true, true)] {
        let double_quotes = DoubleQuotes::String;
        let mut options = ReadOptions { swi, lenient, double_quotes, ..ReadOptions::default() };
        check_tokens(text, &options);
        for read in session.read_all(text, &options) {
            session.check_round_trip(read, &options);
        }
        options.conversions.extend([('a', 'é'), ('é', '.'), ('^', '\''), ('%', ' ')]);
        session.read_all(text, &options);
    }
}

/// The tokens cover the text, and the scanner's answer does not depend on how the text arrives.
fn check_tokens(text: &str, options: &ReadOptions) {
    let covered = tokens(text, options.swi).map(|token| &text[token.span.range()]);
    assert_eq!(covered.collect::<String>(), text);
    let mut scanner = ClauseScanner::default();
    let mut line_ends = text.match_indices('\n').map(|(offset, _)| offset + 1).chain([text.len()]);
    let by_line = line_ends.find_map(|end| scanner.scan(&text[..end], options));
    assert_eq!(by_line, ClauseScanner::default().scan(text, options), "in {text:?}");
}

struct Session {
    heap: Heap,
    atoms: Atoms,
    operators: Operators,
}

impl Session {
    fn read_all(&mut self, text: &str, options: &ReadOptions) -> Vec<ReadTerm> {
        let (mut offset, mut terms) = (0, Vec::new());
        loop {
            let reading =
                read_term(text, offset, &mut self.heap, &mut self.atoms, &self.operators, options);
            match reading.result {
                Ok(None) => return terms,
                Ok(Some(read)) => terms.push(read),
                Err(error) => {
                    assert!(text.get(error.span.range()).is_some(), "{error:?} in {text:?}")
                }
            }
            assert!(reading.end > offset, "no progress in {text:?}");
            offset = reading.end;
        }
    }

    fn check_round_trip(&mut self, read: ReadTerm, options: &ReadOptions) {
        let quoted = WriteOptions { quoted: true, swi: options.swi, ..WriteOptions::default() };
        let text = self.write(&read, quoted);
        let again =
            read_whole_term(&text, &mut self.heap, &mut self.atoms, &self.operators, options);
        let again = again.unwrap_or_else(|error| panic!("{error:?} in {text:?}"));
        let canonical = |read| self.write(read, WriteOptions::canonical());
        assert_eq!(canonical(&read), canonical(&again), "in {text:?}");
    }

    /// Names the variables by their order, so that variants give equal texts.
    fn write(&self, read: &ReadTerm, options: WriteOptions) -> String {
        let variables = self.heap.variables(read.term).into_iter().enumerate();
        let variable_names = variables.map(|(number, cell)| (cell, format!("V{number}"))).collect();
        let options = WriteOptions { variable_names, ..options };
        let mut text = String::new();
        write_term(&mut text, read.term, &self.heap, &self.atoms, &self.operators, &options)
            .expect("a string takes any text");
        text
    }
}
