% Options: --dialect=swi
% Prints: [b]-[b,c]
% An incremental table follows an assertz/1, and an opaque one is an ordinary table.

:- dynamic edge/2 as incremental.
:- table reach/2 as incremental.
:- table start/1 as opaque.

edge(a, b).
start(a).
reach(X, Y) :- edge(X, Y).
reach(X, Z) :- reach(X, Y), edge(Y, Z).

reached(Nodes) :- start(S), setof(Y, reach(S, Y), Nodes).

main :- reached(Before), assertz(edge(b, c)), reached(After), print(Before-After), nl.
