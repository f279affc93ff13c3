% Enumerates the strings of N bits that have four ones, no two of them neighbours. Size: 20.
:- use_module(library(clpb)).

run(N) :- length(Bits, N), sat(card([4], Bits)), apart(Bits), aggregate_all(count, labeling(Bits), Count), write(Count), nl.

apart([_]) :- !.
apart([X, Y|Rest]) :- sat(X * Y =:= 0), apart([Y|Rest]).
