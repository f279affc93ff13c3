% Packs N kinds of item under two limits, by branch and bound. Size: 14.
:- use_module(library(clpq)).

run(N) :-
    length(Counts, N), foldl(item, Counts, totals(1, 0, 0, 0), totals(_, Weight, Volume, Value)),
    { Weight =< 17 * N, Volume =< 15 * N }, bb_inf(Counts, -Value, Least), write(Least), nl.

item(X, totals(I, Weight, Volume, Value), totals(Next, Weight + W * X, Volume + V * X, Value + P * X)) :-
    { X >= 0, X =< 2 }, Next is I + 1, W is 11 + I * 7 mod 17, V is 9 + I * I mod 19, P is W + V + I mod 5.
