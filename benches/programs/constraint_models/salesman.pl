% The shortest round trip through N towns: circuit/1, element/3 and min/1. Size: 10.
:- use_module(library(clpfd)).

run(N) :-
    numlist(1, N, Towns), same_length(Towns, Nexts), circuit(Nexts),
    maplist(leg(Towns), Towns, Nexts, Legs), sum(Legs, #=, Length),
    once(labeling([min(Length)], Nexts)), write(Length), nl.

leg(Towns, From, Next, Leg) :- maplist(distance(From), Towns, Distances), element(Next, Distances, Leg).

distance(A, B, Distance) :-
    Distance is abs(A * A * 7 mod 31 - B * B * 7 mod 31) + abs(A * 11 mod 23 - B * 11 mod 23).
