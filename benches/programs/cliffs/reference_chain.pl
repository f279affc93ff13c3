% Size: 60000
% B is an alias in one branch and a call's output in the other. No chain of references must grow.
keep(X, X).
loop(0, _) :- !.
loop(N, A) :- ( N > 0 -> keep(A, B) ; B = A ), atom(B), M is N - 1, loop(M, B).
run(N) :- forall(between(1, 3, _), loop(N, z)), write(ok), nl.
