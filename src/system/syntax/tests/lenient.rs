//! The lenient reading of programs.

use super::*;

fn lenient(fixture: Fixture) -> Fixture {
    Fixture { options: ReadOptions { lenient: true, ..fixture.options.clone() }, ..fixture }
}

/// The first clause in canonical form, and whether it earns a warning; or its error and where.
fn first_clause(
    fixture: &mut Fixture,
    text: &str,
) -> Result<(String, bool), (&'static str, usize)> {
    let read = fixture.read_at(text, 0).result.map_err(|error| (error.name, error.span.start))?;
    let ReadTerm { term, variables, liberties, .. } = read.unwrap();
    let variable_names = variables.into_iter().map(|v| (v.cell, v.name)).collect();
    let written =
        fixture.write(term, &WriteOptions { variable_names, ..WriteOptions::canonical() });
    Ok((written, liberties.objection.is_some()))
}

#[test]
fn clear_clauses_are_read_with_an_objection_only_in_iso() {
    for (text, expected) in [
        ("f(a->b).", "f(->(a,b))"),
        ("f(a:-b, c).", "f(:-(a,b),c)"),
        ("p(X) :- X == - .", ":-(p(X),==(X,-))"),
        ("p(a = \\+b).", "p(=(a,\\+(b)))"),
        ("p('a\tb').", "p('a\\tb')"),
        ("p('Menu (v1).\n1) eat.\n').", "p('Menu (v1).\\n1) eat.\\n')"),
        ("p('1) eat.\n2) sleep.').", "p('1) eat.\\n2) sleep.')"),
        ("p(X) :- X = 'One.\nTwo.'.", ":-(p(X),=(X,'One.\\nTwo.'))"),
        ("p('\\e', 1_000, 16'ff).", "p('\\33\\',1000,255)"),
        ("p(X), a => b.", "=>(','(p(X),a),b)"),
        ("p(x := 1, table - 1, a;b).", "p(:=(x,1),-(table,1),;(a,b))"),
    ] {
        let expected = expected.to_owned();
        assert_eq!(first_clause(&mut lenient(Fixture::iso()), text), Ok((expected, true)));
        assert_eq!(first_clause(&mut lenient(Fixture::swi()), text).map(|read| read.1), Ok(false));
        assert!(first_clause(&mut Fixture::iso(), text).is_err(), "for {text}");
    }
}

#[test]
fn declarations_need_no_operators() {
    for (text, expected) in [
        (":- table p/2, q//1.", ":-(table(','(/(p,2),//(q,1))))"),
        (":- table p(_A,min) as shared.", ":-(table(as(p(_A,min),shared)))"),
        (":- use_module(m, [p/1 as q]).", ":-(use_module(m,'.'(as(/(p,1),q),[])))"),
        (":- X \\== table, as = table-1.", ":-(','(\\==(X,table),=(as,-(table,1))))"),
    ] {
        for fixture in [Fixture::iso(), Fixture::swi()] {
            assert_eq!(first_clause(&mut lenient(fixture), text), Ok((expected.to_owned(), false)));
        }
    }
}

#[test]
fn the_programs_own_operators_win() {
    let mut fixture = lenient(Fixture::iso().op(200, Specifier::Xfy, "=>"));
    let read = first_clause(&mut fixture, "p :- a => b = c, f(d;e).");
    assert_eq!(read, Ok((":-(p,','(=(=>(a,b),c),f(;(d,e))))".to_owned(), true)));
}

#[test]
fn slips_are_still_errors_where_they_are() {
    for (text, name, place) in [
        ("a :- write('x), nl.\nb :- write('y').\n", "unclosed_quote", "'x"),
        ("a(X) :- ( X => 3 -> b ; c ).", "operator_expected", "=>"),
        ("a(X) :- X := 3.", "operator_expected", ":="),
        ("a(X) := b(X).", "operator_expected", ":="),
        ("on(table X).", "operator_expected", " X"),
        ("a :- b,\n:- c.", "missing_full_stop", "\n"),
        ("a :- X == - , b c.", "operator_expected", " c"),
        (":- table p/2 q.", "operator_expected", " q"),
    ] {
        let expected = Err((name, text.find(place).unwrap()));
        assert_eq!(first_clause(&mut lenient(Fixture::iso()), text), expected, "for {text}");
    }
}

#[test]
fn typed_quotes_go_on_unless_the_line_ends_a_clause() {
    let options = ReadOptions { lenient: true, ..ReadOptions::default() };
    let scan = |text| ClauseScanner::default().scan(text, &options);
    assert_eq!(scan("X = 'a\n"), None);
    assert_eq!(scan("X = 'a\nb'.\n"), Some(10));
    assert_eq!(scan("write('a).\nwrite('b').\n"), Some(10));
}

#[test]
fn a_quote_that_seems_forgotten_is_pointed_out_and_still_read() {
    for (text, place) in [
        ("a('x).\nb(y').\n", "'x"),
        ("a :- f(\"x),\n  g(y\").\n", "\"x"),
        ("a(X) :- X = 'x.\n% the users'.\n", "'x"),
    ] {
        let read = lenient(Fixture::iso()).read_at(text, 0).result.unwrap().unwrap();
        assert_eq!(read.liberties.open_quote.map(|span| span.start), text.find(place));
    }
}
