% Pairs of cousins in a random tree of N nodes: one large table with many repeated answers. Size: 1500.
:- table same/2.
:- dynamic(parent/2).

run(N) :-
    forall(between(2, N, I), ( P is I // 3 + (I * 7919) mod (I // 6 + 1), Q is max(P, 1), assertz(parent(I, Q)) )),
    aggregate_all(count, same(_, _), Count), write(Count), nl.

same(X, Y) :- parent(X, P), parent(Y, P).
same(X, Y) :- parent(X, A), same(A, B), parent(Y, B).
