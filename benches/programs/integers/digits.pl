% Size: 10000
% The digits of 7^N, by division and as text, and the Collatz sequence from 3^(N/10).
run(N) :-
    X is 7 ^ N, digit_sum(X, 0, Sum), number_codes(X, Codes), number_codes(X, Codes), length(Codes, Length),
    Start is 3 ^ (N // 10), collatz(Start, 0, Steps),
    write(Sum-Length-Steps), nl.

digit_sum(0, Sum, Sum) :- !.
digit_sum(X, Sum0, Sum) :- Sum1 is Sum0 + X mod 10, Rest is X // 10, digit_sum(Rest, Sum1, Sum).

collatz(1, Steps, Steps) :- !.
collatz(X, Steps0, Steps) :-
    ( X mod 2 =:= 0 -> Y is X // 2 ; Y is 3 * X + 1 ),
    Steps1 is Steps0 + 1,
    collatz(Y, Steps1, Steps).
