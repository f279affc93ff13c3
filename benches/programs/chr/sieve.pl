% The primes up to N, by removing multiples. Size: 6000.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint candidate(+int), prime(+int).

candidate(1) <=> true.
candidate(N) <=> prime(N), Next is N - 1, candidate(Next).
prime(I) \ prime(J) <=> J mod I =:= 0 | true.

run(N) :- candidate(N), aggregate_all(count, find_chr_constraint(prime(_)), Count), write(Count), nl.
