% Size: 60000
% The textbook's memo/1, which stores whole goals, on Collatz chains and binomial coefficients.
:- dynamic(proved/1).

memo(Goal) :- ( proved(Goal) -> true ; once(Goal), assertz(proved(Goal)) ).

collatz(1, 0) :- !.
collatz(N, Steps) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    memo(collatz(Next, Rest)),
    Steps is Rest + 1.

choose(_, 0, 1) :- !.
choose(N, N, 1) :- !.
choose(N, K, C) :- M is N - 1, J is K - 1, memo(choose(M, J, A)), memo(choose(M, K, B)), C is A + B.

run(N) :-
    aggregate_all(max(Steps), ( between(1, N, I), collatz(I, Steps) ), Longest),
    K is truncate(sqrt(N) / 4) + 1, Row is 2 * K, choose(Row, K, C),
    write(Longest-C), nl.
