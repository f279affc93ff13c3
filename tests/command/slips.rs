//! The advice for beginners' slips, and for habits from other languages.

use crate::support::{Folder, run_program};

/// Each program gets exactly one message, which has the text beside it.
#[track_caller]
fn each_is_told(cases: &[(&str, &str)]) {
    let names: Vec<_> = (0..cases.len()).map(|number| format!("p{number}.pl")).collect();
    let files: Vec<_> = names.iter().zip(cases).map(|(name, case)| (&**name, case.0)).collect();
    let folder = Folder::with(&files);
    for (name, (program, advice)) in names.iter().zip(cases) {
        let said = folder.run(&[name, "-g", "true"]).stderr;
        assert!(said.matches(" --> p").count() == 1 && said.contains(advice), "{program}\n{said}");
    }
}

#[test]
fn other_languages_syntax_is_translated() {
    each_is_told(&[
        ("a(X) :- if (X > 0) then b else c.", "( Condition -> Then ; Else )"),
        ("a(X) :- X > 0 then b.", "( Condition -> Then ; Else )"),
        ("a(X) :- X > 0 and X < 9.", "`and` is written `,`"),
        ("a(X) :- ( X = 1 or X = 2 ).", "`or` is written `;`"),
        ("a(X) :- return X.", "gives its result in an argument"),
        ("def f(X): X.", "defined by clauses"),
        ("a(L) :- for X in L.", "forall("),
        ("a(X) :- X += 1.", "never changes"),
        ("a(L, X) :- X = L[0].", "nth0(Index, L, Element)"),
        ("a(X) { b(X) }.", "braces do not enclose"),
        ("a(X, Y, Z) :- Z = X ++ Y.", "append("),
        ("a(X, Y) :- Y is X `mod` 2.", "write `mod` without the quotes"),
        ("a(L, M) :- M = [X | X <- L].", "no list comprehensions"),
        ("f :: Int -> Int.", "no type signature"),
        ("-- the first rule\na.", "`--` does not start a comment"),
        ("a(X, Y) :- Y is X % 2.\nb.", "for a remainder write `mod`"),
        ("a(X) :- b(X) % 2 cases.\nb(_).", "help: add a `.` here"),
        ("a(X) :- X is not 3.", "for terms that do not unify"),
        ("a(X, L) :- X not in L.", "member(X, List)"),
        ("a(X, L) :- X in L.", "member(X, List)"),
        ("a([1..9]).", "numlist("),
        ("a(X) :- 0 < X < 9.", "do not chain"),
        ("a(X) :- X++.", "never changes"),
        ("a(X) :- X > 0 ? b : c.", "( Condition -> Then ; Else )"),
        ("a(X) :- int Y = X.", "needs no declaration"),
        ("twice x = 2 * x.", "`twice(X, Result) :-"),
        ("twice(X) = 2 * X.", "gives its result in an argument"),
        ("greet(X):\n    write(X).", "a rule is written"),
        (":- record point(x).", "use_module(library(record))"),
        ("import lists.", "use_module"),
        ("a :- b().", "written without `()`"),
        ("a([100 200]).", "add a `,` here"),
        ("words([if only]).", "add a `,` here"),
        (":- consult(lib/family.pl).", "`'lib/family.pl'`"),
    ]);
}

#[test]
fn dicts_and_quasi_quotations_get_one_error() {
    each_is_told(&[
        ("a(X) :- X = point{x: 1, y: 2}, b(X).\nb(_).", "dicts"),
        ("a(_{k: V}, V).", "dicts"),
        ("a(D, X) :- X = D.key, b(X).\nb(_).", "`Dict.key`"),
        ("a(D, X) :- b(D.put(k, X)).\nb(_).", "`Dict.key`"),
        ("M.twice() := X :- X is 2 * M.size.", "`Dict.key`"),
        (
            "a(X) :- X = {|html(Y)||<p>It's here. Y.</p>\n. |}, b({|t||a. b|}).\nb(_).",
            "quasi-quotations",
        ),
        ("a(X) :- b = X.c(Y) :- d(Y), d(Y).", "put a space after the `.`"),
    ]);
}

#[test]
fn legal_clauses_that_were_not_meant_get_a_warning() {
    each_is_told(&[
        ("Main.", "write `main`"),
        ("very-big(1).", "write `very_big`"),
        ("a(N) :- b(N), N is N - 1.", "as in `N1 is N - 1`"),
        ("a(X) :- X = True.", "the atom is `true`"),
        ("male(tom).\nmale(Tom).", "for the atom, write `tom`"),
        ("a(X) :-\n    b(X).\n    c(X).", "this `.` should be a `,`"),
        ("a --> ( [X], b ; [y] ; c(X) ).", "only once in each of its branches"),
        ("a :- ( b(X) -> c ; d(X) ).", "only once in each of its branches"),
        ("a(1).\nb :-\n    a(2).\n    a(3).", "the `.` on line 3 should be a `,`"),
    ]);
}

#[test]
fn correct_programs_get_none() {
    let program = "
        a-b.  x - f(1).  s(z):nat.
        p(X) :- ( q(Y) -> r(Y) ; r(Y), q(Y) ), ( X = 1 ; X = 2 ).
        p(X) :- q(Y), ( r(Y) ; r(Y) ), \\+ X is X + 1, X is X + 0.
        p(_) :- ( q(_Y) ; r(_Y) ), ( q(Z, Z) ; r(Z) ).
        q(X) :- r(X).
            r(1).
            same(X, X).
            s(X) :- r(X).";
    run_program(program, "true").prints("");
}

#[test]
fn an_instantiation_error_names_what_the_text_can_tell() {
    let program = "
        one(X) :- _ is X + 1.
        either(X, Y) :- X < Y, one(X).
        fresh(X) :- one(1), X > Limit, one(Limit).
        nested(L) :- atom_length(L, 2).
        vague(A, B) :- atom_length(A, B).
        deep(L) :- sum_list(L, 1).";
    for (goal, advice) in [
        ("one(_)", "`X` has no value yet"),
        ("either(_, 1)", "`X` or `Y` has no value yet"),
        ("fresh(1)", "`Limit` has no value yet, since no goal before"),
        ("nested(_)", "`L`, or a part of it, has no value yet"),
        ("vague(_, _)", "a variable is still unbound"),
        ("Sum is Part + 1", "`Part` has no value yet"),
    ] {
        run_program(program, goal).reports(2, advice);
    }
    assert!(!run_program(program, "deep([_])").stderr.contains("`L` has no value"));
}

#[test]
fn functions_and_goals_of_other_languages_are_translated() {
    for (goal, advice) in [
        ("_ is len([a])", "call `length(Input, Result)`"),
        ("_ is double(2)", "double/2 is a predicate"),
        ("very-big(1)", "cannot hold a hyphen"),
        ("println(a)", "`writeln/1`"),
    ] {
        run_program("double(X, Y) :- Y is 2 * X.", goal).reports(2, advice);
    }
}

#[test]
fn listing_uses_the_names_of_the_source_where_they_fit() {
    let program = ":- dynamic p/2.\np(Head, _) :- q(Head, _Rest).\ns(Word) --> [Word].";
    run_program(program, "assertz(p(Own, Own)), listing(p/2)")
        .prints(":- dynamic p/2.\n\np(Head, _) :-\n    q(Head, _Rest).\np(A, A).\n\n");
    run_program(program, "listing(s//1)").prints("s(A, B, C) :-\n    B=[A|C].\n\n");
    let generated = run_program(program, "listing(p/2, [variable_names(generated)])").stdout;
    assert!(generated.contains("p(A, _) :-"), "{generated}");
}
