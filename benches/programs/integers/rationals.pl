% Size: 3000
% The Nth harmonic number and a continued fraction, as fractions in lowest terms.
run(N) :-
    harmonic(N, 0/1, P/Q), convergent(N, 1/1, A/B),
    Check is (P + Q + A + B) mod 1000000007, write(Check), nl.

harmonic(0, Sum, Sum) :- !.
harmonic(N, Sum0, Sum) :- add(Sum0, 1/N, Sum1), M is N - 1, harmonic(M, Sum1, Sum).

convergent(0, X, X) :- !.
convergent(N, P/Q, X) :- Term is N mod 3 + 1, add(Term/1, Q/P, Next), M is N - 1, convergent(M, Next, X).

add(A/B, C/D, P/Q) :-
    Above is A * D + C * B, Below is B * D, Common is gcd(Above, Below),
    P is Above // Common, Q is Below // Common.
