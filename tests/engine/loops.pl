% What generated loops call, and how they are measured.

:- dynamic(counter/1).
:- dynamic(entry/2).
:- dynamic(scratch/1).
:- dynamic(weight/2).

counter(0).

keep(X, X).

rate(0.5, 1).
rate(1.5, 2).
rate(100000000000000000000, 3).

weight(0.5, light).
weight(1.5, heavy).

parity(N, even) :- N mod 2 =:= 0.
parity(N, odd) :- N mod 2 =\= 0.

shape(leaf(X), X).
shape(node(X, _), X).

add(X, Y, Sum) :- Sum is X + Y.

greeting(X) --> [hello], [X].

:- forall(between(0, 199, Key), assertz(entry(Key, 0))).

rounds(1000).

% Each round of a loop calls this. Three times it takes readings, into space that exists already.
observe(N) :-
    rounds(Rounds),
    (   N mod Rounds =:= 1
    ->  garbage_collect,
        nb_getval(readings, Readings),
        Turn is 3 - N // Rounds,
        arg(Turn, Readings, Reading),
        forall(gauge(Position, Key, _), ( statistics(Key, Value), nb_setarg(Position, Reading, Value) ))
    ;   true
    ).

% A size may grow by so many bytes from one reading to the next, and a count must keep its pace.
gauge(1, globalused, size(512)).
gauge(2, localused, size(0)).
gauge(3, trailused, size(512)).
gauge(4, program_space, size(24000)).
gauge(5, inferences, count).
gauge(6, clauses_passed, count).

% Throws if the loop grows or slows.
is_flat(Loop) :-
    length(Zeros, 6), maplist(=(0), Zeros), Empty =.. [reading|Zeros],
    findall(Empty, between(1, 3, _), Three), Readings0 =.. [readings|Three],
    nb_setval(readings, Readings0),
    rounds(Rounds), Total is 3 * Rounds,
    call(Loop, Total, start),
    nb_getval(readings, readings(First, Second, Third)),
    First \== Empty, Third \== Empty,
    forall(gauge(Position, Key, Kind),
           ( maplist(arg(Position), [First, Second, Third], Values),
             ( is_steady(Kind, Values) -> true ; throw(grows(Key, Values)) ) )).

is_steady(size(Slack), [_, Second, Third]) :- Third - Second =< Slack.
is_steady(count, [First, Second, Third]) :- rounds(Rounds), Third - Second =< 1.2 * (Second - First) + 2 * Rounds.
