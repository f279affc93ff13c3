% Size: 100000
% Updates the second fact of one key of a large table, so that erased clauses gather in the middle of its chain.
:- dynamic(v/3).
run(N) :-
    forall(between(1, N, I), ( assertz(v(I, name, I)), assertz(v(I, count, 0)) )),
    forall(between(1, N, _), ( retract(v(1, count, X)), Y is X+1, assertz(v(1, count, Y)) )),
    v(1, count, R), write(R), nl.
