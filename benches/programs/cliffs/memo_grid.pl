% Size: 500
% A memo table keyed by two integers, which needs an index on both together.
:- dynamic(memo/3).
paths(0, _, 1) :- !.
paths(_, 0, 1) :- !.
paths(I, J, V) :- memo(I, J, W), !, V = W.
paths(I, J, V) :- A is I-1, B is J-1, paths(A, J, X), paths(I, B, Y), V is (X+Y) mod 1000003, assertz(memo(I, J, V)).
run(N) :- paths(N, N, V), write(V), nl.
