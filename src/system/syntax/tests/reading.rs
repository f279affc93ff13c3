//! What text reads as.

use super::*;
use crate::kernel::term::Number;

#[test]
fn operators_group_by_priority_and_associativity() {
    Fixture::iso().reads(&[
        ("a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"),
        ("1 - 2 - 3 * 4 ^ 5 ^ 6", "-(-(1,2),*(3,^(4,^(5,6))))"),
        (r"\+ a = b", r"\+(=(a,b))"),
        ("- - a", "-(-(a))"),
        ("a- - -b", "-(a,-(-(b)))"),
        (":- dynamic a/1, b/2", ":-(dynamic(','(/(a,1),/(b,2))))"),
        ("(a | b)", "'|'(a,b)"),
    ]);
}

#[test]
fn a_touching_bracket_follows_a_functor_or_an_infix_operator() {
    Fixture::iso().reads(&[
        ("-(a,b)", "-(a,b)"),
        ("- (a,b)", "-(','(a,b))"),
        ("x-(a,b)", "-(x,','(a,b))"),
        ("x = -(a,b)", "=(x,-(a,b))"),
        ("X is(1+2)*3", "is(X,*(+(1,2),3))"),
        ("a;(b:-c)", ";(a,:-(b,c))"),
        (r"\+ =(a,b)", r"\+(=(a,b))"),
        ("[ ](a) = {}(b)", "=([](a),{}(b))"),
    ]);
}

#[test]
fn brackets_make_lists_and_braces() {
    Fixture::iso().reads(&[
        ("[a,b|T]", "'.'(a,'.'(b,T))"),
        ("[[]|[]]", "'.'([],[])"),
        ("{a,b}", "{}(','(a,b))"),
        ("f(-, [:-|:-], {*})", "f(-,'.'(:-,:-),{}(*))"),
    ]);
}

#[test]
fn numbers_have_every_standard_form() {
    Fixture::iso().reads(&[
        ("f(0b11, 0o17, 0xfF, 0'a, 0''', 0'\\n, 0' , 0'é)", "f(3,15,255,97,39,10,32,233)"),
        ("f(1.5, 1.0e10, 2.5E-3, 1.0e+100, -0.0)", "f(1.5,10000000000.0,0.0025,1.0e100,-0.0)"),
        ("f(- 1, -(1), - (1), 1 - 1, 1 -1, +1)", "f(-1,-(1),-(1),-(1,1),-(1,1),+(1))"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("0x10000000000000000", "18446744073709551616"),
        ("16'mod'2", "mod(16,2)"),
    ]);
    Fixture::iso().op(9, Specifier::Xf, "e").op(9, Specifier::Yfx, "b").reads(&[
        ("1.0e- 9", "-(e(1.0),9)"),
        ("1e-9", "-(e(1),9)"),
        ("0b 2", "b(0,2)"),
    ]);
}

#[test]
fn names_may_be_quoted_or_beyond_ascii() {
    Fixture::iso().reads(&[
        (r"'a\x62\\143\''\''", "'abc'''''"),
        ("'a\\\nb'", "ab"),
        ("größe(Größe, 東京, →, Éa, =→)", "größe(Größe,東京,→,Éa,=→)"),
        ("a\u{a0}=\u{a0}b /* c */ % d", "=(a,b)"),
        (r#""a""" = `b`"#, "=('.'(97,'.'(34,[])),'.'(98,[]))"),
    ]);
}

#[test]
fn double_quotes_follow_the_flag() {
    use DoubleQuotes::{Atom, Chars, Codes, String};
    for (form, expected) in [(Codes, "[97,98]"), (Chars, "[a,b]"), (Atom, "ab"), (String, "\"ab\"")]
    {
        let mut fixture = Fixture::iso();
        fixture.options.double_quotes = form;
        fixture.check(&WriteOptions::writeq(), &[("\"ab\"", expected)]);
    }
}

#[test]
fn operators_beyond_the_standard_are_also_plain_atoms() {
    Fixture::iso().reads(&[
        ("X = dynamic", "=(X,dynamic)"),
        ("dynamic = X", "=(dynamic,X)"),
        (
            "f(dynamic-1, dynamic - a, xor/2, a-xor)",
            "f(-(dynamic,1),-(dynamic,a),/(xor,2),-(a,xor))",
        ),
        (":- dynamic xor/3", ":-(dynamic(/(xor,3)))"),
        ("a :- initialization, b", ":-(a,','(initialization,b))"),
    ]);
}

#[test]
fn the_swi_dialect_accepts_more_and_the_standard_reader_says_so() {
    let cases = [
        (r"'\e\s\u00e9\U0001F600\x41'", r"'\33\ é😀A'"),
        ("'a\n\tb'", r"'a\n\tb'"),
        ("f(0'', 1)", "f(39,1)"),
        ("f(1_000_000, 1e10, 1E-2, 16'ff)", "f(1000000,10000000000.0,0.01,255)"),
        ("X = -", "=(X,-)"),
        ("- = -", "=(-,-)"),
        ("- = - a", "=(-,-(a))"),
        ("[+ - 1, * - 2]", "'.'(+(-(1)),'.'(-(*,2),[]))"),
        (":- dynamic mod/2", ":-(dynamic(/(mod,2)))"),
        ("f(a :- b, [c ; d])", "f(:-(a,b),'.'(;(c,d),[]))"),
        (r"X = \+ a", r"=(X,\+(a))"),
    ];
    Fixture::swi().reads(&cases);
    for (text, _) in cases {
        let help = Fixture::iso().read(text).unwrap_err().help.unwrap_or_default();
        assert!(help.contains("--dialect=swi"), "for {text}: {help}");
    }
}

#[test]
fn clauses_come_with_their_variables_and_spans() {
    let text = "#!/usr/bin/env herbrand\np(X, _, Y) :- write(\"hi\"), q(X, \"no\").% c\n";
    let mut fixture = Fixture::iso();
    let reading = fixture.read_at(text, 0);
    let read = reading.result.unwrap().unwrap();
    let variables: Vec<_> =
        read.variables.iter().map(|v| (&*v.name, v.occurrences, v.span.start)).collect();
    assert_eq!(variables, [("X", 2, 26), ("Y", 1, 32)]);
    assert_eq!(line_column(text, read.span.start), (2, 1));
    assert_eq!(&text[reading.end..], "% c\n");
    assert!(fixture.read_at(text, reading.end).result.unwrap().is_none());
}

#[test]
fn conversion_spares_quoted_text() {
    let mut fixture = Fixture::iso();
    fixture.options.conversions.extend([('é', 'a'), ('&', ','), ('^', '\'')]);
    let text = "é(é & 'é' & 0'é & ^b. c^ & X). next.";
    let reading = fixture.read_at(text, 0);
    let read = reading.result.unwrap().unwrap();
    assert!(fixture.write(read.term, &WriteOptions::writeq()).starts_with("a(a,é,233,'b. c',_"));
    assert_eq!(&text[read.variables[0].span.range()], "X");
    assert_eq!(&text[reading.end..], " next.");
}

#[test]
fn a_number_alone_may_follow_layout_only() {
    for (text, value) in [("12", 12), (" \n-12", -12), ("/**/+3", 3), ("0'a", 97), ("0xf", 15)] {
        assert_eq!(read_number(text, false), Ok(Number::Int(value)));
    }
    for text in ["", "1 ", "1.", "a", "--1", "1e3", "0'", "0''", "1.0e999"] {
        assert!(read_number(text, false).is_err(), "for {text}");
    }
}

#[test]
fn the_scanner_waits_for_a_whole_clause() {
    let lines_needed = |text: &str, swi| {
        let (mut scanner, mut buffer) = (ClauseScanner::default(), String::new());
        let options = ReadOptions { swi, ..ReadOptions::default() };
        text.split_inclusive('\n').position(|line| {
            buffer.push_str(line);
            scanner.scan(&buffer, &options).is_some()
        })
    };
    assert_eq!(
        lines_needed("a :- % b.\n /* c.\n d.\n */ 'e. \\\n f. \\\n', 0'.\n.\ng.\n", false),
        Some(6)
    );
    assert_eq!(lines_needed("'a.\nb.\n'.\n", false), Some(0));
    assert_eq!(lines_needed("'a.\nb.\n'.\n", true), Some(2));
    assert_eq!(lines_needed("X = 1.", false), None);
}
