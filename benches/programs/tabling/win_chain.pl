% A game on a chain of N positions: negation of N tables, each complete by itself. Size: 100000.
:- table win/1.
:- dynamic(move/2).

run(N) :-
    forall(between(1, N, I), ( J is I + 1, assertz(move(I, J)) )),
    ( win(1) -> write(won) ; write(lost) ), nl.

win(X) :- move(X, Y), tnot(win(Y)).
