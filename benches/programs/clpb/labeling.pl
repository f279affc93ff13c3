% Enumerates the strings of N bits of which a fifth are ones, no two of them neighbours. Size: 20.
:- use_module(library(clpb)).

run(N) :-
    length(Bits, N), Ones is N // 5, sat(card([Ones], Bits)), apart(Bits),
    aggregate_all(count, labeling(Bits), Count), write(Count), nl.

apart([_]) :- !.
apart([X, Y|Rest]) :- sat(X * Y =:= 0), apart([Y|Rest]).
