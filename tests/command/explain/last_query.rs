//! `why.` agrees with the answer that was shown, and repeats no effect.

use crate::support::Folder;

const PROGRAM: &str = "\
:- dynamic(seen/1).
visit(Town) :- \\+ seen(Town), assertz(seen(Town)).
first_time :- \\+ nb_current(mark, _), nb_setval(mark, done).
ticket(N) :- flag(tickets, N, N + 1).
greet(Name) :- format('hello ~w~n', [Name]), format(user_error, 'noise~n', []).
";

/// What the prompt prints for these queries, as one line.
fn session(queries: &str) -> String {
    let run = Folder::with(&[("p.pl", PROGRAM)]).pipe(&["p.pl"], queries);
    [run.stdout, run.stderr].concat().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_query_that_changed_the_database_is_not_run_again() {
    let text = session("assertz(seen(oslo)).\nwhy.\nfindall(T, seen(T), Ts).\n");
    assert!(
        text.contains("succeeded, and it changed the database") && text.contains("Ts = [oslo]"),
        "{text}"
    );
}

#[test]
fn a_second_run_that_differs_is_not_shown() {
    let text = session("first_time.\nwhy.\n");
    assert!(
        text.contains("succeeded, but a second run differs") && !text.contains("fails"),
        "{text}"
    );
}

#[test]
fn it_stops_before_an_effect() {
    let text = session("ticket(N).\nwhy.\nticket(N).\n");
    assert!(text.contains("which may have an effect") && text.ends_with("N = 1."), "{text}");
    assert!(session("X is random(1000000).\nwhy.\n").contains("which may have an effect"));
}

#[test]
fn output_is_not_repeated() {
    let text = session("greet(ann).\nwhy.\n");
    assert!(text.contains("✓ answer 1") && text.contains("output is not repeated"), "{text}");
    assert_eq!(
        (text.matches("hello ann").count(), text.matches(" noise").count()),
        (1, 1),
        "{text}"
    );
}

#[test]
fn after_a_reload_it_says_that_the_outcome_has_changed() {
    let folder = Folder::with(&[("p.pl", "p(1)."), ("q.pl", "p(2).")]);
    let text = folder.pipe(&["p.pl"], "p(2).\n[q].\nwhy.\n").stdout;
    assert!(
        text.contains("✓ answer 1") && text.contains("The query failed, but the program"),
        "{text}"
    );
}

#[test]
fn loading_a_library_is_no_effect_of_the_query() {
    assert!(session("sumlist([1, 2], S), length(L, 2).\nwhy.\n").contains("✓ answer 1: S = 3"));
}
