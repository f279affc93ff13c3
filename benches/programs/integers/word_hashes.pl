% Size: 100000
% A generator and a hash on 64-bit words, whose products just outgrow a machine integer.
run(N) :- steps(N, 1, 14695981039346656037, Hash), write(Hash), nl.

steps(0, _, Hash, Hash) :- !.
steps(N, Seed0, Hash0, Hash) :-
    Seed is (Seed0 * 6364136223846793005 + 1442695040888963407) mod 18446744073709551616,
    Hash1 is (xor(Hash0, Seed >> 56) * 1099511628211) /\ 0xffffffffffffffff,
    M is N - 1,
    steps(M, Seed, Hash1, Hash).
