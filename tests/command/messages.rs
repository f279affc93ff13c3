//! The wording and drawing of each message. `cargo insta review` shows what has changed.

use insta::assert_snapshot;

use crate::support::{Folder, run_program};

/// The messages from loading `program`.
fn loading(program: &str) -> String {
    run_program(program, "true").stderr
}

/// Each query, followed by its messages.
fn transcript(program: &str, queries: &[&str]) -> String {
    let folder = Folder::with(&[("p.pl", program)]);
    let input = queries.iter().map(|query| {
        format!("format(user_error, '?- ~a.~n', ['{}']).\n{query}.\n", query.replace('\'', "''"))
    });
    folder.pipe(&["p.pl", "--memory-limit=2M"], &input.collect::<String>()).stderr
}

#[test]
fn syntax_errors() {
    assert_snapshot!(loading(
        "a :- b\nc :- d.\n\
         e :- f(1) g(2).\n\
         h :- write (x).\n\
         i :- write('open).\n\
         j :- f(a, [b, c).\n\
         k :- a = b = c.\n\
         # a comment\n\
         l.\n\
         // a comment\n\
         m.\n\
         n :- write(\u{201c}x\u{201d}).\n\
         o :- 1 <= 2.\n\
         p :- 1 != 2.\n\
         /* never closed\nr.\n"
    ));
}

#[test]
fn load_warnings() {
    let folder = Folder::with(&[
        (
            "a.pl",
            "greet(Name) :- write(\"Hello\"), write(Nmae).\n\
             p(1).\nq(Unused).\np(2).\n\
             :- p(3).\n\
             :- set_prolog_flag(verbose_load, false).\n\
             r :- write(a).\n    writeln(b).\n",
        ),
        ("b.pl", "p(4).\n"),
    ]);
    assert_snapshot!(folder.run(&["a.pl", "b.pl"]).reports(0, "").stderr);
    assert!(!folder.run(&["a.pl", "--dialect=swi"]).stderr.contains("double-quoted"));
}

#[test]
fn load_errors() {
    assert_snapshot!(loading(
        "a :- write(a).\n    nl.\n\
         b :- write(a).\n    write(b), nl.\n\
         atom_length(_, 0).\n\
         c :- 1.\n\
         :- use_module(library(list)).\n\
         :- ensure_loaded(absent).\n\
         :- initialization(half(a, _)).\n\
         half(X, Y) :- Y is X / 2.\n\
         :- endif.\n\
         :- if(true).\n"
    ));
}

#[test]
fn error_terms() {
    let queries = [
        "atom_length(_, _)",
        "_ is _ + 1",
        "open(f, write, s)",
        "atom_length(f(x), _)",
        "atom_length(\"abc\", _)",
        "_ is foo + 1",
        "_ is foo(1)",
        "call(1)",
        "op(1201, xfx, a)",
        "must_be(positive_integer, 0)",
        "open(absent, read, _)",
        "write(nowhere, a)",
        "nb_getval(unset, _)",
        "assertz(fixed(2))",
        "assertz(atom(2))",
        "clause(fixed(_), _)",
        "get_char(user_output, _)",
        "put_byte(1)",
        "set_prolog_flag(bounded, true)",
        "char_code(_, -1)",
        "_ is 1 / 0",
        "_ is log(-1)",
        "_ is 10.0 ** 400",
        "atom_to_term('f(', _, _)",
        "format('~w ~w', [a])",
        "assertion(1 > 2)",
        "call_with_time_limit(0.01, (repeat, fail))",
        "throw(error(system_error, context(p/1, 'the reason')))",
        "throw(error(mine, _))",
        "throw(ball)",
        "set_prolog_flag(occurs_check, error), X = f(_, X)",
    ];
    assert_snapshot!(transcript("fixed(1).", &queries));
}

#[test]
fn unknown_procedures() {
    let program = "parent(a, b).\nancestor(X, Y) :-\n    parnet(X, Y).\n";
    let queries = ["ancestor(_, _)", "parent(a)", "lenght([], _)", "xyzzy", "a :- b", "quit"];
    assert_snapshot!(transcript(program, &queries));
}

#[test]
fn backtraces() {
    let program = "\
main :- sum([1, 2, x], Sum), write(Sum).
sum([], 0).
sum([X|Xs], Sum) :-
    add(X, 0, _),
    sum(Xs, Rest),
    add(X, Rest, Sum).
add(X, Y, Z) :- Z is X + Y.
outer :- middle, nl.
middle :- join(_).
join(X) :- atom_concat(X, _, _).
either(X) :- ( X = 1 -> join(_) ; atom_concat(_, a, _) ).
:- dynamic(stored/1).
stored(X) :- maplist(add(1), [X], _), nl.
cleaned :- setup_call_cleanup(true, add(_, 1, _), catch(throw(other), _, true)), nl.
checked(X) :- must_be(integer, X).
";
    let queries = [
        "main",
        "outer",
        "either(1)",
        "atom_concat(_, _, _)",
        "stored(a)",
        "assertz((new :- throw(up), nl)), new",
        "cleaned",
        "checked(a)",
    ];
    assert_snapshot!(transcript(program, &queries));
}

#[test]
fn last_calls_into_the_library() {
    let program = "\
main :- sum_list([1], _), total([a], S), print(S).
total(L, S) :- sum_list(L, S).
largest(L) :- max_list(L, _).
item(I) :- nth0(I, [a], _).
range(N) :- numlist(1, N, _).
table(L) :- list_to_assoc(L, _).
each(L) :- maplist(nope, L).
sizes(L) :- maplist(atom_length, L, _).
big(L) :- setof(X, Y^(member(X-Y, L), X > 1), _).
apply(L) :- call(nope, L).
parse(L) :- phrase(nope, L).
totals(Ls) :- maplist([L]>>total(L, _), Ls), nl.
direct :- _ is 1 + 1, sum_list([a], S), total([S], _).
pick(1, L) :- total(L, _).
pick(2, L) :- sumlist(L, _).
given(G) :- maplist(G, [[a]], _).
woken :- freeze(X, sum_list([a], _)), bind(X), nl.
bind(1) :- total([], _).
";
    let queries = [
        "main",
        "total([a], _)",
        "largest([1, a])",
        "item(a)",
        "range(_)",
        "table([a])",
        "each([a])",
        "sizes([f(x)])",
        "big([a-b])",
        "apply(a)",
        "parse([])",
        "totals([[a]])",
        "direct",
        "pick(2, [a])",
        "given(total)",
        "woken",
        "sum_list([a], _), total([], _)",
        "nth0(a, [], _)",
    ];
    assert_snapshot!(transcript(program, &queries));
}

#[test]
fn a_last_call_is_found_from_every_kind_of_goal() {
    let total = "total(L) :- sum_list(L, _).\n";
    for start in [
        ":- total([a]).",
        ":- initialization(total([a])).",
        ":- initialization(main, main).\nmain :- total([a]).",
        ":- initialization(main, main).\nmain(_) :- total([a]).",
    ] {
        let run = Folder::with(&[("p.pl", &format!("{total}{start}"))]).run(&["p.pl"]);
        run.reports(2, "note: in total/1 at p.pl:1");
    }
    run_program(total, "total([a])").reports(2, "--> p.pl:1:13");
}

#[test]
fn slips_of_punctuation() {
    let program = "\
a :- true.
p(a),
p(b).
s -> a, b.
q(X) : - p(X).
r(X) - p(X), a.
t(X) - p(X).
left - right.
u(1)
:- initialization(a).
v(X)
:- p(X).
";
    assert_snapshot!(transcript(program, &["t(_)"]));
}

#[test]
fn exhausted_memory() {
    let program = "count(N) :- next(N, M), count(M), next(M, _).\nnext(N, M) :- M is N + 1.\n\
                   grow(List) :- grow([a|List]).\n\
                   walk(L) :- step(L, M), walk(M).\nstep(L, [a|L]).\n\
                   double(L) :- append(L, L, M), double(M).\n";
    let queries = ["count(0)", "grow([])", "walk([])", "double([a])", "length(_, 1000000)"];
    let messages = transcript(program, &queries);
    // Which clause happens to be running at the limit depends on the sizes of frames.
    let lasting =
        messages.lines().filter(|line| line.starts_with("error") || line.contains("help"));
    assert_snapshot!(lasting.collect::<Vec<_>>().join("\n"));
}

#[test]
fn printed_messages() {
    let program = ":- multifile(prolog:message//1).\n\
                   prolog:message(greeting(Who)) --> ['hello ~w'-[Who], nl, again].\n\
                   message_hook(secret, _, _).\n";
    let queries = [
        "print_message(warning, format('~d left', [3]))",
        "catch(atom_length(1, a), E, print_message(error, E))",
        "print_message(informational, greeting(you))",
        "print_message(silent, format(a, [])), print_message(error, secret)",
        "print_message(error, unheard(of))",
        "message_to_codes(error(type_error(atom, 1), _), Cs), format(user_error, '~s~n', [Cs])",
    ];
    assert_snapshot!(transcript(program, &queries));
}

#[test]
fn a_long_line_is_clipped_and_its_column_is_right() {
    let filler = "\u{e9}\u{e9}, ".repeat(3000);
    let messages = loading(&format!("a.\np([{filler}Lone, {filler}a]).\n"));
    assert!(messages.contains("p.pl:2:12004\n") && messages.len() < 1000, "{messages}");
}

#[test]
fn each_of_many_warnings_has_its_own_line() {
    let messages = loading(&"p(Lone, 'some text to make the file longer').\n".repeat(500));
    let places: Vec<_> = messages.lines().filter_map(|line| line.split_once("--> ")).collect();
    assert!(
        places.iter().map(|(_, place)| *place).eq((1..=500).map(|line| format!("p.pl:{line}:3")))
    );
}

#[cfg(unix)]
#[test]
fn no_control_character_reaches_the_terminal() {
    const NAME: &str = "a\x1b[31m\u{9b}.pl";
    let program = "p :- q, true.\nq :- '\u{9b}' = _, atom_length(_, _), true. % \x1b[2J\n\
                   r(X) :- X = f(X).\n";
    let folder = Folder::with(&[(NAME, program)]);
    for args in [
        &[NAME, "-g", "p"][..],
        &[NAME, "-g", "why(r(_))"],
        &["-g", "throw(error(type_error(a, b), context(_, '\\33\\[2J')))"],
        &["absent\x1b[2J.pl"],
        &["--\u{9b}\x1b[2J"],
        &["compare", NAME, "--runs=1", "-g", "r(_), write('\\33\\[2J') ; true"],
        &["compare", "absent\x1b[2J.pl", "-g", "true"],
        &["unify", "--file", NAME],
    ] {
        let run = folder.run(args);
        let shown = run.stdout + &run.stderr;
        assert!(!shown.is_empty() && !shown.contains(['\x1b', '\u{9b}']), "{args:?}: {shown:?}");
    }
    folder.run(&[NAME, "-g", "p"]).reports(2, "in q/0 at a\u{241b}[31m\u{fffd}.pl:2");
}

#[test]
fn left_recursion_that_fills_the_memory_gets_the_table_line() {
    let program = "path(X, Y) :- path(X, Z), edge(Z, Y).\npath(X, Y) :- edge(X, Y).\nedge(a, b).\n\
                   sum --> ( sum, [+] ; [] ), [1].\n\
                   odd(X) :- even(Y), X = s(Y).\neven(X) :- X = Y, odd(Y), edge(_, _).\n\
                   right(N) :- M is N + 1, right(M), edge(_, _).\n";
    let folder = Folder::with(&[("p.pl", program)]);
    let run = |goal| folder.run(&["p.pl", "--memory-limit=1M", "-g", goal]);
    run("path(a, _)").reports(2, "`:- table path/2.`");
    run("phrase(sum, [1])").reports(2, "`:- table sum/2.`");
    run("odd(_)").reports(2, "`:- table ");
    assert!(!run("right(0)").reports(2, "right/1 was recursing").stderr.contains("table"));
}

#[test]
fn a_missing_main_is_not_its_own_suggestion() {
    let run = run_program("p.", "main");
    run.reports(2, "unknown procedure main/0");
    assert!(!run.stderr.contains("did you mean `main/0`"), "{run:#?}");
}

#[test]
fn slips_with_libraries_get_their_own_advice() {
    run_program(":- use_module(library(clpfd)).", "X #<= 3").reports(2, "is written `#=<`");
    run_program(":- use_module(library(record)).", "record(p(x))")
        .reports(2, "only as a directive");
    run_program("", "absolute_file_name(library(lists), _, [access(read)])")
        .reports(2, "is built in");
}
