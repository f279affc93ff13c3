% The program that tests/command/explain.rs asks about. Its snapshots have these line numbers.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).

edge(a, b).
edge(b, c).

first(X) :- edge(X, _), !.
sink(X) :- edge(_, X), \+ edge(X, _).
sign(N, S) :- ( N > 0 -> S = plus ; N < 0 -> S = minus ; S = zero ).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

count(N) :- M is N + 1, count(M).

fact(0, 1).
fact(N, F) :-
    N > 0,
    N1 is N - 1,
    fact(N1, G),
    F is N * G.

sentence --> [the], noun(_), [sleeps].
noun(cat) --> [cat].
noun(dog) --> [dog].

likes(mary, wine).
likes(john, X) :- X = beer, !, fail.
likes(john, _).

colour(red) :- !.
colour(blue).

positive([]).
positive([X|Xs]) :- X > 0, positive(Xs).

source(X) :- \+ edge(_, X), edge(X, _).

bits([]).
bits([B|Bs]) :- ( B = 0 ; B = 1 ), bits(Bs).
