% A game on a cycle of N positions: N undefined answers, in tables that complete together. Size: 100000.
:- table win/1.
:- dynamic(move/2).

run(N) :-
    forall(between(1, N, I), ( J is I mod N + 1, assertz(move(I, J)) )),
    call_delays(win(1), Condition), write(Condition), nl.

win(X) :- move(X, Y), tnot(win(Y)).
