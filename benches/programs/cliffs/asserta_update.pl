% Size: 100000
% Updates one key of a large table by retract/1 and asserta/1. Its erased clauses must cost nothing.
:- dynamic(v/2).
run(N) :- forall(between(1, N, I), assertz(v(I, 0))), forall(between(1, N, _), (retract(v(1, X)), Y is X+1, asserta(v(1, Y)))), v(1, R), write(R), nl.
