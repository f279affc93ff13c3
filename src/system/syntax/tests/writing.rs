//! What terms are written as.

use super::*;
use crate::kernel::term::atom;

/// Each text is what `writeq/1` makes of the term that it reads as.
#[track_caller]
fn unchanged(mut fixture: Fixture, texts: &[&str]) {
    let cases: Vec<_> = texts.iter().map(|&text| (text, text)).collect();
    fixture.check(&WriteOptions::writeq(), &cases);
}

#[test]
fn brackets_and_spaces_appear_only_where_needed() {
    unchanged(
        Fixture::iso(),
        &["a:-b,c;d", "1-2-(3-4)", "a*(b+c)", "f((a,b),(:-a),[(a:-b)|T])", "{a,b}"],
    );
    unchanged(
        Fixture::iso(),
        &["a- -1", "- -a", "-1^2", "- (1)", "- - (1)", "- (1^2)", "-[a]", r"\+ (a,b)"],
    );
    unchanged(Fixture::iso(), &["(-)-(-)", "f(*,[:-])", "- (-)", "X is 1 mod (2+3)", "f(x)is [a]"]);
    let postfix = Fixture::iso().op(9, Specifier::Fy, "fy").op(9, Specifier::Yf, "yf").op(
        9,
        Specifier::Xf,
        "",
    );
    unchanged(postfix, &["fy 1 yf", "(fy 1)yf", "0 ''", "'A' ''"]);
}

#[test]
fn quotes_appear_only_where_needed() {
    unchanged(Fixture::iso(), &["f(a,'A','_','a b',[],{},!,;,',','|','','.',..,'/*',*/,é,'É')"]);
    unchanged(Fixture::iso(), &[r#"'it''s "\\\n\0\\33\\xa0\'"#]);
    unchanged(Fixture::swi(), &[r#""it's \"so\"""#]);
    Fixture::swi().check(&WriteOptions::write(), &[(r#"f('A b',"c\n")"#, "f(A b,c\n)")]);
}

#[test]
fn floats_are_as_short_as_can_be_read_back() {
    let texts =
        ["0.1", "100.0", "0.0001", "1.0e-5", "123456789012345.0", "1.0e15", "1.5e300", "5.0e-324"];
    unchanged(Fixture::iso(), &texts);
    assert_eq!(format_float(f64::NEG_INFINITY), "-1.0Inf");
}

#[test]
fn options_change_the_form() {
    let check = |options: WriteOptions, cases| Fixture::iso().check(&options, cases);
    let base = WriteOptions::writeq;
    check(
        base(),
        &[("['$VAR'(1),'$VAR'(27),'$VAR'(-1),'$VAR'(a)]", "[B,B1,'$VAR'(-1),'$VAR'(a)]")],
    );
    check(
        WriteOptions { spacing: true, ..base() },
        &[("f(a,[b,c]),g(x)is 1+2", "f(a, [b, c]), g(x) is 1+2")],
    );
    check(
        WriteOptions { priority: 699, ..base() },
        &[("a=b", "(a=b)"), ("-", "(-)"), ("a-b", "a-b")],
    );
    check(WriteOptions { full_stop: true, ..base() }, &[("a", "a."), ("a= #", "a= # .")]);
    check(
        WriteOptions { max_depth: 3, ..base() },
        &[("[1,2,3,4]", "[1,2|...]"), ("f(g(h(i)))", "f(g(h(...)))")],
    );
}

#[test]
fn a_shared_subterm_is_no_cycle() {
    let mut fixture = Fixture::iso();
    let text = format!("[{}g([a])]", "f(b),".repeat(300));
    let list = fixture.read(&text).unwrap().term;
    let pair = fixture.heap.structure(atom::MINUS, [list, list]);
    assert_eq!(fixture.write(pair, &WriteOptions::writeq()), format!("{text}-{text}"));
}
