//! Errors and warnings as data.

use std::error::Error as _;
use std::io;

use herbrand::{Error, Machine, Severity, Term};

use crate::machine;

#[test]
fn a_syntax_error_has_its_span_and_is_drawn_as_by_the_command() {
    let text = "é(1).\nbad(2, ]).\n";
    let error = Machine::new().unwrap().consult_text(text).unwrap_err();
    let [diagnostic] = error.diagnostics() else { panic!("{error:?}") };
    let place = diagnostic.location().unwrap();
    assert_eq!((diagnostic.severity(), place.to_string()), (Severity::Error, "text 1:2:4".into()));
    assert_eq!(&text[place.span()], "(");
    assert_eq!(error.to_string(), diagnostic.to_string());
    let drawn = diagnostic.render();
    assert!(drawn.starts_with(&format!("error: {}\n --> text 1:2:4\n", diagnostic.message())));
    assert!(drawn.contains("2 | bad(2, ]).\n  |    ^"), "{drawn}");
}

#[test]
fn a_query_or_term_that_cannot_be_read_has_one_diagnostic() {
    let mut machine = machine("");
    let errors = [
        (machine.query("f(a b)").first().unwrap_err(), "<query>:1:4"),
        (machine.query("f(a b)").at_prompt().first().unwrap_err(), "<query>:1:4"),
        ("f(a b)".parse::<Term>().unwrap_err(), "<term>:1:4"),
    ];
    for (error, place) in errors {
        assert!(matches!(error, Error::Syntax { line: 1, column: 4, .. }), "{error:?}");
        assert_eq!(error.diagnostics()[0].location().unwrap().to_string(), place);
    }
}

#[test]
fn an_exception_has_its_term_and_its_backtrace() {
    let text = "outer :- inner(a), true_.\ninner(X) :-\n  _ is X + 1, true_.\ntrue_.";
    let mut machine = machine(text);
    let error = machine.query("outer").first().unwrap_err();
    let Error::Exception { ball, .. } = &error else { panic!("{error:?}") };
    assert!(ball.to_string().starts_with("error(type_error(evaluable,a/0),"));
    let frames = error.backtrace().iter();
    let frames: Vec<_> =
        frames.map(|it| (it.predicate(), &text[it.location().unwrap().span()])).collect();
    let expected = [
        ("inner/1", "inner(X) :-\n  _ is X + 1, true_."),
        ("outer/0", "outer :- inner(a), true_."),
    ];
    assert_eq!(frames, expected);
    assert_eq!(error.diagnostics()[0].location().unwrap().line(), 3);

    let error = machine.query("outre").first().unwrap_err();
    assert!(error.diagnostics()[0].help().unwrap().contains("outer/0"), "{error:?}");
}

#[test]
fn a_deep_backtrace_is_cut() {
    let mut machine = machine("down(0) :- throw(x). down(N) :- M is N - 1, down(M), down(M).");
    let frames = machine.query("down(1000)").first().unwrap_err().backtrace().len();
    assert!((2..=64).contains(&frames), "{frames}");
}

#[test]
fn an_io_error_is_the_source() {
    let kind = |error: Error| error.source()?.downcast_ref::<io::Error>().map(io::Error::kind);
    for access in [true, false] {
        let mut machine = Machine::builder().file_access(access).build().unwrap();
        let error = machine.consult_file("no/such/file.pl").unwrap_err();
        assert!(matches!(error, Error::Load { .. }));
        assert_eq!(kind(error), Some(io::ErrorKind::NotFound));
    }
    let mut machine = Machine::builder().output(io::Cursor::new([0; 2])).build().unwrap();
    let error = machine.query("write(longer)").first().unwrap_err();
    assert_eq!(kind(error), Some(io::ErrorKind::WriteZero));
}

#[test]
fn the_released_types_keep_their_auto_traits() {
    fn is_shareable<T: Send + Sync + Unpin + 'static>() {}
    fn is_plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    fn is_sendable<T: Send + Unpin>() {}
    is_shareable::<Error>();
    is_plain::<(herbrand::Answer, Term, herbrand::Interrupter, herbrand::SharedBuffer)>();
    is_sendable::<(Machine, herbrand::Builder, herbrand::Query, herbrand::Answers)>();
    is_sendable::<herbrand::Call>();
}
