% The cheapest shipments from N depots to N shops. Size: 12.
:- use_module(library(clpq)).

run(N) :-
    length(Rows, N), maplist(same_length(Rows), Rows), append(Rows, All), maplist(nonnegative, All),
    foldl(supply, Rows, 1, _), demands(Rows, 1),
    foldl(cost, All, 1-0, _-Sum), { Cost = Sum }, minimize(Cost), write(Cost), nl.

nonnegative(X) :- { X >= 0 }.

supply(Row, I, Next) :- foldl(add, Row, 0, Sum), Stock is 30 + I * 7 mod 11, { Sum =< Stock }, Next is I + 1.

demands([[]|_], _) :- !.
demands(Rows, J) :-
    maplist(first_and_rest, Rows, Column, Rests), foldl(add, Column, 0, Sum), Need is 20 + J * 5 mod 9, { Sum = Need },
    Next is J + 1, demands(Rests, Next).

first_and_rest([First|Rest], First, Rest).

add(X, Sum, Sum + X).

cost(X, I-Sum, Next-(Sum + K * X)) :- K is I * I * 31 mod 101 mod 23 + 1, Next is I + 1.
