% Size: 150
% N generations of Life, with each live cell a fact.
:- dynamic(alive/2).

near(X, Y, NX, NY) :-
    member(DX, [-1, 0, 1]), member(DY, [-1, 0, 1]), DX-DY \== 0-0,
    NX is X + DX, NY is Y + DY.

lives(X, Y) :-
    aggregate_all(count, ( near(X, Y, NX, NY), alive(NX, NY) ), Count),
    ( Count =:= 3 -> true ; Count =:= 2, alive(X, Y) ).

step :-
    findall(NX-NY, ( alive(X, Y), near(X, Y, NX, NY) ), Around),
    sort(Around, Candidates),
    findall(X-Y, ( member(X-Y, Candidates), lives(X, Y) ), Next),
    retractall(alive(_, _)),
    forall(member(X-Y, Next), assertz(alive(X, Y))).

run(N) :-
    forall(member(X-Y, [1-0, 2-0, 0-1, 1-1, 1-2]), assertz(alive(X, Y))),
    forall(between(1, N, _), step),
    aggregate_all(count, alive(_, _), Count), write(Count), nl.
