% Size: 6000
% Asserts a rule, calls it 100 times, and retracts it: too often to interpret, too seldom to compile.
:- dynamic(tmp/2).
run(N) :- forall(between(1, N, I), (assertz((tmp(X, Y) :- Z is X*I+1, (Z mod 2 =:= 0 -> Y = e(Z) ; Y = o(Z)))), forall(between(1, 100, K), tmp(K, _)), retractall(tmp(_, _)))), write(ok), nl.
