% Counts the packings of squares of sides 1 to N into a box with little to spare: disjoint2/1.
% Size: 5.
:- use_module(library(clpfd)).

run(N) :- aggregate_all(count, packing(N), Count), write(Count), nl.

packing(N) :-
    Width is 2 * N - 1, Height is N + 3,
    numlist(1, N, Sides), maplist(square(Width, Height), Sides, Squares, Corners),
    disjoint2(Squares), reverse(Corners, Largest), append(Largest, Vars), label(Vars).

square(Width, Height, Side, r(X, Side, Y, Side), [X, Y]) :-
    X #>= 0, X + Side #=< Width, Y #>= 0, Y + Side #=< Height.
