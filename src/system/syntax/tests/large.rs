//! Terms that would overflow a recursive reader or writer, or the memory.

use std::fmt;

use super::*;
use crate::kernel::term::atom;

const SIZE: usize = 200_000;

#[track_caller]
fn survives(before: &str, middle: &str, after: &str) {
    let text = before.repeat(SIZE) + middle + &after.repeat(SIZE);
    assert!(
        Fixture::iso().rewrite(&text, WriteOptions::writeq()) == text,
        "{before}{middle}{after}"
    );
}

#[test]
fn terms_may_nest_deeply_in_brackets() {
    survives("f(", "a", ")");
    survives("[{", "a", "},b]");
    survives("1-(", "1-1", ")");
}

#[test]
fn terms_may_nest_deeply_in_operators() {
    survives("", "a", "+a");
    survives("a,", "a", "");
    survives("- ", "-a", "");
}

#[test]
fn lists_and_tokens_may_be_long() {
    let many = |part: &str| part.repeat(SIZE);
    let variables: String = (0..SIZE).map(|n| format!("X{n},")).collect();
    for text in
        [format!("[{}1]", many("1,")), format!("f({variables}a)"), many("ab"), many("é"), many("+")]
    {
        assert!(Fixture::iso().rewrite(&text, WriteOptions::writeq()) == text);
    }
    Fixture::iso().reads(&[(&(many(" % c\n") + "a"), "a"), (&many("("), "unclosed_bracket")]);
}

#[test]
fn a_term_too_large_for_the_heap_is_an_error() {
    let many = |part: &str| part.repeat(SIZE);
    for text in [
        format!("[{}1]", many("1,")),
        many("a+") + "a",
        many("- ") + "a",
        many("("),
        format!("\"{}\"", many("a")),
    ] {
        let mut fixture = Fixture::with_memory(1 << 16);
        let text = text + ". ok.";
        let reading = fixture.read_at(&text, 0);
        assert_eq!(reading.result.unwrap_err().name, "out_of_memory");
        assert!(fixture.read_at(&text, reading.end).result.is_ok_and(|read| read.is_some()));
    }
}

#[test]
fn writing_stops_when_the_sink_fails() {
    struct Capped(usize);
    impl fmt::Write for Capped {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
            Ok(())
        }
    }
    let Fixture { mut heap, atoms, operators, .. } = Fixture::iso();
    let tree = (0..200).fold(Cell::NIL, |half, _| heap.structure(atom::PLUS, [half, half]));
    assert!(
        write_term(&mut Capped(1000), tree, &heap, &atoms, &operators, &WriteOptions::writeq())
            .is_err()
    );
}
