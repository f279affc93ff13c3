% Two programs of constraint handling rules: a sieve for primes, and a solver for a partial order.
%
%     herbrand prolog/examples/handling_rules.pl -g main

:- use_module(library(chr)).
:- chr_constraint candidates/1, prime/1, below/2.

% Every number starts as a prime, and is removed on meeting one that divides it.
candidates(1) <=> true.
candidates(N) <=> prime(N), Next is N - 1, candidates(Next).
prime(I) \ prime(J) <=> J mod I =:= 0 | true.

% The laws of a partial order, as rules.
reflexive     @ below(X, X) <=> true.
antisymmetric @ below(X, Y), below(Y, X) <=> X = Y.
repeated      @ below(X, Y) \ below(X, Y) <=> true.
transitive    @ below(X, Y), below(Y, Z) ==> below(X, Z).

main :-
    candidates(30),
    findall(P, find_chr_constraint(prime(P)), Primes),
    format('Primes: ~w~n', [Primes]),
    below(A, B), below(B, C), below(C, A),
    A == B, B == C,
    format('A ring of inequalities makes its variables equal.~n').
