//! What each mistake is called, where it points, and which clauses survive it.

use super::*;

/// Reads all of `text`: each clause as `writeq/1` shows it, each error as `name@line:column`.
fn outline(mut fixture: Fixture, text: &str) -> String {
    let (mut offset, mut parts) = (0, Vec::new());
    loop {
        let reading = fixture.read_at(text, offset);
        parts.push(match reading.result {
            Ok(None) => return parts.join(" "),
            Ok(Some(read)) => fixture.write(read.term, &WriteOptions::writeq()),
            Err(error) => {
                let (line, column) = line_column(text, error.span.start);
                format!("{}@{line}:{column}", error.name)
            }
        });
        assert!(reading.end > offset, "no progress in {text}");
        offset = reading.end;
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        assert_eq!(outline(Fixture::iso(), text), expected, "for {text}");
    }
}

#[test]
fn a_missing_full_stop_costs_one_clause() {
    check(&[
        ("a(1)\nb(2).\n", "missing_full_stop@1:5 b(2)"),
        ("a :-\n  b % c\n\nd :- e.", "missing_full_stop@2:4 d:-e"),
        ("  a\n  b\n  c.", "missing_full_stop@1:4 missing_full_stop@2:4 c"),
        ("a :- b\n:- c.", "missing_full_stop@1:7 :-c"),
        ("a :-\n  b,\nc :- d.", "missing_full_stop@2:4 c:-d"),
        ("a.b.", "missing_full_stop@1:2 b"),
        ("a. b % c\n", "a missing_full_stop@1:5"),
    ]);
}

#[test]
fn a_missing_comma_is_shown_where_it_belongs() {
    check(&[
        ("a :-\n  b(X)\n  c(X).\nd.", "operator_expected@2:7 d"),
        ("a :-\nb\nc.\nd.", "operator_expected@2:2 d"),
        ("a(b  c). d.", "operator_expected@1:4 d"),
        ("a([\n1\n2]). d.", "operator_expected@2:2 d"),
        ("a :- b\n  \\+ c. d.", "operator_expected@1:7 d"),
    ]);
}

#[test]
fn what_is_not_closed_is_shown_at_its_start() {
    check(&[
        ("a(b, c(d).\ne.", "unclosed_bracket@1:2 e"),
        ("a([b, c).\ne.", "unclosed_bracket@1:3 e"),
        ("a(b\ne(f).", "unclosed_bracket@1:2 e(f)"),
        ("a(X :- b, c.\ne.", "unclosed_bracket@1:2 e"),
        ("a({b", "unclosed_bracket@1:3"),
        ("a(b)). e.", "unopened_bracket@1:5 e"),
        ("a(b. c). e.", "unexpected_full_stop@1:4 e"),
        ("a('b). % c\ne('f').", "unclosed_quote@1:3 e(f)"),
        ("a :- b(\"c),\n  d.\ne.", "unclosed_quote@1:8 e"),
        ("a('don't').\ne.", "unclosed_quote@1:9 e"),
        ("a('don't go', b).\ne.", "unclosed_quote@1:3 e"),
        ("a('b\nc').\ne.", "unclosed_quote@1:3 e"),
        ("a.\n/* b.\nc.", "a unclosed_comment@2:1"),
    ]);
    assert_eq!(outline(Fixture::swi(), "a('b).\nc('d').\ne."), "unclosed_quote@1:3 c(d) e");
    assert_eq!(outline(Fixture::swi(), "a(\"b).\ne."), "unclosed_quote@1:3 e");
}

#[test]
fn other_languages_comments_hide_no_clause() {
    check(&[
        ("# It's a note. Really\na.", "foreign_comment@1:1 a"),
        ("####\na.", "foreign_comment@1:1 a"),
        ("a. // one\n// two.\nb.", "a foreign_comment@1:4 foreign_comment@2:1 b"),
        ("a :- b, // isn't it.\n  c.\nd.", "foreign_comment@1:9 d"),
        ("a :- b # note\n  , c.\nd.", "foreign_comment@1:8 d"),
        ("a :- X is 4 // 2 b.\nd.", "operator_expected@1:17 d"),
    ]);
}

#[test]
fn stray_marks_hide_no_clause() {
    check(&[
        ("p(a)..\np(b).", "unexpected_full_stop@1:5 p(b)"),
        ("p :- q... % c\nr.", "unexpected_full_stop@1:7 r"),
        ("p(a, b.).\np(b).", "unexpected_full_stop@1:7 p(b)"),
        ("p :- X = 1..5.\nq.", "operator_expected@1:11 q"),
        ("*/\np(a).", "unopened_comment@1:1 p(a)"),
        ("p(a). **/", "p(a) unopened_comment@1:7"),
        ("p :- q, */ r.\ns.", "unopened_comment@1:9 s"),
        ("p :- q */ .\ns.", "unopened_comment@1:8 s"),
    ]);
}

#[test]
fn other_mistakes_have_their_own_names() {
    check(&[
        ("a (b). e.", "space_before_bracket@1:2 e"),
        ("Foo(b). e.", "variable_as_functor@1:1 e"),
        ("a(). e.", "term_expected@1:3 e"),
        ("a :- b, . e.", "term_expected@1:9 e"),
        ("a :- X is 1 + . e.", "term_expected@1:13 e"),
        ("a :- X is * 2. e.", "term_expected@1:11 e"),
        ("a = b = c. e.", "priority_clash@1:7 e"),
        ("f(a :- b). e.", "priority_clash@1:5 e"),
        ("a = * . e.", "operator_as_operand@1:5 e"),
        ("[a|b,c]. e.", "malformed_list@1:5 e"),
        ("a(“Hi. You”).\ne.", "illegal_character@1:3 e"),
        ("a(\u{1}). e.", "illegal_character@1:3 e"),
        (r"a('C:\dos'). e.", "illegal_escape@1:6 e"),
        ("a('\t'). e.", "control_character@1:4 e"),
        ("a(1.0e999). e.", "illegal_number@1:3 e"),
        ("a(16'ff).\ne.", "illegal_number@1:3 e"),
        (". e.", "term_expected@1:1 e"),
    ]);
}

#[test]
fn the_help_gives_the_fix() {
    for (text, fix) in [
        ("X <= 1", "`=<`"),
        ("X != 1", r"`\=`"),
        ("X=-1", "put a space"),
        ("'don't'", "double a quote"),
        ("a || b", "`;`"),
        ("X = +", "`(+)`, or use --dialect=swi"),
        (r"'\e'", r"`\33\`, or use --dialect=swi"),
        ("1e10", "`1.0e10`, or use --dialect=swi"),
        ("john likes mary", "op/3"),
        ("p :- not q(X)", r"`\+ Goal`"),
        ("p :- r, !q(X)", r"`\+ Goal`; after a cut"),
        ("X is .5", "`0.5`"),
        ("X is 1+.25", "`0.25`"),
        ("p(-.5)", "`0.5`"),
        ("likes(john, new york)", "`'new york'`"),
        ("[New York City]", "`'New York City'`"),
        ("consult(family.pl)", "`'family.pl'`"),
        ("p(a, b.)", "remove it"),
        ("a. b", "only one term"),
    ] {
        let help = Fixture::iso().read(text).unwrap_err().help.unwrap_or_default();
        assert!(help.contains(fix), "for {text}: {help}");
    }
}
