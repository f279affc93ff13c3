% Size: 200000
% The sieve of Eratosthenes up to N, kept in the database.
:- dynamic(candidate/1).
:- dynamic(prime/1).

run(N) :-
    forall(between(2, N, I), assertz(candidate(I))),
    sieve(2, N),
    findall(P, prime(P), Primes),
    length(Primes, Count),
    write(Count), nl.

sieve(I, N) :- I > N, !.
sieve(I, N) :-
    (   retract(candidate(I))
    ->  assertz(prime(I)), Square is I * I, strike(Square, I, N)
    ;   true
    ),
    J is I + 1,
    sieve(J, N).

strike(Multiple, _, N) :- Multiple > N, !.
strike(Multiple, Step, N) :-
    retractall(candidate(Multiple)),
    Next is Multiple + Step,
    strike(Next, Step, N).
