% Size: 200000
% An if-then-else of 120 branches, which must be compiled like a short one.
chain(I, _, Y, Y = none) :- I > 120, !.
chain(I, X, Y, (X =:= I -> Y = I ; R)) :- J is I+1, chain(J, X, Y, R).
run(N) :- chain(1, X, Y, B), assertz((f(X, Y) :- B)), forall(between(1, N, I), (K is I mod 120, f(K, _))), write(ok), nl.
