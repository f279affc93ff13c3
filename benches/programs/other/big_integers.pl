% Size: 4000
% N digits of pi by a spigot, a factorial, a Fibonacci number and a Mersenne prime test.
run(N) :-
    pi_digits(N, 1, 0, 1, 1, 0, DigitSum),
    F is 3 * N, factorial(F, 1, Factorial),
    G is 30 * N, fibonacci(G, 0, 1, Fibonacci),
    ( mersenne_prime(1279) -> Verdict = prime ; Verdict = composite ),
    Check is (Factorial + Fibonacci) mod 1000000007,
    write(DigitSum-Check-Verdict), nl.

% (Q*X + R) / T, for X between 3 and 4, encloses the digits that are still to come.
pi_digits(0, _, _, _, _, Sum, Sum) :- !.
pi_digits(N, Q, R, T, K, Sum0, Sum) :-
    Digit is (3 * Q + R) div T,
    (   Digit =:= (4 * Q + R) div T, K > 1
    ->  Q1 is 10 * Q, R1 is 10 * (R - Digit * T),
        M is N - 1, Sum1 is Sum0 + Digit,
        pi_digits(M, Q1, R1, T, K, Sum1, Sum)
    ;   Odd is 2 * K + 1,
        Q1 is Q * K, R1 is (2 * Q + R) * Odd, T1 is T * Odd, K1 is K + 1,
        pi_digits(N, Q1, R1, T1, K1, Sum0, Sum)
    ).

factorial(0, F, F) :- !.
factorial(N, F0, F) :- F1 is F0 * N, M is N - 1, factorial(M, F1, F).

fibonacci(0, A, _, A) :- !.
fibonacci(N, A, B, F) :- C is A + B, M is N - 1, fibonacci(M, B, C, F).

mersenne_prime(P) :- Modulus is (1 << P) - 1, Steps is P - 2, lucas_lehmer(Steps, Modulus, 4).

lucas_lehmer(0, _, S) :- !, S =:= 0.
lucas_lehmer(N, Modulus, S) :- T is (S * S - 2) mod Modulus, M is N - 1, lucas_lehmer(M, Modulus, T).
