% Helpers for the tests of stored clauses.

det(Goal) :- call_cleanup(Goal, Exited = true), Exited == true.

each(N, I, Goal) :- forall(between(1, N, I), Goal).

% Goal adds at most so much to a counter.
within(Counter, Most, Goal) :-
    statistics(Counter, Before),
    once(Goal),
    statistics(Counter, After),
    Used is After - Before,
    ( Used =< Most -> true ; throw(too_many(Counter, Used)) ).

% Random changes and nested walks on row/4, beside a list of what it should hold.
:- dynamic(row/4).

exercise(Seed, Steps) :-
    set_random(seed(Seed)),
    retractall(row(_, _, _, _)), nb_setval(rows, []), nb_setval(serial, 0),
    each(60, _, add_row),
    each(Steps, _, act(2)).

act(Depth) :-
    random_between(1, 10, Choice),
    (   Choice =< 3 -> add_row
    ;   Choice =< 6 -> remove_rows
    ;   Depth > 0 -> Below is Depth - 1, walk(Below)
    ;   add_row
    ).

add_row :-
    nb_getval(serial, Id), Next is Id + 1, nb_setval(serial, Next),
    pattern(12, Row, Id), nb_getval(rows, Rows),
    (   maybe -> asserta(Row), nb_setval(rows, [Row|Rows])
    ;   assertz(Row), append(Rows, [Row], Longer), nb_setval(rows, Longer)
    ).

remove_rows :-
    nb_getval(rows, Rows), length(Rows, Count),
    (   Count > 50
    ->  random_select(row(_, _, _, Id), Rows, Rest), retract(row(_, _, _, Id)), nb_setval(rows, Rest),
        ( maybe -> remove_rows ; true )
    ;   each(20, _, add_row)
    ).

walk(Depth) :-
    pattern(4, Goal, Id), nb_getval(rows, Rows),
    findall(Id, member(Goal, Rows), Expected),
    findall(Id, ( Goal, ( random_between(1, 4, 1) -> each(6, _, act(Depth)) ; true ) ), Found),
    ( Found == Expected -> true ; throw(walk(Goal, Found, Expected)) ).

% One part in so many is a variable.
pattern(Odds, row(A, B, C, Id), Id) :- maplist(part(Odds, 2), [A, B, C]).

part(Odds, Depth, Term) :-
    (   random_between(1, Odds, 1) -> true
    ;   Depth > 0, maybe
    ->  random_member(Term, [f(_), g(_, _), [_|_]]), Term =.. [_|Parts],
        Below is Depth - 1, maplist(part(Odds, Below), Parts)
    ;   random_member(Term, [a, 1, 1.0, 100000000000000000000])
    ).
