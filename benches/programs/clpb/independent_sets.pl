% The independent sets of a ring of N nodes: their number, and the heaviest. Size: 150.
:- use_module(library(clpb)).

run(N) :-
    length(Ring, N), Ring = [First|_], apart(Ring, First),
    sat_count(+[1|Ring], Count),
    findall(Weight, ( between(1, N, I), Weight is I * I mod 11 ), Weights),
    once(weighted_maximum(Weights, Ring, Heaviest)), write(Count-Heaviest), nl.

apart([Last], First) :- !, sat(~(Last * First)).
apart([X, Y|Rest], First) :- sat(~(X * Y)), apart([Y|Rest], First).
