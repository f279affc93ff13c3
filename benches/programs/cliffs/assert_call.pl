% Size: 30000
% Asserts a rule, calls it a few times, and retracts it. Compiling it would not pay.
:- dynamic(tmp/2).
run(N) :- forall(between(1, N, I), (assertz((tmp(X, Y) :- Z is X*I+1, (Z mod 2 =:= 0 -> Y = e(Z) ; Y = o(Z)))), forall(between(1, 15, K), tmp(K, _)), retractall(tmp(_, _)))), write(ok), nl.
