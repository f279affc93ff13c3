% Reachability in 200 small graphs, asked again after each of N changes to one of them. Size: 6000.
:- table reach/2 as incremental.
:- dynamic edge/2 as incremental.

run(N) :-
    forall(( between(0, 199, Graph), between(0, 18, I) ), ( X is 20 * Graph + I, Y is X + 1, assertz(edge(X, Y)) )),
    aggregate_all(sum(Count), ( between(1, N, Step), change(Step), count(Step, Count) ), Total),
    write(Total), nl.

change(Step) :-
    X is 20 * (Step mod 200) + Step * 7 mod 19, Y is X + 1,
    ( retract(edge(X, Y)) -> true ; assertz(edge(X, Y)) ).

% The graph that has changed, and the next four, which have not.
count(Step, Count) :-
    aggregate_all(count, ( between(0, 4, K), From is 20 * ((Step + K) mod 200), reach(From, _) ), Count).

reach(X, Y) :- edge(X, Y).
reach(X, Y) :- edge(X, Z), reach(Z, Y).
