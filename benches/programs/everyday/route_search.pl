% Size: 30000
% Breadth-first search over road/2 facts, with the visited towns and the queue in the database.
:- dynamic(road/2).
:- dynamic(visited/2).
:- dynamic(waiting/1).

build(N) :-
    forall(( between(1, N, From), member(Factor, [2, 3, 17]) ),
           ( To is (From * Factor + 5) mod N + 1, assertz(road(From, To)) )).

connected(A, B) :- road(A, B).
connected(A, B) :- road(B, A).

reach(Town, Distance) :- assertz(visited(Town, Distance)), assertz(waiting(Town)).

search :-
    retract(waiting(Town)), !,
    visited(Town, Distance),
    Further is Distance + 1,
    forall(( connected(Town, Next), \+ visited(Next, _) ), reach(Next, Further)),
    search.
search.

run(N) :-
    build(N), reach(1, 0), search,
    aggregate_all(max(D), visited(_, D), Farthest),
    aggregate_all(count, visited(_, _), Count),
    write(Count-Farthest), nl.
