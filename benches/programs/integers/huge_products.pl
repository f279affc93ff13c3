% Size: 30000
% A few operations on very long numbers: a factorial by halves, its square root and its text.
run(N) :-
    product(1, N, F), Guess is 1 << (msb(F) // 2 + 1), root(F, Guess, Root),
    number_codes(F, Codes), length(Codes, Length), Check is Root mod 1000000007, write(Length-Check), nl.

product(N, N, N) :- !.
product(Low, High, P) :-
    Middle is (Low + High) // 2, Next is Middle + 1,
    product(Low, Middle, A), product(Next, High, B), P is A * B.

root(X, Guess, Root) :-
    Better is (Guess + X // Guess) // 2,
    ( Better >= Guess -> Root = Guess ; root(X, Better, Root) ).
